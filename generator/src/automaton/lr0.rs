//! The LR(0) automaton (Knuth, 1965), with its states numbered breadth first.

use std::rc::Rc;

use super::TooLarge;
use super::skeleton::{Core, CoreId, Skeleton, State, StateId};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId, bits};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};
use crate::support::limits::Limit;

struct Builder<'g> {
    grammar: &'g Grammar,
    cores: IdVec<CoreId, Core>,
    /// Most kernels are one item, or the same as last time their first item led one. This finds
    /// those without hashing.
    recent: IdVec<ItemId, Option<CoreId>>,
    known: Map<Vec<ItemId>, CoreId>,
    /// For the state in hand: the next kernel by symbol, terminals first, and which are in use.
    buckets: Vec<Vec<ItemId>>,
    used: Vec<u64>,
    /// The nonterminals whose productions are still to be added to its closure.
    predicted: Vec<NonterminalId>,
}

pub fn build(grammar: &Grammar) -> Result<Skeleton, TooLarge> {
    let symbols = grammar.symbol_count();
    let mut builder = Builder {
        grammar,
        cores: IdVec::default(),
        recent: IdVec::filled(None, grammar.items.len()),
        known: Map::default(),
        buckets: vec![Vec::new(); symbols],
        used: vec![0; symbols.div_ceil(64)],
        predicted: Vec::new(),
    };
    for start in &grammar.starts {
        builder.cores.push(Core { kernel: vec![grammar.first_item[start.production]], reductions: Vec::new() });
    }
    let mut states = IdVec::default();
    while states.len() < builder.cores.len() {
        if builder.cores.len() > grammar.limits.get(Limit::States) {
            return Err(TooLarge);
        }
        states.push(builder.state(CoreId::new(states.len())));
    }
    Ok(Skeleton { cores: Rc::new(builder.cores), states })
}

impl Builder<'_> {
    fn state(&mut self, core: CoreId) -> State {
        let grammar = self.grammar;
        for index in 0..self.cores[core].kernel.len() {
            self.add(core, self.cores[core].kernel[index]);
        }
        while let Some(nonterminal) = self.predicted.pop() {
            for &production in &grammar.nonterminals[nonterminal].productions {
                self.add(core, grammar.first_item[production]);
            }
        }
        self.cores[core].reductions.sort_unstable();

        let terminals = grammar.terminals.len();
        let mut state = State { core, shifts: Vec::new(), gotos: Vec::new() };
        let (mut used, mut buckets) = (std::mem::take(&mut self.used), std::mem::take(&mut self.buckets));
        for symbol in bits::ones(&used) {
            let bucket = &mut buckets.as_mut_slice()[symbol];
            let target = StateId(self.intern(bucket).0);
            bucket.clear();
            if symbol < terminals {
                state.shifts.push((TerminalId::new(symbol), target));
            } else {
                state.gotos.push((NonterminalId::new(symbol - terminals), target));
            }
        }
        used.fill(0);
        (self.used, self.buckets) = (used, buckets);
        state.shifts.shrink_to_fit();
        state.gotos.shrink_to_fit();
        state
    }

    /// Adds an item to the closure of `core`.
    #[inline(always)]
    fn add(&mut self, core: CoreId, id: ItemId) {
        let item = &self.grammar.items[id];
        let symbol = match item.next {
            None => return self.cores[core].reductions.push(item.production),
            Some(Symbol::Terminal(terminal)) => terminal.index(),
            Some(Symbol::Nonterminal(nonterminal)) => {
                let symbol = self.grammar.terminals.len() + nonterminal.index();
                if !bits::contains(self.used.as_slice(), symbol) {
                    self.predicted.push(nonterminal);
                }
                symbol
            }
        };
        bits::insert(self.used.as_mut_slice(), symbol);
        self.buckets.as_mut_slice()[symbol].push(id.advanced());
    }

    fn intern(&mut self, kernel: &mut [ItemId]) -> CoreId {
        if kernel.len() > 1 {
            kernel.sort_unstable();
        }
        if let Some(core) = self.recent[kernel[0]]
            && self.cores[core].kernel == kernel
        {
            return core;
        }
        let core = self.known.get(&*kernel).copied().unwrap_or_else(|| {
            let core = self.cores.push(Core { kernel: kernel.to_vec(), reductions: Vec::new() });
            self.known.insert(kernel.to_vec(), core);
            core
        });
        self.recent[kernel[0]] = Some(core);
        core
    }
}
