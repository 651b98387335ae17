//! Candidates that settle shift/reduce conflicts with precedence lines and `%prec`.

use super::{Candidate, Edit, Remedy, Subject, operators};
use crate::automaton::Choice;
use crate::explain::causes::{Cause, Group};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::support::source::Span;
use crate::syntax::tree::Dialect;

pub fn candidates(subject: Subject<'_>, group: &Group<'_>) -> Vec<Candidate> {
    let choices: Vec<&Choice> = group
        .conflicts
        .iter()
        .map(|conflict| conflict.choice)
        .collect();
    if choices.iter().any(|choice| !choice.shifts) {
        return Vec::new();
    }
    let ranked =
        operators::rank(subject, &choices).filter(|_| matches!(group.cause, Cause::Operators(_)));
    let all = [
        (Remedy::RankOperators, ranked),
        (Remedy::PreferShift, prefer(subject, &choices, true)),
        (Remedy::PreferReduce, prefer(subject, &choices, false)),
    ];
    all.into_iter()
        .filter_map(|(remedy, edits)| {
            Some(Candidate {
                remedy,
                edits: edits?,
            })
        })
        .collect()
}

/// The tokens and the productions of some conflicts, each once and in order.
pub fn parties(choices: &[&Choice]) -> (Vec<TerminalId>, Vec<ProductionId>) {
    let mut tokens: Vec<TerminalId> = choices.iter().map(|choice| choice.token).collect();
    let mut productions: Vec<ProductionId> = choices
        .iter()
        .flat_map(|choice| &choice.reductions)
        .copied()
        .collect();
    tokens.sort_unstable();
    tokens.dedup();
    productions.sort_unstable();
    productions.dedup();
    (tokens, productions)
}

/// Puts the productions below all the tokens, or above them.
fn prefer(subject: Subject<'_>, choices: &[&Choice], shift: bool) -> Option<Vec<Edit>> {
    let grammar = subject.grammar;
    let (tokens, productions) = parties(choices);
    let unranked = |token: &TerminalId| grammar.terminals[*token].precedence.is_none();
    let token_names: Vec<String> = tokens
        .iter()
        .filter(|token| unranked(token))
        .map(|&token| subject.spell(token))
        .collect();
    let has_ranked_tokens = token_names.len() < tokens.len();

    let level = subject.fresh_name(&format!(
        "{}_{}",
        if shift { "below" } else { "above" },
        grammar.terminals[tokens[0]].name
    ));
    let (mut edits, mut production_names) = (Vec::new(), Vec::new());
    for production in productions {
        // One that has a level is in conflict only with tokens that have none.
        if grammar.productions[production].precedence.is_some() && !has_ranked_tokens {
            continue;
        }
        match subject
            .last_token(production)
            .filter(|last| unranked(last) && !tokens.contains(last))
        {
            Some(last) => production_names.push(subject.spell(last)),
            None => {
                edits.push(subject.annotate(production, &level)?);
                production_names.push(level.clone());
            }
        }
    }
    edits.dedup();
    production_names.sort();
    production_names.dedup();
    let (lower, higher) = if shift {
        (production_names, token_names)
    } else {
        (token_names, production_names)
    };
    let (first, after_last) = subject.precedence_lines()?;
    for (names, place) in [(lower, first), (higher, after_last)]
        .into_iter()
        .filter(|(names, _)| !names.is_empty())
    {
        edits.push(subject.new_line(place, &format!("%precedence {}", names.join(" "))));
    }
    Some(edits)
}

impl Subject<'_> {
    /// A token as the grammar's file would name it.
    pub fn spell(&self, token: TerminalId) -> String {
        let label = self.grammar.terminals[token].label();
        let is_plain = !label.contains([' ', '|', '\'', '"', '<']) && label != "ε";
        match self.grammar.dialect {
            Dialect::Bnf if !is_plain => {
                if label.contains('\'') {
                    format!("\"{label}\"")
                } else {
                    format!("'{label}'")
                }
            }
            _ => label.to_string(),
        }
    }

    /// The token from which a production takes its precedence, unless it has a `%prec`.
    pub fn last_token(&self, production: ProductionId) -> Option<TerminalId> {
        let production = Some(&self.grammar.productions[production])
            .filter(|production| production.annotation.is_none())?;
        production.rhs.iter().rev().find_map(|symbol| {
            if let Symbol::Terminal(token) = *symbol {
                Some(token)
            } else {
                None
            }
        })
    }

    /// A name for a level that the grammar does not use.
    pub fn fresh_name(&self, stem: &str) -> String {
        let mut name: String = stem
            .chars()
            .filter(|c| c.is_ascii_alphanumeric() || *c == '_')
            .collect();
        while self
            .sources
            .grammar_files()
            .any(|(_, file)| file.text.contains(&name))
        {
            name.push('_');
        }
        name
    }

    /// Gives a production a `%prec`, unless it is the library's.
    pub fn annotate(&self, production: ProductionId, level: &str) -> Option<Edit> {
        let production = &self.grammar.productions[production];
        let recipe = production
            .recipe
            .as_ref()
            .filter(|recipe| recipe.span == production.span)?;
        if let Some(span) = production.annotation {
            return Some(Edit {
                span,
                text: level.to_string(),
            });
        }
        let (written, length) = (self.sources.text(recipe.span), recipe.span.range().len());
        // An empty production is shown by its action, or by what comes before it.
        Some(
            if written.starts_with(['{', '<'])
                && recipe.operands.is_empty()
                && self.grammar.dialect == Dialect::Menhir
            {
                Edit {
                    span: recipe.span.part(0..0),
                    text: format!("%prec {level} "),
                }
            } else {
                Edit {
                    span: recipe.span.part(length..length),
                    text: format!(" %prec {level}{}", if length == 0 { " " } else { "" }),
                }
            },
        )
    }

    /// Where to put a level that is lower than all others, and one that is higher.
    pub fn precedence_lines(&self) -> Option<(Span, Span)> {
        let precedences = &self.grammar.precedences;
        match precedences.first().zip(precedences.last()) {
            Some((first, last)) => Some((
                first.declaration.part(0..0),
                self.line_after(last.declaration),
            )),
            None => self.grammar.end_of_declarations.map(|end| (end, end)),
        }
    }

    /// The start of the next line, or the end of `span` if something else follows on its own.
    pub fn line_after(&self, span: Span) -> Span {
        let rest = &self.sources.files[span.file].text[span.end as usize..];
        let line = rest.split_inclusive('\n').next().unwrap_or_default();
        let is_clear = line.trim().is_empty() || line.trim_start().starts_with("//");
        let offset = span.range().len() + if is_clear { line.len() } else { 0 };
        span.part(offset..offset)
    }

    pub fn new_line(&self, place: Span, line: &str) -> Edit {
        let before = &self.sources.files[place.file].text[..place.start as usize];
        let starts_line = before
            .rsplit('\n')
            .next()
            .is_none_or(|start| start.trim().is_empty());
        Edit {
            span: place,
            text: format!("{}{line}\n", if starts_line { "" } else { "\n" }),
        }
    }
}
