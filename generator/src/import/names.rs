//! Gives each symbol a name that `.mly` and Rust accept. One that already is stays as it is, and a literal
//! is named after its text and keeps that as its alias. Start symbols become functions and bindings
//! become variables, so those have more names to avoid.

use super::escapes;
use super::mentions::Mentions;
use crate::support::entry::Entry;
use crate::support::hash::{Map, Set};
use crate::syntax::rust;
use crate::syntax::tree::{Dialect, File, Token};

/// The words of `.mly` files that have no `%`, and can stand where a name can.
const KEYWORDS: [&str; 3] = ["let", "mut", "error"];
/// A function of such a name would hide Rust's from the actions, and a binding would be read as a pattern.
const PRELUDE: [&str; 4] = ["Some", "None", "Ok", "Err"];
/// The function and the constructor that a generated module has whatever its start symbols are.
const GENERATED: [&str; 2] = ["lex", "IncrementalParser"];

#[derive(Default)]
pub struct Names {
    /// The new name of each symbol that needs one.
    renamed: Map<String, String>,
    /// The alias that each literal has been given, and the new spelling of each alias that has escapes.
    aliases: Map<String, String>,
    /// The names and aliases that are in use.
    taken: Set<String>,
    /// The new name of each binding that needs one.
    bindings: Map<String, String>,
}

impl Names {
    pub fn new(file: &File) -> Names {
        let Mentions {
            tokens,
            starts,
            symbols,
            bindings,
        } = Mentions::new(file);

        // All that stays is reserved first, so that no new name takes its place.
        let mut names = Names::default();
        for token in &tokens {
            names.reserve_if_usable(&token.name.text);
            if let Some(alias) = &token.alias
                && !alias.text.contains('\\')
            {
                names.taken.insert(alias.text.clone());
            }
        }
        for name in &symbols {
            names.reserve_if_usable(name);
        }
        for token in tokens {
            names.name_token(token, file.dialect);
            names.respell_alias(token, file.dialect);
        }
        for name in symbols {
            names.name_other(name, file.dialect);
        }
        names.name_starts(starts);
        names.name_bindings(&bindings);
        names
    }

    fn reserve_if_usable(&mut self, name: &str) {
        if is_usable(name) {
            self.taken.insert(name.to_string());
        }
    }

    fn name_token(&mut self, token: &Token, dialect: Dialect) {
        let old = &token.name.text;
        if let Some(text) = literal_text(old, dialect) {
            self.rename(old, &spell(&text).to_uppercase());
            let alias = format!("{text:?}");
            if token.alias.is_none() && self.taken.insert(alias.clone()) {
                self.aliases.insert(old.clone(), alias);
            }
        } else if !is_usable(old) {
            self.rename(old, &identifier(old));
        }
    }

    /// Writes an alias with Rust's escapes. If it is then another token's, this token goes by its name.
    fn respell_alias(&mut self, token: &Token, dialect: Dialect) {
        let Some(old) = token.alias.as_ref().filter(|old| old.text.contains('\\')) else {
            return;
        };
        let alias = format!("{:?}", escapes::unquote(&old.text, dialect));
        if self.taken.insert(alias.clone()) {
            self.aliases.insert(old.text.clone(), alias);
        } else {
            let name = self.name(&token.name.text).to_string();
            self.renamed.insert(old.text.clone(), name);
        }
    }

    fn name_other(&mut self, old: &str, dialect: Dialect) {
        let is_error_or_alias = dialect != Dialect::Bnf && (old == "error" || old.starts_with('"'));
        if is_usable(old) || is_error_or_alias || self.renamed.contains_key(old) {
            return;
        }
        let readable = old.replace("$@", "midrule_").replace('\'', "_prime");
        self.rename(old, &identifier(&readable));
    }

    /// Renames the start symbols whose functions would clash with something.
    fn name_starts(&mut self, mut starts: Vec<&str>) {
        // Of `a` and `a_repairing`, it is the longer that must give way.
        starts.sort_by_key(|start| self.name(start).len());
        let mut functions = Set::from_iter(GENERATED.map(String::from));
        for old in starts {
            let name = self.name(old);
            if functions.contains(name) || !is_free_in_rust(name) {
                self.rename(old, &harmless(name));
            }
            for entry in Entry::RESERVED {
                if entry != Entry::Plain {
                    functions.insert(entry.name(self.name(old)));
                }
            }
        }
    }

    fn name_bindings(&mut self, bindings: &[&str]) {
        let mut taken: Set<String> = bindings.iter().map(ToString::to_string).collect();
        for &old in bindings {
            if (is_usable(old) && is_free_in_rust(old)) || self.bindings.contains_key(old) {
                continue;
            }
            let mut stem = identifier(old);
            if !is_free_in_rust(&stem) {
                stem = harmless(&stem);
            }
            let new = take_first_free(&stem, &mut taken);
            self.bindings.insert(old.to_string(), new);
        }
    }

    fn rename(&mut self, old: &str, stem: &str) {
        let new = take_first_free(stem, &mut self.taken);
        self.renamed.insert(old.to_string(), new);
    }

    pub fn binding<'a>(&'a self, old: &'a str) -> &'a str {
        self.bindings.get(old).map_or(old, String::as_str)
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

/// Takes the first of `stem`, `stem_2`, `stem_3` and so on that is free.
fn take_first_free(stem: &str, taken: &mut Set<String>) -> String {
    let mut name = stem.to_string();
    let mut number = 1;
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{}_{number}", stem.trim_end_matches('_'));
    }
    name
}

/// Whether a function or a variable can have a name. Those that start with `__` are the generated code's.
fn is_free_in_rust(name: &str) -> bool {
    !PRELUDE.contains(&name) && !name.starts_with("__")
}

/// A name like a usable one, which no generated code has and which is free in Rust.
fn harmless(name: &str) -> String {
    if name.starts_with("__") {
        format!("n_{}", name.trim_start_matches('_'))
    } else {
        format!("{name}_")
    }
}

/// Whether both `.mly` files and Rust accept a name.
fn is_usable(name: &str) -> bool {
    let is_one_word = match rust::tokens(name)[..] {
        [token] => token.kind == rust::Kind::Word && token.text == name,
        _ => false,
    };
    is_one_word
        && name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && rust::identifier(name).is_some()
        && !KEYWORDS.contains(&name)
        && !name.contains('#')
}

/// The text that a token stands for, if it is a literal. In BNF that is any but a name in capitals.
fn literal_text(token: &str, dialect: Dialect) -> Option<String> {
    let is_in_capitals = is_usable(token) && token == token.to_uppercase();
    match dialect {
        Dialect::Bison if token.starts_with(['"', '\'']) => Some(escapes::unquote(token, dialect)),
        Dialect::Bnf if !is_in_capitals => Some(token.to_string()),
        _ => None,
    }
}

/// The nearest usable name.
fn identifier(old: &str) -> String {
    let mut new = String::new();
    for character in old.chars() {
        let fits_in_a_name = is_usable(&format!("x{character}"));
        new.push(if fits_in_a_name { character } else { '_' });
    }
    if is_usable(&new) {
        return new;
    }
    // It is a keyword, or else it starts with a digit.
    let with_suffix = format!("{new}_");
    if is_usable(&with_suffix) {
        with_suffix
    } else {
        format!("N{new}")
    }
}

/// Puts the text of a literal into words: `<=` is `LESS_EQUALS`, and `end-if` is `END_IF`.
fn spell(text: &str) -> String {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let has_word = text.contains(is_word);
    let mut words = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        let only_joins_words = has_word && matches!(first, ' ' | '-');
        if is_word(first) {
            length = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
            words.push(rest[..length].to_string());
        } else if !only_joins_words {
            words.push(sign_name(first));
        }
        rest = &rest[length..];
    }
    identifier(&words.join("_").to_uppercase())
}

fn sign_name(sign: char) -> String {
    let name = match sign {
        '+' => "PLUS",
        '-' => "MINUS",
        '*' => "STAR",
        '/' => "SLASH",
        '%' => "PERCENT",
        '^' => "CARET",
        '&' => "AMPERSAND",
        '|' => "BAR",
        '~' => "TILDE",
        '!' => "BANG",
        '?' => "QUESTION",
        '=' => "EQUALS",
        '<' => "LESS",
        '>' => "GREATER",
        '(' => "LPAREN",
        ')' => "RPAREN",
        '[' => "LBRACKET",
        ']' => "RBRACKET",
        '{' => "LBRACE",
        '}' => "RBRACE",
        ',' => "COMMA",
        '.' => "DOT",
        ':' => "COLON",
        ';' => "SEMICOLON",
        '@' => "AT",
        '#' => "HASH",
        '$' => "DOLLAR",
        '\\' => "BACKSLASH",
        '`' => "BACKQUOTE",
        '\'' => "QUOTE",
        '"' => "DOUBLE_QUOTE",
        '\n' => "NEWLINE",
        '\t' => "TAB",
        _ => return format!("U{:04X}", u32::from(sign)),
    };
    name.to_string()
}
