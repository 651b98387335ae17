//! The LR(0) automaton (Knuth, 1965), numbered as textbooks do: breadth first, and the successors of
//! a state in the order of its items.
//!
//! The inner loops run for every item of every closure. They index slices, with `as_slice`, because
//! indexing a `Vec` is a chain of calls in an unoptimised build script.

use std::rc::Rc;

use super::size::{Size, TooLarge};
use super::skeleton::{Core, CoreId, Skeleton, State, StateId};
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, TerminalId, bits};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

pub fn build(grammar: &Grammar) -> Result<Skeleton, TooLarge> {
    let mut cores = Cores::new(grammar);
    let mut closure = Closure::new(grammar);
    let mut states = IdVec::default();
    let mut size = Size::default();
    while states.len() < cores.all.len() {
        let core = CoreId::new(states.len());
        cores.all[core].reductions = closure.close(&cores.all[core].kernel);
        let state = closure.take_state(core, &mut cores);
        size.add(grammar, &cores.all[core], &state, cores.all.len())?;
        states.push(state);
    }
    Ok(Skeleton {
        cores: Rc::new(cores.all),
        states,
    })
}

/// The kernels that have been found, each once.
struct Cores {
    all: IdVec<CoreId, Core>,
    known: Map<Vec<ItemId>, CoreId>,
    /// For each item, the core that last had it first. Most kernels are one item, or the same as
    /// last time, and this finds those without hashing.
    recent: IdVec<ItemId, Option<CoreId>>,
}

impl Cores {
    /// Begins with the start states.
    fn new(grammar: &Grammar) -> Cores {
        let mut all = IdVec::default();
        for start in &grammar.starts {
            all.push(Core {
                kernel: vec![grammar.first_item[start.production]],
                reductions: Vec::new(),
            });
        }
        Cores {
            all,
            known: Map::default(),
            recent: IdVec::filled(None, grammar.items.len()),
        }
    }

    /// The core with these items, which is added if it is new.
    fn intern(&mut self, kernel: &mut [ItemId]) -> CoreId {
        if kernel.len() > 1 {
            kernel.sort_unstable();
        }
        if let Some(core) = self.recent[kernel[0]]
            && self.all[core].kernel == kernel
        {
            return core;
        }
        let core = match self.known.get(&*kernel) {
            Some(&core) => core,
            None => {
                let core = self.all.push(Core {
                    kernel: kernel.to_vec(),
                    reductions: Vec::new(),
                });
                self.known.insert(kernel.to_vec(), core);
                core
            }
        };
        self.recent[kernel[0]] = Some(core);
        core
    }
}

/// The closure of one state, sorted by the symbol after the dot. Its vectors are used again for each
/// state. A symbol is its `symbol_index` here, so the terminals come first.
struct Closure<'g> {
    grammar: &'g Grammar,
    /// For each symbol, the kernel of the state that it leads to.
    next_kernels: Vec<Vec<ItemId>>,
    /// For each symbol, that state.
    targets: Vec<StateId>,
    /// The symbols that are after some dot, in the order in which they were met.
    met: Vec<usize>,
    /// The same symbols as a bit set.
    is_met: Vec<u64>,
    /// How many of them are nonterminals.
    gotos: usize,
    reductions: Vec<ProductionId>,
}

impl<'g> Closure<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let symbols = grammar.symbol_count();
        Closure {
            grammar,
            next_kernels: vec![Vec::new(); symbols],
            targets: vec![StateId(0); symbols],
            met: Vec::new(),
            is_met: bits::empty(symbols),
            gotos: 0,
            reductions: Vec::new(),
        }
    }

    /// Adds a kernel and all that it predicts. Returns the productions that are finished, in order.
    fn close(&mut self, kernel: &[ItemId]) -> Vec<ProductionId> {
        let grammar = self.grammar;
        let terminals = grammar.terminals.len();
        for &item in kernel {
            self.add(item);
        }
        // `met` grows while this goes through it.
        let mut done = 0;
        while done < self.met.len() {
            let symbol = self.met.as_slice()[done];
            if symbol >= terminals {
                self.gotos += 1;
                let rule = NonterminalId::new(symbol - terminals);
                for &production in &grammar.nonterminals[rule].productions {
                    self.add(grammar.first_item[production]);
                }
            }
            done += 1;
        }
        self.reductions.sort_unstable();
        std::mem::take(&mut self.reductions)
    }

    #[inline(always)]
    fn add(&mut self, id: ItemId) {
        let item = &self.grammar.items[id];
        let Some(next) = item.next else {
            self.reductions.push(item.production);
            return;
        };
        let symbol = self.grammar.symbol_index(next);
        if !bits::contains(self.is_met.as_slice(), symbol) {
            bits::insert(self.is_met.as_mut_slice(), symbol);
            self.met.push(symbol);
        }
        self.next_kernels.as_mut_slice()[symbol].push(id.advanced());
    }

    /// Turns the closure into the transitions of a state, and leaves it empty.
    fn take_state(&mut self, core: CoreId, cores: &mut Cores) -> State {
        // New states are numbered in the order in which their symbols were met.
        let targets = self.targets.as_mut_slice();
        for &symbol in &self.met {
            let kernel = &mut self.next_kernels.as_mut_slice()[symbol];
            targets[symbol] = StateId(cores.intern(kernel).0);
            kernel.clear();
        }
        // The transitions are listed in the order of the symbols. The bit set gives that, unless it is mostly empty.
        if self.met.len() < self.is_met.len() / 4 {
            self.met.sort_unstable();
        } else {
            self.met.clear();
            self.met.extend(bits::ones(&self.is_met));
        }
        let terminals = self.grammar.terminals.len();
        let mut shifts = Vec::with_capacity(self.met.len() - self.gotos);
        let mut gotos = Vec::with_capacity(self.gotos);
        let is_met = self.is_met.as_mut_slice();
        for &symbol in &self.met {
            is_met[symbol / 64] = 0;
            if symbol < terminals {
                shifts.push((TerminalId::new(symbol), targets[symbol]));
            } else {
                gotos.push((NonterminalId::new(symbol - terminals), targets[symbol]));
            }
        }
        self.met.clear();
        self.gotos = 0;
        State {
            core,
            shifts,
            gotos,
        }
    }
}
