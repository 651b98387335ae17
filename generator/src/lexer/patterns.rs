//! Parses the pattern of one rule, and refuses what a lexer cannot use.

use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::{Error, ParserBuilder};

use crate::lower::lexicon::{Lexicon, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::syntax::literal;

pub fn parse(lexicon: &Lexicon, rule: &Rule) -> Result<Hir, Box<Diagnostic>> {
    let regex = if rule.is_literal {
        regex_syntax::escape(&literal::unquote(&rule.pattern.text))
    } else {
        rule.pattern.text.clone()
    };
    // Unicode would have `k` match the Kelvin sign too.
    let ascii_case = rule.is_literal && regex.is_ascii();
    let mut parser = ParserBuilder::new()
        .case_insensitive(rule.is_literal && lexicon.case_insensitive)
        .unicode(!ascii_case)
        .build();
    let hir = parser
        .parse(&regex)
        .map_err(|error| invalid(rule, &error))?;

    let span = rule.pattern.span;
    if !hir.properties().look_set().is_empty() {
        let message = "a regex of the lexer cannot use `^`, `$` or `\\b`";
        let help = "the longest match already keeps `if` out of `iffy`; \
                    to match `^` or `$`, put `\\` before it";
        return Err(Diagnostic::error(span, message).help(help).into());
    }
    if hir.properties().minimum_len() == Some(0) {
        let mut error = Diagnostic::error(span, "this matches the empty string")
            .note("the lexer would never get past it");
        if !rule.is_literal {
            error = error.help("use `+` for `*`, or make some part required");
        }
        return Err(error.into());
    }
    Ok(hir)
}

/// Points at the part of a regex that is wrong, if that is known.
fn invalid(rule: &Rule, error: &Error) -> Diagnostic {
    let (cause, place) = match error {
        Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let mut span = rule.pattern.span;
    // A literal was escaped, so the offsets are not those of its text.
    if let Some(place) = place
        && !rule.is_literal
    {
        span = span.part(place.start.offset..place.end.offset);
    }
    Diagnostic::error(span, format!("invalid regex: {cause}"))
}

/// Whether it has a repetition such as `.*?`. The parser of regexes bounds the depth of this recursion.
pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
