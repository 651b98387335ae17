//! Gives each symbol a name that `.mly` and Rust accept. One that already is stays as it is, and a literal
//! is named after its text and keeps that as its alias.

use crate::support::hash::{Map, Set};
use crate::syntax::rust;
use crate::syntax::tree::{DeclarationKind, Dialect, File};

const PUNCTUATION: &str = "+PLUS -MINUS *STAR /SLASH %PERCENT ^CARET &AMPERSAND |BAR ~TILDE !BANG ?QUESTION =EQUALS <LESS \
    >GREATER (LPAREN )RPAREN [LBRACKET ]RBRACKET {LBRACE }RBRACE ,COMMA .DOT :COLON ;SEMICOLON @AT #HASH $DOLLAR \
    \\BACKSLASH `BACKQUOTE 'QUOTE \"DOUBLE_QUOTE \nNEWLINE \tTAB";

#[derive(Default)]
pub struct Names {
    /// The new name of each symbol that needs one.
    renamed: Map<String, String>,
    aliases: Map<String, String>,
    taken: Set<String>,
}

fn is_usable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && matches!(rust::tokens(name)[..], [token] if token.kind == rust::Kind::Word && token.text == name)
        && rust::identifier(name).is_some()
        && !["let", "error"].contains(&name)
        && !name.contains('#')
}

impl Names {
    pub fn new(file: &File) -> Names {
        let mut tokens = Vec::new();
        let mut others: Vec<&str> = file.rules.iter().map(|rule| &*rule.name.text).collect();
        for declaration in &file.declarations {
            match &declaration.kind {
                DeclarationKind::Tokens {
                    tokens: declared, ..
                } => tokens.extend(declared),
                DeclarationKind::Precedence { symbols, .. } => {
                    others.extend(symbols.iter().map(|symbol| &*symbol.text))
                }
                _ => {}
            }
        }
        let mut names = Names::default();
        let aliases = tokens
            .iter()
            .filter_map(|token| Some(&*token.alias.as_ref()?.text));
        names.taken = tokens
            .iter()
            .map(|token| &*token.name.text)
            .filter(|name| is_usable(name))
            .chain(aliases)
            .map(String::from)
            .collect();
        names.taken.extend(
            others
                .iter()
                .filter(|name| is_usable(name))
                .map(|name| name.to_string()),
        );

        for token in tokens {
            let old = &token.name.text;
            let is_capitals = is_usable(old) && *old == old.to_uppercase();
            let literal = match file.dialect {
                Dialect::Bison if old.starts_with(['"', '\'']) => Some(rust::unquote(old)),
                Dialect::Bnf if !is_capitals => Some(old.clone()),
                _ => None,
            };
            match literal {
                Some(text) => {
                    names.rename(old, spell(&text).to_uppercase());
                    let alias = format!("{text:?}");
                    if token.alias.is_none() && names.taken.insert(alias.clone()) {
                        names.aliases.insert(old.clone(), alias);
                    }
                }
                None if !is_usable(old) => names.rename(old, identifier(old)),
                None => {}
            }
        }
        let is_kept = |old: &str| {
            is_usable(old)
                || file.dialect != Dialect::Bnf && (old == "error" || old.starts_with('"'))
        };
        for old in others.into_iter().filter(|old| !is_kept(old)) {
            if !names.renamed.contains_key(old) {
                names.rename(
                    old,
                    identifier(&old.replace("$@", "midrule_").replace('\'', "_prime")),
                );
            }
        }
        names
    }

    fn rename(&mut self, old: &str, stem: String) {
        let candidates =
            std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}_{number}")));
        let new = candidates
            .into_iter()
            .find(|new| self.taken.insert(new.clone()))
            .unwrap_or_default();
        self.renamed.insert(old.to_string(), new);
    }

    pub fn name<'a>(&'a self, old: &'a str) -> &'a str {
        self.renamed.get(old).map_or(old, String::as_str)
    }

    /// The alias that a literal has been given.
    pub fn alias(&self, old: &str) -> Option<&str> {
        self.aliases.get(old).map(String::as_str)
    }

    /// How a production refers to a symbol.
    pub fn reference<'a>(&'a self, old: &'a str) -> &'a str {
        self.alias(old).unwrap_or_else(|| self.name(old))
    }
}

/// The nearest usable name.
pub fn identifier(old: &str) -> String {
    let new: String = old
        .chars()
        .map(|c| if is_usable(&format!("x{c}")) { c } else { '_' })
        .collect();
    [new.clone(), format!("{new}_")]
        .into_iter()
        .find(|new| is_usable(new))
        .unwrap_or_else(|| format!("N{new}"))
}

/// Puts the text of a literal into words: `<=` is `LESS_EQUALS`.
fn spell(text: &str) -> String {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let has_word = text.contains(is_word);
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let length = if is_word(first) {
            rest.find(|c| !is_word(c)).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        let named = PUNCTUATION
            .split(' ')
            .find_map(|entry| entry.strip_prefix(first));
        match first {
            ' ' | '-' if has_word => {}
            _ if is_word(first) => words.push(rest[..length].to_string()),
            _ => words
                .push(named.map_or_else(|| format!("U{:04X}", u32::from(first)), str::to_string)),
        }
        rest = &rest[length..];
    }
    identifier(&words.join("_").to_uppercase())
}
