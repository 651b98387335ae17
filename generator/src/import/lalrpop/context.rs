//! What every part of a port is made from.

use super::instances::Instances;
use super::positions::{self, Positions};
use super::values::{self, Values};
use super::variables::{Code, names_in};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::syntax::lalrpop::Model;
use crate::syntax::lalrpop::names::{Names, Style};

pub struct Context<'a> {
    pub model: &'a Model,
    /// The text of the `.lalrpop` file.
    pub text: &'a str,
    pub names: Names,
    pub values: Values,
    pub positions: Positions,
}

impl<'a> Context<'a> {
    /// Returns one unless it reports an error.
    pub fn new(
        model: &'a Model,
        text: &'a str,
        limits: Limits,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Context<'a>> {
        let instances = Instances::new(model, limits)
            .map_err(|error| diagnostics.push(*error))
            .ok()?;
        Some(Context {
            model,
            text,
            names: model.names(Style::SnakeCase),
            values: values::find(model, &instances),
            positions: positions::find(model, &instances, diagnostics),
        })
    }

    pub fn has_lexer(&self) -> bool {
        self.model.grammar.external.is_none()
    }

    /// With its own lexer, LALRPOP gives each action the text as `input`. This says whether one uses that.
    pub fn uses_input(&self) -> bool {
        let mut alternatives = self
            .model
            .grammar
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives);
        self.has_lexer()
            && alternatives.any(|alternative| {
                let mut patterns = alternative
                    .symbols
                    .iter()
                    .filter_map(|symbol| symbol.binding.as_ref());
                let is_bound = patterns.any(|pattern| names_in(pattern).contains(&"input"));
                let action = alternative.action.as_ref();
                !is_bound
                    && action.is_some_and(|action| Code::new(&action.code.text).may_use("input"))
            })
    }

    /// Whether LALRPOP's positions are `()`, and the grammar's types say so. Otherwise the port counts the tokens.
    pub fn has_unit_location(&self) -> bool {
        let code = Code::new(self.text);
        let names_unit = |index| {
            matches!(code.near(index, 0), "ParseError" | "ErrorRecovery")
                && [1, 2, 3].map(|next| code.near(index, next)) == ["<", "(", ")"]
        };
        !self.has_lexer()
            && self.model.grammar.location.is_none()
            && (0..code.tokens.len()).any(names_unit)
    }
}
