//! Puts a mismatch in a `.mly` file into words.

use super::Rule;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::syntax::steps::{Mismatch, Steps};

/// The diagnostic for a mismatch, and whether the rest of the file is lost with it.
pub fn explain(steps: &Steps<'_>, mismatch: &Mismatch<Rule>, limits: Limits) -> (Diagnostic, bool) {
    let offset = mismatch.offset;
    let rest = &steps.text[offset..];
    let wanted = |rule| mismatch.expected.contains(&rule);
    if wanted(Rule::shallow) {
        return (
            too_deep(Span::new(steps.file, offset, offset), limits),
            false,
        );
    }
    let mut expected = mismatch.words(describe);
    let wants_alias = expected.contains(&SYMBOL) || wanted(Rule::alias);
    if expected.contains(&SYMBOL) {
        expected.retain(|word| !["a name", "an alias", SYMBOL].contains(word));
        expected.insert(0, SYMBOL);
    }
    let brackets = [
        (("comment", "/*", "*/"), true),
        (("comment", "(*", "*)"), true),
        (("header", "%{", "%}"), true),
        (
            ("action", "{", "}"),
            expected.contains(&ACTION) || wanted(Rule::lexer_action),
        ),
        (
            ("type", "<", ">"),
            wanted(Rule::angled) || wanted(Rule::point_free),
        ),
        (("attribute", "[@", "]"), wanted(Rule::attribute)),
        (("regex", "r\"", "\""), wanted(Rule::regex)),
        (("regex", "r#\"", "\"#"), wanted(Rule::regex)),
        (("alias", "\"", "\""), wants_alias),
    ];
    for (bracket, _) in brackets.into_iter().filter(|&(_, could_open)| could_open) {
        if let Some(error) = steps.unclosed(offset, bracket) {
            let note = "Rust's rules hold inside: look for an unclosed bracket, string or comment";
            return (
                if matches!(bracket.0, "header" | "action") {
                    error.note(note)
                } else {
                    error
                },
                matches!(bracket.0, "header" | "comment"),
            );
        }
    }
    let error = steps.unexpected(offset, &expected);
    let in_declarations = expected.contains(&DECLARATION);
    let error = if in_declarations
        && (rest.is_empty() || rest.starts_with([':', '|']) || rest.starts_with("->"))
    {
        error.help("the declarations end with `%%`, and the rules come after it")
    } else if rest.starts_with('\'') && expected.contains(&SYMBOL) {
        error.help("declare a token with an alias, as in `%token PLUS \"+\"`, and write `\"+\"`")
    } else if rest.starts_with("=>") {
        error.help("an action is written in braces, as in `n = INT { n }`")
    } else if rest.starts_with("%empty") {
        error.help("an empty production is written with no symbols")
    } else {
        error
    };
    (error, false)
}

pub fn too_deep(span: Span, limits: Limits) -> Diagnostic {
    limits.exceeded(Limit::Nesting, span, "this is nested too deeply")
}

const ACTION: &str = "an action";
const DECLARATION: &str = "a declaration";
const SYMBOL: &str = "a symbol";
const TYPE: &str = "a type in `<` and `>`";

/// What to call a rule that was expected. Rare and optional parts go unmentioned.
fn describe(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::name | Rule::token => &["a name"],
        Rule::alias => &["an alias"],
        Rule::regex => &["a regex"],
        Rule::pop | Rule::push | Rule::switch => &["`push(mode)`", "`pop`", "`switch(mode)`"],
        Rule::number => &["a number"],
        Rule::action | Rule::point_free => &[ACTION],
        Rule::angled => &[TYPE],
        Rule::bare_type => &["a type"],
        Rule::colon => &["`:`"],
        Rule::bar => &["`|`"],
        Rule::comma => &["`,`"],
        Rule::semicolon => &["`;`"],
        Rule::close => &["`)`"],
        Rule::defines => &["`:=`", "`==`"],
        Rule::rule_type => &["`->`"],
        Rule::variant_pattern => &["a pattern"],
        Rule::allowance => &["the name of a warning"],
        Rule::binding | Rule::pun | Rule::tuple => &["a name"],
        Rule::old_producer | Rule::new_producer | Rule::old_actual | Rule::new_actual => &[SYMBOL],
        Rule::new_body | Rule::new_production | Rule::new_argument => &[SYMBOL, ACTION],
        Rule::declaration_start | Rule::next_declaration | Rule::keyword | Rule::separator => {
            &[DECLARATION, "`%%`"]
        }
        Rule::rule_step | Rule::old_rule | Rule::new_rule => &["a rule"],
        Rule::next_rule => &["the next rule"],
        _ => &[],
    }
}
