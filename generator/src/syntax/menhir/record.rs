//! Records what pest has matched in the concrete tree.
//!
//! pest reports the rules that have a name. Between them lie white space, comments and plain signs such
//! as `=`, which it has accepted in silence. Those gaps are split into leaves here.

use std::ops::Range;

use pest::{Parser as _, Token};

use super::reader::{Pair, Reader, Rule};
use crate::support::source::FileId;
use crate::syntax::concrete::{ConcreteTree, Kind, Node, SyntaxError, TreeBuilder};

/// What a rule of menhir.pest becomes in the tree.
enum Shape {
    Node(Kind),
    Leaf(Kind),
    /// An `Error` node.
    Unreadable,
    /// A name that the short cut for producers has read. It gets the nodes of the long way.
    QuickName,
    /// Nothing, so that its parts go to the node around it.
    Transparent,
}

fn shape(rule: Rule) -> Shape {
    match rule {
        Rule::token => Shape::Node(Kind::Token),
        Rule::push | Rule::switch | Rule::pop | Rule::join => Shape::Node(Kind::Transition),
        Rule::allowance => Shape::Node(Kind::Allowance),
        Rule::parameters => Shape::Node(Kind::Parameters),
        Rule::rule_type => Shape::Node(Kind::RuleType),
        Rule::old_body | Rule::new_body => Shape::Node(Kind::Body),
        Rule::old_production | Rule::new_production => Shape::Node(Kind::Production),
        Rule::old_producer | Rule::new_producer => Shape::Node(Kind::Producer),
        Rule::old_actual | Rule::new_actual => Shape::Node(Kind::Actual),
        Rule::old_argument | Rule::new_argument => Shape::Node(Kind::Argument),
        Rule::precedence => Shape::Node(Kind::Precedence),
        Rule::rank => Shape::Node(Kind::Rank),
        Rule::guard => Shape::Node(Kind::Guard),
        Rule::binding => Shape::Node(Kind::Binding),
        Rule::tuple => Shape::Node(Kind::Tuple),

        Rule::keyword
        | Rule::rule_flag
        | Rule::if_keyword
        | Rule::prec
        | Rule::dprec
        | Rule::let_keyword
        | Rule::mut_keyword
        | Rule::except => Shape::Leaf(Kind::Keyword),
        Rule::separator => Shape::Leaf(Kind::Separator),
        Rule::bar => Shape::Leaf(Kind::Bar),
        Rule::close => Shape::Leaf(Kind::Close),
        Rule::defines => Shape::Leaf(Kind::Defines),
        Rule::modifier => Shape::Leaf(Kind::Modifier),
        Rule::pun => Shape::Leaf(Kind::Pun),
        Rule::comparison => Shape::Leaf(Kind::Comparison),
        Rule::visibility => Shape::Leaf(Kind::Visibility),
        Rule::cfg => Shape::Leaf(Kind::Cfg),
        Rule::colon | Rule::comma | Rule::semicolon | Rule::equals_sign => {
            Shape::Leaf(Kind::Punctuation)
        }
        Rule::name => Shape::Leaf(Kind::Name),
        Rule::alias => Shape::Leaf(Kind::Alias),
        Rule::number => Shape::Leaf(Kind::Number),
        Rule::regex => Shape::Leaf(Kind::Regex),
        Rule::attribute | Rule::grammar_attribute => Shape::Leaf(Kind::Attribute),
        Rule::header => Shape::Leaf(Kind::Header),
        Rule::action | Rule::rule_action => Shape::Leaf(Kind::Action),
        Rule::lexer_action => Shape::Leaf(Kind::LexerAction),
        Rule::point_free => Shape::Leaf(Kind::PointFree),
        Rule::angled => Shape::Leaf(Kind::Angled),
        Rule::bare_type => Shape::Leaf(Kind::BareType),
        Rule::variant_pattern => Shape::Leaf(Kind::VariantPattern),

        Rule::unreadable_item | Rule::unreadable_head => Shape::Unreadable,
        Rule::quick_name => Shape::QuickName,
        _ => Shape::Transparent,
    }
}

/// Builds the tree of one text. Each method first fills the gap before the place that it is given.
pub struct Recorder<'a> {
    text: &'a str,
    tree: TreeBuilder,
}

impl<'a> Recorder<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        Recorder {
            text,
            tree: TreeBuilder::new(file),
        }
    }

    /// Adds a pair with all that is in it. Its positions count from `base`.
    pub fn pair(&mut self, pair: Pair<'a>, base: usize) {
        // A leaf has no pairs within it, so its end comes straight after its start.
        let mut start = base;
        for token in pair.tokens() {
            match token {
                Token::Start { rule, pos } => {
                    start = base + pos.pos();
                    if let Shape::Node(kind) = shape(rule) {
                        self.open(kind, start);
                    }
                }
                Token::End { rule, pos } => {
                    let end = base + pos.pos();
                    match shape(rule) {
                        Shape::Node(_) => self.close(end),
                        Shape::Leaf(kind) => self.leaf(kind, start..end),
                        Shape::Unreadable => self.error(start..end),
                        Shape::QuickName => self.quick_name(start..end),
                        Shape::Transparent => {}
                    }
                }
            }
        }
    }

    pub fn open(&mut self, kind: Kind, start: usize) {
        self.fill_gap(start);
        self.tree.open(kind);
    }

    pub fn close(&mut self, end: usize) {
        self.fill_gap(end);
        self.tree.close();
    }

    pub fn leaf(&mut self, kind: Kind, range: Range<usize>) {
        self.fill_gap(range.start);
        self.tree.leaf(kind, range.end);
    }

    /// Adds a node of another tree, whose text is at `start` in this one.
    pub fn copy(&mut self, node: Node<'_>, start: usize) {
        self.fill_gap(start);
        self.tree.copy(node);
    }

    /// Puts text under an `Error` node, without the white space at its end.
    pub fn error(&mut self, range: Range<usize>) {
        let length = self.text[range.clone()].trim_end().len();
        if length > 0 {
            self.open(Kind::Error, range.start);
            self.tree.leaf(Kind::Unreadable, range.start + length);
            self.tree.close();
        }
    }

    pub fn finish(mut self, errors: Vec<SyntaxError>) -> ConcreteTree {
        self.fill_gap(self.text.len());
        self.tree.finish(errors)
    }

    fn quick_name(&mut self, range: Range<usize>) {
        if let [b' ', b'=', ..] = self.text.as_bytes()[range.end..] {
            self.open(Kind::Binding, range.start);
        } else {
            self.open(Kind::Actual, range.start);
            self.tree.mark_short_cut();
        }
        self.tree.leaf(Kind::Name, range.end);
        self.tree.close();
    }

    /// Adds leaves for the text up to `end`, which pest has accepted without naming it.
    fn fill_gap(&mut self, end: usize) {
        while self.tree.offset() < end {
            let start = self.tree.offset();
            let (kind, length) = first_leaf(&self.text[start..end]);
            self.tree.leaf(kind, start + length);
        }
    }
}

/// The kind and the length of the leaf that a gap starts with.
fn first_leaf(gap: &str) -> (Kind, usize) {
    let bytes = gap.as_bytes();
    match bytes {
        // The commonest comment is not worth a second run of pest.
        [b'/', b'/', ..] => (Kind::Comment, gap.find('\n').unwrap_or(gap.len())),
        [b'/' | b'(', b'*', ..] => {
            let comment = Reader::parse(Rule::single_comment, gap);
            let length = comment.map_or(gap.len(), |comment| comment.as_str().len());
            (Kind::Comment, length)
        }
        [b'-', b'>', ..] => (Kind::Punctuation, 2),
        [b'a'..=b'z', ..] => (Kind::Keyword, run_length(bytes, u8::is_ascii_lowercase)),
        [b'!'..=b'~', ..] => (Kind::Punctuation, 1),
        // Outside its comments, all of a gap that is not visible ASCII is white space.
        _ => {
            let length = run_length(bytes, |byte| !byte.is_ascii_graphic());
            (Kind::Whitespace, length)
        }
    }
}

/// How many bytes at the start pass `test`.
fn run_length(bytes: &[u8], test: fn(&u8) -> bool) -> usize {
    let mut length = 0;
    while length < bytes.len() && test(&bytes[length]) {
        length += 1;
    }
    length
}
