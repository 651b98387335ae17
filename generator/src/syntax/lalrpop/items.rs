//! Reads a file one item at a time, and builds those items that are not rules.

use super::ast::{Conversion, External, Grammar, MatchItem, MatchKind, Parameter};
use super::builder::{Attributes, Builder};
use super::reader::{self, Pair, Reader, Rule, parts};
use super::rules;
use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::limits::Limits;
use crate::support::source::{FileId, Span};
use crate::syntax::rust;
use crate::syntax::steps::Steps;

const OF_GRAMMAR: [&str; 4] = ["LALR", "table_driven", "recursive_ascent", "test_all"];

/// After an error, it gives the items that could be read.
pub fn read(id: FileId, text: &str, limits: Limits, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut builder = Builder {
        steps: Steps::new(id, text),
        limits,
        diagnostics,
    };
    let mut grammar = Grammar::default();
    while !builder.steps.at_end() {
        match builder.steps.step::<Reader, _>(Rule::item) {
            Ok(item) => add_item(&mut builder, &item, &mut grammar),
            Err(mismatch) => {
                let error = reader::explain(&builder.steps, &mismatch, limits);
                builder.diagnostics.push(error);
                builder.steps.resume_after(mismatch.offset, starts_item);
            }
        }
    }
    if grammar.head.is_none() && !has_errors(builder.diagnostics) {
        let span = grammar
            .rules
            .first()
            .map_or(Span::new(id, 0, 0), |rule| rule.head);
        builder.error(span, "expected `grammar;` before the rules");
    }
    grammar
}

/// Whether a line looks like the start of an item. It is only a guess at where to go on after an error.
fn starts_item(line: &str) -> bool {
    line.starts_with(|first: char| first.is_alphabetic() || first == '#')
}

fn add_item<'a>(builder: &mut Builder<'a, '_>, item: &Pair<'a>, grammar: &mut Grammar) {
    let mut attributes = Vec::new();
    for part in parts(item) {
        match part.as_rule() {
            Rule::attribute => attributes.push(part),
            Rule::inner_attribute | Rule::import => grammar.imports.push(builder.text(&part)),
            Rule::head => {
                for attribute in &attributes {
                    builder.attribute(attribute, &OF_GRAMMAR, &mut Attributes::default());
                }
                add_head(builder, &part, grammar);
            }
            Rule::extern_block => add_extern_block(builder, &part, grammar),
            Rule::match_block => add_match_block(builder, &part, grammar),
            Rule::rule => grammar
                .rules
                .extend(rules::build(builder, &attributes, &part)),
            _ => {}
        }
    }
}

fn add_head<'a>(builder: &mut Builder<'a, '_>, head: &Pair<'a>, grammar: &mut Grammar) {
    let span = builder.span(head);
    if grammar.head.replace(span).is_some() {
        builder.error(span, "the `grammar` declaration is given twice");
    }
    let split = |list: &str| {
        let line = rust::one_line(list);
        rust::split_commas(&line)
            .into_iter()
            .map(str::to_string)
            .collect()
    };
    for part in parts(head) {
        match part.as_rule() {
            Rule::generics => grammar.generics = split(&builder.steps.text(&part).inside(1).text),
            Rule::clause => grammar.predicates = split(part.as_str()),
            Rule::parameter => {
                if let [name, _, ty] = &parts(&part).collect::<Vec<_>>()[..] {
                    grammar.parameters.push(Parameter {
                        name: builder.name(name),
                        ty: builder.text(ty),
                    });
                }
            }
            _ => {}
        }
    }
}

fn add_extern_block<'a>(builder: &mut Builder<'a, '_>, block: &Pair<'a>, grammar: &mut Grammar) {
    for part in parts(block) {
        let inner: Vec<Pair<'a>> = parts(&part).collect();
        match (part.as_rule(), &inner[..]) {
            (Rule::associated_type, [_, name, _, ty, _]) => match name.as_str() {
                "Location" => grammar.location = Some(builder.text(ty)),
                "Error" => grammar.error = Some(builder.text(ty)),
                _ => builder.error(builder.span(name), "expected `Location` or `Error`"),
            },
            (Rule::token_enum, [_, ty, rest @ ..]) => {
                let mut conversions = Vec::new();
                for conversion in rest {
                    conversions.extend(build_conversion(builder, conversion));
                }
                let ty = builder.text(ty);
                if grammar.external.is_some() || !grammar.tiers.is_empty() {
                    builder.error(ty.span, "the tokens are declared twice");
                }
                grammar.external = Some(External { ty, conversions });
            }
            _ => {}
        }
    }
}

/// Gives nothing for a pair of another kind.
fn build_conversion<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>) -> Option<Conversion> {
    let inner: Vec<Pair<'a>> = parts(pair).collect();
    let [written @ .., terminal, _, pattern] = &inner[..] else {
        return None;
    };
    let mut attributes = Attributes::default();
    for attribute in written {
        builder.attribute(attribute, &["cfg"], &mut attributes);
    }
    let pattern = builder.text(pattern);
    Some(Conversion {
        conditions: attributes.conditions,
        terminal: builder.spelling(terminal),
        span: builder.steps.span(pair).at_start().to(pattern.span),
        pattern,
    })
}

fn add_match_block<'a>(builder: &mut Builder<'a, '_>, block: &Pair<'a>, grammar: &mut Grammar) {
    if grammar.external.is_some() || !grammar.tiers.is_empty() {
        let keyword = builder.steps.span(block).part(0.."match".len());
        builder.error(keyword, "the tokens are declared twice");
    }
    for tier in parts(block).filter(|part| part.as_rule() == Rule::tier) {
        let mut items = Vec::new();
        for item in parts(&tier).filter(|part| part.as_rule() == Rule::match_item) {
            let kind = match &parts(&item).collect::<Vec<_>>()[..] {
                [matched, _, name] if name.as_rule() == Rule::skipped => {
                    MatchKind::Skip(builder.spelling(matched))
                }
                [matched, _, name] => {
                    MatchKind::Token(builder.spelling(matched), builder.spelling(name))
                }
                [matched] if matched.as_rule() != Rule::catch_all => {
                    MatchKind::Token(builder.spelling(matched), builder.spelling(matched))
                }
                _ => MatchKind::Rest,
            };
            let span = builder.span(&item);
            items.push(MatchItem { kind, span });
        }
        grammar.tiers.push(items);
    }
}
