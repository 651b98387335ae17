//! Finds the tokens that a message may call "an operator".
//!
//! The *rules of expressions* are those that are called so or that have an arithmetic sign after their first rule, and
//! all that those can start with. An operator is a token with a fixed text that can follow the first rule in one of
//! their productions. That takes in `and`, and the `.` and the `(` that may come after a name.

use super::rules::{self, RulePhrases};
use super::tokens::TokenWords;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::ids::{Id, IdVec};

/// These are named even where operators are summed up.
const NEVER_OPERATORS: [&str; 8] = [",", ";", ")", "]", "}", "=", "->", "=>"];

pub struct Expressions {
    is_member: IdVec<NonterminalId, bool>,
    pub operators: TerminalSet,
}

impl Expressions {
    pub fn new(grammar: &Grammar, words: &[TokenWords], phrases: &RulePhrases) -> Expressions {
        let mut expressions = Expressions {
            is_member: members(grammar, words, phrases),
            operators: grammar.no_terminals(),
        };
        let mut followers = grammar.no_terminals();
        for (id, production) in grammar.productions.entries() {
            let item = grammar.first_item[id].advanced();
            if production.rhs.len() >= 2 && expressions.wants_operator(grammar, item) {
                grammar.add_first(item, followers.words_mut());
            }
        }
        for (token, _) in grammar.tokens() {
            if let Some(text) = words[token.index()].quoted()
                && !NEVER_OPERATORS.contains(&text)
                && !(text == "{" && expressions.can_precede_block(grammar, token))
                && (followers.contains(token) || is_made_of_signs(text))
            {
                expressions.operators.insert(token);
            }
        }
        expressions
    }

    /// Whether a brace can follow an expression in the middle of another construct, as in `"if" expr block`.
    fn can_precede_block(&self, grammar: &Grammar, brace: TerminalId) -> bool {
        let mut next = grammar.no_terminals();
        for (id, item) in grammar.items.entries() {
            if let [_, .., Symbol::Nonterminal(last)] = grammar.before_dot(id)
                && item.next.is_some()
                && self.is_member[*last]
            {
                grammar.add_first(id, next.words_mut());
            }
        }
        next.contains(brace)
    }

    /// Whether an item has its dot after the first operand of an expression, and not before a second one as in `f x`.
    pub fn wants_operator(&self, grammar: &Grammar, id: ItemId) -> bool {
        let item = &grammar.items[id];
        if !self.is_member[item.lhs] || !matches!(grammar.before_dot(id), [Symbol::Nonterminal(_)])
        {
            return false;
        }
        let Some(Symbol::Nonterminal(next)) = item.next else {
            return true;
        };
        let mut shared = grammar.first(next).to_vec();
        bits::intersect(&mut shared, grammar.first(item.lhs));
        2 * bits::ones(&shared).count() <= rules::size(grammar, item.lhs)
    }
}

fn is_made_of_signs(text: &str) -> bool {
    let is_assignment = text.ends_with('=') && text.chars().all(|c| c.is_ascii_punctuation());
    is_assignment || text.chars().all(|sign| "+-*/%<>=!&|^~".contains(sign))
}

/// Which rules are those of expressions.
fn members(
    grammar: &Grammar,
    words: &[TokenWords],
    phrases: &RulePhrases,
) -> IdVec<NonterminalId, bool> {
    let mut work: Vec<NonterminalId> = grammar.own_rules().collect();
    work.retain(|&rule| phrases.is_expression(rule));
    for production in grammar.productions.iter() {
        if let [
            Symbol::Nonterminal(left),
            Symbol::Terminal(sign),
            Symbol::Nonterminal(_),
        ] = production.rhs[..]
            && left == production.lhs
            && matches!(
                words.get(sign.index()).and_then(TokenWords::quoted),
                Some("+" | "*")
            )
        {
            work.push(left);
        }
    }
    let mut is_member = IdVec::filled(false, grammar.nonterminals.len());
    while let Some(rule) = work.pop() {
        if std::mem::replace(&mut is_member[rule], true) {
            continue;
        }
        for &item in &grammar.corners[rule] {
            if let Some(Symbol::Nonterminal(inner)) = grammar.items[item].next {
                work.push(inner);
            }
        }
    }
    is_member
}
