//! What can be typed at a place. The editor filters it by what has been typed so far.

use super::Snapshot;
use super::glossary::{self, Entry};
use super::hover::{plain_type, signature};
use super::index::SymbolKind;
use crate::lower::names::Names;
use crate::support::diagnostic::Lint;
use crate::support::source::{FileId, Span};
use crate::syntax::concrete::{Kind, Node};
use crate::syntax::rust;
use crate::syntax::tree::Text;

pub struct Completions {
    /// What each item replaces.
    pub span: Span,
    pub items: Vec<Item>,
}

pub struct Item {
    pub text: String,
    /// A keyword has none.
    pub kind: Option<SymbolKind>,
    pub detail: Option<String>,
    /// In Markdown.
    pub meaning: Option<&'static str>,
}

pub fn complete(snapshot: &Snapshot, file: FileId, offset: u32) -> Completions {
    let text = &snapshot.sources.files[file].text;
    let end = offset as usize;
    let start = text[..end].trim_end_matches(|c| !rust::ends_word(c)).len();
    let mut completer = Completer {
        snapshot,
        text,
        nodes: snapshot.nodes_at(file, offset.saturating_sub(1)),
        completions: Completions {
            span: Span::new(file, start, end),
            items: Vec::new(),
        },
    };
    completer.complete();
    let mut completions = completer.completions;
    completions
        .items
        .sort_by(|one, other| one.text.cmp(&other.text));
    completions
        .items
        .dedup_by(|one, other| one.text == other.text);
    completions
}

struct Completer<'a> {
    snapshot: &'a Snapshot,
    text: &'a str,
    /// Those that hold the character before the cursor.
    nodes: Vec<Node<'a>>,
    completions: Completions,
}

impl<'a> Completer<'a> {
    fn complete(&mut self) {
        let span = self.completions.span;
        let before = &self.text[..span.range().start];
        let leaf = self.nodes.last().copied();
        let is_inside = leaf.is_some_and(|leaf| span.end < leaf.span().end);
        let leaf_so_far = leaf.map_or("", |leaf| {
            &self.text[leaf.span().range().start..span.range().end]
        });
        match leaf.map(Node::kind) {
            Some(Kind::Regex) if before.ends_with("(?&") => self.add_symbols(SymbolKind::Pattern),
            Some(Kind::Action | Kind::LexerAction) if is_inside => self.in_action(before),
            Some(Kind::Unreadable)
                if leaf_so_far.matches('{').count() > leaf_so_far.matches('}').count() =>
            {
                self.in_action(before)
            }
            Some(Kind::Comment) if is_inside || leaf_so_far.starts_with("//") => {}
            Some(Kind::Trailer | Kind::Regex | Kind::BareType) => {}
            Some(Kind::Header | Kind::Angled | Kind::PointFree | Kind::Attribute | Kind::Cfg)
                if is_inside => {}
            _ if before.ends_with("%%") => {}
            _ if before.ends_with('%') && self.open_quote().is_none() => {
                let keywords = if self.is_among_rules() {
                    glossary::RULE_KEYWORDS
                } else {
                    glossary::DECLARATIONS
                };
                self.add_keywords(keywords);
            }
            _ => self.in_grammar(),
        }
    }

    fn in_action(&mut self, before: &str) {
        if before.ends_with('$') {
            return self.add_keywords(glossary::ACTION_KEYWORDS);
        }
        if before.ends_with("Token::") {
            return self.add_symbols(SymbolKind::Token);
        }
        if before.ends_with("::") || (before.ends_with('.') && !before.ends_with("..")) {
            return;
        }
        self.add_symbols(SymbolKind::Variable);
        let Some(production) = self
            .nodes
            .iter()
            .rfind(|node| node.kind() == Kind::Production)
        else {
            return;
        };
        let index = &self.snapshot.index;
        for producer in production
            .children()
            .filter(|node| node.kind() == Kind::Producer)
        {
            for node in producer
                .descendants()
                .take_while(|node| node.kind() != Kind::Actual)
            {
                if matches!(node.kind(), Kind::Name | Kind::Pun)
                    && let Some(occurrence) = index.at(node.span().file, node.span().start)
                    && let symbol = &index.symbols[occurrence.symbol]
                    && occurrence.span == node.span()
                    && let Some(name) =
                        rust::identifier(&symbol.name).filter(|name| !name.starts_with("__pun"))
                {
                    let detail = symbol
                        .detail
                        .map(|actual| rust::one_line(self.snapshot.sources.text(actual)));
                    self.add(&name, SymbolKind::Binding, detail);
                }
            }
        }
    }

    fn in_grammar(&mut self) {
        let quote = self.open_quote();
        if let Some(quote) = quote {
            self.completions.span.start = quote as u32;
            // An editor may have closed the quote already.
            if self.text[self.completions.span.range().end..].starts_with('"') {
                self.completions.span.end += 1;
            }
        }
        let before = self.text[..self.completions.span.range().start].trim_end();
        let keyword = if self.is_among_rules() {
            ""
        } else {
            self.keyword()
        };
        let has_open_parenthesis = before
            .rfind(['(', ')', '%'])
            .is_some_and(|last| before[last..].starts_with('('));
        match keyword {
            _ if before.ends_with("push(") || before.ends_with("switch(") => {
                self.add_symbols(SymbolKind::Mode)
            }
            "" if before.ends_with("%prec") => {
                self.add_tokens();
                self.add_symbols(SymbolKind::Level);
            }
            "%allow" if !has_open_parenthesis => {
                for lint in Lint::ALL {
                    self.add_word(lint.name(), None);
                }
            }
            "" if !self.is_among_rules() => {}
            "" | "%allow" | "%label" | "%attribute" => {
                self.add_parameters();
                self.add_tokens();
                self.add_rules(true);
            }
            "%start" | "%glr" | "%merge" => self.add_rules(false),
            "%type" | "%on_error_reduce" => self.add_rules(true),
            "%mode" => self.add_symbols(SymbolKind::Mode),
            "%left" | "%right" | "%nonassoc" | "%precedence" | "%eof" | "%match" | "%insert"
            | "%fallback" | "%split" | "%contextual" | "%layout" | "%at_end" => self.add_tokens(),
            _ => {}
        }
        if quote.is_some() {
            self.completions
                .items
                .retain(|item| item.text.starts_with('"'));
        }
    }

    /// Where the alias that the cursor is in starts.
    fn open_quote(&self) -> Option<usize> {
        let cursor = self.completions.span.range().end;
        let leaf = self.nodes.last()?;
        let start = leaf.span().range().start;
        match leaf.kind() {
            Kind::Alias if cursor < leaf.span().range().end => Some(start),
            Kind::Unreadable => {
                let line = self.text[start..cursor]
                    .rfind('\n')
                    .map_or(start, |end| start + end + 1);
                let tokens = rust::tokens(&self.text[line..cursor]);
                tokens
                    .iter()
                    .find(|token| token.text == "\"")
                    .map(|quote| line + quote.start)
            }
            _ => None,
        }
    }

    /// The declarations, rules and `%%` that start before the cursor.
    fn items_before(&self) -> impl Iterator<Item = Node<'a>> {
        let span = self.completions.span;
        let items = self
            .snapshot
            .tree(span.file)
            .into_iter()
            .flat_map(|tree| tree.root().children());
        items
            .take_while(move |item| item.span().start < span.end)
            .filter(|item| !item.kind().is_trivia())
    }

    /// A file of another dialect has no tree to tell, and is mostly rules.
    fn is_among_rules(&self) -> bool {
        let has_tree = self.snapshot.tree(self.completions.span.file).is_some();
        !has_tree
            || self
                .items_before()
                .any(|item| matches!(item.kind(), Kind::Separator | Kind::Rule))
    }

    /// That of the declaration which the cursor is in or after.
    fn keyword(&self) -> &'a str {
        let keyword = self
            .items_before()
            .last()
            .and_then(|item| item.child(Kind::Keyword));
        keyword.map_or("", |keyword| &self.text[keyword.span().range()])
    }

    fn add_parameters(&mut self) {
        let Some(list) = self
            .items_before()
            .last()
            .and_then(|rule| rule.child(Kind::Parameters))
        else {
            return;
        };
        for name in list.children().filter(|node| node.kind() == Kind::Name) {
            self.add(&self.text[name.span().range()], SymbolKind::Parameter, None);
        }
    }

    fn add_tokens(&mut self) {
        for (token, ty) in self.snapshot.tokens() {
            let ty = ty.map(|ty| plain_type(&ty.text));
            let alias = token.alias.as_ref().map(|alias| alias.text.clone());
            self.add(&token.name.text, SymbolKind::Token, ty.or(alias.clone()));
            if let Some(alias) = alias {
                self.add(&alias, SymbolKind::Token, Some(token.name.text.clone()));
            }
        }
        // These are the tokens of a `%layout`.
        self.add_symbols(SymbolKind::Token);
        if self.is_among_rules() {
            self.add("error", SymbolKind::Token, None);
        }
    }

    /// Adds the rules that this file can name.
    fn add_rules(&mut self, with_library: bool) {
        let snapshot = self.snapshot;
        let names = Names::new(&snapshot.files, snapshot.library.as_ref());
        let span = self.completions.span;
        let is_among_rules = self.is_among_rules();
        for rule in snapshot.rules() {
            let text = rule.name.text.clone();
            let meant = if is_among_rules {
                names.rule(span.file, &text)
            } else {
                names.declared_rule(&Text { text, span })
            };
            let is_in_library = snapshot.is_in_library(rule.name.span);
            if meant.is_none_or(|meant| meant.name.span != rule.name.span)
                || (is_in_library && !with_library)
            {
                continue;
            }
            let mut detail = signature(rule);
            if let Some(ty) = &rule.body.ty {
                detail += &format!(" -> {}", plain_type(&ty.text));
            }
            self.completions.items.push(Item {
                text: rule.name.text.clone(),
                kind: Some(SymbolKind::Rule),
                detail: Some(detail),
                meaning: glossary::look_up(glossary::LIBRARY, &rule.name.text)
                    .filter(|_| is_in_library),
            });
        }
    }

    fn add_symbols(&mut self, kind: SymbolKind) {
        let snapshot = self.snapshot;
        if kind == SymbolKind::Mode {
            self.add("main", kind, None);
        }
        for symbol in snapshot.index.symbols.iter() {
            if symbol.kind == kind && !snapshot.is_built_in(symbol) {
                let detail = symbol
                    .detail
                    .map(|span| snapshot.sources.text(span).to_string());
                self.add(&symbol.name, kind, detail);
            }
        }
    }

    /// They replace the `%` or the `$` that has been typed.
    fn add_keywords(&mut self, keywords: &[Entry]) {
        self.completions.span.start -= 1;
        for (keyword, meaning) in keywords {
            self.add_word(keyword, Some(meaning));
        }
    }

    fn add_word(&mut self, word: &str, meaning: Option<&'static str>) {
        self.completions.items.push(Item {
            text: word.to_string(),
            kind: None,
            detail: None,
            meaning,
        });
    }

    fn add(&mut self, text: &str, kind: SymbolKind, detail: Option<String>) {
        self.completions.items.push(Item {
            text: text.to_string(),
            kind: Some(kind),
            detail,
            meaning: None,
        });
    }
}
