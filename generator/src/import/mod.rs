//! Ports a Bison, OCaml Menhir or BNF grammar to a `.mly` file with the same automaton.
//!
//! Every action becomes `{ () }`, so the result compiles as a recogniser. The old code and types stay
//! as comments, to be ported one rule at a time. A LALRPOP grammar has Rust code, and `lalrpop` ports all of it.

mod declarations;
mod escapes;
pub mod lalrpop;
mod mentions;
mod names;
pub mod order;
mod page;
mod productions;
mod rules;

use crate::support::source::{Sources, Span};
use crate::syntax::tree::File;
use names::Names;
use page::{END_OF_FILE, Page};

/// `expect` is the number of conflicts, if it is known.
pub fn port(sources: &Sources, file: &File, comments: &[Span], expect: Option<usize>) -> String {
    let names = Names::new(file);
    let mut page = Page::new(&sources.files[file.id].text, comments);
    declarations::write(&mut page, file, &names, expect);
    rules::write(&mut page, file, &names);
    page.comments_before(END_OF_FILE, "");
    if let Some(trailer) = &file.trailer
        && !trailer.text.trim().is_empty()
    {
        page.gap();
        page.line("// %%");
        page.quote(trailer.span, "");
    }
    page.finish()
}
