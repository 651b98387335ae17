//! A parser for Python 3.11 that gives a lossless tree for any text.
//!
//! ```
//! use python::parser::views::Call;
//!
//! let parsed = python::parse("print(a)  # Hello.\nf() = 1\n");
//! let calls = parsed.tree.root().descendants().filter_map(|node| node.cast::<Call>());
//! assert_eq!(calls.map(|call| call.text()).collect::<Vec<_>>(), ["print(a)", "f()"]);
//! assert_eq!(parsed.errors[0].span(), 19..22);
//! ```
//!
//! It takes what CPython's `ast.parse` takes, so `return` outside a function is no error. It differs in these ways:
//!
//! - Nesting and the length of an integer have no limit.
//! - The text is UTF-8, whatever encoding a comment declares.
//! - `"\N{...}"` also takes the names of characters that are newer than Unicode 14.
//!
//! A name is a leaf of the kind `NAME`, except that `match` in an expression keeps the kind `MATCH`.

mod checks;
mod error;
pub mod lint;
pub mod outline;

trilith_runtime::parser_mod!(pub parser);

pub use error::{Error, Finding};
use parser::{Kind, Node};

/// A text's tree, and all that is wrong with it.
pub struct Parsed<'text> {
    pub tree: parser::Tree<'text>,
    /// In the order of the text. It is empty if the text is valid.
    pub errors: Vec<Error>,
}

/// Parses a module, and checks the rules that the grammar leaves open.
pub fn parse(text: &str) -> Parsed<'_> {
    let tree = parser::module_tree(text);
    let mut errors: Vec<Error> = tree.errors().iter().cloned().map(Error::Syntax).collect();
    let mut findings = checks::run(&tree);
    if !errors.is_empty() {
        // In a statement that has been repaired, a check may be judging what the repair has guessed.
        let is_damage = |node: &Node| node.is_missing() || node.kind() == Kind::Error;
        let damage: Vec<usize> = tree
            .root()
            .descendants()
            .filter(is_damage)
            .map(|node| node.span().start)
            .collect();
        findings.retain(|finding| {
            let mut around = tree
                .node_at(finding.span.start)
                .into_iter()
                .flat_map(Node::ancestors);
            let statement = around.find(|node| node.parent().is_some_and(holds_statements));
            let span = statement.map_or(finding.span.clone(), Node::span);
            let next = damage.get(damage.partition_point(|&start| start < span.start));
            next.is_none_or(|&start| start >= span.end)
        });
    }
    errors.extend(findings.into_iter().map(Error::Rule));
    errors.sort_by_key(|error| error.span().start);
    Parsed { tree, errors }
}

fn holds_statements(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::Module | Kind::Block)
}
