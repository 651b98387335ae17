//! A concrete tree in, an outline out.
//!
//! This is where the optional signs are settled. Every `;` is dropped, and one is put between the producers of each
//! production that needs it or binds a name. Every production of a rule gets a `|`.

use super::outline::{Argument, Comment, Gap, Item, Outline, Part, Production, Word, Words};
use crate::syntax::concrete::{ConcreteTree, Kind, Node};
use crate::syntax::rust;

/// The tree must have no syntax error.
pub fn read<'a>(tree: &ConcreteTree, text: &'a str) -> Outline<'a> {
    let mut reader = Reader {
        text,
        words: Vec::new(),
        comments: Vec::new(),
        gap: Gap::Spaces,
        in_let_rule: false,
    };
    let mut parts = Vec::new();
    for node in tree.root().children() {
        let next = reader.words.len();
        match node.kind() {
            Kind::Declaration => parts.push(reader.declaration(node)),
            Kind::Rule => parts.push(reader.rule(node)),
            kind => {
                reader.add(node, Kind::File);
                match kind {
                    Kind::Separator => parts.push(Part::Separator(next)),
                    Kind::Trailer => parts.push(Part::Trailer(next)),
                    Kind::Cfg => parts.push(Part::Declaration {
                        head: next..next + 1,
                        items: Vec::new(),
                        has_rich_items: false,
                    }),
                    _ => {}
                }
            }
        }
    }
    reader.push("", Some(text.len()), true);
    Outline {
        words: reader.words,
        parts,
    }
}

struct Reader<'a> {
    text: &'a str,
    words: Vec<Word<'a>>,
    /// Those since the last word.
    comments: Vec<Comment<'a>>,
    /// The widest since the last word or comment.
    gap: Gap,
    in_let_rule: bool,
}

impl<'a> Reader<'a> {
    fn declaration(&mut self, node: Node<'_>) -> Part {
        let start = self.words.len();
        let keyword = node
            .children()
            .next()
            .map_or("", |first| self.spelling(first));
        // These have a fixed number of parts, and are never broken.
        let is_list = !matches!(
            keyword,
            "%skip" | "%match" | "%insert" | "%merge" | "%pattern" | "%at_end" | "%eof"
        );
        let mut starts = Vec::new();
        let mut has_rich_items = false;
        for child in node.children() {
            let kind = child.kind();
            if is_list
                && matches!(
                    kind,
                    Kind::Token | Kind::Actual | Kind::Allowance | Kind::Name | Kind::Alias
                )
            {
                starts.push(self.words.len());
            }
            if kind == Kind::Token {
                let is_plain = |part: Node<'_>| {
                    part.kind().is_trivia() || matches!(part.kind(), Kind::Name | Kind::Alias)
                };
                has_rich_items |= !child.children().all(is_plain);
            }
            self.add(child, Kind::Declaration);
        }
        starts.push(self.words.len());
        Part::Declaration {
            head: start..starts[0],
            items: starts.windows(2).map(|pair| pair[0]..pair[1]).collect(),
            has_rich_items,
        }
    }

    fn rule(&mut self, node: Node<'_>) -> Part {
        self.in_let_rule = node.child(Kind::Defines).is_some();
        let start = self.words.len();
        let mut conditions = start..start;
        let mut end_of_head = start;
        let mut productions = Vec::new();
        for child in node.children() {
            if child.kind() == Kind::Body {
                end_of_head = self.words.len();
                productions = self.body(child, false);
                continue;
            }
            if child.kind() == Kind::Cfg && conditions.end == self.words.len() {
                conditions.end += 1;
            }
            self.add(child, Kind::Rule);
        }
        self.in_let_rule = false;
        Part::Rule {
            head: conditions.end..end_of_head,
            conditions,
            productions,
        }
    }

    fn body(&mut self, node: Node<'_>, is_argument: bool) -> Vec<Production> {
        let is_production = |child: &Node<'_>| child.kind() == Kind::Production;
        let count = node.children().filter(is_production).count();
        let first = node.child(Kind::Production);
        let starts_empty = first.is_some_and(|first| first.span().range().is_empty());
        let wants_first_bar = !is_argument || count > 1;

        let mut productions = Vec::new();
        let mut bar = None;
        for child in node.children() {
            if child.kind() == Kind::Bar {
                if wants_first_bar {
                    bar = Some(self.words.len());
                    self.add(child, Kind::Body);
                }
            } else if is_production(&child) {
                if bar.is_none() && wants_first_bar {
                    bar = Some(self.add_bar());
                }
                if let Some(bar) = bar {
                    self.words[bar].is_optional =
                        is_argument && productions.is_empty() && !starts_empty;
                }
                productions.push(self.production(child, bar.take()));
            } else {
                self.add(child, Kind::Body);
            }
        }
        productions
    }

    /// Adds the first `|` of a body. The comments on the line of the production go after it.
    fn add_bar(&mut self) -> usize {
        let mut split = self.comments.len();
        let mut gap = self.gap;
        while gap == Gap::Spaces && split > 0 {
            split -= 1;
            gap = std::mem::replace(&mut self.comments[split].gap, Gap::Spaces);
        }
        let after = self.comments.split_off(split);
        self.gap = gap;
        let is_joined = self.is_joined(Kind::Bar, "|", Kind::Body);
        self.push("|", None, is_joined);
        self.comments = after;
        self.words.len() - 1
    }

    fn production(&mut self, node: Node<'_>, bar: Option<usize>) -> Production {
        let is_producer = |child: &Node<'_>| child.kind() == Kind::Producer;
        let is_action = |child: &Node<'_>| matches!(child.kind(), Kind::Action | Kind::PointFree);
        let binds = |producer: Node<'_>| {
            producer
                .children()
                .next()
                .is_some_and(|first| first.kind() != Kind::Actual)
        };
        let has_action = node.children().any(|child| is_action(&child));
        let has_semicolons = self.in_let_rule || node.children().filter(is_producer).any(binds);
        let mut producers_left = node.children().filter(is_producer).count();

        let mut items: Vec<Item> = Vec::new();
        let mut start_of_tail = None;
        for child in node.children() {
            let start = self.words.len();
            if is_action(&child) || child.kind() == Kind::Attribute {
                start_of_tail.get_or_insert(start);
            }
            let mut arguments = Vec::new();
            if is_producer(&child) {
                arguments = self.producer(child);
                producers_left -= 1;
                let last = self.words.len() - 1;
                self.words[last].has_semicolon =
                    has_semicolons && (producers_left > 0 || (self.in_let_rule && has_action));
            } else {
                self.add(child, Kind::Production);
            }
            let words = start..self.words.len();
            if start_of_tail.is_none() && !words.is_empty() {
                items.push(Item { words, arguments });
            }
        }

        let end = self.words.len();
        let mut tail = start_of_tail.unwrap_or(end)..end;
        if !has_action && let Some(last) = items.last_mut() {
            self.take_attributes(&mut last.words, &mut tail);
        }
        Production { bar, items, tail }
    }

    /// Moves the attributes at the end of the last producer to the tail, where the reader of the grammar sees them.
    fn take_attributes(&self, last: &mut Words, tail: &mut Words) {
        while self.words[last.end - 1].text.starts_with("[@") {
            last.end -= 1;
            tail.start -= 1;
        }
    }

    fn producer(&mut self, node: Node<'_>) -> Vec<Argument> {
        let mut arguments = Vec::new();
        for child in node.children() {
            if child.kind() != Kind::Actual {
                self.add(child, Kind::Producer);
                continue;
            }
            for part in child.children() {
                if part.kind() == Kind::Argument {
                    arguments.push(self.argument(part));
                } else {
                    self.add(part, Kind::Actual);
                }
            }
        }
        arguments
    }

    fn argument(&mut self, node: Node<'_>) -> Argument {
        let start = self.words.len();
        let mut head = start..start;
        let mut productions = Vec::new();
        for child in node.children() {
            if child.kind() == Kind::Body {
                head.end = self.words.len();
                productions = self.body(child, true);
            } else {
                self.add(child, Kind::Argument);
            }
        }
        Argument {
            head,
            productions,
            end: self.words.len(),
        }
    }

    /// Adds the leaves of a node that is not broken up any further.
    fn add(&mut self, node: Node<'_>, parent: Kind) {
        let text = self.spelling(node);
        let start = node.span().range().start;
        match node.kind() {
            // These come here only from a declaration, as in `%type <T> list(a)`.
            Kind::Argument => _ = self.argument(node),
            Kind::Whitespace => {
                let gap = match text.matches('\n').count() {
                    0 => Gap::Spaces,
                    1 => Gap::LineEnd,
                    _ => Gap::BlankLine,
                };
                self.gap = self.gap.max(gap);
            }
            Kind::Comment => self.comments.push(Comment {
                text,
                start,
                gap: std::mem::replace(&mut self.gap, Gap::Spaces),
                is_indented: self.text[..start].ends_with([' ', '\t']),
            }),
            Kind::Punctuation if text == ";" => {}
            Kind::BareType => self.push(without_trailing_space(text), Some(start), false),
            Kind::Trailer => {
                let code = if text.trim().is_empty() { "" } else { text };
                self.push(code, Some(start), true);
            }
            kind if node.is_leaf() => {
                let is_joined = self.is_joined(kind, text, parent);
                self.push(text, Some(start), is_joined);
            }
            kind => {
                for child in node.children() {
                    self.add(child, kind);
                }
            }
        }
    }

    fn is_joined(&self, kind: Kind, text: &str, parent: Kind) -> bool {
        let previous = self.words.last().map_or("", |word| word.text);
        match (kind, text) {
            (Kind::Close | Kind::Modifier, _) | (Kind::Punctuation, "," | ":") => true,
            (Kind::Punctuation, "(") if parent != Kind::Tuple => !previous.starts_with("[@"),
            _ => self.follows_parenthesis() && self.comments.is_empty(),
        }
    }

    fn follows_parenthesis(&self) -> bool {
        let mut shown = self
            .words
            .iter()
            .filter(|word| !word.is_optional || !word.comments.is_empty());
        shown.next_back().is_some_and(|word| word.text == "(")
    }

    fn push(&mut self, text: &'a str, start: Option<usize>, is_joined: bool) {
        self.words.push(Word {
            text,
            start,
            comments: std::mem::take(&mut self.comments),
            gap: std::mem::replace(&mut self.gap, Gap::Spaces),
            is_joined,
            has_semicolon: false,
            is_optional: false,
        });
    }

    fn spelling(&self, node: Node<'_>) -> &'a str {
        &self.text[node.span().range()]
    }
}

/// A type reaches up to its `:`. The line end that closes a comment in it must stay.
fn without_trailing_space(ty: &str) -> &str {
    let tokens = rust::tokens_and_comments(ty);
    match tokens.last() {
        Some(last) if last.text.starts_with("//") => &ty[..last.end() + 1],
        Some(last) => &ty[..last.end()],
        None => ty,
    }
}
