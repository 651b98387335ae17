//! What a token stands for, as far as its text and its name tell.

use crate::grammar::{Grammar, TerminalId};
use crate::syntax::literal;

/// Names that say what an operator does. They count for more than an alias, since `^` or `=` can do several things.
const MEANINGS: [(&str, &str); 12] = [
    ("**", "pow power exp exponent"),
    ("xor-sign", "bxor bitxor bit_xor"),
    (
        ":=",
        "assign set becomes gets asgn assignment assignop assign_op",
    ),
    ("concat", "concat cat"),
    ("::", "cons"),
    ("->", "implies imply imp impl"),
    ("<->", "iff equiv biimp"),
    ("..<", "range"),
    ("|>", "pipeline"),
    ("+", "addop add_op"),
    ("*", "mulop mul_op multop"),
    ("<", "relop rel_op cmpop cmp_op cmp compare comparison"),
];

/// Names that say what a token looks like, for a token whose text is not known.
const SIGNS: [(&str, &str); 38] = [
    ("+", "plus add"),
    ("-", "minus sub dash"),
    ("*", "times star mul mult multiply asterisk"),
    ("/", "slash divide"),
    ("%", "percent modulo"),
    ("^", "caret hat"),
    ("**", "starstar"),
    ("=", "eq equal equals"),
    ("==", "eqeq equalequal eqequal"),
    ("!=", "ne neq noteq notequal bangeq"),
    ("<", "lt less lessthan"),
    (">", "gt greater greaterthan"),
    ("<=", "le leq lte lteq lessequal"),
    (">=", "ge geq gte gteq greaterequal"),
    ("<<", "shl lshift ltlt"),
    (">>", "shr rshift gtgt"),
    ("&&", "andand ampamp amperamper"),
    ("||", "oror barbar pipepipe"),
    ("&", "amp ampersand band bitand"),
    ("|", "bar pipe vbar bor bitor"),
    ("!", "bang excl"),
    ("~", "tilde"),
    ("?", "question qmark"),
    (":", "colon"),
    ("::", "coloncolon"),
    (":=", "coloneq colonequal"),
    ("+=", "pluseq plusequal"),
    ("-=", "minuseq minusequal"),
    (";", "semi semicolon"),
    (",", "comma"),
    (".", "dot period"),
    ("..", "dotdot"),
    ("->", "arrow rarrow minusgreater"),
    ("=>", "fatarrow darrow doublearrow"),
    ("(", "lparen lpar lp"),
    (")", "rparen rpar rp"),
    ("[", "lbracket lbrack lsquare lb"),
    ("]", "rbracket rbrack rsquare rb"),
];

/// Signs outside ASCII, and what people type for them.
const UNICODE: [(&str, &str); 11] = [
    ("&&", "∧ /\\"),
    ("||", "∨ \\/"),
    ("->", "→ ⇒ ⊃ ==> -->"),
    ("<->", "↔ ⇔ <==> <-->"),
    ("!", "¬"),
    ("*", "× · ∩"),
    ("/", "÷"),
    ("+", "∪"),
    ("!=", "≠"),
    ("<=", "≤"),
    (">=", "≥"),
];

/// The sign or the word, in lower case, by which the conventions know a token.
pub fn spelling(grammar: &Grammar, id: TerminalId) -> String {
    let token = &grammar.terminals[id];
    let name = bare_name(&token.name);
    let alias = token.alias.as_deref().map(literal::unquote);
    let text = alias.or_else(|| text_of_regex(grammar, id));
    let written = text
        .as_ref()
        .map_or(name.clone(), |text| text.to_lowercase());
    if name == "xor" && written == "^" {
        return "xor-sign".to_string();
    }
    if name == "and" && ["&", "^"].contains(&&*written) {
        return "&&".to_string();
    }
    if name == "or" && ["|", "v"].contains(&&*written) {
        return "||".to_string();
    }
    let mut known = look_up(&MEANINGS, &name).or_else(|| look_up(&UNICODE, &written));
    if text.is_none() {
        known = known.or_else(|| look_up(&SIGNS, &name.replace('_', "")));
    }
    known.map_or(written, str::to_string)
}

/// The text of a token that the lexer matches by a literal, or by a regex that is no more than one.
fn text_of_regex(grammar: &Grammar, token: TerminalId) -> Option<String> {
    let mut rules = grammar.lexicon.as_ref()?.rules.iter();
    let rule = rules.find(|rule| rule.token == Some(token))?;
    if rule.is_literal {
        return Some(literal::unquote(&rule.pattern.text));
    }
    let mut text = String::new();
    let mut characters = rule.pattern.text.trim_start_matches("(?i)").chars();
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => characters.next().filter(char::is_ascii_punctuation)?,
            _ if "[](){}.*+?|^$".contains(character) => return None,
            _ => character,
        });
    }
    Some(text)
}

/// A name in lower case, without the quotes of a Bison character or a mark such as `TOK_`.
fn bare_name(name: &str) -> String {
    let mut name = name.trim_matches(['"', '\'']).to_lowercase();
    for prefix in ["token_", "tok_", "tk_", "t_", "kw_", "k_", "op_"] {
        if let Some(rest) = name.strip_prefix(prefix) {
            name = rest.to_string();
        }
    }
    for suffix in ["_token", "_tok", "_kw"] {
        if let Some(rest) = name.strip_suffix(suffix) {
            name = rest.to_string();
        }
    }
    name
}

fn look_up(table: &[(&'static str, &str)], word: &str) -> Option<&'static str> {
    let (spelling, _) = table.iter().find(|(_, words)| is_among(word, words))?;
    Some(spelling)
}

/// Whether `word` is one of `words`, which are apart by spaces.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}
