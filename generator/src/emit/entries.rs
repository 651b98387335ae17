//! The public function of each start symbol.

use codegen::Scope;

use super::Context;
use super::signature::angled;
use crate::grammar::Symbol;
use crate::syntax::rust;

const ALLOWED: &str = "dead_code, non_snake_case, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters, \
    clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::result_large_err, clippy::too_many_arguments, clippy::type_complexity";

pub fn define(context: &Context<'_>, scope: &mut Scope) {
    let (grammar, signature) = (context.grammar, &context.signature);
    let types: Vec<&str> =
        signature.generics.iter().filter(|generic| !generic.is_lifetime()).map(|generic| &*generic.name).collect();
    let turbofish = if types.is_empty() { String::new() } else { format!("::{}", angled(&types)) };
    let names: Vec<&str> = signature.parameters.iter().map(|parameter| &*parameter.name).collect();
    let lexeme = format!("impl __rt::Lexeme<{}, {}, {}>", signature.location, signature.token, signature.error);

    for (state, start) in grammar.starts.iter().enumerate() {
        let function = scope.new_fn(rust::identifier(&start.name.text).unwrap_or_default());
        function.vis("pub").attr(super::UNFORMATTED).allow(ALLOWED).doc(format!(
            "Parses all of the tokens as `{}`.\n\n# Errors\n\nFails at the first wrong token, or with the first error of the lexer or an action.",
            start.name.text
        ));
        for generic in signature.generics.iter().filter(|generic| !generic.elided) {
            function.generic(&generic.declaration);
        }
        for parameter in &signature.parameters {
            function.arg(&parameter.name, &parameter.written_type);
        }
        function.arg("__tokens", format!("impl __rt::IntoIterator<Item = {lexeme}>"));
        let ty = grammar.nonterminals[start.symbol].ty.as_ref().map_or("()", |ty| &ty.text);
        function.ret(format!("__rt::Result<{ty}, {}>", signature.parse_error()));

        let cell = context.cells.of(Symbol::Nonterminal(start.symbol));
        let finish = match cell.stack.filter(|_| cell.value) {
            Some(stack) => {
                format!("|__grammar| __grammar.stack_{stack}.finish(){}", if cell.parts.is_empty() { "" } else { ".0" })
            }
            None => "|_| ()".to_string(),
        };
        function.line(format!("let __grammar = __Grammar{turbofish}::new({});", names.join(", ")));
        function.line(format!("__rt::parse(__grammar, __tokens.into_iter(), {state}, {finish})"));
    }
}
