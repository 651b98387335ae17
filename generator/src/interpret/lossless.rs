//! The tree that `x_tree` gives for a text: the runtime's own, from tables in memory.

use std::collections::BTreeMap;

use trilith_runtime::SyntaxError;
use trilith_runtime::engine::{self, Arena, Noting, Shapes, TextSource, Wording};

use super::builder::TreeBuilder;
use super::text::{Lexer, Log, numbers};
use super::tokens::Stopped;
use crate::automaton::StateId;
use crate::automaton::machine::Machine;
use crate::grammar::Grammar;
use crate::lower::tree_plan::TreePlan;

/// The hand-written message of each state that has one.
type Messages = BTreeMap<StateId, String>;

pub struct Lossless {
    pub arena: Arena,
    pub errors: Vec<SyntaxError<usize, engine::Terminal, String>>,
    pub stopped: bool,
    /// It has only the obstacle, if there was one.
    pub log: Log,
}

/// `start` is the index of the start symbol.
pub fn parse(
    machine: Machine<'_>,
    plan: &TreePlan,
    messages: &Messages,
    lexer: Lexer<'_>,
    text: &[u8],
    start: usize,
) -> Lossless {
    let grammar = machine.grammar;
    let recorded = engine::record::<TreeBuilder<'_>, Log>(
        machine,
        shapes(grammar, plan),
        Log::default(),
        TextSource::new(Noting(lexer), text),
        text,
        start as engine::State,
    );
    let words = Words { grammar, messages };
    let mut errors = Vec::new();
    for mistake in recorded.mistakes {
        let error = mistake.into_syntax_error(&words);
        errors.push(engine::map_error(error, |stopped| {
            describe(grammar, stopped)
        }));
    }
    Lossless {
        arena: recorded.arena,
        errors,
        stopped: recorded.stopped,
        log: recorded.host,
    }
}

fn describe(grammar: &Grammar, stopped: Stopped) -> String {
    match stopped {
        Stopped::Ambiguous(ambiguity) => {
            format!("this is ambiguous: {}", ambiguity.readings(grammar))
        }
        Stopped::EndlessReductions => "the reductions never end".to_string(),
    }
}

/// The runtime takes tables and names that last for ever, so these are never freed.
fn shapes(grammar: &Grammar, plan: &TreePlan) -> &'static Shapes {
    let encoded = plan.encode(grammar);
    let names = |names: Vec<&str>| &*names.into_iter().map(leak).collect::<Vec<_>>().leak();
    Box::leak(Box::new(Shapes {
        tokens: encoded.tokens as u16,
        first_node: plan.first_node.0 as u16,
        kinds: names(encoded.kinds),
        fields: names(encoded.fields),
        first_steps: numbers(&encoded.first_steps),
        steps: numbers(&encoded.steps),
        skips: numbers(&encoded.skips),
        is_utf8: encoded.is_utf8,
    }))
}

fn leak(text: &str) -> &'static str {
    text.to_string().leak()
}

struct Words<'a> {
    grammar: &'a Grammar,
    messages: &'a Messages,
}

impl Wording for Words<'_> {
    fn symbol_label(&self, symbol: engine::Symbol) -> &'static str {
        leak(
            self.grammar
                .label(super::tokens::symbol(self.grammar, symbol)),
        )
    }

    fn deleted_label(&self, terminal: engine::Terminal) -> &'static str {
        self.symbol_label(terminal)
    }

    fn message(&self, state: engine::State) -> Option<&'static str> {
        Some(leak(self.messages.get(&StateId(state))?))
    }
}
