//! What can be assigned to or deleted. The grammar reads a target as an expression, since only a later `=` tells them apart.

use super::Checked;
use crate::error::Finding;
use crate::parser::views::{
    Assignment, Attribute, Call, DelStatement, List, Parenthesized, Starred, Subscript, Tuple,
};
use crate::parser::{Kind, Node};

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Assign,
    Delete,
}

pub fn assignment(statement: Assignment) -> Checked {
    statement.targets().try_for_each(assigned)
}

pub fn deletion(statement: DelStatement) -> Checked {
    statement
        .targets()
        .try_for_each(|target| unpack(target, Use::Delete))
}

pub fn assigned(target: Node) -> Checked {
    unpack(target, Use::Assign)
}

/// The target of `+=` and its like.
pub fn single(target: Node) -> Checked {
    if is_single(target) {
        return Ok(());
    }
    let found = describe(without_brackets(target));
    Err(Finding::at(
        target,
        format!("this target must be one name, attribute or subscript, and not {found}"),
    ))
}

/// CPython takes the `(a)` of `(a).b: int` for the whole target, and so refuses that.
pub fn annotated(target: Node) -> Checked {
    single(target)?;
    let mut first = target;
    while let Some(inner) = operand(first) {
        first = inner;
    }
    if first != target && first.kind() == Kind::Parenthesized && is_single(first) {
        return Err(Finding::at(
            first,
            "an annotated target cannot start with another target in brackets",
        ));
    }
    Ok(())
}

/// Checks a target, and the targets in it if it is a tuple or a list.
fn unpack(target: Node, purpose: Use) -> Checked {
    if is_single(target) {
        return Ok(());
    }
    let mut waiting = vec![target];
    while let Some(node) = waiting.pop() {
        let node = without_brackets(node);
        let first_new = waiting.len();
        if let Some(tuple) = node.cast::<Tuple>() {
            waiting.extend(tuple.elements());
        } else if let Some(list) = node.cast::<List>() {
            waiting.extend(list.elements());
        } else if let (Some(starred), Use::Assign) = (node.cast::<Starred>(), purpose) {
            waiting.extend(starred.value());
        } else if !is_single(node) {
            let verb = match purpose {
                Use::Assign => "assign to",
                Use::Delete => "delete",
            };
            return Err(Finding::at(
                node,
                format!("cannot {verb} {}", describe(node)),
            ));
        }
        // The leftmost fault is the one to report.
        waiting[first_new..].reverse();
    }
    Ok(())
}

fn is_single(target: Node) -> bool {
    let target = without_brackets(target);
    target.is_missing()
        || matches!(
            target.kind(),
            Kind::NAME | Kind::MATCH | Kind::Attribute | Kind::Subscript
        )
}

fn without_brackets(mut node: Node) -> Node {
    while let Some(inner) = node.cast::<Parenthesized>().and_then(|outer| outer.value()) {
        node = inner;
    }
    node
}

/// The `a` of `a.b`, `a[b]` or `a(b)`.
fn operand(node: Node) -> Option<Node> {
    match node.kind() {
        Kind::Attribute => node.cast::<Attribute>()?.value(),
        Kind::Subscript => node.cast::<Subscript>()?.value(),
        _ => node.cast::<Call>()?.function(),
    }
}

fn describe(node: Node) -> &'static str {
    match node.kind() {
        Kind::INTEGER | Kind::FLOAT | Kind::IMAGINARY | Kind::STRING | Kind::BYTES => "a literal",
        Kind::FString | Kind::Concatenation => "a literal",
        Kind::NONE | Kind::TRUE | Kind::FALSE | Kind::ELLIPSIS => "a constant",
        Kind::Call => "a call",
        Kind::Comparison => "a comparison",
        Kind::Lambda => "a lambda",
        Kind::Tuple => "a tuple",
        Kind::List => "a list",
        Kind::Set => "a set",
        Kind::Dict => "a dictionary",
        Kind::Starred => "a starred expression",
        Kind::Generator => "a generator",
        Kind::ListComprehension | Kind::SetComprehension | Kind::DictComprehension => {
            "a comprehension"
        }
        _ => "an expression",
    }
}
