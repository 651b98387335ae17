//! A concrete tree in, an abstract tree out.
//!
//! This pass finds the few mistakes that pest cannot, such as two `%prec` on one production. It reports
//! them together with the syntax errors of the concrete tree, item by item.

use super::declarations;
use super::rules::Builder;
use crate::options::Options;
use crate::support::diagnostic::Diagnostic;
use crate::syntax::concrete::{ConcreteTree, Kind};
use crate::syntax::tree::{Dialect, File};

/// `text` is what `tree` was parsed from.
pub fn build(
    tree: &ConcreteTree,
    text: &str,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> File {
    let mut file = File::new(tree.root().span().file, Dialect::Menhir);
    let mut builder = Builder::new(text, options);
    let mut errors = tree.errors.iter().peekable();
    let mut end_of_damage = 0;
    // The `#[cfg]`s of the next declaration.
    let mut conditions = Vec::new();
    for item in tree.root().children() {
        let start = item.span().start;
        while let Some(error) = errors.next_if(|error| error.damaged.start <= start) {
            diagnostics.push(error.diagnostic.clone());
            end_of_damage = error.damaged.end;
        }
        match item.kind() {
            Kind::Cfg => conditions.push(item),
            Kind::Declaration => {
                let is_included = builder.is_included(conditions.drain(..), item);
                if is_included {
                    file.declarations
                        .extend(declarations::build(&mut builder, item));
                }
            }
            Kind::Rule => file.rules.extend(builder.rule(item)),
            Kind::Separator if file.end_of_declarations.is_none() => {
                file.end_of_declarations = Some(item.span().at_start());
                if let Some(last) = conditions.last() {
                    let message = "expected a declaration after this `#[cfg]`";
                    builder
                        .diagnostics
                        .push(Diagnostic::error(last.span(), message));
                }
            }
            Kind::Trailer => file.trailer = Some(builder.text(item)),
            _ => {}
        }
        if start < end_of_damage {
            builder.diagnostics.clear();
        } else {
            diagnostics.append(&mut builder.diagnostics);
        }
    }
    diagnostics.extend(errors.map(|error| error.diagnostic.clone()));
    file.features = builder.asked_features;
    file.dormant = builder.dormant;
    file
}
