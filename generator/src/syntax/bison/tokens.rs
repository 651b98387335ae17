//! Bison declares a token wherever it first meets one, and as often as it likes. This gathers them into
//! one declaration each.

use crate::support::hash::{Map, Set};
use crate::support::source::Span;
use crate::syntax::literal;
use crate::syntax::tree::{ActualKind, Declaration, DeclarationKind, File, Text, Token};

#[derive(Default)]
pub struct Tokens {
    lines: Vec<Line>,
    /// Where each token is, by name and by alias.
    places: Map<String, Place>,
    /// The token that was named last, which an alias or a number may follow.
    last: Option<Place>,
    /// Symbols from precedence lines and `%prec`.
    mentioned: Set<String>,
    /// The token with the number 0.
    end: Option<Text>,
    /// Under grmtools, quotes make no difference to a name.
    pub grmtools: bool,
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
        if name.text == "error" {
            self.last = None;
        } else if let Some(&known) = self.places.get(&name.text) {
            self.last = Some(known);
        } else {
            let line = self.lines.len() - 1;
            let index = self.lines[line].tokens.len();
            let place = Place { line, index };
            self.places.insert(name.text.clone(), place);
            self.lines[line].tokens.push(Token::named(name));
            self.last = Some(place);
        }
    }

    pub fn alias_last(&mut self, alias: Text) {
        if let Some(place) = self.last
            && !self.places.contains_key(&alias.text)
        {
            self.places.insert(alias.text.clone(), place);
            let token = &mut self.lines[place.line].tokens[place.index];
            token.alias.get_or_insert(alias);
        }
    }

    pub fn last_is_end(&mut self) {
        let name = |place: Place| self.lines[place.line].tokens[place.index].name.clone();
        self.end = self.last.map(name);
    }

    pub fn mention(&mut self, symbol: &Text) {
        self.mentioned.insert(symbol.text.clone());
    }

    /// Adds the declarations to a file that has all its rules.
    pub fn declare(&mut self, file: &mut File) {
        if self.grmtools {
            self.ignore_quotes(file);
        }
        self.add_implicit(file);
        self.declare_end(file);
        for Line { ty, tokens, span } in self.lines.drain(..) {
            if !tokens.is_empty() {
                let kind = DeclarationKind::Tokens { ty, tokens };
                file.declarations.push(Declaration { kind, span });
            }
        }
        file.declarations
            .sort_by_key(|declaration| declaration.span.start);
    }

    /// Adds a line for the tokens that need no `%token`: literals, Bison's own, and those with a precedence.
    fn add_implicit(&mut self, file: &mut File) {
        let after_declarations = match file.rules.first() {
            Some(rule) => rule.name.span.at_start(),
            None => Span::new(file.id, 0, 0),
        };
        self.begin_line(None, after_declarations);

        let mut ranked = Set::default();
        for symbol in precedence_symbols(file) {
            ranked.insert(symbol.text.clone());
            if is_literal(&symbol.text) {
                self.add(symbol.clone());
            }
        }
        let names = file.rules.iter().map(|rule| rule.name.text.clone());
        let rules: Set<String> = names.collect();
        for Use { symbol, role } in uses(file) {
            let name = symbol.text.as_str();
            let may_be_token = is_literal(name)
                || self.mentioned.contains(name)
                || ["YYEOF", "YYUNDEF"].contains(&name);
            let is_only_a_level = role == Role::Precedence && ranked.contains(name);
            if may_be_token && !is_only_a_level && !rules.contains(name) {
                self.add(symbol.clone());
            }
            if name == "YYEOF" && self.end.is_none() {
                self.end = Some(symbol.clone());
            }
        }
    }

    /// Makes the end token the `%eof` if a rule uses it. If none does, it was declared only to give it an
    /// alias for messages, and is dropped.
    fn declare_end(&mut self, file: &mut File) {
        let Some(end) = self.end.take() else {
            return;
        };
        let Some(&place) = self.places.get(&end.text) else {
            return;
        };
        let is_end = |used: &Use<'_>| self.places.get(&used.symbol.text) == Some(&place);
        if uses(file).iter().any(is_end) {
            file.declarations.push(Declaration {
                span: end.span,
                kind: DeclarationKind::Eof(end),
            });
        } else {
            self.lines[place.line].tokens.remove(place.index);
        }
    }

    /// Spells each literal as the declared token of that name, or else as the first literal with its text.
    fn ignore_quotes(&self, file: &mut File) {
        let mut spellings: Map<String, String> = Map::default();
        for token in self.lines.iter().flat_map(|line| &line.tokens) {
            let name = &token.name.text;
            spellings.insert(without_quotes(name), name.clone());
        }
        let mut respell = |symbol: &mut Text| {
            if is_literal(&symbol.text) {
                let spelling = spellings.entry(without_quotes(&symbol.text));
                symbol.text = spelling.or_insert(symbol.text.clone()).clone();
            }
        };
        for symbol in precedence_symbols(file) {
            respell(symbol);
        }
        for used in uses(file) {
            respell(used.symbol);
        }
    }
}

fn is_literal(symbol: &str) -> bool {
    symbol.starts_with(['"', '\''])
}

fn without_quotes(symbol: &str) -> String {
    if is_literal(symbol) {
        literal::unquote(symbol)
    } else {
        symbol.to_string()
    }
}

fn precedence_symbols(file: &mut File) -> Vec<&mut Text> {
    let mut all = Vec::new();
    for declaration in &mut file.declarations {
        if let DeclarationKind::Precedence { symbols, .. } = &mut declaration.kind {
            all.extend(symbols);
        }
    }
    all
}

/// A symbol in a rule.
struct Use<'f> {
    symbol: &'f mut Text,
    role: Role,
}

#[derive(PartialEq)]
enum Role {
    Producer,
    /// It follows `%prec`.
    Precedence,
}

fn uses(file: &mut File) -> Vec<Use<'_>> {
    let mut uses = Vec::new();
    for production in file.productions_mut() {
        for producer in &mut production.producers {
            if let ActualKind::Apply(symbol, _) = &mut producer.actual.kind {
                let role = Role::Producer;
                uses.push(Use { symbol, role });
            }
        }
        if let Some(symbol) = &mut production.precedence {
            let role = Role::Precedence;
            uses.push(Use { symbol, role });
        }
    }
    uses
}
