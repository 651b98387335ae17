//! The `.automaton` file, in Menhir's layout. As there, `#` is the end of input.

use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::{
    FlatGrammar, Grammar, ItemId, PrecedenceId, ProductionId, Symbol, TerminalId, bits,
};
use crate::support::source::Sources;

pub const AUTOMATON_START: &str = "State 0:\n## Known stack suffix:";

struct Writer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    sources: &'a Sources,
    text: String,
}

pub fn automaton(grammar: &Grammar, automaton: &Automaton, sources: &Sources) -> String {
    let mut writer = Writer {
        grammar,
        automaton,
        sources,
        text: String::new(),
    };
    automaton.states.ids().for_each(|state| writer.state(state));
    writer.text
}

fn names(grammar: &Grammar, terminals: impl Iterator<Item = TerminalId>) -> String {
    let name = |terminal| {
        if terminal == grammar.end() {
            "#"
        } else {
            grammar.name(Symbol::Terminal(terminal))
        }
    };
    terminals.map(name).collect::<Vec<_>>().join(" ")
}

/// As in `e -> e . PLUS e [ PLUS # ]`.
pub fn item_with_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    item: ItemId,
) -> String {
    let lookaheads = names(
        grammar,
        bits::terminals(automaton.lookahead(grammar, state, item)),
    );
    format!(
        "{} [ {lookaheads} ]",
        grammar.show_item(item, FlatGrammar::name)
    )
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn state(&mut self, state: StateId) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        self.line(&format!("State {state}:\n## Known stack suffix:"));
        let suffix = automaton
            .known_suffix(grammar, state)
            .iter()
            .map(|&symbol| grammar.name(symbol));
        self.line(
            &std::iter::once("##")
                .chain(suffix)
                .collect::<Vec<_>>()
                .join(" "),
        );

        self.line("## LR(1) items:");
        for item in automaton.shown_items(grammar, state) {
            self.line(&item_with_lookaheads(grammar, automaton, state, item));
        }

        // As in Menhir, what precedence removed is gone, and both sides of an open conflict are there.
        let actions = &automaton.actions[state];
        let is_open = |token: TerminalId| actions.conflicts().any(|choice| choice.token == token);
        self.line("## Transitions:");
        for (symbol, target) in automaton.states[state].transitions() {
            if !matches!(symbol, Symbol::Terminal(token) if !actions.may_shift(token) && !is_open(token))
            {
                self.line(&format!(
                    "-- On {} shift to state {target}",
                    grammar.name(symbol)
                ));
            }
        }
        self.line("## Reductions:");
        automaton
            .core(state)
            .reductions
            .iter()
            .for_each(|&production| self.reduction(state, production));

        if actions.choices.iter().any(|choice| choice.open == 0) {
            self.line("## Settled by precedence:");
            actions
                .choices
                .iter()
                .filter(|choice| choice.open == 0)
                .for_each(|choice| self.settled(choice));
        }
        if actions.conflicts().next().is_some() {
            self.line(&format!(
                "** Conflict on {}",
                names(grammar, actions.conflicts().map(|choice| choice.token))
            ));
        }
        self.line("");
    }

    fn reduction(&mut self, state: StateId, production: ProductionId) {
        let (grammar, actions) = (self.grammar, &self.automaton.actions[state]);
        let won = actions
            .reductions
            .iter()
            .find(|(other, _)| *other == production);
        let mut tokens = won.map_or_else(|| grammar.no_terminals(), |(_, tokens)| tokens.clone());
        actions
            .conflicts()
            .filter(|choice| choice.reductions.contains(&production))
            .for_each(|choice| tokens.insert(choice.token));
        if tokens.is_empty() {
            return;
        }
        self.line(&format!("-- On {}", names(grammar, tokens.iter())));
        self.line(&if grammar.is_start(production) {
            format!(
                "--   accept {}",
                grammar.name(grammar.productions[production].rhs[0])
            )
        } else {
            format!(
                "--   reduce production {}",
                grammar.show(production, None, FlatGrammar::name)
            )
        });
    }

    fn settled(&mut self, choice: &Choice) {
        let grammar = self.grammar;
        let token = &grammar.terminals[choice.token];
        for &production in &choice.reductions {
            let (Some(shift), Some(reduce)) =
                (token.precedence, grammar.productions[production].precedence)
            else {
                continue;
            };
            let shown = grammar.show(production, None, FlatGrammar::name);
            let (decision, winner, loser) =
                match precedence::compare(grammar, choice.token, production) {
                    Some(Outcome::Shift) => {
                        (format!("shift, and do not reduce {shown}"), shift, reduce)
                    }
                    Some(Outcome::Reduce(_)) => {
                        (format!("do not shift, but reduce {shown}"), reduce, shift)
                    }
                    _ => (
                        format!("fail: neither shift nor reduce {shown}"),
                        shift,
                        reduce,
                    ),
                };
            self.line(&format!("-- On {} {decision}", token.name));
            self.line(
                &if grammar.precedences[winner].level == grammar.precedences[loser].level {
                    format!("--   because of {}", self.declaration(winner))
                } else {
                    format!(
                        "--   because {} is higher than {}",
                        self.declaration(winner),
                        self.declaration(loser)
                    )
                },
            );
        }
    }

    fn declaration(&self, precedence: PrecedenceId) -> String {
        let precedence = &self.grammar.precedences[precedence];
        format!(
            "{} {} ({})",
            precedence.associativity.keyword(),
            precedence.name.text,
            self.sources.place(precedence.name.span)
        )
    }
}
