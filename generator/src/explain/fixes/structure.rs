//! Candidates that rewrite the grammar and keep its language: `%inline`, `ioption`, left recursion, and
//! the removal of a duplicate. Most put off a decision until the parser has seen more.

use super::{Candidate, Edit, Remedy, Subject};
use crate::explain::causes::{Cause, Group};
use crate::grammar::{ItemId, NonterminalId, ProductionId, Symbol};
use crate::lower::flat::{Operand, Origin};
use crate::syntax::tree::Dialect;

/// How many conflicts of a group are looked at for rules to change.
const SAMPLED: usize = 200;

pub fn candidates(subject: Subject<'_>, group: &Group<'_>) -> Vec<Candidate> {
    let Subject {
        grammar, automaton, ..
    } = subject;
    let (mut finished, mut shifting) = (Vec::new(), Vec::new());
    for conflict in group.conflicts.iter().take(SAMPLED) {
        finished.extend(conflict.finished(grammar));
        shifting.extend(conflict.shifting(grammar, automaton));
    }
    let rules = |items: &[ItemId]| distinct(items.iter().map(|&item| grammar.items[item].lhs));
    let (reduced, shifted) = (rules(&finished), rules(&shifting));

    let mut candidates: Vec<Option<Candidate>> =
        vec![subject.duplicate(&group.conflicts[0].choice.reductions)];
    if let Cause::Operators(_) = group.cause {
        let inner = finished
            .iter()
            .flat_map(|&item| &grammar.productions[grammar.items[item].production].rhs);
        let inner = inner.filter_map(|symbol| {
            if let Symbol::Nonterminal(inner) = *symbol {
                Some(inner)
            } else {
                None
            }
        });
        let operator_rules = distinct(inner.filter(|&inner| subject.is_choice_of_tokens(inner)));
        candidates.push(subject.inline(&operator_rules));
    } else {
        let parties = distinct(reduced.iter().chain(&shifted).copied());
        candidates.push(subject.inline_option(&reduced));
        candidates.extend(
            parties
                .iter()
                .take(3)
                .map(|&list| subject.left_recursion(list)),
        );
        candidates.push(subject.inline(&reduced));
        candidates.extend(
            reduced
                .iter()
                .take(if reduced.len() > 1 { 2 } else { 0 })
                .map(|&rule| subject.inline(&[rule])),
        );
        candidates.extend((parties.len() > reduced.len()).then(|| subject.inline(&parties)));
    }
    candidates.into_iter().flatten().collect()
}

fn distinct(rules: impl Iterator<Item = NonterminalId>) -> Vec<NonterminalId> {
    let mut seen = crate::support::hash::Set::default();
    rules.filter(|&rule| seen.insert(rule)).collect()
}

impl<'a> Subject<'a> {
    fn is_choice_of_tokens(&self, rule: NonterminalId) -> bool {
        let mut productions = self.grammar.nonterminals[rule]
            .productions
            .iter()
            .map(|&production| &self.grammar.productions[production]);
        productions.all(|production| {
            production
                .rhs
                .iter()
                .all(|symbol| matches!(symbol, Symbol::Terminal(_)))
        })
    }

    fn duplicate(&self, reductions: &[ProductionId]) -> Option<Candidate> {
        let production = |index: usize| &self.grammar.productions[reductions[index]];
        let is_copy = |later: usize, earlier: usize| {
            let (later, earlier) = (production(later), production(earlier));
            later.lhs == earlier.lhs && later.rhs == earlier.rhs && later.span != earlier.span
        };
        let copy = (1..reductions.len())
            .find(|&later| (0..later).any(|earlier| is_copy(later, earlier)))?;
        // A production with inlined rules stands for others too.
        let recipe = production(copy).recipe.as_ref().filter(|recipe| {
            recipe
                .operands
                .iter()
                .all(|operand| operand.inlined.is_none())
        })?;
        Some(Candidate {
            remedy: Remedy::RemoveDuplicate,
            edits: vec![Edit {
                span: recipe.alternative?,
                text: String::new(),
            }],
        })
    }

    fn inline(&self, rules: &[NonterminalId]) -> Option<Candidate> {
        let grammar = self.grammar;
        let (mut edits, mut names) = (Vec::new(), Vec::new());
        for &id in rules {
            let rule = &grammar.nonterminals[id];
            let recurs = rule.productions.iter().any(|&production| {
                grammar.productions[production]
                    .rhs
                    .contains(&Symbol::Nonterminal(id))
            });
            let is_start = grammar
                .starts
                .iter()
                .any(|start| start.symbol == id || grammar.productions[start.production].lhs == id);
            if grammar.dialect != Dialect::Menhir
                || recurs
                || is_start
                || matches!(rule.origin, Origin::Library(_))
            {
                continue;
            }
            // `%inline` may stand before `let` too.
            let before =
                self.sources.files[rule.span.file].text[..rule.span.start as usize].trim_end();
            let start = before
                .strip_suffix("let")
                .filter(|rest| !rest.ends_with(|c: char| c.is_alphanumeric() || c == '_'))
                .map_or(rule.span.start, |rest| rest.len() as u32);
            let edit = Edit {
                span: crate::support::source::Span {
                    start,
                    end: start,
                    ..rule.span
                },
                text: "%inline ".to_string(),
            };
            if !edits.contains(&edit) {
                edits.push(edit);
                names.push(self.sources.text(rule.span).to_string());
            }
        }
        (!edits.is_empty()).then_some(Candidate {
            remedy: Remedy::Inline(names),
            edits,
        })
    }

    /// Each place outside the library that calls a library rule which is, or directly uses, `rule`.
    fn calls(&self, rule: NonterminalId) -> Vec<&'a Operand> {
        let grammar = self.grammar;
        let mut wanted = vec![Symbol::Nonterminal(rule)];
        if matches!(&grammar.nonterminals[rule].origin, Origin::Library(name) if name == "separated_nonempty_list")
        {
            let wrappers = grammar.productions.iter().filter(|production| {
                production.rhs == [Symbol::Nonterminal(rule)] && production.is_library()
            });
            wanted.extend(wrappers.map(|production| Symbol::Nonterminal(production.lhs)));
        }
        let mut calls: Vec<&Operand> = Vec::new();
        for production in grammar
            .productions
            .iter()
            .filter(|production| production.rhs.iter().any(|symbol| wanted.contains(symbol)))
        {
            production.for_each_recipe(&mut |recipe, offset| {
                let own = recipe
                    .placed_operands(offset)
                    .filter(|(operand, _)| self.sources.is_grammar(operand.span.file));
                let is_call = |operand: &Operand| {
                    operand
                        .inlined
                        .as_ref()
                        .is_none_or(|inner| !self.sources.is_grammar(inner.span.file))
                };
                calls.extend(
                    own.filter(|&(operand, start)| {
                        operand.width() == 1
                            && is_call(operand)
                            && wanted.contains(&production.rhs[start])
                    })
                    .map(|(operand, _)| operand),
                );
            });
        }
        calls.sort_by_key(|operand| operand.span);
        calls.dedup_by_key(|operand| operand.span);
        calls
    }

    /// The name and the arguments of a call, however it is written.
    fn read_call(&self, call: &Operand) -> Option<(&'a str, &'a str)> {
        let text = self.sources.text(call.span);
        let sugar = crate::syntax::tree::Modifier::ALL
            .into_iter()
            .find_map(|modifier| {
                Some((modifier.rule(), text.strip_suffix(modifier.sign())?.trim()))
            });
        sugar.or_else(|| {
            text.strip_suffix(')')?
                .split_once('(')
                .map(|(name, arguments)| (name.trim(), arguments))
        })
    }

    fn inline_option(&self, rules: &[NonterminalId]) -> Option<Candidate> {
        let (mut edits, mut changes_type) = (Vec::new(), false);
        let optional = rules.iter().filter(|&&rule| {
            self.grammar.nullable[rule]
                && matches!(self.grammar.nonterminals[rule].origin, Origin::Library(_))
        });
        for call in optional.flat_map(|&rule| self.calls(rule)) {
            let Some((name, arguments)) = self.read_call(call) else {
                continue;
            };
            let text = match name {
                "option" | "boption" | "loption" => format!("ioption({arguments})"),
                "list" | "left_list" | "separated_list" | "trailing_list" => {
                    format!(
                        "ioption({}({arguments}))",
                        name.replace("list", "nonempty_list")
                    )
                }
                _ => continue,
            };
            changes_type |= name != "option";
            edits.push(Edit {
                span: call.span,
                text,
            });
        }
        (!edits.is_empty()).then_some(Candidate {
            remedy: Remedy::InlineOption { changes_type },
            edits,
        })
    }

    fn left_recursion(&self, rule: NonterminalId) -> Option<Candidate> {
        if self.grammar.nonterminals[rule].origin == Origin::Own {
            return self.turn_round(rule).map(|edit| Candidate {
                remedy: Remedy::LeftRecursion { own: true },
                edits: vec![edit],
            });
        }
        let edit = |call: &Operand| {
            let (name, arguments) = self.read_call(call)?;
            let is_list = [
                "list",
                "nonempty_list",
                "separated_list",
                "separated_nonempty_list",
            ]
            .contains(&name);
            is_list.then(|| Edit {
                span: call.span,
                text: format!("left_{name}({arguments})"),
            })
        };
        let edits: Vec<Edit> = self.calls(rule).into_iter().filter_map(edit).collect();
        (!edits.is_empty()).then_some(Candidate {
            remedy: Remedy::LeftRecursion { own: false },
            edits,
        })
    }

    /// `xs: base | base more xs` has the language of `xs: base | xs more base`, where `base` may be empty.
    fn turn_round(&self, rule: NonterminalId) -> Option<Edit> {
        let mut productions: Vec<_> = self.grammar.nonterminals[rule]
            .productions
            .iter()
            .map(|&production| &self.grammar.productions[production])
            .collect();
        productions.sort_by_key(|production| production.rhs.len());
        let [base, longer] = productions[..] else {
            return None;
        };
        let more = longer
            .rhs
            .strip_suffix(&[Symbol::Nonterminal(rule)])?
            .strip_prefix(&base.rhs[..])?;
        let recipe = longer.recipe.as_ref().filter(|recipe| {
            recipe
                .operands
                .iter()
                .all(|operand| operand.inlined.is_none())
        })?;
        let texts: Vec<&str> = recipe
            .operands
            .iter()
            .map(|operand| self.sources.text(operand.producer))
            .collect();
        let (first, middle) = (base.rhs.len(), base.rhs.len() + more.len());
        let separator = if self.sources.text(recipe.span).contains("; ")
            && self.grammar.dialect == Dialect::Menhir
        {
            "; "
        } else {
            " "
        };
        Some(Edit {
            span: recipe.span,
            text: [&texts[middle..], &texts[first..middle], &texts[..first]]
                .concat()
                .join(separator),
        })
    }
}
