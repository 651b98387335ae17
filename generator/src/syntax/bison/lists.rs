//! The lists of symbols after `%token`, `%nterm`, `%type` and the precedence directives.
//!
//! They all have the form `<type> NAME number "alias" NAME ... <type> ...`, and differ in which of
//! those parts they allow.

use super::builder::{Builder, LARGEST_NUMBER};
use super::reader::{Pair, Rule, Tool};
use super::symbols::Class;
use crate::support::source::Span;
use crate::syntax::tree::Text;

/// What a list can have besides names and types.
#[derive(Clone, Copy)]
struct Allowed {
    numbers: bool,
    /// If it has no aliases, a string is a symbol of its own.
    aliases: bool,
}

struct Entry {
    /// The type, with its brackets, if it comes just before this symbol.
    new_type: Option<Text>,
    symbol: Text,
    alias: Option<Text>,
}

pub fn tokens<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>], span: Span) {
    let allowed = Allowed {
        numbers: true,
        aliases: builder.tool == Tool::Bison,
    };
    builder.extras.has_quoted_name |= arguments[0].as_rule() == Rule::string;
    builder.tokens.begin_line(None, span);
    for entry in read(builder, arguments, allowed) {
        if let Some(tag) = entry.new_type {
            let span = tag.span.to(span);
            builder.tokens.begin_line(Some(tag.inside(1)), span);
        }
        let token = entry.symbol;
        let remarks = &mut builder.remarks;
        builder.symbols.declare(&token, Class::Token, remarks);
        builder.tokens.add(token.clone());
        if let Some(alias) = entry.alias
            && builder.symbols.alias(&token, &alias, remarks)
        {
            builder.tokens.add_alias(&token.text, alias);
        }
    }
}

/// The symbols of a precedence line.
pub fn ranked<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>]) -> Vec<Text> {
    let allowed = Allowed {
        numbers: true,
        aliases: false,
    };
    let mut symbols = Vec::new();
    for Entry { symbol, .. } in read(builder, arguments, allowed) {
        let remarks = &mut builder.remarks;
        builder.symbols.classify(&symbol, Class::Token, remarks);
        symbols.push(symbol);
    }
    symbols
}

/// Reads an `%nterm`, which gives its symbols a class, or a `%type`, which does not.
pub fn described<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>], class: Option<Class>) {
    let allowed = Allowed {
        numbers: false,
        aliases: false,
    };
    for Entry { symbol, .. } in read(builder, arguments, allowed) {
        if let Some(class) = class {
            let remarks = &mut builder.remarks;
            builder.symbols.declare(&symbol, class, remarks);
        }
        builder.described.push(symbol);
    }
}

/// Gives each symbol its type and its number, and stops at an argument that is out of place.
fn read<'a>(builder: &mut Builder<'a>, arguments: &[Pair<'a>], allowed: Allowed) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut is_typed = false;
    let mut rest = arguments.iter().peekable();
    while let Some(mut first) = rest.next() {
        let mut new_type = None;
        if first.as_rule() == Rule::tag && !["<>", "<*>"].contains(&first.as_str()) {
            let tag = builder.steps.text(first);
            let Some(next) = rest.next() else {
                let message = "this type has no symbol after it";
                builder.remarks.error(tag.span, message);
                break;
            };
            first = next;
            new_type = Some(tag);
            is_typed = true;
        }
        let Some(symbol) = symbol(builder, first, allowed) else {
            break;
        };
        if is_typed {
            let remarks = &mut builder.remarks;
            builder.symbols.give(&symbol, "a type", remarks);
        }
        let takes_number = allowed.numbers && first.as_rule() != Rule::string;
        if let Some(number) = rest.next_if(|next| takes_number && next.as_rule() == Rule::number) {
            give_number(builder, &symbol, number);
        }
        let is_alias = |next: &&Pair<'a>| {
            allowed.aliases && matches!(next.as_rule(), Rule::string | Rule::translated)
        };
        let alias = rest.next_if(is_alias);
        entries.push(Entry {
            new_type,
            symbol,
            alias: alias.and_then(|alias| builder.symbol(alias)),
        });
    }
    entries
}

/// The symbol that an entry starts with. Anything else there is an error.
fn symbol<'a>(builder: &mut Builder<'a>, pair: &Pair<'a>, allowed: Allowed) -> Option<Text> {
    let message = match pair.as_rule() {
        Rule::name | Rule::character => return builder.symbol(pair),
        Rule::string if !allowed.aliases => return builder.symbol(pair),
        Rule::string | Rule::translated => "an alias must follow the name of a token in `%token`",
        Rule::number if allowed.numbers => "a number must follow the name of a token",
        Rule::number => "only `%token` and the precedence directives can give a number",
        Rule::tag => "expected a symbol, found a type",
        Rule::code => "expected a symbol, found code",
        _ => "expected a symbol, found `=`",
    };
    builder.remarks.error(builder.steps.span(pair), message);
    None
}

fn give_number<'a>(builder: &mut Builder<'a>, token: &Text, pair: &Pair<'a>) {
    let span = builder.steps.span(pair);
    let number = builder.number(pair);
    builder.extras.has_bisons_own = true;
    let remarks = &mut builder.remarks;
    match number {
        // Bison needs room for the numbers that it gives out after the highest.
        Some(LARGEST_NUMBER) => remarks.error(span, "this number is too large"),
        Some(0) if token.text == "error" => {
            remarks.error(span, "`error` cannot be the end of the input");
        }
        Some(number) => builder.symbols.number(token, number, span, remarks),
        None => {}
    }
}
