//! Bison's declarations. Those that do not shape the automaton are checked, and kept as foreign text.

use super::builder::Builder;
use super::directives::{self, Directive, Shape};
use super::reader::{self, Pair, Rule, Tool};
use super::symbols::Class;
use super::{lists, settings};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::tree::{Associativity, DeclarationKind, Text};

/// Where a declaration stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    BeforeRules,
    AmongRules { has_semicolon: bool },
}

pub fn add<'a>(builder: &mut Builder<'a>, declaration: Pair<'a>, position: Position) {
    let parts = reader::parts(declaration);
    let Some((first, arguments)) = parts.split_first() else {
        return;
    };
    let written = builder.steps.text(first);
    let last = arguments.last().unwrap_or(first);
    let span = written.span.to(builder.steps.span(last));
    let Some(mut directive) = Directive::find(&written.text) else {
        let error = Diagnostic::error(
            written.span,
            format!("unknown declaration `{}`", written.text),
        );
        let error = error.suggest(&written.text, directives::all());
        return builder.remarks.add(error);
    };
    if first.as_rule() == Rule::rust_keyword {
        directive.shape = Shape::Grmtools;
    }
    let kinds: Vec<Rule> = arguments.iter().map(Pair::as_rule).collect();
    builder.extras.has_bisons_own |= directive.is_only_bisons() || kinds.contains(&Rule::tag);
    builder.extras.has_its_own |= directive.shape == Shape::Grmtools;

    if let Some(mistake) = mistake(&directive, &kinds, position, builder.tool) {
        let message = format!("`{}` {mistake}", written.text);
        return builder.remarks.error(span, message);
    }
    let remarks = &mut builder.remarks;
    if let Some(successor) = directive.successor() {
        remarks.deprecated(written.span, &written.text, successor);
    } else if written.text != directive.keyword {
        remarks.deprecated(written.span, &written.text, &directive.keyword);
    } else if directive.shape == Shape::AssignedString && kinds[0] == Rule::equals {
        remarks.deprecated(span, &format!("{} =", written.text), &written.text);
    }
    if let Some(kind) = take_in(builder, &directive, arguments, span) {
        builder.declare(kind, span);
    }
}

/// What is wrong with the place or the arguments of a directive, as the end of a sentence about it.
fn mistake(
    directive: &Directive,
    arguments: &[Rule],
    position: Position,
    tool: Tool,
) -> Option<String> {
    if directive.shape == Shape::Grmtools && tool == Tool::Bison {
        return Some("is for grmtools, and not for Bison".to_string());
    }
    if let Position::AmongRules { has_semicolon } = position {
        if !directive.may_stand_among_rules() {
            return Some("must come before the first `%%`".to_string());
        }
        if !has_semicolon {
            return Some("needs a `;` at its end when it stands among the rules".to_string());
        }
    }
    if !directive.shape.fits(arguments) {
        return Some(format!("takes {}", directive.shape.description()));
    }
    None
}

/// Notes what a directive says, and returns the declaration that stands at its place in the tree.
/// Tokens and `%no-default-prec` get theirs at the end.
fn take_in<'a>(
    builder: &mut Builder<'a>,
    directive: &Directive,
    arguments: &[Pair<'a>],
    span: Span,
) -> Option<DeclarationKind> {
    let keyword = directive.keyword.as_str();
    if let Some(associativity) = associativity(keyword) {
        return Some(DeclarationKind::Precedence {
            associativity,
            symbols: lists::ranked(builder, arguments),
        });
    }
    match keyword {
        "%token" | "%term" => {
            lists::tokens(builder, arguments, span);
            return None;
        }
        "%start" => return Some(start(builder, arguments)),
        "%no-default-prec" => {
            builder.settings.no_default_prec = Some(span);
            return None;
        }
        "%default-prec" => {
            builder.settings.no_default_prec = None;
            return None;
        }
        "%nterm" => lists::described(builder, arguments, Some(Class::Nonterminal)),
        "%type" => lists::described(builder, arguments, None),
        "%destructor" => give_code(builder, arguments, "a destructor"),
        "%printer" => give_code(builder, arguments, "a printer"),
        "%expect" | "%expect-rr" => {
            let conflicts = builder.number(&arguments[0])?;
            settings::expect(&mut builder.settings.overall, keyword, conflicts, span);
        }
        "%define" => {
            let variable = builder.steps.text(&arguments[0]);
            let value = arguments.get(1).map(|value| builder.steps.text(value));
            let remarks = &mut builder.remarks;
            builder.settings.define(&variable, value, remarks);
        }
        "%glr-parser" => {
            builder.settings.counts_reductions = true;
            builder.forking.is_on = true;
            return Some(DeclarationKind::Glr(Vec::new()));
        }
        "%epp" => {
            let symbols = symbols(builder, arguments);
            let remarks = &mut builder.remarks;
            builder.extras.add_wording(symbols, span, remarks);
            return None;
        }
        "%expect-unused" => {
            let symbols = symbols(builder, arguments);
            builder.extras.add_unused(symbols, span);
            return None;
        }
        _ => {}
    }
    Some(DeclarationKind::Foreign)
}

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "%binary" => Some(Associativity::Nonassoc),
        _ => Associativity::from_keyword(keyword),
    }
}

/// Those of the arguments that are symbols.
fn symbols<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>]) -> Vec<Text> {
    let mut symbols = Vec::new();
    for argument in arguments {
        symbols.extend(builder.symbol(argument));
    }
    symbols
}

fn start<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>]) -> DeclarationKind {
    let symbols = symbols(builder, arguments);
    for symbol in &symbols {
        if !builder.starts.insert(symbol.text.clone()) {
            let message = format!("`{}` is already a start symbol", symbol.text);
            builder.remarks.warn(symbol.span, message);
        }
    }
    DeclarationKind::start(symbols)
}

/// Reads the symbols of a `%destructor` or a `%printer`.
fn give_code<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>], what: &'static str) {
    for symbol in symbols(builder, arguments) {
        builder.symbols.give(&symbol, what, &mut builder.remarks);
        builder.described.push(symbol);
    }
}
