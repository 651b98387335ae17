//! Calls the stages that lead to an automaton, in order. Nothing here or below touches a file.
//!
//! The grammar comes as [`Sources`], which are named texts in memory. Each stage adds to an [`Analysis`],
//! and one that fails leaves what the stages before it have made.

use crate::automaton::{self, Automaton};
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Dfa};
use crate::lower::{self, Allowances};
use crate::options::Options;
use crate::support::diagnostic::{Diagnostic, Lint, Severity, has_errors};
use crate::support::order::Order;
use crate::support::source::Sources;
use crate::syntax::concrete::ConcreteTree;
use crate::syntax::tree::{Dialect, File};
use crate::syntax::{self, Earlier};

/// As much as could be made of a grammar.
pub struct Analysis {
    pub sources: Sources,
    /// All but those about conflicts.
    pub diagnostics: Vec<Diagnostic>,
    /// The abstract tree of each file of the grammar. After a syntax error it has what could be read.
    pub files: Vec<File>,
    /// The concrete tree of each of those that is a `.mly` file.
    pub concrete_trees: Vec<ConcreteTree>,
    pub grammar: Option<Grammar>,
    pub automaton: Option<Automaton>,
    /// The built-in lexer.
    pub dfa: Option<Dfa>,
    /// What the warnings are about, `%allow` or not.
    pub lints: Vec<(Lint, String)>,
}

pub fn analyse(sources: Sources, options: &Options) -> Analysis {
    let mut analysis = Analysis::up_to_grammar(sources, options);
    analysis.build_automaton(options);
    analysis.build_lexer(options);
    analysis.finish(options)
}

/// As `analyse`, for a caller that has no use for the lexer.
#[cfg(feature = "cli")]
pub fn analyse_parser(sources: Sources, options: &Options) -> Analysis {
    let mut analysis = Analysis::up_to_grammar(sources, options);
    analysis.build_automaton(options);
    analysis.finish(options)
}

/// As `analyse_parser`, but a grammar with more than `most_items` items gets no automaton.
pub fn analyse_small_parser(sources: Sources, options: &Options, most_items: usize) -> Analysis {
    let mut analysis = Analysis::up_to_grammar(sources, options);
    if analysis
        .grammar
        .as_ref()
        .is_some_and(|grammar| grammar.items.len() <= most_items)
    {
        analysis.build_automaton(options);
    }
    analysis.finish(options)
}

/// As `analyse_parser`, for a text that differs from that of `like` only in `%glr` and `%dprec`. Those change no state,
/// so the states of its `automaton` are kept. The warnings that need an automaton are left out.
pub fn analyse_forks(
    sources: Sources,
    options: &Options,
    like: &Grammar,
    automaton: &Automaton,
) -> Analysis {
    let mut analysis = Analysis::up_to_grammar(sources, options);
    match &analysis.grammar {
        Some(grammar) if grammar.has_productions_of(like) => {
            let automaton = automaton.with_forks_of(grammar);
            grammar::check(grammar, &mut analysis.diagnostics);
            automaton::endless::check(grammar, &automaton, &mut analysis.diagnostics);
            analysis.automaton = Some(automaton);
        }
        _ => analysis.build_automaton(options),
    }
    analysis.finish(options)
}

/// As `analyse`, for a caller that takes any context-free grammar and needs no automaton.
#[cfg(feature = "cli")]
pub fn analyse_language(sources: Sources, options: &Options) -> Analysis {
    let mut analysis = Analysis::up_to_grammar(sources, options);
    analysis.build_lexer(options);
    analysis.finish(options)
}

/// As `analyse`, but it stops at the flat grammar.
#[cfg(feature = "cli")]
pub fn analyse_names(sources: Sources, options: &Options) -> Analysis {
    Analysis::up_to_grammar(sources, options).finish(options)
}

/// Only reads the files, and gives the tree of the standard library too. `earlier` may have older versions of them.
pub fn read(
    sources: Sources,
    options: &Options,
    earlier: &[Earlier<'_>],
) -> (Analysis, Option<File>) {
    let mut analysis = Analysis {
        diagnostics: syntax::check_encodings(&sources).collect(),
        sources,
        files: Vec::new(),
        concrete_trees: Vec::new(),
        grammar: None,
        automaton: None,
        dfa: None,
        lints: Vec::new(),
    };
    options.progress.tell("reading the grammar");
    analysis.read_files(options, earlier);
    let library = analysis.read_library(options);
    (analysis, library)
}

impl Analysis {
    /// The grammar and its automaton, if the pipeline got that far.
    pub fn built(&self) -> Option<(&Grammar, &Automaton)> {
        self.grammar.as_ref().zip(self.automaton.as_ref())
    }

    fn up_to_grammar(sources: Sources, options: &Options) -> Analysis {
        let (mut analysis, library) = read(sources, options, &[]);
        // Names that a syntax error swallowed would only be reported again as unknown.
        if !has_errors(&analysis.diagnostics) {
            analysis.build_grammar(library.as_ref(), options);
        }
        analysis
    }

    fn read_files(&mut self, options: &Options, earlier: &[Earlier<'_>]) {
        for (id, _) in self.sources.grammar_files() {
            let earlier = earlier
                .iter()
                .find(|each| each.tree.root().span().file == id);
            let trees = syntax::read_again(
                &self.sources,
                id,
                options,
                earlier.copied(),
                &mut self.diagnostics,
            );
            self.files.push(trees.file);
            self.concrete_trees.extend(trees.concrete);
        }
    }

    /// The standard library, which `.mly` files can call. `.lalrpop` files need it for their groups and lists.
    fn read_library(&mut self, options: &Options) -> Option<File> {
        let has = |dialect| self.files.iter().any(|file| file.dialect == dialect);
        if !has(Dialect::Lalrpop) && (options.no_stdlib || !has(Dialect::Menhir)) {
            return None;
        }
        let (name, text) = lower::LIBRARY;
        let id = self.sources.add(name, text.to_string());
        self.sources.library = Some(id);
        let trees = syntax::read(
            &self.sources,
            id,
            &Options::default(),
            &mut self.diagnostics,
        );
        Some(trees.file)
    }

    fn build_grammar(&mut self, library: Option<&File>, options: &Options) {
        let flat = lower::lower(&self.files, library, options.limits, &mut self.diagnostics);
        let Some(flat) = flat else {
            return;
        };
        match Grammar::new(flat) {
            Ok(grammar) => self.grammar = Some(grammar),
            Err(error) => self.diagnostics.push(*error),
        }
    }

    fn build_automaton(&mut self, options: &Options) {
        let Some(grammar) = &self.grammar else {
            return;
        };
        options.progress.tell("building the automaton");
        grammar::check(grammar, &mut self.diagnostics);
        match automaton::build(grammar, options.construction) {
            Ok(automaton) => {
                automaton::endless::check(grammar, &automaton, &mut self.diagnostics);
                automaton::warn(grammar, &automaton, &mut self.diagnostics);
                self.automaton = Some(automaton);
            }
            Err(error) => self.diagnostics.push(*error),
        }
    }

    fn build_lexer(&mut self, options: &Options) {
        let Some(grammar) = &self.grammar else {
            return;
        };
        options.progress.tell("building the lexer");
        if let Some(lexicon) = &grammar.lexicon {
            self.dfa = lexer::build(grammar, lexicon, &mut self.diagnostics);
        }
    }

    /// Applies `%allow` and strict mode to the diagnostics, and puts them in the order of the text.
    fn finish(mut self, options: &Options) -> Analysis {
        options.progress.tell("");
        let diagnostics = &mut self.diagnostics;
        for diagnostic in diagnostics.iter() {
            self.lints.extend(diagnostic.lint.clone());
        }
        let allowances = Allowances::collect(&self.files, diagnostics);
        diagnostics.retain(|diagnostic| !allowances.allows(diagnostic));
        diagnostics.order_by_key(|diagnostic| diagnostic.primary.span);
        diagnostics.dedup();
        apply_strict_mode(diagnostics, options);
        self
    }

    /// Applies `%allow` and strict mode to the diagnostics of a later stage.
    pub fn judge(&self, diagnostics: &mut Vec<Diagnostic>, options: &Options) {
        // The mistakes in `%allow` have been reported already.
        let allowances = Allowances::collect(&self.files, &mut Vec::new());
        diagnostics.retain(|diagnostic| !allowances.allows(diagnostic));
        apply_strict_mode(diagnostics, options);
    }
}

fn apply_strict_mode(diagnostics: &mut [Diagnostic], options: &Options) {
    for diagnostic in diagnostics {
        if options.strict && !diagnostic.is_error() {
            diagnostic.severity = Severity::Error;
            let note = "strict mode makes this warning an error";
            diagnostic.notes.push(note.to_string());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Analysis, Options, Sources};

    fn analyse(texts: &[(&str, &str)]) -> Analysis {
        let mut sources = Sources::default();
        for (path, text) in texts {
            sources.add_text(path, text);
        }
        super::analyse(sources, &Options::default())
    }

    #[test]
    fn a_grammar_needs_no_file_on_disk() {
        let tokens = "\u{feff}%token A\r\n%token SPARE\r\n%%\r\n";
        let rules = "%start main\n%%\nmain: A*";
        let analysis = analyse(&[("unsaved/tokens.mly", tokens), ("untitled", rules)]);
        assert!(analysis.built().is_some());
        let [warning] = &analysis.diagnostics[..] else {
            panic!("{:?}", analysis.diagnostics);
        };
        let span = warning.primary.span;
        let file = &analysis.sources.files[span.file];
        assert_eq!(analysis.sources.text(span), "SPARE");
        assert_eq!((file.line(span.start), file.column(span.start)), (2, 8));
    }

    #[test]
    fn the_trees_outlive_a_syntax_error() {
        let text = "%token A\n%start main\n%%\nmain: A | A '+' A | other\nother: A A";
        let analysis = analyse(&[("g.mly", text)]);
        assert_eq!(analysis.diagnostics.len(), 1);
        assert!(analysis.grammar.is_none());
        let rules = analysis.files[0].rules.iter();
        let sizes: Vec<usize> = rules.map(|rule| rule.body.groups.len()).collect();
        assert_eq!(sizes, [2, 1]);
        let root = analysis.concrete_trees[0].root();
        assert_eq!(analysis.sources.text(root.span()), text);
    }
}
