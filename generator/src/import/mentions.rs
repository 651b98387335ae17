//! Collects the names that a file mentions. It may be one of several, so not all are declared in it.

use crate::syntax::tree::{Actual, ActualKind, Body, DeclarationKind, File, Pattern, Text, Token};

#[derive(Default)]
pub struct Mentions<'f> {
    pub tokens: Vec<&'f Token>,
    pub starts: Vec<&'f str>,
    /// Rules, their parameters, and each use of a symbol. A name may be here many times.
    pub symbols: Vec<&'f str>,
    pub bindings: Vec<&'f str>,
}

impl<'f> Mentions<'f> {
    pub fn new(file: &'f File) -> Self {
        let mut mentions = Mentions::default();
        mentions.add_symbols(file.rules.iter().map(|rule| &rule.name));
        for declaration in &file.declarations {
            match &declaration.kind {
                DeclarationKind::Tokens { tokens, .. } => mentions.tokens.extend(tokens),
                DeclarationKind::Precedence { symbols, .. } => mentions.add_symbols(symbols),
                DeclarationKind::Start { symbols, .. } => {
                    mentions.add_symbols(symbols);
                    let names = symbols.iter().map(|symbol| &*symbol.text);
                    mentions.starts.extend(names);
                }
                DeclarationKind::OnErrorReduce(actuals) => mentions.add_actuals(actuals),
                _ => {}
            }
        }
        for rule in &file.rules {
            mentions.add_symbols(&rule.parameters);
            mentions.add_body(&rule.body);
        }
        mentions
    }

    fn add_symbols(&mut self, symbols: impl IntoIterator<Item = &'f Text>) {
        for symbol in symbols {
            self.symbols.push(&symbol.text);
        }
    }

    fn add_body(&mut self, body: &'f Body) {
        for production in body.groups.iter().flat_map(|group| &group.productions) {
            self.add_symbols(&production.precedence);
            for producer in &production.producers {
                // Other patterns become comments.
                if let Some(Pattern::Name { name, .. }) = &producer.pattern {
                    self.bindings.push(&name.text);
                }
                self.add_actual(&producer.actual);
            }
        }
    }

    fn add_actuals(&mut self, actuals: &'f [Actual]) {
        for actual in actuals {
            self.add_actual(actual);
        }
    }

    fn add_actual(&mut self, actual: &'f Actual) {
        match &actual.kind {
            ActualKind::Apply(name, arguments) => {
                self.symbols.push(&name.text);
                self.add_actuals(arguments);
            }
            ActualKind::Modified(inner, _) => self.add_actual(inner),
            ActualKind::Anonymous(body) => self.add_body(body),
        }
    }
}
