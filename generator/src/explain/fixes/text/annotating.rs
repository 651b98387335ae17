//! Puts a `%prec` or a `%dprec` on a production, wherever that production is written.
//!
//! An annotation travels with an inlined production. So one variant of `e op e` gets it from the production of `op`,
//! and a production of the library gets it from an anonymous rule round its argument.

use super::calls::calls;
use crate::explain::causes::Conflict;
use crate::explain::fixes::subject::Subject;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lower::flat::Recipe;
use crate::support::edit::Edit;
use crate::support::source::Span;
use crate::syntax::tree::ActualKind;

#[derive(Clone, Copy)]
pub enum Annotation<'a> {
    /// `%prec` with this name.
    Level(&'a str),
    /// `%dprec` with this number.
    Rank(u32),
}

/// Which productions get an annotation, if inlining has made several of one.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    AllVariants,
    /// Only those with the same inlined production.
    ThisVariant,
}

impl Annotation<'_> {
    fn text(self) -> String {
        match self {
            Annotation::Level(name) => format!("%prec {name}"),
            Annotation::Rank(number) => format!("%dprec {number}"),
        }
    }
}

impl Subject<'_> {
    pub fn has_precedence(&self, token: TerminalId) -> bool {
        self.grammar.terminals[token].precedence.is_some()
    }

    /// The token that a production takes its precedence from, if it does.
    pub fn carrier(&self, production: ProductionId) -> Option<TerminalId> {
        let production = &self.grammar.productions[production];
        if production.annotation.is_some() || self.grammar.no_default_prec {
            return None;
        }
        production
            .rhs
            .iter()
            .rev()
            .find_map(|&symbol| match symbol {
                Symbol::Terminal(token) => Some(token),
                Symbol::Nonterminal(_) => None,
            })
    }

    /// The edits that annotate a production. If it is the library's, `conflicts` tell which calls are meant.
    pub fn annotate(
        &self,
        id: ProductionId,
        annotation: Annotation<'_>,
        reach: Reach,
        conflicts: &[Conflict<'_>],
    ) -> Option<Vec<Edit>> {
        let production = &self.grammar.productions[id];
        match (annotation, production.annotation) {
            (Annotation::Level(name), Some(span)) => return Some(vec![Edit::new(span, name)]),
            (Annotation::Rank(_), _) if production.rank > 0 => return None,
            _ => {}
        }
        let mut own_recipes = Vec::new();
        production.for_each_recipe(&mut |recipe, _| {
            if !recipe.in_library {
                own_recipes.push(recipe);
            }
        });
        let recipe = match reach {
            Reach::AllVariants => own_recipes.first(),
            Reach::ThisVariant => own_recipes.last(),
        };
        match recipe {
            Some(recipe) => Some(vec![self.annotate_recipe(recipe, &annotation.text())]),
            None if production.is_library() && !production.rhs.is_empty() => {
                self.annotate_arguments(id, &annotation.text(), conflicts)
            }
            None => None,
        }
    }

    fn annotate_recipe(&self, recipe: &Recipe, text: &str) -> Edit {
        let before = |span: Span| Edit::new(span.at_start(), format!("{text} "));
        // The span of an empty production is its action, or else what comes before it.
        let written = self.sources.text(recipe.span);
        if self.is_mly() && recipe.operands.is_empty() && written.starts_with(['{', '<']) {
            return before(recipe.span);
        }
        // Nothing may stand between an annotation and the action.
        if self.is_mly()
            && let Some(group) = self.group_ending_with(recipe.span)
            && let Some(action) = group.action.span()
            && self
                .sources
                .text(recipe.span.at_end().to(action.at_start()))
                .contains([';', '['])
        {
            return before(action);
        }
        let padding = if written.is_empty() { " " } else { "" };
        Edit::new(recipe.span.at_end(), format!(" {text}{padding}"))
    }

    /// Turns `list(e)` into `list(x = e %prec LEVEL { x })`.
    fn annotate_arguments(
        &self,
        id: ProductionId,
        text: &str,
        conflicts: &[Conflict<'_>],
    ) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for call in calls(*self, self.grammar.productions[id].lhs, conflicts) {
            let item = call.arguments[call.arguments.len() - 1];
            if matches!(item.kind, ActualKind::Anonymous(_)) {
                return None;
            }
            let written = self.sources.text(item.span);
            let annotated = match self.let_before(call.host) {
                Some(_) => format!("{written} {text}"),
                None => format!("x = {written} {text} {{ x }}"),
            };
            let is_short_form = item.span.start == call.span.start;
            edits.push(if is_short_form {
                Edit::new(call.span, format!("{}({annotated})", call.name))
            } else {
                Edit::new(item.span, annotated)
            });
        }
        (!edits.is_empty()).then_some(edits)
    }
}
