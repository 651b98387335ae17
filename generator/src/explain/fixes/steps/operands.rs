//! Steps that say in the rules what an operator's operand is, where precedence cannot.
//!
//! In `e: e e | e "-" e | "-" e`, `f - x` can be `f` applied to `-x`. And if statements have no `;` between them,
//! a `(` after `a + b` may call `b` or start a statement, so a level that makes it a call loses the other. Both go away
//! once the operands and the postfix operators have a rule of their own.

use crate::explain::causes::Conflict;
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Parties, Step, Subject};
use crate::explain::fixes::text::moving::Layout;
use crate::explain::fixes::text::written::{self, plain_recipe};
use crate::explain::operators::{Families, Rank, Ranking};
use crate::grammar::{NonterminalId, Production, ProductionId, Symbol, bits};
use crate::lower::action::Shape;
use crate::support::edit::Edit;
use crate::support::hash::Set;
use crate::support::source::Span;
use crate::syntax::rust;
use crate::syntax::tree::ActualKind;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// An operand, or a prefix form that can be an argument.
    Primary,
    Postfix,
    Application,
    Other,
}

struct Factoring<'a> {
    subject: Subject<'a>,
    families: &'a Families<'a>,
    ranking: &'a Ranking<'a>,
    operand: NonterminalId,
}

/// Moves the operands and the postfix operators of `operand` to a new rule.
pub fn factor(
    subject: Subject<'_>,
    families: &Families<'_>,
    ranking: &Ranking<'_>,
    operand: NonterminalId,
) -> Option<Step> {
    let grammar = subject.grammar;
    let factoring = Factoring {
        subject,
        families,
        ranking,
        operand,
    };
    let name = subject.fresh_name("primary");
    let (rule, new_operand) = factoring.rule_with_alternatives(&name)?;
    let layout = Layout::of(subject, rule)?;
    let mut moves = Vec::new();
    let mut edits = Vec::new();
    for piece in &layout.pieces {
        let mut productions = grammar.nonterminals[rule].productions.clone();
        productions.retain(|&id| piece.contains(grammar.productions[id].span));
        let forms = factoring.forms(productions);
        let is_moved = forms
            .iter()
            .all(|(_, form)| matches!(form, Form::Primary | Form::Postfix));
        for (production, form) in forms {
            let operands = &production.recipe.as_ref()?.operands;
            match form {
                Form::Postfix if is_moved => {
                    edits.extend(factoring.replace(operands[0].span, &new_operand))
                }
                Form::Application => {
                    edits.extend(factoring.replace(operands[1].span, &new_operand))
                }
                _ => {}
            }
        }
        moves.push(is_moved);
    }
    if edits.is_empty() {
        return None;
    }
    let edits = layout.move_out(&moves, &name, edits)?;
    let mut step = Step::at(
        grammar.nonterminals[rule].span,
        Remedy::FactorOperands(name),
        edits,
    )?;
    if grammar.tree.is_some() {
        step.caveats.push(Caveat::TreeChanges);
    }
    Some(step)
}

impl<'a> Factoring<'a> {
    /// The rule to take productions from, and what stands for the operand once they are in the rule `name`. For
    /// `expr: spanned(kind)`, those are `kind` and `spanned(name)`.
    fn rule_with_alternatives(&self, name: &str) -> Option<(NonterminalId, String)> {
        let grammar = self.subject.grammar;
        let mut rule = self.operand;
        let mut seen = Set::default();
        while let [only] = grammar.nonterminals[rule].productions[..]
            && let [Symbol::Nonterminal(inner)] = grammar.productions[only].rhs[..]
            && seen.insert(inner)
        {
            rule = inner;
        }
        if rule == self.operand {
            return Some((rule, name.to_string()));
        }
        let wrapper = self.subject.definition(self.operand)?;
        let [call, inner] = written::actuals(&wrapper.body)[..] else {
            return None;
        };
        let has_type_of_call = passes_value_on(grammar.productions_of(self.operand).next()?);
        let is_rule = self.subject.sources.text(inner.span) == grammar.nonterminals[rule].name;
        let start = (inner.span.start - call.span.start) as usize;
        let replacement = (start..start + inner.span.range().len(), name.to_string());
        let call = rust::splice(self.subject.sources.text(call.span), [replacement]);
        (has_type_of_call && is_rule).then_some((rule, call))
    }

    /// The productions that `productions` lead to through chains of rules, each with its form.
    fn forms(&self, mut productions: Vec<ProductionId>) -> Vec<(&'a Production, Form)> {
        let grammar = self.subject.grammar;
        let mut forms = Vec::new();
        let mut seen = Set::from_iter([self.operand]);
        while let Some(id) = productions.pop() {
            let production = &grammar.productions[id];
            match production.rhs[..] {
                [Symbol::Nonterminal(inner)] if seen.insert(inner) => {
                    productions.extend(&grammar.nonterminals[inner].productions);
                }
                [Symbol::Nonterminal(_)] => {}
                _ => forms.push((production, self.form(id))),
            }
        }
        forms
    }

    fn form(&self, id: ProductionId) -> Form {
        let grammar = self.subject.grammar;
        let production = &grammar.productions[id];
        let operand = Symbol::Nonterminal(self.operand);
        let is_right_open = matches!(production.rhs.last(), Some(&Symbol::Nonterminal(last))
            if self.families.are_related(last, self.operand));
        if production.rhs == [operand, operand] {
            return Form::Application;
        }
        let is_left_open = production.rhs.first() == Some(&operand);
        let mut starters = grammar.no_terminals();
        let first_item = grammar.first_item[id];
        let item = if is_left_open {
            first_item.advanced()
        } else {
            first_item
        };
        grammar.add_first(item, starters.words_mut());
        let all_have = |rank: Rank| {
            bits::terminals(starters.words())
                .all(|token| self.ranking.of_token(token) == Some(rank))
        };
        // The `<` of `f<t>(x)` has the rank of a comparison, but starts a postfix form here.
        let is_postfix = bits::terminals(starters.words()).all(|token| {
            self.ranking.of_token(token) == Some(Rank::Postfix) || self.ranking.has_two_ranks(token)
        });
        match (is_left_open, is_right_open) {
            (true, false) if is_postfix => Form::Postfix,
            (false, false) if !self.families.is_left_open(production) => Form::Primary,
            (false, false) if production.rhs[0] == Symbol::Nonterminal(production.lhs) => {
                Form::Primary
            }
            (false, true) if all_have(Rank::Argument) => Form::Primary,
            _ => Form::Other,
        }
    }

    /// The edits that put `text` for the operand where it is written within `span`.
    fn replace(&self, span: Span, text: &str) -> Vec<Edit> {
        let name = &self.subject.grammar.nonterminals[self.operand].name;
        let mut edits = Vec::new();
        for mention in self.subject.mentions() {
            if span.contains(mention.actual.span)
                && matches!(&mention.actual.kind, ActualKind::Apply(used, _) if used.text == *name)
            {
                edits.push(Edit::new(mention.actual.span, text));
            }
        }
        edits
    }
}

/// Whether a production yields the value of its symbol, or has no value.
fn passes_value_on(production: &Production) -> bool {
    production
        .recipe
        .as_ref()
        .is_some_and(|recipe| match &recipe.action.shape {
            Shape::Value { fields, .. } => fields.is_empty(),
            Shape::Tuple(parts) => parts.is_empty(),
            _ => false,
        })
}

/// The prefix operators of `conflicts` that sit in a tight layer, but have a looser one as their operand, as in
/// `factor: "-" sum`. Each comes with the layer that it should have. No levels can make such an operator bind tightly.
pub fn loose_prefixes(
    subject: Subject<'_>,
    families: &Families<'_>,
    ranking: &Ranking<'_>,
    conflicts: &[Conflict<'_>],
) -> Vec<(ProductionId, NonterminalId)> {
    let grammar = subject.grammar;
    let productions = Parties::of(conflicts).productions;
    let mut found = Vec::new();
    for &id in &productions {
        let prefix = &grammar.productions[id];
        let Some(&Symbol::Nonterminal(operand)) = prefix.rhs.last() else {
            continue;
        };
        let mut innermost = operand;
        for layer in productions.iter().map(|&other| &grammar.productions[other]) {
            if let Some(&Symbol::Nonterminal(inner)) = layer.rhs.last()
                && families.is_layer(layer)
                && families.wraps(innermost, inner)
                && families.wraps(inner, prefix.lhs)
            {
                innermost = inner;
            }
        }
        if innermost != operand && ranking.of_production(id) == Rank::Prefix {
            found.push((id, innermost));
        }
    }
    found
}

/// Gives a prefix operator the rule `operand`, if that has the type of the one that it has.
pub fn tighten(subject: Subject<'_>, id: ProductionId, operand: NonterminalId) -> Option<Step> {
    let grammar = subject.grammar;
    let production = &grammar.productions[id];
    let &Symbol::Nonterminal(old) = production.rhs.last()? else {
        return None;
    };
    let type_of = |rule: NonterminalId| {
        grammar.nonterminals[rule]
            .ty
            .as_ref()
            .ok()
            .map(|ty| &ty.rust)
    };
    let written = plain_recipe(production)?.operands.last()?.span;
    let name = &grammar.nonterminals[operand].label;
    if type_of(old) != type_of(operand) || production.is_library() {
        return None;
    }
    Step::at(
        written,
        Remedy::TightenOperand(name.clone()),
        vec![Edit::new(written, name)],
    )
}
