//! The patterns of a `match` statement.

use super::Checked;
use crate::error::Finding;
use crate::parser::views::{ClassPattern, MappingPattern};
use crate::parser::{Kind, Node};

/// The name after `as` or `**`.
pub fn bound_name(name: Node) -> Checked {
    if name.text() == "_" {
        return Err(Finding::at(
            name,
            "`_` binds nothing in a pattern, so it cannot stand here",
        ));
    }
    Ok(())
}

pub fn mapping(pattern: MappingPattern) -> Checked {
    let mut entries = pattern.entries();
    let rest = entries.find(|entry| entry.kind() == Kind::DoubleStarPattern);
    if let (Some(rest), Some(_)) = (rest, entries.next()) {
        return Err(Finding::at(rest, "a `**` pattern must be the last"));
    }
    Ok(())
}

pub fn class(pattern: ClassPattern) -> Checked {
    let mut after_keyword = false;
    for argument in pattern.arguments() {
        if argument.kind() == Kind::KeywordPattern {
            after_keyword = true;
        } else if after_keyword {
            return Err(Finding::at(
                argument,
                "a positional pattern cannot follow a keyword pattern",
            ));
        }
    }
    Ok(())
}
