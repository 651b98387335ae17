//! `lex`, and the implementation of the runtime's `Lexicon` behind it.

mod scanner;

use codegen::{Function, Scope};

use super::packing::Row;
use super::signature::angled;
use super::{Context, INLINE, UNFORMATTED, tables, tokens, verbatim};
use crate::lexer::{DEAD, Dfa};
use crate::lower::lexicon::{Lexicon, Rule};
use crate::syntax::rust;
use crate::syntax::tree::{Setting, Transition};

const ALLOWED: &str = "#[allow(unreachable_code, clippy::diverging_sub_expression, clippy::let_unit_value, clippy::match_same_arms, \
    clippy::match_single_binding, clippy::needless_continue, clippy::never_loop, clippy::single_match_else, clippy::too_many_lines, clippy::unused_unit)]";

pub fn define(context: &Context<'_>, lexicon: &Lexicon, dfa: &Dfa, scope: &mut Scope) {
    let signature = &context.signature;
    let mut generics = signature
        .mentioned_in(&[&*signature.token, &signature.location, &signature.error].join(","));
    generics.retain(|generic| generic.name != "'input");
    let declarations: Vec<&str> = std::iter::once("'input")
        .chain(generics.iter().map(|generic| &*generic.declaration))
        .collect();
    let names: Vec<&str> = generics.iter().map(|generic| &*generic.name).collect();
    let marks: String = generics.iter().map(|generic| generic.mark()).collect();
    let this = format!("__Lexicon<({})>", marks.trim_end());

    let entry = scope
        .new_fn("lex")
        .vis("pub")
        .attr(UNFORMATTED)
        .allow("dead_code, clippy::elidable_lifetime_names, clippy::needless_lifetimes, clippy::type_complexity");
    entry.doc("The tokens of a text, each between its start and its end in bytes. It goes on after an error.");
    declarations
        .iter()
        .for_each(|declaration| _ = entry.generic(*declaration));
    let item = format!(
        "__rt::Result<({0}, {1}, {0}), {2}>",
        signature.location,
        signature.token,
        signature.parse_error()
    );
    let captures = angled(&std::iter::once("'input").chain(names).collect::<Vec<_>>());
    entry.arg("__text", "&'input str").ret(format!(
        "impl __rt::Iterator<Item = {item}> + use{captures}"
    ));
    entry.line(format!("__rt::Lexer::<{this}>::new(__text)"));
    scope
        .new_struct("__Lexicon")
        .attr(UNFORMATTED)
        .allow("dead_code")
        .generic("G")
        .tuple_field("__rt::PhantomData<G>");

    let block = scope
        .new_impl(this)
        .impl_trait("__rt::Lexicon<'input>")
        .r#macro(format!("#[{UNFORMATTED}]"))
        .r#macro(ALLOWED);
    declarations
        .iter()
        .for_each(|declaration| _ = block.generic(declaration));
    block
        .associate_type("Token", &signature.token)
        .associate_type("Location", &signature.location)
        .associate_type("Error", &signature.error);
    block.associate_const("DFA", "__rt::Dfa", tables_of(dfa), "");
    if let Some(scan) = scanner::write(dfa) {
        block.push_fn(scan);
    }
    let mut token = Function::new("token");
    token
        .attr(INLINE)
        .arg("__rule", "__rt::Rule")
        .arg("__cursor", "&mut __rt::Cursor<'input>");
    token
        .ret("__rt::Result<__rt::Option<Self::Token>, __rt::Fault<Self::Error>>")
        .line("__rt::Ok(match __rule {");
    for (rule, number) in lexicon.rules.iter().zip(1..) {
        match arm(context, dfa, rule) {
            (statements, value) if statements.is_empty() => token.line(format!(
                "    {number} => {value}, // {}",
                context.sources.place(rule.pattern.span)
            )),
            (statements, value) => token.line(format!(
                "    {number} => {{\n        {}\n        {value}\n    }}",
                statements.join("\n        ")
            )),
        };
    }
    token
        .line("    _ => return __rt::Err(__rt::Fault::Invalid),")
        .line("})");
    block.push_fn(token);
}

fn tables_of(dfa: &Dfa) -> String {
    let rows = dfa.states.iter().map(|state| {
        let cells = state
            .next
            .iter()
            .zip(0..)
            .filter(|&(&next, _)| next != DEAD)
            .map(|(next, class)| (class, next.0));
        Row {
            default: DEAD.0,
            cells: Some(cells.collect()),
        }
    });
    let rules: Vec<u32> = dfa
        .states
        .iter()
        .map(|state| state.rule.map_or(0, |rule| rule as u32 + 1))
        .collect();
    format!(
        "__rt::Dfa {{\n    main: {},\n    classes: {},\n    transitions: {},\n    rules: {},\n}}",
        dfa.starts.first().unwrap_or(&DEAD),
        tables::numbers(&dfa.classes.map(u32::from)),
        tables::matrix(rows, dfa.states.len(), dfa.states[DEAD].next.len()),
        tables::numbers(&rules),
    )
}

/// Statements, and then an expression for the token.
fn arm(context: &Context<'_>, dfa: &Dfa, rule: &Rule) -> (Vec<String>, String) {
    let mut statements: Vec<String> = Vec::new();
    // The mode changes even if the action fails, so that lexing goes on in step with the text.
    statements.extend(rule.transition.map(|transition| match transition {
        Transition::Push(mode) => format!(
            "__rt::push_mode(__cursor, {}, {});",
            dfa.starts[mode],
            rule.token.is_none()
        ),
        Transition::Switch(mode) => format!("__rt::switch_mode(__cursor, {});", dfa.starts[mode]),
        Transition::Pop => "__rt::pop_mode(__cursor);".to_string(),
    }));
    let ty = rule
        .token
        .and_then(|token| context.grammar.terminals[token].ty.as_ref())
        .map_or("()", |ty| &ty.text);
    let value = match &rule.action {
        Some(action) => {
            let (error, fault) = match context.grammar.interface.setting(Setting::Error) {
                Some(_) => ("Self::Error", "__rt::Fault::User"),
                None => ("__rt::Invalid", "|_| __rt::Fault::Invalid"),
            };

            statements.extend([
                format!("let __value = __rt::run(|| -> __rt::Result<{ty}, {error}> {{"),
                "    #[allow(unused_variables)]".to_string(),
                format!(
                    "    let {};",
                    if rule.steers() {
                        "(text, lexer) = (__cursor.text(), &mut *__cursor)"
                    } else {
                        "text = __cursor.text()"
                    }
                ),
                format!(
                    "    let __value: {ty} = {}",
                    verbatim::block(context.sources, action, Vec::new())
                ),
                "    __rt::Ok(__value)".to_string(),
                format!("}}).map_err({fault})?;"),
            ]);
            "__value"
        }
        None if ty == "()" => "()",
        None if rust::tokens(ty)
            .iter()
            .map(|token| token.text)
            .eq(["&", "'input", "str"]) =>
        {
            "__cursor.text()"
        }
        None => "__rt::convert(__cursor.text())?",
    };
    (
        statements,
        rule.token.map_or("__rt::None".to_string(), |token| {
            format!("__rt::Some({})", tokens::expression(context, token, value))
        }),
    )
}
