//! The lossless tree of a grammar with `%tree`.
//!
//! The parse only writes a log of its shifts and reductions. That is the tree in postorder, with a node for every
//! production. Read backwards it has each parent before its children, so one pass can leave out the productions that
//! make no node, hand names down to what they stand for, and put skipped text between the tokens.
//!
//! | File | Job |
//! |---|---|
//! | `shapes` | What the generator says that each production makes. |
//! | `arena` | The finished tree, as one vector in preorder. |
//! | `log`, `assembly` | What a parse writes down, and the pass that makes an arena of it. |
//! | `node`, `whole` | The public `Node` and `Tree`. |
//! | `recorder` | The sink that writes the log, and the entry for tokens. `lexer/noting` has the one for a text. |

pub mod arena;
mod assembly;
pub mod log;
pub mod node;
pub mod recorder;
pub mod shapes;
pub mod whole;
