//! Decides what each production builds under `%tree`.
//!
//! A production of a rule that is not *flat* builds one node. The library's rules and those marked `[@flat]` are flat,
//! and `%inline` ones have been replaced already: their parts go to the node around them. A name that is given to a flat
//! rule stands for the parts that this binds. So with
//!
//! ```text
//! call: callee = NAME "(" arguments = separated_list(",", expr) ")"
//! ```
//!
//! each `expr` is named `arguments`, since the library binds the items of a list and not its separators.

use super::action::Shape;
use super::flat::{FlatGrammar, NonterminalId, Recipe, Symbol};
use super::tree_plan::{FieldId, Kind, KindId, KindOrigin, Label, NO_FIELD, Step, TreePlan};
use super::views;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, Set};
use crate::support::ids::IdVec;
use crate::support::source::Span;

/// The runtime has 16 bits for a kind, and 14 for a field.
const MOST_KINDS: usize = 1 << 16;
const MOST_FIELDS: usize = 1 << 14;

/// In the order that the runtime expects.
const BUILT_IN: [(&str, &str); 4] = [
    ("Error", "What an error has taken out of the parse."),
    ("Root", "The whole text."),
    ("Unparsed", "Text that is no token, or that was not read."),
    ("Skipped", "Text between tokens that has no name."),
];

struct Shaper<'a> {
    grammar: &'a FlatGrammar,
    plan: TreePlan,
    /// The Rust names that are in use.
    taken: Set<String>,
    /// The Rust name of each rule and each name of a production, which its kind and its view share.
    rust_names: Map<String, String>,
    node_kinds: Map<String, KindId>,
    field_ids: Map<String, FieldId>,
}

/// `declaration` is where the grammar says `%tree`.
pub fn plan(grammar: &FlatGrammar, declaration: Span) -> Result<TreePlan, Box<Diagnostic>> {
    let mut shaper = Shaper {
        grammar,
        plan: TreePlan {
            kinds: IdVec::default(),
            first_node: KindId(0),
            fields: IdVec::filled(String::new(), 1),
            steps: IdVec::default(),
            skips: Vec::new(),
            views: IdVec::default(),
        },
        taken: Set::default(),
        rust_names: Map::default(),
        node_kinds: Map::default(),
        field_ids: Map::default(),
    };
    shaper.add_leaf_kinds();
    shaper.plan.first_node = shaper.plan.kinds.next_id();
    for production in grammar.productions.iter() {
        let steps = match &production.recipe {
            Some(recipe) => shaper.production(production.lhs, &production.rhs, recipe),
            None => Vec::new(),
        };
        shaper.plan.steps.push(steps);
    }
    if shaper.plan.kinds.len() > MOST_KINDS || shaper.plan.fields.len() > MOST_FIELDS {
        let note = format!("it can have {MOST_KINDS} kinds of node and {MOST_FIELDS} bound names");
        let error = Diagnostic::error(declaration, "the grammar has too many names for a tree");
        return Err(error.note(note).into());
    }
    let Some(mut views) = views::collect(grammar, &shaper.plan) else {
        let note = format!(
            "the limit is {} names, and cannot be raised",
            views::MOST_HANDED_UP
        );
        let error = Diagnostic::error(declaration, "flat rules hand up too many names for a tree");
        return Err(error.note(note).into());
    };
    for id in views.ids() {
        views[id].name = shaper.rust_name(&views[id].written);
    }
    shaper.plan.views = views;
    Ok(shaper.plan)
}

impl Shaper<'_> {
    fn add_leaf_kinds(&mut self) {
        let grammar = self.grammar;
        self.taken
            .extend(BUILT_IN.map(|(name, _)| name.to_string()));
        self.taken.insert("Self".to_string());
        for (_, token) in grammar.tokens() {
            let name = self.fresh_name(token.name.clone(), "Token");
            self.add_kind(name, token.label());
        }
        for (name, purpose) in BUILT_IN {
            self.plan.kinds.push(Kind {
                name: name.to_string(),
                origin: KindOrigin::BuiltIn(purpose),
            });
        }
        let mut named: Map<&str, KindId> = Map::default();
        for rule in grammar.lexicon.iter().flat_map(|lexicon| &lexicon.rules) {
            let kind = rule.kind.as_ref().map(|written| {
                *named.entry(written).or_insert_with(|| {
                    let name = self.fresh_name(camel_case(written), "Text");
                    self.add_kind(name, written)
                })
            });
            self.plan.skips.push(kind);
        }
    }

    fn add_kind(&mut self, name: String, written: &str) -> KindId {
        let origin = KindOrigin::Written(written.to_string());
        self.plan.kinds.push(Kind { name, origin })
    }

    /// Adds a suffix to a name until it is new.
    fn fresh_name(&mut self, mut name: String, suffix: &str) -> String {
        while !self.taken.insert(name.clone()) {
            name += suffix;
        }
        name
    }

    fn rust_name(&mut self, written: &str) -> String {
        if let Some(name) = self.rust_names.get(written) {
            return name.clone();
        }
        let name = self.fresh_name(camel_case(written), "Node");
        self.rust_names.insert(written.to_string(), name.clone());
        name
    }

    fn node_kind(&mut self, written: &str) -> KindId {
        if let Some(&kind) = self.node_kinds.get(written) {
            return kind;
        }
        let name = self.rust_name(written);
        let kind = self.add_kind(name, written);
        self.node_kinds.insert(written.to_string(), kind);
        kind
    }

    fn field(&mut self, name: &str) -> FieldId {
        if let Some(&field) = self.field_ids.get(name) {
            return field;
        }
        let field = self.plan.fields.push(name.to_string());
        self.field_ids.insert(name.to_string(), field);
        field
    }

    fn production(&mut self, lhs: NonterminalId, rhs: &[Symbol], recipe: &Recipe) -> Vec<Step> {
        let rule = &self.grammar.nonterminals[lhs];
        let mut steps = Vec::new();
        let node = match &recipe.kind {
            Some(name) => Some(&**name),
            None if rule.is_flat || self.passes_node_on(rhs, recipe) => None,
            None => Some(rule.rule_name()),
        };
        let place = Place {
            lhs,
            rhs,
            recipe,
            keeps_names: rule.is_flat,
        };
        self.add_steps(place, node, Label::INHERITED, &mut steps);
        steps
    }

    /// Whether a production is one part that builds a node, and either does not name that or only gives back its value.
    fn passes_node_on(&self, rhs: &[Symbol], recipe: &Recipe) -> bool {
        let [operand] = &recipe.operands[..] else {
            return false;
        };
        let action = &recipe.action;
        let forwards = matches!(&action.shape, Shape::Value { fields, .. } if fields.is_empty());
        if action.names[0].is_some() && !forwards {
            return false;
        }
        match (&operand.inlined, rhs) {
            (Some(inner), _) => inner.kind.is_some() || self.passes_node_on(rhs, inner),
            (None, [Symbol::Nonterminal(rule)]) => !self.grammar.nonterminals[*rule].is_flat,
            (None, _) => false,
        }
    }

    /// Adds the steps of a production or of one that is inlined there, within a `node` of its own if it has one.
    fn add_steps(
        &mut self,
        mut place: Place<'_>,
        node: Option<&str>,
        outer: Label,
        steps: &mut Vec<Step>,
    ) {
        let Some(node) = node else {
            return self.add_operands(place, outer, steps);
        };
        let unnamed = Label {
            field: NO_FIELD,
            yields: false,
        };
        let kind = self.node_kind(node);
        place.keeps_names = true;
        steps.push(Step::Start);
        self.add_operands(place, unnamed, steps);
        steps.push(Step::End(kind, outer));
    }

    fn add_operands(&mut self, place: Place<'_>, outer: Label, steps: &mut Vec<Step>) {
        let recipe = place.recipe;
        let names = &recipe.action.names;
        let binds_nothing = names.iter().all(Option::is_none);
        for ((operand, start), name) in recipe.placed_operands(0).zip(names) {
            let rhs = &place.rhs[start..start + operand.width()];
            let is_recursion = rhs == [Symbol::Nonterminal(place.lhs)]
                && self.grammar.nonterminals[place.lhs].is_flat;
            let mut label = outer;
            if name.is_none() && !binds_nothing && !is_recursion {
                label.field = NO_FIELD;
                label.yields = false;
            }
            if let Some(name) = name
                && label.field == NO_FIELD
                && place.keeps_names
                && !recipe.in_library
            {
                label.field = self.field(name);
            }
            match (&operand.inlined, rhs) {
                (Some(recipe), _) => {
                    let inner = Place {
                        rhs,
                        recipe,
                        ..place
                    };
                    self.add_steps(inner, recipe.kind.as_deref(), label, steps);
                }
                (None, &[Symbol::Nonterminal(rule)]) => steps.push(Step::Symbol(Some(rule), label)),
                (None, _) => steps.push(Step::Symbol(None, label)),
            }
        }
    }
}

/// A recipe within a production.
#[derive(Clone, Copy)]
struct Place<'a> {
    lhs: NonterminalId,
    /// The symbols that the recipe covers.
    rhs: &'a [Symbol],
    recipe: &'a Recipe,
    /// If not, it only passes a node on, which is named from further out.
    keeps_names: bool,
}

/// As `FunctionDef` for `function_def`.
fn camel_case(name: &str) -> String {
    let mut result = String::new();
    for word in name.split('_') {
        let mut characters = word.chars();
        result.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        result.extend(characters);
    }
    if !result.starts_with(char::is_alphabetic) {
        result.insert_str(0, "Node");
    }
    result
}
