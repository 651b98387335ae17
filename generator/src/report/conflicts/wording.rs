//! The phrases that the file and the errors share.

use super::{Conflicts, LISTED};
use crate::explain::{Cause, Explanation, Reading, Verdict};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Symbol, TerminalId};
use crate::report::drawing::DOT;
use crate::support::source::Span;
use crate::support::words;

impl Conflicts<'_> {
    pub(super) fn token(&self, token: TerminalId) -> &str {
        if token == self.grammar.end() {
            "the end of the input"
        } else {
            self.grammar.terminals[token].label()
        }
    }

    pub fn title(&self, explanation: &Explanation) -> String {
        let mut tokens: Vec<TerminalId> = explanation
            .members
            .iter()
            .map(|member| member.token)
            .collect();
        tokens.sort_unstable();
        tokens.dedup();
        let tokens = words::some_of(
            tokens
                .into_iter()
                .map(|token| self.token(token).to_string())
                .collect(),
            LISTED,
        );
        let conflict = format!(
            "{} conflict{}",
            explanation.members[0].kind,
            if explanation.members.len() == 1 {
                ""
            } else {
                "s"
            }
        );
        match explanation.cause {
            Cause::Operators(rule) => {
                format!(
                    "{conflict} between the operators of `{}`, on {tokens}",
                    self.grammar.nonterminals[rule].label
                )
            }
            Cause::Productions { .. } => format!("{conflict} on {tokens}"),
        }
    }

    /// The leaves and the dot.
    pub(super) fn fringe(&self, tree: &Tree) -> String {
        let word = |&step: &Step| match step {
            Step::Leaf(symbol) => Some(self.grammar.label(symbol)),
            Step::Dot => Some(DOT),
            Step::Open(_) | Step::Close => None,
        };
        tree.0.iter().filter_map(word).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn span(&self, reading: &Reading) -> Span {
        self.grammar.productions[self.grammar.items[reading.item].production].span
    }

    pub(super) fn action(&self, reading: &Reading) -> String {
        let (grammar, item) = (self.grammar, self.grammar.items[reading.item]);
        let production = &grammar.productions[item.production];
        let rule = grammar.label(Symbol::Nonterminal(production.lhs));
        let symbols: Vec<&str> = production
            .rhs
            .iter()
            .map(|&symbol| grammar.label(symbol))
            .collect();
        match item.next {
            Some(token) if item.dot == 0 => {
                format!(
                    "read {} as the start of `{rule}: {}`",
                    grammar.label(token),
                    symbols.join(" ")
                )
            }
            Some(token) => format!(
                "read {} as part of `{rule}: {}`",
                grammar.label(token),
                symbols.join(" ")
            ),
            None if grammar.is_start(item.production) => {
                format!("accept the input as `{}`", symbols[0])
            }
            None if symbols.is_empty() => format!("take `{rule}` to be empty"),
            None => format!("finish `{rule}: {}`", symbols.join(" ")),
        }
    }

    /// How the production of a reading was written, if that is not how it is shown.
    pub(super) fn origin(&self, reading: &Reading) -> Option<String> {
        let production = &self.grammar.productions[self.grammar.items[reading.item].production];
        let recipe = production.recipe.as_ref()?;
        let one_line = |span: Span| {
            self.sources
                .text(span)
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        };
        if production.is_library() {
            let call = one_line(production.span);
            return (!call.contains(&self.grammar.nonterminals[production.lhs].label))
                .then(|| format!("That comes from `{call}`."));
        }
        let inlined = recipe
            .operands
            .iter()
            .filter_map(|operand| Some((operand, operand.inlined.as_ref()?)))
            .map(|(operand, inner)| {
                let place = self
                    .sources
                    .is_grammar(inner.span.file)
                    .then(|| format!(" ({})", self.sources.place(inner.span)));
                format!("`{}`{}", one_line(operand.span), place.unwrap_or_default())
            });
        let inlined: Vec<String> = inlined.collect();
        let written: Vec<String> = recipe
            .operands
            .iter()
            .map(|operand| one_line(operand.span))
            .collect();
        (!inlined.is_empty()).then(|| {
            format!(
                "That is written `{}`, with {} inlined.",
                written.join(" "),
                words::list(&inlined, "and")
            )
        })
    }

    /// What is plainly wrong, if anything is.
    pub(super) fn diagnosis(&self, explanation: &Explanation) -> Option<String> {
        let grammar = self.grammar;
        let production =
            |reading: &Reading| &grammar.productions[grammar.items[reading.item].production];
        if let [first, second, ..] = &explanation.readings[..]
            && (
                grammar.items[first.item].next,
                grammar.items[second.item].next,
            ) == (None, None)
            && (production(first).lhs, &production(first).rhs)
                == (production(second).lhs, &production(second).rhs)
        {
            let places = [first, second].map(|reading| self.sources.place(self.span(reading)));
            return Some(format!(
                "The same production is there twice, at {} and at {}.",
                places[0], places[1]
            ));
        }
        let steps = explanation
            .readings
            .iter()
            .flat_map(|reading| &reading.tree.0);
        steps.into_iter().find_map(|step| {
            let Step::Open(production) = *step else {
                return None;
            };
            let (list, items) = (
                Symbol::Nonterminal(grammar.productions[production].lhs),
                &grammar.productions[production].rhs,
            );
            let item = items
                .iter()
                .find(|&&item| item != list)
                .filter(|_| items.contains(&list))?;
            let repeats_nothing = items
                .iter()
                .all(|&other| other == list || grammar.is_nullable(other));
            repeats_nothing.then(|| {
                format!(
                    "`{}` can be empty, and `{}` repeats it.",
                    grammar.label(*item),
                    grammar.label(list)
                )
            })
        })
    }

    pub(super) fn verdict(&self, explanation: &Explanation) -> String {
        let token = self.token(explanation.members[0].token);
        let verdict = match explanation.verdict {
            Verdict::Ambiguous => "The grammar is ambiguous: the example has both of these trees.".to_string(),
            Verdict::Artefact => {
                "This is an artefact of the construction that was asked for. The default one has no conflict here: leave out `--lalr`, `--slr` or `--lr0`.".to_string()
            }
            Verdict::Undecided => format!(
                "The grammar was not shown to be ambiguous. The examples agree up to {token}, so the parser would have to look further ahead to tell them apart."
            ),
        };
        self.diagnosis(explanation)
            .map_or(verdict.clone(), |diagnosis| {
                format!("{verdict} {diagnosis}")
            })
    }
}
