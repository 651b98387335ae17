//! A tree with its text and its errors.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

use super::arena::Arena;
use super::node::{Node, Syntax};
use super::shapes::Kinds;
use crate::recovery::SyntaxError;
use crate::report;

/// What `x_tree` returns under `%tree`: every byte of a text, in the shape that the grammar gives it.
///
/// A parser's module has the alias `Tree<'input>`. `Display` and `Debug` show a line for each node and leaf. The
/// examples here use the parser of `examples/python`, whose start symbol is `module`.
///
/// ```
/// # use python::parser::{self, Kind, views};
/// let tree = parser::module_tree("x = (1 + 2  # Open.");
/// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "x = (1 + 2  # Open.");
/// assert_eq!(tree.errors().len(), 1);
/// ```
pub struct Tree<'text, K: Kinds, L, T, E> {
    syntax: Syntax<'text, K>,
    errors: Vec<SyntaxError<L, T, E>>,
    stopped: bool,
}

impl<'text, K: Kinds, L, T, E> Tree<'text, K, L, T, E> {
    pub(super) fn new(
        arena: Arena,
        text: &'text K::Text,
        errors: Vec<SyntaxError<L, T, E>>,
        stopped: bool,
    ) -> Self {
        Tree {
            syntax: Syntax { arena, text },
            errors,
            stopped,
        }
    }

    /// The node of the kind `Root`. Its children are the node of the start symbol, and the skipped text and the errors
    /// before and after that.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("x = 1");
    /// assert_eq!((tree.root().kind(), tree.root().span()), (Kind::Root, 0..5));
    /// ```
    #[must_use]
    pub fn root(&self) -> Node<'_, K> {
        Node {
            syntax: &self.syntax,
            index: 0,
        }
    }

    /// Every token, skipped text and unparsable text, in order. Joined, their texts are the input.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("x = 1");
    /// let texts: Vec<&str> = tree.leaves().map(|leaf| leaf.text()).collect();
    /// assert_eq!(texts[..3], ["x", " ", "="]);
    /// ```
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, K>> + Clone {
        self.root().leaves()
    }

    /// The leaf that has the byte at an offset, or at the end of the text, the last byte. Its
    /// [`ancestors`](Node::ancestors) are the other nodes there.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("x = total");
    /// assert_eq!(tree.node_at(6).unwrap().text(), "total");
    /// assert!(tree.node_at(99).is_none());
    /// ```
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K>> {
        Some(Node {
            syntax: &self.syntax,
            index: self.syntax.arena.leaf_at(offset)?,
        })
    }

    /// The input.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// assert_eq!(parser::module_tree("x = 1").text(), "x = 1");
    /// ```
    #[must_use]
    pub fn text(&self) -> &'text K::Text {
        self.syntax.text
    }

    /// Every error, in order.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("f(1");
    /// assert_eq!(tree.errors()[0].diagnostic(tree.text()).message, "this `(` is never closed");
    /// ```
    #[must_use]
    pub fn errors(&self) -> &[SyntaxError<L, T, E>] {
        &self.errors
    }

    /// Whether there were so many errors that the rest of the input was not read. It is then one leaf.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// assert!(!parser::module_tree("f(1").stopped());
    /// ```
    #[must_use]
    pub fn stopped(&self) -> bool {
        self.stopped
    }
}

impl<K: Kinds<Text = str>, L: Clone + TryInto<usize>, T, E: Display> Tree<'_, K, L, T, E> {
    /// Every error with its line, as [`Recovered::render`](crate::Recovered::render) shows them. `name` is that of the file.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("f(1");
    /// assert!(tree.render("a.py").contains("--> a.py:1:2"));
    /// ```
    #[must_use]
    pub fn render(&self, name: &str) -> String {
        report::render_all(&self.errors, self.stopped, name, self.text())
    }
}

impl<K: Kinds, L: Clone, T: Clone, E: Clone> Clone for Tree<'_, K, L, T, E> {
    fn clone(&self) -> Self {
        let arena = self.syntax.arena.clone();
        Tree::new(arena, self.text(), self.errors.clone(), self.stopped)
    }
}

impl<K: Kinds, L, T, E> Display for Tree<'_, K, L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), formatter)
    }
}

impl<K: Kinds, L, T, E> Debug for Tree<'_, K, L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}
