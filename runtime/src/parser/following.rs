//! Has a source with a text plan all repairs at the first error, and follows that script.
//!
//! Its repairs may lie before the places where their errors show. The parser then starts again, unless its actions
//! could change a `%parameter`. The source halts the fast path at each repair, with an item that no state takes.

use super::fast_path::{Grammar, Halt, Parser};
use super::mender::{Mender, Stage};
use super::script::Request;
use crate::source::mendable::Mendable;

impl<G: Grammar<Token: Clone>, S: Mendable<G>> Mender<'_, G, S> {
    /// Has the source make a script, if the mistake at `index` calls for one. Returns whether the parser is to follow it.
    pub(super) fn diagnose(&mut self, index: usize) -> bool {
        let Parser {
            automaton,
            states,
            source,
            values,
            ..
        } = &mut *self.parser;
        let request = match core::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Undiagnosed if index == 0 => Request {
                start: states.get(0),
                tokens_before: source.given(),
                may_be_hasty: values.can_restart(),
            },
            Stage::Hasty(request, count) if index == count => Request {
                may_be_hasty: false,
                ..request
            },
            _ => return false,
        };
        let script = source.diagnose(values, *automaton, request, &mut self.allowance);
        let Some(first) = script.scenes.front() else {
            return false;
        };
        if script.is_hasty {
            self.stage = Stage::Hasty(request, first.mistakes.len());
        }
        let is_here = index == 0 && first.tokens_before == source.given() && source.has_gone_back();
        if values.can_restart() && !is_here {
            values.restart();
            source.restart();
            self.parser.restart();
            self.has_stand_in = false;
        } else if !is_here {
            let mistakes = script.scenes.into_iter().flat_map(|scene| scene.mistakes);
            self.diagnosed = script.is_complete.then(|| mistakes.collect());
            return false;
        }
        self.mistakes.clear();
        self.script = script;
        self.set_trap();
        // Any forced reductions at the start are made before the first token is read or inserted.
        self.parser.source.set_paused(true);
        true
    }

    pub(super) fn set_trap(&mut self) {
        let next = self.script.scenes.front();
        self.parser
            .source
            .set_trap(next.map_or(usize::MAX, |scene| scene.tokens_before));
    }

    #[inline]
    pub(super) fn is_at_scene(&self) -> bool {
        let next = self.script.scenes.front();
        next.is_some_and(|scene| scene.tokens_before == self.parser.source.given())
    }

    /// Makes the next repair of the script.
    #[cold]
    pub(super) fn play_scene(&mut self) -> Halt {
        let Some(scene) = self.script.scenes.pop_front() else {
            return Halt::NeedsToken;
        };
        self.set_trap();
        // GLR only.
        if Parser::<G, S>::MAY_FORK && self.parser.memory.is_forked() {
            self.parser.fork().has_error = true;
        }
        self.mistakes.extend(scene.mistakes);
        self.is_scripted = true;
        let halt = self.repair(&scene.edits, None);
        self.is_scripted = false;
        halt
    }
}
