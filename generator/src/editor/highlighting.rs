//! Says what each piece of a file is, for colouring. The Rust in it is coloured too, as most editors have no other way.

use super::Snapshot;
use super::index::{Spelling, SymbolKind};
use crate::support::source::{FileId, Span};
use crate::syntax::concrete::Kind;
use crate::syntax::rust;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Symbol(SymbolKind),
    Keyword,
    Comment,
    String,
    Regex,
    Number,
    Type,
    Attribute,
    /// A macro, or a `$` keyword.
    Macro,
}

pub struct Highlight {
    pub span: Span,
    pub colour: Colour,
    pub is_definition: bool,
    pub is_built_in: bool,
}

/// They are in order, and do not overlap.
pub fn highlights(snapshot: &Snapshot, file: FileId) -> Vec<Highlight> {
    let mut all = Vec::new();
    for occurrence in snapshot
        .index
        .occurrences
        .iter()
        .filter(|each| each.span.file == file)
    {
        let symbol = &snapshot.index.symbols[occurrence.symbol];
        let is_alias = occurrence.spelling == Spelling::Alias;
        all.push(Highlight {
            span: occurrence.span,
            colour: if is_alias {
                Colour::String
            } else {
                Colour::Symbol(symbol.kind)
            },
            is_definition: occurrence.is_definition,
            is_built_in: snapshot.is_built_in(symbol),
        });
    }
    let mut add = |span, colour| {
        all.push(Highlight {
            span,
            colour,
            is_definition: false,
            is_built_in: false,
        });
    };
    for leaf in snapshot.tree(file).iter().flat_map(|tree| tree.leaves()) {
        let span = leaf.span();
        match leaf.kind() {
            Kind::Keyword | Kind::Separator | Kind::Visibility => add(span, Colour::Keyword),
            Kind::Comment => add(span, Colour::Comment),
            Kind::Alias => add(span, Colour::String),
            Kind::Regex => add(span, Colour::Regex),
            Kind::Number => add(span, Colour::Number),
            Kind::Attribute | Kind::Cfg => add(span, Colour::Attribute),
            Kind::Header
            | Kind::Trailer
            | Kind::Action
            | Kind::LexerAction
            | Kind::PointFree
            | Kind::VariantPattern => {
                colour_rust(snapshot, span, false, &mut add);
            }
            Kind::Angled | Kind::BareType => colour_rust(snapshot, span, true, &mut add),
            _ => {}
        }
    }

    // The sort is stable, so of two that start together the occurrence wins. One within a string or a regex loses.
    all.sort_by_key(|highlight| highlight.span.start);
    all.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    all
}

fn colour_rust(snapshot: &Snapshot, span: Span, is_type: bool, add: &mut dyn FnMut(Span, Colour)) {
    let tokens = rust::tokens_and_comments(snapshot.sources.text(span));
    for (index, token) in tokens.iter().enumerate() {
        let next = tokens
            .get(index + 1)
            .filter(|next| next.start == token.end());
        let colour = match token.kind {
            rust::Kind::Comment => Colour::Comment,
            rust::Kind::Literal => Colour::String,
            rust::Kind::Lifetime => Colour::Keyword,
            rust::Kind::Mark => {
                if let Some(word) =
                    next.filter(|next| token.text == "$" && next.kind == rust::Kind::Word)
                {
                    add(span.part(token.start..word.end()), Colour::Macro);
                }
                continue;
            }
            rust::Kind::Word if token.text.starts_with(|c: char| c.is_ascii_digit()) => {
                Colour::Number
            }
            rust::Kind::Word if token.text == "_" => continue,
            rust::Kind::Word
                if rust::identifier(token.text).is_none_or(|plain| plain != token.text) =>
            {
                Colour::Keyword
            }
            rust::Kind::Word if is_type || token.text.starts_with(char::is_uppercase) => {
                Colour::Type
            }
            rust::Kind::Word
                if next.is_some_and(|next| next.text == "!")
                    && tokens.get(index + 2).is_some_and(|open| open.nesting() > 0) =>
            {
                Colour::Macro
            }
            rust::Kind::Word => continue,
        };
        add(span.part(token.range()), colour);
    }
}
