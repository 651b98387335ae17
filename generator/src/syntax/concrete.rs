//! The concrete syntax tree of a `.mly` file, which loses nothing of its text.
//!
//! The leaves are the tokens, the white space, the comments and whatever could not be read. In order,
//! they cover the file with no gap and no overlap. White space and comments at the edge of a node
//! belong to its parent. The rule `sum: a = N /* one */ { a }` is this tree, without its white space:
//!
//! ```text
//! Rule
//!   Name "sum"
//!   Punctuation ":"
//!   Body
//!     Production
//!       Producer
//!         Binding
//!           Name "a"
//!         Punctuation "="
//!         Actual
//!           Name "N"
//!       Comment "/* one */"
//!       Action "{ a }"
//! ```
//!
//! The tree is one vector of nodes in preorder, in which each node knows where its descendants end. So
//! nothing recurses to build, walk or drop it. It holds places and no text.

use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The root. It holds the declarations, the rules, each `%%` and the trailer.
    File,
    /// A keyword with what follows it, a header, or an attribute of the grammar.
    Declaration,
    /// One token of a `%token` declaration, with its alias, pattern and lexing rule.
    Token,
    /// `push(mode)`, `switch(mode)`, `pop` or `join`.
    Transition,
    /// One warning of an `%allow` declaration, with its symbols.
    Allowance,
    /// A rule in either syntax, from its flags to its last semicolon.
    Rule,
    /// The parameters of a rule, with their parentheses.
    Parameters,
    /// `->` and a type.
    RuleType,
    /// The productions of a rule or an argument, and the bars between them.
    Body,
    /// Producers with any `%prec` and action. An empty one stands just before the next token.
    Production,
    /// A symbol of a production, with the pattern that binds its value.
    Producer,
    /// A symbol with its arguments and modifiers.
    Actual,
    /// An argument of a symbol. Even a plain symbol is a body here, with one production.
    Argument,
    /// `%prec` and a symbol.
    Precedence,
    /// `%dprec` and a number.
    Rank,
    /// `%if`, a parameter, a comparison and some aliases.
    Guard,
    /// A pattern that is a name, with any `mut`.
    Binding,
    /// A pattern in parentheses.
    Tuple,
    /// What a syntax error kept from being read. Its child is an `Unreadable` leaf.
    Error,

    // The rest are leaves.
    Whitespace,
    Comment,
    Unreadable,
    /// A word of the language, such as `%token`, `%inline`, `let` or `mut`.
    Keyword,
    /// `%%`
    Separator,
    /// `|`
    Bar,
    /// `)`
    Close,
    /// `:=` or `==`
    Defines,
    /// `?`, `*` or `+`
    Modifier,
    /// `~`
    Pun,
    /// `==` or `!=` after `%if`
    Comparison,
    /// `pub(crate)`
    Visibility,
    /// `#[cfg(...)]`. That of a declaration stands before it, and not within it.
    Cfg,
    /// Any other sign.
    Punctuation,
    Name,
    Alias,
    Number,
    Regex,
    /// `[@...]` or `%[@...]`
    Attribute,
    /// `%{ ... %}`
    Header,
    /// Rust in braces, with any `?` after them.
    Action,
    /// Rust in braces that makes the value of a token.
    LexerAction,
    /// An action in `<` and `>`.
    PointFree,
    /// Rust in `<` and `>` after a keyword, which is mostly a type.
    Angled,
    /// The type after `->`.
    BareType,
    /// The pattern of an external token, as in `Number(<>)`.
    VariantPattern,
    /// All that follows the second `%%`.
    Trailer,
}

impl Kind {
    /// Whether it is white space or a comment.
    #[inline(always)]
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Comment)
    }
}

pub struct ConcreteTree {
    /// The nodes in preorder, so the root is the first.
    entries: Vec<Entry>,
    /// In the order of the text.
    pub errors: Vec<SyntaxError>,
}

pub struct SyntaxError {
    pub diagnostic: Diagnostic,
    /// From the start of the declaration or rule that has the error to where the next was looked for.
    /// The nodes in here are a best guess, and no further mistake in them is reported.
    pub damaged: Span,
}

struct Entry {
    kind: Kind,
    span: Span,
    /// The index after that of its last descendant, which is its next sibling's if it has one.
    after: u32,
    is_short_cut: bool,
}

impl ConcreteTree {
    pub fn root(&self) -> Node<'_> {
        Node {
            entries: &self.entries,
            index: 0,
        }
    }
}

/// A node or a leaf of a tree.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    entries: &'t [Entry],
    index: usize,
}

impl<'t> Node<'t> {
    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.entries[self.index].kind
    }

    #[inline(always)]
    pub fn span(self) -> Span {
        self.entries[self.index].span
    }

    /// Whether it is an `Actual` that was read by `quick_producer` of menhir.pest.
    pub fn is_short_cut(self) -> bool {
        self.entries[self.index].is_short_cut
    }

    /// Its children in order, white space and comments included.
    pub fn children(self) -> Children<'t> {
        Children {
            entries: self.entries,
            next: self.index + 1,
            end: self.entries[self.index].after as usize,
        }
    }

    /// The node itself and all under it, in preorder.
    #[cfg(feature = "cli")]
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        let entries = self.entries;
        (self.index..entries[self.index].after as usize).map(move |index| Node { entries, index })
    }

    /// Whether it has no children. An empty production has none either.
    #[cfg(feature = "cli")]
    pub fn is_leaf(self) -> bool {
        self.entries[self.index].after as usize == self.index + 1
    }

    /// Its first child of a kind.
    pub fn child(self, kind: Kind) -> Option<Node<'t>> {
        self.children().find(|child| child.kind() == kind)
    }

    /// Its span without the optional commas and semicolons at its end.
    pub fn span_of_content(self) -> Span {
        let mut span = self.span();
        let mut last = self.entries[self.index].after as usize - 1;
        while last > self.index {
            let entry = &self.entries[last];
            if !entry.kind.is_trivia() && entry.kind != Kind::Punctuation {
                span.end = entry.span.end;
                break;
            }
            last -= 1;
        }
        span
    }
}

pub struct Children<'t> {
    entries: &'t [Entry],
    next: usize,
    end: usize,
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'t>> {
        if self.next == self.end {
            return None;
        }
        let child = Node {
            entries: self.entries,
            index: self.next,
        };
        self.next = self.entries[self.next].after as usize;
        Some(child)
    }
}

/// Builds a tree from left to right. Each leaf starts where the one before it ends.
pub struct TreeBuilder {
    file: FileId,
    entries: Vec<Entry>,
    /// The indices of the nodes below the root that are not closed yet, the innermost last.
    open: Vec<usize>,
    /// Where the last leaf ends.
    offset: usize,
}

impl TreeBuilder {
    pub fn new(file: FileId) -> TreeBuilder {
        let mut builder = TreeBuilder {
            file,
            entries: Vec::new(),
            open: Vec::new(),
            offset: 0,
        };
        builder.push(Kind::File, 0);
        builder
    }

    /// Where the next leaf starts.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Adds a leaf that reaches to `end`.
    pub fn leaf(&mut self, kind: Kind, end: usize) {
        debug_assert!(self.offset <= end, "leaves come in the order of the text");
        self.push(kind, end);
        self.offset = end;
    }

    /// Adds a node of another tree with all that is under it.
    pub fn copy(&mut self, node: Node<'_>) {
        let first = self.entries.len();
        let old_start = node.span().range().start;
        for entry in &node.entries[node.index..node.entries[node.index].after as usize] {
            let start = self.offset + entry.span.range().start - old_start;
            self.entries.push(Entry {
                span: Span::new(self.file, start, start + entry.span.range().len()),
                after: (first + entry.after as usize - node.index) as u32,
                ..*entry
            });
        }
        self.offset += node.span().range().len();
    }

    /// Starts a node, which holds all that is added until it is closed.
    pub fn open(&mut self, kind: Kind) {
        self.open.push(self.entries.len());
        self.push(kind, self.offset);
    }

    /// Marks the node that has just been opened. See [`Node::is_short_cut`].
    pub fn mark_short_cut(&mut self) {
        let last = self.entries.len() - 1;
        self.entries[last].is_short_cut = true;
    }

    /// Ends the innermost open node. White space and comments at its end are left to its parent.
    pub fn close(&mut self) {
        let index = self.open.pop().expect("only an open node is closed");
        let entries = self.entries.as_mut_slice();
        let mut last = entries.len() - 1;
        while entries[last].kind.is_trivia() {
            last -= 1;
        }
        entries[index].span.end = entries[last].span.end;
        entries[index].after = last as u32 + 1;
    }

    pub fn finish(mut self, errors: Vec<SyntaxError>) -> ConcreteTree {
        debug_assert!(self.open.is_empty(), "every node has been closed");
        self.entries[0].span.end = self.offset as u32;
        self.entries[0].after = self.entries.len() as u32;
        ConcreteTree {
            entries: self.entries,
            errors,
        }
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, end: usize) {
        self.entries.push(Entry {
            kind,
            span: Span::new(self.file, self.offset, end),
            after: self.entries.len() as u32 + 1,
            is_short_cut: false,
        });
    }
}

#[cfg(any(test, feature = "cli"))]
impl ConcreteTree {
    /// The leaves in order, without those that have no text.
    pub fn leaves(&self) -> impl Iterator<Item = Node<'_>> {
        let entries = self.entries.as_slice();
        let nodes = (0..entries.len()).map(move |index| Node { entries, index });
        nodes.filter(|node| node.children().next().is_none() && !node.span().range().is_empty())
    }

    /// The nodes that hold the byte at `offset`, from the root down to a leaf.
    pub fn nodes_at(&self, offset: usize) -> Vec<Node<'_>> {
        let holds_offset = |node: &Node<'_>| node.span().range().contains(&offset);
        let root = Some(self.root()).filter(holds_offset);
        std::iter::successors(root, |node| node.children().find(holds_offset)).collect()
    }
}
