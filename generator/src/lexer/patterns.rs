//! Parses the pattern of one rule, and refuses what a lexer cannot use.

use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::{Error, ParserBuilder};

use crate::lower::lexicon::{Lexicon, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::syntax::rust;

pub fn parse(lexicon: &Lexicon, rule: &Rule) -> Result<Hir, Box<Diagnostic>> {
    let (text, span) = (&rule.pattern.text, rule.pattern.span);
    let regex = if rule.is_literal {
        regex_syntax::escape(&rust::unquote(text))
    } else {
        text.clone()
    };
    // Unicode would have `k` match the Kelvin sign too.
    let ascii_case = rule.is_literal && regex.is_ascii();
    let parsed = ParserBuilder::new()
        .case_insensitive(rule.is_literal && lexicon.case_insensitive)
        .unicode(!ascii_case)
        .build()
        .parse(&regex);
    let hir = parsed.map_err(|error| {
        let (cause, place) = match &error {
            Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
            Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
            other => (other.to_string(), None),
        };
        let place = place.filter(|_| !rule.is_literal).map_or(span, |place| {
            span.part(place.start.offset..place.end.offset)
        });
        Diagnostic::error(place, format!("invalid regex: {cause}"))
    })?;
    if !hir.properties().look_set().is_empty() {
        let error = Diagnostic::error(span, "a regex of the lexer cannot use `^`, `$` or `\\b`");
        return Err(error
            .help("the longest match already keeps `if` out of `iffy`; to match `^` or `$`, put `\\` before it")
            .into());
    }
    if hir.properties().minimum_len() == Some(0) {
        let error = Diagnostic::error(span, "this matches the empty string")
            .note("the lexer would never get past it");
        return Err(if rule.is_literal {
            error
        } else {
            error.help("use `+` for `*`, or make some part required")
        }
        .into());
    }
    Ok(hir)
}

/// Whether it has a repetition such as `.*?`. The parser of regexes bounds the depth of this recursion.
pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
