//! A file as the formatter sees it: a row of words, and ranges of them that belong together.

use std::ops::Range;

/// The width of what cannot be put on one line. A few of these can be added up without overflow.
pub const ENDLESS: usize = 1 << 24;

/// Indices into the words of an [`Outline`].
pub type Words = Range<usize>;

pub struct Outline<'a> {
    /// The last has no text, and holds the comments at the end of the file.
    pub words: Vec<Word<'a>>,
    pub parts: Vec<Part>,
}

/// How much white space was written before a word or a comment.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Perhaps none at all.
    Spaces,
    LineEnd,
    BlankLine,
}

/// A leaf of the concrete tree. A whole action is one word.
pub struct Word<'a> {
    pub text: &'a str,
    /// Where it starts in the file, unless the formatter adds it.
    pub start: Option<usize>,
    /// Those between it and the word before.
    pub comments: Vec<Comment<'a>>,
    /// The gap after those.
    pub gap: Gap,
    /// Whether it follows the word before with no space.
    pub is_joined: bool,
    /// Whether a `;` follows it.
    pub has_semicolon: bool,
    /// Whether it is the first `|` of an argument, which is left out if the argument stays on one line.
    pub is_optional: bool,
}

pub struct Comment<'a> {
    pub text: &'a str,
    pub start: usize,
    pub gap: Gap,
    /// Whether white space comes before it on its line.
    pub is_indented: bool,
}

pub enum Part {
    /// A keyword with its type, and a list. A header or a `#[cfg]` is only a head.
    Declaration {
        head: Words,
        items: Vec<Words>,
        /// Whether an item has a pattern or a lexing rule, and so wants a line of its own.
        has_rich_items: bool,
    },
    /// A `%%`, which is the word with this index.
    Separator(usize),
    Rule {
        /// Its `#[cfg]`s, each of which gets a line.
        conditions: Words,
        head: Words,
        productions: Vec<Production>,
    },
    /// The Rust after the second `%%`.
    Trailer(usize),
}

pub struct Production {
    /// Only an argument with one production has none.
    pub bar: Option<usize>,
    /// The producers, and the annotations before the action. A line can break between two.
    pub items: Vec<Item>,
    /// The action and what follows it, or else the attributes at the end. These are aligned.
    pub tail: Words,
}

impl Production {
    /// All before its tail, without its bar.
    pub fn front(&self) -> Words {
        let first = self.items.first();
        first.map_or(self.tail.start, |item| item.words.start)..self.tail.start
    }
}

pub struct Item {
    pub words: Words,
    /// Those of its symbol. A `,` or the `)` follows each.
    pub arguments: Vec<Argument>,
}

pub struct Argument {
    /// Its `->`, type and `:`, if it has them.
    pub head: Words,
    pub productions: Vec<Production>,
    /// The index of the `,` or the `)` after it.
    pub end: usize,
}

impl Outline<'_> {
    /// How wide some words are on one line, without the comments before the first.
    pub fn width(&self, words: Words) -> usize {
        let mut width = 0;
        for (index, word) in self.words[words].iter().enumerate() {
            if index > 0 {
                width += word.width_of_lead();
            }
            if !word.is_optional {
                width += width_of(word.text) + usize::from(word.has_semicolon);
            }
            if width >= ENDLESS {
                return ENDLESS;
            }
        }
        width
    }
}

impl Word<'_> {
    /// Whether a line end after its comments keeps it from following them.
    pub fn is_cut_off(&self) -> bool {
        !self.comments.is_empty() && self.gap != Gap::Spaces
    }

    /// How wide its comments and the space before it are, if it follows the word before on one line.
    pub fn width_of_lead(&self) -> usize {
        let mut width = usize::from(!self.is_joined && !self.is_optional);
        for comment in &self.comments {
            width += 1 + width_of(comment.text);
            if comment.gap != Gap::Spaces || width >= ENDLESS {
                return ENDLESS;
            }
        }
        if self.is_cut_off() { ENDLESS } else { width }
    }
}

fn width_of(text: &str) -> usize {
    if text.contains('\n') {
        ENDLESS
    } else {
        text.chars().count().min(ENDLESS)
    }
}
