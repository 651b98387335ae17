//! Walks the abstract trees of a grammar, and notes each name with what it stands for.

use super::code;
use super::index::{Index, Occurrence, Spelling, Symbol, SymbolId, SymbolKind};
use super::unparsed::{self, Mention};
use crate::lower::names::{self, Names};
use crate::pipeline::Analysis;
use crate::support::hash::Map;
use crate::support::source::{Sources, Span};
use crate::syntax::concrete::{ConcreteTree, Kind};
use crate::syntax::rust;
use crate::syntax::tree::{
    Action, Actual, ActualKind, Body, DeclarationKind, File, Group, Lexing, Rule, Setting, Text,
    Transition,
};
use crate::syntax::variables::{Code, Usage};

/// The mode in which a lexer starts.
const FIRST_MODE: &str = "main";

pub fn index(read: &Analysis, library: Option<&File>) -> Index {
    let declarations = || read.files.iter().flat_map(|file| &file.declarations);
    let names = Names::new(&read.files, library);
    let mut indexer = Indexer {
        sources: &read.sources,
        names: &names,
        index: Index::default(),
        by_home: Map::default(),
        by_name: Map::default(),
        variables: Vec::new(),
        parameters: &[],
        is_in_declaration: true,
        has_token_enum: true,
    };
    for declaration in declarations() {
        indexer.define(&declaration.kind);
    }
    for declaration in declarations() {
        indexer.declaration(&declaration.kind);
    }
    for file in read.sources.message_files() {
        let is_known = |word: &str| names.token(word).is_some();
        for mention in unparsed::in_messages(file, &read.sources.files[file].text, &is_known) {
            indexer.mention(&mention);
        }
    }
    indexer.is_in_declaration = false;
    for file in &read.files {
        for rule in &file.rules {
            indexer.rule(rule);
        }
        if let Some(trailer) = &file.trailer {
            indexer.variants(trailer);
        }
    }
    for tree in &read.concrete_trees {
        indexer.rest_of_tree(tree);
    }
    let mut index = indexer.index;
    index
        .occurrences
        .sort_by_key(|each| (each.span, !each.is_definition));
    index.occurrences.dedup_by_key(|each| each.span);
    index
}

struct Indexer<'a> {
    sources: &'a Sources,
    names: &'a Names<'a>,
    index: Index,
    by_home: Map<(SymbolKind, Span), SymbolId>,
    /// The modes, patterns and variables, which are the same in every file.
    by_name: Map<(SymbolKind, &'a str), SymbolId>,
    variables: Vec<SymbolId>,
    /// Those of the rule that is being walked.
    parameters: &'a [Text],
    is_in_declaration: bool,
    /// Whether `Token` is generated, so that its variants are the grammar's tokens.
    has_token_enum: bool,
}

impl<'a> Indexer<'a> {
    /// Takes in what other declarations may name before it is declared.
    fn define(&mut self, declaration: &'a DeclarationKind) {
        match declaration {
            DeclarationKind::Setting(Setting::ExternalTokens, _) => self.has_token_enum = false,
            DeclarationKind::Parameter { name, ty } | DeclarationKind::State { name, ty, .. } => {
                let variable = self.define_by_name(SymbolKind::Variable, name, Some(ty.span));
                self.variables.push(variable);
            }
            DeclarationKind::Pattern { name, regex } => {
                self.define_by_name(SymbolKind::Pattern, name, Some(regex.span));
            }
            DeclarationKind::Modes(modes) => {
                for mode in modes {
                    self.define_by_name(SymbolKind::Mode, mode, None);
                }
            }
            _ => {}
        }
    }

    fn define_by_name(
        &mut self,
        kind: SymbolKind,
        name: &'a Text,
        detail: Option<Span>,
    ) -> SymbolId {
        let is_built_in = kind == SymbolKind::Mode && name.text == FIRST_MODE;
        let symbol = *self.by_name.entry((kind, &name.text)).or_insert_with(|| {
            self.index.symbols.push(Symbol {
                kind,
                name: name.text.clone(),
                home: if is_built_in {
                    name.span.at_start()
                } else {
                    name.span
                },
                detail,
            })
        });
        let spelling = if kind == SymbolKind::Variable {
            Spelling::Rust
        } else {
            Spelling::Name
        };
        self.note(name.span, symbol, spelling, true);
        symbol
    }

    fn declaration(&mut self, declaration: &'a DeclarationKind) {
        match declaration {
            DeclarationKind::Header(code) => self.variants(code),
            DeclarationKind::Tokens { tokens, .. } => {
                for token in tokens {
                    for name in std::iter::once(&token.name).chain(&token.alias) {
                        let symbol = self.token(&token.name.text);
                        self.note_name(name, symbol, true);
                    }
                    self.lexing(&token.lexing);
                }
            }
            DeclarationKind::Precedence { symbols, .. } => {
                for name in symbols {
                    self.precedence(name);
                }
            }
            DeclarationKind::Type { symbols, .. } | DeclarationKind::OnErrorReduce(symbols) => {
                for actual in symbols {
                    self.actual(actual);
                }
            }
            DeclarationKind::Start { symbols, .. }
            | DeclarationKind::Glr(symbols)
            | DeclarationKind::Label { symbols, .. }
            | DeclarationKind::Contextual(symbols) => self.symbols(symbols),
            DeclarationKind::Eof(token) => self.symbol(token),
            DeclarationKind::Merge {
                rule: name,
                function: code,
            }
            | DeclarationKind::Insert {
                token: name,
                value: code,
            } => {
                self.symbol(name);
                self.code(code, &[]);
            }
            DeclarationKind::Allow(allowances) => {
                for name in allowances.iter().flat_map(|allowance| &allowance.symbols) {
                    let symbol = self.resolve(name).or_else(|| self.level(&name.text));
                    self.note_name(name, symbol, false);
                }
            }
            DeclarationKind::Lexing { token, lexing }
            | DeclarationKind::AtEnd { token, lexing } => {
                self.symbols(token.as_slice());
                self.lexing(lexing);
            }
            DeclarationKind::Pattern { regex, .. } => self.regex(regex),
            DeclarationKind::Fallback {
                target: first,
                keywords: others,
            }
            | DeclarationKind::Split {
                token: first,
                parts: others,
            } => {
                self.symbol(first);
                self.symbols(others);
            }
            DeclarationKind::Layout { tokens, brackets } => {
                self.symbols(tokens);
                self.symbols(brackets);
            }
            DeclarationKind::State {
                initial: Some(code),
                ..
            } => self.code(code, &[]),
            _ => {}
        }
    }

    fn lexing(&mut self, lexing: &Lexing) {
        if let Some(regex) = &lexing.regex {
            self.regex(regex);
        }
        if let Some(action) = &lexing.action {
            self.code(action, &[]);
        }
        if let Some(Transition::Push(mode) | Transition::Switch(mode)) = &lexing.transition {
            let symbol = self.by_name.get(&(SymbolKind::Mode, &*mode.text)).copied();
            self.note_name(mode, symbol, false);
        }
    }

    fn regex(&mut self, regex: &Text) {
        for name in unparsed::patterns_in_regex(regex) {
            let symbol = self
                .by_name
                .get(&(SymbolKind::Pattern, &*name.text))
                .copied();
            self.note_name(&name, symbol, false);
        }
    }

    fn rule(&mut self, rule: &'a Rule) {
        let first = self.names.rule(rule.name.span.file, &rule.name.text);
        let symbol = first.map(|first| self.of_rule(first));
        self.note_name(&rule.name, symbol, true);
        self.parameters = &rule.parameters;
        for parameter in &rule.parameters {
            let symbol = self.parameter(&parameter.text);
            self.note_name(parameter, symbol, true);
        }
        self.body(&rule.body);
        self.parameters = &[];
    }

    fn body(&mut self, body: &Body) {
        if let Some(ty) = &body.ty
            && !self.parameters.is_empty()
        {
            for name in code::leading_words(ty) {
                let symbol = self.parameter(&name.text);
                self.note_name(&name, symbol, false);
            }
        }
        for group in &body.groups {
            self.group(group);
        }
    }

    fn group(&mut self, group: &Group) {
        let mut bindings: Vec<SymbolId> = Vec::new();
        let mut named: Map<String, SymbolId> = Map::default();
        for production in &group.productions {
            for producer in &production.producers {
                self.actual(&producer.actual);
            }
            for variable in names::variables(&production.producers) {
                let name = variable.name;
                let symbol = *named.entry(name.text.clone()).or_insert_with(|| {
                    let actual = &production.producers[variable.producer].actual;
                    bindings.push(self.index.symbols.next_id());
                    self.index.symbols.push(Symbol {
                        kind: SymbolKind::Binding,
                        name: name.text,
                        home: name.span,
                        detail: variable.fields.is_empty().then_some(actual.span),
                    })
                });
                let is_pun = self.sources.text(name.span) == "~";
                self.note(
                    name.span,
                    symbol,
                    if is_pun {
                        Spelling::Pun
                    } else {
                        Spelling::Name
                    },
                    true,
                );
            }
            if let Some(guard) = &production.guard {
                self.symbol(&guard.parameter);
                self.symbols(&guard.aliases);
            }
            if let Some(name) = &production.precedence {
                self.precedence(name);
            }
        }
        if let Action::Code(code) | Action::Fallible(code) | Action::PointFree(code) = &group.action
        {
            self.code(code, &bindings);
        }
    }

    fn actual(&mut self, actual: &Actual) {
        match &actual.kind {
            ActualKind::Apply(name, arguments) => {
                self.symbol(name);
                for argument in arguments {
                    self.actual(argument);
                }
            }
            ActualKind::Modified(inner, modifier) => {
                self.actual(inner);
                let span = actual.span;
                if self.sources.text(span).ends_with(modifier.sign())
                    && let Some(rule) = self.names.modifier(span.file, *modifier)
                {
                    let symbol = self.of_rule(rule);
                    self.note(
                        Span {
                            start: span.end - 1,
                            ..span
                        },
                        symbol,
                        Spelling::Modifier,
                        false,
                    );
                }
            }
            ActualKind::Anonymous(body) => self.body(body),
        }
    }

    /// Notes the uses of `bindings`, of the variables and of the tokens in a block.
    fn code(&mut self, text: &Text, bindings: &[SymbolId]) {
        self.variants(text);
        let mut visible = Map::default();
        for &symbol in self.variables.iter().chain(bindings) {
            let name = &self.index.symbols[symbol].name;
            visible.insert(name.strip_prefix("r#").unwrap_or(name).to_string(), symbol);
        }
        if visible.is_empty() {
            return;
        }
        let Some(code) = Code::read(&text.text) else {
            return self.index.unread.push(text.span);
        };
        for free in code.free_names() {
            if let Some(&symbol) = visible.get(free.name) {
                let spelling = match free.usage {
                    Usage::Plain => Spelling::Rust,
                    Usage::Shorthand => Spelling::Shorthand,
                    Usage::Captured => Spelling::Captured,
                };
                self.note(text.span.part(free.range), symbol, spelling, false);
            }
        }
    }

    /// Notes each `Token::NAME` in some Rust.
    fn variants(&mut self, text: &Text) {
        if !self.has_token_enum || !rust::has_word(&text.text, "Token") {
            return;
        }
        for name in code::variants_of_token(text) {
            if let Some(symbol) = self.token(name.text.trim_start_matches("r#")) {
                self.note(name.span, symbol, Spelling::Rust, false);
            }
        }
    }

    /// Notes the names that no abstract tree has: those of `%attribute`, and those that a syntax error has cut off.
    fn rest_of_tree(&mut self, tree: &ConcreteTree) {
        let sources = self.sources;
        for item in tree.root().children() {
            let text = sources.text(item.span());
            self.is_in_declaration = item.kind() == Kind::Declaration;
            if text.starts_with("%attribute") {
                for node in item
                    .descendants()
                    .filter(|node| matches!(node.kind(), Kind::Name | Kind::Alias))
                {
                    self.symbol(&Text::at(
                        &sources.files[node.span().file].text,
                        node.span(),
                    ));
                }
            }
            let mut parameters = Map::default();
            for name in item
                .child(Kind::Parameters)
                .iter()
                .flat_map(|list| list.children())
            {
                if let Some(&symbol) = self.by_home.get(&(SymbolKind::Parameter, name.span())) {
                    parameters.insert(sources.text(name.span()), symbol);
                }
            }
            for node in item
                .descendants()
                .filter(|node| node.kind() == Kind::Unreadable)
            {
                let broken = Text::at(&sources.files[node.span().file].text, node.span());
                let (names, unread) = unparsed::in_broken_text(&broken);
                for name in names {
                    let symbol = parameters.get(&*name.text).copied();
                    let symbol = symbol
                        .or_else(|| self.resolve(&name))
                        .or_else(|| self.level(&name.text));
                    self.note_name(&name, symbol, false);
                }
                self.index.unread.extend(unread);
            }
        }
    }

    fn mention(&mut self, mention: &Mention) {
        let name = &mention.name;
        if let Some(symbol) = self.resolve(name) {
            let spelling = if mention.is_alias {
                Spelling::Alias
            } else {
                Spelling::Name
            };
            self.note(name.span, symbol, spelling, false);
        }
    }

    fn symbols(&mut self, names: &[Text]) {
        for name in names {
            self.symbol(name);
        }
    }

    fn symbol(&mut self, name: &Text) {
        let symbol = self.resolve(name);
        self.note_name(name, symbol, false);
    }

    fn precedence(&mut self, name: &Text) {
        let symbol = self.token(&name.text).or_else(|| self.level(&name.text));
        self.note_name(name, symbol, false);
    }

    /// A parameter hides a token, and a token hides a rule.
    fn resolve(&mut self, name: &Text) -> Option<SymbolId> {
        if let Some(symbol) = self
            .parameter(&name.text)
            .or_else(|| self.token(&name.text))
        {
            return Some(symbol);
        }
        let rule = if self.is_in_declaration {
            self.names.declared_rule(name)?
        } else {
            self.names.rule(name.span.file, &name.text)?
        };
        Some(self.of_rule(rule))
    }

    fn parameter(&mut self, name: &str) -> Option<SymbolId> {
        let parameter = self.parameters.iter().find(|each| each.text == name)?;
        Some(self.intern(SymbolKind::Parameter, name, parameter.span))
    }

    fn token(&mut self, symbol: &str) -> Option<SymbolId> {
        let (name, home) = self.names.token(symbol)?;
        Some(self.intern(SymbolKind::Token, name, home))
    }

    fn level(&mut self, name: &str) -> Option<SymbolId> {
        Some(self.intern(SymbolKind::Level, name, self.names.level(name)?))
    }

    fn of_rule(&mut self, rule: &Rule) -> SymbolId {
        self.intern(SymbolKind::Rule, &rule.name.text, rule.name.span)
    }

    fn intern(&mut self, kind: SymbolKind, name: &str, home: Span) -> SymbolId {
        *self.by_home.entry((kind, home)).or_insert_with(|| {
            self.index.symbols.push(Symbol {
                kind,
                name: name.to_string(),
                home,
                detail: None,
            })
        })
    }

    /// Passes over a name that means nothing, and one that the reader of another dialect has made up.
    fn note_name(&mut self, name: &Text, symbol: Option<SymbolId>, is_definition: bool) {
        if let Some(symbol) = symbol
            && self.sources.text(name.span) == name.text
        {
            let is_alias = name.text != self.index.symbols[symbol].name;
            let spelling = if is_alias {
                Spelling::Alias
            } else {
                Spelling::Name
            };
            let is_home = name.span == self.index.symbols[symbol].home;
            self.note(name.span, symbol, spelling, is_definition || is_home);
        }
    }

    fn note(&mut self, span: Span, symbol: SymbolId, spelling: Spelling, is_definition: bool) {
        self.index.occurrences.push(Occurrence {
            span,
            symbol,
            spelling,
            is_definition,
        });
    }
}
