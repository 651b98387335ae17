//! What `%tree` makes of a grammar: its kinds of node, what each production builds, and the typed views.

use super::ids::{NonterminalId, ProductionId};
use crate::support::ids::{IdVec, define_id};

define_id!(
    /// The tokens come first, with the numbers of their terminals. The runtime's `Shapes` has the order of the rest.
    KindId
);

define_id!(
    /// A name that a production binds. The first stands for none.
    FieldId
);

define_id!(
    /// There is a view for each rule that is not flat, and for each name of a production.
    ViewId
);

pub const NO_FIELD: FieldId = FieldId(0);

pub struct TreePlan {
    pub kinds: IdVec<KindId, Kind>,
    /// The first kind that a production makes.
    pub first_node: KindId,
    pub fields: IdVec<FieldId, String>,
    /// What each production builds, from left to right.
    pub steps: IdVec<ProductionId, Vec<Step>>,
    /// For each rule of the lexer, the kind of what it skips, if that has a name.
    pub skips: Vec<Option<KindId>>,
    pub views: IdVec<ViewId, View>,
}

pub struct Kind {
    /// That of its variant, without any `r#`.
    pub name: String,
    pub origin: KindOrigin,
}

pub enum KindOrigin {
    /// What the grammar calls it.
    Written(String),
    /// Every tree has it, for what this says.
    BuiltIn(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// Whatever a symbol has built. A terminal has no nonterminal.
    Symbol(Option<NonterminalId>, Label),
    /// A node starts here.
    Start,
    End(KindId, Label),
}

/// The name that something gets in the node around it.
#[derive(Clone, Copy, PartialEq)]
pub struct Label {
    pub field: FieldId,
    /// Whether a name that the left-hand side is given takes the place of that.
    pub yields: bool,
}

impl Label {
    /// It has just the name that the left-hand side is given.
    pub const INHERITED: Label = Label {
        field: NO_FIELD,
        yields: true,
    };
}

pub struct View {
    /// That of its struct.
    pub name: String,
    /// What the grammar calls it.
    pub written: String,
    /// In order.
    pub kinds: Vec<KindId>,
    pub methods: Vec<Method>,
}

pub struct Method {
    pub field: FieldId,
    /// The view of what it gives, unless that can be a token or has none.
    pub result: Option<ViewId>,
    /// Whether a node can have several children of this name.
    pub gives_many: bool,
}

impl TreePlan {
    /// Whether a production leaves the tree as it is, so that the parser may pass it by.
    pub fn ignores(&self, production: ProductionId) -> bool {
        matches!(
            self.steps[production][..],
            [Step::Symbol(_, Label::INHERITED)]
        )
    }
}
