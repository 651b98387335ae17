//! The grammar that is to be fixed, and how to word and place edits to its text.

use crate::automaton::{Automaton, Choice};
use crate::explain::explanation::{Edit, Remedy};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::pipeline::Analysis;
use crate::support::source::{Sources, Span};
use crate::syntax::tree::Dialect;

/// A grammar with its text and its automaton.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
}

/// A fix that has not been tried yet.
pub struct Candidate {
    pub remedy: Remedy,
    pub edits: Vec<Edit>,
}

impl Candidate {
    /// There is no candidate if there is nothing to edit.
    pub fn new(remedy: Remedy, edits: Vec<Edit>) -> Option<Candidate> {
        (!edits.is_empty()).then_some(Candidate { remedy, edits })
    }
}

/// The tokens and the productions of some conflicts, each once and in order.
pub struct Parties {
    pub tokens: Vec<TerminalId>,
    pub productions: Vec<ProductionId>,
}

impl Parties {
    pub fn of(choices: &[&Choice]) -> Parties {
        let mut tokens = Vec::new();
        let mut productions = Vec::new();
        for choice in choices {
            tokens.push(choice.token);
            productions.extend_from_slice(&choice.reductions);
        }
        tokens.sort_unstable();
        tokens.dedup();
        productions.sort_unstable();
        productions.dedup();
        Parties {
            tokens,
            productions,
        }
    }
}

/// The empty span at the start of `span`.
pub fn start_of(span: Span) -> Span {
    Span {
        end: span.start,
        ..span
    }
}

/// The empty span at the end of `span`.
pub fn end_of(span: Span) -> Span {
    Span {
        start: span.end,
        ..span
    }
}

impl<'a> Subject<'a> {
    /// There is none if the analysis did not get as far as an automaton.
    pub fn of(analysis: &'a Analysis) -> Option<Subject<'a>> {
        let (grammar, automaton) = analysis.built()?;
        Some(Subject {
            sources: &analysis.sources,
            grammar,
            automaton,
        })
    }

    pub fn has_precedence(&self, token: TerminalId) -> bool {
        self.grammar.terminals[token].precedence.is_some()
    }

    /// A token as the grammar's file would name it.
    pub fn spell(&self, token: TerminalId) -> String {
        let label = self.grammar.terminals[token].label();
        let is_plain = !label.contains([' ', '|', '\'', '"', '<']) && label != "ε";
        if is_plain || self.grammar.dialect != Dialect::Bnf {
            label.to_string()
        } else if label.contains('\'') {
            format!("\"{label}\"")
        } else {
            format!("'{label}'")
        }
    }

    /// Whether a production would have the precedence of its last token.
    pub fn follows_last_token(&self, production: ProductionId) -> bool {
        !self.grammar.no_default_prec && self.grammar.productions[production].annotation.is_none()
    }

    /// The last token of a production, unless it has a `%prec`.
    pub fn last_token(&self, production: ProductionId) -> Option<TerminalId> {
        let production = &self.grammar.productions[production];
        if production.annotation.is_some() {
            return None;
        }
        for &symbol in production.rhs.iter().rev() {
            if let Symbol::Terminal(token) = symbol {
                return Some(token);
            }
        }
        None
    }

    /// A name for a level or a rule that the grammar does not use.
    pub fn fresh_name(&self, stem: &str) -> String {
        let is_taken = |name: &str| {
            let mut files = self.sources.grammar_files();
            files.any(|(_, file)| file.text.contains(name))
        };
        let mut name = stem.to_string();
        name.retain(|c| c.is_ascii_alphanumeric() || c == '_');
        while is_taken(&name) {
            name.push('_');
        }
        name
    }

    /// Gives a production a `%prec`, unless it is the library's.
    pub fn annotate(&self, production: ProductionId, level: &str) -> Option<Edit> {
        let production = &self.grammar.productions[production];
        let recipe = production.recipe.as_ref()?;
        if production.is_library() {
            return None;
        }
        if let Some(span) = production.annotation {
            return Some(Edit {
                span,
                text: level.to_string(),
            });
        }
        // The span of an empty production is its action, or else what comes before it.
        let written = self.sources.text(recipe.span);
        let is_action = self.grammar.dialect == Dialect::Menhir
            && recipe.operands.is_empty()
            && written.starts_with(['{', '<']);
        if is_action {
            return Some(Edit {
                span: start_of(recipe.span),
                text: format!("%prec {level} "),
            });
        }
        let padding = if written.is_empty() { " " } else { "" };
        Some(Edit {
            span: end_of(recipe.span),
            text: format!(" %prec {level}{padding}"),
        })
    }

    /// The place before the `let` of the rule with this name, if it has one.
    pub fn let_before(&self, name: Span) -> Option<Span> {
        let before = &self.sources.files[name.file].text[..name.start as usize];
        let before_let = before.trim_end().strip_suffix("let")?;
        if before_let.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            return None;
        }
        Some(Span::new(name.file, before_let.len(), before_let.len()))
    }

    /// Where to declare a level that is lower than all others.
    pub fn place_of_lowest_level(&self) -> Option<Span> {
        match self.grammar.precedences.first() {
            Some(first) => Some(start_of(first.declaration)),
            None => self.grammar.end_of_declarations,
        }
    }

    /// Where to declare a level that is higher than all others.
    pub fn place_of_highest_level(&self) -> Option<Span> {
        match self.grammar.precedences.last() {
            Some(last) => Some(self.line_after(last.declaration)),
            None => self.grammar.end_of_declarations,
        }
    }

    /// The start of the next line, or the end of `span` if something else follows on its line.
    pub fn line_after(&self, span: Span) -> Span {
        let rest = &self.sources.files[span.file].text[span.end as usize..];
        let line = rest.split_inclusive('\n').next().unwrap_or_default();
        if line.trim().is_empty() || line.trim_start().starts_with("//") {
            end_of(span).part(line.len()..line.len())
        } else {
            end_of(span)
        }
    }

    /// Inserts a precedence declaration at `place`, on a line of its own.
    pub fn declare(&self, place: Span, keyword: &str, names: &[String]) -> Edit {
        let before = &self.sources.files[place.file].text[..place.start as usize];
        let line_so_far = before.rsplit('\n').next().unwrap_or_default();
        let line_break = if line_so_far.trim().is_empty() {
            ""
        } else {
            "\n"
        };
        Edit {
            span: place,
            text: format!("{line_break}{keyword} {}\n", names.join(" ")),
        }
    }
}
