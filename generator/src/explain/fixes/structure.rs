//! Candidates that rewrite the grammar and keep its language: `%inline`, `ioption`, left recursion, and
//! the removal of a duplicate. Most put off a decision until the parser has seen more.

use super::anonymous;
use super::subject::{Candidate, Subject};
use crate::explain::causes::Group;
use crate::explain::explanation::{Edit, Remedy};
use crate::grammar::{Grammar, ItemId, NonterminalId, Production, ProductionId, Symbol};
use crate::lower::flat::{Operand, Origin, Recipe};
use crate::support::hash::Set;
use crate::support::source::Span;
use crate::syntax::tree::{Dialect, Modifier};

/// How many conflicts of a group are looked at for rules to change.
const SAMPLED: usize = 200;

/// The library's lists that have a left-recursive twin, whose name starts with `left_`.
const RIGHT_RECURSIVE_LISTS: [&str; 4] = [
    "list",
    "nonempty_list",
    "separated_list",
    "separated_nonempty_list",
];

/// The most promising come first.
pub fn candidates(subject: Subject<'_>, group: &Group<'_>) -> Vec<Candidate> {
    let grammar = subject.grammar;
    let mut finished = Vec::new();
    let mut shifting = Vec::new();
    for conflict in group.conflicts.iter().take(SAMPLED) {
        finished.extend(conflict.finished(grammar));
        shifting.extend(conflict.shifting(grammar, subject.automaton));
    }

    let first_reductions = &group.conflicts[0].choice.reductions;
    let mut attempts = vec![remove_duplicate(grammar, first_reductions)];
    if group.is_about_operators() {
        attempts.push(inline(subject, &operator_rules(grammar, &finished)));
    } else {
        let rule_of = |&item: &ItemId| grammar.items[item].lhs;
        let reduced = distinct(finished.iter().map(rule_of));
        let involved = distinct(finished.iter().chain(&shifting).map(rule_of));
        attempts.push(anonymous::share(subject, &involved));
        attempts.push(inline_option(subject, &reduced));
        for &rule in involved.iter().take(3) {
            attempts.push(left_recursion(subject, rule));
        }
        attempts.push(inline(subject, &reduced));
        if let [first, second, ..] = reduced[..] {
            attempts.push(inline(subject, &[first]));
            attempts.push(inline(subject, &[second]));
        }
        if involved.len() > reduced.len() {
            attempts.push(inline(subject, &involved));
        }
    }
    attempts.into_iter().flatten().collect()
}

fn distinct(rules: impl IntoIterator<Item = NonterminalId>) -> Vec<NonterminalId> {
    let mut seen = Set::default();
    rules
        .into_iter()
        .filter(|&rule| seen.insert(rule))
        .collect()
}

/// The rules in the productions of `items` that are made of tokens alone, as `op: "+" | "*"` is.
fn operator_rules(grammar: &Grammar, items: &[ItemId]) -> Vec<NonterminalId> {
    let has_only_tokens = |production: &Production| {
        production
            .rhs
            .iter()
            .all(|symbol| matches!(symbol, Symbol::Terminal(_)))
    };
    let mut rules = Vec::new();
    for &item in items {
        for &symbol in &grammar.productions[grammar.items[item].production].rhs {
            if let Symbol::Nonterminal(rule) = symbol
                && grammar.productions_of(rule).all(has_only_tokens)
            {
                rules.push(rule);
            }
        }
    }
    distinct(rules)
}

/// How a production was written, unless rules were inlined into it. Then its text stands for other
/// productions too, and cannot be edited for this one alone.
fn plain_recipe(production: &Production) -> Option<&Recipe> {
    let recipe = production.recipe.as_deref()?;
    let is_plain = recipe
        .operands
        .iter()
        .all(|operand| operand.inlined.is_none());
    is_plain.then_some(recipe)
}

/// Deletes the first of `reductions` that repeats an earlier one.
fn remove_duplicate(grammar: &Grammar, reductions: &[ProductionId]) -> Option<Candidate> {
    for (index, &later) in reductions.iter().enumerate() {
        let later = &grammar.productions[later];
        for &earlier in &reductions[..index] {
            let earlier = &grammar.productions[earlier];
            if later.lhs == earlier.lhs && later.rhs == earlier.rhs && later.span != earlier.span {
                let deletion = Edit {
                    span: plain_recipe(later)?.alternative?,
                    text: String::new(),
                };
                return Candidate::new(Remedy::RemoveDuplicate, vec![deletion]);
            }
        }
    }
    None
}

/// Marks those of `rules` `%inline` that can be.
fn inline(subject: Subject<'_>, rules: &[NonterminalId]) -> Option<Candidate> {
    let mut edits = Vec::new();
    let mut names = Vec::new();
    for &rule in rules {
        if !can_inline(subject.grammar, rule) {
            continue;
        }
        let name = subject.grammar.nonterminals[rule].span;
        let edit = Edit {
            span: subject.let_before(name).unwrap_or(name.at_start()),
            text: "%inline ".to_string(),
        };
        // The instances of a rule with parameters have one definition.
        if !edits.contains(&edit) {
            edits.push(edit);
            names.push(subject.sources.text(name).to_string());
        }
    }
    Candidate::new(Remedy::Inline(names), edits)
}

fn can_inline(grammar: &Grammar, rule: NonterminalId) -> bool {
    let itself = Symbol::Nonterminal(rule);
    let is_recursive = grammar
        .productions_of(rule)
        .any(|production| production.rhs.contains(&itself));
    let is_start = grammar
        .starts
        .iter()
        .any(|start| start.symbol == rule || grammar.productions[start.production].lhs == rule);
    let is_own = grammar.nonterminals[rule].origin == Origin::Own;
    grammar.dialect == Dialect::Menhir && is_own && !is_recursive && !is_start
}

/// A use of a library rule in the user's text.
struct Call<'a> {
    span: Span,
    name: &'a str,
    arguments: &'a str,
}

impl<'a> Call<'a> {
    /// Reads `name(arguments)`, or a short form such as `x?`.
    fn read(subject: Subject<'a>, span: Span) -> Option<Call<'a>> {
        let text = subject.sources.text(span);
        for modifier in Modifier::ALL {
            if let Some(argument) = text.strip_suffix(modifier.sign()) {
                return Some(Call {
                    span,
                    name: modifier.rule(),
                    arguments: argument.trim(),
                });
            }
        }
        let (name, arguments) = text.strip_suffix(')')?.split_once('(')?;
        Some(Call {
            span,
            name: name.trim(),
            arguments,
        })
    }
}

/// Each place outside the library that calls a library rule which is, or directly uses, `rule`.
fn calls(subject: Subject<'_>, rule: NonterminalId) -> Vec<Call<'_>> {
    let grammar = subject.grammar;
    let sources = subject.sources;
    let mut wanted = vec![Symbol::Nonterminal(rule)];
    // `separated_list` has no recursion of its own: it wraps this rule.
    if let Origin::Library(name) = &grammar.nonterminals[rule].origin
        && name == "separated_nonempty_list"
    {
        for production in grammar.productions.iter() {
            if production.rhs == [Symbol::Nonterminal(rule)] && production.is_library() {
                wanted.push(Symbol::Nonterminal(production.lhs));
            }
        }
    }
    // An operand that stands for an inlined rule of the user's has the call inside that rule.
    let is_call = |operand: &Operand| {
        let hides_call = operand
            .inlined
            .as_ref()
            .is_some_and(|inner| sources.is_grammar(inner.span.file));
        sources.is_grammar(operand.span.file) && operand.width() == 1 && !hides_call
    };
    let mut spans = Vec::new();
    for production in grammar.productions.iter() {
        if !production.rhs.iter().any(|symbol| wanted.contains(symbol)) {
            continue;
        }
        production.for_each_recipe(&mut |recipe, offset| {
            for (operand, start) in recipe.placed_operands(offset) {
                if is_call(operand) && wanted.contains(&production.rhs[start]) {
                    spans.push(operand.span);
                }
            }
        });
    }
    spans.sort();
    spans.dedup();
    spans
        .into_iter()
        .filter_map(|span| Call::read(subject, span))
        .collect()
}

/// Rewrites with `ioption` the calls of those of `rules` that are the library's and can be empty.
fn inline_option(subject: Subject<'_>, rules: &[NonterminalId]) -> Option<Candidate> {
    let grammar = subject.grammar;
    let mut edits = Vec::new();
    let mut changes_type = false;
    for &rule in rules {
        if !grammar.nullable[rule] || grammar.nonterminals[rule].origin == Origin::Own {
            continue;
        }
        for call in calls(subject, rule) {
            let arguments = call.arguments;
            let text = match call.name {
                "option" | "boption" | "loption" => format!("ioption({arguments})"),
                "list" | "left_list" | "separated_list" | "trailing_list" => {
                    let nonempty = call.name.replace("list", "nonempty_list");
                    format!("ioption({nonempty}({arguments}))")
                }
                _ => continue,
            };
            changes_type |= call.name != "option";
            edits.push(Edit {
                span: call.span,
                text,
            });
        }
    }
    Candidate::new(Remedy::InlineOption { changes_type }, edits)
}

/// Makes `rule` left-recursive, if it is a right-recursive list.
fn left_recursion(subject: Subject<'_>, rule: NonterminalId) -> Option<Candidate> {
    let own = subject.grammar.nonterminals[rule].origin == Origin::Own;
    let mut edits = Vec::new();
    if own {
        edits.push(turn_round(subject, rule)?);
    } else {
        for call in calls(subject, rule) {
            if RIGHT_RECURSIVE_LISTS.contains(&call.name) {
                edits.push(Edit {
                    span: call.span,
                    text: format!("left_{}({})", call.name, call.arguments),
                });
            }
        }
    }
    Candidate::new(Remedy::LeftRecursion { own }, edits)
}

/// Rewrites `xs: base | base more xs` as `xs: base | xs more base`, which has the same language.
/// `base` may be empty.
fn turn_round(subject: Subject<'_>, rule: NonterminalId) -> Option<Edit> {
    let grammar = subject.grammar;
    let sources = subject.sources;
    let mut productions: Vec<&Production> = grammar.productions_of(rule).collect();
    productions.sort_by_key(|production| production.rhs.len());
    let [base, longer] = productions[..] else {
        return None;
    };
    let before_recursion = longer.rhs.strip_suffix(&[Symbol::Nonterminal(rule)])?;
    let more = before_recursion.strip_prefix(&base.rhs[..])?;
    let recipe = plain_recipe(longer)?;

    let mut texts = Vec::new();
    for operand in &recipe.operands {
        texts.push(sources.text(operand.producer));
    }
    let (base_texts, rest) = texts.split_at(base.rhs.len());
    let (more_texts, recursion_texts) = rest.split_at(more.len());
    let has_semicolons =
        grammar.dialect == Dialect::Menhir && sources.text(recipe.span).contains("; ");
    let separator = if has_semicolons { "; " } else { " " };
    let turned = [recursion_texts, more_texts, base_texts].concat();
    Some(Edit {
        span: recipe.span,
        text: turned.join(separator),
    })
}
