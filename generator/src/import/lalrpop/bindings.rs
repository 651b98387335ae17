//! Names the symbols of an alternative, and puts those names in the place of `<>`.

use super::variables::{Code, names_in};
use crate::syntax::lalrpop::ast::{self, Alternative, Key, Marker, Rule, Symbol, SymbolKind};
use crate::syntax::lalrpop::names::Names;
use crate::syntax::lalrpop::token_names::{is_name, snake_case};
use crate::syntax::rust;
use crate::syntax::tree::{Modifier, Pattern, Text};

/// A pattern for every symbol: its own, or else a name that nothing else has. `taken` are the grammar's parameters.
pub fn patterns(
    rule: &Rule,
    alternative: &Alternative,
    names: &Names,
    taken: &[&str],
) -> Vec<Pattern> {
    let symbols = &alternative.symbols;
    let code = Code::new(
        alternative
            .action
            .as_ref()
            .map_or("", |action| &action.code.text),
    );
    let mut taken: Vec<String> = taken.iter().map(|name| name.to_string()).collect();
    for pattern in symbols.iter().filter_map(|symbol| symbol.binding.as_ref()) {
        taken.extend(names_in(pattern).into_iter().map(String::from));
    }
    let wanted: Vec<String> = symbols
        .iter()
        .map(|symbol| describe(symbol, rule, names))
        .collect();
    let selected = ast::selected(symbols);

    // The selected symbols get the first pick.
    let mut order: Vec<usize> = (0..symbols.len()).collect();
    order.sort_by_key(|index| !selected.contains(index));
    let mut patterns = vec![Pattern::Wildcard; symbols.len()];
    for index in order {
        if let Some(pattern) = &symbols[index].binding {
            patterns[index] = pattern.clone();
            continue;
        }
        let base = &wanted[index];
        let has_twin = selected
            .iter()
            .any(|&other| other != index && wanted[other] == *base);
        let plain = [base.clone(), "value".to_string()]
            .into_iter()
            .filter(|_| !has_twin);
        let mut candidates = plain.chain((1..).map(|number| format!("{base}{number}")));
        let is_free = |name: &String| {
            is_name(name)
                && name != "error"
                && rust::identifier(name).as_ref() == Some(name)
                && !taken.contains(name)
                && !code.may_use(name)
        };
        let text = candidates.find(is_free).expect("there are numbers enough");
        taken.push(text.clone());
        patterns[index] = Pattern::Name {
            name: Text {
                text,
                span: symbols[index].span,
            },
            mutable: false,
        };
    }
    patterns
}

/// What to call the value of a symbol.
fn describe(symbol: &Symbol, rule: &Rule, names: &Names) -> String {
    let word = match &symbol.kind {
        SymbolKind::Plain(spelling) => match &spelling.key {
            Key::Name(name)
                if name.len() == 1
                    && rule.parameters.len() == 1
                    && rule.parameter(name).is_some() =>
            {
                "value".to_string()
            }
            Key::Name(name) => snake_case(name),
            key => snake_case(names.get(key).unwrap_or_default()),
        },
        SymbolKind::Call(callee, arguments) => {
            let name = snake_case(&callee.text);
            let is_list = ["comma", "list", "sep", "more", "many"]
                .iter()
                .any(|word| name.contains(word));
            let is_literal = |argument: &&Symbol| matches!(&argument.kind, SymbolKind::Plain(spelling) if matches!(spelling.key, Key::Literal(_)));
            match arguments.iter().find(|argument| !is_literal(argument)) {
                Some(item) if is_list => plural(describe(item, rule, names)),
                Some(Symbol {
                    kind: SymbolKind::Plain(spelling),
                    ..
                }) if rule.parameter(&spelling.written.text).is_some() => name,
                Some(argument) => describe(argument, rule, names),
                None => name,
            }
        }
        SymbolKind::Group(parts) => match ast::selected(parts)[..] {
            [only] => describe(&parts[only], rule, names),
            _ => "part".to_string(),
        },
        SymbolKind::Repeat(inner, Modifier::Option) => describe(inner, rule, names),
        SymbolKind::Repeat(inner, _) => plural(describe(inner, rule, names)),
        SymbolKind::Marker(Marker::Left) => "start".to_string(),
        SymbolKind::Marker(Marker::Right) => "end".to_string(),
        SymbolKind::Recovery => "recovery".to_string(),
    };
    // The digits of a level, as in `Expr3`, say nothing about a value.
    let word = word.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    if word.starts_with(char::is_alphabetic) && is_name(word) {
        word
    } else {
        "value"
    }
    .to_string()
}

fn plural(word: String) -> String {
    if word.ends_with(['s', 'x', 'y']) {
        word + "_list"
    } else {
        word + "s"
    }
}

/// A pattern as a `.mly` file has it, with a `_` for each name that is not `wanted`. There is none if no name is left.
pub fn spell(pattern: &Pattern, wanted: &dyn Fn(&str) -> bool) -> Option<String> {
    match pattern {
        Pattern::Name {
            name,
            mutable: true,
        } if wanted(&name.text) => Some(format!("mut {}", name.text)),
        Pattern::Name { name, .. } if wanted(&name.text) => Some(name.text.clone()),
        Pattern::Tuple(parts) => {
            let parts: Vec<Option<String>> = parts.iter().map(|part| spell(part, wanted)).collect();
            let texts: Vec<&str> = parts
                .iter()
                .map(|part| part.as_deref().unwrap_or("_"))
                .collect();
            parts
                .iter()
                .any(Option::is_some)
                .then(|| format!("({})", texts.join(", ")))
        }
        _ => None,
    }
}

/// An expression for all that a pattern has matched.
pub fn value(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Name { name, .. } => rust::identifier(&name.text).unwrap_or_default(),
        Pattern::Tuple(parts) => format!(
            "({})",
            parts.iter().map(value).collect::<Vec<_>>().join(", ")
        ),
        Pattern::Wildcard | Pattern::Pun(_) => "_".to_string(),
    }
}

/// The code of an action with no `<>` left. LALRPOP replaces those even in strings, which makes `"{<>}"` work.
pub fn fill(code: &str, symbols: &[Symbol], patterns: &[Pattern]) -> String {
    let selected = ast::selected(symbols);
    let values: Vec<String> = selected
        .iter()
        .map(|&index| value(&patterns[index]))
        .collect();
    let has_names = symbols.iter().any(|symbol| symbol.binding.is_some());
    let holes: Vec<usize> = code.match_indices("<>").map(|(start, _)| start).collect();

    let mut edits = Vec::new();
    for (number, &start) in holes.iter().enumerate() {
        let is_one_each = !has_names && holes.len() == values.len();
        let filling = if is_one_each {
            values[number].clone()
        } else {
            values.join(", ")
        };
        edits.push((start..start + 2, filling));
    }
    // These are LALRPOP's own names, which some actions use.
    for token in rust::tokens(code) {
        let number = token
            .text
            .strip_prefix("__")
            .and_then(|digits| digits.parse::<usize>().ok());
        if let Some(value) = number
            .and_then(|number| values.get(number))
            .filter(|_| !has_names)
        {
            edits.push((token.range(), value.clone()));
        } else if token.text == "__lalrpop_util" {
            edits.push((token.range(), "lalrpop_util".to_string()));
        }
    }
    edits.sort_by_key(|(range, _)| range.start);
    rust::splice(code, edits)
}
