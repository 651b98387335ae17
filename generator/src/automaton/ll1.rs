//! The LL(1) table: a production is predicted by the tokens that start it, and if it can be empty, by those
//! that follow its rule.

use crate::grammar::bits::{self, BitMatrix, TerminalSet};
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::group;
use crate::support::ids::Id;
use crate::support::order::Order;
use crate::support::words;

/// How many conflicts get an error of their own.
const SHOWN: usize = 10;

// The kinds of conflict, by the set through which the token predicts each of the two productions.
const FIRST_FIRST: &str = "FIRST/FIRST";
const FIRST_FOLLOW: &str = "FIRST/FOLLOW";
const FOLLOW_FOLLOW: &str = "FOLLOW/FOLLOW";

pub struct Table<'g> {
    grammar: &'g Grammar,
    /// FIRST, with a row for each production.
    first: BitMatrix,
    /// FOLLOW, with a row for each rule.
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

    /// The tokens on which the parser would choose a production.
    pub fn predictors(&self, production: ProductionId) -> TerminalSet {
        let mut tokens = TerminalSet::from(self.first(production));
        if self.is_nullable(production) {
            let rule = self.grammar.productions[production].lhs;
            bits::union(tokens.words_mut(), self.follow.row(rule.index()));
        }
        tokens
    }

    /// The cells of a rule's row that are not empty.
    pub fn row(&self, rule: NonterminalId) -> Vec<(TerminalId, Vec<ProductionId>)> {
        let mut cells = Vec::new();
        for &production in &self.grammar.nonterminals[rule].productions {
            for token in self.predictors(production).iter() {
                cells.push((token, production));
            }
        }
        cells.order();
        group(cells)
    }

    /// Each production of a cell conflicts with the cell's first.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut clashes = Vec::new();
        for rule in self.grammar.nonterminals.ids() {
            for (token, productions) in self.row(rule) {
                for &other in &productions[1..] {
                    let pair = [productions[0], other];
                    clashes.push(((pair, self.kind_of_conflict(pair, token)), token));
                }
            }
        }
        let mut conflicts = Vec::new();
        for ((productions, kind), tokens) in group(clashes) {
            conflicts.push(Conflict {
                productions,
                kind,
                tokens,
            });
        }
        conflicts
    }

    fn kind_of_conflict(&self, [one, other]: [ProductionId; 2], token: TerminalId) -> &'static str {
        let starts_one = self.first.contains(one.index(), token.index());
        let starts_other = self.first.contains(other.index(), token.index());
        if starts_one && starts_other {
            FIRST_FIRST
        } else if starts_one || starts_other {
            FIRST_FOLLOW
        } else {
            FOLLOW_FOLLOW
        }
    }

    /// Why the grammar cannot have an LL(1) parser, if it cannot.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let conflicts = self.conflicts();
        let mut errors = Vec::new();
        for conflict in conflicts.iter().take(SHOWN) {
            errors.push(conflict.error(self.grammar));
        }
        if conflicts.len() > SHOWN {
            let note = format!("`trilith analyze` lists all {} conflicts", conflicts.len());
            errors[SHOWN - 1].notes.push(note);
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
        let [first_id, second_id] = self.productions;
        let first = &grammar.productions[first_id];
        let second = &grammar.productions[second_id];
        let rule = Symbol::Nonterminal(first.lhs);
        let help = if first.rhs.starts_with(&[rule]) || second.rhs.starts_with(&[rule]) {
            "an LL(1) rule cannot start with itself: write `a: b list(c)` for `a: b | a c`"
        } else if self.kind == FIRST_FIRST {
            "read what they start with once, and choose after it; for `X+`, write `X X*`"
        } else if self.kind == FIRST_FOLLOW {
            "the token can start the rule, and also follow it when it is empty"
        } else {
            "both can be empty"
        };
        let show = |production| grammar.show(production, None, FlatGrammar::label);
        let name = grammar.label(rule);
        let message = format!("`{name}` is not LL(1): {}", self.title(grammar));
        Diagnostic::error(second.span, message)
            .label(format!("the parser could choose `{}`", show(second_id)))
            .also(first.span, format!("or `{}`", show(first_id)))
            .help(help)
    }
}
