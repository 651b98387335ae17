//! Steps that leave a choice to the lexer, where a token is the cause: `%fallback` and `%split`.

use crate::explain::causes::Conflict;
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Parties, Step, Subject};
use crate::explain::fixes::text::written::plain_recipe;
use crate::grammar::{Grammar, ItemId, Production, ProductionId, Symbol, TerminalId};
use crate::support::edit::Edit;
use crate::syntax::literal;

/// The text of a token, if the lexer matches it by its alias.
fn literal_of(grammar: &Grammar, token: TerminalId) -> Option<String> {
    let mut rules = grammar.lexicon.as_ref()?.rules.iter();
    let rule = rules.find(|rule| rule.token == Some(token))?;
    rule.is_literal
        .then(|| literal::unquote(&rule.pattern.text))
}

/// The keyword that is all of a production.
fn keyword_of(grammar: &Grammar, production: &Production) -> Option<TerminalId> {
    let [Symbol::Terminal(token)] = production.rhs[..] else {
        return None;
    };
    literal_of(grammar, token)?
        .starts_with(char::is_alphabetic)
        .then_some(token)
}

/// The productions of `conflicts` like the second of `name: ID | "key"`, each with its `ID`.
pub fn soft_keywords(
    grammar: &Grammar,
    conflicts: &[Conflict<'_>],
) -> Vec<(ProductionId, TerminalId)> {
    let mut found = Vec::new();
    for id in Parties::of(conflicts).productions {
        let production = &grammar.productions[id];
        if keyword_of(grammar, production).is_none() {
            continue;
        }
        let mut names = Vec::new();
        for sibling in grammar.productions_of(production.lhs) {
            match sibling.rhs[..] {
                _ if keyword_of(grammar, sibling).is_some() => {}
                [Symbol::Terminal(token)] => names.push(Some(token)),
                _ => names.push(None),
            }
        }
        if let [Some(name)] = names[..] {
            found.push((id, name));
        }
    }
    found
}

/// Replaces the production of a keyword that can be a name by a `%fallback`.
pub fn fall_back(subject: Subject<'_>, conflicts: &[Conflict<'_>]) -> Option<Step> {
    let grammar = subject.grammar;
    let soft_keywords = soft_keywords(grammar, conflicts);
    let &(first, name) = soft_keywords.first()?;
    let mut edits = Vec::new();
    let mut keywords = Vec::new();
    for &(id, _) in soft_keywords.iter().filter(|&&(_, other)| other == name) {
        let production = &grammar.productions[id];
        edits.push(subject.deletion(plain_recipe(production)?.alternative?));
        keywords.push(subject.spell(keyword_of(grammar, production)?));
    }
    let names = [&[subject.spell(name)], &keywords[..]].concat();
    edits.push(subject.declare(grammar.end_of_declarations?, "%fallback", &names));
    let mut step = Step::at(
        grammar.productions[first].span,
        Remedy::Fallback(keywords),
        edits,
    )?;
    step.caveats.push(Caveat::NoLex);
    Some(step)
}

/// Makes one token of two signs in a row, such as `">" ">"`, if the conflict is on the first of them.
pub fn join_and_split(subject: Subject<'_>, conflict: Conflict<'_>) -> Option<Step> {
    let mut items = conflict
        .shifting(subject.grammar, subject.automaton)
        .into_iter();
    items.find_map(|item| join_after(subject, item))
}

fn join_after(subject: Subject<'_>, item: ItemId) -> Option<Step> {
    let grammar = subject.grammar;
    let [Symbol::Terminal(first), Symbol::Terminal(second), ..] = *grammar.rest(item) else {
        return None;
    };
    let joined = literal_of(grammar, first)? + &literal_of(grammar, second)?;
    let alias = format!("\"{joined}\"");
    let is_sign = |c: char| "<>=&|+-*/!?:.%^~@#".contains(c);
    let is_taken = grammar.terminals.iter().any(|token| token.label() == alias);
    let production = &grammar.productions[grammar.items[item].production];
    let recipe = plain_recipe(production).filter(|_| !production.is_library())?;
    let dot = grammar.items[item].dot as usize;
    let action = &recipe.action;
    let is_used = action.bindings[dot..=dot + 1].iter().any(Option::is_some)
        || action.code.text.contains('$');
    if !joined.chars().all(is_sign) || is_taken || is_used {
        return None;
    }

    let [first_name, second_name] = [first, second].map(|token| &grammar.terminals[token].name);
    let name = subject.fresh_name(&format!("{first_name}_{second_name}"));
    let place = grammar.end_of_declarations?;
    let parts = [
        alias.clone(),
        "=".to_string(),
        subject.spell(first),
        subject.spell(second),
    ];
    let pair = recipe.operands[dot]
        .producer
        .to(recipe.operands[dot + 1].producer);
    let edits = vec![
        subject.declare(place, "%token", &[name, alias.clone()]),
        subject.declare(place, "%split", &parts),
        Edit::new(pair, &alias),
    ];
    let mut step = Step::at(pair, Remedy::Split(alias), edits)?;
    step.caveats.push(Caveat::NoLex);
    Some(step)
}
