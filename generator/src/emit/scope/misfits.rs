//! Looks for a use of a reserved name that cannot be one of the generated item.
//!
//! Since the first release, `Token`, `lex` and the functions that take tokens have hidden what a glob brings, and
//! grammars rely on that: their parent module often has a wrapper named like the start symbol. So a glob is asked for
//! such a name only if the grammar would not compile otherwise. Whatever is in doubt means the generated item.

use super::mentions::{Fragment, FragmentKind, Mentions, Occurrences, RuleAction, text_before};
use super::outline::{bare, closing, reads};
use crate::grammar::Grammar;
use crate::syntax::rust::{Kind, Token};
use crate::syntax::rust_type::RustType;

/// These functions and macros only pass a value on, and so cannot take a `Result` apart.
const CARRIERS: [&str; 8] = [
    "clone",
    "collect",
    "into_iter",
    "iter",
    "map",
    "new",
    "push",
    "vec",
];

/// An action with one of these words may well be running a parser.
const SIGNS_OF_PARSING: [&str; 6] = ["?", "Err", "Ok", "Result", "Token", "lex"];

/// A generated function, as far as its calls show it.
pub struct Callee {
    pub name: String,
    /// The numbers of arguments that it may take.
    pub arities: Vec<usize>,
    /// Whether its last argument is the tokens, and they are no numbers or characters.
    pub refuses_scalars: bool,
    /// Whether it is the function that is named as its start symbol, and returns a `Result`.
    pub is_plain_entry: bool,
    pub has_type_parameters: bool,
}

/// Whether the code uses the name of `callee` in a way that does not fit it.
pub fn of_function(mentions: &Mentions, callee: &Callee) -> bool {
    let mut is_called = false;
    let mut is_other_value = false;
    for fragment in mentions.having(&callee.name) {
        let found = Occurrences::new(fragment, &callee.name);
        if found.has_inner_item || matches!(fragment.kind, FragmentKind::Type) {
            continue;
        }
        let tokens = &found.tokens;
        let mut action = None;
        if let FragmentKind::Action(rule_action) = &fragment.kind {
            action = Some(rule_action);
        }
        let ignores_result = callee.is_plain_entry
            && action.is_some_and(|action| ignores_results(action, tokens, &callee.name));

        is_other_value |= found.is_formatted();
        for index in found.unqualified() {
            let after = tokens.get(index + 1).map_or("", |next| next.text);
            if found.is_variable(index) {
                continue;
            } else if after == "(" {
                is_called = true;
                if ignores_result || has_wrong_arguments(fragment, tokens, index + 1, callee) {
                    return true;
                }
            } else if reads(tokens, index + 1, &["::", "<"]) {
                is_called = true;
                let gives_type = tokens
                    .get(index + 3)
                    .is_some_and(|first| first.kind == Kind::Word);
                if ignores_result || gives_type && !callee.has_type_parameters {
                    return true;
                }
            } else if !matches!(after, "::" | "!") {
                is_other_value |= ignores_result || matches!(after, "+" | "*" | "/");
            }
        }
    }
    // A name that is not called could be a variable after all, so it does not outweigh a call that fits.
    is_other_value && !is_called
}

/// Whether an action has no means to do anything with a `Result` that the function `name` might give.
fn ignores_results(action: &RuleAction, tokens: &[Token<'_>], name: &str) -> bool {
    if action.may_yield_result {
        return false;
    }
    let mut arguments_end = 0;
    for (index, token) in tokens.iter().enumerate() {
        let word = bare(token.text);
        if index < arguments_end {
            // What is done to make the arguments does not touch the result.
            if matches!(word, "Token" | "lex") {
                return false;
            }
        } else if word == name && reads(tokens, index + 1, &["("]) {
            arguments_end = closing(tokens, index + 1);
            if reads(tokens, arguments_end + 1, &["."]) {
                return false;
            }
        } else if word != name
            && (SIGNS_OF_PARSING.contains(&word) || may_open_result(tokens, index))
        {
            return false;
        }
    }
    true
}

/// Whether the word at `index` calls a function or a macro that is neither a constructor nor one of the carriers.
fn may_open_result(tokens: &[Token<'_>], index: usize) -> bool {
    let word = tokens[index];
    let is_call = reads(tokens, index + 1, &["("])
        || reads(tokens, index + 1, &["!"])
        || reads(tokens, index + 1, &["::", "<"]);
    is_call
        && word.kind == Kind::Word
        && !word.text.starts_with(char::is_uppercase)
        && !CARRIERS.contains(&word.text)
}

/// Whether `callee` cannot take the arguments in the brackets that open at `opening`.
fn has_wrong_arguments(
    fragment: &Fragment,
    tokens: &[Token<'_>],
    opening: usize,
    callee: &Callee,
) -> bool {
    let Some(arguments) = arguments(tokens, opening) else {
        return false;
    };
    if !callee.arities.contains(&arguments.len()) {
        return true;
    }
    let (Some([last]), true) = (arguments.last().copied(), callee.refuses_scalars) else {
        return false;
    };
    if last.kind == Kind::Literal || last.text.starts_with(|first: char| first.is_ascii_digit()) {
        return true;
    }
    let FragmentKind::Action(action) = &fragment.kind else {
        return false;
    };
    action.scalars.iter().any(|name| name == last.text)
        && !Occurrences::new(fragment, last.text).is_bound_in_code()
}

/// The arguments of a call, unless a closure, a type or a macro's repetition makes its commas unclear.
fn arguments<'t, 'a>(tokens: &'t [Token<'a>], opening: usize) -> Option<Vec<&'t [Token<'a>]>> {
    let end = closing(tokens, opening);
    let mut arguments = Vec::new();
    let mut start = opening + 1;
    let mut depth = 0;
    for index in opening + 1..end {
        depth += tokens[index].nesting();
        if depth > 0 {
            continue;
        }
        if matches!(tokens[index].text, "|" | "<") || reads(tokens, index, &["$", "("]) {
            return None;
        }
        if tokens[index].text == "," {
            arguments.push(&tokens[start..index]);
            start = index + 1;
        }
    }
    if start < end {
        arguments.push(&tokens[start..end]);
    }
    Some(arguments)
}

/// Whether a type of the grammar has `IncrementalParser` without the arguments that the generated one needs.
pub fn of_incremental_parser(mentions: &Mentions) -> bool {
    for fragment in mentions.having("IncrementalParser") {
        let found = Occurrences::new(fragment, "IncrementalParser");
        for index in found.unqualified() {
            let next = found.tokens.get(index + 1).map_or("", |next| next.text);
            if matches!(fragment.kind, FragmentKind::Type) && !matches!(next, "<" | "::") {
                return true;
            }
        }
    }
    false
}

/// Whether the code uses `Token` in a way that does not fit the generated enum.
pub fn of_token(mentions: &Mentions, grammar: &Grammar) -> bool {
    // The enum cannot hold itself.
    let itself = RustType::parse("Token");
    for (_, token) in grammar.tokens() {
        if token.ty.as_ref().is_some_and(|ty| ty.rust == itself) {
            return true;
        }
    }
    for fragment in mentions.having("Token") {
        let found = Occurrences::new(fragment, "Token");
        if found.has_inner_item {
            continue;
        }
        for index in found.unqualified() {
            if names_unknown_variant(grammar, &found.tokens, index)
                || has_fields(&found.tokens, index)
            {
                return true;
            }
        }
    }
    false
}

/// Whether a path such as `Token::Word` starts at `index`, and the grammar has no such token.
fn names_unknown_variant(grammar: &Grammar, tokens: &[Token<'_>], index: usize) -> bool {
    let (true, Some(member)) = (reads(tokens, index + 1, &["::"]), tokens.get(index + 2)) else {
        return false;
    };
    // A name in any other case may be a function or a constant from an `impl`.
    let name = bare(member.text);
    let is_variant = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    is_variant && grammar.tokens().all(|(_, token)| token.name != name)
}

/// Whether a struct such as `Token { text: .. }` is built or matched at `index`.
fn has_fields(tokens: &[Token<'_>], index: usize) -> bool {
    let follows_field = tokens
        .get(index + 3)
        .is_some_and(|mark| matches!(mark.text, ":" | ","));
    follows_field
        && reads(tokens, index + 1, &["{"])
        && tokens[index + 2].kind == Kind::Word
        && text_before(tokens, index, 1) != "->"
}
