//! The `ll1` back end: a function for each rule, which picks a production by the next token.
//!
//! A production that can be empty is picked on any token that picks no other. A wrong token is then refused a
//! little later, by which time the parser has looked for every token that could have come.
//!
//! Rules that end in each other, as right-recursive lists do, share one loop.

use codegen::{Function, Scope};

use super::{Context, UNFORMATTED, group};
use crate::automaton::ll1::Table;
use crate::grammar::graph::Graph;
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, bits};
use crate::support::ids::Id;

const ALLOWED: [&str; 8] = [
    "dead_code",
    "non_snake_case",
    "clippy::elidable_lifetime_names",
    "clippy::match_single_binding",
    "clippy::never_loop",
    "clippy::single_match_else",
    "clippy::too_many_lines",
    "unreachable_code",
];

const PARSER: &str = "&mut __rt::Descent<Self, impl __rt::Tokens<Self>>";

struct Writer<'a> {
    grammar: &'a Grammar,
    table: Table<'a>,
    /// By rule: the number that it shares with the others of its loop.
    loops: Vec<u32>,
}

/// A name with nothing but ASCII letters, digits and `_`. It gets its number if it had to change.
fn plain(name: &str, number: u32) -> String {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.join("_") == name {
        name.to_string()
    } else {
        format!("{:.40}__{number}", words.join("_"))
    }
}

pub fn function_name(grammar: &Grammar, rule: NonterminalId) -> String {
    format!("parse_{}", plain(&grammar.nonterminals[rule].name, rule.0))
}

pub fn define(context: &Context<'_>, scope: &mut Scope) {
    let grammar = context.grammar;
    let ends = grammar
        .productions
        .iter()
        .filter_map(|production| match production.rhs.last() {
            Some(Symbol::Nonterminal(last)) => Some((production.lhs.0, last.0)),
            _ => None,
        });
    let loops = Graph::new(grammar.nonterminals.len(), &ends.collect::<Vec<_>>()).components();
    let writer = Writer {
        grammar,
        table: Table::new(grammar),
        loops,
    };

    let constant =
        |token: TerminalId| format!("    pub const {}: u32 = {token};\n", writer.constant(token));
    let constants: String = grammar
        .terminals
        .ids()
        .take(grammar.terminals.len() - 1)
        .map(constant)
        .collect();
    scope.raw(format!(
        "#[{UNFORMATTED}]\n#[allow(dead_code, non_upper_case_globals, unreachable_pub)]\nmod __token {{\n{constants}}}"
    ));

    let mut block = context.block(&ALLOWED);
    for (_, rules) in group(
        grammar
            .own_rules()
            .map(|rule| (writer.loops[rule.index()], rule)),
    ) {
        writer
            .functions(&rules)
            .into_iter()
            .for_each(|function| _ = block.push_fn(function));
    }
    scope.push_impl(block);
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("    {line}"))
}

fn braced(head: &str, lines: Vec<String>) -> Vec<String> {
    std::iter::once(format!("{head} {{"))
        .chain(indented(lines))
        .chain(["}".to_string()])
        .collect()
}

impl Writer<'_> {
    fn constant(&self, token: TerminalId) -> String {
        let name = plain(&self.grammar.terminals[token].name, token.0);
        // The mark keeps a name from being a keyword.
        if name.starts_with(char::is_uppercase) && name != "Self" {
            name
        } else {
            format!("_{name}")
        }
    }

    fn tokens(&self, tokens: impl Iterator<Item = TerminalId>, separator: &str) -> String {
        tokens
            .map(|token| format!("__token::{}", self.constant(token)))
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// The rule of the same loop that a production ends in.
    fn next_in_loop(&self, production: ProductionId) -> Option<NonterminalId> {
        let production = &self.grammar.productions[production];
        let &Symbol::Nonterminal(last) = production.rhs.last()? else {
            return None;
        };
        (self.loops[last.index()] == self.loops[production.lhs.index()]).then_some(last)
    }

    fn functions(&self, rules: &[NonterminalId]) -> Vec<Function> {
        let grammar = self.grammar;
        let function = |name: &str, documentation: String| {
            let mut function = Function::new(name);
            function
                .doc(documentation)
                .arg("__p", PARSER)
                .ret("__rt::Step");
            function
        };
        let of_rule = |rule: NonterminalId| {
            function(
                &function_name(grammar, rule),
                format!("`{}`", grammar.nonterminals[rule].label),
            )
        };
        let (mut functions, mut main, body);
        if let [rule] = *rules {
            let repeats = grammar.nonterminals[rule]
                .productions
                .iter()
                .any(|&id| self.next_in_loop(id).is_some());
            (functions, main) = (Vec::new(), of_rule(rule));
            body = if repeats {
                braced("loop", self.choice(rule, true))
            } else {
                self.choice(rule, false)
            };
        } else {
            let name = format!("loop_{}", rules[0]);
            functions = rules
                .iter()
                .map(|&rule| {
                    of_rule(rule)
                        .line(format!("Self::{name}(__p, {rule})"))
                        .clone()
                })
                .collect();
            main = function(&name, "Rules that end in each other.".to_string());
            main.arg("mut __rule", "__rt::Nonterminal");
            let arms = rules
                .iter()
                .flat_map(|&rule| braced(&format!("{rule} =>"), self.choice(rule, true)));
            body = braced(
                "loop",
                braced(
                    "match __rule",
                    arms.chain(["_ => __rt::broken(),".to_string()]).collect(),
                ),
            );
        }
        main.line("let __mark = __p.enter()?;")
            .line(body.join("\n"))
            .line("__p.leave(__mark)");
        functions.push(main);
        functions
    }

    fn choice(&self, rule: NonterminalId, in_loop: bool) -> Vec<String> {
        let productions = &self.grammar.nonterminals[rule].productions;
        let default = productions
            .iter()
            .copied()
            .find(|&id| self.table.is_nullable(id));
        let starts = |id: ProductionId| bits::terminals(self.table.first(id));
        let others = || {
            productions
                .iter()
                .copied()
                .filter(|&id| Some(id) != default && starts(id).next().is_some())
        };
        // With nothing to choose, no token is asked for.
        if let [only] = productions[..]
            && (default.is_some() || others().next().is_some())
        {
            return self.sequence(only, in_loop);
        }
        let mut arms: Vec<String> = others()
            .flat_map(|id| {
                braced(
                    &(self.tokens(starts(id), " | ") + " =>"),
                    self.sequence(id, in_loop),
                )
            })
            .collect();
        let sought = format!("&[{}]", self.tokens(others().flat_map(starts), ", "));
        arms.extend(match default {
            Some(id) => braced(
                "_ =>",
                [
                    vec![format!("__p.pass({sought});")],
                    self.sequence(id, in_loop),
                ]
                .concat(),
            ),
            None => vec![format!("_ => return __p.refuse({sought}),")],
        });
        braced("match __p.peek()", arms)
    }

    fn sequence(&self, id: ProductionId, in_loop: bool) -> Vec<String> {
        let (grammar, next) = (self.grammar, self.next_in_loop(id));
        let production = &grammar.productions[id];
        let mut lines = vec![format!("// {}", grammar.show(id, None, FlatGrammar::label))];
        lines.extend(
            production.rhs[..production.rhs.len() - usize::from(next.is_some())]
                .iter()
                .map(|&symbol| match symbol {
                    Symbol::Terminal(token) => {
                        format!("__p.expect(&[__token::{}])?;", self.constant(token))
                    }
                    Symbol::Nonterminal(rule) => {
                        format!("Self::{}(__p)?;", function_name(grammar, rule))
                    }
                }),
        );
        lines.push(if next.is_some() {
            format!("__p.defer({id});")
        } else {
            format!("__p.reduce({id})?;")
        });
        match next {
            Some(next) if next != production.lhs => lines.push(format!(
                "__rule = {next}; // {}",
                grammar.nonterminals[next].label
            )),
            None if in_loop => lines.push("break;".to_string()),
            _ => {}
        }
        lines
    }
}
