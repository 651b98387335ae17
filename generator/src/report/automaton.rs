//! The `.automaton` file, in Menhir's layout. As there, `#` is the end of input.

use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::{
    FlatGrammar, Grammar, ItemId, PrecedenceId, ProductionId, Symbol, TerminalId, bits,
};
use crate::support::source::Sources;

/// How the file starts, by which it is told from a file of the user's.
pub const AUTOMATON_START: &str = "State 0:\n## Known stack suffix:";

pub fn automaton(grammar: &Grammar, automaton: &Automaton, sources: &Sources) -> String {
    let mut writer = Writer {
        grammar,
        automaton,
        sources,
        text: String::new(),
    };
    for state in automaton.states.ids() {
        writer.state(state);
    }
    writer.text
}

/// As in `e -> e . PLUS e [ PLUS # ]`.
pub fn item_with_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    item: ItemId,
) -> String {
    let lookaheads = automaton.lookahead(grammar, state, item);
    let lookaheads = names(grammar, bits::terminals(lookaheads));
    let item = grammar.show_item(item, FlatGrammar::name);
    format!("{item} [ {lookaheads} ]")
}

fn names(grammar: &Grammar, terminals: impl Iterator<Item = TerminalId>) -> String {
    let mut names = Vec::new();
    for terminal in terminals {
        if terminal == grammar.end() {
            names.push("#");
        } else {
            names.push(grammar.name(Symbol::Terminal(terminal)));
        }
    }
    names.join(" ")
}

struct Writer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    sources: &'a Sources,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn state(&mut self, state: StateId) {
        self.line(&format!("State {state}:"));
        self.stack_suffix(state);
        self.items(state);
        self.transitions(state);
        self.line("## Reductions:");
        for &production in self.automaton.core(state).reductions.iter() {
            self.reduction(state, production);
        }
        self.settled_choices(state);
        self.conflicts(state);
        self.line("");
    }

    fn stack_suffix(&mut self, state: StateId) {
        let mut words = vec!["##"];
        for &symbol in self.automaton.known_suffix(self.grammar, state) {
            words.push(self.grammar.name(symbol));
        }
        self.line("## Known stack suffix:");
        self.line(&words.join(" "));
    }

    fn items(&mut self, state: StateId) {
        self.line("## LR(1) items:");
        for item in self.automaton.shown_items(self.grammar, state) {
            let item = item_with_lookaheads(self.grammar, self.automaton, state, item);
            self.line(&item);
        }
    }

    /// As in Menhir, a shift that precedence removed is left out, and one in an open conflict is not.
    fn transitions(&mut self, state: StateId) {
        let actions = &self.automaton.actions[state];
        self.line("## Transitions:");
        for (symbol, target) in self.automaton.states[state].transitions() {
            if let Symbol::Terminal(token) = symbol
                && !actions.may_shift(token)
                && actions.conflicts().all(|choice| choice.token != token)
            {
                continue;
            }
            let name = self.grammar.name(symbol);
            self.line(&format!("-- On {name} shift to state {target}"));
        }
    }

    /// Lists the tokens on which a reduction wins, and those on which it is in an open conflict.
    fn reduction(&mut self, state: StateId, production: ProductionId) {
        let grammar = self.grammar;
        let actions = &self.automaton.actions[state];
        let mut reductions = actions.reductions.iter();
        let mut tokens = match reductions.find(|(other, _)| *other == production) {
            Some((_, won)) => won.clone(),
            None => grammar.no_terminals(),
        };
        for choice in actions.conflicts() {
            if choice.reductions.contains(&production) {
                tokens.insert(choice.token);
            }
        }
        if tokens.is_empty() {
            return;
        }
        self.line(&format!("-- On {}", names(grammar, tokens.iter())));
        if grammar.is_start(production) {
            let start = grammar.name(grammar.productions[production].rhs[0]);
            self.line(&format!("--   accept {start}"));
        } else {
            let shown = grammar.show(production, None, FlatGrammar::name);
            self.line(&format!("--   reduce production {shown}"));
        }
    }

    fn settled_choices(&mut self, state: StateId) {
        let choices = &self.automaton.actions[state].choices;
        let settled: Vec<&Choice> = choices.iter().filter(|choice| choice.open == 0).collect();
        if !settled.is_empty() {
            self.line("## Settled by precedence:");
        }
        for choice in settled {
            for &production in &choice.reductions {
                self.decision(choice.token, production);
            }
        }
    }

    /// Says what precedence chose between shifting `token` and reducing `production`, and why.
    fn decision(&mut self, token: TerminalId, production: ProductionId) {
        let grammar = self.grammar;
        let Some(of_token) = grammar.terminals[token].precedence else {
            return;
        };
        let Some(of_production) = grammar.productions[production].precedence else {
            return;
        };
        let outcome = precedence::compare(grammar, token, production);
        let decision = match outcome {
            Some(Outcome::Shift) => "shift, and do not reduce",
            Some(Outcome::Reduce(_)) => "do not shift, but reduce",
            _ => "fail: neither shift nor reduce",
        };
        let reason = match outcome {
            Some(Outcome::Reduce(_)) => self.reason(of_production, of_token),
            _ => self.reason(of_token, of_production),
        };
        let name = &grammar.terminals[token].name;
        let shown = grammar.show(production, None, FlatGrammar::name);
        self.line(&format!("-- On {name} {decision} {shown}"));
        self.line(&format!("--   because {reason}"));
    }

    fn reason(&self, winner: PrecedenceId, loser: PrecedenceId) -> String {
        let precedences = &self.grammar.precedences;
        let declaration = self.declaration(winner);
        if precedences[winner].level == precedences[loser].level {
            format!("of {declaration}")
        } else {
            format!("{declaration} is higher than {}", self.declaration(loser))
        }
    }

    /// As in `%left PLUS (calc.mly:3)`.
    fn declaration(&self, precedence: PrecedenceId) -> String {
        let precedence = &self.grammar.precedences[precedence];
        let keyword = precedence.associativity.keyword();
        let place = self.sources.place(precedence.name.span);
        format!("{keyword} {} ({place})", precedence.name.text)
    }

    fn conflicts(&mut self, state: StateId) {
        let actions = &self.automaton.actions[state];
        if actions.conflicts().next().is_some() {
            let tokens = actions.conflicts().map(|choice| choice.token);
            self.line(&format!("** Conflict on {}", names(self.grammar, tokens)));
        }
        if actions.forks().next().is_some() {
            let tokens = names(self.grammar, actions.forks().map(|(token, _)| token));
            self.line(&format!("** The parser forks on {tokens}"));
        }
    }
}
