//! Reads `.bnf` files. A symbol with no rule is a terminal, and the first rule is the start.

use pest_derive::Parser;

use super::steps::Steps;
use super::tree::{
    self, Action, Associativity, Declaration, DeclarationKind, Dialect, File, Group, Producer,
    Production, Text, Token,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::source::{FileId, Span};

#[derive(Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/bnf/bnf.pest"]
struct Reader;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

struct Builder<'a> {
    steps: Steps<'a>,
    file: File,
    comments: Vec<Span>,
    /// Every symbol of a right-hand side, in order.
    used: Vec<Text>,
}

/// Also returns the comments.
pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> (File, Vec<Span>) {
    let mut builder = Builder {
        steps: Steps::new(id, text),
        file: File::new(id, Dialect::Bnf),
        comments: Vec::new(),
        used: Vec::new(),
    };
    // Any text is a line.
    while !builder.steps.at_end()
        && let Ok(line) = builder.steps.step::<Reader, _>(Rule::line)
    {
        diagnostics.extend(builder.line(&line.into_inner().collect::<Vec<_>>()));
    }
    let Builder {
        mut file,
        comments,
        mut used,
        ..
    } = builder;
    file.rules
        .iter_mut()
        .flat_map(|rule| &mut rule.body.groups)
        .for_each(|group| group.productions[0].cover_producers());
    let mut known: Set<String> = file
        .rules
        .iter()
        .map(|rule| rule.name.text.clone())
        .collect();
    used.retain(|symbol| known.insert(symbol.text.clone()));
    let tokens = DeclarationKind::Tokens {
        ty: None,
        tokens: used.into_iter().map(Token::named).collect(),
    };
    let span = file
        .declarations
        .first()
        .map(|first| first.span)
        .or(file.rules.first().map(|rule| rule.name.span));
    file.declarations.insert(
        0,
        Declaration {
            kind: tokens,
            span: span.unwrap_or(Span::new(id, 0, 0)).part(0..0),
        },
    );
    file.start_at_first_rule();
    (file, comments)
}

impl<'a> Builder<'a> {
    fn symbol(&self, pair: &Pair<'a>) -> Text {
        match pair.as_rule() {
            Rule::quoted | Rule::bracketed => Text {
                span: self.steps.span(pair),
                ..self.steps.inside(pair, 1)
            },
            _ => self.steps.text(pair),
        }
    }

    /// Returns what is wrong with it.
    fn line(&mut self, mut words: &[Pair<'a>]) -> Option<Diagnostic> {
        let first = words.first()?;
        let span = self.steps.span(first);
        match first.as_rule() {
            Rule::comment => {
                self.comments.push(span);
                return None;
            }
            Rule::keyword => return self.declaration(first.as_str(), span, &words[1..]),
            Rule::head => {
                let name = self.symbol(&first.clone().into_inner().next()?);
                self.file.end_of_declarations.get_or_insert(span.part(0..0));
                self.file
                    .rules
                    .push(tree::Rule::plain(name, vec![empty_group(span, false)]));
                words = &words[1..];
            }
            _ if self.file.rules.is_empty() => {
                return Some(
                    Diagnostic::error(span, "expected a rule")
                        .help("a rule looks like `sum ::= sum + term | term`"),
                );
            }
            _ => {}
        }
        self.right_hand_side(words)
    }

    fn declaration(&mut self, keyword: &str, span: Span, words: &[Pair<'a>]) -> Option<Diagnostic> {
        let symbols: Vec<Text> = words.iter().map(|word| self.symbol(word)).collect();
        let whole = symbols.last().map_or(span, |last| span.to(last.span));
        let count = symbols.first().and_then(|count| count.text.parse().ok());
        let kind = match (
            Associativity::ALL
                .into_iter()
                .find(|known| known.keyword() == keyword),
            keyword,
            count,
        ) {
            (Some(associativity), ..) => DeclarationKind::Precedence {
                associativity,
                symbols,
            },
            (_, "%start", _) if !symbols.is_empty() => DeclarationKind::Start { ty: None, symbols },
            (_, "%expect", Some(count)) => DeclarationKind::Expect(count),
            _ => {
                let error = Diagnostic::error(whole, "a `.bnf` file has no such declaration");
                return Some(
                    error
                        .note("it can have precedence lines, `%start SYMBOL` and `%expect NUMBER`"),
                );
            }
        };
        self.file
            .declarations
            .push(Declaration { kind, span: whole });
        None
    }

    fn right_hand_side(&mut self, words: &[Pair<'a>]) -> Option<Diagnostic> {
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let symbol = self.symbol(word);
            let annotation =
                (word.as_str() == "%prec").then(|| words.next().map(|name| self.symbol(name)));
            let groups = &mut self.file.rules.last_mut()?.body.groups;
            let production = &mut groups.last_mut()?.productions[0];
            match (word.as_str(), annotation) {
                ("|", _) => groups.push(empty_group(symbol.span, true)),
                ("ε" | "ϵ" | "%empty", _) => production.span = symbol.span,
                ("::=", _) => {
                    let error = Diagnostic::error(
                        symbol.span,
                        "`::=` must follow one symbol at the start of a line",
                    );
                    return Some(error.help(
                        "write a name with spaces as `<a name>`, and this as a terminal as `'::='`",
                    ));
                }
                (_, Some(None)) => {
                    return Some(Diagnostic::error(
                        symbol.span,
                        "expected a symbol after `%prec`",
                    ));
                }
                (_, Some(name)) => production.precedence = name,
                (_, None) => {
                    self.used.push(symbol.clone());
                    production.producers.push(Producer::plain(symbol));
                }
            }
        }
        None
    }
}

fn empty_group(span: Span, after_bar: bool) -> Group {
    Group {
        productions: vec![Production::empty(span, after_bar)],
        action: Action::Unit,
    }
}
