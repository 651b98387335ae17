//! Bison declares a token wherever it first meets one, and as often as it likes. This gathers them into
//! one declaration each.

use super::mentions::{self, Mention, Role};
use super::symbols::{Class, Symbols, is_literal};
use crate::support::hash::{Map, Set};
use crate::support::source::Span;
use crate::syntax::c;
use crate::syntax::tree::{Declaration, DeclarationKind, File, Text, Token};

#[derive(Default)]
pub struct Tokens {
    lines: Vec<Line>,
    /// Where each token is, by name and by alias.
    places: Map<String, Place>,
}

/// A `%token` line, or the part of one that has one type.
struct Line {
    ty: Option<Text>,
    tokens: Vec<Token>,
    span: Span,
}

#[derive(Clone, Copy, PartialEq)]
struct Place {
    line: usize,
    index: usize,
}

impl Tokens {
    pub fn begin_line(&mut self, ty: Option<Text>, span: Span) {
        let tokens = Vec::new();
        self.lines.push(Line { ty, tokens, span });
    }

    /// Adds a token to the last line, unless it is known already.
    pub fn add(&mut self, name: Text) {
        if name.text != "error" && !self.places.contains_key(&name.text) {
            let line = self.lines.len() - 1;
            let index = self.lines[line].tokens.len();
            self.places.insert(name.text.clone(), Place { line, index });
            self.lines[line].tokens.push(Token::named(name));
        }
    }

    pub fn add_alias(&mut self, name: &str, alias: Text) {
        if let Some(&place) = self.places.get(name) {
            self.places.insert(alias.text.clone(), place);
            self.lines[place.line].tokens[place.index].alias = Some(alias);
        }
    }

    /// Adds the declarations to a file that has all its rules. `end` names the end of the input.
    pub fn declare(mut self, file: &mut File, end: Option<String>, symbols: &Symbols) {
        self.add_implicit(file, end.as_deref(), symbols);
        if let Some(end) = end {
            self.declare_end(file, &end);
        }
        for Line { ty, tokens, span } in self.lines {
            if !tokens.is_empty() {
                let kind = DeclarationKind::Tokens { ty, tokens };
                file.declarations.push(Declaration { kind, span });
            }
        }
        file.declarations
            .sort_by_key(|declaration| declaration.span.start);
    }

    /// Adds a line for the tokens that need no `%token`: literals, Bison's own, and those with a precedence.
    fn add_implicit(&mut self, file: &mut File, end: Option<&str>, symbols: &Symbols) {
        let after_declarations = match file.rules.first() {
            Some(rule) => rule.name.span.at_start(),
            None => Span::new(file.id, 0, 0),
        };
        self.begin_line(None, after_declarations);

        // Those in productions come first, so that a fix which adds precedence leaves their numbers alone.
        let mut mentions = mentions::all(file);
        mentions.sort_by_key(|mention| mention.role != Role::Producer);
        let mut ranked = Set::default();
        for Mention { symbol, role } in mentions {
            let name = symbol.text.as_str();
            if role == Role::Ranked {
                ranked.insert(name.to_string());
            }
            let is_token = symbols.class(name) == Some(Class::Token) || end == Some(name);
            let is_only_a_level =
                role != Role::Producer && ranked.contains(name) && !is_literal(name);
            if is_token && !is_only_a_level {
                self.add(symbol.clone());
            }
        }
    }

    /// Makes the end token the `%eof` if a production has it. If none does, it is no token here, though
    /// its name may still be a level of precedence.
    fn declare_end(&mut self, file: &mut File, end: &str) {
        let Some(&place) = self.places.get(end) else {
            return;
        };
        let mut of_end = mentions::all(file);
        of_end.retain(|mention| self.places.get(&mention.symbol.text) == Some(&place));
        let has_role = |role| of_end.iter().any(|mention| mention.role == role);
        let is_needed =
            has_role(Role::Producer) || (has_role(Role::Annotation) && !has_role(Role::Ranked));

        let line = &mut self.lines[place.line];
        if !is_needed {
            line.tokens.remove(place.index);
            for mention in of_end {
                mention.symbol.text = end.to_string();
            }
            return;
        }
        let name = line.tokens[place.index].name.clone();
        // The parser supplies this token, and has no value for it.
        if line.ty.is_some() {
            let token = line.tokens.remove(place.index);
            self.lines.push(Line {
                ty: None,
                tokens: vec![token],
                span: name.span,
            });
        }
        file.declarations.push(Declaration {
            span: name.span,
            kind: DeclarationKind::Eof(name),
        });
    }

    /// Under grmtools, quotes make no difference to a name. This spells each literal as the declared token
    /// of that name, or else as the first literal with its text.
    pub fn ignore_quotes(&mut self, file: &mut File) {
        let mut spellings: Map<String, String> = Map::default();
        let lines = std::mem::take(self).lines;
        for Line { ty, tokens, span } in lines {
            self.begin_line(ty, span);
            for Token { name, .. } in tokens {
                let spelling = spellings.entry(without_quotes(&name.text));
                if *spelling.or_insert(name.text.clone()) == name.text {
                    self.add(name);
                }
            }
        }
        let declared: Set<String> = spellings.keys().cloned().collect();
        for Mention { symbol, .. } in mentions::all(file) {
            if is_literal(&symbol.text) || declared.contains(&symbol.text) {
                let spelling = spellings.entry(without_quotes(&symbol.text));
                symbol.text = spelling.or_insert(symbol.text.clone()).clone();
            }
        }
    }
}

pub fn without_quotes(symbol: &str) -> String {
    if is_literal(symbol) {
        c::unquote(symbol)
    } else {
        symbol.to_string()
    }
}
