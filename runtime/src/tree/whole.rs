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
/// A parser's module has the alias `Tree<'input>`. `Display` and `Debug` show a line for each node and leaf.
///
/// ```text
/// let tree = parser::sum_tree("1 + (2");
/// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "1 + (2");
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
    #[must_use]
    pub fn root(&self) -> Node<'_, K> {
        Node {
            syntax: &self.syntax,
            index: 0,
        }
    }

    /// Every token, skipped text and unparsable text, in order. Joined, their texts are the input.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, K>> + Clone {
        self.root().leaves()
    }

    /// The leaf that has the byte at an offset, or at the end of the text, the last byte. Its
    /// [`ancestors`](Node::ancestors) are the other nodes there.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K>> {
        Some(Node {
            syntax: &self.syntax,
            index: self.syntax.arena.leaf_at(offset)?,
        })
    }

    /// The input.
    #[must_use]
    pub fn text(&self) -> &'text K::Text {
        self.syntax.text
    }

    /// Every error, in order.
    #[must_use]
    pub fn errors(&self) -> &[SyntaxError<L, T, E>] {
        &self.errors
    }

    /// Whether there were so many errors that the rest of the input was not read. It is then one leaf.
    #[must_use]
    pub fn stopped(&self) -> bool {
        self.stopped
    }

    /// How many bytes its nodes and leaves take.
    #[must_use]
    pub fn memory(&self) -> usize {
        size_of_val(&self.syntax.arena.elements[..])
    }
}

impl<K: Kinds<Text = str>, L: Clone + TryInto<usize>, T, E: Display> Tree<'_, K, L, T, E> {
    /// Every error with its line, as [`Recovered::render`](crate::Recovered::render) shows them. `name` is that of the file.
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
