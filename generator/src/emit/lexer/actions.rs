//! The implementation of the runtime's `Actions`, which makes the token of each rule.

use super::types::LexerTypes;
use crate::emit::code::{Code, Function, INLINE_IF_OPTIMISED, Impl, Phrase};
use crate::emit::context::Context;
use crate::emit::signature::Passing;
use crate::emit::user_code::{self, UserCode};
use crate::emit::{patterns, runtime};
use crate::lexer::encoding::{number, used_parameters};
use crate::lower::lexicon::{LexerState, Lexicon, Rule};
use crate::syntax::rust;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Setting, Text};

pub fn build(
    context: &Context<'_>,
    lexicon: &Lexicon,
    types: &LexerTypes,
    allowed: &[&str],
) -> Impl {
    let mut block = types.generics.implementation(&types.lexicon(), allowed);
    let host = if types.uses_parameters {
        context.signature.grammar_type()
    } else {
        block.head.generic("__Host");
        "__Host".to_string()
    };
    block
        .head
        .impl_trait(format!("__rt::Actions<'input, {host}>"));
    let host = format!("&mut {host}");

    let mut token = Function::new("token");
    token
        .head
        .attr(INLINE_IF_OPTIMISED)
        .arg_mut_self()
        .arg("__host", &host)
        .arg("__rule", "__rt::Rule")
        .arg("__cursor", types.cursor())
        .arg("__emitted", "&mut __rt::Emitted<Self::Token>")
        .ret("__rt::Result<__rt::Option<Self::Token>, __rt::Fault<Self::Error>>");
    token
        .body
        .block("__rt::Result::Ok(match __rule", arms(context, lexicon))
        .tail(")");
    block.functions.push(token);

    let mut locate = Function::new("locate");
    locate
        .head
        .attr("inline(always)")
        .arg("__span", "__rt::Range<__rt::usize>")
        .ret("__rt::Range<Self::Location>");
    locate.body.line(runtime::lexer::LOCATE);
    block.functions.push(locate);
    if types.uses_parameters {
        let mut needs_host = Function::new("needs_host");
        needs_host.head.arg_ref_self().ret("__rt::bool");
        needs_host.body.line("true");
        block.functions.push(needs_host);
    }
    block
}

/// The field of `__Lexicon` that has a `%state`.
pub fn state_field(state: &LexerState) -> String {
    format!("state_{}", state.name.text)
}

fn arms(context: &Context<'_>, lexicon: &Lexicon) -> Code {
    let mut arms = Code::new();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        let number = number(index);
        let ty = value_type(context, rule);
        let token = token_expression(context, lexicon, rule, &ty);
        if let Some(action) = &rule.action {
            let mut statements = run_action(context, lexicon, rule, action, &ty);
            statements.line(token);
            arms.block(format!("{number} =>"), statements);
        } else {
            let place = context.sources.place(rule.pattern.span);
            arms.line(token.between(&format!("{number} => "), &format!(", // {place}")));
        }
    }
    arms.line(format!(
        "_ => return __rt::Result::Err({}),",
        runtime::lexer::INVALID
    ));
    arms
}

/// The type of the value of a rule's token, which is `()` if it has none.
fn value_type(context: &Context<'_>, rule: &Rule) -> RustType {
    if let Some(token) = rule.token
        && let Some(ty) = &context.grammar.terminals[token].ty
    {
        return ty.rust.clone();
    }
    RustType::unit()
}

/// Statements that put the `%parameter`s and `%state`s of an action in scope, and those that give them back.
#[derive(Default)]
struct Variables {
    before: Code,
    after: Code,
}

impl Variables {
    fn of(context: &Context<'_>, lexicon: &Lexicon, rule: &Rule) -> Variables {
        let mut variables = Variables::default();
        let used = used_parameters(context.grammar, rule);
        for parameter in &context.signature.parameters {
            if used
                .iter()
                .any(|declared| declared.name.text == parameter.word)
            {
                variables.add(
                    &parameter.name,
                    &format!("__host.{}", parameter.field),
                    parameter.passing,
                );
            }
        }
        for state in &lexicon.states {
            if rule.uses(&state.name.text) {
                let name = rust::identifier(&state.name.text).unwrap_or_default();
                variables.add(
                    &name,
                    &format!("self.{}", state_field(state)),
                    Passing::Owned,
                );
            }
        }
        variables
    }

    fn add(&mut self, name: &str, field: &str, passing: Passing) {
        self.before.attribute("allow(unused_mut, unused_variables)");
        match passing {
            Passing::Shared => self.before.line(format!("let {name} = {field};")),
            Passing::Unique => self.before.line(format!("let {name} = &mut *{field};")),
            Passing::Owned => {
                self.before.line(format!(
                    "let mut {name} = {};",
                    runtime::take(&format!("&mut {field}"))
                ));
                self.after.line(format!(
                    "{field} = __rt::Option::Some({name}); // later actions need this too"
                ));
            }
        }
    }
}

/// Statements that leave the value of an action in `__value`, or return its error.
fn run_action(
    context: &Context<'_>,
    lexicon: &Lexicon,
    rule: &Rule,
    action: &Text,
    ty: &RustType,
) -> Code {
    let ty = context.signature.spell(ty);
    let mut body = Code::new();
    // A variable cannot be bound where the user has a constant of its name, so only those that are used are.
    if rust::has_word(&action.text, "text") {
        body.attribute("allow(unused_variables)");
        body.line(format!("let text = {};", runtime::lexer::TEXT));
    }
    if rule.uses_lexer() {
        body.attribute("allow(unused_variables)");
        body.line(format!("let lexer = {};", runtime::lexer::STEERING));
    }
    let block = Phrase::from(UserCode::block(context.sources, action, Vec::new()));
    let place = user_code::last_place(context.sources, action);
    body.line(block.between(&format!("let __value: {ty} = "), &format!("; // {place}")));
    body.line("__rt::Result::Ok(__value)");

    let (error, to_fault) = if context.has_setting(Setting::Error) {
        ("Self::Error", runtime::lexer::USER_FAULT.to_string())
    } else {
        (
            runtime::lexer::INVALID_TYPE,
            format!("|_| {}", runtime::lexer::INVALID),
        )
    };
    let closure = runtime::action::open_closure(&format!("__rt::Result<{ty}, {error}>"));
    let variables = Variables::of(context, lexicon, rule);
    let mut code = variables.before;
    code.block(format!("let __outcome = {closure}"), body)
        .tail(");");
    code.append(variables.after);
    code.line(format!("let __value = __outcome.map_err({to_fault})?;"));
    code
}

/// An expression for `Some` token, or for `None` if the text is skipped.
fn token_expression(
    context: &Context<'_>,
    lexicon: &Lexicon,
    rule: &Rule,
    ty: &RustType,
) -> Phrase {
    let Some(token) = rule.token else {
        return Phrase::from("__rt::Option::None");
    };
    let text = if lexicon.reads_bytes {
        runtime::lexer::TEXT_AS_UTF8
    } else {
        runtime::lexer::TEXT
    };
    let value = if rule.action.is_some() {
        "__value".to_string()
    } else if ty.is_unit() {
        "()".to_string()
    } else if *ty == RustType::parse("&'input str") {
        text.to_string()
    } else if lexicon.reads_bytes && *ty == RustType::parse("&'input [u8]") {
        runtime::lexer::TEXT.to_string()
    } else {
        runtime::lexer::converted(text)
    };
    patterns::expression(context, token, &value).between("__rt::Option::Some(", ")")
}
