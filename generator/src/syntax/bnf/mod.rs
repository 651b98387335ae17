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

struct Builder<'a, 'd> {
    steps: Steps<'a>,
    diagnostics: &'d mut Vec<Diagnostic>,
    file: File,
    comments: Vec<Span>,
    /// Every symbol of a right-hand side, in order.
    used: Vec<Text>,
}

/// Also returns the comments.
pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> (File, Vec<Span>) {
    let mut builder = Builder {
        steps: Steps::new(id, text),
        diagnostics,
        file: File::new(id, Dialect::Bnf),
        comments: Vec::new(),
        used: Vec::new(),
    };
    // Any text is a line, so the step cannot fail.
    while !builder.steps.at_end()
        && let Ok(line) = builder.steps.step::<Reader, _>(Rule::line)
    {
        let words: Vec<Pair<'_>> = line.into_inner().collect();
        builder.line(&words);
    }
    let mut file = builder.file;
    for production in file.productions_mut() {
        production.cover_producers();
    }
    declare_tokens(&mut file, builder.used);
    file.start_at_first_rule();
    (file, builder.comments)
}

/// Declares those of the used symbols that have no rule, before all else in the file.
fn declare_tokens(file: &mut File, used: Vec<Text>) {
    let names = file.rules.iter().map(|rule| rule.name.text.clone());
    let mut known: Set<String> = names.collect();
    let mut tokens = Vec::new();
    for symbol in used {
        if known.insert(symbol.text.clone()) {
            tokens.push(Token::named(symbol));
        }
    }
    let span = if let Some(declaration) = file.declarations.first() {
        declaration.span.at_start()
    } else if let Some(rule) = file.rules.first() {
        rule.name.span.at_start()
    } else {
        Span::new(file.id, 0, 0)
    };
    let kind = DeclarationKind::Tokens { ty: None, tokens };
    file.declarations.insert(0, Declaration { kind, span });
}

impl<'a> Builder<'a, '_> {
    /// A symbol without its quotes or angle brackets. Its place includes them.
    fn symbol(&self, pair: &Pair<'a>) -> Text {
        let mut symbol = self.steps.text(pair);
        if matches!(pair.as_rule(), Rule::quoted | Rule::bracketed) {
            symbol.text = symbol.inside(1).text;
        }
        symbol
    }

    fn line(&mut self, words: &[Pair<'a>]) {
        let Some((first, rest)) = words.split_first() else {
            return;
        };
        let span = self.steps.span(first);
        match first.as_rule() {
            Rule::comment => self.comments.push(span),
            Rule::keyword => self.declaration(first.as_str(), span, rest),
            Rule::head => {
                self.begin_rule(first);
                self.right_hand_side(rest);
            }
            _ if self.file.rules.is_empty() => {
                let error = Diagnostic::error(span, "expected a rule")
                    .help("a rule looks like `sum ::= sum + term | term`");
                self.diagnostics.push(error);
            }
            _ => self.right_hand_side(words),
        }
    }

    fn declaration(&mut self, keyword: &str, mut span: Span, words: &[Pair<'a>]) {
        let symbols: Vec<Text> = words.iter().map(|word| self.symbol(word)).collect();
        if let Some(last) = symbols.last() {
            span = span.to(last.span);
        }
        match declaration_kind(keyword, symbols) {
            Some(kind) => self.file.declarations.push(Declaration { kind, span }),
            None => {
                let error = Diagnostic::error(span, "a `.bnf` file has no such declaration")
                    .note("it can have precedence lines, `%start SYMBOL` and `%expect NUMBER`");
                self.diagnostics.push(error);
            }
        }
    }

    /// Adds a rule with one production, which is empty so far.
    fn begin_rule(&mut self, head: &Pair<'a>) {
        let span = self.steps.span(head);
        let name = head.clone().into_inner().next();
        let name = self.symbol(&name.expect("a head starts with a symbol"));
        let group = Group::single(Production::empty(span), Action::Unit);
        self.file.rules.push(tree::Rule::plain(name, vec![group]));
        self.file.end_of_declarations.get_or_insert(span.at_start());
    }

    /// Adds words to the last rule, up to the first mistake.
    fn right_hand_side(&mut self, words: &[Pair<'a>]) {
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let symbol = self.symbol(word);
            match word.as_str() {
                "|" => {
                    let group = Group::single(Production::after_bar(symbol.span), Action::Unit);
                    self.last_groups().push(group);
                }
                "ε" | "ϵ" | "%empty" => self.last_production().span = symbol.span,
                "::=" => {
                    self.diagnostics.push(misplaced_arrow(symbol.span));
                    return;
                }
                "%prec" => match words.next() {
                    Some(level) => self.last_production().precedence = Some(self.symbol(level)),
                    None => {
                        let message = "expected a symbol after `%prec`";
                        self.diagnostics
                            .push(Diagnostic::error(symbol.span, message));
                    }
                },
                _ => {
                    self.used.push(symbol.clone());
                    self.last_production()
                        .producers
                        .push(Producer::plain(symbol));
                }
            }
        }
    }

    fn last_groups(&mut self) -> &mut Vec<Group> {
        let rule = self.file.rules.last_mut();
        &mut rule.expect("a right-hand side follows a head").body.groups
    }

    fn last_production(&mut self) -> &mut Production {
        let group = self.last_groups().last_mut();
        &mut group.expect("a rule begins with a production").productions[0]
    }
}

fn declaration_kind(keyword: &str, symbols: Vec<Text>) -> Option<DeclarationKind> {
    if let Some(associativity) = Associativity::from_keyword(keyword) {
        return Some(DeclarationKind::Precedence {
            associativity,
            symbols,
        });
    }
    let first = symbols.first()?;
    match keyword {
        "%start" => Some(DeclarationKind::start(symbols)),
        "%expect" => first.text.parse().ok().map(DeclarationKind::Expect),
        _ => None,
    }
}

fn misplaced_arrow(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`::=` must follow one symbol at the start of a line")
        .help("write a name with spaces as `<a name>`, and this as a terminal as `'::='`")
}
