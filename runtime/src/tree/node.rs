//! A place in a tree, and the ways to go on from there.

use core::fmt::{self, Debug, Display};
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use super::arena::{Arena, Element};
use super::shapes::{Field, Kinds};

/// An arena with its text.
pub(super) struct Syntax<'text, K: Kinds> {
    pub arena: Arena,
    pub text: &'text K::Text,
}

/// A generated view, which is a node that is known to be of some kinds.
pub trait View<'tree, K: Kinds>: Sized {
    fn of(node: Node<'tree, K>) -> Option<Self>;
}

/// A node or a leaf of a [`Tree`](crate::Tree). A parser's module has the alias `Node<'tree>`, with its own `Kind` as `K`.
///
/// It is cheap to copy. Two are equal if they are the same place in the same tree. `Debug` shows its kind and its span,
/// and `Display` shows all that is under it too, with a line for each. In the examples of its methods, `plus` is this leaf:
///
/// ```
/// # use python::parser::{self, Kind, views};
/// let tree = parser::module_tree("a + b");
/// let plus = tree.node_at(2).unwrap();
/// assert_eq!((plus.kind(), plus.text()), (Kind::PLUS, "+"));
/// assert_eq!(plus.parent().unwrap().text(), "a + b");
/// ```
pub struct Node<'tree, K: Kinds> {
    pub(super) syntax: &'tree Syntax<'tree, K>,
    pub(super) index: usize,
}

impl<'tree, K: Kinds> Node<'tree, K> {
    #[inline]
    fn element(self) -> Element {
        self.syntax.arena.elements[self.index]
    }

    #[inline]
    fn at(self, index: usize) -> Self {
        Node { index, ..self }
    }

    #[inline]
    fn after(self) -> usize {
        self.syntax.arena.after(self.index)
    }

    /// Its token, its rule, or the name of its production.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.kind(), Kind::PLUS);
    /// ```
    #[inline]
    #[must_use]
    pub fn kind(self) -> K {
        K::ALL[usize::from(self.element().kind)]
    }

    /// Where it is in the text, in bytes. Only the root starts or ends with skipped text.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.span(), 2..3);
    /// ```
    #[inline]
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.syntax.arena.span(self.index)
    }

    /// The text of all its leaves. That is a `str`, or under `%bytes` a `[u8]`.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.text(), "+");
    /// ```
    #[inline]
    #[must_use]
    pub fn text(self) -> &'tree K::Text {
        &self.syntax.text[self.span()]
    }

    /// Whether it is a token, skipped text or unparsable text.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert!(plus.is_leaf() && !tree.root().is_leaf());
    /// ```
    #[inline]
    #[must_use]
    pub fn is_leaf(self) -> bool {
        self.element().is_leaf()
    }

    /// Whether it is text between tokens, such as white space or a comment.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert!(plus.next_sibling().unwrap().is_skipped());
    /// ```
    #[inline]
    #[must_use]
    pub fn is_skipped(self) -> bool {
        (K::SHAPES.skipped()..K::SHAPES.first_node).contains(&self.element().kind)
    }

    /// Whether it is a token that a repair has made up. Its text is empty.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("f(1");
    /// assert_eq!(tree.leaves().find(|leaf| leaf.is_missing()).unwrap().kind(), Kind::RPAREN);
    /// ```
    #[inline]
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.element().is_missing()
    }

    /// The node as one of the grammar's `views`, if it is of a kind that the view is for.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// let sum: views::Binary = plus.parent().unwrap().cast().unwrap();
    /// assert_eq!(sum.left().unwrap().text(), "a");
    /// ```
    #[inline]
    #[must_use]
    pub fn cast<V: View<'tree, K>>(self) -> Option<V> {
        V::of(self)
    }

    /// The node that it is a child of. Only the root has none.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.parent().unwrap().kind(), Kind::Binary);
    /// ```
    #[inline]
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.at(self.element().parent as usize))
    }

    /// Its parent, the parent of that, and so on up to the root.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.ancestors().last(), Some(tree.root()));
    /// ```
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The nodes and leaves right under it, skipped text included.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// let texts: Vec<&str> = plus.parent().unwrap().children().map(|child| child.text()).collect();
    /// assert_eq!(texts, ["a", " ", "+", " ", "b"]);
    /// ```
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let end = self.after();
        let within = move |index| (index < end).then(|| self.at(index));
        successors(within(self.index + 1), move |child| within(child.after()))
    }

    /// The next child of its parent.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.next_sibling().unwrap().span(), 3..4);
    /// ```
    #[inline]
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        (self.after() < self.parent()?.after()).then(|| self.at(self.after()))
    }

    /// The child of its parent that comes before it.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.previous_sibling().unwrap().span(), 1..2);
    /// ```
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        let mut earlier = self.at(self.index - 1);
        while earlier.parent()? != parent {
            earlier = earlier.parent().filter(|_| earlier != parent)?;
        }
        Some(earlier)
    }

    /// The node itself and all that is under it, each node before its children.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let tree = parser::module_tree("f(g(a), b)");
    /// assert_eq!(tree.root().descendants().filter(|node| node.kind() == Kind::Call).count(), 2);
    /// ```
    #[inline]
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.after()).map(move |index| self.at(index))
    }

    /// Its leaves, in order. Joined, their texts are its own.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// # let tree = parser::module_tree("a + b");
    /// # let plus = tree.node_at(2).unwrap();
    /// assert_eq!(plus.parent().unwrap().leaves().last().unwrap().text(), "b");
    /// ```
    #[inline]
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.is_leaf())
    }
}

/// The children of a node that have a name, for the method of a view.
#[inline]
pub fn named<'tree, K: Kinds, V: View<'tree, K>>(
    node: Node<'tree, K>,
    field: Field,
) -> impl Iterator<Item = V> + Clone + use<'tree, K, V> {
    let children = node.children();
    let named = children.filter(move |child| child.element().field() == field);
    named.filter_map(V::of)
}

impl<'tree, K: Kinds> View<'tree, K> for Node<'tree, K> {
    #[inline]
    fn of(node: Self) -> Option<Self> {
        Some(node)
    }
}

impl<K: Kinds> Clone for Node<'_, K> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Kinds> Copy for Node<'_, K> {}

impl<K: Kinds> PartialEq for Node<'_, K> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && core::ptr::eq(self.syntax, other.syntax)
    }
}

impl<K: Kinds> Eq for Node<'_, K> {}

impl<K: Kinds> Hash for Node<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<K: Kinds> Debug for Node<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Syntax { arena, text } = self.syntax;
        arena.describe(self.index, text.as_ref(), formatter)
    }
}

impl<K: Kinds> Display for Node<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Syntax { arena, text } = self.syntax;
        arena.dump(self.index, text.as_ref(), formatter)
    }
}
