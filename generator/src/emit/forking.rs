//! The functions of `Sink` that a `%glr` grammar needs: to report an ambiguity, and to evaluate `%merge`.

use super::cells::{StackId, value_type};
use super::code::{Code, Function, Impl, Phrase, number_pattern, tuple};
use super::context::Context;
use super::literals::strings;
use super::user_code::{self, UserCode};
use super::{parameters, runtime};
use crate::grammar::{NonterminalId, Symbol};
use crate::support::hash::Set;
use crate::syntax::rust;
use crate::syntax::tree::{Setting, Text};

/// The field of `__Grammar` that has the start of each symbol on the stack.
pub const STARTS: &str = "starts";

/// The function of `Grammar` that lends that field out.
pub fn starts() -> Function {
    let mut function = Function::new("starts");
    let ty = runtime::forks::starts_type("Self::Location");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .ret(format!("__rt::Option<&mut {ty}>"));
    function
        .body
        .line(format!("__rt::Option::Some(&mut self.{STARTS})"));
    function
}

pub fn add_to_sink(context: &Context<'_>, sink: &mut Impl) {
    if !context.grammar.is_glr {
        return;
    }
    sink.functions.push(ambiguity(context));
    let mut arms = Code::new();
    for (id, rule) in context.grammar.nonterminals.entries() {
        if let Some(function) = &rule.merge {
            arms.block(format!("{id} =>"), merging(context, id, function))
                .comment(&rule.name);
        }
    }
    if arms.is_empty() {
        return;
    }
    arms.line("_ => {}");
    sink.constants.line("const MERGES: __rt::bool = true;");
    let mut merge = Function::new("merge");
    merge
        .head
        .arg_mut_self()
        .arg("__symbol", "__rt::Nonterminal");
    merge.body.block("match __symbol", arms);
    sink.functions.push(merge);
    sink.functions.extend(shelving(context));
}

/// The stacks that have a shelf, each with those of its symbols which can lie under a merged rule.
pub fn shelved(context: &Context<'_>) -> Vec<(StackId, Vec<Symbol>)> {
    let grammar = context.grammar;
    let mut work: Vec<NonterminalId> = grammar.nonterminals.ids().collect();
    work.retain(|&rule| grammar.nonterminals[rule].merge.is_some());
    let mut under = Set::default();
    while let Some(rule) = work.pop() {
        for &symbol in grammar.productions_of(rule).flat_map(|each| &each.rhs) {
            if let (true, Symbol::Nonterminal(inner)) = (under.insert(symbol), symbol) {
                work.push(inner);
            }
        }
    }
    let mut shelved = Vec::new();
    for (id, stack) in context.cells.stacks.entries() {
        let mut symbols = stack.symbols.clone();
        symbols.retain(|symbol| under.contains(symbol));
        if !symbols.is_empty() {
            shelved.push((id, symbols));
        }
    }
    shelved
}

/// The field of `__Grammar` that has the shelf of a stack.
pub fn shelf_field(context: &Context<'_>, stack: StackId) -> String {
    format!("shelf_of_{}", context.cells.stacks[stack].field)
}

fn ambiguity(context: &Context<'_>) -> Function {
    let productions = context.grammar.productions.ids();
    let names: Vec<String> = productions
        .map(|id| context.show(id).trim_end().to_string())
        .collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();

    let mut function = Function::new("ambiguity");
    function
        .head
        .arg("__span", "__rt::Range<Self::Location>")
        .arg("__productions", "__rt::Option<[__rt::Production; 2]>")
        .ret("Self::Error");
    let body = &mut function.body;
    body.array("const __NAMES: &[&__rt::str] = &", strings(&names), ";");
    let made = runtime::forks::NEW_AMBIGUITY;
    match context.grammar.interface.setting(Setting::Error) {
        // rustc quotes this line if the conversion is missing.
        Some(stated) => body.line(format!(
            "::core::convert::From::from({made}) // {}: under `%glr`, the `%error` type needs a `From<Ambiguity>`",
            context.sources.place(stated.span)
        )),
        None => body.line(made),
    }
    function
}

/// Statements that replace the two cells of a rule on top of its stack by one, which has the positions of the first.
fn merging(context: &Context<'_>, rule: NonterminalId, function: &Text) -> Code {
    let symbol = Symbol::Nonterminal(rule);
    let cell = context.cells.of(symbol);
    let mut code = Code::new();
    let mut parts: Vec<String> = cell
        .parts
        .iter()
        .map(|part| format!("__{}", part.name()))
        .collect();
    let mut ignored = vec!["_".to_string(); parts.len()];
    let mut values = "(), ()";
    let mut binding = "";
    if value_type(context.grammar, symbol).is_some() {
        parts.insert(0, "__value".to_string());
        ignored.insert(0, "__other".to_string());
        values = "__value, __other";
        binding = "let __value = ";
    }
    let stack = cell.stack.map(|stack| context.stack("self", stack));
    if let Some(stack) = &stack {
        code.line(format!("let {} = {};", tuple(&ignored), stack.pop()));
        code.line(format!("let {} = {};", tuple(&parts), stack.pop()));
    }

    let mut used: Vec<_> = context.signature.parameters.iter().collect();
    used.retain(|parameter| rust::has_word(&function.text, &parameter.word));
    let loan = parameters::lend(context, &used, "self", function.span);
    let closure = Phrase::from(UserCode::function_body(
        context.sources,
        function,
        Vec::new(),
    ));
    let place = user_code::last_place(context.sources, function);
    code.append(loan.before);
    let call = format!("{binding}{}({values},", runtime::forks::MERGE);
    code.block(call, Code::of(closure.followed_by(&format!(" // {place}"))))
        .tail(");");
    code.append(loan.after);
    if let Some(stack) = &stack {
        code.line(stack.push(&tuple(&parts)) + ";");
    }
    code
}

/// `shelve` and `unshelve`, unless no symbol under a merged rule has a cell.
fn shelving(context: &Context<'_>) -> Vec<Function> {
    let mut puts = Code::new();
    let mut fetches = Code::new();
    for (id, symbols) in shelved(context) {
        let grammar = context.grammar;
        let pattern = number_pattern(
            symbols
                .iter()
                .map(|&symbol| grammar.symbol_index(symbol) as u32),
        );
        let shelf = shelf_field(context, id);
        let stack = &context.cells.stacks[id].field;
        puts.line(format!(
            "{pattern} => {},",
            runtime::forks::put(&shelf, stack)
        ));
        // rustc quotes this line if the type cannot be cloned.
        fetches.line(format!(
            "{pattern} => {}, // `{}` can be part of a rule with a `%merge`, so its value must be `Clone`",
            runtime::forks::fetch(&shelf, stack),
            grammar.name(symbols[0]).escape_debug()
        ));
    }
    if puts.is_empty() {
        return Vec::new();
    }
    puts.line("_ => 0,");
    fetches.line("_ => {}");

    let mut shelve = Function::new("shelve");
    shelve
        .head
        .arg_mut_self()
        .arg("__symbol", "__rt::Symbol")
        .ret("__rt::usize");
    shelve.body.block("match __symbol", puts);
    let mut unshelve = Function::new("unshelve");
    unshelve
        .head
        .arg_mut_self()
        .arg("__symbol", "__rt::Symbol")
        .arg("__slot", "__rt::usize")
        .arg("__is_last", "__rt::bool");
    unshelve.body.block("match __symbol", fetches);
    vec![shelve, unshelve]
}
