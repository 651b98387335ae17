//! Bison's declarations. Those that do not shape the automaton are accepted and kept as foreign text.

use super::builder::Builder;
use super::reader::{self, Pair, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::tree::{Associativity, DeclarationKind, Text};

// The keywords, with spaces between them.
const UNDERSTOOD: &str = "%token %term %left %right %nonassoc %binary %precedence %start %expect %expect-rr %default-prec %no-default-prec";
const FOREIGN: &str = "%type %nterm %union %code %define %defines %header %destructor %printer %initial-action %param \
    %lex-param %parse-param %locations %debug %verbose %error-verbose %file-prefix %name-prefix %output %language %skeleton \
    %require %glr-parser %nondeterministic-parser %pure-parser %no-lines %token-table %yacc %fixed-output-files %ident";
const GRMTOOLS: &str =
    "%grmtools %actiontype %avoid-insert %epp %expect-unused %implicit-tokens %parse-generics";

fn is_among(keyword: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == keyword)
}

pub fn add<'a>(builder: &mut Builder<'a, '_>, declaration: Pair<'a>) {
    let parts = reader::parts(declaration);
    let Some((first, arguments)) = parts.split_first() else {
        return;
    };
    let keyword = first.as_str().replace('_', "-");
    let keyword_span = builder.steps.span(first);
    let span = keyword_span.to(builder.steps.span(arguments.last().unwrap_or(first)));

    let takes_rust = matches!(arguments, [line, ..] if line.as_rule() == Rule::rust_line);
    if takes_rust || is_among(&keyword, GRMTOOLS) {
        builder.tokens.grmtools = true;
    }
    let symbols: Vec<Text> = arguments
        .iter()
        .filter_map(|argument| builder.symbol(argument))
        .collect();
    if let Some(associativity) = associativity(&keyword) {
        for symbol in &symbols {
            builder.tokens.mention(symbol);
        }
        let kind = DeclarationKind::Precedence {
            associativity,
            symbols,
        };
        builder.declare(kind, span);
        return;
    }
    match keyword.as_str() {
        "%token" | "%term" => add_tokens(builder, arguments, span),
        "%start" => builder.declare(DeclarationKind::Start { ty: None, symbols }, span),
        "%expect" | "%expect-rr" => match arguments {
            [number] if number.as_rule() == Rule::number => builder.expect(number, span),
            _ => {
                let error = Diagnostic::error(span, format!("`{keyword}` takes one number"));
                builder.diagnostics.push(error);
            }
        },
        "%default-prec" => builder.default_precedence = true,
        "%no-default-prec" => builder.default_precedence = false,
        _ if is_among(&keyword, FOREIGN) || is_among(&keyword, GRMTOOLS) => {
            builder.declare(DeclarationKind::Foreign, span);
        }
        _ => builder.diagnostics.push(unknown(&keyword, keyword_span)),
    }
}

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "%binary" => Some(Associativity::Nonassoc),
        _ => Associativity::from_keyword(keyword),
    }
}

fn unknown(keyword: &str, span: Span) -> Diagnostic {
    let lists = [UNDERSTOOD, FOREIGN, GRMTOOLS];
    let known = lists.into_iter().flat_map(|list| list.split(' '));
    Diagnostic::error(span, format!("unknown declaration `{keyword}`")).suggest(keyword, known)
}

/// Reads `<type> NAME number "alias" NAME ... <type> ...`.
fn add_tokens<'a>(builder: &mut Builder<'a, '_>, arguments: &[Pair<'a>], span: Span) {
    builder.tokens.begin_line(None, span);
    // A number or a string after a name belongs to that token. Any other string is a token itself.
    let mut after_name = false;
    for argument in arguments {
        let rule = argument.as_rule();
        if rule == Rule::tag {
            let tag = builder.steps.text(argument);
            builder
                .tokens
                .begin_line(Some(tag.inside(1)), tag.span.to(span));
        } else if after_name && argument.as_str() == "0" {
            builder.tokens.last_is_end();
        } else if let Some(symbol) = builder.symbol(argument) {
            if after_name && rule == Rule::string {
                builder.tokens.alias_last(symbol);
            } else {
                builder.tokens.add(symbol);
            }
            after_name = rule != Rule::string;
        }
    }
}
