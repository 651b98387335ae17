//! Bison declares a token wherever it first meets one, and as often as it likes. This gathers them into
//! one declaration each.

use crate::support::hash::{Map, Set};
use crate::support::source::Span;
use crate::syntax::rust;
use crate::syntax::tree::{ActualKind, Declaration, DeclarationKind, File, Text, Token};

#[derive(Default)]
pub struct Tokens {
    /// Each `%token` line, split where its type changes.
    lines: Vec<(Option<Text>, Vec<Token>, Span)>,
    /// The line and the index of each token, by name and by alias.
    places: Map<String, (usize, usize)>,
    last: Option<(usize, usize)>,
    /// Symbols from precedence lines and `%prec`.
    mentioned: Set<String>,
    /// The token with the number 0.
    end: Option<Text>,
    /// Under grmtools, quotes make no difference to a name.
    pub grmtools: bool,
}

fn is_literal(symbol: &str) -> bool {
    symbol.starts_with(['"', '\''])
}

impl Tokens {
    pub fn begin(&mut self, ty: Option<Text>, span: Span) {
        self.lines.push((ty, Vec::new(), span));
    }

    pub fn add(&mut self, name: Text) {
        let line = self.lines.len() - 1;
        self.last = (name.text != "error").then(|| {
            *self.places.entry(name.text.clone()).or_insert_with(|| {
                let tokens = &mut self.lines[line].1;
                tokens.push(Token::named(name));
                (line, tokens.len() - 1)
            })
        });
    }

    pub fn alias_last(&mut self, alias: Text) {
        if let Some((line, index)) = self.last.filter(|_| !self.places.contains_key(&alias.text)) {
            self.places.insert(alias.text.clone(), (line, index));
            self.lines[line].1[index].alias.get_or_insert(alias);
        }
    }

    pub fn last_is_end(&mut self) {
        self.end = self
            .last
            .map(|(line, index)| self.lines[line].1[index].name.clone());
    }

    pub fn mention(&mut self, symbol: &Text) {
        self.mentioned.insert(symbol.text.clone());
    }

    /// Adds the declarations to a file that has all its rules.
    pub fn declare(&mut self, file: &mut File) {
        if self.grmtools {
            self.ignore_quotes(file);
        }
        let rules: Set<String> = file
            .rules
            .iter()
            .map(|rule| rule.name.text.clone())
            .collect();
        let ranked: Set<String> = precedence_symbols(file)
            .map(|symbol| symbol.text.clone())
            .collect();
        let mut implicit: Vec<Text> = precedence_symbols(file)
            .filter(|symbol| is_literal(&symbol.text))
            .map(|symbol| symbol.clone())
            .collect();
        let mut used = Set::default();
        for (symbol, is_annotation) in rule_symbols(file) {
            let is_token = is_literal(&symbol.text)
                || self.mentioned.contains(&symbol.text)
                || ["YYEOF", "YYUNDEF"].contains(&&*symbol.text);
            if is_token
                && !rules.contains(&symbol.text)
                && !(is_annotation && ranked.contains(&symbol.text))
            {
                implicit.push(symbol.clone());
            }
            if symbol.text == "YYEOF" {
                self.end.get_or_insert(symbol.clone());
            }
            used.insert(symbol.text.clone());
        }
        let after_declarations = file
            .rules
            .first()
            .map_or(Span::new(file.id, 0, 0), |rule| rule.name.span.part(0..0));
        self.begin(None, after_declarations);
        implicit.into_iter().for_each(|symbol| self.add(symbol));

        // Mostly the end token is declared only to give it an alias for messages.
        if let Some(end) = self.end.take() {
            let (line, index) = self.places[&end.text];
            if self
                .places
                .iter()
                .any(|(spelling, &place)| place == (line, index) && used.contains(spelling))
            {
                file.declarations.push(Declaration {
                    span: end.span,
                    kind: DeclarationKind::Eof(end),
                });
            } else {
                self.lines[line].1.remove(index);
            }
        }
        let lines = self
            .lines
            .drain(..)
            .filter(|(_, tokens, _)| !tokens.is_empty());
        file.declarations
            .extend(lines.map(|(ty, tokens, span)| Declaration {
                kind: DeclarationKind::Tokens { ty, tokens },
                span,
            }));
        file.declarations
            .sort_by_key(|declaration| declaration.span.start);
    }

    /// Spells each literal as the declared token of that name, or else as the first literal with its text.
    fn ignore_quotes(&self, file: &mut File) {
        let bare = |symbol: &str| {
            if is_literal(symbol) {
                rust::unquote(symbol)
            } else {
                symbol.to_string()
            }
        };
        let declared = self
            .lines
            .iter()
            .flat_map(|(_, tokens, _)| tokens)
            .map(|token| &token.name.text);
        let mut spellings: Map<String, String> =
            declared.map(|name| (bare(name), name.clone())).collect();
        let mut respell = |symbol: &mut Text| {
            if is_literal(&symbol.text) {
                symbol.text = spellings
                    .entry(bare(&symbol.text))
                    .or_insert_with(|| symbol.text.clone())
                    .clone();
            }
        };
        precedence_symbols(file).for_each(&mut respell);
        rule_symbols(file).for_each(|(symbol, _)| respell(symbol));
    }
}

fn precedence_symbols(file: &mut File) -> impl Iterator<Item = &mut Text> {
    file.declarations
        .iter_mut()
        .flat_map(|declaration| match &mut declaration.kind {
            DeclarationKind::Precedence { symbols, .. } => &mut symbols[..],
            _ => &mut [],
        })
}

/// Each with whether it follows `%prec`.
fn rule_symbols(file: &mut File) -> impl Iterator<Item = (&mut Text, bool)> {
    let productions = file
        .rules
        .iter_mut()
        .flat_map(|rule| &mut rule.body.groups)
        .flat_map(|group| &mut group.productions);
    productions.flat_map(|production| {
        let symbols = production.producers.iter_mut().filter_map(|producer| {
            match &mut producer.actual.kind {
                ActualKind::Apply(name, _) => Some((name, false)),
                _ => None,
            }
        });
        symbols.chain(production.precedence.as_mut().map(|symbol| (symbol, true)))
    })
}
