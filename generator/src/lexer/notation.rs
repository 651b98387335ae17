//! Parses one string: the syntax of the `regex` crate, and also `(?&name)`, `(?=x)` and `(?!x)`.
//!
//! regex-syntax knows none of those three, yet only it can tell them from the same characters in a class, in a comment
//! or after a backslash. So it parses twice. First every `(?&` is `(_&`, and so on, which is valid anywhere. Those that
//! prove to open a group are then `(?:`, and the others are as they were written. No offset changes.

use regex_syntax::ast::{self, Ast};

use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::literal;
use crate::syntax::tree::Text;

const OPENERS: [&str; 5] = ["(?&", "(?=", "(?!", "(?<=", "(?<!"];

pub struct Parsed {
    pub tree: Ast,
    /// The regex that the offsets of the tree are in.
    pub text: String,
    pub span: Span,
    /// A literal is escaped, so its offsets are not those of the file.
    is_literal: bool,
}

/// What a group stands for.
pub enum Meaning<'a> {
    Group,
    Reference(&'a str),
    Context { must_match: bool },
    LookBehind,
}

pub fn literal(quoted: &Text) -> Result<Parsed, Box<Diagnostic>> {
    let text = regex_syntax::escape(&literal::unquote(&quoted.text));
    let tree = ast::parse::Parser::new()
        .parse(&text)
        .map_err(|error| invalid(quoted.span, error.kind()))?;
    Ok(Parsed {
        tree,
        text,
        span: quoted.span,
        is_literal: true,
    })
}

pub fn regex(source: &Text) -> Result<Parsed, Box<Diagnostic>> {
    let parse = |text: &str| {
        ast::parse::Parser::new().parse(text).map_err(|error| {
            let range = error.span().start.offset..error.span().end.offset;
            let mut error = invalid(source.span.part(range.clone()), error.kind());
            if let Some(name) = name_in_braces(text, range.start) {
                *error = error.help(format!(
                    "a `%pattern` is used as `(?&{name})`, and a brace is written `\\{{`"
                ));
            }
            error
        })
    };
    let mut disguised = source.text.clone();
    for opener in OPENERS {
        disguised = disguised.replace(opener, &opener.replace('?', "_"));
    }
    let mut tree = parse(&disguised)?;
    if disguised != source.text {
        let mut plain = source.text.clone();
        make_groups_plain(&tree, &mut plain);
        tree = parse(&plain)?;
    }
    Ok(Parsed {
        tree,
        text: source.text.clone(),
        span: source.span,
        is_literal: false,
    })
}

/// Finds flex's way to use a definition, `{name}`, at the place of an error. That is at the brace or just after it.
fn name_in_braces(text: &str, place: usize) -> Option<&str> {
    let mut rest = text.get(place..)?;
    if !text[..place].ends_with('{') {
        rest = rest.strip_prefix('{')?;
    }
    let (name, _) = rest.split_once('}')?;
    let is_name = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_name.then_some(name)
}

/// regex-syntax bounds the depth of this recursion.
fn make_groups_plain(node: &Ast, text: &mut String) {
    let children = match node {
        Ast::Alternation(alternation) => &alternation.asts[..],
        Ast::Concat(concatenation) => &concatenation.asts,
        Ast::Repetition(repetition) => std::slice::from_ref(&*repetition.ast),
        Ast::Group(group) => {
            let start = group.span.start.offset;
            if OPENERS
                .iter()
                .any(|opener| text[start..].starts_with(opener))
            {
                text.replace_range(start..start + "(?:".len(), "(?:");
            }
            std::slice::from_ref(&*group.ast)
        }
        _ => &[],
    };
    for child in children {
        make_groups_plain(child, text);
    }
}

pub fn invalid(span: Span, cause: &dyn std::fmt::Display) -> Box<Diagnostic> {
    Diagnostic::error(span, format!("invalid regex: {cause}")).into()
}

impl Parsed {
    /// Where a part of the tree is in its file.
    pub fn locate(&self, part: &ast::Span) -> Span {
        if self.is_literal {
            return self.span;
        }
        self.span.part(part.start.offset..part.end.offset)
    }

    pub fn text_of(&self, part: &ast::Span) -> &str {
        &self.text[part.start.offset..part.end.offset]
    }

    pub fn meaning(&self, group: &ast::Group) -> Meaning<'_> {
        let text = self.text_of(&group.span);
        match text.as_bytes() {
            [b'(', b'?', b'&', ..] => Meaning::Reference(&text["(?&".len()..text.len() - 1]),
            [b'(', b'?', b'=', ..] => Meaning::Context { must_match: true },
            [b'(', b'?', b'!', ..] => Meaning::Context { must_match: false },
            [b'(', b'?', b'<', b'=' | b'!', ..] => Meaning::LookBehind,
            _ => Meaning::Group,
        }
    }
}
