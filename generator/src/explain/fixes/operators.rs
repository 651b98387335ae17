//! Gives levels to the operators that lack them. The order is the one that most languages use, as far
//! as it can be told from aliases and names; the user is told to check it.

use std::collections::BTreeMap;

use super::precedence::parties;
use super::{Edit, Subject};
use crate::automaton::Choice;
use crate::grammar::{Symbol, TerminalId};

/// From the loosest to the tightest, with an empty line for whatever is not known.
const CUSTOM: [(&str, &str); 14] = [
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
const UNKNOWN: usize = 9;
/// Prefix operators such as `-` go just below this rank.
const PREFIX: usize = 12;

/// A rank and, since a prefix operator goes below its rank, whether it is not one.
type Level = (usize, bool);

fn custom_rank(subject: Subject<'_>, token: TerminalId) -> Option<usize> {
    let token = &subject.grammar.terminals[token];
    let spellings = [token.label(), &token.name].map(|spelling| spelling.trim_matches(['"', '\'']));
    spellings.into_iter().find_map(|spelling| {
        CUSTOM.iter().position(|(_, members)| {
            members
                .split(' ')
                .any(|member| member == spelling && !member.is_empty())
        })
    })
}

pub fn rank(subject: Subject<'_>, choices: &[&Choice]) -> Option<Vec<Edit>> {
    let grammar = subject.grammar;
    let (mut tokens, productions) = parties(choices);
    let shifted = tokens.clone();
    // Forms such as `fn x => e` reach as far to the right as they can.
    let mut loosest = Vec::new();
    let (mut levels, mut edits): (BTreeMap<Level, Vec<String>>, _) = (BTreeMap::new(), Vec::new());
    for production in productions
        .into_iter()
        .filter(|&production| grammar.productions[production].precedence.is_none())
    {
        let rhs = &grammar.productions[production].rhs;
        let is_prefix = matches!(rhs[..], [Symbol::Terminal(_), _]);
        match subject.last_token(production) {
            Some(last) if !(is_prefix && shifted.contains(&last)) => {
                tokens.push(last);
                loosest.extend(
                    (rhs.len() > 2
                        && matches!(rhs[0], Symbol::Terminal(_))
                        && !shifted.contains(&last))
                    .then_some(last),
                );
            }
            // A token that is both prefix and infix needs two levels. No token at all is juxtaposition.
            last => {
                let name = subject.fresh_name(if last.is_some() { "PREFIX" } else { "TIGHTEST" });
                edits.push(subject.annotate(production, &name)?);
                levels.insert(
                    if last.is_some() {
                        (PREFIX, false)
                    } else {
                        (CUSTOM.len(), false)
                    },
                    vec![name],
                );
            }
        }
    }
    tokens.sort_unstable();
    tokens.dedup();
    edits.dedup();
    for token in tokens
        .into_iter()
        .filter(|&token| grammar.terminals[token].precedence.is_none())
    {
        let rank = if loosest.contains(&token) {
            0
        } else {
            custom_rank(subject, token).unwrap_or(UNKNOWN)
        };
        levels
            .entry((rank, true))
            .or_default()
            .push(subject.spell(token));
    }

    let ranked = grammar.tokens().filter_map(|(id, token)| {
        Some((
            &grammar.precedences[token.precedence?],
            custom_rank(subject, id)?,
        ))
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|(precedence, _)| precedence.level);
    for ((rank, is_token), names) in levels {
        let keyword = if is_token {
            CUSTOM[rank].0
        } else {
            "%precedence"
        };
        let peer = ranked.iter().find(|&&(precedence, other)| {
            is_token && other == rank && precedence.associativity.keyword() == keyword
        });
        let length = |span: crate::support::source::Span| span.range().len();
        edits.push(
            match (
                peer,
                ranked
                    .iter()
                    .find(|&&(_, other)| (other, true) > (rank, is_token)),
            ) {
                (Some((peer, _)), _) => Edit {
                    span: peer
                        .declaration
                        .part(length(peer.declaration)..length(peer.declaration)),
                    text: format!(" {}", names.join(" ")),
                },
                (None, Some((tighter, _))) => subject.new_line(
                    tighter.declaration.part(0..0),
                    &format!("{keyword} {}", names.join(" ")),
                ),
                (None, None) => subject.new_line(
                    subject.precedence_lines()?.1,
                    &format!("{keyword} {}", names.join(" ")),
                ),
            },
        );
    }
    edits.sort_by_key(|edit| edit.span);
    Some(edits)
}
