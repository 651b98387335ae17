//! The tree that `x_tree` gives for a text: the runtime's own, from tables in memory.

use trilith_runtime::engine::{self, Arena, Noting, Shapes, TextSource};

use super::builder::TreeBuilder;
use super::text::{Lexer, Log, numbers};
use super::wording::{self, Messages, Words, leak};
use crate::automaton::machine::Machine;
use crate::grammar::Grammar;
use crate::lower::tree_plan::TreePlan;

pub struct Lossless {
    pub arena: Arena,
    pub errors: Vec<wording::Error>,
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
    let words = Words::new(machine, messages);
    let recorded = engine::record::<TreeBuilder<'_>, Log>(
        words.machine,
        shapes(grammar, plan),
        Log::default(),
        TextSource::new(Noting(lexer), text),
        text,
        start as engine::State,
    );
    Lossless {
        arena: recorded.arena,
        errors: words.errors(recorded.mistakes),
        stopped: recorded.stopped,
        log: recorded.host,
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
