//! The declarations about the whole automaton: `%define`, `%expect` and `%default-prec`.

use super::remarks::Remarks;
use crate::options::Construction;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::source::Span;
use crate::support::words;
use crate::syntax::tree::{BisonSettings, Count, Expectation, Text};

const KEEP_UNREACHABLE: &str = "lr.keep-unreachable-state";
const DEFAULT_REDUCTION: &str = "lr.default-reduction";
const RAW_TOKENS: &str = "api.token.raw";
const BOOLEAN: &[&str] = &["true", "false"];

/// The variables that Bison itself reads, with their values. The others are for the output.
const VARIABLES: [(&str, &[&str]); 4] = [
    ("lr.type", &["lalr", "ielr", "canonical-lr"]),
    (DEFAULT_REDUCTION, &["most", "consistent", "accepting"]),
    (KEEP_UNREACHABLE, BOOLEAN),
    (RAW_TOKENS, BOOLEAN),
];

/// The old names of variables, each with the new one.
const RENAMED: [(&str, &str); 10] = [
    ("lr.keep-unreachable-states", KEEP_UNREACHABLE),
    ("lr.keep_unreachable_states", KEEP_UNREACHABLE),
    ("lr.default-reductions", DEFAULT_REDUCTION),
    ("api.push_pull", "api.push-pull"),
    ("api.tokens.prefix", "api.token.prefix"),
    ("lex_symbol", "api.token.constructor"),
    ("location_type", "api.location.type"),
    ("namespace", "api.namespace"),
    ("parser_class_name", "api.parser.class"),
    ("stype", "api.value.type"),
];

#[derive(Default)]
pub struct Settings {
    /// The value of each variable, with the place of its name.
    variables: Map<String, Text>,
    /// Whether `%expect-rr` has any force, which in Bison takes `%glr-parser`.
    pub counts_reductions: bool,
    /// The last `%expect` and `%expect-rr` that are not on a production.
    pub overall: Expectation,
    pub of_productions: Vec<Expectation>,
    /// The `%no-default-prec` that no `%default-prec` has followed.
    pub no_default_prec: Option<Span>,
}

impl Settings {
    /// Takes in a `%define`. `value` is as it is written, with any quotes or braces.
    pub fn define(&mut self, variable: &Text, value: Option<Text>, remarks: &mut Remarks) {
        let mut name = variable.text.as_str();
        if let Some(&(old, new)) = RENAMED.iter().find(|(old, _)| *old == name) {
            remarks.deprecated(variable.span, old, new);
            name = new;
        }
        let is_wrapped = |value: &Text| value.text.starts_with(['"', '{']);
        let mut text = match &value {
            Some(value) if is_wrapped(value) => value.inside(1).text,
            Some(value) => value.text.clone(),
            None => String::new(),
        };
        if let Some(&(_, values)) = VARIABLES.iter().find(|(known, _)| *known == name) {
            if text.is_empty() && values == BOOLEAN {
                text = "true".to_string();
            }
            let span = value.as_ref().map_or(variable.span, |value| value.span);
            if !values.contains(&text.as_str()) {
                let message = format!("`{name}` can be {}", words::list(values, "or"));
                remarks.add(Diagnostic::error(span, message).suggest(&text, values.to_vec()));
            } else if value.as_ref().is_some_and(is_wrapped) {
                remarks.warn(span, format!("`{name}` takes a bare word, as in `{text}`"));
            }
        }
        let span = variable.span;
        match self.variables.get(name) {
            Some(first) if first.text == text => {
                remarks.warn(span, format!("`{name}` is defined again"));
            }
            Some(first) => remarks.twice(&format!("`{name}` is defined"), span, first.span),
            None => {
                self.variables.insert(name.to_string(), Text { text, span });
            }
        }
    }

    fn value(&self, variable: &str) -> Option<&str> {
        Some(&self.variables.get(variable)?.text)
    }

    /// Whether tokens are numbered as in the tables, which leaves no room for characters.
    pub fn has_raw_tokens(&self) -> bool {
        self.value(RAW_TOKENS) == Some("true")
    }

    pub fn finish(mut self, remarks: &mut Remarks) -> BisonSettings {
        let construction = match self.value("lr.type") {
            Some("ielr") => Construction::Minimal,
            Some("canonical-lr") => Construction::Canonical,
            _ => Construction::Lalr,
        };
        let keeps_unreachable_states = self.value(KEEP_UNREACHABLE) == Some("true");
        if self.overall.span().is_some() {
            self.of_productions.insert(0, self.overall);
        }
        let mut expectations = self.of_productions;
        for expectation in &mut expectations {
            if !self.counts_reductions
                && let Some(Count { span, .. }) = expectation.reduce_reduce.take()
            {
                remarks.warn(span, "`%expect-rr` has no effect without `%glr-parser`");
            }
        }
        BisonSettings {
            construction,
            keeps_unreachable_states,
            expectations,
        }
    }
}

/// Takes in an `%expect` or an `%expect-rr`, which replaces an earlier one.
pub fn expect(expectation: &mut Expectation, keyword: &str, conflicts: u32, span: Span) {
    let conflicts = conflicts as usize;
    let count = Some(Count { conflicts, span });
    if keyword == "%expect" {
        expectation.shift_reduce = count;
    } else {
        expectation.reduce_reduce = count;
    }
}
