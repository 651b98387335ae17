//! `%split` and `%fallback`: what a match is read as where the parser cannot take its token.

use super::layout::Match;
use super::lexicon::Lexicon;
use super::tables::{Rule, flag};
use super::tokenizer::Tokenizer;
use crate::automaton::machine::Terminal;

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    /// Splits a match or lets it fall back, if the parser cannot take its token.
    #[inline(never)]
    pub(super) fn resolve(
        &mut self,
        mut found: Match,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Match {
        let tables = self.lexicon.tables();
        // GLR only.
        self.resolved = Some(found);
        while tables.has(found.rule, flag::ASKS)
            && !tables.token(found.rule).is_some_and(&mut *takes)
        {
            let Some(alternatives) = tables.alternatives(found.rule) else {
                break;
            };
            if alternatives
                .parts
                .first()
                .is_some_and(|&(first, _)| self.can_start_with(first, takes))
            {
                self.mark.is_valid = false;
                for &(rule, length) in alternatives.parts.iter().rev() {
                    self.waiting.push(Match {
                        rule,
                        start: found.end - length,
                        end: found.end,
                    });
                    found.end -= length;
                }
                found = self.waiting.pop().unwrap_or(found);
                // GLR only.
                self.resolved = Some(found);
                continue;
            }
            found.rule = match *alternatives.fallbacks {
                [] => found.rule,
                [only] => only,
                [first, ..] => {
                    let mut fallbacks = alternatives.fallbacks.iter().copied();
                    fallbacks
                        .find(|&rule| self.can_start_with(rule, takes))
                        .unwrap_or(first)
                }
            };
            break;
        }
        found
    }

    /// Whether the parser can take the token of a rule, or something that this may be read as.
    fn can_start_with(&self, rule: Rule, takes: &mut dyn FnMut(Terminal) -> bool) -> bool {
        let tables = self.lexicon.tables();
        if tables.token(rule).is_some_and(&mut *takes) {
            return true;
        }
        let Some(alternatives) = tables.alternatives(rule) else {
            return false;
        };
        let first_part = alternatives.parts.first().map(|(part, _)| part);
        first_part
            .into_iter()
            .chain(alternatives.fallbacks)
            .any(|&other| self.can_start_with(other, takes))
    }
}
