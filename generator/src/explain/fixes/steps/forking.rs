//! The steps that let the parser follow every reading with `%glr`, and say with `%dprec` which one wins.
//!
//! Of two readings of one text, the one that reads on wins, as it does in most languages that have such a choice. Of two
//! that finish something, the winner is the one that joins the next token to the nearer phrase, as `f(a)(b)` does
//! against two statements. Failing that, the longer production wins, and then the earlier.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::automaton::precedence::{self, Outcome};
use crate::explain::causes::Conflict;
use crate::explain::explanation::{Explanation, Reading};
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Parties, Step, Subject, distinct};
use crate::explain::fixes::text::annotating::{Annotation, Reach};
use crate::explain::fixes::text::calls::calls;
use crate::explain::operators::Families;
use crate::grammar::tree::Step as TreeStep;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::lower::flat::Origin;
use crate::support::edit::Edit;
use crate::support::hash::{Map, Set};
use crate::support::order::Order;
use crate::syntax::tree::{DeclarationKind, Setting};

/// The number for the `%dprec` of each production that gets one.
pub type Ranks = BTreeMap<ProductionId, u32>;

/// Names in `%glr` a rule for each of `conflicts`, choosing those with the fewest other conflicts and then the
/// smallest. A rule that has a conflict which must not fork is never named.
pub fn fork(
    subject: Subject<'_>,
    families: &Families<'_>,
    conflicts: &[Conflict<'_>],
) -> Option<Step> {
    let grammar = subject.grammar;
    let mut counts: Map<NonterminalId, usize> = Map::default();
    let mut barred = Set::default();
    for conflict in subject.conflicts() {
        let is_barred = conflict.choice.fork.is_none() && !may_fork(subject, families, conflict);
        for &id in &conflict.choice.reductions {
            *counts.entry(grammar.productions[id].lhs).or_default() += 1;
            if is_barred {
                barred.insert(grammar.productions[id].lhs);
            }
        }
    }
    let mut rules = Vec::new();
    for Conflict { choice, .. } in conflicts {
        let reduced = choice
            .reductions
            .iter()
            .map(|&id| grammar.productions[id].lhs);
        if !reduced.clone().any(|rule| rules.contains(&rule)) {
            let size = |rule: NonterminalId| grammar.nonterminals[rule].productions.len();
            let is_library = |rule: NonterminalId| grammar.nonterminals[rule].origin != Origin::Own;
            rules.push(
                reduced
                    .filter(|rule| !barred.contains(rule))
                    .min_by_key(|&rule| (is_library(rule), counts[&rule], size(rule)))?,
            );
        }
    }
    let mut names = Vec::new();
    for rule in rules {
        if grammar.nonterminals[rule].origin == Origin::Own {
            names.push(grammar.nonterminals[rule].rule_name().to_string());
        } else {
            let calls = calls(subject, rule, conflicts);
            names.extend(calls.iter().map(|call| call.host.name.text.clone()));
        }
    }
    let rules = distinct(names);
    if rules.is_empty() || !subject.is_mly() {
        return None;
    }

    let mut declarations = subject.files.iter().flat_map(|file| &file.declarations);
    let edit = match declarations.find(|each| matches!(each.kind, DeclarationKind::Glr(_))) {
        Some(declaration) => Edit::new(declaration.span.at_end(), format!(" {}", rules.join(" "))),
        None => subject.declare(grammar.end_of_declarations?, "%glr", &rules),
    };
    let is_ranked = false;
    let mut step = Step::new(Remedy::Fork { rules, is_ranked }, vec![edit])?;
    if !grammar.is_glr {
        let own_type = grammar.interface.setting(Setting::Error);
        let own_type = own_type.map(|ty| ty.text.trim().to_string());
        step.caveats.push(Caveat::AmbiguityError { own_type });
    }
    Some(step)
}

/// Whether a fork leaves the order of operators as it should be. Precedence must have had its say on them, and must not
/// have taken the shift away from the reading that is to win.
pub fn may_fork(subject: Subject<'_>, families: &Families<'_>, conflict: Conflict<'_>) -> bool {
    let Subject {
        grammar, automaton, ..
    } = subject;
    let Conflict { state, choice } = conflict;
    let verdict = |id: ProductionId| precedence::compare(grammar, choice.token, id);
    let is_operator = |id| {
        families
            .contested_by(automaton, state, choice.token, id)
            .is_some()
    };
    if !choice.shifts || !choice.reductions.iter().any(|&id| is_operator(id)) {
        return true;
    }
    let winner = by_preference(grammar, choice.reductions.clone())[0];
    choice.reductions.iter().all(|&id| match verdict(id) {
        None => !is_operator(id),
        Some(Outcome::Shift) => true,
        Some(_) => verdict(winner) != Some(Outcome::Shift),
    })
}

fn by_preference(grammar: &Grammar, mut productions: Vec<ProductionId>) -> Vec<ProductionId> {
    productions.order_by_key(|&id| (Reverse(grammar.productions[id].rhs.len()), id));
    productions
}

/// The index of the reading of an ambiguous example that should win.
pub fn winning_reading(grammar: &Grammar, explanation: &Explanation) -> usize {
    let key = |reading: &Reading| {
        let item = &grammar.items[reading.item];
        (
            item.next.is_none(),
            width_across_dot(reading),
            Reverse(item.dot),
            item.production,
        )
    };
    let readings = &explanation.readings;
    usize::from(key(&readings[1]) < key(&readings[0]))
}

/// Whether the readings of an ambiguous example differ in how far a phrase reaches, and not just in what it is called.
pub fn is_about_reach(explanation: &Explanation) -> bool {
    width_across_dot(&explanation.readings[0]) != width_across_dot(&explanation.readings[1])
}

/// How many tokens the smallest phrase has that reaches across the dot.
fn width_across_dot(reading: &Reading) -> usize {
    let mut starts = Vec::new();
    let mut position = 0;
    let mut dot = None;
    for step in &reading.sentence.0 {
        match step {
            TreeStep::Open(_) => starts.push(position),
            TreeStep::Leaf(_) => position += 1,
            TreeStep::Dot => dot = Some(position),
            TreeStep::Close => {
                let start = starts.pop().unwrap_or_default();
                if dot.is_some_and(|dot| start < dot && dot < position) {
                    return position - start;
                }
            }
        }
    }
    position
}

/// Ranks the production at which the winning tree of an ambiguous example parts from the other, if there is one.
pub fn rank_top(grammar: &Grammar, explanation: &Explanation) -> Option<Ranks> {
    let winner = winning_reading(grammar, explanation);
    let [wins, loses] = [winner, 1 - winner].map(|index| {
        let mut steps = explanation.readings[index].tree.0.clone();
        steps.retain(|&step| step != TreeStep::Dot);
        steps
    });
    let parting = wins
        .iter()
        .zip(&loses)
        .position(|(one, other)| one != other)?;
    let (TreeStep::Open(top), TreeStep::Open(other)) = (wins[parting], loses[parting]) else {
        return None;
    };
    let is_one_phrase = leaves_of_node(&wins[parting..]) == leaves_of_node(&loses[parting..]);
    let rank = grammar.productions[other].rank.saturating_add(1);
    is_one_phrase.then(|| Ranks::from([(top, rank)]))
}

/// How many leaves the node has that `steps` start with.
fn leaves_of_node(steps: &[TreeStep]) -> usize {
    let mut depth = 0;
    let mut leaves = 0;
    for step in steps {
        match step {
            TreeStep::Open(_) => depth += 1,
            TreeStep::Close if depth == 1 => break,
            TreeStep::Close => depth -= 1,
            TreeStep::Leaf(_) | TreeStep::Dot => leaves += 1,
        }
    }
    leaves
}

/// Ranks the productions of the winning actions. Wherever the two parses meet, the winner then has the higher sum.
/// Of the reductions, `favourite` comes first. Of a shift, the `innermost` productions are ranked, or else the outermost.
pub fn rank_actions(
    subject: Subject<'_>,
    conflicts: &[Conflict<'_>],
    favourite: Option<ProductionId>,
    innermost: bool,
) -> Ranks {
    let mut rivals = conflicts.to_vec();
    rivals.retain(|each| each.choice.reductions.len() > 1);
    let mut ranks = Ranks::new();
    let mut reductions = by_preference(subject.grammar, Parties::of(&rivals).productions);
    reductions.order_by_key(|&id| Some(id) != favourite);
    for (rank, &id) in (1..).zip(reductions.iter().rev().skip(1)) {
        ranks.insert(id, rank);
    }
    let above_all = ranks.len() as u32 + 1;
    for &conflict in conflicts {
        if conflict
            .choice
            .fork
            .as_ref()
            .is_some_and(|fork| fork.shifts)
        {
            let shifting = conflict
                .shifting(subject.grammar, subject.automaton)
                .into_iter();
            let inner = shifting.map(|item| subject.grammar.items[item].production);
            for id in if innermost {
                inner.collect()
            } else {
                readers(subject, conflict)
            } {
                ranks.insert(id, above_all);
            }
        }
    }
    ranks
}

/// The outermost productions that read on in a conflict, and that the other readings cannot be in.
fn readers(subject: Subject<'_>, conflict: Conflict<'_>) -> Vec<ProductionId> {
    let grammar = subject.grammar;
    let token = conflict.choice.token;
    let mut readers = Vec::new();
    let mut seen = Set::default();
    let mut items = subject.automaton.core(conflict.state).kernel.clone();
    while let Some(item) = items.pop() {
        let details = &grammar.items[item];
        match details.next {
            Some(next) if !grammar.begins(next, token) => {}
            Some(Symbol::Nonterminal(rule)) if grammar.nullable[rule] => {
                let productions = grammar.nonterminals[rule].productions.iter();
                let first_items = productions.map(|&id| grammar.first_item[id]);
                items.extend(first_items.filter(|&item| seen.insert(item)));
            }
            Some(_) => readers.push(details.production),
            None => {}
        }
    }
    readers
}

/// Ranks the operators that the conflicts are on, the loosest highest. In `a between b and c and d`, it is then the
/// first `and` that ends the `between`.
pub fn rank_operators(
    subject: Subject<'_>,
    families: &Families<'_>,
    conflicts: &[Conflict<'_>],
) -> Ranks {
    let grammar = subject.grammar;
    let mut levels = BTreeMap::new();
    for &Conflict { state, choice } in conflicts {
        let automaton = subject.automaton;
        let is_operator = |&id: &ProductionId| {
            families
                .contested_by(automaton, state, choice.token, id)
                .is_some()
        };
        if !choice.reductions.iter().any(is_operator) {
            continue;
        }
        for &item in &automaton.core(state).kernel {
            let id = grammar.items[item].production;
            if families.continues(item, choice.token)
                && grammar.productions[id].rhs.len() <= 3
                && let Some(level) = grammar.terminals[choice.token].precedence
            {
                levels.insert(id, grammar.precedences[level].level);
            }
        }
    }
    let mut order = distinct(levels.values().copied());
    order.order();
    let rank_of = |level| (order.len() - order.partition_point(|&other| other < level)) as u32;
    levels
        .iter()
        .map(|(&id, &level)| (id, rank_of(level)))
        .collect()
}

/// Writes the `%dprec`s, as far as the productions can have them.
pub fn write_ranks(
    subject: Subject<'_>,
    families: &Families<'_>,
    ranks: &Ranks,
    conflicts: &[Conflict<'_>],
) -> Option<Step> {
    let mut edits: Vec<Edit> = Vec::new();
    for (&id, &rank) in ranks {
        // The operators of an inlined rule can differ in rank.
        let is_operator = families.is_left_open(&subject.grammar.productions[id]);
        let reach = if is_operator {
            Reach::ThisVariant
        } else {
            Reach::AllVariants
        };
        for edit in subject
            .annotate(id, Annotation::Rank(rank), reach, conflicts)
            .unwrap_or_default()
        {
            if !edits.iter().any(|other| other.span == edit.span) {
                edits.push(edit);
            }
        }
    }
    let remedy = Remedy::Fork {
        rules: Vec::new(),
        is_ranked: true,
    };
    Step::new(remedy, edits)
}
