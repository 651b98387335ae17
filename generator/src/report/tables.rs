//! The tables of a textbook: the sets, the numbered productions, ACTION and GOTO, and the LL(1) table.

use super::sheet::Sheet;
use crate::automaton::{Action, Automaton, StateId, ll1};
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, bits};
use crate::support::ids::Id;

/// The tokens as a user would write them, with spaces between them.
pub fn labels(grammar: &Grammar, tokens: impl IntoIterator<Item = TerminalId>) -> String {
    let mut labels = Vec::new();
    for token in tokens {
        labels.push(grammar.terminals[token].label());
    }
    labels.join(" ")
}

/// As in `list -> list item`, or `list -> ε`.
pub fn production(grammar: &Grammar, id: ProductionId) -> String {
    let mut text = grammar.show(id, None, FlatGrammar::label);
    if grammar.productions[id].rhs.is_empty() {
        text += " ε";
    }
    text
}

/// The number by which the tables refer to a production. The first is 1.
pub fn number(production: ProductionId) -> usize {
    production.index() + 1
}

/// Whether each rule is nullable, and its FIRST and FOLLOW sets.
pub fn sets(grammar: &Grammar) -> Sheet<'static> {
    let follow = grammar.follow();
    let mut rows = Vec::new();
    for rule in grammar.own_rules() {
        let nullable = if grammar.nullable[rule] { "yes" } else { "no" };
        rows.push(vec![
            grammar.nonterminals[rule].label.clone(),
            nullable.to_string(),
            labels(grammar, bits::terminals(grammar.first(rule))),
            labels(grammar, bits::terminals(follow.row(rule.index()))),
        ]);
    }
    Sheet::new(&["Rule", "Nullable", "FIRST", "FOLLOW"], rows)
}

pub fn productions(grammar: &Grammar) -> Sheet<'static> {
    let mut rows = Vec::new();
    for id in grammar.productions.ids().take(grammar.own_productions()) {
        rows.push(vec![number(id).to_string(), production(grammar, id)]);
    }
    Sheet::new(&["Number", "Production"], rows)
}

/// ACTION and then GOTO, with a row for each state.
pub fn lr<'a>(grammar: &'a Grammar, automaton: &'a Automaton) -> Sheet<'a> {
    let tokens = tokens_with_columns(grammar);
    let mut header = header(grammar, "State", &tokens);
    for rule in grammar.own_rules() {
        header.push(grammar.nonterminals[rule].label.clone());
    }
    Sheet {
        header,
        height: automaton.states.len(),
        row: Box::new(move |index| lr_row(grammar, automaton, &tokens, StateId::new(index))),
    }
}

fn lr_row(
    grammar: &Grammar,
    automaton: &Automaton,
    tokens: &[TerminalId],
    state: StateId,
) -> Vec<String> {
    let mut row = vec![state.to_string()];
    for &token in tokens {
        row.push(action_cell(grammar, automaton, state, token));
    }
    for rule in grammar.own_rules() {
        match automaton.states[state].successor(Symbol::Nonterminal(rule)) {
            Some(target) => row.push(target.to_string()),
            None => row.push(String::new()),
        }
    }
    row
}

/// As in `s4`, `r2` or `acc`. An open conflict shows all its actions, as in `s4/r2`, and the parser
/// takes the first unless it forks.
fn action_cell(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    token: TerminalId,
) -> String {
    let taken = automaton.action(state, token);
    let mut actions = vec![taken];
    if let Some(choice) = automaton.actions[state].choice(token)
        && choice.open > 0
    {
        if let Some(target) = automaton.states[state].shift(token)
            && Action::Shift(target) != taken
        {
            actions.push(Action::Shift(target));
        }
        for &production in &choice.reductions {
            if Action::Reduce(production) != taken {
                actions.push(Action::Reduce(production));
            }
        }
    }
    let mut parts = Vec::new();
    for action in actions {
        parts.push(match action {
            Action::Shift(target) => format!("s{target}"),
            Action::Reduce(production) if grammar.is_start(production) => "acc".to_string(),
            Action::Reduce(production) => format!("r{}", number(production)),
            Action::Fail => continue,
        });
    }
    parts.join("/")
}

/// The productions that each token predicts, with a row for each rule.
pub fn ll1(grammar: &Grammar) -> Sheet<'_> {
    let tokens = tokens_with_columns(grammar);
    let table = ll1::Table::new(grammar);
    Sheet {
        header: header(grammar, "Rule", &tokens),
        height: grammar.own_rules().count(),
        row: Box::new(move |index| ll1_row(grammar, &table, &tokens, NonterminalId::new(index))),
    }
}

fn ll1_row(
    grammar: &Grammar,
    table: &ll1::Table,
    tokens: &[TerminalId],
    rule: NonterminalId,
) -> Vec<String> {
    let mut cells = vec![String::new(); grammar.terminals.len()];
    for (token, productions) in table.row(rule) {
        let mut parts = Vec::new();
        for &production in productions.iter() {
            // Without the `p`, a spreadsheet would take `1/2` for a date.
            parts.push(format!("p{}", number(production)));
        }
        cells[token.index()] = parts.join("/");
    }
    let mut row = vec![grammar.nonterminals[rule].label.clone()];
    for token in tokens {
        row.push(std::mem::take(&mut cells[token.index()]));
    }
    row
}

/// All terminals, but `error` only if the grammar uses it.
fn tokens_with_columns(grammar: &Grammar) -> Vec<TerminalId> {
    let mut tokens: Vec<TerminalId> = grammar.terminals.ids().collect();
    if !grammar.uses_error() {
        tokens.retain(|&token| token != grammar.error());
    }
    tokens
}

fn header(grammar: &Grammar, first: &str, tokens: &[TerminalId]) -> Vec<String> {
    let mut header = vec![first.to_string()];
    for &token in tokens {
        header.push(grammar.terminals[token].label().to_string());
    }
    header
}
