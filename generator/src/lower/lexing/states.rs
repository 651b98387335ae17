//! `%state`: the variables of the lexer's actions.

use crate::lower::action::reserved;
use crate::lower::declarations::{Declared, twice};
use crate::lower::flat::{FlatGrammar, Type};
use crate::lower::lexicon::LexerState;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::syntax::rust;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Declaration, DeclarationKind, Text};

pub fn collect(
    declarations: &[&Declaration],
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<LexerState> {
    let mut states = Vec::new();
    for declaration in declarations {
        let DeclarationKind::State { name, ty, initial } = &declaration.kind else {
            continue;
        };
        // Like every name in a grammar, it is kept without the `r#` that Rust may need.
        let name = Text {
            text: name.text.trim_start_matches("r#").to_string(),
            span: name.span,
        };
        diagnostics.extend(why_not_named(&name, declared, &states));
        if let Some(word) = rust::tokens(&ty.text)
            .iter()
            .find(|word| word.text == "impl")
        {
            let error = Diagnostic::error(
                ty.span.part(word.range()),
                "the type of a `%state` cannot use `impl`",
            );
            diagnostics.push(error.help("name the type with `%generics <T: Trait>`"));
        }
        states.push(LexerState {
            name,
            ty: ty.clone(),
            initial: initial.clone(),
        });
    }
    states
}

fn why_not_named(name: &Text, declared: &Declared, earlier: &[LexerState]) -> Option<Diagnostic> {
    let Text { text, span } = name;
    if matches!(&**text, "text" | "lexer") {
        let error = Diagnostic::error(*span, format!("a `%state` cannot be named `{text}`"));
        return Some(error.note("every action of the lexer has a variable of that name"));
    }
    if rust::identifier(text).is_none() {
        return Some(reserved(name, "a variable"));
    }
    for parameter in &declared.interface.parameters {
        if parameter.name.text.trim_start_matches("r#") == text {
            let error = Diagnostic::error(
                *span,
                format!("`{text}` is both a `%state` and a `%parameter`"),
            )
            .also(parameter.name.span, "the parameter")
            .note("the lexer's actions see both");
            return Some(error);
        }
    }
    let first = earlier.iter().find(|other| other.name.text == *text)?;
    Some(twice(
        &format!("the state `{text}` is declared"),
        *span,
        first.name.span,
    ))
}

/// A state lives only inside the lexer, so it can borrow only from what the parser is given.
pub fn check_lifetimes(grammar: &FlatGrammar, diagnostics: &mut Vec<Diagnostic>) {
    let Some(lexicon) = grammar
        .lexicon
        .as_ref()
        .filter(|lexicon| !lexicon.states.is_empty())
    else {
        return;
    };
    let known = lifetimes(grammar);
    for LexerState { ty, .. } in &lexicon.states {
        for lifetime in Type::written(ty).rust.free_lifetimes() {
            if known.contains(lifetime) {
                continue;
            }
            let words = rust::tokens(&ty.text);
            let word = words.iter().find(|word| word.text == lifetime);
            let span = word.map_or(ty.span, |word| ty.span.part(word.range()));
            let error = Diagnostic::error(span, format!("unknown lifetime `{lifetime}`"))
                .label("neither `%generics` nor another type of the grammar has it")
                .help("the lifetime of the text is `'input`");
            diagnostics.push(error);
        }
    }
}

/// The lifetimes that the generated module declares.
fn lifetimes(grammar: &FlatGrammar) -> Set<String> {
    let interface = &grammar.interface;
    let mut written = Vec::new();
    for (_, text) in &interface.settings {
        written.push(RustType::parse(&text.text));
    }
    for parameter in &interface.parameters {
        written.push(RustType::parse(&parameter.ty.text));
    }
    let mut types: Vec<&Type> = grammar
        .terminals
        .iter()
        .flat_map(|token| &token.ty)
        .collect();
    types.extend(grammar.nonterminals.iter().flat_map(|rule| &rule.ty));
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| types.extend(&recipe.ty));
    }
    let distinct: Set<&RustType> = types.iter().map(|ty| &ty.rust).chain(&written).collect();

    let mut lifetimes = Set::default();
    lifetimes.insert("'input".to_string());
    for ty in distinct {
        lifetimes.extend(ty.free_lifetimes().into_iter().map(str::to_string));
    }
    lifetimes
}
