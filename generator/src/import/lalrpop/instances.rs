//! The grammar as LALRPOP expands it: a node for each terminal, rule, call of a macro, group and repetition.
//!
//! The port keeps its macros. But what an `@L` means, and whether a token's value is needed, depends on their arguments.

use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::ids::{IdVec, define_id};
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::syntax::lalrpop::Model;
use crate::syntax::lalrpop::ast::{self, Guard, Key, Marker, Rule, Symbol, SymbolKind};
use crate::syntax::tree::Modifier;

define_id!(NodeId);

/// An alternative of the model, by the index of its rule and its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub rule: usize,
    pub alternative: usize,
}

pub struct Node {
    /// As LALRPOP spells it, which decides the order in which it inlines.
    pub name: String,
    pub kind: Kind,
    pub is_inline: bool,
    pub productions: Vec<Production>,
    /// How many symbols it is written with.
    size: usize,
}

#[derive(PartialEq)]
pub enum Kind {
    /// A terminal, or a literal that is only compared.
    Terminal(Key),
    Recovery,
    Marker(Marker),
    /// A rule with its arguments.
    Rule(Vec<NodeId>),
    /// A group or a repetition. Its value is made of those of these nodes.
    Wrapper(Vec<NodeId>),
}

pub struct Production {
    pub symbols: Vec<NodeId>,
    /// The alternative that has these very symbols, unless the production is the library's.
    pub site: Option<Site>,
}

pub struct Instances {
    pub nodes: IdVec<NodeId, Node>,
}

type Outcome<T> = Result<T, Box<Diagnostic>>;

struct Expander<'a> {
    model: &'a Model,
    limits: Limits,
    /// A name has several rules if they have `#[cfg]`s. All of those count.
    rules: Map<&'a str, Vec<usize>>,
    nodes: IdVec<NodeId, Node>,
    known: Map<String, NodeId>,
    /// The nodes whose productions are yet to be made, each with the name of its rule and its arguments.
    waiting: Vec<(NodeId, &'a str, Vec<NodeId>)>,
}

impl Instances {
    pub fn new(model: &Model, limits: Limits) -> Outcome<Instances> {
        let mut expander = Expander {
            model,
            limits,
            rules: Map::default(),
            nodes: IdVec::default(),
            known: Map::default(),
            waiting: Vec::new(),
        };
        for (index, rule) in model.grammar.rules.iter().enumerate() {
            expander
                .rules
                .entry(&rule.name.text)
                .or_default()
                .push(index);
        }
        for rule in &model.grammar.rules {
            if rule.parameters.is_empty() && !rule.is_helper() {
                expander.call(&rule.name.text, Vec::new(), rule.name.span)?;
            }
        }
        while let Some((id, name, arguments)) = expander.waiting.pop() {
            expander.make_productions(id, name, &arguments)?;
        }
        Ok(Instances {
            nodes: expander.nodes,
        })
    }

    /// Every production, with the node that has it.
    pub fn productions(&self) -> impl Iterator<Item = (NodeId, &Production)> {
        let nodes = self.nodes.entries();
        nodes.flat_map(|(id, node)| {
            node.productions
                .iter()
                .map(move |production| (id, production))
        })
    }

    pub fn marker(&self, id: NodeId) -> Option<Marker> {
        match self.nodes[id].kind {
            Kind::Marker(marker) => Some(marker),
            _ => None,
        }
    }
}

/// Where a method takes `arguments`, they are what the parameters of `rule` stand for.
impl<'a> Expander<'a> {
    fn make_productions(&mut self, id: NodeId, name: &str, arguments: &[NodeId]) -> Outcome<()> {
        for index in self.rules[name].clone() {
            let rule = &self.model.grammar.rules[index];
            if rule.parameters.len() != arguments.len() {
                let message = format!(
                    "`{}` is called with another number of arguments",
                    rule.name.text
                );
                return Err(Diagnostic::error(rule.name.span, message).into());
            }
            for (number, alternative) in rule.alternatives.iter().enumerate() {
                if alternative
                    .guard
                    .as_ref()
                    .is_some_and(|guard| !self.holds(guard, rule, arguments))
                {
                    continue;
                }
                let symbols = self.nodes_of(&alternative.symbols, rule, arguments)?;
                let site = Some(Site {
                    rule: index,
                    alternative: number,
                });
                self.nodes[id]
                    .productions
                    .push(Production { symbols, site });
            }
        }
        Ok(())
    }

    fn holds(&self, guard: &Guard, rule: &Rule, arguments: &[NodeId]) -> bool {
        let argument = rule
            .parameter(&guard.parameter.text)
            .map(|index| &self.nodes[arguments[index]].kind);
        let is_among = |key: &Key| guard.literals.iter().any(|literal| literal.key == *key);
        matches!(argument, Some(Kind::Terminal(key)) if is_among(key)) != guard.is_negated
    }

    fn nodes_of(
        &mut self,
        symbols: &'a [Symbol],
        rule: &Rule,
        arguments: &[NodeId],
    ) -> Outcome<Vec<NodeId>> {
        symbols
            .iter()
            .map(|symbol| self.node_of(symbol, rule, arguments))
            .collect()
    }

    fn node_of(
        &mut self,
        symbol: &'a Symbol,
        rule: &Rule,
        arguments: &[NodeId],
    ) -> Outcome<NodeId> {
        let parts = self.nodes_of(symbol.parts(), rule, arguments)?;
        let span = symbol.span;
        let (name, kind) = match &symbol.kind {
            SymbolKind::Plain(spelling) => match &spelling.key {
                Key::Name(name) => match rule.parameter(name) {
                    Some(index) => return Ok(arguments[index]),
                    None if self.rules.contains_key(&**name) => {
                        return self.call(name, parts, span);
                    }
                    None => (name.clone(), Kind::Terminal(spelling.key.clone())),
                },
                Key::Literal(text) => (format!("{text:?}"), Kind::Terminal(spelling.key.clone())),
                Key::Regex(text) => (format!("r#{text:?}#"), Kind::Terminal(spelling.key.clone())),
            },
            SymbolKind::Call(callee, _) => return self.call(&callee.text, parts, span),
            SymbolKind::Group(symbols) => return self.group(symbols, parts, span),
            SymbolKind::Repeat(_, modifier) => return self.repetition(parts[0], *modifier, span),
            SymbolKind::Marker(Marker::Left) => ("@L".to_string(), Kind::Marker(Marker::Left)),
            SymbolKind::Marker(Marker::Right) => ("@R".to_string(), Kind::Marker(Marker::Right)),
            SymbolKind::Recovery => ("!".to_string(), Kind::Recovery),
        };
        let (id, _) = self.find_or_add(name, kind, &[], span)?;
        self.nodes[id].is_inline = symbol.marker().is_some();
        Ok(id)
    }

    fn call(&mut self, callee: &'a str, arguments: Vec<NodeId>, span: Span) -> Outcome<NodeId> {
        let Some(&[first, ..]) = self.rules.get(callee).map(Vec::as_slice) else {
            return Err(Diagnostic::error(span, format!("`{callee}` is no macro")).into());
        };
        let mut name = callee.to_string();
        if !arguments.is_empty() {
            let names: Vec<&str> = arguments.iter().map(|&id| &*self.nodes[id].name).collect();
            name += &format!("<{}>", names.join(", "));
        }
        let (id, is_new) =
            self.find_or_add(name, Kind::Rule(arguments.clone()), &arguments, span)?;
        if is_new {
            self.nodes[id].is_inline = self.model.grammar.rules[first].is_inline;
            self.waiting.push((id, callee, arguments));
        }
        Ok(id)
    }

    fn group(&mut self, written: &[Symbol], symbols: Vec<NodeId>, span: Span) -> Outcome<NodeId> {
        let mut names = Vec::new();
        for (symbol, &id) in written.iter().zip(&symbols) {
            let name = &self.nodes[id].name;
            names.push(if symbol.is_chosen {
                format!("<{name}>")
            } else {
                name.clone()
            });
        }
        let selected = ast::selected(written)
            .into_iter()
            .map(|index| symbols[index]);
        let kind = Kind::Wrapper(selected.collect());
        let (id, is_new) =
            self.find_or_add(format!("({})", names.join(" ")), kind, &symbols, span)?;
        if is_new {
            let helper = self.model.helpers.name_for(written);
            let site = helper.map(|name| Site {
                rule: self.rules[name][0],
                alternative: 0,
            });
            self.nodes[id].is_inline = true;
            self.nodes[id]
                .productions
                .push(Production { symbols, site });
        }
        Ok(id)
    }

    fn repetition(&mut self, inner: NodeId, modifier: Modifier, span: Span) -> Outcome<NodeId> {
        let name = format!("{}{}", self.nodes[inner].name, modifier.sign());
        let (id, is_new) = self.find_or_add(name, Kind::Wrapper(vec![inner]), &[inner], span)?;
        if !is_new {
            return Ok(id);
        }
        let right_sides = match modifier {
            Modifier::Option => [vec![inner], Vec::new()],
            Modifier::List => [
                Vec::new(),
                vec![self.repetition(inner, Modifier::NonemptyList, span)?],
            ],
            Modifier::NonemptyList => [vec![inner], vec![id, inner]],
        };
        let node = &mut self.nodes[id];
        node.is_inline = !matches!(modifier, Modifier::NonemptyList);
        node.productions
            .extend(right_sides.map(|symbols| Production {
                symbols,
                site: None,
            }));
        Ok(id)
    }

    /// Also says whether the node is new. `parts` are those that its name is made of.
    fn find_or_add(
        &mut self,
        name: String,
        kind: Kind,
        parts: &[NodeId],
        span: Span,
    ) -> Outcome<(NodeId, bool)> {
        if let Some(&id) = self.known.get(&name) {
            return Ok((id, false));
        }
        let size = 1 + parts
            .iter()
            .map(|&part| self.nodes[part].size)
            .sum::<usize>();
        if size > self.limits.get(Limit::CallSize) {
            let message = "the arguments of this call grow too large";
            return Err(self.limits.exceeded(Limit::CallSize, span, message).into());
        }
        if !parts.is_empty() && self.nodes.len() > self.limits.get(Limit::Expansion) {
            let message = "expanding the macros makes too many nonterminals";
            return Err(self.limits.exceeded(Limit::Expansion, span, message).into());
        }
        self.known.insert(name.clone(), self.nodes.next_id());
        let node = Node {
            name,
            kind,
            is_inline: false,
            productions: Vec::new(),
            size,
        };
        Ok((self.nodes.push(node), true))
    }
}
