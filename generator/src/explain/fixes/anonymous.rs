//! The candidate that gives one name to anonymous rules which are written alike.
//!
//! Each anonymous rule is a rule of its own. So in `option(A {()}) B C | option(A {()}) B D` there are two options, and
//! the parser must tell which it has read before it has seen `C` or `D`.

use super::subject::{Candidate, Subject, end_of};
use crate::explain::explanation::{Edit, Remedy};
use crate::grammar::{NonterminalId, Symbol};
use crate::support::hash::{Set, group};
use crate::support::source::Span;
use crate::syntax::tree::{Actual, ActualKind, Body, File, Rule};
use crate::syntax::{self, rust};

/// An anonymous rule in the text.
struct Anonymous<'a> {
    span: Span,
    body: &'a Body,
    /// The named rule that it is in.
    host: &'a Rule,
}

/// Names the equal anonymous rules among the arguments of `rules`.
pub fn share(subject: Subject<'_>, rules: &[NonterminalId]) -> Option<Candidate> {
    let inlined = inlined_productions(subject, rules);
    // Reading the file again is worth it only if two of those are alike.
    let keyed = inlined
        .iter()
        .map(|&span| ((span.file, words(subject, span)), span));
    let ((id, _), _) = group(keyed)
        .into_iter()
        .find(|(_, spans)| spans.len() > 1)?;
    let file = syntax::read(subject.sources, id, subject.grammar.limits, &mut Vec::new()).file;

    let mut keyed = Vec::new();
    for anonymous in outermost(&file) {
        let Span { start, end, .. } = anonymous.span;
        if inlined
            .iter()
            .any(|span| span.file == id && start <= span.start && span.end <= end)
        {
            let host = anonymous.host;
            let key = (
                words(subject, anonymous.span),
                anonymous.parameters(subject),
                subject.let_before(host.name.span).is_some(),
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
    if place == end_of(separator) {
        definitions.insert(0, '\n');
    }
    edits.push(Edit {
        span: place,
        text: definitions,
    });
    Candidate::new(Remedy::NameAnonymous(names), edits)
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
    spans.sort_unstable();
    spans.dedup();
    spans
}

/// Some text without its layout, its comments and its optional semicolons.
fn words(subject: Subject<'_>, span: Span) -> Vec<&str> {
    let mut words = Vec::new();
    let mut depth = 0;
    for token in rust::tokens(subject.sources.text(span)) {
        depth += token.nesting();
        if depth > 0 || token.text != ";" {
            words.push(token.text);
        }
    }
    words
}

/// The anonymous rules of a file that are not within another, in order.
fn outermost(file: &File) -> Vec<Anonymous<'_>> {
    let mut found = Vec::new();
    for host in &file.rules {
        let productions = host.body.groups.iter().flat_map(|group| &group.productions);
        let producers = productions.flat_map(|production| &production.producers);
        let mut waiting: Vec<&Actual> = producers.map(|producer| &producer.actual).collect();
        while let Some(actual) = waiting.pop() {
            match &actual.kind {
                ActualKind::Apply(_, arguments) => waiting.extend(arguments),
                ActualKind::Modified(inner, _) => waiting.push(inner),
                ActualKind::Anonymous(body) => found.push(Anonymous {
                    span: actual.span,
                    body,
                    host,
                }),
            }
        }
    }
    found.sort_by_key(|anonymous| anonymous.span);
    found
}

impl<'a> Anonymous<'a> {
    /// The parameters of its host that it mentions.
    fn parameters(&self, subject: Subject<'_>) -> Vec<&'a str> {
        let words = words(subject, self.span);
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
        match subject.let_before(self.host.name.span) {
            Some(_) => format!("let {head} == {body}\n"),
            None => format!("%inline {head}: {body}\n"),
        }
    }
}
