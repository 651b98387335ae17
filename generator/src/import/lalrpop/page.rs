//! The text of a port as it grows, with the comments of the original.
//!
//! The port has its parts in another order, so each comment is tied to an *anchor*: the part that it is in, or the one
//! that ends before it on its line, or else the next one.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::support::source::Span;
use crate::syntax::lalrpop::ast::Grammar;
use crate::syntax::rust::{self, Kind};

/// The anchor of the comments that follow all others.
const END_OF_FILE: u32 = u32::MAX;

/// Lines are filled up to this many characters.
pub const WIDTH: usize = 110;

#[derive(Default)]
struct Comments {
    before: Vec<Range<usize>>,
    after: Vec<Range<usize>>,
}

pub struct Page<'a> {
    original: &'a str,
    /// By the start of their anchor. They are taken out as they are written.
    comments: BTreeMap<u32, Comments>,
    text: String,
}

impl<'a> Page<'a> {
    pub fn new(original: &'a str, grammar: &Grammar) -> Page<'a> {
        let anchors = anchors(grammar);
        let mut copied: Vec<Span> = grammar
            .actions()
            .chain(&grammar.imports)
            .map(|code| code.span)
            .collect();
        copied.sort();
        let mut comments: BTreeMap<u32, Comments> = BTreeMap::new();
        for token in rust::tokens_and_comments(original) {
            if token.kind != Kind::Comment
                || last_before(&copied, token.start)
                    .is_some_and(|code| code.range().end > token.start)
            {
                continue;
            }
            match last_before(&anchors, token.start) {
                Some(anchor) if anchor.range().end > token.start => comments
                    .entry(anchor.start)
                    .or_default()
                    .before
                    .push(token.range()),
                Some(anchor) if !original[anchor.range().end..token.end()].contains('\n') => {
                    comments
                        .entry(anchor.start)
                        .or_default()
                        .after
                        .push(token.range());
                }
                _ => {
                    let next = anchors
                        .get(anchors.partition_point(|anchor| anchor.range().start <= token.start));
                    let start = next.map_or(END_OF_FILE, |anchor| anchor.start);
                    comments
                        .entry(start)
                        .or_default()
                        .before
                        .push(token.range());
                }
            }
        }
        Page {
            original,
            comments,
            text: String::new(),
        }
    }

    pub fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    /// Leaves one empty line.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Writes the lines that stand for an anchor, with its comments.
    pub fn anchored(&mut self, anchor: Span, indentation: &str, lines: &str) {
        self.comments_before(anchor, indentation);
        self.text += lines;
        let after = self
            .comments
            .remove(&anchor.start)
            .unwrap_or_default()
            .after;
        for range in after {
            let comment = self.comment(range, indentation);
            self.text += &format!("  {comment}");
        }
        self.text.push('\n');
    }

    /// Writes the comments that come before an anchor, and keeps the empty lines that follow them.
    pub fn comments_before(&mut self, anchor: Span, indentation: &str) {
        let comments = self.comments.entry(anchor.start).or_default();
        for range in std::mem::take(&mut comments.before) {
            self.own_line(range, indentation);
        }
    }

    /// Leaves an empty line if the original has one before an anchor and its comments.
    pub fn keep_gap(&mut self, anchor: Span) {
        let first = self
            .comments
            .get(&anchor.start)
            .and_then(|comments| comments.before.first());
        let start = first.map_or(anchor.range().start, |range| {
            range.start.min(anchor.range().start)
        });
        let before = &self.original[..start];
        if before[before.trim_end().len()..].matches('\n').count() > 1 {
            self.gap();
        }
    }

    /// Writes the comments that are left, among them those at the end of the file.
    pub fn finish(mut self) -> String {
        for comments in std::mem::take(&mut self.comments).into_values() {
            if !comments.before.is_empty() || !comments.after.is_empty() {
                self.gap();
            }
            for range in comments.before.into_iter().chain(comments.after) {
                self.own_line(range, "");
            }
        }
        self.text.trim_end().to_string() + "\n"
    }

    fn own_line(&mut self, range: Range<usize>, indentation: &str) {
        let after = &self.original[range.end..];
        let comment = self.comment(range, indentation);
        self.line(&format!("{indentation}{comment}"));
        if after[..after.len() - after.trim_start().len()]
            .matches('\n')
            .count()
            > 1
        {
            self.gap();
        }
    }

    /// In a `.mly` file a block comment ends at its first `*/`, so one with others in it becomes lines.
    fn comment(&self, range: Range<usize>, indentation: &str) -> String {
        let text = self.original[range].trim_end();
        if text.starts_with("//") || text.matches("*/").count() == 1 && !text[2..].contains("/*") {
            return text.to_string();
        }
        let lines: Vec<String> = text
            .lines()
            .map(|line| format!("// {}", line.trim()))
            .collect();
        lines.join(&format!("\n{indentation}"))
    }
}

/// The last of some sorted spans that starts before an offset.
fn last_before(spans: &[Span], offset: usize) -> Option<&Span> {
    spans[..spans.partition_point(|span| span.range().start <= offset)].last()
}

/// In order. No two overlap.
fn anchors(grammar: &Grammar) -> Vec<Span> {
    let mut anchors: Vec<Span> = grammar.imports.iter().map(|import| import.span).collect();
    anchors.extend(grammar.head);
    anchors.extend(
        grammar
            .location
            .iter()
            .chain(&grammar.error)
            .map(|ty| ty.span),
    );
    if let Some(external) = &grammar.external {
        anchors.push(external.ty.span);
        anchors.extend(
            external
                .conversions
                .iter()
                .map(|conversion| conversion.span),
        );
    }
    anchors.extend(grammar.tiers.iter().flatten().map(|item| item.span));
    for rule in grammar.rules.iter().filter(|rule| !rule.is_helper()) {
        anchors.push(rule.head);
        let alternatives = rule.alternatives.iter().map(|alternative| alternative.span);
        anchors.extend(alternatives.filter(|&span| !rule.head.contains(span)));
    }
    anchors.sort();
    anchors.dedup();
    anchors
}
