//! The rules of Python's syntax that a grammar says badly, or with a poor message.
//!
//! One pass over the tree hands each node to the check for its kind. No check recurses, so any depth is safe. A check
//! gives the first fault that it finds in its node.

mod f_strings;
mod order;
mod patterns;
mod strings;
mod targets;

use crate::error::Finding;
use crate::parser::views::{
    AnnotatedAssignment, AsPattern, AugmentedAssignment, DoubleStarPattern, ForClause,
    ForStatement, WithItem,
};
use crate::parser::{Kind, Node, Tree};

type Checked = Result<(), Finding>;

pub fn run(tree: &Tree) -> Vec<Finding> {
    let mut findings = Vec::new();
    if let Some(offset) = tree.text().find('\0') {
        let message = "source code cannot have a null character";
        findings.push(Finding::new(offset..offset + 1, message));
    }
    for node in tree.root().descendants() {
        if let Some(Err(finding)) = check(node) {
            findings.push(finding);
        }
    }
    findings
}

/// Gives `None` if there is nothing to check. That includes a node which a syntax error has left without some part.
fn check(node: Node) -> Option<Checked> {
    Some(match node.kind() {
        Kind::Assignment => targets::assignment(node.cast()?),
        Kind::AugmentedAssignment => targets::single(node.cast::<AugmentedAssignment>()?.target()?),
        Kind::AnnotatedAssignment => {
            targets::annotated(node.cast::<AnnotatedAssignment>()?.target()?)
        }
        Kind::ForStatement => targets::assigned(node.cast::<ForStatement>()?.target()?),
        Kind::ForClause => targets::assigned(node.cast::<ForClause>()?.target()?),
        Kind::WithItem => targets::assigned(node.cast::<WithItem>()?.target()?),
        Kind::DelStatement => targets::deletion(node.cast()?),
        Kind::Arguments => order::arguments(node.cast()?),
        Kind::Parameters => order::parameters(node.cast()?),
        Kind::AsPattern => patterns::bound_name(node.cast::<AsPattern>()?.name()?),
        Kind::DoubleStarPattern => patterns::bound_name(node.cast::<DoubleStarPattern>()?.name()?),
        Kind::MappingPattern => patterns::mapping(node.cast()?),
        Kind::ClassPattern => patterns::class(node.cast()?),
        Kind::STRING => strings::string(node),
        Kind::BYTES => strings::bytes(node),
        Kind::ESCAPE => strings::escape(node),
        Kind::Concatenation => strings::concatenation(node.cast()?),
        Kind::FString => f_strings::check(node.cast()?),
        _ => return None,
    })
}
