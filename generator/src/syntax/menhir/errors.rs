//! Puts a mismatch in a `.mly` file into words.

use super::reader::Rule;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::syntax::steps::{Bracket, Mismatch, Steps};

pub struct Mistake {
    pub diagnostic: Diagnostic,
    /// It is a comment or a header that is never closed, so the rest of the file is a part of it.
    pub swallows_the_rest: bool,
}

pub fn explain(steps: &Steps<'_>, mismatch: &Mismatch<Rule>, limits: Limits) -> Mistake {
    let offset = mismatch.offset;
    if mismatch.expects(Rule::shallow) {
        return Mistake {
            diagnostic: too_deep(Span::new(steps.file, offset, offset), limits),
            swallows_the_rest: false,
        };
    }
    let expected = expected_words(mismatch);
    let brackets = possible_brackets(mismatch, &expected);
    if let Some(bracket) = steps.bracket_at(offset, &brackets) {
        let mut diagnostic = steps.unclosed(offset, bracket);
        if [Bracket::HEADER, Bracket::ACTION].contains(&bracket) {
            diagnostic = diagnostic
                .note("Rust's rules hold inside: look for an unclosed bracket, string or comment");
        }
        return Mistake {
            diagnostic,
            swallows_the_rest: OPEN_ANYWHERE.contains(&bracket),
        };
    }
    let mut diagnostic = steps.unexpected(offset, &expected);
    if let Some(help) = advice(&steps.text[offset..], &expected) {
        diagnostic = diagnostic.help(help);
    }
    Mistake {
        diagnostic,
        swallows_the_rest: false,
    }
}

/// What could have come. "A symbol" goes first, and stands for a name and an alias too.
fn expected_words(mismatch: &Mismatch<Rule>) -> Vec<&'static str> {
    let mut expected = mismatch.words(describe);
    if expected.contains(&SYMBOL) {
        expected.retain(|word| !["a name", "an alias", SYMBOL].contains(word));
        expected.insert(0, SYMBOL);
    }
    expected
}

/// The brackets that are taken to be unclosed wherever reading stops at one.
const OPEN_ANYWHERE: [Bracket; 3] = [Bracket::COMMENT, Bracket::OCAML_COMMENT, Bracket::HEADER];

/// The brackets that may open at a mismatch. If one stands there, it failed for want of its end.
fn possible_brackets(mismatch: &Mismatch<Rule>, expected: &[&str]) -> Vec<Bracket> {
    let mut brackets = OPEN_ANYWHERE.to_vec();
    if expected.contains(&ACTION) || mismatch.expects(Rule::lexer_action) {
        brackets.push(Bracket::ACTION);
    }
    if mismatch.expects(Rule::angled) || mismatch.expects(Rule::point_free) {
        brackets.push(Bracket::TYPE);
    }
    if mismatch.expects(Rule::attribute) {
        brackets.push(Bracket::ATTRIBUTE);
    }
    if mismatch.expects(Rule::regex) {
        brackets.push(Bracket::new("regex", "r\"", "\""));
        brackets.push(Bracket::new("regex", "r#\"", "\"#"));
    }
    if expected.contains(&SYMBOL) || mismatch.expects(Rule::alias) {
        brackets.push(Bracket::new("alias", "\"", "\""));
    }
    brackets
}

/// Help for the slips that come from the habits of other tools. `found` is the text from the mismatch on.
fn advice(found: &str, expected: &[&str]) -> Option<&'static str> {
    let lacks_separator =
        found.is_empty() || found.starts_with([':', '|']) || found.starts_with("->");
    if lacks_separator && expected.contains(&DECLARATION) {
        Some("the declarations end with `%%`, and the rules come after it")
    } else if found.starts_with('\'') && expected.contains(&SYMBOL) {
        Some("declare a token with an alias, as in `%token PLUS \"+\"`, and write `\"+\"`")
    } else if found.starts_with("=>") {
        Some("an action is written in braces, as in `n = INT { n }`")
    } else if found.starts_with("join")
        && expected.contains(&"`pop`")
        && !expected.contains(&"`join`")
    {
        Some("only a `%skip` can join two lines")
    } else if found.starts_with("%merge") {
        Some("`%merge` is a declaration for a whole rule, as in `%merge expr { |a, b| ... }`")
    } else if found.starts_with("%empty") {
        Some("an empty production is written with no symbols")
    } else {
        None
    }
}

/// Help that shows how a declaration is written, for those whose parts have a fixed order.
pub fn usage(keyword: &str) -> Option<String> {
    let example = match keyword {
        "%pattern" => r#"digits r"[0-9]+""#,
        "%fallback" => r#"ID "limit" "key""#,
        "%split" => r#"">>" = ">" ">""#,
        "%layout" => r#"NL INDENT DEDENT except "(" ")""#,
        "%state" => "<depth: usize> { 1 }",
        "%merge" => "expr { |a, b| Expr::either(a, b) }",
        "%label" => r#"expr "an expression""#,
        "%where" => "<T::Item: Clone>",
        "%at_end" => "TOKEN { action } -> pop",
        _ => return None,
    };
    Some(format!(
        "`{keyword}` is written as in `{keyword} {example}`"
    ))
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
        Rule::token_symbol | Rule::layout_token => &["a token"],
        Rule::name | Rule::token | Rule::pattern_name => &["a name"],
        Rule::alias => &["an alias"],
        Rule::regex => &["a regex"],
        Rule::pop | Rule::push | Rule::switch => &["`push(mode)`", "`pop`", "`switch(mode)`"],
        Rule::join => &["`join`"],
        Rule::except => &["`except`"],
        Rule::equals_sign => &["`=`"],
        Rule::number => &["a number"],
        Rule::action | Rule::rule_action | Rule::point_free => &[ACTION],
        Rule::comparison => &["`==`", "`!=`"],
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
