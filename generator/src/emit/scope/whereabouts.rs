//! Finds out whether the user's code might notice being moved into a module inside the parser's.

use super::mentions::{Fragment, text_before};
use super::outline::{Outline, bare, reads};
use crate::support::hash::Set;
use crate::syntax::rust::{self, Kind, Token};

/// The standard macros that mean the same in any module.
const STANDARD_MACROS: [&str; 26] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "thread_local",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// A `!` after one of these is a negation.
const KEYWORDS: [&str; 6] = ["break", "if", "in", "match", "return", "while"];

/// What the code has that depends on its module.
#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    None,
    /// A call of a macro whose text is not in sight. It may have a `super::`, or be `module_path!`.
    UnknownMacro,
    /// A full path to one of its private items.
    PrivatePath,
}

/// The strongest tie of the code to its module.
pub fn tie(outline: &Outline, fragments: &[Fragment]) -> Tie {
    let mut defined = Set::default();
    let mut called = Vec::new();
    for fragment in fragments {
        if !fragment.code.contains('!') && !fragment.code.contains("::") {
            continue;
        }
        let tokens = rust::tokens(&fragment.code);
        for (index, token) in tokens.iter().enumerate() {
            if token.kind != Kind::Word {
                continue;
            }
            if index >= 2 && reads(&tokens, index - 2, &["macro_rules", "!"]) {
                defined.insert(token.text);
            } else if calls_macro(&tokens, index) {
                called.push(token.text);
            } else if is_path_to_private_item(outline, &tokens, index) {
                return Tie::PrivatePath;
            }
        }
    }
    for name in called {
        if !defined.contains(name) && !STANDARD_MACROS.contains(&name) {
            return Tie::UnknownMacro;
        }
    }
    Tie::None
}

fn calls_macro(tokens: &[Token<'_>], index: usize) -> bool {
    reads(tokens, index + 1, &["!"])
        && tokens.get(index + 2).is_some_and(|next| next.nesting() > 0)
        && !KEYWORDS.contains(&tokens[index].text)
}

/// Whether the word at `index` is like the `helper` of `crate::parser::helper`.
fn is_path_to_private_item(outline: &Outline, tokens: &[Token<'_>], index: usize) -> bool {
    let declared = outline.declared.get(bare(tokens[index].text));
    declared.is_some_and(|item| item.namespace.is_some() && !item.is_public)
        && text_before(tokens, index, 1) == "::"
        && !matches!(text_before(tokens, index, 2), "self" | "super")
}
