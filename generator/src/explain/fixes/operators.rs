//! Gives levels to the operators that lack them. The order is the one that most languages use, as far
//! as it can be told from aliases and names; the user is told to check it.

use std::collections::BTreeMap;

use super::subject::{self, Parties, Subject};
use crate::automaton::Choice;
use crate::explain::explanation::Edit;
use crate::grammar::{Symbol, TerminalId};

/// The customary ranks from the loosest to the tightest, each with its keyword and its operators.
const CUSTOMARY: [(&str, &str); 14] = [
    ("%right", "then in do THEN IN DO"),
    ("%left", "; , SEMI SEMICOLON COMMA"),
    (
        "%right",
        "= := += -= <- -> => ? : else ASSIGN ARROW IMPLIES QUESTION COLON ELSE",
    ),
    ("%left", "|| or OR"),
    ("%left", "&& and AND"),
    (
        "%left",
        "== != <> < > <= >= EQ NE NEQ LT GT LE GE LEQ GEQ EQUAL EQUALS LESS GREATER",
    ),
    ("%left", "| BAR PIPE XOR"),
    ("%left", "& AMP AMPERSAND"),
    ("%left", "<< >> SHL SHR"),
    ("%left", ""),
    ("%left", "+ - PLUS MINUS ADD SUB"),
    (
        "%left",
        "* / % div mod TIMES STAR MUL MULT DIV DIVIDE SLASH MOD PERCENT",
    ),
    ("%right", "^ ** ! ~ not POW POWER CARET EXP BANG NOT"),
    ("%left", ". ( [ DOT LPAREN LPAR LP LBRACKET LBRACK"),
];
const LOOSEST_RANK: usize = 0;
/// The rank of the operators that the table does not have.
const UNKNOWN_RANK: usize = 9;

/// A place in the customary order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Level {
    /// An index into `CUSTOMARY`.
    rank: usize,
    members: Members,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Members {
    /// A name made up for `%prec`, which goes just below the tokens of its rank.
    MadeUp,
    Tokens,
}

impl Level {
    /// Prefix operators such as `-` bind a little less tightly than powers.
    const PREFIX: Level = Level {
        rank: 12,
        members: Members::MadeUp,
    };
    const JUXTAPOSITION: Level = Level {
        rank: CUSTOMARY.len(),
        members: Members::MadeUp,
    };

    fn of_tokens(rank: usize) -> Level {
        Level {
            rank,
            members: Members::Tokens,
        }
    }
}

/// The edits that give a precedence to every token and production of `choices`.
pub fn rank(subject: Subject<'_>, choices: &[&Choice]) -> Option<Vec<Edit>> {
    let grammar = subject.grammar;
    let parties = Parties::of(choices);
    let mut tokens = parties.tokens.clone();
    let mut loosest = Vec::new();
    let mut levels: BTreeMap<Level, Vec<String>> = BTreeMap::new();
    let mut edits = Vec::new();
    for &production in &parties.productions {
        if grammar.productions[production].precedence.is_some() {
            continue;
        }
        let rhs = &grammar.productions[production].rhs;
        let starts_with_token = matches!(rhs.first(), Some(Symbol::Terminal(_)));
        let (level, stem) = match subject.last_token(production) {
            None => (Level::JUXTAPOSITION, "TIGHTEST"),
            Some(last) => {
                let is_infix_too = parties.tokens.contains(&last);
                if starts_with_token && rhs.len() == 2 && is_infix_too {
                    // A token that is both prefix and infix needs two levels.
                    (Level::PREFIX, "PREFIX")
                } else {
                    // Forms such as `fn x => e` reach as far to the right as they can.
                    if starts_with_token && rhs.len() > 2 && !is_infix_too {
                        loosest.push(last);
                    }
                    if !subject.follows_last_token(production) {
                        edits.push(subject.annotate(production, &subject.spell(last))?);
                    }
                    tokens.push(last);
                    continue;
                }
            }
        };
        let name = subject.fresh_name(stem);
        edits.push(subject.annotate(production, &name)?);
        levels.insert(level, vec![name]);
    }
    edits.dedup();

    tokens.sort_unstable();
    tokens.dedup();
    tokens.retain(|&token| !subject.has_precedence(token));
    for token in tokens {
        let rank = if loosest.contains(&token) {
            LOOSEST_RANK
        } else {
            customary_rank(subject, token).unwrap_or(UNKNOWN_RANK)
        };
        let names = levels.entry(Level::of_tokens(rank)).or_default();
        names.push(subject.spell(token));
    }
    for (level, names) in levels {
        edits.push(declare_level(subject, level, &names)?);
    }
    edits.sort_by_key(|edit| edit.span);
    Some(edits)
}

/// The rank of a token, if its alias or its name is in the table.
fn customary_rank(subject: Subject<'_>, token: TerminalId) -> Option<usize> {
    let token = &subject.grammar.terminals[token];
    for spelling in [token.label(), &token.name] {
        let spelling = spelling.trim_matches(['"', '\'']);
        for (rank, (_, operators)) in CUSTOMARY.iter().enumerate() {
            if operators.split_whitespace().any(|known| known == spelling) {
                return Some(rank);
            }
        }
    }
    None
}

/// Fits a level in among the declarations that the grammar has. It joins one of its own rank, or
/// else goes before the first that is customarily tighter, or else after them all.
fn declare_level(subject: Subject<'_>, level: Level, names: &[String]) -> Option<Edit> {
    let grammar = subject.grammar;
    let mut declared = Vec::new();
    for (id, token) in grammar.tokens() {
        if let Some(precedence) = token.precedence
            && let Some(rank) = customary_rank(subject, id)
        {
            declared.push((&grammar.precedences[precedence], Level::of_tokens(rank)));
        }
    }
    declared.sort_by_key(|(precedence, _)| precedence.level);

    let keyword = match level.members {
        Members::Tokens => CUSTOMARY[level.rank].0,
        Members::MadeUp => "%precedence",
    };
    for &(precedence, other) in &declared {
        if other == level && precedence.associativity.keyword() == keyword {
            return Some(Edit {
                span: subject::end_of(precedence.declaration),
                text: format!(" {}", names.join(" ")),
            });
        }
    }
    let place = match declared.iter().find(|&&(_, other)| other > level) {
        Some((tighter, _)) => subject::start_of(tighter.declaration),
        None => subject.place_of_highest_level()?,
    };
    Some(subject.declare(place, keyword, names))
}
