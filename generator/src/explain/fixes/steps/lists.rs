//! Steps for the right-recursive lists that users write themselves, such as `items: item | item "," items`.

use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Step, Subject};
use crate::explain::fixes::text::written::plain_recipe;
use crate::grammar::{NonterminalId, Production, Symbol};
use crate::lower::flat::{Origin, Recipe};
use crate::support::edit::Edit;
use crate::support::order::Order;
use crate::syntax::tree::Rule;

/// A rule `list: base | base more list`, where `base` may be empty.
struct List<'a> {
    definition: &'a Rule,
    base: &'a Production,
    more: &'a [Symbol],
    /// That of its second production.
    longer: &'a Recipe,
}

impl<'a> List<'a> {
    fn of(subject: Subject<'a>, rule: NonterminalId) -> Option<List<'a>> {
        let mut productions: Vec<&Production> = subject.grammar.productions_of(rule).collect();
        productions.order_by_key(|production| production.rhs.len());
        let [base, longer] = productions[..] else {
            return None;
        };
        let before_recursion = longer.rhs.strip_suffix(&[Symbol::Nonterminal(rule)])?;
        Some(List {
            definition: subject.definition(rule)?,
            base,
            more: before_recursion.strip_prefix(&base.rhs[..])?,
            longer: plain_recipe(longer)?,
        })
    }

    /// What stands between its symbols.
    fn gap(&self, subject: Subject<'_>) -> &'static str {
        let has_semicolons =
            subject.is_mly() && subject.sources.text(self.longer.span).contains("; ");
        if has_semicolons || subject.let_before(self.definition).is_some() {
            "; "
        } else {
            " "
        }
    }
}

/// Rewrites a list as `list: base | list more base`, which has the same language.
pub fn turn_round(subject: Subject<'_>, rule: NonterminalId) -> Option<Step> {
    let list = List::of(subject, rule)?;
    let mut texts = Vec::new();
    for operand in &list.longer.operands {
        texts.push(subject.sources.text(operand.producer));
    }
    let (base, rest) = texts.split_at(list.base.rhs.len());
    let (more, recursion) = rest.split_at(list.more.len());
    let turned = [recursion, more, base].concat().join(list.gap(subject));

    let name = &list.definition.name.text;
    let span = list.longer.span;
    let mut step = Step::at(
        span,
        Remedy::TurnRound(name.clone()),
        vec![Edit::new(span, turned)],
    )?;
    if subject.has_code(list.definition) {
        step.caveats.push(Caveat::ReverseAction(name.clone()));
    }
    Some(step)
}

/// Where every use of a list is `items ","?`, moves the `","?` to the end of its last item. No action changes.
pub fn take_trailing_separator(subject: Subject<'_>, rule: NonterminalId) -> Option<Step> {
    let grammar = subject.grammar;
    let list = List::of(subject, rule)?;
    let [separator @ Symbol::Terminal(token)] = *list.more else {
        return None;
    };
    let base = plain_recipe(list.base).filter(|base| !base.operands.is_empty())?;
    let mut edits = Vec::new();
    for production in grammar.productions.iter().filter(|each| each.lhs != rule) {
        for (index, &symbol) in production.rhs.iter().enumerate() {
            if symbol == Symbol::Nonterminal(rule) {
                edits.push(drop_separator(subject, production, index + 1, separator)?);
            }
        }
    }
    let text = format!("{}{}?", list.gap(subject), subject.spell(token));
    edits.push(Edit::new(base.span.at_end(), text));
    // In the `let` syntax a production with no action has the value of its last symbol.
    if subject.let_before(list.definition).is_some() {
        subject.group_ending_with(base.span)?.action.span()?;
    }
    Step::at(
        base.span,
        Remedy::TrailingSeparator(list.definition.name.text.clone()),
        edits,
    )
}

/// Deletes the symbol at `index`, if it is an optional `separator` that the action has no use for.
fn drop_separator(
    subject: Subject<'_>,
    production: &Production,
    index: usize,
    separator: Symbol,
) -> Option<Edit> {
    let grammar = subject.grammar;
    let &Symbol::Nonterminal(option) = production.rhs.get(index)? else {
        return None;
    };
    let is_option = grammar.nonterminals[option].origin != Origin::Own
        && grammar.nullable[option]
        && grammar
            .productions_of(option)
            .all(|each| each.rhs.is_empty() || each.rhs == [separator]);
    let recipe = plain_recipe(production).filter(|_| is_option && !production.is_library())?;
    let action = &recipe.action;
    let counts_symbols = action
        .code
        .text
        .split('$')
        .skip(1)
        .any(|after| after.starts_with(char::is_numeric));
    if action.bindings[index].is_some() || counts_symbols {
        return None;
    }
    let after_list = recipe.operands[index - 1].producer.at_end();
    Some(Edit::new(
        after_list.to(recipe.operands[index].producer),
        "",
    ))
}
