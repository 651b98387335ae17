//! A change to a grammar that removes some conflicts, and what was found out by trying it.

use crate::grammar::TerminalId;
use crate::support::edit::Edit;
use crate::support::source::Span;

#[derive(Clone)]
pub struct Fix {
    /// What it does, in order. There is one at least.
    pub remedies: Vec<Remedy>,
    /// In the order of their spans.
    pub edits: Vec<Edit>,
    /// The part of a rule that it starts by rewriting.
    pub site: Option<Span>,
    /// If the example has two trees, the index of the reading that it gets.
    pub reading: Option<usize>,
    pub language: Language,
    pub caveats: Vec<Caveat>,
}

impl Fix {
    /// Whether it may be applied blindly.
    pub fn is_safe(&self) -> bool {
        self.lost().is_none() && !self.caveats.iter().any(Caveat::needs_a_person)
    }

    /// A sentence that no longer parses.
    pub fn lost(&self) -> Option<&[TerminalId]> {
        match &self.language {
            Language::Same | Language::Searched { .. } => None,
            Language::Refuses(sentence) | Language::Ambiguous(sentence) => Some(sentence),
        }
    }

    /// Whether it makes the parser follow several readings.
    pub fn forks(&self) -> bool {
        let is_fork = |remedy: &Remedy| matches!(remedy, Remedy::Fork { .. });
        self.remedies.iter().any(is_fork)
    }
}

/// The strings are names of rules or tokens.
#[derive(Clone, PartialEq)]
pub enum Remedy {
    RankOperators,
    PreferShift,
    PreferReduce,
    Inline(Vec<String>),
    /// Calls these rules of the library, which are inlined or left-recursive, in the place of their twins.
    UseLibrary(Vec<String>),
    /// Makes a list of the user's own left-recursive.
    TurnRound(String),
    /// Lets a list of the user's own read the separator that may follow it.
    TrailingSeparator(String),
    /// Moves the recursive productions of a rule to a new one, and inlines what is left.
    FactorRecursion {
        rule: String,
        new: String,
    },
    /// Moves the operands and the postfix operators to a new rule.
    FactorOperands(String),
    /// Gives prefix operators this rule as their operand.
    TightenOperand(String),
    RemoveDuplicate,
    /// Replaces anonymous rules that are written alike by new rules with these names.
    NameAnonymous(Vec<String>),
    MergeEqual {
        kept: String,
        dropped: String,
    },
    Fallback(Vec<String>),
    /// Makes this token of two others, and lets `%split` take it apart.
    Split(String),
    /// `rules` are added to `%glr`.
    Fork {
        rules: Vec<String>,
        is_ranked: bool,
    },
}

impl Remedy {
    /// Takes in a later remedy of its own kind, and returns whether it has.
    pub(super) fn absorb(&mut self, later: &Remedy) -> bool {
        let (names, more) = match (self, later) {
            (Remedy::Inline(names), Remedy::Inline(more))
            | (Remedy::UseLibrary(names), Remedy::UseLibrary(more)) => (names, more),
            (
                Remedy::Fork { rules, is_ranked },
                Remedy::Fork {
                    rules: more,
                    is_ranked: ranks,
                },
            ) => {
                *is_ranked |= ranks;
                (rules, more)
            }
            (earlier, _) => return earlier == later,
        };
        for name in more {
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        true
    }
}

/// What becomes of the sentences that the parser could accept.
#[derive(Clone)]
pub enum Language {
    /// The grammar is only rewritten.
    Same,
    /// Of so many sentences that were made to pass through the conflict, none is lost.
    Searched { tried: usize },
    /// This sentence is a syntax error.
    Refuses(Vec<TerminalId>),
    /// This sentence has two parses that nothing settles.
    Ambiguous(Vec<TerminalId>),
}

/// Something to know or to do besides the edits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Caveat {
    /// No convention is known for these operators.
    UnknownOperators(Vec<String>),
    /// These tokens start both an infix and a postfix operator, and get the level of the first.
    SharedLevel(Vec<String>),
    /// This operator also ends an operand in the middle of a production, as `and` does after `between`.
    EndsOperand(String),
    /// A table of operators leaves so many conflicts of other kinds, or brings them to light.
    OthersLeft(usize),
    /// The action of this list must add its item at the other end.
    ReverseAction(String),
    /// The parser gets `Ambiguity` as its error type, or has a type of the user's that must convert from it.
    AmbiguityError { own_type: Option<String> },
    /// The module loses `lex`.
    NoLex,
    /// The lossless tree gets other kinds of node.
    TreeChanges,
    /// The grammar has `#[cfg]`s, and the edits may not suit the text that other features give.
    OtherFeatures,
}

impl Caveat {
    /// Whether it says what to do in the place of a fix that is not safe.
    pub fn shows_a_way_out(&self) -> bool {
        matches!(self, Caveat::SharedLevel(_) | Caveat::EndsOperand(_))
    }

    /// Whether the edits alone can give a parser that is wrong.
    fn needs_a_person(&self) -> bool {
        matches!(
            self,
            Caveat::SharedLevel(_) | Caveat::ReverseAction(_) | Caveat::OtherFeatures
        )
    }
}
