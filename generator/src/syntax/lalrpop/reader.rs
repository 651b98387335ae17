//! The pest parser of `lalrpop.pest`, and the words for what it expects.

use pest_derive::Parser;

use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::syntax::steps::{Bracket, Mismatch, Steps};

#[derive(Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/lalrpop/lalrpop.pest"]
pub struct Reader;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The parts of a pair, without the comments between them and the checks of depth.
pub fn parts<'a>(pair: &Pair<'a>) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    let all = pair.clone().into_inner();
    all.filter(|part| !matches!(part.as_rule(), Rule::rust_comment | Rule::shallow))
}

pub fn explain(steps: &Steps<'_>, mismatch: &Mismatch<Rule>, limits: Limits) -> Diagnostic {
    let offset = mismatch.offset;
    if mismatch.expects(Rule::shallow) {
        return too_deep(Span::new(steps.file, offset, offset), limits);
    }
    let mut brackets = vec![Bracket::COMMENT, Bracket::new("string", "\"", "\"")];
    if mismatch.expects(Rule::code) {
        brackets.push(Bracket::ACTION);
    }
    match steps.bracket_at(offset, &brackets) {
        Some(bracket) if bracket == Bracket::ACTION || !is_closed(&steps.text[offset..]) => {
            steps.unclosed(offset, bracket)
        }
        _ => steps.unexpected(offset, &mismatch.words(describe)),
    }
}

/// Whether the string or the comment that a text starts with has an end.
fn is_closed(text: &str) -> bool {
    use pest::Parser as _;
    Reader::parse(Rule::literal, text).is_ok() || Reader::parse(Rule::rust_comment, text).is_ok()
}

pub fn too_deep(span: Span, limits: Limits) -> Diagnostic {
    limits.exceeded(Limit::Nesting, span, "this is nested too deeply")
}

/// What to call a rule that was expected. Rare and optional parts go unmentioned.
fn describe(expected: Rule) -> &'static [&'static str] {
    match expected {
        Rule::item | Rule::rule => &["a rule"],
        Rule::name | Rule::parameter => &["a name"],
        Rule::literal => &["a string"],
        Rule::conversion | Rule::match_item => &["a terminal"],
        Rule::symbol | Rule::repeated | Rule::alternative => &["a symbol"],
        Rule::ty => &["a type"],
        Rule::code => &["an action"],
        Rule::pattern => &["a pattern"],
        Rule::comparison => &["`==`", "`!=`", "`~~`", "`!~`"],
        Rule::type_keyword | Rule::associated_type => &["`type`"],
        Rule::enum_keyword | Rule::token_enum => &["`enum`"],
        Rule::arrow => &["`=>`"],
        Rule::colon => &["`:`"],
        Rule::comma => &["`,`"],
        Rule::equals => &["`=`"],
        Rule::semicolon => &["`;`"],
        Rule::open_brace | Rule::tier => &["`{`"],
        Rule::close_brace => &["`}`"],
        Rule::close_angle => &["`>`"],
        Rule::close_round => &["`)`"],
        _ => &[],
    }
}
