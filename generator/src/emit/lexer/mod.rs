//! `lex`, and the implementation of the runtime's `Lexicon` behind it.

mod scanner;

use super::code::{Code, Function, INLINE_IF_OPTIMISED, Impl, Phrase, UNFORMATTED, angled};
use super::context::Context;
use super::literals::Fields;
use super::packing::Row;
use super::signature::{Generic, phantom_tuple};
use super::user_code::{self, UserCode};
use super::writer::Writer;
use super::{patterns, runtime};
use crate::lexer::{DEAD, Dfa};
use crate::lower::lexicon::{Lexicon, Rule};
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Setting, Text, Transition};

const ALLOWED: [&str; 10] = [
    "unreachable_code",
    "clippy::diverging_sub_expression",
    "clippy::let_unit_value",
    "clippy::match_same_arms",
    "clippy::match_single_binding",
    "clippy::needless_continue",
    "clippy::never_loop",
    "clippy::single_match_else",
    "clippy::too_many_lines",
    "clippy::unused_unit",
];

const ALLOWED_IN_ENTRY: [&str; 4] = [
    "dead_code",
    "clippy::elidable_lifetime_names",
    "clippy::needless_lifetimes",
    "clippy::type_complexity",
];

/// The lifetime of the text.
const INPUT: &str = "'input";

pub fn write(context: &Context<'_>, lexicon: &Lexicon, dfa: &Dfa, writer: &mut Writer) {
    let signature = &context.signature;
    let mut generics = signature.lexer_generics.clone();
    generics.retain(|generic| generic.name != INPUT);
    let lexicon_type = format!("__Lexicon<{}>", phantom_tuple(&generics));
    writer.function(&entry(context, &generics, &lexicon_type));

    let mut definition = codegen::Struct::new("__Lexicon");
    definition
        .attr(UNFORMATTED)
        .allow("dead_code")
        .generic("G")
        .tuple_field("__rt::PhantomData<G>");
    writer.structure(&definition);

    let mut block = Impl::new(&lexicon_type, &ALLOWED);
    block
        .head
        .impl_trait("__rt::Lexicon<'input>")
        .generic(INPUT)
        .associate_type("Token", &signature.token)
        .associate_type("Location", &signature.location)
        .associate_type("Error", &signature.error);
    for generic in &generics {
        block.head.generic(&generic.declaration);
    }
    block.constants = tables(dfa);
    if let Some(function) = scanner::function(context.grammar, lexicon, dfa) {
        block.functions.push(function);
    }
    block.functions.push(token_function(context, lexicon, dfa));
    writer.implementation(&block);
}

/// The public function `lex`. `generics` are those that it has besides the lifetime of the text.
fn entry(context: &Context<'_>, generics: &[Generic], lexicon_type: &str) -> Function {
    let mut function = Function::new("lex");
    function
        .head
        .vis("pub")
        .doc("The tokens of a text, each between its start and its end in bytes. It goes on after an error.")
        .attr(UNFORMATTED)
        .allow(ALLOWED_IN_ENTRY.join(", "))
        .generic(INPUT)
        .arg("__text", "&'input str");
    let mut captured = vec![INPUT];
    for generic in generics {
        function.head.generic(&generic.declaration);
        captured.push(&generic.name);
    }
    let signature = &context.signature;
    let item = format!(
        "__rt::Result<{}, {}>",
        signature.spanned_token(),
        signature.parse_error()
    );
    function.head.ret(format!(
        "impl __rt::Iterator<Item = {item}> + use{}",
        angled(&captured)
    ));
    function.body.line(runtime::entry::lex(lexicon_type));
    function
}

/// The constant `DFA`. It numbers rules from 1, so that 0 can stand for none.
fn tables(dfa: &Dfa) -> Code {
    let mut rows = Vec::new();
    let mut rules = Vec::new();
    for state in dfa.states.iter() {
        let mut cells = Vec::new();
        for (class, &next) in state.next.iter().enumerate() {
            if next != DEAD {
                cells.push((class as u32, next.0));
            }
        }
        rows.push(Row {
            default: DEAD.0,
            cells: Some(cells),
        });
        rules.push(state.rule.map_or(0, |rule| rule as u32 + 1));
    }
    let mut fields = Fields::default();
    fields.value("main", dfa.starts.first().unwrap_or(&DEAD));
    fields.numbers("classes", &dfa.classes.map(u32::from));
    fields.matrix("transitions", rows, dfa.states[DEAD].next.len());
    fields.numbers("rules", &rules);
    fields.into_constant("DFA", "__rt::Dfa")
}

/// The function that makes the token of the rule that matched.
fn token_function(context: &Context<'_>, lexicon: &Lexicon, dfa: &Dfa) -> Function {
    let mut arms = Code::new();
    for (rule, number) in lexicon.rules.iter().zip(1..) {
        // The mode changes even if the action fails, so that lexing goes on in step with the text.
        let mut statements = change_mode(dfa, rule);
        let ty = value_type(context, rule);
        if let Some(action) = &rule.action {
            statements.append(run_action(context, rule, action, &ty));
        }
        let token = token_expression(context, rule, &ty);
        if statements.is_empty() {
            let place = context.sources.place(rule.pattern.span);
            arms.line(token.between(&format!("{number} => "), &format!(", // {place}")));
        } else {
            statements.line(token);
            arms.block(format!("{number} =>"), statements);
        }
    }
    arms.line(format!(
        "_ => return __rt::Err({}),",
        runtime::lexer::INVALID
    ));

    let mut function = Function::new("token");
    function
        .head
        .attr(INLINE_IF_OPTIMISED)
        .arg("__rule", "__rt::Rule")
        .arg("__cursor", "&mut __rt::Cursor<'input>")
        .ret("__rt::Result<__rt::Option<Self::Token>, __rt::Fault<Self::Error>>");
    function.body.block("__rt::Ok(match __rule", arms).tail(")");
    function
}

fn change_mode(dfa: &Dfa, rule: &Rule) -> Code {
    let call = match rule.transition {
        Some(Transition::Push(mode)) => {
            runtime::lexer::push_mode(dfa.starts[mode], rule.token.is_none())
        }
        Some(Transition::Switch(mode)) => runtime::lexer::switch_mode(dfa.starts[mode]),
        Some(Transition::Pop) => runtime::lexer::POP_MODE.to_string(),
        None => return Code::new(),
    };
    Code::of(call + ";")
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

/// A statement that leaves the value of an action in `__value`, or returns its error.
fn run_action(context: &Context<'_>, rule: &Rule, action: &Text, ty: &RustType) -> Code {
    let ty = context.signature.spell(ty);
    let mut body = Code::new();
    body.attribute("allow(unused_variables)");
    if rule.steers() {
        body.line(format!(
            "let (text, lexer) = ({}, &mut *__cursor);",
            runtime::lexer::TEXT
        ));
    } else {
        body.line(format!("let text = {};", runtime::lexer::TEXT));
    }
    let block = Phrase::from(UserCode::block(context.sources, action, Vec::new()));
    let place = user_code::last_place(context.sources, action);
    body.line(block.between(&format!("let __value: {ty} = "), &format!("; // {place}")));
    body.line("__rt::Ok(__value)");

    let (error, to_fault) = if context.has_setting(Setting::Error) {
        ("Self::Error", runtime::lexer::USER_FAULT.to_string())
    } else {
        (
            runtime::lexer::INVALID_TYPE,
            format!("|_| {}", runtime::lexer::INVALID),
        )
    };
    let closure = runtime::action::open_closure(&format!("__rt::Result<{ty}, {error}>"));
    let mut code = Code::new();
    code.block(format!("let __value = {closure}"), body)
        .tail(format!(").map_err({to_fault})?;"));
    code
}

/// An expression for `Some` token, or for `None` if the text is skipped.
fn token_expression(context: &Context<'_>, rule: &Rule, ty: &RustType) -> Phrase {
    let Some(token) = rule.token else {
        return Phrase::from("__rt::None");
    };
    let value = if rule.action.is_some() {
        "__value"
    } else if ty.is_unit() {
        "()"
    } else if *ty == RustType::parse("&'input str") {
        runtime::lexer::TEXT
    } else {
        runtime::lexer::CONVERTED_TEXT
    };
    patterns::expression(context, token, value).between("__rt::Some(", ")")
}
