//! Whether a grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and if not, why not.

use crate::automaton::{self, Automaton, ll1};
use crate::explain;
use crate::grammar::{FlatGrammar, Grammar};
use crate::options::Construction;
use crate::support::diagnostic::Diagnostic;

pub struct Class {
    /// As in the JSON output.
    pub key: &'static str,
    pub name: &'static str,
    /// Why the grammar is not in the class, if it is not.
    pub witness: Option<String>,
}

pub fn classes(
    grammar: &Grammar,
    ll1_conflicts: &[ll1::Conflict],
) -> Result<[Class; 5], Box<Diagnostic>> {
    let of = |construction| {
        automaton::build(grammar, construction).map(|built| witness(grammar, &built, false))
    };
    let lalr = automaton::build(grammar, Construction::Lalr)?;
    let (lalr_witness, with_shift) = (
        witness(grammar, &lalr, false),
        witness(grammar, &lalr, true),
    );
    // Merging states never makes a conflict with a shift, and precedence has no say in any other kind.
    let lr1 = if lalr_witness.is_some() && with_shift.is_none() {
        of(Construction::Minimal)?
    } else {
        with_shift
    };
    let ll1 = ll1_conflicts
        .first()
        .map(|conflict| describe(grammar, conflict));
    let all = [
        ("ll1", "LL(1)", ll1),
        ("lr0", "LR(0)", of(Construction::Lr0)?),
        ("slr", "SLR(1)", of(Construction::Slr)?),
        ("lalr", "LALR(1)", lalr_witness),
        ("lr1", "LR(1)", lr1),
    ];
    Ok(all.map(|(key, name, witness)| Class { key, name, witness }))
}

pub fn describe(grammar: &Grammar, conflict: &ll1::Conflict) -> String {
    let [one, other] = conflict
        .productions
        .map(|production| grammar.show(production, None, FlatGrammar::label));
    format!("{} between `{one}` and `{other}`", conflict.title(grammar))
}

fn witness(grammar: &Grammar, automaton: &Automaton, needs_shift: bool) -> Option<String> {
    let mut choices = automaton
        .actions
        .entries()
        .flat_map(|(state, actions)| actions.choices.iter().map(move |choice| (state, choice)));
    let (state, choice) = choices.find(|(_, choice)| choice.shifts || !needs_shift)?;
    let prefix: Vec<&str> = explain::prefix(grammar, automaton, state, choice)
        .into_iter()
        .map(|symbol| grammar.label(symbol))
        .collect();
    let reductions =
        choice
            .reductions
            .iter()
            .take(2)
            .map(|&production| match grammar.is_start(production) {
                true => "accept".to_string(),
                false => format!(
                    "reduce `{}`",
                    grammar.show(production, None, FlatGrammar::label)
                ),
            });
    let actions: Vec<String> = choice
        .shifts
        .then(|| "shift".to_string())
        .into_iter()
        .chain(reductions)
        .collect();
    let place = if prefix.is_empty() {
        "at the start".to_string()
    } else {
        format!("after `{}`", prefix.join(" "))
    };
    Some(format!(
        "{place}, on {}: {}",
        grammar.terminals[choice.token].label(),
        actions.join(" or ")
    ))
}
