//! The order of arguments and of parameters. The grammar takes each as a flat list in any order.

use super::Checked;
use crate::error::Finding;
use crate::parser::views::{Arguments, Parameter, Parameters};
use crate::parser::{Kind, Node};

pub fn arguments(arguments: Arguments) -> Checked {
    let mut after_keyword = false;
    let mut after_double_star = false;
    for item in arguments.items() {
        match item.kind() {
            Kind::KeywordArgument => after_keyword = true,
            Kind::DoubleStarred => after_double_star = true,
            Kind::Starred if after_double_star => {
                return refuse(item, "a `*` argument cannot follow a `**` argument");
            }
            Kind::Starred => {}
            _ if after_double_star => {
                return refuse(item, "a positional argument cannot follow a `**` argument");
            }
            _ if after_keyword => {
                return refuse(
                    item,
                    "a positional argument cannot follow a keyword argument",
                );
            }
            _ => {}
        }
    }
    Ok(())
}

pub fn parameters(parameters: Parameters) -> Checked {
    let mut after_parameter = false;
    let mut after_default = false;
    let mut after_slash = false;
    let mut after_star = false;
    let mut items = parameters.items().peekable();
    while let Some(item) = items.next() {
        let next = items.peek().map(|next| next.kind());
        match item.kind() {
            Kind::PositionalOnlyMarker if after_slash => {
                return refuse(item, "there can be only one `/`");
            }
            Kind::PositionalOnlyMarker if after_star => {
                return refuse(item, "the `/` must come before the `*`");
            }
            Kind::PositionalOnlyMarker if !after_parameter => {
                return refuse(item, "a `/` must follow at least one parameter");
            }
            Kind::PositionalOnlyMarker => after_slash = true,
            Kind::KeywordOnlyMarker | Kind::StarParameter if after_star => {
                return refuse(item, "there can be only one `*`");
            }
            Kind::KeywordOnlyMarker if next != Some(Kind::Parameter) => {
                return refuse(item, "a named parameter must follow a bare `*`");
            }
            Kind::KeywordOnlyMarker | Kind::StarParameter => after_star = true,
            Kind::DoubleStarParameter if next.is_some() => {
                return refuse(item, "a `**` parameter must be the last");
            }
            Kind::Parameter if has_default(item) => after_default = true,
            Kind::Parameter if after_default && !after_star => {
                return refuse(
                    item,
                    "this parameter needs a default, since an earlier one has one",
                );
            }
            _ => {}
        }
        after_parameter = true;
    }
    Ok(())
}

fn has_default(item: Node) -> bool {
    item.cast::<Parameter>()
        .is_some_and(|parameter| parameter.default().is_some())
}

fn refuse(item: Node, message: &str) -> Checked {
    Err(Finding::at(item, message))
}
