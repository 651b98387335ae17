//! Reports the unknown symbols of a grammar, in LALRPOP's terms.
//!
//! Later stages would find them too, but not under a `#[cfg]` that does not hold, and they would take the name of a rule of
//! the library for that.

use super::ast::{Grammar, Key, SymbolKind};
use super::terminals::Terminal;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::source::Span;

/// Each suggestion scans every name, so only this many errors get one.
const MOST_SUGGESTIONS: usize = 50;

pub fn check(grammar: &Grammar, terminals: &[Terminal], diagnostics: &mut Vec<Diagnostic>) {
    let spellings = terminals
        .iter()
        .filter_map(|terminal| terminal.spelling.as_ref());
    let declared: Set<&Key> = spellings.map(|spelling| &spelling.key).collect();
    let rules: Set<&str> = grammar.rules.iter().map(|rule| &*rule.name.text).collect();
    for rule in &grammar.rules {
        if declared.contains(&Key::Name(rule.name.text.clone())) {
            let message = format!("`{}` is the name of a terminal too", rule.name.text);
            diagnostics.push(Diagnostic::error(rule.name.span, message));
        }
    }
    if let Some(head) = grammar
        .head
        .filter(|_| !grammar.rules.iter().any(|rule| rule.is_start()))
    {
        let error = Diagnostic::error(head, "the grammar has no start symbol");
        diagnostics.push(error.help("mark a rule `pub`"));
    }

    // A literal that is an argument may be there only to be compared.
    let mut arguments: Set<Span> = Set::default();
    grammar.for_each_symbol(&mut |rule, _, symbol| {
        let name = match &symbol.kind {
            SymbolKind::Call(callee, parts) => {
                arguments.extend(parts.iter().map(|part| part.span));
                &callee.text
            }
            SymbolKind::Plain(spelling) if declared.contains(&spelling.key) => return,
            SymbolKind::Plain(spelling) => match &spelling.key {
                Key::Name(name) => name,
                Key::Literal(_) if arguments.contains(&symbol.span) => return,
                _ => {
                    let block = if grammar.external.is_some() {
                        "extern"
                    } else {
                        "match"
                    };
                    let message = format!(
                        "the `{block}` block has no terminal `{}`",
                        spelling.written.text
                    );
                    return diagnostics.push(Diagnostic::error(symbol.span, message));
                }
            },
            _ => return,
        };
        if rules.contains(&**name) || rule.parameter(name).is_some() {
            return;
        }
        let mut error = Diagnostic::error(symbol.span, format!("unknown symbol `{name}`"));
        if diagnostics.len() < MOST_SUGGESTIONS {
            error = error.suggest(name, grammar.rules.iter().map(|other| &*other.name.text));
        }
        diagnostics.push(error);
    });
}
