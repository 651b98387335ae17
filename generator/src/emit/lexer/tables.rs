//! The runtime's `LexerTables`, as a constant.

use super::types::LexerTypes;
use crate::emit::code::{Code, Function};
use crate::emit::context::Context;
use crate::emit::literals::Fields;
use crate::emit::packing::Row;
use crate::lexer::encoding::{self, Encoded, number};
use crate::lexer::{Candidate, DEAD, Dfa};
use crate::lower::lexicon::Lexicon;

/// The function `tables`. It writes only the fields that the lexer has a use for.
pub fn function(
    context: &Context<'_>,
    lexicon: &Lexicon,
    dfa: &Dfa,
    types: &LexerTypes,
) -> Function {
    let encoded = encoding::encode(context.grammar, lexicon, dfa);
    let mut fields = Fields::default();
    fields.numbers("tokens", &encoded.tokens);
    fields.numbers("flags", &encoded.flags);
    if !dfa.runs.is_empty() {
        fields.numbers("pages", &encoded.runs.pages);
        fields.numbers("page_ends", &encoded.runs.page_ends);
        fields.numbers("run_starts", &encoded.runs.starts);
        fields.numbers("run_classes", &encoded.runs.classes);
    }
    if !dfa.choices.is_empty() {
        fields.slice("choices", choices(dfa));
        fields.value("first_choice", encoding::first_choice(lexicon));
        fields.numbers("gates", &encoded.gates);
    }
    if !encoded.alternatives.is_empty() {
        fields.slice("alternatives", alternatives(&encoded));
    }
    if !encoded.at_end.is_empty() {
        fields.value("at_end", format!("&{:?}", encoded.at_end));
    }
    if !encoded.transitions.is_empty() {
        fields.value("transitions", format!("&{:?}", encoded.transitions));
    }
    if let Some(layout) = &lexicon.layout {
        let mut own = Fields::default();
        own.value("newline", number(layout.newline));
        own.value("indent", number(layout.indent));
        own.value("dedent", number(layout.dedent));
        own.numbers("brackets", &encoded.brackets);
        fields.optional_structure("layout", "__rt::LayoutTables", own);
    }
    for (name, holds) in [
        ("reads_bytes", lexicon.reads_bytes),
        ("asks", lexicon.asks()),
        ("emits", types.emits),
    ] {
        if holds {
            fields.value(name, true);
        }
    }
    fields.rest("__rt::LexerTables::of(__DFA)");

    let mut function = Function::new("tables");
    function
        .head
        .attr("inline(always)")
        .arg_ref_self()
        .ret("&'static __rt::LexerTables");
    function.body = automaton(dfa, &encoded);
    function
        .body
        .append(fields.into_constant("__TABLES", "__rt::LexerTables"));
    function.body.line("&__TABLES");
    function
}

fn automaton(dfa: &Dfa, encoded: &Encoded) -> Code {
    let mut rows = Vec::new();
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
    }
    let mut fields = Fields::default();
    fields.value("main", dfa.starts.first().unwrap_or(&DEAD));
    fields.numbers("classes", &encoded.classes);
    fields.matrix("transitions", rows, dfa.states[DEAD].next.len());
    fields.numbers("rules", &encoded.rules);
    fields.into_constant("__DFA", "__rt::Dfa")
}

fn choices(dfa: &Dfa) -> Code {
    let mut code = Code::new();
    for choice in &dfa.choices {
        let mut candidates = Code::new();
        for own in choice {
            candidates.line(candidate(own));
        }
        code.array("&", candidates, ",");
    }
    code
}

fn candidate(candidate: &Candidate) -> String {
    let option = |value: Option<String>| match value {
        Some(value) => format!("__rt::Option::Some({value})"),
        None => "__rt::Option::None".to_string(),
    };
    let token = option(candidate.token.map(|token| token.to_string()));
    let context = option(
        candidate
            .context
            .map(|context| format!("({}, {})", context.start, context.must_match)),
    );
    format!(
        "__rt::Candidate {{ rule: {}, token: {token}, at_line_start: {}, context: {context} }},",
        number(candidate.rule),
        candidate.at_line_start
    )
}

fn alternatives(encoded: &Encoded) -> Code {
    let mut code = Code::new();
    for own in &encoded.alternatives {
        code.line(format!(
            "__rt::Alternatives {{ rule: {}, parts: &{:?}, fallbacks: &{:?}, guesses: &{:?} }},",
            own.rule, own.parts, own.fallbacks, own.guesses
        ));
    }
    code
}
