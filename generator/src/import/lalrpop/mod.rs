//! Ports a LALRPOP grammar, with its actions, its types and its comments.
//!
//! The port has the rules of the [`Model`], so it has the same automaton. What remains is to say what the code means:
//!
//! | Modules | Job |
//! |---|---|
//! | `instances`, `emptiness` | The grammar with its macros expanded, and what can be empty in it |
//! | `spots`, `positions`, `markers` | Where each `@L` and `@R` lies, which keyword says so, and how that gets into the action |
//! | `values`, `variables`, `bindings`, `actions` | Which values are used, under which names, and the code that uses them |
//! | `page`, `declarations`, `tokens`, `rules`, `layout` | The text |
//! | `differences`, `instructions` | What the user has to know |

mod actions;
mod bindings;
mod context;
mod declarations;
mod differences;
mod emptiness;
mod instances;
mod instructions;
mod layout;
mod markers;
mod page;
mod positions;
mod rules;
mod spots;
mod tokens;
mod values;
mod variables;

use std::collections::BTreeMap;

use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::limits::Limits;
use crate::syntax::lalrpop::Model;
use context::Context;
pub use instructions::Project;
use page::Page;

pub struct Port<'a> {
    context: Context<'a>,
}

impl<'a> Port<'a> {
    /// `text` is what the model was read from. There is a port unless an error is reported.
    pub fn new(
        model: &'a Model,
        text: &'a str,
        limits: Limits,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Port<'a>> {
        let context = Context::new(model, text, limits, diagnostics)?;
        differences::warn(&context, diagnostics);
        Some(Port { context })
    }

    /// The `.mly` file. `allowed` are the warnings to switch off, each with the symbol that it is about.
    pub fn text(&self, allowed: &[(Lint, String)]) -> String {
        let mut page = Page::new(self.context.text, &self.context.model.grammar);
        declarations::write(&mut page, &self.context, &allowances(allowed));
        rules::write(&mut page, &self.context);
        page.finish()
    }

    pub fn instructions(&self, project: &Project<'_>) -> String {
        instructions::write(&self.context, project)
    }
}

/// As in `unused_token(A, B)`, one for each warning.
fn allowances(allowed: &[(Lint, String)]) -> Vec<String> {
    let mut by_lint: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (lint, symbol) in allowed.iter().filter(|(lint, _)| Lint::ALL.contains(lint)) {
        let symbols = by_lint.entry(lint.name()).or_default();
        // An instance of a rule, or a `%skip`, cannot be named.
        let name = if symbol.contains('(') { "" } else { symbol };
        if !symbols.contains(&name) {
            symbols.push(name);
        }
    }
    let allowance = |(lint, symbols): (&str, Vec<&str>)| {
        if symbols.contains(&"") {
            lint.to_string()
        } else {
            format!("{lint}({})", symbols.join(", "))
        }
    };
    by_lint.into_iter().map(allowance).collect()
}
