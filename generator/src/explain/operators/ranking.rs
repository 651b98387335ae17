//! Gives the conventional ranks to the operators of one grammar.
//!
//! A token's rank is that of what it starts after an operand, and a production's comes from its own form. So in
//! `e "-" e | "-" e`, the token has the rank of a sum, and the second production that of a prefix.

use std::collections::{BTreeMap, VecDeque};

use super::convention::{Convention, Rank};
use super::families::Families;
use super::spelling::spelling;
use crate::automaton::Automaton;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, bits};
use crate::support::hash::Set;
use crate::support::ids::IdVec;
use crate::support::order::Order;

/// How many rules deep the token after an operand is looked for, as in `e: e tail` and `tail: "+" e`.
const DEEPEST: usize = 4;

/// What a token starts after an operand. If it starts several things, the first of these gives it its rank.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Infix,
    /// It starts a postfix form of several symbols.
    Suffix,
    /// It is a postfix operator by itself.
    Postfix,
    /// It starts a second operand, as the `x` of `f x` does.
    Argument,
}

pub struct Ranking<'a> {
    grammar: &'a Grammar,
    families: &'a Families<'a>,
    spellings: IdVec<TerminalId, String>,
    convention: Convention,
    /// Those of each token are in order.
    roles: BTreeMap<TerminalId, Vec<Role>>,
}

impl<'a> Ranking<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &Automaton, families: &'a Families<'a>) -> Self {
        let operands = families.operands(automaton);
        let spellings: IdVec<TerminalId, String> = grammar
            .terminals
            .ids()
            .map(|id| spelling(grammar, id))
            .collect();
        let convention = Convention {
            tokens: spellings.iter().cloned().collect(),
            infixes: Set::default(),
            has_application: false,
        };
        let mut ranking = Ranking {
            grammar,
            families,
            spellings,
            convention,
            roles: BTreeMap::new(),
        };
        for production in grammar.productions.iter() {
            if let Some(&Symbol::Nonterminal(first)) = production.rhs.first()
                && operands.contains(&first)
                && families.is_left_open(production)
            {
                ranking.find_roles(first, &production.rhs[1..], DEEPEST);
            }
        }
        for (&token, roles) in &mut ranking.roles {
            roles.order();
            roles.dedup();
            let convention = &mut ranking.convention;
            if roles[0] == Role::Infix {
                convention.infixes.insert(ranking.spellings[token].clone());
            }
            convention.has_application |= roles.contains(&Role::Argument);
        }
        ranking
    }

    /// Notes what the first tokens of `rest` do after an `operand`.
    fn find_roles(&mut self, operand: NonterminalId, rest: &[Symbol], levels_left: usize) {
        let grammar = self.grammar;
        match rest.first() {
            None => {}
            Some(&Symbol::Terminal(token)) => {
                let role = match rest[rest.len() - 1] {
                    Symbol::Nonterminal(last) if self.families.are_related(last, operand) => {
                        Role::Infix
                    }
                    _ if rest.len() > 1 => Role::Suffix,
                    _ => Role::Postfix,
                };
                self.roles.entry(token).or_default().push(role);
            }
            Some(&Symbol::Nonterminal(rule)) if self.is_argument(rule, operand) => {
                for token in bits::terminals(grammar.first(rule)) {
                    self.roles.entry(token).or_default().push(Role::Argument);
                }
            }
            Some(&Symbol::Nonterminal(rule)) if levels_left > 0 => {
                for production in grammar.productions_of(rule) {
                    if production.rhs.first() != rest.first() {
                        let expanded = [&production.rhs, &rest[1..]].concat();
                        self.find_roles(operand, &expanded, levels_left - 1);
                    }
                }
            }
            Some(Symbol::Nonterminal(_)) => {}
        }
    }

    /// Whether a rule that follows an operand is another operand, or a part of one such as `atom`.
    fn is_argument(&self, rule: NonterminalId, operand: NonterminalId) -> bool {
        self.families.wraps(operand, rule) || self.families.wraps(rule, operand)
    }

    /// The rank of a token as the lookahead after an operand, if it can be that.
    pub fn of_token(&self, token: TerminalId) -> Option<Rank> {
        Some(self.in_role(token, self.roles.get(&token)?[0]))
    }

    fn in_role(&self, token: TerminalId, role: Role) -> Rank {
        match role {
            // In `a.b = e`, it is the `=` that is infix.
            Role::Infix
                if self.roles[&token].contains(&Role::Suffix) && self.spellings[token] == "." =>
            {
                Rank::Postfix
            }
            Role::Infix => self.convention.infix(&self.spellings[token]),
            Role::Suffix | Role::Postfix => self
                .convention
                .postfix(&self.spellings[token], role == Role::Suffix),
            Role::Argument => Rank::Argument,
        }
    }

    pub fn is_infix(&self, token: TerminalId) -> bool {
        self.roles
            .get(&token)
            .is_some_and(|roles| roles[0] == Role::Infix)
    }

    /// Whether a token starts an infix and a postfix operator that differ in rank, as `?` does in `a ? b : c` and
    /// `a ? . b`. It can have only one level.
    pub fn has_two_ranks(&self, token: TerminalId) -> bool {
        match self.roles.get(&token).map(Vec::as_slice) {
            Some(&[Role::Infix, other @ (Role::Suffix | Role::Postfix), ..]) => {
                self.in_role(token, Role::Infix) != self.in_role(token, other)
            }
            _ => false,
        }
    }

    /// Whether some token can be both an infix operator and the start of an argument, as `-` can in `f - x`.
    pub fn has_operator_that_starts_argument(&self) -> bool {
        let mut roles = self.roles.values();
        roles.any(|roles| roles[0] != Role::Argument && roles.contains(&Role::Argument))
    }

    /// Whether the operators of a rule such as `op: "<" | "=="` all have one rank, in the place where they stand.
    pub fn has_one_rank(&self, rule: NonterminalId, is_prefix: bool) -> bool {
        let mut ranks = Set::default();
        for token in bits::terminals(self.grammar.first(rule)) {
            ranks.insert(if is_prefix {
                self.convention.prefix(&self.spellings[token])
            } else {
                self.convention.infix(&self.spellings[token])
            });
        }
        ranks.len() == 1
    }

    /// Whether a production ends with an operand.
    pub fn is_right_open(&self, id: ProductionId) -> bool {
        let production = &self.grammar.productions[id];
        matches!(production.rhs.last(), Some(&Symbol::Nonterminal(last))
            if self.families.are_related(last, production.lhs))
    }

    /// The rank of a production that ends with an operand.
    pub fn of_production(&self, id: ProductionId) -> Rank {
        let production = &self.grammar.productions[id];
        let Some(&Symbol::Nonterminal(operand)) = production.rhs.last() else {
            return Rank::Lowest;
        };
        let Some((rule, form)) = self.whole_form(production.lhs, &production.rhs, operand) else {
            return Rank::Lowest;
        };
        // A layer above its operand, such as `sum: sum "+" term`, must leave to that operand all that it can take. A list
        // after an infix operator looks the same, but has the rank of that operator.
        if self.families.is_layer(production) && !self.families.is_operand(form[0], rule) {
            return Rank::Lowest;
        }
        self.of_form(rule, &form)
    }

    /// Puts `rhs` at the end of the productions that use `rule`, until they make an `operand`. So `tail: "+" e` has
    /// the form `e "+" e`, and an arm of a `match` has that of the whole `match`. Gives the last rule too.
    fn whole_form(
        &self,
        rule: NonterminalId,
        rhs: &[Symbol],
        operand: NonterminalId,
    ) -> Option<(NonterminalId, Vec<Symbol>)> {
        let grammar = self.grammar;
        let mut seen = Set::from_iter([rule]);
        let mut queue = VecDeque::from([(rule, rhs.to_vec())]);
        while let Some((rule, form)) = queue.pop_front() {
            if self.families.wraps(operand, rule) {
                return Some((rule, form));
            }
            for (id, item) in grammar.items.entries() {
                if item.next == Some(Symbol::Nonterminal(rule))
                    && item.transparent
                    && self.families.are_related(item.lhs, operand)
                    && seen.insert(item.lhs)
                {
                    queue.push_back((item.lhs, [grammar.before_dot(id), &form].concat()));
                }
            }
        }
        None
    }

    fn of_form(&self, rule: NonterminalId, form: &[Symbol]) -> Rank {
        let spell = |symbol: Symbol| match symbol {
            Symbol::Terminal(token) => Some(self.spellings[token].as_str()),
            // One of its operators stands for all.
            Symbol::Nonterminal(rule) if self.families.is_operator_rule(rule) => {
                let token = bits::terminals(self.grammar.first(rule)).next()?;
                Some(self.spellings[token].as_str())
            }
            Symbol::Nonterminal(_) => None,
        };
        let convention = &self.convention;
        let [first, .., _] = *form else {
            return Rank::Lowest;
        };
        let last = spell(form[form.len() - 2]);
        if !self.families.is_operand(first, rule) {
            return match (spell(first), form.len()) {
                (Some(only), 2) => convention.prefix(only),
                (first, _) => convention.lead_in(first, last),
            };
        }
        let Some(operator) = spell(form[1]) else {
            return last.map_or(Rank::Application, |last| convention.infix(last));
        };
        match (convention.infix(operator), last) {
            // These are `a[i] = e` and `a.b <- e`.
            (Rank::Member | Rank::Postfix, Some(last)) if form.len() > 3 => {
                convention.lead_in(None, Some(last))
            }
            (_, Some(":")) if form.len() > 4 => Rank::Ternary,
            (rank, _) => rank,
        }
    }
}
