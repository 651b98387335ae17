//! The places where a `.y` file names a symbol, other than to declare it.

use crate::syntax::tree::{ActualKind, DeclarationKind, File, Text};

pub struct Mention<'f> {
    pub symbol: &'f mut Text,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It is in a precedence line.
    Ranked,
    Producer,
    /// It follows `%prec`.
    Annotation,
}

/// Those in precedence lines, and then those in rules.
pub fn all(file: &mut File) -> Vec<Mention<'_>> {
    let mut mentions = Vec::new();
    let mut add = |symbol, role| mentions.push(Mention { symbol, role });
    for declaration in &mut file.declarations {
        if let DeclarationKind::Precedence { symbols, .. } = &mut declaration.kind {
            for symbol in symbols {
                add(symbol, Role::Ranked);
            }
        }
    }
    let groups = file.rules.iter_mut().flat_map(|rule| &mut rule.body.groups);
    for production in groups.flat_map(|group| &mut group.productions) {
        for producer in &mut production.producers {
            if let ActualKind::Apply(symbol, _) = &mut producer.actual.kind {
                add(symbol, Role::Producer);
            }
        }
        if let Some(symbol) = &mut production.precedence {
            add(symbol, Role::Annotation);
        }
    }
    mentions
}
