//! The tables of a textbook. Productions are numbered from 1.

use super::sheet::Sheet;
use crate::automaton::{Action, Automaton, StateId, ll1};
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, bits};
use crate::support::ids::Id;

pub fn labels(grammar: &Grammar, tokens: impl IntoIterator<Item = TerminalId>) -> String {
    tokens
        .into_iter()
        .map(|token| grammar.terminals[token].label())
        .collect::<Vec<_>>()
        .join(" ")
}

/// As `show`, with a sign for the empty word.
pub fn production(grammar: &Grammar, id: ProductionId) -> String {
    grammar.show(id, None, FlatGrammar::label)
        + if grammar.productions[id].rhs.is_empty() {
            " ε"
        } else {
            ""
        }
}

pub fn sets(grammar: &Grammar) -> Sheet<'static> {
    let follow = grammar.follow();
    let row = |rule: NonterminalId| {
        let [first, follow] = [grammar.first(rule), follow.row(rule.index())]
            .map(|set| labels(grammar, bits::terminals(set)));
        vec![
            grammar.nonterminals[rule].label.clone(),
            if grammar.nullable[rule] { "yes" } else { "no" }.to_string(),
            first,
            follow,
        ]
    };
    Sheet::new(
        &["Rule", "Nullable", "FIRST", "FOLLOW"],
        grammar.own_rules().map(row).collect(),
    )
}

pub fn productions(grammar: &Grammar) -> Sheet<'static> {
    let own = grammar.productions.ids().take(grammar.own_productions());
    Sheet::new(
        &["Number", "Production"],
        own.map(|id| vec![(id.0 + 1).to_string(), production(grammar, id)])
            .collect(),
    )
}

/// The terminals that have a column.
pub fn columns(grammar: &Grammar) -> Vec<TerminalId> {
    let uses_error = grammar.uses_error();
    grammar
        .terminals
        .ids()
        .filter(|&token| token != grammar.error() || uses_error)
        .collect()
}

/// As in `s4`, `r2` or `acc`. An open conflict has all of its actions, the one that is taken first.
pub fn action(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    token: TerminalId,
) -> String {
    let mut actions = vec![automaton.action(state, token)];
    if let Some(choice) = automaton.actions[state]
        .choice(token)
        .filter(|choice| choice.open > 0)
    {
        let all = automaton.states[state]
            .shift(token)
            .map(Action::Shift)
            .into_iter()
            .chain(choice.reductions.iter().copied().map(Action::Reduce));
        let taken = actions[0];
        actions.extend(all.filter(|&other| other != taken));
    }
    let cell = |action| match action {
        Action::Shift(target) => Some(format!("s{target}")),
        Action::Reduce(production) if grammar.is_start(production) => Some("acc".to_string()),
        Action::Reduce(production) => Some(format!("r{}", production.0 + 1)),
        Action::Fail => None,
    };
    actions
        .into_iter()
        .filter_map(cell)
        .collect::<Vec<_>>()
        .join("/")
}

fn header(grammar: &Grammar, first: &str, symbols: impl Iterator<Item = Symbol>) -> Vec<String> {
    std::iter::once(first)
        .chain(symbols.map(|symbol| grammar.label(symbol)))
        .map(ToString::to_string)
        .collect()
}

/// ACTION and then GOTO.
pub fn lr<'a>(grammar: &'a Grammar, automaton: &'a Automaton) -> Sheet<'a> {
    let tokens = columns(grammar);
    let header = header(
        grammar,
        "State",
        tokens
            .iter()
            .copied()
            .map(Symbol::Terminal)
            .chain(grammar.own_rules().map(Symbol::Nonterminal)),
    );
    let row = move |index| {
        let state = StateId::new(index);
        let goto = |rule| {
            automaton.states[state]
                .successor(Symbol::Nonterminal(rule))
                .map(|target| target.to_string())
                .unwrap_or_default()
        };
        let actions = tokens
            .iter()
            .map(|&token| action(grammar, automaton, state, token));
        std::iter::once(state.to_string())
            .chain(actions)
            .chain(grammar.own_rules().map(goto))
            .collect()
    };
    Sheet {
        header,
        height: automaton.states.len(),
        row: Box::new(row),
    }
}

pub fn ll1(grammar: &Grammar) -> Sheet<'_> {
    let (tokens, table) = (columns(grammar), ll1::Table::new(grammar));
    let header = header(
        grammar,
        "Rule",
        tokens.iter().copied().map(Symbol::Terminal),
    );
    let row = move |index| {
        let (rule, mut cells) = (
            NonterminalId::new(index),
            vec![String::new(); grammar.terminals.len()],
        );
        for (token, productions) in table.row(rule) {
            // A spreadsheet would take `1/2` for a date.
            cells[token.index()] = productions
                .iter()
                .map(|id| format!("p{}", id.0 + 1))
                .collect::<Vec<_>>()
                .join("/");
        }
        std::iter::once(grammar.nonterminals[rule].label.clone())
            .chain(
                tokens
                    .iter()
                    .map(|token| std::mem::take(&mut cells[token.index()])),
            )
            .collect()
    };
    Sheet {
        header,
        height: grammar.own_rules().count(),
        row: Box::new(row),
    }
}
