//! Restates the conditions `~~` and `!~` of macros as comparisons with a list of literals.

use super::ast::{Grammar, Key, Spelling, SymbolKind};
use super::regexes::Matcher;
use crate::support::diagnostic::Diagnostic;

/// Gives each such guard those of all literal arguments in the grammar in which its regex is found.
pub fn resolve(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let arguments = literal_arguments(grammar);
    let alternatives = grammar
        .rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives);
    for guard in alternatives.filter_map(|alternative| alternative.guard.as_mut()) {
        let Key::Literal(regex) = &guard.operand.key else {
            continue;
        };
        if !guard.is_search {
            continue;
        }
        let Some(matcher) = Matcher::anywhere(regex) else {
            diagnostics.push(Diagnostic::error(
                guard.operand.written.span,
                "this is no regex, or too large a one",
            ));
            continue;
        };
        guard.literals = arguments.clone();
        guard
            .literals
            .retain(|literal| matches!(&literal.key, Key::Literal(text) if matcher.matches(text)));
        if guard.literals.is_empty() {
            // An `%if` needs something to compare with, and no argument is this.
            let mut unused = guard.operand.clone();
            while arguments.iter().any(|literal| literal.key == unused.key) {
                unused.written.text.insert(1, '~');
                unused = Spelling::literal(unused.written);
            }
            guard.literals.push(unused);
        }
    }
}

/// Each once.
fn literal_arguments(grammar: &Grammar) -> Vec<Spelling> {
    let mut literals: Vec<Spelling> = Vec::new();
    grammar.for_each_symbol(&mut |_, _, symbol| {
        let SymbolKind::Call(_, arguments) = &symbol.kind else {
            return;
        };
        for argument in arguments {
            if let SymbolKind::Plain(spelling) = &argument.kind
                && matches!(spelling.key, Key::Literal(_))
                && literals.iter().all(|known| known.key != spelling.key)
            {
                literals.push(spelling.clone());
            }
        }
    });
    literals
}
