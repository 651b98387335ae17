//! Builds the syntax tree of a rule.
//!
//! Symbols and bindings nest, and so these functions recurse, as far as [`Limit::Nesting`] allows.

use super::ast::{self, Action, Alternative, Guard, Marker, Symbol, SymbolKind, Visibility};
use super::builder::{Attributes, Builder};
use super::reader::{Pair, Rule, parts, too_deep};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limit;
use crate::syntax::tree::{Modifier, Pattern, Text};

/// `written` are the attributes before it.
pub fn build<'a>(
    builder: &mut Builder<'a, '_>,
    written: &[Pair<'a>],
    pair: &Pair<'a>,
) -> Option<ast::Rule> {
    let mut attributes = Attributes::default();
    for attribute in written {
        builder.attribute(attribute, &["cfg", "inline"], &mut attributes);
    }
    let name = parts(pair).find(|part| part.as_rule() == Rule::name)?;
    let mut rule = ast::Rule {
        conditions: attributes.conditions,
        is_inline: attributes.is_inline,
        visibility: Visibility::Private,
        name: builder.name(&name),
        parameters: Vec::new(),
        ty: None,
        alternatives: Vec::new(),
        head: builder
            .steps
            .span(written.first().unwrap_or(pair))
            .at_start(),
    };
    for part in parts(pair) {
        match part.as_rule() {
            Rule::visibility if part.as_str() == "pub" => rule.visibility = Visibility::Public,
            Rule::visibility => rule.visibility = Visibility::Restricted,
            Rule::macro_parameters => {
                let names = parts(&part).filter(|name| name.as_rule() == Rule::name);
                rule.parameters = names.map(|name| builder.name(&name)).collect();
            }
            Rule::ty => rule.ty = Some(rule_type(builder, &part, &rule)),
            Rule::equals | Rule::open_brace => rule.head = rule.head.to(builder.steps.span(&part)),
            Rule::alternative => rule.alternatives.push(alternative(builder, &part)?),
            _ => {}
        }
    }
    if rule.alternatives.is_empty() {
        builder.error(
            rule.name.span,
            format!("`{}` has no alternatives", rule.name.text),
        );
    }
    Some(rule)
}

/// `#X#` is the type of the symbol `X`. For a parameter, that is what `X` alone means too.
fn rule_type<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>, rule: &ast::Rule) -> Text {
    let mut ty = builder.text(pair);
    for parameter in &rule.parameters {
        ty.text = ty
            .text
            .replace(&format!("#{}#", parameter.text), &parameter.text);
    }
    if crate::syntax::rust::tokens(&ty.text)
        .iter()
        .any(|token| token.text == "#")
    {
        let error = Diagnostic::error(
            ty.span,
            "the type of a symbol between `#`s cannot be ported",
        );
        builder.diagnostics.push(error.help("write the type out"));
    }
    ty
}

fn alternative<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>) -> Option<Alternative> {
    let mut alternative = Alternative::plain(Vec::new(), builder.span(pair));
    let mut attributes = Attributes::default();
    let mut is_fallible = false;
    for part in parts(pair) {
        match part.as_rule() {
            Rule::attribute => {
                builder.attribute(&part, &["cfg", "precedence", "assoc"], &mut attributes)
            }
            Rule::symbol => alternative.symbols.push(symbol(builder, &part, 0)?),
            Rule::guard => alternative.guard = guard(builder, &part),
            Rule::fallible => is_fallible = true,
            Rule::code => {
                let code = builder.text(&part);
                alternative.action = Some(Action { code, is_fallible });
            }
            // `=>@L` has the value that `@L` has there.
            Rule::marker => {
                for earlier in &mut alternative.symbols {
                    earlier.is_chosen = false;
                    earlier.binding = None;
                }
                let mut last = Symbol::new(marker(&part), builder.span(&part));
                last.is_chosen = true;
                alternative.symbols.push(last);
            }
            _ => {}
        }
    }
    alternative.conditions = attributes.conditions;
    alternative.level = attributes.level;
    alternative.side = attributes.side;
    check_bindings(builder, &alternative);
    Some(alternative)
}

fn check_bindings(builder: &mut Builder<'_, '_>, alternative: &Alternative) {
    let symbols = &alternative.symbols;
    let Some(named) = symbols.iter().find(|symbol| symbol.binding.is_some()) else {
        return;
    };
    if alternative.action.is_none() {
        builder.error(named.span, "an alternative with names needs an action");
    } else if let Some(other) = symbols
        .iter()
        .find(|symbol| symbol.is_chosen && symbol.binding.is_none())
    {
        let error = Diagnostic::error(other.span, "this symbol needs a name")
            .also(named.span, "as this one has one");
        builder.diagnostics.push(error);
    }
}

fn guard<'a>(builder: &Builder<'a, '_>, pair: &Pair<'a>) -> Option<Guard> {
    let [_, parameter, comparison, operand] = &parts(pair).collect::<Vec<_>>()[..] else {
        return None;
    };
    let operand = builder.spelling(operand);
    Some(Guard {
        parameter: builder.name(parameter),
        is_negated: comparison.as_str().starts_with('!'),
        is_search: comparison.as_str().ends_with('~'),
        literals: vec![operand.clone()],
        operand,
        span: builder.span(pair),
    })
}

fn marker(pair: &Pair<'_>) -> SymbolKind {
    SymbolKind::Marker(if pair.as_str() == "@L" {
        Marker::Left
    } else {
        Marker::Right
    })
}

/// Reports a pair that lies too deep.
fn check_depth<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>, depth: usize) -> Option<()> {
    if depth > builder.limits.get(Limit::Nesting) {
        let error = too_deep(builder.steps.span(pair).at_start(), builder.limits);
        builder.diagnostics.push(error);
        return None;
    }
    Some(())
}

/// `depth` is the number of symbols that it lies within.
fn symbol<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>, depth: usize) -> Option<Symbol> {
    let mut binding = None;
    for part in parts(pair) {
        if part.as_rule() != Rule::repeated {
            binding = Some(pattern(builder, &part, 0)?);
            continue;
        }
        let mut symbol = repeated(builder, &part, depth)?;
        if binding.is_some() && depth > 0 {
            builder.error(
                symbol.span,
                "a symbol within a group or an argument cannot have a name",
            );
        }
        symbol.is_chosen = pair.as_str().starts_with('<');
        symbol.binding = binding;
        return Some(symbol);
    }
    None
}

fn repeated<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>, depth: usize) -> Option<Symbol> {
    let inner: Vec<Pair<'a>> = parts(pair).collect();
    let (first, modifiers) = inner.split_first()?;
    // `X?` stands for `ioption(X)`, so each modifier is one more level.
    let depth = depth + modifiers.len();
    check_depth(builder, pair, depth)?;
    let mut symbols = Vec::new();
    for part in parts(first).filter(|part| part.as_rule() == Rule::symbol) {
        symbols.push(symbol(builder, &part, depth + 1)?);
    }
    let kind = match first.as_rule() {
        Rule::call => SymbolKind::Call(builder.name(&parts(first).next()?), symbols),
        Rule::group => SymbolKind::Group(symbols),
        Rule::marker => marker(first),
        Rule::recovery => SymbolKind::Recovery,
        _ => SymbolKind::Plain(builder.spelling(first)),
    };
    let mut symbol = Symbol::new(kind, builder.steps.span(first));
    for sign in modifiers {
        let span = symbol.span.to(builder.steps.span(sign));
        let modifier = Modifier::from_sign(sign.as_str())?;
        symbol = Symbol::new(SymbolKind::Repeat(Box::new(symbol), modifier), span);
    }
    Some(symbol)
}

fn pattern<'a>(builder: &mut Builder<'a, '_>, pair: &Pair<'a>, depth: usize) -> Option<Pattern> {
    check_depth(builder, pair, depth)?;
    if pair.as_rule() == Rule::variable {
        let name = builder.name(&parts(pair).last()?);
        if name.text == "_" {
            return Some(Pattern::Wildcard);
        }
        let mutable = parts(pair).count() > 1;
        return Some(Pattern::Name { name, mutable });
    }
    let mut patterns = Vec::new();
    for part in parts(pair) {
        patterns.push(pattern(builder, &part, depth + 1)?);
    }
    Some(Pattern::Tuple(patterns))
}
