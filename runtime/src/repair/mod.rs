//! Finds the change to the input that a person most likely meant, and that lets the parser go on.
//!
//! Each *candidate* deletes some tokens at one place, inserts one, or does both. It has a cost, which is minus the
//! logarithm of how likely it is, in tenths of a bit. Three things go into that: how often people make such a mistake,
//! how usual the tokens around it would be in this same input, and how many lines would be out of line with their
//! brackets. The cheapest candidate wins, unless another lets the parser get further.
//!
//! In `a = (1 + 2; b = 3;` the first `;` is wrong. "Insert `+`" and "delete `;`" fail at the next token, and "insert `)`"
//! gets to the end.
//!
//! | File | Job |
//! |---|---|
//! | `plan` | Edits, what was found out about an error, and the budgets. |
//! | `vocabulary`, `habits`, `indentation` | The three kinds of evidence. |
//! | `scout` | Walks through the input on the simulator, and keeps the places that it can go back to. |
//! | `candidates` | Makes and prices one candidate, and follows it just past the error. |
//! | `seeds` | Says which candidates are worth making. |
//! | `search` | Races them, and combines those that are not enough alone. |
//! | `findings` | Says what the winner means to the reader. |
//! | `last_resort` | Deletes and pops until the parser can go on, if no candidate is any good. |

mod candidates;
mod findings;
mod habits;
mod indentation;
pub mod last_resort;
pub mod plan;
pub mod scout;
pub mod search;
mod seeds;
mod vocabulary;
