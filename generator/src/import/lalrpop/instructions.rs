//! Says what to change in a crate, around the grammar.

use super::context::Context;
use crate::syntax::lalrpop::ast::Rule;
use crate::syntax::lalrpop::token_names::snake_case;
use crate::syntax::rust;

/// What is known of the crate that has the grammar.
pub struct Project<'a> {
    /// The path of the port from the folder of `Cargo.toml`, with forward slashes.
    pub path: &'a str,
    /// The name of the `.lalrpop` file, without its extension.
    pub old_stem: &'a str,
    pub is_edition_2015: bool,
}

pub fn write(context: &Context<'_>, project: &Project<'_>) -> String {
    let path = project.path;
    let file = path.rsplit('/').next().unwrap_or(path);
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let module =
        rust::identifier(&snake_case(project.old_stem)).unwrap_or_else(|| "parser".to_string());
    let other_stem = if module == stem {
        String::new()
    } else {
        format!(", {stem:?}")
    };
    let mut text = format!(
        r#"In Cargo.toml, with the path or the git URL of Trilith:
    [dependencies]
  + trilith-runtime = {{ path = "../trilith/runtime" }}
  ~ lalrpop-util = {{ version = "0.23", default-features = false }}   # if your code names it; errors are its types
    [build-dependencies]
  - lalrpop = ...
  + trilith-build = {{ path = "../trilith/build-support" }}

In build.rs:
  - lalrpop::process_root().unwrap();
  + trilith_build::generate({path:?});

In the callers:
  - lalrpop_util::lalrpop_mod!({module});
  + trilith_runtime::parser_mod!({module}{other_stem});
"#
    );
    let mut starts: Vec<&Rule> = context
        .model
        .grammar
        .rules
        .iter()
        .filter(|rule| rule.is_start())
        .collect();
    starts.dedup_by_key(|rule| &rule.name.text);
    for rule in &starts {
        text += &change_of_call(context, rule, &module);
    }
    let first = starts
        .first()
        .map_or("", |rule| context.names.of_rule(rule));
    for note in notes(context, &format!("{module}::{first}"), &module) {
        text += &format!("\n{note}\n");
    }
    if project.is_edition_2015 {
        text += "\nThe parser needs edition 2018 or later. `cargo fix --edition` prepares the crate for that.\n";
    }
    text
}

fn change_of_call(context: &Context<'_>, rule: &Rule, module: &str) -> String {
    let grammar = &context.model.grammar;
    let mut old: Vec<String> = grammar
        .parameters
        .iter()
        .map(|parameter| parameter.name.text.clone())
        .collect();
    let mut new = old.clone();
    if context.uses_input() {
        new.push("text".to_string());
    }
    if context.has_lexer() {
        old.push("text".to_string());
        new.push(format!("{module}::lex(text)"));
    } else {
        old.push("tokens".to_string());
        let stream = if context.has_unit_location() {
            "tokens.into_iter().map(|token| ((), token, ()))"
        } else {
            "tokens"
        };
        new.push(stream.to_string());
    }
    let name = context.names.of_rule(rule);
    let arguments = new.join(", ");
    let call = if grammar.recovers() {
        format!("{name}_recovering({arguments}).into_value()")
    } else {
        format!("{name}({arguments})")
    };
    format!(
        "  - {module}::{}Parser::new().parse({})\n  + {module}::{call}\n",
        rule.name.text,
        old.join(", ")
    )
}

/// `function` is the path of one that parses.
fn notes(context: &Context<'_>, function: &str, module: &str) -> Vec<String> {
    let mut notes = Vec::new();
    if context.has_lexer() {
        notes.push(format!(
            "Where your code names `lalrpop_util::lexer::Token`, write `{module}::Token`. `to_string` gives its text."
        ));
        notes.push(format!(
            "`{function}_from_str` takes the text itself, and reports every error with its line."
        ));
        if !context.model.grammar.tiers.is_empty() {
            notes.push(
                "An error now lists the `expected` tokens in the order of the `match` block."
                    .to_string(),
            );
        }
    } else if context.model.grammar.location.is_none() && !context.has_unit_location() {
        notes.push(
            "The positions in an error are now the indices of tokens. A lexer that can fail must give\n`Result<(start, token, end), E>`."
                .to_string(),
        );
    }
    notes
}
