//! Calls the stages that lead to an automaton, in order. Nothing here or below touches a file.

use crate::automaton::{self, Automaton};
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Dfa};
use crate::lower::{self, Allowances};
use crate::options::Options;
use crate::support::diagnostic::{Diagnostic, Lint, Severity, has_errors};
use crate::support::source::Sources;
use crate::syntax::{self, tree::Dialect};

/// As much as could be made of a grammar.
pub struct Analysis {
    pub sources: Sources,
    /// All but those about conflicts.
    pub diagnostics: Vec<Diagnostic>,
    pub grammar: Option<Grammar>,
    pub automaton: Option<Automaton>,
    /// The built-in lexer.
    pub dfa: Option<Dfa>,
    /// What the warnings are about, `%allow` or not.
    pub lints: Vec<(Lint, String)>,
}

pub fn analyse(sources: Sources, options: &Options) -> Analysis {
    run(sources, options, Goal::Both)
}

/// As `analyse`, for a caller that has no use for the lexer.
pub fn analyse_parser(sources: Sources, options: &Options) -> Analysis {
    run(sources, options, Goal::Automaton)
}

/// As `analyse`, for a caller that takes any context-free grammar and needs no automaton.
pub fn analyse_language(sources: Sources, options: &Options) -> Analysis {
    run(sources, options, Goal::Lexer)
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Automaton,
    Lexer,
    Both,
}

fn run(mut sources: Sources, options: &Options, goal: Goal) -> Analysis {
    let mut diagnostics: Vec<Diagnostic> = syntax::check_encodings(&sources).collect();
    (options.progress)("reading the grammar");
    let files: Vec<_> = sources
        .grammar_files()
        .map(|(file, _)| syntax::read(&sources, file, options.limits, &mut diagnostics))
        .collect();
    let library = (!options.no_stdlib && files.iter().any(|file| file.dialect == Dialect::Menhir))
        .then(|| {
            let file = sources.add(lower::LIBRARY.0, lower::LIBRARY.1.to_string());
            sources.library = Some(file);
            syntax::read(&sources, file, Default::default(), &mut diagnostics)
        });
    // Names that a syntax error swallowed would only be reported again as unknown.
    let flat = if has_errors(&diagnostics) {
        None
    } else {
        lower::lower(&files, library.as_ref(), options.limits, &mut diagnostics)
    };
    let grammar = flat.and_then(|flat| {
        Grammar::new(flat)
            .map_err(|error| diagnostics.push(*error))
            .ok()
    });
    let automaton = grammar
        .as_ref()
        .filter(|_| goal != Goal::Lexer)
        .and_then(|grammar| {
            (options.progress)("building the automaton");
            grammar::check(grammar, &mut diagnostics);
            let automaton = automaton::build(grammar, options.construction)
                .map_err(|error| diagnostics.push(*error))
                .ok()?;
            automaton::warn(grammar, &automaton, &mut diagnostics);
            Some(automaton)
        });

    let dfa = grammar
        .as_ref()
        .filter(|_| goal != Goal::Automaton)
        .and_then(|grammar| {
            (options.progress)("building the lexer");
            lexer::build(grammar, grammar.lexicon.as_ref()?, &mut diagnostics)
        });
    (options.progress)("");

    let lints = diagnostics
        .iter()
        .filter_map(|diagnostic| diagnostic.lint.clone())
        .collect();
    let allowances = Allowances::collect(&files, &mut diagnostics);
    diagnostics.retain(|diagnostic| !allowances.allows(diagnostic));
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
    diagnostics.dedup();
    for warning in diagnostics
        .iter_mut()
        .filter(|diagnostic| options.strict && !diagnostic.is_error())
    {
        warning.severity = Severity::Error;
        warning
            .notes
            .push("strict mode makes this warning an error".to_string());
    }
    Analysis {
        sources,
        diagnostics,
        grammar,
        automaton,
        dfa,
        lints,
    }
}

impl Analysis {
    pub fn built(&self) -> Option<(&Grammar, &Automaton)> {
        self.grammar.as_ref().zip(self.automaton.as_ref())
    }
}
