//! The built-in lexer: longest match over a DFA, with what real languages need around that.
//!
//! | File | Job |
//! |---|---|
//! | `tables`, `lexicon` | What a generated lexer gives the runtime: data, and code. |
//! | `cursor` | The place in the text and the stack of modes, which is also what actions know as `lexer`. |
//! | `stack` | The stack of modes or of blocks, which clones share. |
//! | `scan` | Finds the longest match with the tables, where generated code has left it undecided. |
//! | `layout`, `blocks` | Line ends and indentation. |
//! | `tokenizer` | All that decides which tokens come next. |
//! | `matches`, `alternatives`, `ending`, `tokens` | Its steps: to find a match, to let the parser choose what that is, to end the text, and to run an action. |
//! | `iterator`, `source` | The tokenizer on its own, and as the source of a parser. |
//! | `trials` | Lets the simulator read ahead, on copies of the tokenizer. |
//! | `diagnosis` | Finds the repairs of a whole text with those, before the parser makes any. |
//! | `noting` | The source of a lossless tree, which also hears of skipped text. |
//! | `pieces` | Reads a token in other ways, for the stacks of a fork. |

mod alternatives;
pub mod blocks;
pub mod cursor;
mod diagnosis;
mod ending;
pub mod iterator;
pub mod layout;
pub mod lexicon;
mod matches;
pub mod noting;
// GLR only.
mod pieces;
pub mod scan;
pub mod source;
pub mod stack;
pub mod tables;
pub mod tokenizer;
mod tokens;
pub mod trials;
