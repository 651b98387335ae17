//! Whether a grammar is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and if not, why not.

use crate::automaton::{self, Automaton, Choice, StateId, ll1};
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

/// Fails only if one of the automata passes a limit.
pub fn classes(
    grammar: &Grammar,
    ll1_conflicts: &[ll1::Conflict],
) -> Result<[Class; 5], Box<Diagnostic>> {
    let lalr_automaton = automaton::build(grammar, Construction::Lalr)?;
    let lalr = witness(grammar, &lalr_automaton, |_| true);
    // Merging states never makes a conflict with a shift, so such a conflict is LR(1)'s too. If there
    // are only others, the minimal automaton can tell, as precedence has no say in those.
    let mut lr1 = witness(grammar, &lalr_automaton, |choice| choice.shifts);
    if lalr.is_some() && lr1.is_none() {
        lr1 = witness_under(grammar, Construction::Minimal)?;
    }
    let lr0 = witness_under(grammar, Construction::Lr0)?;
    let slr = witness_under(grammar, Construction::Slr)?;
    let ll1 = ll1_conflicts
        .first()
        .map(|conflict| describe_ll1_conflict(grammar, conflict));

    let class = |key, name, witness| Class { key, name, witness };
    Ok([
        class("ll1", "LL(1)", ll1),
        class("lr0", "LR(0)", lr0),
        class("slr", "SLR(1)", slr),
        class("lalr", "LALR(1)", lalr),
        class("lr1", "LR(1)", lr1),
    ])
}

/// Describes the first choice of the automaton that `construction` gives, if it has any.
fn witness_under(
    grammar: &Grammar,
    construction: Construction,
) -> Result<Option<String>, Box<Diagnostic>> {
    let automaton = automaton::build(grammar, construction)?;
    Ok(witness(grammar, &automaton, |_| true))
}

/// Describes the first choice that is wanted, whether precedence settles it or not.
fn witness(
    grammar: &Grammar,
    automaton: &Automaton,
    is_wanted: fn(&Choice) -> bool,
) -> Option<String> {
    for (state, actions) in automaton.actions.entries() {
        for choice in &actions.choices {
            if is_wanted(choice) {
                return Some(describe_choice(grammar, automaton, state, choice));
            }
        }
    }
    None
}

/// As in ``after `e + e`, on +: shift or reduce `e -> e + e` ``.
fn describe_choice(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    choice: &Choice,
) -> String {
    let mut prefix = Vec::new();
    for symbol in explain::prefix(grammar, automaton, state, choice) {
        prefix.push(grammar.label(symbol));
    }
    let place = if prefix.is_empty() {
        "at the start".to_string()
    } else {
        format!("after `{}`", prefix.join(" "))
    };

    let mut actions = Vec::new();
    if choice.shifts {
        actions.push("shift".to_string());
    }
    for &production in choice.reductions.iter().take(2) {
        if grammar.is_start(production) {
            actions.push("accept".to_string());
        } else {
            let shown = grammar.show(production, None, FlatGrammar::label);
            actions.push(format!("reduce `{shown}`"));
        }
    }
    let token = grammar.terminals[choice.token].label();
    format!("{place}, on {token}: {}", actions.join(" or "))
}

fn describe_ll1_conflict(grammar: &Grammar, conflict: &ll1::Conflict) -> String {
    let show = |production| grammar.show(production, None, FlatGrammar::label);
    let [one, other] = conflict.productions.map(show);
    format!("{} between `{one}` and `{other}`", conflict.title(grammar))
}
