//! Puts a mismatch in a `.mly` file into words.

use super::Rule;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::steps::{Mismatch, Steps, too_deep};

/// The diagnostic for a mismatch, and whether the rest of the file is lost with it.
pub fn explain(steps: &Steps<'_>, mismatch: &Mismatch<Rule>) -> (Diagnostic, bool) {
    let offset = mismatch.offset;
    let rest = &steps.text[offset..];
    let mark = |width: usize| Span::new(steps.file, offset, offset + width);
    if mismatch.expected.contains(&Rule::shallow) {
        return (too_deep(mark(0)), false);
    }
    let mut expected: Vec<&str> = Vec::new();
    for &word in mismatch.expected.iter().flat_map(|&rule| describe(rule)) {
        if !expected.contains(&word) {
            expected.push(word);
        }
    }
    if expected.contains(&SYMBOL) {
        expected.retain(|word| !["a name", "an alias", SYMBOL].contains(word));
        expected.insert(0, SYMBOL);
    }
    let unclosed = |what: &str, opening: &str, closing: &str| {
        Diagnostic::error(mark(opening.len()), format!("this {what} is never closed"))
            .label(format!("no `{closing}` matches this `{opening}`"))
    };
    let rust_note = "Rust's rules hold inside: look for an unclosed bracket, string or comment";
    if rest.starts_with("/*") {
        return (unclosed("comment", "/*", "*/"), true);
    } else if rest.starts_with("(*") {
        return (unclosed("comment", "(*", "*)"), true);
    } else if rest.starts_with("%{") {
        return (unclosed("header", "%{", "%}").note(rust_note), true);
    } else if rest.starts_with('{') && expected.contains(&ACTION) {
        return (unclosed("action", "{", "}").note(rust_note), false);
    } else if rest.starts_with('<') && (expected.contains(&TYPE) || mismatch.expected.contains(&Rule::point_free)) {
        return (unclosed("type", "<", ">"), false);
    } else if rest.starts_with("[@") && mismatch.expected.contains(&Rule::attribute) {
        return (unclosed("attribute", "[@", "]"), false);
    } else if rest.starts_with('"') && (expected.contains(&SYMBOL) || expected.contains(&"an alias")) {
        return (unclosed("alias", "\"", "\""), false);
    }
    let error = steps.unexpected(offset, &expected);
    let in_declarations = expected.contains(&DECLARATION);
    let error = if in_declarations && (rest.is_empty() || rest.starts_with([':', '|']) || rest.starts_with("->")) {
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

const ACTION: &str = "an action";
const DECLARATION: &str = "a declaration";
const SYMBOL: &str = "a symbol";
const TYPE: &str = "a type in `<` and `>`";

/// What to call a rule that was expected. Rare and optional parts go unmentioned.
fn describe(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::name | Rule::token => &["a name"],
        Rule::alias => &["an alias"],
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
        Rule::declaration_start | Rule::next_declaration | Rule::keyword | Rule::separator => &[DECLARATION, "`%%`"],
        Rule::rule_step | Rule::old_rule | Rule::new_rule => &["a rule"],
        Rule::next_rule => &["the next rule"],
        _ => &[],
    }
}
