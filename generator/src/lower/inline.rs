//! Replaces each use of an `%inline` rule by its productions.
//!
//! With `%inline op: PLUS | TIMES`, the production `e op e` has the variants `e PLUS e` and
//! `e TIMES e`. Each keeps a recipe, which says which actions to run on which of its symbols.
//!
//! A `%prec` or a `%dprec` travels with an inlined production. If a production ends up with several,
//! its own wins, and otherwise the last.

use std::rc::Rc;

use super::expand::{Expanded, GroundId};
use super::flat::{InlinedRule, NonterminalId, Operand, Recipe, Symbol};
use super::resolved::{Annotation, Head, Production, Resolved, RuleId};
use super::types::Types;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::ids::IdVec;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::support::words;

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// The nonterminal of each instance that is not `%inline`.
pub type Numbers = IdVec<GroundId, Option<NonterminalId>>;

/// One way to read a production once inlining is done.
pub struct Variant {
    pub rhs: Vec<Symbol>,
    pub annotation: Option<Annotation>,
    /// The number of its `%dprec`.
    pub rank: Option<u32>,
    pub recipe: Rc<Recipe>,
    /// How many inlined rules lie within each other here.
    depth: usize,
    /// Its symbols, and the empty productions that were inlined, whose actions are still there.
    size: usize,
}

/// What a symbol of a production is replaced by.
enum Replacement {
    /// A token or a nonterminal stays as it is.
    Symbol(Symbol),
    /// An `%inline` rule gives way to each of these in turn.
    Variants(Vec<Variant>),
}

impl Replacement {
    fn choices(&self) -> usize {
        match self {
            Replacement::Symbol(_) => 1,
            Replacement::Variants(variants) => variants.len(),
        }
    }

    /// The size of all its choices together.
    fn size(&self) -> usize {
        match self {
            Replacement::Symbol(_) => 1,
            Replacement::Variants(variants) => variants.iter().map(|variant| variant.size).sum(),
        }
    }
}

pub struct Inliner<'a> {
    resolved: &'a Resolved,
    expanded: &'a Expanded,
    types: &'a Types,
    inlined_rules: Map<RuleId, Rc<InlinedRule>>,
    limits: Limits,
    /// That of an `%inline` instance is made when it is first needed.
    replacements: IdVec<GroundId, Option<Replacement>>,
    /// The `%inline` instances whose variants are being made, from the outermost.
    enclosing: Vec<GroundId>,
    added_symbols: usize,
}

impl<'a> Inliner<'a> {
    pub fn new(
        resolved: &'a Resolved,
        expanded: &'a Expanded,
        types: &'a Types,
        numbers: &Numbers,
        inlined_rules: Map<RuleId, Rc<InlinedRule>>,
        limits: Limits,
    ) -> Inliner<'a> {
        let mut replacements = IdVec::default();
        for (id, ground) in expanded.grounds.entries() {
            let symbol = match ground.head {
                Head::Terminal(terminal) => Some(Symbol::Terminal(terminal)),
                _ => numbers[id].map(Symbol::Nonterminal),
            };
            replacements.push(symbol.map(Replacement::Symbol));
        }
        Inliner {
            resolved,
            expanded,
            types,
            inlined_rules,
            limits,
            replacements,
            enclosing: Vec::new(),
            added_symbols: 0,
        }
    }

    /// The variants of all productions of an instance.
    pub fn productions(&mut self, id: GroundId) -> Outcome<Vec<Variant>> {
        let instance = self.expanded.grounds[id]
            .instance
            .as_ref()
            .expect("what stands in a production is expanded");
        let mut variants = Vec::new();
        for (production, symbols) in instance.productions(self.resolved) {
            let span = instance.shown_span(self.resolved, production.span);
            for &symbol in symbols {
                self.prepare(symbol, span)?;
            }
            // An `%if` or a `#[cfg]` may have left an `%inline` rule with no production.
            if symbols
                .iter()
                .any(|&symbol| self.replacement(symbol).choices() == 0)
            {
                continue;
            }
            self.check_size(id, symbols, span)?;
            let mut picks = vec![0; symbols.len()];
            loop {
                let variant = self.variant(id, production, symbols, &picks);
                if variant.depth > self.limits.get(Limit::Nesting) {
                    return Err(self.too_deep(span));
                }
                variants.push(variant);
                if !self.next_combination(symbols, &mut picks) {
                    break;
                }
            }
        }
        Ok(variants)
    }

    /// The variant of a production of `id` in which each symbol has the choice that `picks` gives it.
    fn variant(
        &self,
        id: GroundId,
        production: &Production,
        symbols: &[GroundId],
        picks: &[usize],
    ) -> Variant {
        let mut rhs = Vec::new();
        let mut operands = Vec::with_capacity(symbols.len());
        let mut last_annotation = None;
        let mut last_rank = None;
        let mut depth = 0;
        let mut size = if symbols.is_empty() { 1 } else { 0 };
        for (index, &symbol) in symbols.iter().enumerate() {
            let mut inlined = None;
            match self.replacement(symbol) {
                Replacement::Symbol(symbol) => {
                    rhs.push(*symbol);
                    depth = depth.max(1);
                    size += 1;
                }
                Replacement::Variants(variants) => {
                    let part = &variants[picks[index]];
                    rhs.extend_from_slice(&part.rhs);
                    last_annotation = part.annotation.or(last_annotation);
                    last_rank = part.rank.or(last_rank);
                    depth = depth.max(part.depth + 1);
                    size += part.size;
                    inlined = Some(part.recipe.clone());
                }
            }
            operands.push(Operand {
                inlined,
                // A reversed list passes itself on as it is. Only its users turn it round.
                reversed: symbol != id && self.is_reversed(symbol),
                span: production.terms[index].span,
                producer: production.producers[index],
            });
        }
        let recipe = Recipe {
            action: production.action.clone(),
            operands,
            width: rhs.len(),
            span: production.span,
            alternative: production.alternative,
            in_library: matches!(self.expanded.grounds[id].head, Head::Rule(rule) if self.resolved.rules[rule].in_library),
            kind: production.kind.clone(),
            ty: self.types[id].as_ref().ok().cloned(),
            inlined_rule: match self.expanded.grounds[id].head {
                Head::Rule(rule) => self.inlined_rules.get(&rule).cloned(),
                _ => None,
            },
        };
        Variant {
            rhs,
            annotation: production.annotation.or(last_annotation),
            rank: production.rank.map(|rank| rank.number).or(last_rank),
            recipe: Rc::new(recipe),
            depth,
            size,
        }
    }

    /// Counts through the combinations, the last symbol fastest. Returns whether there was another.
    fn next_combination(&self, symbols: &[GroundId], picks: &mut [usize]) -> bool {
        for index in (0..picks.len()).rev() {
            picks[index] += 1;
            if picks[index] < self.replacement(symbols[index]).choices() {
                return true;
            }
            picks[index] = 0;
        }
        false
    }

    fn replacement(&self, symbol: GroundId) -> &Replacement {
        self.replacements[symbol]
            .as_ref()
            .expect("`prepare` has run")
    }

    fn is_reversed(&self, symbol: GroundId) -> bool {
        match self.expanded.grounds[symbol].head {
            Head::Rule(rule) => self.resolved.rules[rule].reversed,
            _ => false,
        }
    }

    /// Makes the replacement of a symbol that the production at `user` has, unless it is there.
    fn prepare(&mut self, symbol: GroundId, user: Span) -> Outcome<()> {
        if self.replacements[symbol].is_some() {
            return Ok(());
        }
        if let Some(first) = self.enclosing.iter().position(|&other| other == symbol) {
            return Err(self.uses_itself(&self.enclosing[first..], user));
        }
        if self.enclosing.len() >= self.limits.get(Limit::Nesting) {
            return Err(self.too_deep(user));
        }
        self.enclosing.push(symbol);
        let variants = self.productions(symbol)?;
        self.enclosing.pop();
        self.replacements[symbol] = Some(Replacement::Variants(variants));
        Ok(())
    }

    /// Refuses a production whose inlining would be too large, before any of it is made.
    fn check_size(&mut self, id: GroundId, symbols: &[GroundId], span: Span) -> Outcome<()> {
        let mut variants: usize = 1;
        for &symbol in symbols {
            variants = variants.saturating_mul(self.replacement(symbol).choices());
        }
        for &symbol in symbols {
            let replacement = self.replacement(symbol);
            let uses_of_each_choice = variants / replacement.choices();
            let size = replacement.size().saturating_mul(uses_of_each_choice);
            // One symbol was there before.
            self.added_symbols = self.added_symbols.saturating_add(size - 1);
        }
        if self.added_symbols > self.limits.get(Limit::Inlining) {
            return Err(self.too_large(id, variants, span));
        }
        Ok(())
    }

    fn uses_itself(&self, cycle: &[GroundId], span: Span) -> Box<Diagnostic> {
        let mut names = Vec::new();
        for &id in cycle {
            names.push(format!("`{}`", self.expanded.grounds[id].name));
        }
        let first = &names[0];
        Diagnostic::error(span, format!("the `%inline` rule {first} uses itself"))
            .note(format!("{} uses {first}", names.join(" uses ")))
            .help("remove `%inline` from one rule of the cycle")
            .into()
    }

    fn too_large(&self, id: GroundId, variants: usize, span: Span) -> Box<Diagnostic> {
        let name = &self.expanded.grounds[id].name;
        let message = format!("inlining makes `{name}` too large");
        let productions = if variants == usize::MAX {
            "countless productions".to_string()
        } else {
            words::count(variants, "production")
        };
        self.limits
            .exceeded(Limit::Inlining, span, &message)
            .label(format!("this becomes {productions}"))
            .help("use `option` for `ioption`, or remove `%inline` from a rule that it uses")
            .into()
    }

    fn too_deep(&self, span: Span) -> Box<Diagnostic> {
        let message = "`%inline` rules are nested too deeply";
        self.limits.exceeded(Limit::Nesting, span, message).into()
    }
}
