//! The step that factors the recursion out of a rule, so that the rest of it can be inlined.
//!
//! With `ty: ID | ty "[" "]"`, the parser must call an `ID` a `ty` before it sees what follows the `[`. It need not
//! with `%inline ty: ID | compound_ty` and `compound_ty: ty "[" "]"`.

use super::inlining::{inlinable, mark};
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Step, Subject};
use crate::explain::fixes::text::moving::Layout;
use crate::grammar::{NonterminalId, Symbol};

/// A rule that keeps more productions than this is not worth inlining.
const MOST_KEPT: usize = 6;

pub fn factor(subject: Subject<'_>, rule: NonterminalId) -> Option<Step> {
    let grammar = subject.grammar;
    let layout = Layout::of(subject, rule)?;
    let itself = Symbol::Nonterminal(rule);
    let mut moves = Vec::new();
    for piece in &layout.pieces {
        let mut productions = grammar.productions_of(rule);
        moves.push(productions.any(|each| piece.contains(each.span) && each.rhs.contains(&itself)));
    }
    let kept = moves.iter().filter(|&&moves| !moves).count();
    let definition = inlinable(subject, rule, kept + 1).filter(|_| kept <= MOST_KEPT)?;

    let name = &definition.name;
    let new = subject.fresh_name(&format!("compound_{}", name.text));
    let mut edits = layout.move_out(&moves, &new, Vec::new())?;
    edits.push(mark(subject, definition));
    let rule = name.text.clone();
    let mut step = Step::at(name.span, Remedy::FactorRecursion { rule, new }, edits)?;
    if grammar.tree.is_some() {
        step.caveats.push(Caveat::TreeChanges);
    }
    Some(step)
}
