//! One grammar for every tool, read from the part of yacc's syntax that Menhir's flattened output uses.
//!
//! Every rule yields an integer, so that the parser is measured and not the allocator. An action lists what to fold
//! into it: `{ $1 $3 7 }` is `mix(mix($1, $3), 7)`.

use crate::tools;

#[derive(Clone, Copy)]
pub enum Operand {
    Symbol(usize),
    Constant(usize),
}

#[derive(Default)]
pub struct Production {
    pub symbols: Vec<String>,
    pub precedence: Option<String>,
    pub action: Vec<Operand>,
}

#[derive(Default)]
pub struct Grammar {
    pub name: String,
    /// Each with whether it has a value.
    pub tokens: Vec<(String, bool)>,
    pub starts: Vec<String>,
    /// The lines that declare precedence.
    pub levels: String,
    pub is_glr: bool,
    pub rules: Vec<(String, Vec<Production>)>,
}

impl Grammar {
    pub fn own(name: &str) -> Grammar {
        Grammar::read(
            name,
            &tools::read(&tools::own(&format!("grammars/{name}.grammar"))),
            true,
        )
    }

    /// Without `has_actions`, a production passes on its only value, or else folds its values and its number.
    pub fn read(name: &str, text: &str, has_actions: bool) -> Grammar {
        let mut grammar = Grammar {
            name: name.to_string(),
            ..Grammar::default()
        };
        let sections: Vec<&str> = text.split("\n%%").collect();
        for line in sections[0].lines() {
            let words = line
                .split_whitespace()
                .skip(1)
                .filter(|word| !word.starts_with('<'))
                .map(str::to_string);
            match line.split(' ').next() {
                Some("%token") => grammar
                    .tokens
                    .extend(words.map(|word| (word, line.contains('<')))),
                Some("%start") => grammar.starts.extend(words),
                Some("%glr") => grammar.is_glr = true,
                Some("%left" | "%right" | "%nonassoc") => grammar.levels += &format!("{line}\n"),
                _ => {}
            }
        }
        for (number, alternative) in sections[1].split('}').enumerate() {
            let Some((symbols, action)) = alternative.split_once('{') else {
                continue;
            };
            let mut production = Production::default();
            let mut words = symbols.split_whitespace().filter(|&word| word != "|");
            while let Some(word) = words.next() {
                match word.strip_suffix(':') {
                    Some(rule) => grammar.rules.push((rule.to_string(), Vec::new())),
                    None if word == "%prec" => {
                        production.precedence = words.next().map(str::to_string)
                    }
                    None => production.symbols.push(word.to_string()),
                }
            }
            production.action = if has_actions {
                action.split_whitespace().map(operand).collect()
            } else {
                let valued = (0..production.symbols.len())
                    .filter(|&index| grammar.has_value(&production.symbols[index]));
                let passes_on = production.symbols.len() == 1 && valued.clone().count() == 1;
                valued
                    .map(Operand::Symbol)
                    .chain((!passes_on).then_some(Operand::Constant(number)))
                    .collect()
            };
            grammar.rules.last_mut().unwrap().1.push(production);
        }
        grammar
    }

    /// Keeps one start symbol, and the rules that it reaches.
    pub fn starting_at(mut self, start: &str) -> Grammar {
        let mut reached = vec![start.to_string()];
        let mut rules = Vec::new();
        while let Some(index) = self
            .rules
            .iter()
            .position(|(rule, _)| reached.contains(rule))
        {
            let rule = self.rules.remove(index);
            reached.extend(
                rule.1
                    .iter()
                    .flat_map(|production| production.symbols.clone()),
            );
            rules.push(rule);
        }
        Grammar {
            starts: vec![start.to_string()],
            rules,
            ..self
        }
    }

    pub fn kind(&self, token: &str) -> Option<usize> {
        self.tokens.iter().position(|(name, _)| name == token)
    }

    fn has_value(&self, symbol: &str) -> bool {
        symbol != "error" && self.kind(symbol).is_none_or(|kind| self.tokens[kind].1)
    }
}

fn operand(word: &str) -> Operand {
    match word.strip_prefix('$') {
        Some(place) => Operand::Symbol(place.parse::<usize>().unwrap() - 1),
        None => Operand::Constant(word.parse().unwrap()),
    }
}

impl Production {
    pub fn uses(&self, index: usize) -> bool {
        self.action
            .iter()
            .any(|operand| matches!(operand, Operand::Symbol(used) if *used == index))
    }

    /// The action, given how to write the value of a symbol and a call of `mix`.
    pub fn code(
        &self,
        value: impl Fn(usize) -> String,
        mix: impl Fn(String, String) -> String,
    ) -> String {
        let operands = self.action.iter().map(|&operand| match operand {
            Operand::Symbol(index) => value(index),
            Operand::Constant(number) => number.to_string(),
        });
        operands.reduce(mix).unwrap()
    }
}
