//! The step that gives one name to anonymous rules which are written alike.
//!
//! Each anonymous rule is a rule of its own. So in `option(A {()}) B C | option(A {()}) B D` there are two options, and
//! the parser must tell which it has read before it has seen `C` or `D`.

use crate::explain::fix::Remedy;
use crate::explain::fixes::subject::{Step, Subject};
use crate::grammar::{NonterminalId, Symbol};
use crate::support::edit::Edit;
use crate::support::hash::{Set, group};
use crate::support::order::Order;
use crate::support::source::Span;
use crate::syntax::tree::{ActualKind, Body, File, Rule};

/// An anonymous rule in the text.
struct Anonymous<'a> {
    span: Span,
    body: &'a Body,
    /// The named rule that it is in.
    host: &'a Rule,
}

/// Names the equal anonymous rules among the arguments of `rules`.
pub fn share(subject: Subject<'_>, rules: &[NonterminalId]) -> Option<Step> {
    let inlined = inlined_productions(subject, rules);
    let keyed = inlined
        .iter()
        .map(|&span| ((span.file, subject.words(span)), span));
    let ((id, _), _) = group(keyed)
        .into_iter()
        .find(|(_, spans)| spans.len() > 1)?;
    let file = subject.files.iter().find(|file| file.id == id)?;

    let mut keyed = Vec::new();
    for anonymous in outermost(subject, file) {
        let Span { start, end, .. } = anonymous.span;
        if inlined
            .iter()
            .any(|span| span.file == id && start <= span.start && span.end <= end)
        {
            let host = anonymous.host;
            let key = (
                subject.words(anonymous.span),
                anonymous.parameters(subject),
                subject.let_before(host).is_some(),
            );
            keyed.push((key, anonymous));
        }
    }

    let mut edits = Vec::new();
    let mut names = Vec::new();
    let mut definitions = String::new();
    for ((_, parameters, _), equals) in group(keyed) {
        if equals.len() < 2 {
            continue;
        }
        let name = match names.len() {
            0 => subject.fresh_name("shared"),
            earlier => subject.fresh_name(&format!("shared{}", earlier + 1)),
        };
        let mut call = name.clone();
        if !parameters.is_empty() {
            call = format!("{name}({})", parameters.join(", "));
        }
        definitions += &equals[0].definition(subject, &call);
        for anonymous in equals {
            edits.push(Edit {
                span: anonymous.span,
                text: call.clone(),
            });
        }
        names.push(name);
    }
    if names.is_empty() {
        return None;
    }
    let separator = file.end_of_declarations?.part(0.."%%".len());
    let place = subject.line_after(separator);
    if place == separator.at_end() {
        definitions.insert(0, '\n');
    }
    edits.push(Edit {
        span: place,
        text: definitions,
    });
    Step::new(Remedy::NameAnonymous(names), edits)
}

/// Where the productions are written that were inlined into those of `rules` which have arguments, or into the rules
/// with arguments that those use.
fn inlined_productions(subject: Subject<'_>, rules: &[NonterminalId]) -> Vec<Span> {
    let grammar = subject.grammar;
    let mut spans = Vec::new();
    let mut seen = Set::default();
    let mut waiting = rules.to_vec();
    while let Some(rule) = waiting.pop() {
        if !grammar.nonterminals[rule].name.contains('(') || !seen.insert(rule) {
            continue;
        }
        for production in grammar.productions_of(rule) {
            production.for_each_recipe(&mut |recipe, _| {
                let inlined = recipe
                    .operands
                    .iter()
                    .filter_map(|operand| operand.inlined.as_ref());
                spans.extend(inlined.map(|inner| inner.span));
            });
            for &symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = symbol {
                    waiting.push(used);
                }
            }
        }
    }
    spans.retain(|span| subject.sources.is_grammar(span.file));
    spans.order();
    spans.dedup();
    spans
}

/// The anonymous rules of a file that are not within another, in order.
fn outermost<'a>(subject: Subject<'a>, file: &File) -> Vec<Anonymous<'a>> {
    let mut found: Vec<Anonymous<'a>> = Vec::new();
    for mention in subject.mentions() {
        let span = mention.actual.span;
        let is_inner = found.last().is_some_and(|outer| outer.span.contains(span));
        if let ActualKind::Anonymous(body) = &mention.actual.kind
            && span.file == file.id
            && !is_inner
        {
            let host = mention.host;
            found.push(Anonymous { span, body, host });
        }
    }
    found
}

impl<'a> Anonymous<'a> {
    /// The parameters of its host that it mentions.
    fn parameters(&self, subject: Subject<'_>) -> Vec<&'a str> {
        let words = subject.words(self.span);
        let names = self
            .host
            .parameters
            .iter()
            .map(|parameter| &*parameter.text);
        names.filter(|name| words.contains(name)).collect()
    }

    /// The line that defines it as the `%inline` rule `head`, in the syntax of its host.
    fn definition(&self, subject: Subject<'_>, head: &str) -> String {
        let mut head = head.to_string();
        let mut body = subject.sources.text(self.span);
        if let Some(ty) = &self.body.ty {
            head += &format!(" -> {}", ty.text.trim());
            body = body[(ty.span.end - self.span.start) as usize..].trim_start();
            body = body.strip_prefix(':').unwrap_or(body).trim_start();
        }
        match subject.let_before(self.host) {
            Some(_) => format!("let {head} == {body}\n"),
            None => format!("%inline {head}: {body}\n"),
        }
    }
}
