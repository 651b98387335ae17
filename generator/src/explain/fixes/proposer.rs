//! Chooses the next step of a plan, from what is left of the conflicts in a draft.

use super::baseline::Review;
use super::plans::{Method, Opening, Plan};
use super::steps::precedence::{self, Winner};
use super::steps::{
    anonymous, equal, inlining, library, lists, operands, recursion, table, tokens,
};
use super::subject::{Parties, Step, Subject, distinct};
use crate::automaton::precedence::Outcome;
use crate::explain::causes::Conflict;
use crate::explain::operators::{Families, Ranking};
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lower::flat::Origin;

/// What a plan comes to next.
pub enum Next {
    Step(Step),
    /// No conflict is left, or only those for `%glr`.
    Done,
    Stuck,
}

impl From<Option<Step>> for Next {
    fn from(step: Option<Step>) -> Next {
        step.map_or(Next::Stuck, Next::Step)
    }
}

pub struct Proposer<'a> {
    pub subject: Subject<'a>,
    pub families: &'a Families<'a>,
    pub plan: Plan,
}

impl<'a> Proposer<'a> {
    fn ranking(&self) -> Ranking<'a> {
        Ranking::new(self.subject.grammar, self.subject.automaton, self.families)
    }

    fn operand(&self, Conflict { state, choice }: Conflict<'_>) -> Option<NonterminalId> {
        self.families
            .contested_operand(self.subject.automaton, state, choice)
    }

    /// As `operand`, whatever else can be reduced.
    fn any_operand(&self, Conflict { state, choice }: Conflict<'_>) -> Option<NonterminalId> {
        let automaton = self.subject.automaton;
        let mut reductions = choice.reductions.iter();
        reductions.find_map(|&id| {
            self.families
                .contested_by(automaton, state, choice.token, id)
        })
    }

    /// The first step. It is `Done` if the plan has none.
    pub fn opening(&self, conflicts: &[Conflict<'_>]) -> Next {
        let subject = self.subject;
        let grammar = subject.grammar;
        let step = match self.plan.opening {
            Opening::None | Opening::KeepOperatorRules => return Next::Done,
            Opening::RemoveDuplicate => {
                equal::remove_duplicate(subject, &conflicts[0].choice.reductions)
            }
            Opening::NameAnonymous => {
                let mut items = conflicts[0].finished(grammar);
                items.extend(conflicts[0].shifting(grammar, subject.automaton));
                anonymous::share(
                    subject,
                    &distinct(items.iter().map(|&item| grammar.items[item].lhs)),
                )
            }
            Opening::MergeEqual => equal::merge(subject, conflicts),
            Opening::TurnRound => {
                let rules = Parties::of(conflicts).rules(grammar).into_iter();
                Step::all(rules.filter_map(|rule| lists::turn_round(subject, rule)))
            }
            Opening::InlineEmpty => {
                let mut rules = Parties::of(conflicts).rules(grammar);
                rules.retain(|&rule| grammar.nullable[rule]);
                self.postpone(&rules, conflicts)
            }
            Opening::Fallback => tokens::fall_back(subject, conflicts),
            Opening::Split => tokens::join_and_split(subject, conflicts[0]),
            Opening::FactorOperands | Opening::FactorArguments => self.factor_operands(conflicts),
        };
        step.into()
    }

    fn factor_operands(&self, conflicts: &[Conflict<'_>]) -> Option<Step> {
        let operand = conflicts
            .iter()
            .find_map(|&conflict| self.any_operand(conflict))?;
        let ranking = self.ranking();
        if self.plan.opening == Opening::FactorArguments
            && !ranking.has_operator_that_starts_argument()
        {
            return None;
        }
        operands::factor(
            self.subject,
            self.families,
            &ranking,
            self.families.head(operand),
        )
    }

    pub fn next(&self, review: &Review<'a>) -> Next {
        let mut pending = review.left.clone();
        if !matches!(self.plan.method, Method::Fork(_)) {
            pending.extend(review.forks.iter().map(|&(conflict, _)| conflict));
        }
        // A new level may settle a conflict that is not between operators. That must go the usual way.
        let mut misdirected = review.newly_settled.clone();
        misdirected.retain(|&conflict| {
            (conflict.choice.outcome == Outcome::Shift)
                != (self.usual_winner(conflict) == Winner::Shift)
                && self.operand(conflict).is_none()
                && self.plan.method != Method::Prefer(Winner::Reduce)
        });

        let mut rivals = pending.clone();
        rivals.retain(|conflict| !conflict.choice.shifts);
        if self.plan.method == Method::Prefer(Winner::Shift) && !rivals.is_empty() {
            return self.postpone_shorter(&rivals).into();
        }
        match self.rank_operators(&pending, review) {
            Next::Done => {}
            other => return other,
        }
        if !misdirected.is_empty() {
            return self.prefer_as_usual(&misdirected).into();
        }
        match self.plan.method {
            _ if pending.is_empty() => Next::Done,
            Method::Fork(_) | Method::OnlyOperators => Next::Done,
            Method::Nothing => Next::Stuck,
            Method::UseLibrary | Method::Postpone => {
                let rules = Parties::of(&pending).rules(self.subject.grammar);
                self.postpone(&rules, &pending).into()
            }
            Method::Prefer(Winner::Shift) => self.prefer_as_usual(&pending).into(),
            Method::Prefer(Winner::Reduce) => self.prefer(&pending, Winner::Reduce).into(),
        }
    }

    fn usual_winner(&self, conflict: Conflict<'_>) -> Winner {
        let Conflict { state, choice } = conflict;
        let mut kernel = self.subject.automaton.core(state).kernel.iter();
        let is_operator = kernel.any(|&item| self.families.continues(item, choice.token));
        if is_operator && precedence::is_on_separator(self.subject.grammar, choice) {
            Winner::Reduce
        } else {
            Winner::Shift
        }
    }

    /// Settles those of `conflicts` that usually go the same way as the first.
    fn prefer_as_usual(&self, conflicts: &[Conflict<'_>]) -> Option<Step> {
        let winner = self.usual_winner(conflicts[0]);
        let mut alike = conflicts.to_vec();
        alike.retain(|&conflict| self.usual_winner(conflict) == winner);
        self.prefer(&alike, winner)
    }

    /// An empty production of the library has no place for a `%prec`, so it is inlined first.
    fn prefer(&self, conflicts: &[Conflict<'_>], winner: Winner) -> Option<Step> {
        let grammar = self.subject.grammar;
        let mut empty_rules = Vec::new();
        for id in Parties::of(conflicts).productions {
            let production = &grammar.productions[id];
            if production.is_library() && production.rhs.is_empty() {
                empty_rules.push(production.lhs);
            }
        }
        if !empty_rules.is_empty() {
            return self.postpone(&empty_rules, conflicts);
        }
        let operators = self.unranked_operators(conflicts);
        if operators.tokens.is_empty() && operators.productions.is_empty() {
            return precedence::prefer(self.subject, self.families, conflicts, winner);
        }
        let ranking = self.ranking();
        if self.has_mixed_operator_rule(&ranking, &operators) {
            return None;
        }
        let mut step = table::rank(self.subject, &ranking, &operators, conflicts, &[])?;
        step.remedies = vec![winner.remedy()];
        Some(step)
    }

    /// Precedence cannot choose between two reductions. But where `callee: e •` meets `e "+" e •`, inlining `callee`
    /// makes that a choice between operators.
    fn postpone_shorter(&self, conflicts: &[Conflict<'_>]) -> Option<Step> {
        let grammar = self.subject.grammar;
        let mut rules = Vec::new();
        for conflict in conflicts {
            let reductions = conflict.choice.reductions.iter();
            let (short, long): (Vec<ProductionId>, Vec<ProductionId>) =
                reductions.partition(|&&id| grammar.productions[id].rhs.len() <= 1);
            let is_empty = |&id: &ProductionId| grammar.productions[id].rhs.is_empty();
            if long.len() > 1 || (long.is_empty() && !short.iter().any(is_empty)) {
                return None;
            }
            rules.extend(short.iter().map(|&id| grammar.productions[id].lhs));
        }
        self.postpone(&distinct(rules), conflicts)
    }

    /// Puts off the reductions of `rules`, each in the way that suits it.
    fn postpone(&self, rules: &[NonterminalId], conflicts: &[Conflict<'_>]) -> Option<Step> {
        let subject = self.subject;
        Step::all(rules.iter().filter_map(|&rule| {
            if subject.grammar.nonterminals[rule].origin != Origin::Own {
                return library::use_twin(subject, rule, conflicts);
            }
            if self.plan.method == Method::UseLibrary {
                return None;
            }
            if !inlining::is_recursive(subject, rule) {
                return inlining::inline(subject, rule);
            }
            lists::take_trailing_separator(subject, rule)
                .or_else(|| lists::turn_round(subject, rule).filter(|step| step.caveats.is_empty()))
                .or_else(|| recursion::factor(subject, rule))
        }))
    }

    /// The next step towards a table for the operators that are among `pending`.
    fn rank_operators(&self, pending: &[Conflict<'a>], review: &Review<'a>) -> Next {
        let subject = self.subject;
        let open = self.open_between_operators(pending);
        let mut conflicts = open.clone();
        conflicts.extend(
            review
                .newly_settled
                .iter()
                .filter(|&&each| self.operand(each).is_some()),
        );
        if conflicts.is_empty() {
            return Next::Done;
        }
        let ranking = self.ranking();
        let rules = self.operator_rules(&ranking, &Parties::of(&open));
        if let Some(step) = self.postpone_operator_rules(&rules, &open) {
            return Next::Step(step);
        }
        let loose = operands::loose_prefixes(subject, self.families, &ranking, &open);
        if !loose.is_empty() {
            let steps = loose
                .iter()
                .map(|&(id, operand)| operands::tighten(subject, id, operand));
            return steps
                .collect::<Option<Vec<Step>>>()
                .and_then(Step::all)
                .into();
        }
        let parties = Parties::of(&conflicts);
        if self.has_mixed_operator_rule(&ranking, &Parties::of(&open)) {
            return Next::Stuck;
        }
        match table::rank(subject, &ranking, &parties, &conflicts, &review.decided) {
            Some(step) if !step.edits.is_empty() => Next::Step(step),
            Some(_) if open.is_empty() => Next::Done,
            _ => Next::Stuck,
        }
    }

    /// All the open conflicts between operators, in the families that `pending` have such conflicts of.
    fn open_between_operators(&self, pending: &[Conflict<'a>]) -> Vec<Conflict<'a>> {
        let operands = distinct(pending.iter().filter_map(|&each| self.any_operand(each)));
        if operands.is_empty() {
            return Vec::new();
        }
        let is_related = |operand| {
            operands
                .iter()
                .any(|&other| self.families.are_related(operand, other))
        };
        let conflicts = self.subject.conflicts();
        conflicts
            .filter(|&each| self.operand(each).is_some_and(is_related))
            .collect()
    }

    /// Those of the tokens and productions of `conflicts` that are operators with no level yet. Whatever level they
    /// get here, they keep it when their own conflicts are fixed, so it must be the conventional one.
    fn unranked_operators(&self, conflicts: &[Conflict<'_>]) -> Parties {
        let subject = self.subject;
        let between_operators: Vec<Conflict<'_>> = subject
            .conflicts()
            .filter(|&each| self.any_operand(each).is_some())
            .collect();
        let operators = Parties::of(&between_operators);
        let mut parties = Parties::of(conflicts);
        parties
            .tokens
            .retain(|token| operators.tokens.contains(token) && !subject.has_precedence(*token));
        parties.productions.retain(|&id| {
            operators.productions.contains(&id)
                && subject.grammar.productions[id].precedence.is_none()
        });
        parties
    }

    /// The rules like `op` in `e op e` and `op e`, each with whether it is a prefix.
    fn operator_rules(
        &self,
        ranking: &Ranking<'_>,
        parties: &Parties,
    ) -> Vec<(NonterminalId, bool)> {
        let grammar = self.subject.grammar;
        let mut rules = Vec::new();
        for &id in &parties.productions {
            let production = &grammar.productions[id];
            let is_prefix = !self.families.is_left_open(production);
            // The operator is the first of `op e`, and the second of `e op ...` or `target op e`.
            let place = match (is_prefix, production.rhs.len()) {
                (true, 2) => 0,
                (true, 3) | (false, 3..) => 1,
                _ => continue,
            };
            if let Symbol::Nonterminal(rule) = production.rhs[place]
                && !self.families.is_layer(production)
                && self.families.is_operator_rule(rule)
                && (self.plan.opening != Opening::KeepOperatorRules
                    || !ranking.has_one_rank(rule, is_prefix))
            {
                rules.push((rule, is_prefix));
            }
        }
        distinct(rules)
    }

    /// One level would do harm to operators that differ in rank.
    fn has_mixed_operator_rule(&self, ranking: &Ranking<'_>, parties: &Parties) -> bool {
        let mut rules = self.operator_rules(ranking, parties).into_iter();
        rules.any(|(rule, is_prefix)| !ranking.has_one_rank(rule, is_prefix))
    }

    fn postpone_operator_rules(
        &self,
        rules: &[(NonterminalId, bool)],
        conflicts: &[Conflict<'_>],
    ) -> Option<Step> {
        let subject = self.subject;
        Step::all(rules.iter().filter_map(|&(rule, _)| {
            match subject.grammar.nonterminals[rule].origin {
                Origin::Own => inlining::inline(subject, rule),
                Origin::Library(_) => library::use_twin(subject, rule, conflicts),
            }
        }))
    }
}
