//! Steps for what is written twice: a production of one rule, or a whole rule under two names.

use crate::explain::causes::Conflict;
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Parties, Step, Subject, distinct};
use crate::explain::fixes::text::calls::{is_parameter, words_of};
use crate::explain::fixes::text::written::plain_recipe;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::support::edit::Edit;
use crate::support::source::Span;
use crate::syntax::concrete::Kind;
use crate::syntax::tree::{ActualKind, DeclarationKind, Rule};

/// How many rules near a conflict are compared with each other.
const MOST_COMPARED: usize = 30;

/// Deletes the first of `reductions` that repeats an earlier one.
pub fn remove_duplicate(subject: Subject<'_>, reductions: &[ProductionId]) -> Option<Step> {
    let productions = &subject.grammar.productions;
    for (index, &later) in reductions.iter().enumerate() {
        let later = &productions[later];
        for &earlier in &reductions[..index] {
            let earlier = &productions[earlier];
            if later.lhs == earlier.lhs && later.rhs == earlier.rhs && later.span != earlier.span {
                let deletion = subject.deletion(plain_recipe(later)?.alternative?);
                return Step::new(Remedy::RemoveDuplicate, vec![deletion]);
            }
        }
    }
    None
}

/// Replaces a rule by another that has the same productions, actions and type.
pub fn merge(subject: Subject<'_>, conflicts: &[Conflict<'_>]) -> Option<Step> {
    let mut known: Vec<(NonterminalId, &Rule, Vec<&str>)> = Vec::new();
    for rule in rules_near(subject, conflicts)
        .into_iter()
        .take(MOST_COMPARED)
    {
        let Some(definition) = subject.definition(rule) else {
            continue;
        };
        let Some(words) = body_words(subject, definition) else {
            continue;
        };
        let type_of = |rule: NonterminalId| {
            let ty = subject.grammar.nonterminals[rule].ty.as_ref();
            ty.ok().map(|ty| &ty.rust)
        };
        for (other, kept, other_words) in &known {
            if *other_words == words
                && type_of(*other) == type_of(rule)
                && let Some(step) = replace(subject, definition, kept)
                    .or_else(|| replace(subject, kept, definition))
            {
                return Some(step);
            }
        }
        known.push((rule, definition, words));
    }
    None
}

/// The rules that are reduced, those among their arguments, and those that they end with.
fn rules_near(subject: Subject<'_>, conflicts: &[Conflict<'_>]) -> Vec<NonterminalId> {
    let grammar = subject.grammar;
    let parties = Parties::of(conflicts);
    let mut rules = Vec::new();
    for &id in &parties.productions {
        let production = &grammar.productions[id];
        rules.push(production.lhs);
        for word in words_of(&grammar.nonterminals[production.lhs].name) {
            rules.extend(
                grammar
                    .own_rules()
                    .find(|&rule| grammar.nonterminals[rule].name == word),
            );
        }
        if let Some(&Symbol::Nonterminal(last)) = production.rhs.last() {
            rules.push(last);
        }
    }
    distinct(rules)
}

/// The words of a rule's productions, with none for its own name.
fn body_words<'a>(subject: Subject<'a>, rule: &Rule) -> Option<Vec<&'a str>> {
    let body = subject
        .node(rule)
        .filter(|_| rule.parameters.is_empty())?
        .child(Kind::Body)?;
    let mut words = subject.words(body.span());
    if words.first() == Some(&"|") {
        words.remove(0);
    }
    for word in &mut words {
        if *word == rule.name.text {
            *word = "";
        }
    }
    Some(words)
}

fn replace(subject: Subject<'_>, dropped: &Rule, kept: &Rule) -> Option<Step> {
    let name = &dropped.name.text;
    let definition = subject.node(dropped)?.span_of_content();
    if subject
        .grammar
        .starts
        .iter()
        .any(|start| start.name.text == *name)
    {
        return None;
    }
    let mut edits = vec![subject.deletion(definition)];
    for mention in subject.mentions() {
        if let ActualKind::Apply(used, _) = &mention.actual.kind
            && used.text == *name
            && used.span.file == definition.file
            && !is_parameter(mention.host, name)
            && !definition.contains(used.span)
        {
            // In the `let` syntax, `~ = name` binds that name.
            if subject
                .line_before(used.span)
                .replace(' ', "")
                .ends_with("~=")
            {
                return None;
            }
            edits.push(Edit::new(used.span, &kept.name.text));
        }
    }
    edits.extend(type_declaration(subject, name).map(|span| subject.deletion(span)));
    let remedy = Remedy::MergeEqual {
        kept: kept.name.text.clone(),
        dropped: name.clone(),
    };
    let mut step = Step::at(dropped.name.span, remedy, edits)?;
    if subject.grammar.tree.is_some() {
        step.caveats.push(Caveat::TreeChanges);
    }
    Some(step)
}

/// The `%type` of a rule, or just its name there if that is for other rules too.
fn type_declaration(subject: Subject<'_>, name: &str) -> Option<Span> {
    for declaration in subject.files.iter().flat_map(|file| &file.declarations) {
        if let DeclarationKind::Type { symbols, .. } = &declaration.kind
            && let Some(symbol) = symbols
                .iter()
                .find(|each| subject.sources.text(each.span) == name)
        {
            return Some(if symbols.len() == 1 {
                declaration.span
            } else {
                symbol.span
            });
        }
    }
    None
}
