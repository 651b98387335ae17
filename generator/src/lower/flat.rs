//! The flat grammar: plain productions over numbered symbols.

use std::rc::Rc;

use super::action::Action;
pub use super::ids::{NonterminalId, PrecedenceId, ProductionId, TerminalId};
use super::lexicon::Lexicon;
use super::tree_plan::TreePlan;
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};
use crate::support::limits::Limits;
use crate::support::source::Span;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Associativity, BisonSettings, Dialect, Setting, Text, TokenPattern};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

/// The type of a symbol's value. It has no elided lifetime.
#[derive(Clone, Debug)]
pub struct Type {
    pub rust: RustType,
    /// Where it was written, or what it was inferred from.
    pub span: Span,
}

impl Type {
    pub fn new(rust: RustType, span: Span) -> Type {
        Type { rust, span }
    }

    /// The type of a token or a rule as the user wrote it. An elided lifetime is `'input`.
    pub fn written(text: &Text) -> Type {
        let rust = RustType::parse(&text.text).name_elided(|| "'input".to_string());
        Type::new(rust, text.span)
    }
}

pub struct Terminal {
    pub name: String,
    /// With its quotes.
    pub alias: Option<String>,
    pub ty: Option<Type>,
    pub pattern: Option<TokenPattern>,
    /// From `%insert`.
    pub inserted: Option<Text>,
    pub precedence: Option<PrecedenceId>,
    pub span: Span,
}

impl Terminal {
    /// As a user would write it: by its alias if it has one.
    pub fn label(&self) -> &str {
        self.alias.as_deref().unwrap_or(&self.name)
    }
}

pub struct Nonterminal {
    /// Unique, and with any arguments, as in `list(expr)`.
    pub name: String,
    /// The same with aliases, as in `separated_list(",", expr)`.
    pub label: String,
    pub origin: Origin,
    pub ty: Result<Type, Untyped>,
    pub productions: Vec<ProductionId>,
    /// The name of its rule, or for a library rule, the first place that uses it.
    pub span: Span,
    /// Its rank among the `%on_error_reduce` declarations; the higher wins.
    pub on_error_reduce: Option<usize>,
    /// The function of its `%merge`.
    pub merge: Option<Text>,
    /// The words of its `%label`.
    pub phrase: Option<String>,
    /// Whether its productions make no node of a tree, unless they have a name.
    pub is_flat: bool,
}

impl Nonterminal {
    /// Its name without any arguments.
    pub fn rule_name(&self) -> &str {
        self.name.split(['(', '#']).next().unwrap_or_default()
    }
}

#[derive(PartialEq)]
pub enum Origin {
    Own,
    /// The name of the library rule.
    Library(String),
}

/// The rule that has to state a type before a nonterminal can have one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Untyped {
    pub span: Span,
    /// An anonymous rule has none.
    pub rule: Option<String>,
    /// The type that its actions seem to have.
    pub likely_type: Option<&'static str>,
}

pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// From `%prec`, or else from the last terminal, unless the grammar has `no_default_prec`.
    pub precedence: Option<PrecedenceId>,
    /// The symbol after `%prec`.
    pub annotation: Option<Span>,
    /// Its `%dprec`, or 0.
    pub rank: u32,
    /// Whether `%glr` lets the parser fork on a conflict that has a reduction of it.
    pub may_fork: bool,
    pub span: Span,
    /// A start production has none.
    pub recipe: Option<Rc<Recipe>>,
}

impl Production {
    /// Whether the standard library wrote it. Its span is then that of the call.
    pub fn is_library(&self) -> bool {
        self.recipe
            .as_ref()
            .is_some_and(|recipe| recipe.span != self.span)
    }

    /// Calls `visit` on its recipe and on all that are inlined there, each with the index in `rhs`
    /// at which it starts.
    pub fn for_each_recipe<'a>(&'a self, visit: &mut dyn FnMut(&'a Recipe, usize)) {
        fn walk<'a>(recipe: &'a Recipe, offset: usize, visit: &mut dyn FnMut(&'a Recipe, usize)) {
            visit(recipe, offset);
            for (operand, start) in recipe.placed_operands(offset) {
                if let Some(inner) = &operand.inlined {
                    walk(inner, start, visit);
                }
            }
        }
        if let Some(recipe) = &self.recipe {
            walk(recipe, 0, visit);
        }
    }
}

/// A production as it was written, and what was inlined into it.
pub struct Recipe {
    pub action: Rc<Action>,
    pub operands: Vec<Operand>,
    /// How many symbols of the flat production it covers.
    pub width: usize,
    /// Where its symbols are written.
    pub span: Span,
    /// All of it from its `|`, if it can be deleted alone.
    pub alternative: Option<Span>,
    pub in_library: bool,
    /// Its `[@name ...]`, under `%tree`.
    pub kind: Option<Rc<str>>,
    pub ty: Option<Type>,
    /// The `%inline` rule that it is a production of, if that is one of the user's with a name and no parameters.
    pub inlined_rule: Option<Rc<InlinedRule>>,
}

pub struct InlinedRule {
    pub name: Text,
    /// The words of its `%label`.
    pub phrase: Option<String>,
}

impl Recipe {
    /// Each operand with the index at which it starts, if the recipe starts at `offset`.
    pub fn placed_operands(&self, mut offset: usize) -> impl Iterator<Item = (&Operand, usize)> {
        self.operands.iter().map(move |operand| {
            let start = offset;
            offset += operand.width();
            (operand, start)
        })
    }
}

pub struct Operand {
    /// What stands here if it is not one symbol.
    pub inlined: Option<Rc<Recipe>>,
    /// Whether its value is a library list that was built backwards.
    pub reversed: bool,
    /// Where it is written, without and with its binding.
    pub span: Span,
    pub producer: Span,
}

impl Operand {
    pub fn width(&self) -> usize {
        self.inlined.as_ref().map_or(1, |recipe| recipe.width)
    }
}

/// One name in a precedence declaration.
pub struct Precedence {
    pub name: Text,
    pub associativity: Associativity,
    /// Higher binds tighter. Levels from different files cannot be compared.
    pub level: usize,
    pub declaration: Span,
}

/// A `%label` of one token or several.
pub struct TokenLabel {
    pub phrase: String,
    pub tokens: Vec<TerminalId>,
}

pub struct Start {
    pub symbol: NonterminalId,
    /// `symbol' -> symbol`.
    pub production: ProductionId,
    pub name: Text,
    /// Whether its functions are `pub(crate)`.
    pub is_crate_private: bool,
}

/// An `%expect` declaration.
#[derive(Clone, Copy)]
pub struct Expect {
    pub conflicts: usize,
    pub span: Span,
}

/// A `%parameter` declaration.
pub struct Parameter {
    pub name: Text,
    pub ty: Text,
}

/// What only code generation needs.
#[derive(Default)]
pub struct Interface {
    pub headers: Vec<Text>,
    pub trailers: Vec<Text>,
    pub parameters: Vec<Parameter>,
    pub settings: Vec<(Setting, Text)>,
    /// The features that have had a say in what the grammar is.
    pub features: Vec<String>,
}

impl Interface {
    pub fn setting(&self, wanted: Setting) -> Option<&Text> {
        self.settings
            .iter()
            .find(|(setting, _)| *setting == wanted)
            .map(|(_, text)| text)
    }
}

pub struct FlatGrammar {
    pub dialect: Dialect,
    pub limits: Limits,
    pub terminals: IdVec<TerminalId, Terminal>,
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub productions: IdVec<ProductionId, Production>,
    pub precedences: IdVec<PrecedenceId, Precedence>,
    pub starts: Vec<Start>,
    pub token_labels: Vec<TokenLabel>,
    pub eof: Option<TerminalId>,
    pub expect: Option<Expect>,
    pub bison: Option<BisonSettings>,
    /// Whether only `%prec` gives a production a precedence.
    pub no_default_prec: bool,
    /// Whether it has a `%glr`, even one that leads to no fork.
    pub is_glr: bool,
    /// Whether `error` productions are used as LALRPOP uses those with `!`.
    pub recovers_as_lalrpop: bool,
    /// Whether an action has a `$leftpos` or a `$rightpos`, for which an empty production lies at the next token.
    pub looks_ahead: bool,
    /// Where more declarations could be put.
    pub end_of_declarations: Option<Span>,
    pub interface: Interface,
    pub lexicon: Option<Lexicon>,
    pub tree: Option<TreePlan>,
}

impl FlatGrammar {
    /// The declared tokens.
    pub fn tokens(&self) -> impl Iterator<Item = (TerminalId, &Terminal)> + Clone {
        self.terminals.entries().take(self.terminals.len() - 2)
    }

    pub fn error(&self) -> TerminalId {
        TerminalId::new(self.terminals.len() - 2)
    }

    pub fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals.len() - 1)
    }

    /// The types of the tokens, the rules and the lexer's `%state`s, each once.
    pub fn symbol_types(&self) -> Vec<Type> {
        let mut types = Vec::new();
        let mut seen = Set::default();
        let mut add = |ty: &Type| {
            if seen.insert(ty.rust.clone()) {
                types.push(ty.clone());
            }
        };
        for ty in self.terminals.iter().flat_map(|token| &token.ty) {
            add(ty);
        }
        for ty in self.nonterminals.iter().flat_map(|rule| &rule.ty) {
            add(ty);
        }
        for state in self.lexicon.iter().flat_map(|lexicon| &lexicon.states) {
            add(&Type::written(&state.ty));
        }
        // Only here are the types of `%inline` rules.
        for production in self.productions.iter() {
            production.for_each_recipe(&mut |recipe, _| {
                for inlined in recipe.operands.iter().flat_map(|operand| &operand.inlined) {
                    if let Some(ty) = &inlined.ty {
                        add(ty);
                    }
                }
            });
        }
        types
    }

    pub fn uses_error(&self) -> bool {
        let error = Symbol::Terminal(self.error());
        self.productions
            .iter()
            .any(|production| production.rhs.contains(&error))
    }

    /// Whether two grammars have the same productions, with the same numbers and precedences.
    pub fn has_productions_of(&self, other: &FlatGrammar) -> bool {
        let are_alike = |(one, other): (&Production, &Production)| {
            one.lhs == other.lhs && one.rhs == other.rhs && one.precedence == other.precedence
        };
        self.productions.len() == other.productions.len()
            && self
                .productions
                .iter()
                .zip(other.productions.iter())
                .all(are_alike)
    }

    /// Whether a repair has a value for this token. Other dialects' types are not ours to fill.
    pub fn can_insert(&self, token: TerminalId) -> bool {
        let token = &self.terminals[token];
        self.dialect != Dialect::Menhir
            || token.inserted.is_some()
            || token.ty.as_ref().is_none_or(|ty| ty.rust.is_unit())
    }

    /// Whether conflicts count in the states that precedence has cut off. Bison removes those states.
    pub fn counts_unreachable_states(&self) -> bool {
        let bison = self.bison.as_ref();
        bison.is_none_or(|bison| bison.keeps_unreachable_states)
    }

    /// How many productions there are besides the start productions.
    pub fn own_productions(&self) -> usize {
        self.productions.len() - self.starts.len()
    }

    /// The nonterminals besides the added start symbols.
    pub fn own_rules(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        self.nonterminals
            .ids()
            .take(self.nonterminals.len() - self.starts.len())
    }

    pub fn is_start(&self, production: ProductionId) -> bool {
        production.index() >= self.own_productions()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// As `name`, but a token goes by its alias if it has one.
    pub fn label(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal].label(),
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].label,
        }
    }

    /// As in `expr -> expr . "+" expr`, with `spell` being `name` or `label`.
    pub fn show(
        &self,
        production: ProductionId,
        dot: Option<usize>,
        spell: fn(&Self, Symbol) -> &str,
    ) -> String {
        let production = &self.productions[production];
        let mut words = vec![spell(self, Symbol::Nonterminal(production.lhs)), "->"];
        words.extend(production.rhs.iter().map(|&symbol| spell(self, symbol)));
        if let Some(dot) = dot {
            words.insert(dot + 2, ".");
        }
        words.join(" ")
    }
}
