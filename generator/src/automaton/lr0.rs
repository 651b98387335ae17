//! The LR(0) automaton (Knuth, 1965), numbered as textbooks do: breadth first, and the successors of a state
//! in the order of its items.

use std::rc::Rc;

use super::skeleton::{Core, CoreId, Skeleton, State, StateId};
use super::{Size, TooLarge};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId, bits};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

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
    /// The symbols in use, in the order in which the closure met them, and the state that each leads to.
    met: Vec<usize>,
    targets: Vec<StateId>,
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
        met: Vec::new(),
        targets: vec![StateId(0); symbols],
    };
    for start in &grammar.starts {
        builder.cores.push(Core {
            kernel: vec![grammar.first_item[start.production]],
            reductions: Vec::new(),
        });
    }
    let (mut states, mut size) = (IdVec::default(), Size::default());
    while states.len() < builder.cores.len() {
        let state = builder.state(CoreId::new(states.len()));
        size.add(
            grammar,
            &builder.cores[state.core],
            &state,
            builder.cores.len(),
        )?;
        states.push(state);
    }
    Ok(Skeleton {
        cores: Rc::new(builder.cores),
        states,
    })
}

impl Builder<'_> {
    fn state(&mut self, core: CoreId) -> State {
        let grammar = self.grammar;
        for index in 0..self.cores[core].kernel.len() {
            self.add(core, self.cores[core].kernel[index]);
        }
        let (terminals, mut done, mut gotos) = (grammar.terminals.len(), 0, 0);
        while done < self.met.len() {
            let symbol = self.met.as_slice()[done];
            if symbol >= terminals {
                gotos += 1;
                for &production in
                    &grammar.nonterminals[NonterminalId::new(symbol - terminals)].productions
                {
                    self.add(core, grammar.first_item[production]);
                }
            }
            done += 1;
        }
        self.cores[core].reductions.sort_unstable();

        let (mut met, mut buckets) = (
            std::mem::take(&mut self.met),
            std::mem::take(&mut self.buckets),
        );
        for &symbol in &met {
            let bucket = &mut buckets.as_mut_slice()[symbol];
            self.targets.as_mut_slice()[symbol] = StateId(self.intern(bucket).0);
            bucket.clear();
        }
        let mut state = State {
            core,
            shifts: Vec::with_capacity(met.len() - gotos),
            gotos: Vec::with_capacity(gotos),
        };
        for symbol in bits::ones(&self.used) {
            let target = self.targets.as_slice()[symbol];
            if symbol < terminals {
                state.shifts.push((TerminalId::new(symbol), target));
            } else {
                state
                    .gotos
                    .push((NonterminalId::new(symbol - terminals), target));
            }
        }
        met.clear();
        self.used.fill(0);
        (self.met, self.buckets) = (met, buckets);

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
                self.grammar.terminals.len() + nonterminal.index()
            }
        };
        if !bits::contains(self.used.as_slice(), symbol) {
            bits::insert(self.used.as_mut_slice(), symbol);
            self.met.push(symbol);
        }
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
            let core = self.cores.push(Core {
                kernel: kernel.to_vec(),
                reductions: Vec::new(),
            });
            self.known.insert(kernel.to_vec(), core);
            core
        });
        self.recent[kernel[0]] = Some(core);
        core
    }
}
