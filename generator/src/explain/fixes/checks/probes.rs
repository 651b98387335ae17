//! Makes sentences whose parse takes a given action of a conflict. If a fix loses any sentence, it loses one like these.
//!
//! Say that `statement: ID "=" e •` is no longer reduced on `(`. The search goes outwards from that item, to each item
//! that can *provide* the `(`. Here that is `list: statement • list`. With everything else as short as can be, that
//! gives the first probe, `a = b (c)`. Then two things are varied, one production at a time:
//!
//! - What comes after the conflict, such as `(c, d)` or `(c).d = e`, which a call cannot take.
//! - What the provider is a part of, such as `statement: call ";"`, which needs the `(` to come last.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use crate::automaton::StateId;
use crate::automaton::flow::Flows;
use crate::explain::derivation::Deriver;
use crate::explain::fixes::subject::Subject;
use crate::explain::prefix::{Prefixes, walk_back};
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::{Map, Set, group};
use crate::support::ids::Id;
use crate::support::order::Order;

/// Each kind of variation makes about this many probes in all, which the providers share.
const VARIATIONS: usize = 600;
/// A provider gets this many of each kind, however many providers there are.
const FEWEST_VARIATIONS: usize = 6;
/// How many providers are varied at all.
const MOST_VARIED: usize = 150;
/// How often a rule is varied, each time in another place or further in.
const MOST_VISITS: usize = 4;
/// Up to this many links, the way out may pass an item more than once.
const FEW_LINKS: usize = 200;
/// Past this many, only the providers that have not been seen with their token are added.
const MOST_PROVIDERS: usize = 1_000;

/// An action of a conflict: the item is finished, or has the token after its dot.
#[derive(Clone, Copy)]
pub struct Action {
    pub state: StateId,
    pub item: ItemId,
    pub token: TerminalId,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Probe {
    /// The index of its start symbol.
    pub start: usize,
    pub tokens: Vec<TerminalId>,
}

impl Probe {
    /// The sentence of a derivation from a start symbol, if that goes all the way down to tokens.
    pub fn of(grammar: &Grammar, tree: &Tree) -> Option<Probe> {
        let root = tree.root(grammar);
        let mut starts = grammar.starts.iter();
        let start = starts.position(|start| Some(Symbol::Nonterminal(start.symbol)) == root)?;
        let tokens = tree.tokens();
        (tokens.len() == tree.leaves().count()).then_some(Probe { start, tokens })
    }
}

pub struct Probes {
    /// From the shortest.
    pub sentences: Vec<Probe>,
    /// The productions that were to read the token.
    pub providers: Vec<ProductionId>,
    /// What it took to make them.
    pub work: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    ShortestOnly,
    WithVariations,
}

pub fn through(subject: Subject<'_>, actions: &[Action], extent: Extent) -> Probes {
    let Subject {
        grammar, automaton, ..
    } = subject;
    let flows = Flows::new(grammar, automaton);
    let shortest = Shortest::new(grammar);
    let mut prober = Prober {
        grammar,
        prefixes: &Prefixes::new(grammar, automaton, &flows),
        deriver: &Deriver::new(grammar, automaton, &shortest),
        links: Vec::new(),
        predictors: Map::default(),
        surroundings: Map::default(),
        providers: Vec::new(),
        settings: VecDeque::new(),
        provided: Set::default(),
        probes: Vec::new(),
        known: Set::default(),
        work: 0,
    };
    let by_item = group(
        actions
            .iter()
            .map(|each| ((each.item, each.state), each.token)),
    );
    let by_tokens = group(
        by_item
            .into_iter()
            .map(|((item, state), tokens)| ((item, tokens), state)),
    );
    let mut searched = Set::default();
    for ((item, tokens), mut states) in by_tokens {
        let mut has_new_token = false;
        for &token in &tokens {
            has_new_token |= searched.insert((item, token));
        }
        if has_new_token || prober.probes.len() < MOST_PROVIDERS {
            states.order();
            prober.find_providers(item, states.into(), &tokens);
        }
    }
    let providers = std::mem::take(&mut prober.providers);
    if extent == Extent::WithVariations {
        // If there are too many to vary, each item goes before any has a second token.
        let mut items = Set::default();
        let mut chosen = providers.clone();
        chosen.order_by_key(|provider| !items.insert(prober.links[provider.link].item));
        chosen.truncate(MOST_VARIED);
        let share = FEWEST_VARIATIONS.max(VARIATIONS / chosen.len().max(1));
        for provider in chosen {
            prober.vary_what_follows(provider, provider.link, share);
            prober.vary_surroundings(provider, share);
        }
        prober.combine_variations();
    }
    prober.probes.order_by_key(|probe| probe.tokens.len());
    let items = providers
        .iter()
        .map(|provider| prober.links[provider.link].item);
    Probes {
        providers: items.map(|item| grammar.items[item].production).collect(),
        sentences: prober.probes,
        work: prober.work,
    }
}

/// An item on the way out from an action, with the states in which the parser can be at it.
#[derive(Clone)]
struct Link {
    item: ItemId,
    states: Rc<[StateId]>,
    /// The index of the link that it predicts.
    inner: Option<usize>,
}

/// The link whose item has the token in what is left of it.
#[derive(Clone, Copy)]
struct Provider {
    link: usize,
    token: TerminalId,
}

/// A sentential form with the conflict between `before` and `after`.
#[derive(Clone)]
struct Form {
    start: usize,
    before: Vec<Symbol>,
    /// The first of these can begin with the token, unless that is the end of the input.
    after: Vec<Symbol>,
}

/// Some items, each with the states that have it.
type Predictors = Rc<[(ItemId, Rc<[StateId]>)]>;

struct Prober<'a> {
    grammar: &'a Grammar,
    prefixes: &'a Prefixes<'a>,
    deriver: &'a Deriver<'a>,
    links: Vec<Link>,
    predictors: Map<(NonterminalId, Vec<StateId>), Predictors>,
    /// The shortest form round a rule that is predicted in a state.
    surroundings: Map<(StateId, NonterminalId), Form>,
    /// One for each item and token.
    providers: Vec<Provider>,
    /// The providers, each with the outermost link of some surroundings, whose probe has not been varied further.
    settings: VecDeque<(Provider, usize)>,
    provided: Set<(ItemId, TerminalId)>,
    probes: Vec<Probe>,
    known: Set<Probe>,
    work: usize,
}

impl Prober<'_> {
    fn add_link(&mut self, item: ItemId, states: Rc<[StateId]>, inner: Option<usize>) -> usize {
        self.links.push(Link {
            item,
            states,
            inner,
        });
        self.links.len() - 1
    }

    /// Goes outwards from an item for as long as nothing need follow it.
    fn find_providers(&mut self, item: ItemId, states: Rc<[StateId]>, tokens: &[TerminalId]) {
        let grammar = self.grammar;
        let first = self.add_link(item, states, None);
        if grammar.items[item].next.is_some() || grammar.is_start(grammar.items[item].production) {
            self.add_provider(first, tokens[0]);
            return;
        }
        let mut visits: Map<ItemId, usize> = Map::default();
        let mut queue = VecDeque::from([first]);
        while let Some(inner) = queue.pop_front() {
            for (outer, states) in self.predictors_of(inner).iter() {
                // An item may come again further out, as the `if` before two `else`s does, while there is room.
                let visits = visits.entry(*outer).or_default();
                if *visits == MOST_VISITS || (*visits > 0 && self.links.len() > FEW_LINKS) {
                    continue;
                }
                *visits += 1;
                let link = self.add_link(*outer, states.clone(), Some(inner));
                let is_start = grammar.is_start(grammar.items[*outer].production);
                let rest = grammar.rest(outer.advanced());
                for &token in tokens {
                    if grammar.beginner(rest, token).is_some()
                        || (is_start && token == grammar.end())
                    {
                        self.add_provider(link, token);
                    }
                }
                if grammar.items[*outer].transparent && !is_start {
                    queue.push_back(link);
                }
            }
        }
    }

    fn add_provider(&mut self, link: usize, token: TerminalId) {
        let provider = Provider { link, token };
        let is_new = self.provided.insert((self.links[link].item, token));
        if is_new {
            self.providers.push(provider);
        }
        if is_new || self.probes.len() < MOST_PROVIDERS {
            let form = self.form(provider, link);
            self.add_probe(&form, &form.after, token);
            self.settings.push_back((provider, link));
        }
    }

    fn origins(&mut self, link: usize) -> Vec<StateId> {
        let Link { item, states, .. } = &self.links[link];
        self.work += states.len();
        walk_back(
            &self.prefixes.predecessors,
            states,
            self.grammar.items[*item].dot,
        )
    }

    /// The items that predict the rule of a link.
    fn predictors_of(&mut self, link: usize) -> Predictors {
        let rule = self.grammar.items[self.links[link].item].lhs;
        let key = (rule, self.origins(link));
        if let Some(known) = self.predictors.get(&key) {
            self.work += known.len();
            return known.clone();
        }
        let mut by_item: BTreeMap<ItemId, Vec<StateId>> = BTreeMap::new();
        for &state in &key.1 {
            for &(_, item) in self.deriver.predictors(state, rule) {
                by_item.entry(item).or_default().push(state);
                self.work += 1;
            }
        }
        let found: Predictors = by_item
            .into_iter()
            .map(|(item, states)| (item, states.into()))
            .collect();
        self.predictors.insert(key, found.clone());
        found
    }

    /// The form that has the items from the action out to `outermost`, in their shortest surroundings.
    fn form(&mut self, provider: Provider, outermost: usize) -> Form {
        let grammar = self.grammar;
        let mut form = self.surroundings_of(outermost);
        let mut next = Some(outermost);
        let mut is_provided = true;
        while let Some(index) = next {
            let link = &self.links[index];
            form.before.extend_from_slice(grammar.before_dot(link.item));
            if is_provided {
                let mut rest = match link.inner {
                    Some(_) => grammar.rest(link.item.advanced()),
                    None => grammar.rest(link.item),
                };
                if index == provider.link {
                    rest = &rest[grammar.beginner(rest, provider.token).unwrap_or(0)..];
                    is_provided = false;
                }
                form.after.splice(..0, rest.iter().copied());
            }
            next = link.inner;
        }
        form
    }

    fn surroundings_of(&mut self, link: usize) -> Form {
        let grammar = self.grammar;
        let item = grammar.items[self.links[link].item];
        let origins = self.origins(link).into_iter();
        let nearest = origins.min_by_key(|&state| self.prefixes.distance(state));
        let origin = nearest.expect("an item of a state has been predicted in some state");
        if let Some(known) = self.surroundings.get(&(origin, item.lhs)) {
            return known.clone();
        }
        let path = self.prefixes.shortest(origin);
        let context = self
            .deriver
            .context(&path, &[grammar.first_item_of_rule(item.lhs)], None);
        let form = Form {
            start: path[0].index(),
            before: Tree(context.before).leaves().collect(),
            after: Tree(context.after).leaves().collect(),
        };
        self.surroundings.insert((origin, item.lhs), form.clone());
        form
    }

    /// Puts each production in the place of its rule: first those that the token can be the start of.
    fn vary_what_follows(&mut self, provider: Provider, outermost: usize, share: usize) {
        let grammar = self.grammar;
        let form = self.form(provider, outermost);
        let limit = self.probes.len() + share;
        let mut visits: Map<(NonterminalId, bool), usize> = Map::default();
        let mut queue = VecDeque::new();
        // The second visits to a rule wait until every rule has had its first.
        let mut repeats = VecDeque::new();
        let after: Rc<[Symbol]> = form.after.clone().into();
        queue.extend((0..after.len()).map(|index| (after.clone(), index)));
        let mut most_visits = 1;
        while !queue.is_empty() || (most_visits < MOST_VISITS && self.probes.len() < limit) {
            let Some((after, index)) = queue.pop_front() else {
                most_visits += 1;
                std::mem::swap(&mut queue, &mut repeats);
                continue;
            };
            let Symbol::Nonterminal(rule) = after[index] else {
                continue;
            };
            let visits = visits.entry((rule, index == 0)).or_default();
            if *visits >= most_visits {
                repeats.push_back((after, index));
                continue;
            }
            *visits += 1;
            for production in grammar.productions_of(rule) {
                let mut rhs = &production.rhs[..];
                if index == 0 {
                    let Some(beginner) = grammar.beginner(rhs, provider.token) else {
                        continue;
                    };
                    rhs = &rhs[beginner..];
                }
                if rhs.contains(&Symbol::Terminal(grammar.error())) {
                    continue;
                }
                let varied: Rc<[Symbol]> =
                    [&after[..index], rhs, &after[index + 1..]].concat().into();
                self.add_probe(&form, &varied, provider.token);
                for inner in index..index + rhs.len() {
                    if inner == 0 || rhs.len() == 1 {
                        queue.push_front((varied.clone(), inner));
                    } else {
                        queue.push_back((varied.clone(), inner));
                    }
                }
            }
            if (index > 0 || most_visits > 1) && self.probes.len() >= limit {
                return;
            }
        }
    }

    /// Puts the provider's phrase in each production that can have it, the nearest first.
    fn vary_surroundings(&mut self, provider: Provider, share: usize) {
        let grammar = self.grammar;
        let mut seen = Set::default();
        let mut queue = VecDeque::from([provider.link]);
        let mut made = 0;
        while let Some(inner) = queue.pop_front() {
            let predictors = self.predictors_of(inner);
            // A small share is spread over a long list.
            let stride = predictors.len().div_ceil(share);
            let offset = provider.token.index() % stride.max(1);
            for (outer, states) in predictors.iter().skip(offset).step_by(stride.max(1)) {
                if seen.insert(*outer) {
                    let link = self.add_link(*outer, states.clone(), Some(inner));
                    let form = self.form(provider, link);
                    self.add_probe(&form, &form.after, provider.token);
                    made += usize::from(
                        grammar.productions[grammar.items[*outer].production]
                            .rhs
                            .len()
                            > 1,
                    );
                    queue.push_back(link);
                }
            }
            if made >= share {
                return;
            }
        }
    }

    /// A small grammar leaves room to vary what follows in all surroundings, and to put those inside others.
    fn combine_variations(&mut self) {
        for _ in 0..MOST_VARIED {
            let Some((provider, link)) = self.settings.pop_front() else {
                return;
            };
            if self.probes.len() >= VARIATIONS {
                return;
            }
            self.vary_what_follows(provider, link, 2 * FEWEST_VARIATIONS);
            for (outer, states) in self.predictors_of(link).iter() {
                let outer = self.add_link(*outer, states.clone(), Some(link));
                let form = self.form(provider, outer);
                self.add_probe(&form, &form.after, provider.token);
                self.settings.push_back((provider, outer));
            }
        }
    }

    /// Derives a form down to tokens, with `after` in the place of its own. One that has no sentence is dropped.
    fn add_probe(&mut self, form: &Form, after: &[Symbol], token: TerminalId) {
        let shortest = self.deriver.shortest;
        let mut steps = Vec::new();
        for &symbol in &form.before {
            shortest.derive(symbol, &mut steps);
        }
        if let Some((&first, rest)) = after.split_first() {
            let mut beginning = Vec::new();
            self.deriver.derive_beginning(first, token, &mut beginning);
            for symbol in Tree(beginning).leaves().chain(rest.iter().copied()) {
                shortest.derive(symbol, &mut steps);
            }
        }
        self.work += steps.len();
        let mut tokens = Vec::new();
        for step in steps {
            match step {
                Step::Leaf(Symbol::Terminal(token)) => tokens.push(token),
                Step::Leaf(Symbol::Nonterminal(_)) => return,
                Step::Open(_) | Step::Close | Step::Dot => {}
            }
        }
        let start = form.start;
        let probe = Probe { start, tokens };
        if self.known.insert(probe.clone()) {
            self.probes.push(probe);
        }
    }
}
