//! Puts position keywords in the place of the names that `@L` and `@R` have.
//!
//! `<l:@L> ... <r:@R> => Node::new(l..r)` becomes `{ Node::new($loc) }`. Where a name cannot safely be replaced, the action
//! starts with a `let` for it.

use std::ops::Range;

use super::bindings;
use super::positions::Position;
use super::spots::{Keyword, Subject};
use super::variables::Code;
use crate::syntax::lalrpop::ast::{Symbol, SymbolKind};
use crate::syntax::rust;
use crate::syntax::tree::{Modifier, Pattern};

/// An action with its markers replaced, and the statements that must come before it.
pub struct Replaced {
    pub lets: Vec<String>,
    pub code: String,
}

pub struct Markers<'a> {
    pub symbols: &'a [Symbol],
    pub patterns: &'a [Pattern],
    /// The index and the position of each marker.
    pub positions: Vec<(usize, &'a Position)>,
}

impl Markers<'_> {
    pub fn replace(&self, text: &str) -> Replaced {
        let code = Code::new(text);
        let mut lets = Vec::new();
        let mut edits = Vec::new();
        for &(index, position) in &self.positions {
            let Pattern::Name { name, mutable } = &self.patterns[index] else {
                continue;
            };
            if !code.may_use(&name.text) {
                continue;
            }
            let variable = bindings::value(&self.patterns[index]);
            let expression = self.expression(position);
            match code.plain_uses(&name.text) {
                Some(uses) if !mutable && self.can_move(position, &code) => {
                    for used in uses {
                        let field = if used.is_shorthand {
                            format!("{variable}: ")
                        } else {
                            String::new()
                        };
                        edits.push((used.range, field + &expression));
                    }
                }
                _ if *mutable => lets.push(format!("let mut {variable} = {expression};")),
                _ => lets.push(format!("let {variable} = {expression};")),
            }
        }
        edits.sort_by_key(|(range, _)| range.start);
        let code = join_ranges(&rust::splice(text, edits));
        Replaced { lets, code }
    }

    /// Whether a position may be worked out in the middle of an action. A choice needs values that are gone by then.
    fn can_move(&self, position: &Position, code: &Code<'_>) -> bool {
        matches!(position, Position::Keyword(_)) || code.tokens.len() == 1
    }

    pub fn expression(&self, position: &Position) -> String {
        match position {
            Position::Keyword(keyword) => self.keyword(*keyword),
            Position::Choice(index, there, gone) => {
                let mut conditions = vec![self.has_matched(*index)];
                let mut rest = &**gone;
                while let Position::Choice(next, same, further) = rest
                    && same == there
                {
                    conditions.push(self.has_matched(*next));
                    rest = further;
                }
                let mut otherwise = self.expression(rest);
                if matches!(rest, Position::Keyword(_)) {
                    otherwise = format!("{{ {otherwise} }}");
                }
                format!(
                    "if {} {{ {} }} else {otherwise}",
                    conditions.join(" || "),
                    self.expression(there)
                )
            }
        }
    }

    fn has_matched(&self, index: usize) -> String {
        let name = self.name(index);
        match self.symbols[index].kind {
            SymbolKind::Repeat(_, Modifier::Option) => format!("{name}.is_some()"),
            SymbolKind::Repeat(_, _) => format!("!{name}.is_empty()"),
            _ => format!("!$span({name}).is_empty()"),
        }
    }

    fn keyword(&self, keyword: Keyword) -> String {
        let (word, subject, field) = match keyword {
            Keyword::Start(subject) => ("$startpos", subject, ""),
            Keyword::End(subject) => ("$endpos", subject, ""),
            Keyword::SpanStart(subject) => ("$span", subject, ".start"),
            Keyword::SpanEnd => ("$span", Subject::Production, ".end"),
            Keyword::Left(subject) => ("$leftpos", subject, ""),
            Keyword::Right(subject) => ("$rightpos", subject, ""),
        };
        match subject {
            Subject::Production => format!("{word}{field}"),
            Subject::Symbol(index) => format!("{word}({}){field}", self.name(index)),
        }
    }

    /// How an action refers to the symbol at `index`.
    fn name(&self, index: usize) -> String {
        if let Pattern::Name { .. } = self.patterns[index] {
            return bindings::value(&self.patterns[index]);
        }
        let number = self.symbols[..=index]
            .iter()
            .filter(|symbol| symbol.marker().is_none())
            .count();
        format!("${number}")
    }
}

/// Writes each range from a start to its own end as one keyword.
fn join_ranges(text: &str) -> String {
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    for (start, _) in text.match_indices('$') {
        let rest = &text[start..];
        let subject = rest
            .strip_prefix("$startpos")
            .and_then(|after| after.split_once(".."))
            .map_or("", |(subject, _)| subject);
        let forms = [
            (
                format!("$startpos{subject}..$endpos{subject}"),
                format!("$loc{subject}"),
            ),
            ("$span.start..$span.end".to_string(), "$span".to_string()),
        ];
        let is_name =
            subject.is_empty() || subject.starts_with('(') && !subject[1..].contains(['(', ' ']);
        for (long, short) in forms {
            // An operator beside the range would take one end of it.
            let before = text[..start].trim_end().chars().next_back();
            let after = rest
                .strip_prefix(&long)
                .map(|after| after.trim_start().chars().next());
            let is_whole = matches!(before, None | Some('(' | '[' | '{' | ',' | ':' | '=' | ';'))
                && matches!(after, Some(None | Some(')' | ']' | '}' | ',' | ';')));
            if is_whole && is_name {
                edits.push((start..start + long.len(), short));
            }
        }
    }
    rust::splice(text, edits)
}
