//! Finds the typed views of a tree: which kinds each is for, and what each of its methods can give.
//!
//! What a flat rule adds to the node around it can depend on itself, as a list's does, so that is found as a fixed point.

use std::collections::{BTreeMap, BTreeSet};

use super::flat::{FlatGrammar, NonterminalId};
use super::tree_plan::{
    FieldId, KindId, KindOrigin, Label, Method, NO_FIELD, Step, TreePlan, View, ViewId,
};
use crate::support::hash::Map;
use crate::support::ids::IdVec;

/// In what a flat rule builds, this stands for the name that the rule is given.
const OUTER: FieldId = FieldId(u32::MAX);

/// How many names flat rules may hand up to the rules that use them, in one round. A chain of such rules needs the
/// square of its length.
pub const MOST_HANDED_UP: usize = 1_000_000;

/// What the children of one name can be.
#[derive(Clone, Default, PartialEq)]
struct Content {
    views: BTreeSet<ViewId>,
    has_token: bool,
    has_many: bool,
}

/// The named children of a node, or those that a flat rule adds to one.
#[derive(Clone, Default, PartialEq)]
struct Children(BTreeMap<FieldId, Content>);

impl Children {
    /// Adds children that come beside those that are there if `is_sequence`, and else in their place.
    fn add(&mut self, field: FieldId, more: &Content, is_sequence: bool) {
        let is_second = is_sequence && self.0.contains_key(&field);
        let content = self.0.entry(field).or_default();
        content.views.extend(&more.views);
        content.has_token |= more.has_token;
        content.has_many |= more.has_many || is_second;
    }

    fn add_alternative(&mut self, other: &Children) {
        for (&field, content) in &other.0 {
            self.add(field, content, false);
        }
    }
}

struct Collector<'a> {
    grammar: &'a FlatGrammar,
    plan: &'a TreePlan,
    views: IdVec<ViewId, View>,
    /// A flat rule has none.
    view_of_rule: IdVec<NonterminalId, Option<ViewId>>,
    view_of_kind: Map<KindId, ViewId>,
    /// What each flat rule adds to a node, without a name and with one.
    flat: IdVec<NonterminalId, [Children; 2]>,
    of_kind: IdVec<KindId, Children>,
    /// For each view, the names that the productions of its own rule or name bind.
    own_fields: IdVec<ViewId, BTreeSet<FieldId>>,
    handed_up: usize,
}

/// The views have no Rust names yet. There are none past `MOST_HANDED_UP`.
pub fn collect(grammar: &FlatGrammar, plan: &TreePlan) -> Option<IdVec<ViewId, View>> {
    let mut collector = Collector {
        grammar,
        plan,
        views: IdVec::default(),
        view_of_rule: IdVec::filled(None, grammar.nonterminals.len()),
        view_of_kind: Map::default(),
        flat: IdVec::filled(Default::default(), grammar.nonterminals.len()),
        of_kind: IdVec::filled(Children::default(), plan.kinds.len()),
        own_fields: IdVec::default(),
        handed_up: 0,
    };
    collector.add_views();
    collector.find_kinds();
    let order = collector.inner_rules_first();
    while collector.read_productions(&order)? {}
    for view in collector.views.ids() {
        collector.views[view].methods = collector.methods(view);
    }
    Some(collector.views)
}

impl Collector<'_> {
    fn add_views(&mut self) {
        let mut by_name: Map<&str, ViewId> = Map::default();
        let views = &mut self.views;
        let mut view_named = |written| {
            *by_name.entry(written).or_insert_with(|| {
                views.push(View {
                    name: String::new(),
                    written: String::from(written),
                    kinds: Vec::new(),
                    methods: Vec::new(),
                })
            })
        };
        for id in self.grammar.own_rules() {
            let rule = &self.grammar.nonterminals[id];
            if !rule.is_flat {
                self.view_of_rule[id] = Some(view_named(rule.rule_name()));
            }
        }
        for (id, kind) in self.plan.kinds.entries() {
            if let (KindOrigin::Written(written), true) = (&kind.origin, id >= self.plan.first_node)
            {
                self.view_of_kind.insert(id, view_named(written));
            }
        }
        self.own_fields = IdVec::filled(BTreeSet::new(), self.views.len());
    }

    /// A view is for the kind of its name, for those that its rule builds, and for those that this passes on.
    fn find_kinds(&mut self) {
        let mut built = IdVec::filled(Vec::new(), self.views.len());
        let mut passed = IdVec::filled(Vec::new(), self.views.len());
        for (&kind, &view) in &self.view_of_kind {
            built[view].push(kind);
        }
        for (id, production) in self.grammar.productions.entries() {
            match (
                self.view_of_rule[production.lhs],
                self.plan.steps[id].last(),
            ) {
                (Some(view), Some(&Step::End(kind, _))) => built[view].push(kind),
                (Some(view), Some(&Step::Symbol(Some(rule), _))) => {
                    passed[view].extend(self.view_of_rule[rule]);
                }
                _ => {}
            }
        }
        for view in self.views.ids() {
            let mut reached = BTreeSet::from([view]);
            let mut waiting = vec![view];
            let mut kinds = BTreeSet::new();
            while let Some(next) = waiting.pop() {
                kinds.extend(&built[next]);
                for &other in &passed[next] {
                    if reached.insert(other) {
                        waiting.push(other);
                    }
                }
            }
            self.views[view].kinds = kinds.into_iter().collect();
        }
    }

    /// The rules, each after the flat ones that it uses, as far as recursion allows. One round then settles a whole chain.
    fn inner_rules_first(&self) -> Vec<NonterminalId> {
        let mut order = Vec::new();
        let mut is_seen = IdVec::filled(false, self.grammar.nonterminals.len());
        // A rule comes back with `true` once those that it uses are in the order.
        let mut waiting: Vec<_> = self.grammar.own_rules().map(|rule| (rule, false)).collect();
        while let Some((rule, is_ready)) = waiting.pop() {
            if is_ready {
                order.push(rule);
            } else if !std::mem::replace(&mut is_seen[rule], true) {
                waiting.push((rule, true));
                for &production in &self.grammar.nonterminals[rule].productions {
                    for step in &self.plan.steps[production] {
                        if let Step::Symbol(Some(inner), _) = *step
                            && self.view_of_rule[inner].is_none()
                        {
                            waiting.push((inner, false));
                        }
                    }
                }
            }
        }
        order
    }

    /// Returns whether it has found something new about a flat rule.
    fn read_productions(&mut self, order: &[NonterminalId]) -> Option<bool> {
        let mut has_changed = false;
        self.handed_up = 0;
        for &rule in order {
            let mut found = self.flat[rule].clone();
            for &production in &self.grammar.nonterminals[rule].productions {
                for (is_named, children) in [false, true].into_iter().zip(&mut found) {
                    let steps = &self.plan.steps[production];
                    children.add_alternative(&self.read_steps(rule, steps, is_named));
                }
                if self.handed_up > MOST_HANDED_UP {
                    return None;
                }
            }
            if self.view_of_rule[rule].is_none() && found != self.flat[rule] {
                self.flat[rule] = found;
                has_changed = true;
            }
        }
        Some(has_changed)
    }

    /// Notes the children of each node that some steps build, and gives what is outside of all those.
    fn read_steps(&mut self, rule: NonterminalId, steps: &[Step], is_named: bool) -> Children {
        let field_of = |label: Label| {
            if label.yields && is_named {
                OUTER
            } else {
                label.field
            }
        };
        let mut outer = Vec::new();
        let mut children = Children::default();
        for &step in steps {
            match step {
                Step::Start => outer.push(std::mem::take(&mut children)),
                Step::End(kind, label) => {
                    let view = self.view_of_kind[&kind];
                    self.of_kind[kind].add_alternative(&children);
                    self.own_fields[view].extend(children.0.keys());
                    if let (Some(owner), 1) = (self.view_of_rule[rule], outer.len()) {
                        self.own_fields[owner].extend(children.0.keys());
                    }
                    children = outer.pop().unwrap_or_default();
                    add_child(&mut children, field_of(label), Some(view));
                }
                Step::Symbol(None, label) => add_child(&mut children, field_of(label), None),
                Step::Symbol(Some(symbol), label) => {
                    self.add_rule(&mut children, symbol, field_of(label));
                }
            }
        }
        children
    }

    fn add_rule(&mut self, children: &mut Children, rule: NonterminalId, field: FieldId) {
        if let Some(view) = self.view_of_rule[rule] {
            return add_child(children, field, Some(view));
        }
        for (&inner, content) in &self.flat[rule][usize::from(field != NO_FIELD)].0 {
            self.handed_up += 1;
            children.add(if inner == OUTER { field } else { inner }, content, true);
        }
    }

    fn methods(&self, view: ViewId) -> Vec<Method> {
        let mut children = Children::default();
        for &kind in &self.views[view].kinds {
            children.add_alternative(&self.of_kind[kind]);
        }
        let mut methods = Vec::new();
        for (&field, content) in &children.0 {
            if self.own_fields[view].contains(&field) {
                methods.push(Method {
                    field,
                    result: self.view_of_content(content),
                    gives_many: content.has_many,
                });
            }
        }
        methods
    }

    /// The narrowest view that is for all that some children can be. One of their own is preferred.
    fn view_of_content(&self, content: &Content) -> Option<ViewId> {
        if content.has_token {
            return None;
        }
        let covers = |&wide: &ViewId| {
            let mut kinds = content
                .views
                .iter()
                .flat_map(|&view| &self.views[view].kinds);
            kinds.all(|kind| self.views[wide].kinds.binary_search(kind).is_ok())
        };
        let own = content.views.iter().copied().find(covers);
        let width = |&view: &ViewId| self.views[view].kinds.len();
        own.or_else(|| self.views.ids().filter(covers).min_by_key(width))
    }
}

/// With no view, the child is a token.
fn add_child(children: &mut Children, field: FieldId, view: Option<ViewId>) {
    if field != NO_FIELD {
        let content = Content {
            views: view.into_iter().collect(),
            has_token: view.is_none(),
            has_many: false,
        };
        children.add(field, &content, true);
    }
}
