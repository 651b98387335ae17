//! The `ll1` back end: a function for each rule, which picks a production by the next token.
//!
//! A production that can be empty is picked on any token that picks no other. A wrong token is then
//! refused a little later, by which time the parser has looked for every token that could have come.
//!
//! Rules that end in each other, as right-recursive lists do, share one loop.

use super::code::{Code, Function, UNFORMATTED};
use super::context::Context;
use super::runtime::{self, descent as parser};
use super::{names, writer::Writer};
use crate::automaton::ll1::Table;
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, bits};
use crate::support::hash::group;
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

pub fn write(context: &Context<'_>, writer: &mut Writer) {
    let grammar = context.grammar;
    let descent = Descent {
        context,
        table: Table::new(grammar),
        loops: loops(grammar),
    };
    let mut block = context.grammar_impl(&ALLOWED);
    let by_loop = grammar
        .own_rules()
        .map(|rule| (descent.loops[rule.index()], rule));
    for (_, rules) in group(by_loop) {
        match rules[..] {
            [rule] => block.functions.push(descent.lone_rule(rule)),
            _ => block.functions.extend(descent.shared_loop(&rules)),
        }
    }
    writer.code(&token_constants(grammar));
    writer.implementation(&block);
}

pub fn function_name(grammar: &Grammar, rule: NonterminalId) -> String {
    format!(
        "parse_{}",
        unique_name(&grammar.nonterminals[rule].name, rule.0)
    )
}

/// A name with nothing but ASCII letters, digits and `_`. It gets its number if it had to change.
fn unique_name(name: &str, number: u32) -> String {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let joined = words.join("_");
    if joined == name {
        joined
    } else {
        format!("{joined:.40}__{number}")
    }
}

fn constant_name(grammar: &Grammar, token: TerminalId) -> String {
    let name = unique_name(&grammar.terminals[token].name, token.0);
    // The underscore keeps a name from being a keyword.
    if name.starts_with(char::is_uppercase) && name != "Self" {
        name
    } else {
        format!("_{name}")
    }
}

/// The module `__token`, with the number of each terminal but the end of the input.
fn token_constants(grammar: &Grammar) -> Code {
    let mut constants = Code::new();
    for token in grammar.terminals.ids() {
        if token != grammar.end() {
            let name = constant_name(grammar, token);
            constants.line(format!(
                "pub(super) const {name}: super::__rt::Terminal = {token};"
            ));
        }
    }
    let mut code = Code::new();
    code.attribute(UNFORMATTED);
    code.attribute("allow(dead_code, non_upper_case_globals)");
    code.block("mod __token", constants);
    code
}

/// For each rule, a number that it shares with the rules that it ends in and that end in it.
fn loops(grammar: &Grammar) -> Vec<u32> {
    let mut endings = Vec::new();
    for production in grammar.productions.iter() {
        if let Some(Symbol::Nonterminal(last)) = production.rhs.last() {
            endings.push((production.lhs.0, last.0));
        }
    }
    Graph::new(grammar.nonterminals.len(), &endings).components()
}

/// Where the code of a rule stands.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Function,
    Loop,
}

struct Descent<'a> {
    context: &'a Context<'a>,
    table: Table<'a>,
    loops: Vec<u32>,
}

impl Descent<'_> {
    /// The function of a rule that ends in no other of its loop, though it may end in itself.
    fn lone_rule(&self, rule: NonterminalId) -> Function {
        let productions = &self.context.grammar.nonterminals[rule].productions;
        let repeats = productions
            .iter()
            .any(|&id| self.next_in_loop(id).is_some());
        let mut body = Code::new();
        if repeats {
            body.block("loop", self.choice(rule, Within::Loop));
        } else {
            body = self.choice(rule, Within::Function);
        }
        let mut function = self.rule_function(rule);
        function.body = entered(body);
        function
    }

    /// A function that loops over all of `rules`, and for each of them one that starts it there.
    fn shared_loop(&self, rules: &[NonterminalId]) -> Vec<Function> {
        let nonterminals = &self.context.grammar.nonterminals;
        let name = format!("loop_{}", rules[0]);
        let mut functions = Vec::new();
        let mut arms = Code::new();
        for &rule in rules {
            let mut function = self.rule_function(rule);
            function.body.line(format!("Self::{name}(__p, {rule})"));
            functions.push(function);
            arms.block(format!("{rule} =>"), self.choice(rule, Within::Loop))
                .comment(&nonterminals[rule].label);
        }
        arms.line(format!("_ => {},", runtime::UNREACHABLE));
        let mut dispatch = Code::new();
        dispatch.block("match __rule", arms);
        let mut body = Code::new();
        body.block("loop", dispatch);

        let mut shared = parsing_function(&name, "Rules that end in each other.");
        shared.head.arg("mut __rule", "__rt::Nonterminal");
        shared.body = entered(body);
        functions.push(shared);
        functions
    }

    fn rule_function(&self, rule: NonterminalId) -> Function {
        let grammar = self.context.grammar;
        let documentation = names::code_span(&grammar.nonterminals[rule].label);
        parsing_function(&function_name(grammar, rule), &documentation)
    }

    /// The rule of the same loop that a production ends in.
    fn next_in_loop(&self, production: ProductionId) -> Option<NonterminalId> {
        let production = &self.context.grammar.productions[production];
        let &Symbol::Nonterminal(last) = production.rhs.last()? else {
            return None;
        };
        (self.loops[last.index()] == self.loops[production.lhs.index()]).then_some(last)
    }

    fn token(&self, token: TerminalId) -> String {
        format!("__token::{}", constant_name(self.context.grammar, token))
    }

    /// Picks a production of a rule, and parses it.
    fn choice(&self, rule: NonterminalId, within: Within) -> Code {
        let productions = &self.context.grammar.nonterminals[rule].productions;
        let default = productions
            .iter()
            .copied()
            .find(|&id| self.table.is_nullable(id));
        // With nothing to choose, no token is asked for.
        if let [only] = productions[..]
            && (default.is_some() || bits::terminals(self.table.first(only)).next().is_some())
        {
            return self.sequence(only, within);
        }

        let mut arms = Code::new();
        let mut sought = Vec::new();
        for &id in productions {
            let first = bits::terminals(self.table.first(id));
            let tokens: Vec<String> = first.map(|token| self.token(token)).collect();
            if Some(id) != default && !tokens.is_empty() {
                arms.block(
                    format!("{} =>", tokens.join(" | ")),
                    self.sequence(id, within),
                );
                sought.extend(tokens);
            }
        }
        let sought = sought.join(", ");
        if let Some(id) = default {
            let mut body = Code::of(parser::pass(&sought) + ";");
            body.append(self.sequence(id, within));
            arms.block("_ =>", body);
        } else {
            arms.line(format!("_ => return {},", parser::refuse(&sought)));
        }
        let mut code = Code::new();
        code.block(format!("match {}", parser::PEEK), arms);
        code
    }

    /// Parses the symbols of a production. A last one that is of the same loop is left to the loop's
    /// next round, and the reduction waits for it.
    fn sequence(&self, id: ProductionId, within: Within) -> Code {
        let grammar = self.context.grammar;
        let production = &grammar.productions[id];
        let next = self.next_in_loop(id);
        let parsed_here = production.rhs.len() - usize::from(next.is_some());

        let mut code = Code::of(format!("// {}", self.context.show(id)));
        for &symbol in &production.rhs[..parsed_here] {
            code.line(match symbol {
                Symbol::Terminal(token) => parser::expect(&self.token(token)) + ";",
                Symbol::Nonterminal(rule) => {
                    format!("Self::{}(__p)?;", function_name(grammar, rule))
                }
            });
        }
        if let Some(next) = next {
            code.line(parser::defer(id) + ";");
            if next != production.lhs {
                code.line(format!(
                    "__rule = {next}; // {}",
                    grammar.nonterminals[next].label
                ));
            }
        } else {
            code.line(parser::reduce(id) + ";");
            if within == Within::Loop {
                code.line("break;");
            }
        }
        code
    }
}

fn parsing_function(name: &str, documentation: &str) -> Function {
    let mut function = Function::new(name);
    function
        .head
        .doc(documentation)
        .arg("__p", parser::PARSER_TYPE)
        .ret(parser::RESULT_TYPE);
    function
}

/// Puts `body` between the check of the depth and the deferred reductions.
fn entered(body: Code) -> Code {
    let mut code = Code::of(format!("let __mark = {};", parser::ENTER));
    code.append(body);
    code.line(parser::LEAVE);
    code
}
