//! Warns of literals that do not mean what they seem to: those with an unknown escape, and regexes that lack their `r`.
//! It also refuses a lexed token of type `str`, which is a slip of the same kind.

use super::declarations::Declared;
use super::flat::Terminal;
use super::lexicon::{Lexicon, Trigger};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::IdVec;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{DeclarationKind, Dialect, File, Setting, Text};
use crate::syntax::{literal, rust};

const NUMBER_TYPES: [&str; 14] = [
    "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize", "f32",
    "f64",
];

pub fn warn(
    files: &[File],
    declared: &Declared,
    lexicon: Option<&Lexicon>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // An alias only describes its token if there is no lexer, if the token has a regex too, or if `%layout` supplies it.
    let mut is_lexed = IdVec::filled(lexicon.is_some(), declared.terminals.len());
    if let Some(lexicon) = lexicon {
        for rule in &lexicon.rules {
            let is_regex = rule.trigger == Trigger::Match && !rule.is_literal;
            if let Some(token) = rule.token
                && (is_regex || lexicon.lays_out(token))
            {
                is_lexed[token] = false;
            }
        }
    }
    if lexicon.is_none() && seems_meant_for_lexer(declared) {
        warn_of_regexes_without_lexer(files, declared, diagnostics);
    }
    // Without a lexer, the types may be those of another language.
    if lexicon.is_some() {
        refuse_unsized_values(declared, diagnostics);
    }
    let reads_bytes = lexicon.is_some_and(|lexicon| lexicon.reads_bytes);
    let terminal = |name: &Text| declared.find_token(name).ok();
    for file in files.iter().filter(|file| file.dialect == Dialect::Menhir) {
        for declaration in &file.declarations {
            match &declaration.kind {
                DeclarationKind::Tokens { tokens, .. } => {
                    for token in tokens {
                        if let (Some(alias), Some(id)) = (&token.alias, terminal(&token.name)) {
                            let has_action = token.lexing.action.is_some();
                            let token = Some(&declared.terminals[id]);
                            let literal = Literal {
                                text: alias,
                                token,
                                has_action,
                                reads_bytes,
                            };
                            literal.check(is_lexed[id], diagnostics);
                        }
                    }
                }
                DeclarationKind::Lexing { token, lexing } => {
                    if let Some(text) = &lexing.literal {
                        let token = token.as_ref().and_then(terminal);
                        let token = token.map(|id| &declared.terminals[id]);
                        let has_action = lexing.action.is_some();
                        Literal {
                            text,
                            token,
                            has_action,
                            reads_bytes,
                        }
                        .check(true, diagnostics);
                    }
                }
                _ => {}
            }
        }
    }
}

/// Whether the aliases would make a whole lexer, and nothing shows that the tokens come from another.
fn seems_meant_for_lexer(declared: &Declared) -> bool {
    let settings = [
        Setting::ExternalTokens,
        Setting::LexerError,
        Setting::Location,
    ];
    let is_set = |setting| declared.interface.setting(setting).is_some();
    let mut tokens = declared.tokens();
    !settings.into_iter().any(is_set)
        && tokens.all(|(id, token)| token.alias.is_some() || declared.eof == Some(id))
}

/// Warns of the aliases that would have asked for the lexer, had they had their `r`. Menhir's grammars describe tokens
/// with regexes too, but they have OCaml's types.
fn warn_of_regexes_without_lexer(
    files: &[File],
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for file in files.iter().filter(|file| file.dialect == Dialect::Menhir) {
        for declaration in &file.declarations {
            let DeclarationKind::Tokens { tokens, .. } = &declaration.kind else {
                continue;
            };
            for token in tokens {
                let (Some(alias), Ok(id)) = (&token.alias, declared.find_token(&token.name)) else {
                    continue;
                };
                let literal = Literal {
                    text: alias,
                    token: Some(&declared.terminals[id]),
                    has_action: false,
                    reads_bytes: false,
                };
                let meant = literal::unquote(&alias.text);
                if literal.has_type_of_lexer() && literal.looks_like_regex(&meant) {
                    let name = &token.name.text;
                    let message = "this looks like a regex, but is only an alias, and the grammar has no lexer";
                    let warning = Diagnostic::warning(Lint::QuotedRegex, name, alias.span, message)
                        .help(format!("a regex has an `r` before it: `{}`", as_regex(&meant)))
                        .help(format!("if the tokens come from a lexer of your own, add `%allow quoted_regex({name})`"));
                    diagnostics.push(warning);
                }
            }
        }
    }
}

/// No token can hold a `str`, and rustc would say so at each of the many places where one is moved.
fn refuse_unsized_values(declared: &Declared, diagnostics: &mut Vec<Diagnostic>) {
    let mut reported = Vec::new();
    for (_, token) in declared.tokens() {
        if let Some(ty) = &token.ty
            && ty.rust == RustType::path(&[], "str", Vec::new())
            && !reported.contains(&ty.span)
            && !defines_str(declared)
        {
            reported.push(ty.span);
            let error =
                Diagnostic::error(ty.span, "a token cannot hold a `str`, which has no size");
            diagnostics.push(error.help("write `&str` to borrow the text, or `String` to own it"));
        }
    }
}

/// Whether a header or a trailer has a type of its own named `str`.
fn defines_str(declared: &Declared) -> bool {
    let interface = &declared.interface;
    for items in interface.headers.iter().chain(&interface.trailers) {
        for pair in rust::tokens(&items.text).windows(2) {
            if pair[1].text == "str" && matches!(pair[0].text, "struct" | "enum" | "type" | "as") {
                return true;
            }
        }
    }
    false
}

struct Literal<'a> {
    text: &'a Text,
    /// None for `%skip`.
    token: Option<&'a Terminal>,
    has_action: bool,
    reads_bytes: bool,
}

impl Literal<'_> {
    fn check(&self, is_lexed: bool, diagnostics: &mut Vec<Diagnostic>) {
        let Text { text, span } = self.text;
        let name = self.token.map_or("%skip", |token| &token.name);
        let meant = literal::unquote(text);
        if is_lexed && self.looks_like_regex(&meant) {
            let message = "this looks like a regex, but matches only that very text";
            let warning = Diagnostic::warning(Lint::QuotedRegex, name, *span, message);
            diagnostics.push(warning.help(format!(
                "a regex has an `r` before it: `{}`",
                as_regex(&meant)
            )));
            return;
        }
        if is_lexed
            && let Some(ty) = self.number_type()
            && meant.parse::<f64>().is_err()
        {
            let message =
                format!("the lexer can never give `{name}` from this text, which is no `{ty}`");
            let warning = Diagnostic::warning(Lint::UnlexedToken, name, *span, message);
            diagnostics.push(
                warning.help("give it a regex such as `r\"[0-9]+\"`, or an action for its value"),
            );
        }
        for range in literal::unknown_escapes(text) {
            let message = format!("unknown escape `{}`", &text[range.clone()]);
            let is_byte = self.reads_bytes && &text[range.clone()] == r"\x";
            let mut warning = Diagnostic::warning(Lint::UnknownEscape, name, span.part(range), message)
                .label("the backslash stands for itself")
                .note(r#"the escapes are Rust's: `\n`, `\r`, `\t`, `\0`, `\\`, `\'`, `\"`, `\x00` to `\x7f`, and `\u{2192}`"#)
                .help(r"write `\\` for a backslash");
            if is_byte {
                warning = warning
                    .help(r#"only a regex can match a byte that is not UTF-8, as in `r"\xff"`"#);
            }
            diagnostics.push(warning);
        }
    }

    /// The type of the token, if that is a number which has to be read from the text.
    fn number_type(&self) -> Option<String> {
        let ty = self.token?.ty.as_ref()?.rust.path_without_arguments()?;
        (!self.has_action && NUMBER_TYPES.contains(&&*ty)).then_some(ty)
    }

    /// Whether the type of the token is a number or a text of Rust's, which the lexer could read with no action.
    fn has_type_of_lexer(&self) -> bool {
        let Some(ty) = self.token.and_then(|token| token.ty.as_ref()) else {
            return false;
        };
        self.number_type().is_some() || matches!(ty.rust.first_words()[..], ["str" | "String"])
    }

    /// Operators such as `[*]`, `.*` and `||`, and commands such as `\section`, must not count.
    fn looks_like_regex(&self, text: &str) -> bool {
        let is_operator_or_keyword = self.token.is_some_and(|token| token.ty.is_none());
        let has_wildcard = text.len() > 2 && [".*", ".+"].iter().any(|part| text.contains(part));
        let is_repeated_blank =
            text.starts_with(char::is_whitespace) && matches!(text.trim(), "+" | "*");
        let is_suspect = has_class(text)
            || text.contains("[[:") && text.contains(":]")
            || has_named_class(text, is_operator_or_keyword)
            || !is_operator_or_keyword && (has_wildcard || is_choice(text) || is_repeated_blank);
        is_suspect && regex_syntax::ast::parse::Parser::new().parse(text).is_ok()
    }
}

/// Whether it is something like `true|false`, `(a|b)+` or `( |\t)*`.
fn is_choice(text: &str) -> bool {
    let group = text.trim_end_matches(['+', '*', '?']);
    let inside = group
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let is_word_or_blank = |part: &str| {
        !part.is_empty()
            && (part.chars().all(char::is_alphanumeric) || part.chars().all(char::is_whitespace))
    };
    text.contains('|') && inside.unwrap_or(text).split('|').all(is_word_or_blank)
}

/// Whether it has something like `[a-z]`, `[^"]`, `[ \t]` or `[01]+`.
fn has_class(text: &str) -> bool {
    text.split('[').skip(1).any(|rest| {
        let Some((inside, after)) = rest.split_once(']') else {
            return false;
        };
        let is_range = |three: &[u8]| {
            three[1] == b'-'
                && three[0].is_ascii_alphanumeric()
                && three[2].is_ascii_alphanumeric()
                && three[0] < three[2]
                && (three[0].is_ascii_digit() || matches!(three[0], b'a' | b'A'))
        };
        let is_special = inside.starts_with('^') || inside.contains(['\t', '\n']);
        inside.as_bytes().windows(3).any(is_range)
            || inside.len() > 1 && (is_special || after.starts_with(['+', '*']))
    })
}

/// Whether it has something like `\d+` or `\p{L}`. A keyword could be a bare `\d`.
fn has_named_class(text: &str, could_be_keyword: bool) -> bool {
    text.split('\\').skip(1).any(|rest| {
        let Some(after) = rest.strip_prefix(['d', 'w', 's', 'S']) else {
            return rest.starts_with("p{") && rest.contains('}');
        };
        after.starts_with(['+', '*']) || after.is_empty() && !could_be_keyword
    })
}

/// A raw string for the regex `text`.
fn as_regex(text: &str) -> String {
    let mut regex = String::new();
    for character in text.chars() {
        match character {
            '\0' => regex += r"\x00",
            _ if character.is_control() => regex.extend(character.escape_debug()),
            _ => regex.push(character),
        }
    }
    let mut hashes = String::new();
    while regex.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{regex}\"{hashes}")
}
