//! GLR: follows every way through a conflict, on states alone, until one stack is left.
//!
//! The stacks are a graph (Tomita, 1985) whose lowest nodes are parts of the parser's own stack. Each link of it is
//! one symbol, and says how that symbol was derived, so the graph is also the forest of all parses. The parser keeps
//! the tokens meanwhile, and in the end *replays* the winning derivation through its sink.
//!
//! | File | Job |
//! |---|---|
//! | `graph` | Nodes, links and derivations. |
//! | `step` | Gives one token to a set of stacks. |
//! | `parting` | Tells the stacks that refuse a token from those that take it. |
//! | `lanes` | Does without the graph in a short fork. |
//! | `live` | The parser's stacks between two tokens, and the limit on the work for them. |
//! | `kept` | The tokens that wait for the replay. |
//! | `ranking` | Picks among the derivations of one symbol by `%dprec`. |
//! | `sharing` | Lists the nodes of the forest under a `%merge`, each once. |
//! | `starts` | Where the symbols on the parser's stack start, for the span of an ambiguity. |
//!
//! A standalone parser with no fork has none of this. The copy leaves out each item or statement of the runtime that
//! follows the comment `// GLR only.`

pub mod graph;
pub mod kept;
pub mod lanes;
pub mod live;
mod parting;
pub mod ranking;
pub mod sharing;
pub mod starts;
pub mod step;
