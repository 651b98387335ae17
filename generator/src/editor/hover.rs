//! Describes the name or the keyword under the cursor, in Markdown.

use super::Snapshot;
use super::facts::{Fact, Facts};
use super::glossary;
use super::index::{Occurrence, Spelling, Symbol, SymbolKind};
use crate::support::source::{FileId, Span};
use crate::support::words;
use crate::syntax::concrete::Kind;
use crate::syntax::rust;
use crate::syntax::tree::{Associativity, DeclarationKind, Rule, Text};

/// How many tokens a list has before "and so many more".
const MOST_TOKENS: usize = 30;

pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub fn hover(snapshot: &Snapshot, facts: &Facts, file: FileId, offset: u32) -> Option<Hover> {
    let Some(occurrence) = snapshot.index.at(file, offset) else {
        return keyword(snapshot, file, offset);
    };
    let mut page = Page {
        snapshot,
        facts,
        symbol: &snapshot.index.symbols[occurrence.symbol],
        paragraphs: Vec::new(),
    };
    page.describe(occurrence);
    Some(Hover {
        span: occurrence.span,
        markdown: page.paragraphs.join("\n\n"),
    })
}

fn keyword(snapshot: &Snapshot, file: FileId, offset: u32) -> Option<Hover> {
    let leaf = snapshot.nodes_at(file, offset).pop()?;
    let text = snapshot.sources.text(leaf.span());
    let mut span = leaf.span();
    if leaf.kind() == Kind::Action {
        let inside = (offset - span.start) as usize;
        let tokens = rust::tokens(text);
        let is_under_cursor = |pair: &&[rust::Token<'_>]| {
            pair[0].text == "$" && (pair[0].start..pair[1].end()).contains(&inside)
        };
        let pair = tokens.windows(2).find(is_under_cursor)?;
        span = span.part(pair[0].start..pair[1].end());
    }
    let glossaries = [
        glossary::DECLARATIONS,
        glossary::RULE_KEYWORDS,
        glossary::ACTION_KEYWORDS,
    ];
    let meaning = glossary::look_up(&glossaries.concat(), snapshot.sources.text(span))?;
    Some(Hover {
        span,
        markdown: meaning.to_string(),
    })
}

/// A rule's head as it could be written, without its type.
pub fn signature(rule: &Rule) -> String {
    let mut signature = rule.name.text.clone();
    if !rule.parameters.is_empty() {
        let names: Vec<&str> = rule.parameters.iter().map(|name| &*name.text).collect();
        signature += &format!("({})", names.join(", "));
    }
    signature
}

/// A type on one line, without the paths that only the library needs.
pub fn plain_type(ty: &str) -> String {
    rust::one_line(ty).replace("__rt::", "")
}

struct Page<'a> {
    snapshot: &'a Snapshot,
    facts: &'a Facts,
    symbol: &'a Symbol,
    paragraphs: Vec<String>,
}

impl<'a> Page<'a> {
    fn describe(&mut self, occurrence: &Occurrence) {
        let name = &self.symbol.name;
        let detail = self
            .symbol
            .detail
            .map_or("", |span| self.snapshot.sources.text(span));
        match self.symbol.kind {
            SymbolKind::Token => self.token(),
            SymbolKind::Rule => self.rule(occurrence),
            SymbolKind::Binding => self.binding(),
            SymbolKind::Level => {
                self.add_code("trilith", name);
                self.add("It is no token, and only names a level for `%prec`.");
                self.add_precedence();
            }
            SymbolKind::Parameter => {
                self.add_code("trilith", name);
                self.add(
                    "A parameter of this rule. In a type it stands for the type of its argument.",
                );
            }
            SymbolKind::Variable => {
                self.add_code("rust", &format!("{name}: {}", plain_type(detail)))
            }
            SymbolKind::Mode => self.add_code("trilith", &format!("%mode {name}")),
            SymbolKind::Pattern => {
                self.add_code("trilith", &format!("%pattern {name}"));
                self.add_code("regex", detail);
                self.add_comment();
            }
        }
    }

    fn token(&mut self) {
        let mut declaration = vec!["%token".to_string()];
        let tokens = self.snapshot.tokens();
        let found = tokens
            .iter()
            .find(|(token, _)| token.name.span == self.symbol.home);
        if let Some((_, Some(ty))) = found {
            declaration.push(format!("<{}>", plain_type(&ty.text)));
        }
        declaration.push(self.symbol.name.clone());
        if let Some(alias) = found.and_then(|(token, _)| token.alias.as_ref()) {
            declaration.push(alias.text.clone());
        }
        self.add_code("trilith", &declaration.join(" "));
        if let Some(regex) = found.and_then(|(token, _)| token.lexing.regex.as_ref()) {
            self.add_code("regex", &regex.text);
        }
        if self.snapshot.is_built_in(self.symbol) {
            self.add(
                "No input has this token. The parser makes it to recover from a syntax error.",
            );
        }
        self.add_comment();
        self.add_precedence();
    }

    fn rule(&mut self, occurrence: &Occurrence) {
        let snapshot = self.snapshot;
        let Some(rule) = snapshot
            .rules()
            .find(|rule| rule.name.span == self.symbol.home)
        else {
            return;
        };
        let fact = self
            .facts
            .of(&snapshot.sources, rule.name.span)
            .filter(|_| rule.parameters.is_empty());
        let mut head = signature(rule);
        if rule.inline {
            head.insert_str(0, "%inline ");
        }
        let stated = self.stated_type(rule).map(|ty| plain_type(&ty.text));
        if let Some(ty) = stated.or_else(|| fact?.ty.clone()) {
            head += &format!(" -> {ty}");
        }
        self.add_code("trilith", &head);
        if snapshot.is_in_library(rule.name.span) {
            self.add(glossary::look_up(glossary::LIBRARY, &rule.name.text).unwrap_or_default());
        } else {
            self.add_comment();
        }
        if let Some(fact) = fact {
            self.add_first(fact);
        } else if let Some(call) = self.call(occurrence)
            && let Some(fact) = self.facts.of(&snapshot.sources, call)
        {
            if let Some(ty) = &fact.ty {
                self.add(&format!("Here it yields {}.", code(ty)));
            }
            self.add_first(fact);
        }
    }

    /// The type after a rule's `->`, or in its `%type` or its `%start`.
    fn stated_type(&self, rule: &'a Rule) -> Option<&'a Text> {
        let is_rule = |span: Span| {
            let occurrence = self.snapshot.index.at(span.file, span.start);
            occurrence.is_some_and(|each| {
                each.span == span && self.snapshot.index.symbols[each.symbol].home == rule.name.span
            })
        };
        let declared =
            self.snapshot
                .declarations()
                .find_map(|declaration| match &declaration.kind {
                    DeclarationKind::Start { ty, symbols, .. }
                        if symbols.iter().any(|name| is_rule(name.span)) =>
                    {
                        ty.as_ref()
                    }
                    DeclarationKind::Type { ty, symbols }
                        if symbols.iter().any(|actual| is_rule(actual.span)) =>
                    {
                        Some(ty)
                    }
                    _ => None,
                });
        rule.body.ty.as_ref().or(declared)
    }

    /// The call that an occurrence of a rule is the name or the modifier of.
    fn call(&self, occurrence: &Occurrence) -> Option<Span> {
        let span = occurrence.span;
        let nodes = self.snapshot.nodes_at(span.file, span.start);
        let actual = nodes.iter().rfind(|node| node.kind() == Kind::Actual)?;
        if occurrence.spelling == Spelling::Modifier {
            return Some(actual.span().at_start().to(span));
        }
        Some(span.to(actual.child(Kind::Close)?.span()))
    }

    fn binding(&mut self) {
        let name = &self.symbol.name;
        let name = if name.starts_with("__pun") { "~" } else { name };
        let Some(actual) = self.symbol.detail else {
            self.add_code("rust", name);
            return self.add("A part of a symbol's value.");
        };
        let sources = &self.snapshot.sources;
        match self
            .facts
            .of(sources, actual)
            .and_then(|fact| fact.ty.as_ref())
        {
            Some(ty) => self.add_code("rust", &format!("{name}: {ty}")),
            None => self.add_code("rust", name),
        }
        self.add(&format!(
            "The value of {}.",
            code(&rust::one_line(sources.text(actual)))
        ));
    }

    fn add_first(&mut self, fact: &Fact) {
        let tokens: Vec<String> = self.facts.first(fact).map(code).collect();
        if !tokens.is_empty() {
            self.add(&format!("FIRST: {}", words::some_of(tokens, MOST_TOKENS)));
        }
        if fact.is_nullable {
            self.add("It can be empty.");
        }
    }

    fn add_precedence(&mut self) {
        let index = &self.snapshot.index;
        let mut levels = Vec::new();
        for declaration in self.snapshot.declarations() {
            if let DeclarationKind::Precedence {
                associativity,
                symbols,
            } = &declaration.kind
            {
                levels.push((declaration.span.file, *associativity, symbols));
            }
        }
        let is_own = |name: &Text| {
            let occurrence = index.at(name.span.file, name.span.start);
            occurrence.is_some_and(|each| index.symbols[each.symbol].home == self.symbol.home)
        };
        let Some(&(file, ..)) = levels
            .iter()
            .find(|(_, _, symbols)| symbols.iter().any(is_own))
        else {
            return;
        };
        // The levels of different files cannot be compared.
        levels.retain(|level| level.0 == file);
        let own = levels
            .iter()
            .position(|(_, _, symbols)| symbols.iter().any(is_own))
            .unwrap_or_default();
        let names = |level: usize| {
            words::some_of(
                levels[level]
                    .2
                    .iter()
                    .map(|name| code(&name.text))
                    .collect(),
                MOST_TOKENS,
            )
        };
        let associativity: Associativity = levels[own].1;
        let mut text = format!(
            "Precedence: `{}`, at level {} of {}.",
            associativity.keyword(),
            own + 1,
            levels.len()
        );
        if own > 0 {
            text += &format!(" It binds tighter than {}.", names(own - 1));
        }
        if own + 1 < levels.len() {
            text += &format!(" It binds looser than {}.", names(own + 1));
        }
        self.add(&text);
    }

    /// Adds the comments on the lines just above the symbol's declaration or rule.
    fn add_comment(&mut self) {
        let home = self.symbol.home;
        let Some(tree) = self
            .snapshot
            .tree(home.file)
            .filter(|_| !home.range().is_empty())
        else {
            return;
        };
        let source = &self.snapshot.sources.files[home.file].text;
        let mut lines = Vec::new();
        for node in tree
            .root()
            .children()
            .take_while(|node| node.span().end <= home.start)
        {
            let range = node.span().range();
            let starts_line = || {
                source[..range.start]
                    .trim_end_matches([' ', '\t'])
                    .ends_with('\n')
                    || range.start == 0
            };
            let text = &source[range.clone()];
            match node.kind() {
                Kind::Comment if starts_line() => {
                    lines.extend(without_marks(text).lines().map(str::trim))
                }
                Kind::Whitespace if text.matches('\n').count() < 2 => {}
                _ => lines.clear(),
            }
        }
        self.add(lines.join("\n").trim());
    }

    fn add_code(&mut self, language: &str, text: &str) {
        let fence = "`".repeat(longest_run_of_backquotes(text).max(2) + 1);
        self.add(&format!("{fence}{language}\n{text}\n{fence}"));
    }

    fn add(&mut self, paragraph: &str) {
        if !paragraph.is_empty() {
            self.paragraphs.push(paragraph.to_string());
        }
    }
}

fn without_marks(comment: &str) -> &str {
    if comment.starts_with("//") {
        return comment.trim_start_matches('/');
    }
    comment
        .get(2..comment.len() - 2)
        .unwrap_or_default()
        .trim_matches('*')
}

fn code(text: &str) -> String {
    match longest_run_of_backquotes(text) {
        0 => format!("`{text}`"),
        run => format!("{0} {text} {0}", "`".repeat(run + 1)),
    }
}

fn longest_run_of_backquotes(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
