//! Replaces each use of an `%inline` rule by its productions, and numbers what is left.
//!
//! A `%prec` travels with an inlined production. If a production ends up with several, its own wins,
//! and otherwise the last.

use std::rc::Rc;

use super::declarations::Declared;
use super::expand::{Expanded, GroundId, Instance};
use super::flat::{
    FlatGrammar, Nonterminal, NonterminalId, Operand, Origin, Production, Recipe, Start, Symbol,
};
use super::resolve::{Annotation, Head, Resolved};
use super::types::Types;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::ids::IdVec;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::support::words;
use crate::syntax::tree::{Dialect, Text};

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// One way to read a symbol or a production once inlining is done.
#[derive(Clone)]
struct Variant {
    rhs: Vec<Symbol>,
    precedence: Option<Annotation>,
    recipe: Option<Rc<Recipe>>,
    span: Span,
    /// How many inlined rules lie within each other here.
    depth: usize,
    /// Its symbols, and the empty productions that were inlined, whose actions are still there.
    size: usize,
}

struct Inliner<'a> {
    resolved: &'a Resolved,
    expanded: &'a Expanded,
    types: &'a Types,
    /// What each symbol is replaced by, once that is known.
    variants: IdVec<GroundId, Option<Vec<Variant>>>,
    added_symbols: usize,
    limits: Limits,
}

pub fn flatten(
    declared: Declared,
    resolved: &Resolved,
    expanded: &Expanded,
    types: &Types,
) -> Outcome<FlatGrammar> {
    let Declared {
        dialect,
        limits,
        terminals,
        precedences,
        eof,
        expect,
        end_of_declarations,
        interface,
        ..
    } = declared;
    let (nonterminals, productions, starts) = Default::default();
    let mut flat = FlatGrammar {
        lexicon: None,
        dialect,
        limits,
        terminals,
        nonterminals,
        productions,
        precedences,
        starts,
        eof,
        expect,
        end_of_declarations,
        interface,
    };

    let mut kept: Vec<(GroundId, &Instance)> = expanded
        .instances()
        .filter(|(_, instance)| !resolved.rules[instance.rule].inline)
        .collect();
    kept.sort_by_key(|(_, instance)| (instance.rule, instance.site));
    let mut numbers = IdVec::filled(None, expanded.grounds.len());
    let mut uses_of_name: Map<&str, usize> = Map::default();
    for &(id, instance) in &kept {
        let (name, rule) = (&expanded.grounds[id].name, &resolved.rules[instance.rule]);
        let uses = uses_of_name
            .entry(name)
            .and_modify(|uses| *uses += 1)
            .or_insert(1);
        numbers[id] = Some(flat.nonterminals.push(Nonterminal {
            name: if *uses == 1 {
                name.clone()
            } else {
                format!("{name}#{uses}")
            },
            label: expanded.grounds[id].label.clone(),
            origin: if rule.in_library {
                Origin::Library(rule.name.text.clone())
            } else {
                Origin::Own
            },
            ty: types[id].clone(),
            productions: Vec::new(),
            span: if rule.in_library {
                instance.site
            } else {
                rule.name.span
            },
            on_error_reduce: None,
        }));
    }
    for (&id, &(_, rank)) in expanded
        .on_error_reduce
        .iter()
        .zip(&resolved.on_error_reduce)
    {
        if let Some(nonterminal) = numbers[id] {
            flat.nonterminals[nonterminal].on_error_reduce = Some(rank);
        }
    }

    let variants = expanded.grounds.entries().map(|(id, ground)| {
        let symbol = if let Head::Terminal(terminal) = ground.head {
            Symbol::Terminal(terminal)
        } else {
            Symbol::Nonterminal(numbers[id]?)
        };
        let span = flat.terminals[flat.end()].span;
        Some(vec![Variant {
            rhs: vec![symbol],
            precedence: None,
            recipe: None,
            span,
            depth: 0,
            size: 1,
        }])
    });
    let mut inliner = Inliner {
        resolved,
        expanded,
        types,
        variants: variants.collect(),
        added_symbols: 0,
        limits,
    };
    let mut productions = Vec::new();
    for (&(id, instance), lhs) in kept.iter().zip(flat.nonterminals.ids()) {
        let in_library = resolved.rules[instance.rule].in_library;
        for Variant {
            rhs,
            precedence,
            recipe,
            span,
            ..
        } in inliner.instance(id, &mut Vec::new())?
        {
            let last_terminal = rhs.iter().rev().find_map(|symbol| match *symbol {
                Symbol::Terminal(terminal) => Some(flat.terminals[terminal].precedence),
                Symbol::Nonterminal(_) => None,
            });
            let (annotated, annotation) = precedence.unzip();
            let shown = if in_library { instance.site } else { span };
            let precedence = annotated.or(last_terminal).flatten();
            productions.push((
                span,
                Production {
                    lhs,
                    rhs,
                    precedence,
                    annotation,
                    span: shown,
                    recipe,
                },
            ));
        }
    }
    productions.sort_by_key(|&(written, _)| written);
    for (_, production) in productions {
        flat.nonterminals[production.lhs]
            .productions
            .push(flat.productions.next_id());
        flat.productions.push(production);
    }
    for (&id, (_, name)) in expanded.starts.iter().zip(&resolved.starts) {
        add_start(
            &mut flat,
            numbers[id].expect("a start symbol is not inlined"),
            name,
        );
    }
    Ok(flat)
}

fn add_start(flat: &mut FlatGrammar, symbol: NonterminalId, name: &Text) {
    let production = flat.productions.next_id();
    let (ty, span) = (flat.nonterminals[symbol].ty.clone(), name.span);
    let mut primed = format!("{}'", name.text);
    // Only a textbook has primes of its own.
    while flat.dialect == Dialect::Bnf && flat.nonterminals.iter().any(|other| other.name == primed)
    {
        primed.push('\'');
    }
    let primed = Nonterminal {
        label: primed.clone(),
        name: primed,
        origin: Origin::Own,
        ty,
        productions: vec![production],
        span,
        on_error_reduce: None,
    };
    let (lhs, rhs) = (
        flat.nonterminals.push(primed),
        vec![Symbol::Nonterminal(symbol)],
    );
    flat.productions.push(Production {
        lhs,
        rhs,
        precedence: None,
        annotation: None,
        span,
        recipe: None,
    });
    flat.starts.push(Start {
        symbol,
        production,
        name: name.clone(),
    });
}

impl Inliner<'_> {
    /// The productions of an instance. `enclosing` has the `%inline` instances that wait for them.
    fn instance(&mut self, id: GroundId, enclosing: &mut Vec<GroundId>) -> Outcome<Vec<Variant>> {
        let instance = self.expanded.grounds[id]
            .instance
            .as_ref()
            .expect("what stands in a production is expanded");
        let rule = &self.resolved.rules[instance.rule];
        let mut variants = Vec::new();
        for (production, symbols) in rule.productions.iter().zip(&instance.productions) {
            let span = if rule.in_library {
                instance.site
            } else {
                production.span
            };
            for &symbol in symbols {
                self.prepare(symbol, span, enclosing)?;
            }
            self.check_size(id, symbols, span)?;
            let choices: Vec<&[Variant]> =
                symbols.iter().map(|&symbol| self.choices(symbol)).collect();
            // Counts through every combination, the last symbol fastest.
            let mut picks = vec![0; symbols.len()];
            loop {
                let mut variant = Variant {
                    rhs: Vec::new(),
                    precedence: None,
                    recipe: None,
                    span: production.span,
                    depth: 0,
                    size: usize::from(symbols.is_empty()),
                };
                let mut operands = Vec::with_capacity(symbols.len());
                for (index, &symbol) in symbols.iter().enumerate() {
                    let part = &choices[index][picks[index]];
                    variant.rhs.extend_from_slice(&part.rhs);
                    variant.precedence = part.precedence.or(variant.precedence);
                    variant.depth = variant.depth.max(part.depth + 1);
                    variant.size += part.size;
                    operands.push(Operand {
                        inlined: part.recipe.clone(),
                        reversed: symbol != id && self.is_reversed(symbol),
                        span: production.terms[index].span,
                        producer: production.producers[index],
                    });
                }
                if variant.depth > self.limits.get(Limit::Nesting) {
                    return Err(self.too_deep(span));
                }
                variant.precedence = production.precedence.or(variant.precedence);
                let (action, ty) = (
                    production.action.clone(),
                    self.types[id].as_ref().ok().cloned(),
                );
                variant.recipe = Some(Rc::new(Recipe {
                    action,
                    operands,
                    width: variant.rhs.len(),
                    span: production.span,
                    alternative: production.alternative,
                    ty,
                }));
                variants.push(variant);
                let Some(next) =
                    (0..picks.len()).rfind(|&index| picks[index] + 1 < choices[index].len())
                else {
                    break;
                };
                picks[next] += 1;
                picks[next + 1..].fill(0);
            }
        }
        Ok(variants)
    }

    fn choices(&self, symbol: GroundId) -> &[Variant] {
        self.variants[symbol].as_deref().expect("`prepare` has run")
    }

    fn is_reversed(&self, symbol: GroundId) -> bool {
        matches!(self.expanded.grounds[symbol].head, Head::Rule(rule) if self.resolved.rules[rule].reversed)
    }

    fn prepare(
        &mut self,
        symbol: GroundId,
        user: Span,
        enclosing: &mut Vec<GroundId>,
    ) -> Outcome<()> {
        if self.variants[symbol].is_some() {
            return Ok(());
        }
        if let Some(first) = enclosing.iter().position(|&other| other == symbol) {
            let name = |id: &GroundId| format!("`{}`", self.expanded.grounds[*id].name);
            let cycle: Vec<String> = enclosing[first..]
                .iter()
                .chain([&symbol])
                .map(name)
                .collect();
            let error =
                Diagnostic::error(user, format!("the `%inline` rule {} uses itself", cycle[0]));
            return Err(error
                .note(cycle.join(" uses "))
                .help("remove `%inline` from one rule of the cycle")
                .into());
        }
        if enclosing.len() >= self.limits.get(Limit::Nesting) {
            return Err(self.too_deep(user));
        }
        enclosing.push(symbol);
        self.variants[symbol] = Some(self.instance(symbol, enclosing)?);
        enclosing.pop();
        Ok(())
    }

    /// Refuses a production whose inlining would be too large, before any of it is made.
    fn check_size(&mut self, id: GroundId, symbols: &[GroundId], span: Span) -> Outcome<()> {
        let count = symbols.iter().fold(1_usize, |count, &symbol| {
            count.saturating_mul(self.choices(symbol).len())
        });
        for &symbol in symbols {
            let choices = self.choices(symbol);
            let each_once: usize = choices.iter().map(|choice| choice.size).sum();
            self.added_symbols = self
                .added_symbols
                .saturating_add(each_once.saturating_mul(count / choices.len()) - 1);
        }
        if self.added_symbols > self.limits.get(Limit::Inlining) {
            let error = self.limits.exceeded(
                Limit::Inlining,
                span,
                &format!(
                    "inlining makes `{}` too large",
                    self.expanded.grounds[id].name
                ),
            );
            let error = error.label(format!(
                "this becomes {}",
                if count == usize::MAX {
                    "countless productions".to_string()
                } else {
                    words::count(count, "production")
                }
            ));
            return Err(error
                .help("use `option` for `ioption`, or remove `%inline` from a rule that it uses")
                .into());
        }
        Ok(())
    }

    fn too_deep(&self, span: Span) -> Box<Diagnostic> {
        self.limits
            .exceeded(
                Limit::Nesting,
                span,
                "`%inline` rules are nested too deeply",
            )
            .into()
    }
}
