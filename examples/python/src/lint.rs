//! A small linter. Each rule looks at one node through its view.

use crate::error::Finding;
use crate::parser::views::{Comparison, ExceptClause, ImportFrom, Parameter};
use crate::parser::{Kind, Node, Tree};

const RULES: [fn(Node) -> Option<Finding>; 4] =
    [bare_except, equal_to_none, mutable_default, star_import];

/// Finds what is valid but probably a mistake, in the order of the text.
pub fn lint(tree: &Tree) -> Vec<Finding> {
    let mut findings = Vec::new();
    for node in tree.root().descendants() {
        findings.extend(RULES.iter().filter_map(|rule| rule(node)));
    }
    findings.sort_by_key(|finding| finding.span.start);
    findings
}

fn bare_except(node: Node) -> Option<Finding> {
    if node.cast::<ExceptClause>()?.exception().is_some() {
        return None;
    }
    Some(Finding::at(
        node.leaves().next()?,
        "a bare `except` also catches `KeyboardInterrupt`",
    ))
}

fn equal_to_none(node: Node) -> Option<Finding> {
    let comparison = node.cast::<Comparison>()?;
    for (operator, right) in comparison.operators().zip(comparison.operands().skip(1)) {
        if matches!(operator.kind(), Kind::EQUAL | Kind::NOT_EQUAL) && right.kind() == Kind::NONE {
            return Some(Finding::at(
                operator,
                "compare with `None` by `is` or `is not`",
            ));
        }
    }
    None
}

fn mutable_default(node: Node) -> Option<Finding> {
    let default = node.cast::<Parameter>()?.default()?;
    if !matches!(default.kind(), Kind::List | Kind::Set | Kind::Dict) {
        return None;
    }
    Some(Finding::at(
        default,
        "all calls share this default, and any of them can change it",
    ))
}

fn star_import(node: Node) -> Option<Finding> {
    let star = node.cast::<ImportFrom>()?.star()?;
    Some(Finding::at(star, "`import *` hides where names come from"))
}
