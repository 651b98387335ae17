//! Gives each action of a conflict a whole derivation, from a start symbol, that justifies it.

use super::causes::{Conflict, MOST_PAIRS};
use super::derivation::{self, Context, Deriver};
use super::explanation::Reading;
use super::prefix::Prefixes;
use super::unify::Ambiguity;
use crate::automaton::{Automaton, StateId};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, TerminalId};
use crate::support::order::Order;

pub struct Reader<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub prefixes: &'a Prefixes<'a>,
    pub deriver: &'a Deriver<'a>,
}

/// A path of states after which the token can follow each of several finished items.
#[derive(Default)]
struct SharedPrefix {
    items: Vec<ItemId>,
    path: Vec<StateId>,
}

impl Reader<'_> {
    /// Puts both trees of an ambiguity into one derivation from a start symbol.
    pub fn of_ambiguity(&self, ambiguity: &Ambiguity, token: TerminalId) -> Vec<Reading> {
        let root_item = self.grammar.first_item_of_rule(ambiguity.root);
        let mut origins = ambiguity.origins.clone();
        origins.order_by_key(|&state| self.prefixes.distance(state));

        // If the token is not among the leaves, the context has to supply it.
        let path_with_token = if ambiguity.has_token {
            None
        } else {
            origins
                .iter()
                .find_map(|&state| self.prefixes.find(state, token, &[root_item]))
        };
        let token_follows = ambiguity.has_token || path_with_token.is_some();
        let context = match path_with_token {
            Some(path) => self.deriver.context(&path, &[root_item], Some(token)),
            None => {
                let path = self.prefixes.shortest(origins[0]);
                self.deriver.context(&path, &[root_item], None)
            }
        };

        let mut readings = Vec::new();
        for (&item, tree) in ambiguity.items.iter().zip(&ambiguity.trees) {
            readings.push(Reading {
                token_follows,
                ..self.reading(item, context.around(&tree.0))
            });
        }
        readings
    }

    /// A derivation for each action, after one prefix if the token can follow two reductions there.
    pub fn of_conflict(&self, conflict: &Conflict<'_>) -> Vec<Reading> {
        let state = conflict.state;
        let token = conflict.choice.token;
        let shifting = conflict.shifting(self.grammar, self.automaton);
        let mut finished = conflict.finished(self.grammar);
        let shared = self.shared_prefix(conflict, &finished).unwrap_or_default();
        // Those that share the prefix come first, and those that the token cannot follow last.
        finished.order_by_key(|&item| {
            let is_apart = !shared.items.contains(&item);
            let is_spurious = self.prefixes.find(state, token, &[item]).is_none();
            (is_apart, is_spurious)
        });

        let mut readings = Vec::new();
        for item in finished {
            let path_with_token = if shared.items.contains(&item) {
                Some(shared.path.clone())
            } else {
                self.prefixes.find(state, token, &[item])
            };
            let token_follows = path_with_token.is_some();
            let path = path_with_token.unwrap_or_else(|| self.prefixes.shortest(state));
            // A shift is possible on any path, so it is shown on that of the first reduction.
            if readings.is_empty() && !shifting.is_empty() {
                readings.push(self.of_item(self.deriver.context(&path, &shifting, None)));
            }
            let context = self
                .deriver
                .context(&path, &[item], token_follows.then_some(token));
            readings.push(Reading {
                token_follows,
                ..self.of_item(context)
            });
        }
        readings
    }

    /// Looks for a prefix that suits all of `finished`, and failing that, two of them.
    fn shared_prefix(&self, conflict: &Conflict<'_>, finished: &[ItemId]) -> Option<SharedPrefix> {
        let shared_by = |items: Vec<ItemId>| {
            let path = self
                .prefixes
                .find(conflict.state, conflict.choice.token, &items)?;
            Some(SharedPrefix { items, path })
        };
        if let Some(shared) = shared_by(finished.to_vec()) {
            return Some(shared);
        }
        let mut pairs_tried = 0;
        for (index, &second) in finished.iter().enumerate() {
            for &first in &finished[..index] {
                if pairs_tried == MOST_PAIRS {
                    return None;
                }
                pairs_tried += 1;
                if let Some(shared) = shared_by(vec![first, second]) {
                    return Some(shared);
                }
            }
        }
        None
    }

    /// The reading that has just the node of its item inside `context`.
    fn of_item(&self, context: Context) -> Reading {
        let mut node = Vec::new();
        derivation::open_node(self.grammar, context.item, &mut node);
        node.push(Step::Dot);
        for &symbol in self.grammar.rest(context.item) {
            node.push(Step::Leaf(symbol));
        }
        node.push(Step::Close);
        self.reading(context.item, context.around(&node))
    }

    /// The reading with this derivation, in which the token is taken to follow.
    fn reading(&self, item: ItemId, tree: Tree) -> Reading {
        let tree = tree.without_start(self.grammar);
        let mut sentence = Vec::new();
        for &step in &tree.0 {
            match step {
                Step::Leaf(symbol) => self.deriver.shortest.derive(symbol, &mut sentence),
                _ => sentence.push(step),
            }
        }
        Reading {
            item,
            tree,
            sentence: Tree(sentence),
            token_follows: true,
        }
    }
}
