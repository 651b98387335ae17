//! Decides whether the lexer matches the alias of the `%eof` token.
//!
//! In `%token EOF "<eof>"` the alias only describes the token. In `%token NL "\n"` it is text, and `%eof NL` lets the
//! last line go without it. An alias such as `"$"` could be either. It is not matched, since that could take text from
//! another rule, but there is a warning if the grammar seems to need it.

use super::declarations::Declared;
use super::lexicon::Lexicon;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::syntax::literal;
use crate::syntax::tree::{Actual, ActualKind, Body, File, Modifier};

/// Whether an alias of the `%eof` token is a way to say "the end of the input".
pub fn describes_the_end(name: &str, alias: &str) -> bool {
    let text = literal::unquote(alias);
    let has_letters = text.contains(char::is_alphabetic);
    let is_bracketed = text.starts_with(['<', '(', '[', '$']) && !text.starts_with("</");
    matches!(&*text, "" | "$" | "$$" | "#" | "⊣" | "␄")
        || has_letters && (is_bracketed || says_end(&text) || says_end(name))
}

/// Warns if the lexer leaves out an alias that could be text, though the grammar goes on after the token.
pub fn warn_of_dropped_alias(
    files: &[File],
    declared: &Declared,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Some(eof) = declared.eof else {
        return;
    };
    let token = &declared.terminals[eof];
    let Some(alias) = &token.alias else {
        return;
    };
    let text = literal::unquote(alias);
    let is_lexed = lexicon.rules.iter().any(|rule| rule.token == Some(eof));
    let could_be_text = !text.is_empty() && !says_end(&text) && !says_end(&token.name);
    if is_lexed || lexicon.lays_out(eof) || !could_be_text || !has_more_after(files, declared) {
        return;
    }
    let name = &token.name;
    let message = format!(
        "the lexer does not match {alias}, so `{name}` can come only at the end of the input"
    );
    let warning = Diagnostic::warning(Lint::UnlexedToken, name, token.span, message)
        .note("this alias of the `%eof` token is taken for a description, but the rules go on after the token")
        .help(format!("if it is text, add `%match {name}`"));
    diagnostics.push(warning);
}

/// Whether the rules, as they are written, have something after the `%eof` token.
fn has_more_after(files: &[File], declared: &Declared) -> bool {
    let mut search = Search {
        declared,
        holders: Set::default(),
        has_more: false,
    };
    loop {
        let known = search.holders.len();
        for rule in files.iter().flat_map(|file| &file.rules) {
            if search.body(&rule.body) {
                search.holders.insert(&rule.name.text);
            }
        }
        if search.has_more || search.holders.len() == known {
            return search.has_more;
        }
    }
}

/// Its methods return whether a part of a rule can have the `%eof` token in it.
struct Search<'a> {
    declared: &'a Declared,
    /// The rules that are known to have it.
    holders: Set<&'a str>,
    has_more: bool,
}

impl Search<'_> {
    fn body(&mut self, body: &Body) -> bool {
        let mut holds = false;
        for production in body.groups.iter().flat_map(|group| &group.productions) {
            let mut is_past = false;
            for producer in &production.producers {
                self.has_more |= is_past;
                is_past |= self.actual(&producer.actual);
            }
            holds |= is_past;
        }
        holds
    }

    fn actual(&mut self, actual: &Actual) -> bool {
        match &actual.kind {
            ActualKind::Anonymous(body) => self.body(body),
            ActualKind::Modified(inner, modifier) => {
                let holds = self.actual(inner);
                self.has_more |= holds && !matches!(modifier, Modifier::Option);
                holds
            }
            ActualKind::Apply(name, arguments) => {
                // The library's rules have their arguments in order, and those that repeat them are named as lists.
                let mut holds = false;
                for argument in arguments {
                    self.has_more |= holds;
                    holds |= self.actual(argument);
                }
                self.has_more |= holds && name.text.ends_with("list");
                holds
                    || self.declared.terminal(&name.text) == self.declared.eof
                    || self.holders.contains(&*name.text)
            }
        }
    }
}

fn says_end(text: &str) -> bool {
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphabetic()).collect();
    let joined = words.concat();
    words.iter().any(|word| ["eof", "eoi"].contains(word))
        || ["endoffile", "endofinput", "endoftext", "endofstream"]
            .iter()
            .any(|end| joined.contains(end))
}
