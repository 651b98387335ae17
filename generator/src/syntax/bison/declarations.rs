//! Bison's declarations. Those that do not shape the automaton are accepted and kept as foreign text.

use super::{Builder, Pair, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::tree::{Associativity, DeclarationKind, Text};

const UNDERSTOOD: &str = "%token %term %left %right %nonassoc %binary %precedence %start %expect %expect-rr %default-prec %no-default-prec";
const FOREIGN: &str = "%type %nterm %union %code %define %defines %header %destructor %printer %initial-action %param \
    %lex-param %parse-param %locations %debug %verbose %error-verbose %file-prefix %name-prefix %output %language %skeleton \
    %require %glr-parser %nondeterministic-parser %pure-parser %no-lines %token-table %yacc %fixed-output-files %ident";
const GRMTOOLS: &str =
    "%grmtools %actiontype %avoid-insert %epp %expect-unused %implicit-tokens %parse-generics";

impl<'a> Builder<'a, '_> {
    pub(super) fn declaration(&mut self, pair: Pair<'a>) {
        let mut parts: Vec<Pair<'a>> = pair
            .into_inner()
            .filter(|part| part.as_rule() != Rule::comment)
            .collect();
        let first = self.steps.span(&parts[0]);
        let span = first.to(self.steps.span(&parts[parts.len() - 1]));
        let keyword = parts.remove(0).as_str().replace('_', "-");
        let among = |list: &str| list.split(' ').any(|known| known == keyword);
        self.tokens.grmtools |= among(GRMTOOLS)
            || parts
                .first()
                .is_some_and(|part| part.as_rule() == Rule::rust_line);
        let symbols: Vec<Text> = parts.iter().filter_map(|part| self.symbol(part)).collect();

        let as_menhir = if keyword == "%binary" {
            "%nonassoc"
        } else {
            &keyword
        };
        if let Some(&associativity) = Associativity::ALL
            .iter()
            .find(|known| known.keyword() == as_menhir)
        {
            symbols
                .iter()
                .for_each(|symbol| self.tokens.mention(symbol));
            return self.declare(
                DeclarationKind::Precedence {
                    associativity,
                    symbols,
                },
                span,
            );
        }
        match &*keyword {
            "%token" | "%term" => self.token_declaration(&parts, span),
            "%start" => self.declare(DeclarationKind::Start { ty: None, symbols }, span),
            "%expect" | "%expect-rr" => match &parts[..] {
                [number] if number.as_rule() == Rule::number => self.expect(number, span),
                _ => self.diagnostics.push(Diagnostic::error(
                    span,
                    format!("`{keyword}` takes one number"),
                )),
            },
            "%default-prec" | "%no-default-prec" => {
                self.default_precedence = keyword == "%default-prec"
            }
            _ if among(FOREIGN) || among(GRMTOOLS) => self.declare(DeclarationKind::Foreign, span),
            _ => {
                let known = [UNDERSTOOD, FOREIGN, GRMTOOLS]
                    .into_iter()
                    .flat_map(|list| list.split(' '));
                self.diagnostics.push(
                    Diagnostic::error(first, format!("unknown declaration `{keyword}`"))
                        .suggest(&keyword, known),
                );
            }
        }
    }

    pub(super) fn expect(&mut self, number: &Pair<'a>, span: Span) {
        let (total, _) = self.expect.get_or_insert((0, span));
        *total = total.saturating_add(number.as_str().parse().unwrap_or(usize::MAX));
    }

    /// `<type> NAME number "alias" NAME ... <type> ...`
    fn token_declaration(&mut self, parts: &[Pair<'a>], span: Span) {
        self.tokens.begin(None, span);
        let mut named = false;
        for part in parts {
            match (part.as_rule(), self.symbol(part)) {
                (Rule::tag, _) => self.tokens.begin(
                    Some(self.steps.inside(part, 1)),
                    self.steps.span(part).to(span),
                ),
                (Rule::number, _) if named && part.as_str() == "0" => self.tokens.last_is_end(),
                (Rule::string, Some(alias)) if named => {
                    self.tokens.alias_last(alias);
                    named = false;
                }
                (rule, Some(name)) => {
                    self.tokens.add(name);
                    named = rule != Rule::string;
                }
                _ => {}
            }
        }
    }

    /// A name or a literal. A literal keeps its quotes, and a character is spelled in one way.
    pub(super) fn symbol(&self, pair: &Pair<'a>) -> Option<Text> {
        let mut symbol = self.steps.text(pair);
        match pair.as_rule() {
            Rule::name if symbol.text == "YYerror" => symbol.text = "error".to_string(),
            Rule::name | Rule::string => {}
            Rule::character => {
                let inside = &symbol.text[1..symbol.text.len() - 1];
                // Under grmtools, single quotes may hold a word.
                symbol.text = character(inside).map_or_else(
                    || format!("\"{}\"", inside.replace('"', "\\\"")),
                    |c| format!("{c:?}"),
                );
            }
            _ => return None,
        }
        Some(symbol)
    }
}

/// The character that a C literal stands for, if it is one.
fn character(inside: &str) -> Option<char> {
    let Some(escape) = inside.strip_prefix('\\') else {
        return inside.parse().ok();
    };
    let code = match escape.strip_prefix(['x', 'u', 'U']) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => u32::from_str_radix(escape, 8)
            .ok()
            .or_else(|| Some(7 + "abtnvfr".find(escape.parse::<char>().ok()?)? as u32)),
    };
    code.and_then(char::from_u32)
        .or_else(|| escape.parse().ok())
}
