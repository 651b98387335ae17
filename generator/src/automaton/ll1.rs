//! The LL(1) table: a production is predicted by the tokens that start it, and if it can be empty, by those
//! that follow its rule.

use crate::grammar::bits::{self, BitMatrix, TerminalSet};
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::group;
use crate::support::ids::Id;
use crate::support::words;

/// How many conflicts get an error of their own.
const SHOWN: usize = 10;

pub struct Table<'g> {
    grammar: &'g Grammar,
    /// By production.
    first: BitMatrix,
    follow: BitMatrix,
}

/// Two productions of one rule that some tokens both predict.
pub struct Conflict {
    pub productions: [ProductionId; 2],
    /// As in `FIRST/FOLLOW`.
    pub kind: &'static str,
    pub tokens: Vec<TerminalId>,
}

impl<'g> Table<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut first = BitMatrix::new(grammar.productions.len(), grammar.terminals.len());
        for (production, &item) in grammar.first_item.entries() {
            grammar.add_first(item, first.row_mut(production.index()));
        }
        Table {
            grammar,
            first,
            follow: grammar.follow(),
        }
    }

    pub fn first(&self, production: ProductionId) -> &[u64] {
        self.first.row(production.index())
    }

    pub fn is_nullable(&self, production: ProductionId) -> bool {
        self.grammar.productions[production]
            .rhs
            .iter()
            .all(|&symbol| self.grammar.is_nullable(symbol))
    }

    pub fn predictors(&self, production: ProductionId) -> TerminalSet {
        let mut tokens = TerminalSet::from(self.first(production));
        if self.is_nullable(production) {
            bits::union(
                tokens.words_mut(),
                self.follow
                    .row(self.grammar.productions[production].lhs.index()),
            );
        }
        tokens
    }

    /// The cells of a rule's row that are not empty.
    pub fn row(&self, rule: NonterminalId) -> Vec<(TerminalId, Vec<ProductionId>)> {
        let mut cells = Vec::new();
        for &production in &self.grammar.nonterminals[rule].productions {
            cells.extend(
                self.predictors(production)
                    .iter()
                    .map(|token| (token, production)),
            );
        }
        cells.sort_unstable();
        group(cells)
    }

    /// Each production of a cell conflicts with the cell's first.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut found = Vec::new();
        for (token, productions) in self
            .grammar
            .nonterminals
            .ids()
            .flat_map(|rule| self.row(rule))
        {
            let starts = |production: ProductionId| {
                usize::from(self.first.contains(production.index(), token.index()))
            };
            for &other in &productions[1..] {
                let kind = ["FOLLOW/FOLLOW", "FIRST/FOLLOW", "FIRST/FIRST"]
                    [starts(productions[0]) + starts(other)];
                found.push((([productions[0], other], kind), token));
            }
        }
        group(found)
            .into_iter()
            .map(|((productions, kind), tokens)| Conflict {
                productions,
                kind,
                tokens,
            })
            .collect()
    }

    /// Why the grammar cannot have an LL(1) parser, if it cannot.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let (grammar, conflicts) = (self.grammar, self.conflicts());
        let mut errors: Vec<Diagnostic> = conflicts
            .iter()
            .take(SHOWN)
            .map(|conflict| conflict.error(grammar))
            .collect();
        if let Some(last) = errors.last_mut().filter(|_| conflicts.len() > SHOWN) {
            last.notes.push(format!(
                "`trilith analyze` lists all {} conflicts",
                conflicts.len()
            ));
        }
        errors
    }
}

impl Conflict {
    /// As in `FIRST/FIRST conflict on "("`.
    pub fn title(&self, grammar: &Grammar) -> String {
        let tokens = self
            .tokens
            .iter()
            .map(|&token| grammar.terminals[token].label().to_string())
            .collect();
        format!("{} conflict on {}", self.kind, words::some_of(tokens, 6))
    }

    fn error(&self, grammar: &Grammar) -> Diagnostic {
        let [first, second] = self
            .productions
            .map(|production| &grammar.productions[production]);
        let [one, other] = self
            .productions
            .map(|production| grammar.show(production, None, FlatGrammar::label));
        let rule = Symbol::Nonterminal(first.lhs);
        let help = match self.kind {
            _ if [first, second]
                .iter()
                .any(|production| production.rhs.first() == Some(&rule)) =>
            {
                "an LL(1) rule cannot start with itself: write `a: b list(c)` for `a: b | a c`"
            }
            "FIRST/FIRST" => {
                "read what they start with once, and choose after it; for `X+`, write `X X*`"
            }
            "FIRST/FOLLOW" => "the token can start the rule, and also follow it when it is empty",
            _ => "both can be empty",
        };
        Diagnostic::error(
            second.span,
            format!(
                "`{}` is not LL(1): {}",
                grammar.label(rule),
                self.title(grammar)
            ),
        )
        .label(format!("the parser could choose `{other}`"))
        .also(first.span, format!("or `{one}`"))
        .help(help)
    }
}
