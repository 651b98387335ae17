//! `%layout`: its three tokens and its brackets.

use super::regexes;
use crate::lower::declarations::{Declared, twice};
use crate::lower::ids::TerminalId;
use crate::lower::lexicon::{Layout, Lexicon, Rule, Trigger};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::source::Span;
use crate::syntax::tree::{Declaration, DeclarationKind, Text};

/// Gives the lexicon its layout, even a faulty one, so that no further errors come of its absence. Returns where
/// that is declared.
pub fn collect(
    declarations: &[&Declaration],
    declared: &Declared,
    lexicon: &mut Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Span> {
    let mut first = None;
    for declaration in declarations {
        let DeclarationKind::Layout { tokens, brackets } = &declaration.kind else {
            continue;
        };
        if let Some(first) = first {
            diagnostics.push(twice("`%layout` is given", declaration.span, first));
            continue;
        }
        first = Some(declaration.span);
        let [newline, indent, dedent] = tokens
            .each_ref()
            .map(|name| supply(name, declared, &mut lexicon.rules, diagnostics));
        let mut layout = Layout {
            newline,
            indent,
            dedent,
            openers: Vec::new(),
            closers: Vec::new(),
        };
        add_brackets(brackets, declared, &lexicon.rules, &mut layout, diagnostics);
        lexicon.layout = Some(layout);
    }
    first
}

/// Adds the rule for one of the three tokens to those of the ones before it, and returns its index.
fn supply(
    name: &Text,
    declared: &Declared,
    rules: &mut Vec<Rule>,
    diagnostics: &mut Vec<Diagnostic>,
) -> usize {
    let token = find_token(name, declared, diagnostics);
    if let Some(token) = token {
        let terminal = &declared.terminals[token];
        if let Some(first) = rules.iter().find(|rule| rule.token == Some(token)) {
            let what = format!("`%layout` is given `{}`", terminal.name);
            let error = twice(&what, name.span, first.pattern.span);
            diagnostics.push(
                error.note("it needs three tokens: for the end of a line, an indent and a dedent"),
            );
        } else if let Some(ty) = terminal.ty.as_ref().filter(|ty| !ty.rust.is_unit()) {
            let error = Diagnostic::error(name.span, "a token of `%layout` cannot carry a value")
                .label("the lexer supplies this token")
                .also(ty.span, "but has no value of this type");
            diagnostics.push(error);
        }
    }
    rules.push(Rule::without_pattern(token, Trigger::Supplied, name.span));
    rules.len() - 1
}

fn add_brackets(
    brackets: &[Text],
    declared: &Declared,
    supplied: &[Rule],
    layout: &mut Layout,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if let [.., last] = brackets
        && brackets.len() % 2 == 1
    {
        let error = Diagnostic::error(
            last.span,
            "the brackets after `except` do not come in pairs",
        )
        .label("this one is left over")
        .help(r#"write each opening bracket with its closing one, as in `except "[" "]" "(" ")"`"#);
        diagnostics.push(error);
        return;
    }
    for (index, name) in brackets.iter().enumerate() {
        let Some(token) = find_token(name, declared, diagnostics) else {
            continue;
        };
        let (own, opposite) = if index % 2 == 0 {
            (&mut layout.openers, &layout.closers)
        } else {
            (&mut layout.closers, &layout.openers)
        };
        if supplied.iter().any(|rule| rule.token == Some(token)) {
            let message = format!(
                "`%layout` supplies `{}`, so it cannot be a bracket",
                name.text
            );
            diagnostics.push(Diagnostic::error(name.span, message));
        } else if opposite.contains(&token) {
            let message = format!("`{}` cannot both open and close a bracket", name.text);
            let error = Diagnostic::error(name.span, message)
                .note("after `except`, each opening bracket is followed by its closing one");
            diagnostics.push(error);
        } else if !own.contains(&token) {
            own.push(token);
        }
    }
}

fn find_token(
    name: &Text,
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<TerminalId> {
    match declared.find_lexed_token(name) {
        Ok(token) => Some(token),
        Err(error) => {
            diagnostics.push(*error);
            None
        }
    }
}

/// Warns unless the `%skip`s may take a line break, also as Windows writes it. `layout` is where that is declared.
pub fn warn_of_line_breaks(layout: Span, lexicon: &Lexicon, diagnostics: &mut Vec<Diagnostic>) {
    let is_skipped = |text: &str| {
        lexicon.rules.iter().any(|rule| {
            let skips = rule.token.is_none() && rule.trigger == Trigger::Match && !rule.joins;
            skips && (rule.steers() || regexes::matches(lexicon, rule, text) != Some(false))
        })
    };
    let (message, help) = match (is_skipped("\n"), is_skipped("\r\n") || is_skipped("\r")) {
        (_, true) => return,
        (true, false) => (
            r"no `%skip` matches the `\r` of a line break from Windows",
            r#"add `%skip r"\r\n"`"#,
        ),
        (false, false) => ("no `%skip` matches a line break", r#"add `%skip r"\r?\n"`"#),
    };
    let warning = Diagnostic::warning(Lint::UnskippedNewline, "%layout", layout, message)
        .label("this looks for the ends of lines in skipped text")
        .help(help);
    diagnostics.push(warning);
}
