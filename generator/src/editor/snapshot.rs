//! The files of a grammar at one moment, read as far as they can be.

use super::index::{Index, Symbol};
use super::indexer;
use crate::options::Options;
use crate::pipeline;
use crate::support::source::{FileId, Sources, Span};
use crate::syntax::Earlier;
use crate::syntax::concrete::{ConcreteTree, Node};
use crate::syntax::tree::{Declaration, DeclarationKind, File, Rule, Text, Token};

pub struct Snapshot {
    pub sources: Sources,
    pub index: Index,
    pub(super) options: Options,
    /// They have all the text, whatever its `#[cfg]`s say.
    pub(super) files: Vec<File>,
    pub(super) library: Option<File>,
    trees: Vec<ConcreteTree>,
}

impl Snapshot {
    /// One of the `sources` at least must be a grammar. What they share with an `earlier` snapshot is not read again.
    pub fn new(sources: Sources, options: &Options, earlier: Option<&Snapshot>) -> Snapshot {
        let mut versions = Vec::new();
        if let Some(earlier) = earlier {
            for tree in &earlier.trees {
                let text = &earlier.sources.files[tree.root().span().file].text;
                versions.push(Earlier { text, tree });
            }
        }
        let options = Options {
            ignores_cfg: true,
            ..options.clone()
        };
        let (read, library) = pipeline::read(sources, &options, &versions);
        Snapshot {
            index: indexer::index(&read, library.as_ref()),
            sources: read.sources,
            options,
            files: read.files,
            library,
            trees: read.concrete_trees,
        }
    }

    /// Only a `.mly` file has one.
    pub(super) fn tree(&self, file: FileId) -> Option<&ConcreteTree> {
        self.trees
            .iter()
            .find(|tree| tree.root().span().file == file)
    }

    /// The nodes that hold a byte, from the root down to a leaf.
    pub(super) fn nodes_at(&self, file: FileId, offset: u32) -> Vec<Node<'_>> {
        self.tree(file)
            .map_or(Vec::new(), |tree| tree.nodes_at(offset as usize))
    }

    pub(super) fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.files.iter().flat_map(|file| &file.declarations)
    }

    /// Each token of a `%token`, with its type.
    pub(super) fn tokens(&self) -> Vec<(&Token, Option<&Text>)> {
        let mut all = Vec::new();
        for declaration in self.declarations() {
            if let DeclarationKind::Tokens { ty, tokens } = &declaration.kind {
                all.extend(tokens.iter().map(|token| (token, ty.as_ref())));
            }
        }
        all
    }

    /// The library's come last.
    pub(super) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.files
            .iter()
            .chain(&self.library)
            .flat_map(|file| &file.rules)
    }

    pub(super) fn is_in_library(&self, span: Span) -> bool {
        self.sources.library == Some(span.file)
    }

    /// Whether it comes with the language, and is not defined in any of the files.
    pub(super) fn is_built_in(&self, symbol: &Symbol) -> bool {
        symbol.home.range().is_empty() || self.is_in_library(symbol.home)
    }
}
