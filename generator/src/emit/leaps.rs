//! Lets the table loop pass all layers of an expression grammar in one step.
//!
//! An operand climbs through a state for each layer, which looks at the next token and renames it. Where that ends
//! depends on the token and on the state below:
//!
//! ```text
//! ( atom . )      atom, product, sum       the state with `( sum . )`
//! ( atom . *      atom, product            the state with `product . * atom`
//! a + atom . )    atom, product            the state with `sum + product .`
//! ```
//!
//! The tokens that make all states of a *ladder* of rules do the same form a class. A *leap* is a made-up production of
//! one symbol, which takes the place of a rename on the tokens of a class. Its left-hand side is made up too, and has the
//! goto to where the climb would end. So the tables keep their format, and the simulator leaps as the parser does.

use super::context::Context;
use super::packing::Row;
use super::renames::Renames;
use crate::automaton::StateId;
use crate::grammar::graph::Graph;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::{Map, group};
use crate::support::ids::{Id, IdVec};
use crate::support::order::Order;

/// A ladder is left as it is if its gotos times its classes are more than this, which would slow generation down.
const MOST_WORK: usize = 400_000;
/// A leap that never passes this many states is not worth its room in the tables.
const FEWEST_STEPS: usize = 3;
/// A state is rare if another of its ladder has more than this many times as many gotos to it.
const RARITY: usize = 16;

/// The gotos of each leap, as pairs of a state and its target. The leaps are numbered after the productions.
pub type Leaps = Vec<Vec<(u32, u32)>>;

/// Puts leaps into the rows of `actions`. `first_reduction` is the action that reduces the first production.
pub fn add(
    context: &Context<'_>,
    renames: &Renames<'_>,
    actions: &mut [Row],
    first_reduction: u32,
) -> Leaps {
    let mut builder = Builder {
        context,
        renames,
        first_reduction,
        steps: Vec::new(),
        step_of: IdVec::filled(None, actions.len()),
        leaps: Vec::new(),
        known: Map::default(),
    };
    builder.find_steps(actions);
    for ladder in builder.ladders() {
        builder.add_leaps(&ladder, actions);
    }
    builder.leaps
}

/// A state that has a nonterminal on top, and renames it on some tokens.
struct Step {
    state: StateId,
    top: NonterminalId,
    /// Its action in each column of the table.
    actions: Vec<u32>,
    /// For each column, the new name if a leap may pass through here.
    new_names: Vec<Option<NonterminalId>>,
}

/// Rules that renames connect.
#[derive(Default)]
struct Ladder {
    /// Indices into the steps.
    steps: Vec<usize>,
    /// Each goto on one of its rules, after those on the rules that this one can be renamed to.
    gotos: Vec<Goto>,
}

struct Goto {
    below: StateId,
    rule: NonterminalId,
    target: StateId,
}

struct Builder<'a> {
    context: &'a Context<'a>,
    renames: &'a Renames<'a>,
    first_reduction: u32,
    steps: Vec<Step>,
    step_of: IdVec<StateId, Option<usize>>,
    leaps: Leaps,
    known: Map<Vec<(u32, u32)>, usize>,
}

impl Builder<'_> {
    fn find_steps(&mut self, rows: &[Row]) {
        let Context {
            grammar, automaton, ..
        } = self.context;
        for state in automaton.states.ids() {
            let row = &rows[state.index()];
            let renames =
                |&(production, _): &(ProductionId, _)| self.renames.new_name(production).is_some();
            if let Some(cells) = &row.cells
                && automaton.actions[state].reductions.iter().any(renames)
                && let Some(&Symbol::Nonterminal(top)) =
                    automaton.known_suffix(grammar, state).last()
            {
                let mut actions = vec![row.default; grammar.terminals.len() + 1];
                for &(column, action) in cells {
                    actions[column as usize] = action;
                }
                let mut new_names = Vec::with_capacity(actions.len());
                for (column, &action) in actions.iter().enumerate() {
                    new_names.push(
                        self.new_name(action)
                            .filter(|_| self.may_pass(state, column)),
                    );
                }
                self.step_of[state] = Some(self.steps.len());
                self.steps.push(Step {
                    state,
                    top,
                    actions,
                    new_names,
                });
            }
        }
    }

    fn new_name(&self, action: u32) -> Option<NonterminalId> {
        self.renames
            .new_name(ProductionId(action.checked_sub(self.first_reduction)?))
    }

    /// LALRPOP's recovery sets out from the first state that does not have the token among its lookaheads, so no leap
    /// may pass that one. A start symbol that never comes to a state has no lookaheads there.
    fn may_pass(&self, state: StateId, column: usize) -> bool {
        let Some(reducing) = &self.context.automaton.reducing_tokens else {
            return true;
        };
        let has_token = |sets: &IdVec<StateId, u32>| {
            let set = &reducing.sets[sets[state] as usize];
            set.is_empty() || set.contains(TerminalId::new(column))
        };
        column < self.context.grammar.terminals.len() && reducing.indices.iter().all(has_token)
    }

    fn ladders(&self) -> Vec<Ladder> {
        let Context {
            grammar, automaton, ..
        } = self.context;
        let mut upwards = Vec::new();
        for (id, production) in grammar.productions.entries() {
            if let (Some(new_name), [Symbol::Nonterminal(old_name)]) =
                (self.renames.new_name(id), &production.rhs[..])
            {
                upwards.push((old_name.0, new_name.0));
            }
        }
        let mut both_ways = upwards.clone();
        both_ways.extend(upwards.iter().map(|&(lower, higher)| (higher, lower)));
        let ladder_of = Graph::new(grammar.nonterminals.len(), &both_ways).components();
        let mut ladders: Vec<Ladder> = ladder_of.iter().map(|_| Ladder::default()).collect();
        for (index, step) in self.steps.iter().enumerate() {
            ladders[ladder_of[step.top.index()] as usize]
                .steps
                .push(index);
        }

        let mut gotos: IdVec<NonterminalId, Vec<Goto>> =
            grammar.nonterminals.ids().map(|_| Vec::new()).collect();
        for (below, state) in automaton.states.entries() {
            for &(rule, target) in &state.gotos {
                if ladders[ladder_of[rule.index()] as usize].steps.len() > 1 {
                    let target = self.renames.destination(below, target);
                    gotos[rule].push(Goto {
                        below,
                        rule,
                        target,
                    });
                }
            }
        }
        // The grammar has no cycle, so each component is one rule. It comes after those that it leads to.
        Graph::new(grammar.nonterminals.len(), &upwards).for_each_component(|rules| {
            let ladder = &mut ladders[ladder_of[rules[0] as usize] as usize];
            ladder.gotos.append(&mut gotos[NonterminalId(rules[0])]);
        });
        ladders.retain(|ladder| !ladder.gotos.is_empty());
        ladders
    }

    fn add_leaps(&mut self, ladder: &Ladder, rows: &mut [Row]) {
        self.close_rare_steps(ladder);
        let columns = 0..self.context.grammar.terminals.len() + 1;
        let classes = group(columns.map(|column| {
            let steps = ladder
                .steps
                .iter()
                .map(|&step| self.steps[step].new_names[column]);
            (steps.collect::<Vec<_>>(), column)
        }));
        if classes.len() * ladder.gotos.len() > MOST_WORK {
            return;
        }
        let climber = Climber::new(self, ladder);
        for (_, columns) in &classes {
            let ends = climber.ends(self, columns[0]);
            let mut shared = SharedGotos::default();
            let mut leaping = Vec::new();
            for &step in &ladder.steps {
                for &column in columns {
                    if let Some(rule) = self.new_name(self.steps[step].actions[column])
                        && let Some(row) = shared.row_for(rule, &climber, &ends)
                    {
                        leaping.push((step, column, row));
                    }
                }
            }
            let actions: Vec<u32> = shared
                .rows
                .iter()
                .map(|row| self.action_of_leap(&climber, row))
                .collect();
            for (step, column, row) in leaping {
                self.steps[step].actions[column] = actions[row];
            }
        }
        for &step in &ladder.steps {
            let step = &self.steps[step];
            rows[step.state.index()] = compress(&step.actions);
        }
    }

    /// Keeps leaps from passing the states that few gotos lead to. Those are where one context treats a token in a way
    /// of its own, and each would split a class in two.
    fn close_rare_steps(&mut self, ladder: &Ladder) {
        let mut counts = vec![0; self.steps.len()];
        for goto in &ladder.gotos {
            // Those that only end up there would count one state below many times.
            if let Some(step) = self.step_of[goto.target]
                && self.steps[step].top == goto.rule
            {
                counts[step] += 1;
            }
        }
        let most = counts.iter().copied().max().unwrap_or(0);
        for &step in &ladder.steps {
            if counts[step] * RARITY < most {
                self.steps[step].new_names.fill(None);
            }
        }
    }

    /// Classes that differ only in states which a climb never passes get the same leap.
    fn action_of_leap(&mut self, climber: &Climber<'_>, row: &[Option<StateId>]) -> u32 {
        let pairs = climber.belows.iter().zip(row);
        let gotos: Vec<(u32, u32)> = pairs
            .filter_map(|(below, end)| Some((below.0, (*end)?.0)))
            .collect();
        let leap = *self.known.entry(gotos).or_insert_with_key(|gotos| {
            self.leaps.push(gotos.clone());
            self.leaps.len() - 1
        });
        self.first_reduction + (self.context.grammar.productions.len() + leap) as u32
    }
}

#[derive(Clone, Copy)]
struct End {
    state: StateId,
    /// How many states the climb has passed.
    steps: usize,
}

struct Link {
    step: usize,
    /// Each new name that the step can give, with the index of the goto on that.
    higher: Vec<(NonterminalId, usize)>,
}

/// The gotos of a ladder, linked so that a climb needs no search.
struct Climber<'l> {
    gotos: &'l [Goto],
    /// The states that have any of them, in order.
    belows: Vec<StateId>,
    /// For each goto, the index in `belows` of its state.
    places: Vec<usize>,
    /// A goto has one if it leads to a step.
    links: Vec<Option<Link>>,
    by_rule: Map<NonterminalId, std::ops::Range<usize>>,
}

impl<'l> Climber<'l> {
    fn new(builder: &Builder<'_>, ladder: &'l Ladder) -> Climber<'l> {
        let gotos = &ladder.gotos[..];
        let mut belows: Vec<StateId> = gotos.iter().map(|goto| goto.below).collect();
        belows.order();
        belows.dedup();
        let mut by_rule = Map::default();
        let mut places = Vec::new();
        let mut links = Vec::new();
        for (index, goto) in gotos.iter().enumerate() {
            by_rule.entry(goto.rule).or_insert(index..index).end = index + 1;
            places.push(belows.partition_point(|&below| below < goto.below));
            links.push(builder.step_of[goto.target].map(|step| {
                let mut higher = Vec::new();
                for &(production, _) in &builder.context.automaton.actions[goto.target].reductions {
                    if let Some(rule) = builder.renames.new_name(production) {
                        let range = by_rule[&rule].clone();
                        higher.push((
                            rule,
                            range.start
                                + gotos[range].partition_point(|other| other.below < goto.below),
                        ));
                    }
                }
                Link { step, higher }
            }));
        }
        Climber {
            gotos,
            belows,
            places,
            links,
            by_rule,
        }
    }

    /// For each goto, where the climb from it ends on the tokens of a column's class.
    fn ends(&self, builder: &Builder<'_>, column: usize) -> Vec<End> {
        let mut ends: Vec<End> = Vec::with_capacity(self.gotos.len());
        for (goto, link) in self.gotos.iter().zip(&self.links) {
            let mut end = End {
                state: goto.target,
                steps: 0,
            };
            if let Some(Link { step, higher }) = link
                && let Some(new_name) = builder.steps[*step].new_names[column]
            {
                for &(rule, index) in higher {
                    if rule == new_name {
                        end = ends[index];
                        end.steps += 1;
                    }
                }
            }
            ends.push(end);
        }
        ends
    }
}

/// The gotos of the leaps of one class. Rules mostly agree where both have a goto, and then share a leap.
#[derive(Default)]
struct SharedGotos {
    /// Each has a place for each state of a climber's `belows`.
    rows: Vec<Vec<Option<StateId>>>,
    by_rule: Map<NonterminalId, Option<usize>>,
}

impl SharedGotos {
    /// The row of the leap that stands for a rename to `rule`, unless every climb from there is short.
    fn row_for(
        &mut self,
        rule: NonterminalId,
        climber: &Climber<'_>,
        ends: &[End],
    ) -> Option<usize> {
        if let Some(&known) = self.by_rule.get(&rule) {
            return known;
        }
        let gotos = climber.by_rule.get(&rule)?.clone();
        let mut leap = None;
        if gotos.clone().any(|index| ends[index].steps >= FEWEST_STEPS) {
            let agrees = |row: &Vec<Option<StateId>>| {
                gotos.clone().all(|index| {
                    row[climber.places[index]].is_none_or(|end| end == ends[index].state)
                })
            };
            let row = self.rows.iter().position(agrees).unwrap_or(self.rows.len());
            if row == self.rows.len() {
                self.rows.push(vec![None; climber.belows.len()]);
            }
            for index in gotos {
                self.rows[row][climber.places[index]] = Some(ends[index].state);
            }
            leap = Some(row);
        }
        self.by_rule.insert(rule, leap);
        leap
    }
}

/// A row whose default is its most frequent action. It has cells, even if none, since its state needs the token.
fn compress(actions: &[u32]) -> Row {
    let mut sorted = actions.to_vec();
    sorted.order();
    let longest = sorted
        .chunk_by(|one, other| one == other)
        .max_by_key(|run| run.len());
    let default = longest.map_or(0, |run| run[0]);
    let mut cells = Vec::new();
    for (column, &action) in actions.iter().enumerate() {
        if action != default {
            cells.push((column as u32, action));
        }
    }
    Row {
        default,
        cells: Some(cells),
    }
}
