//! What `trilith analyze` finds. Each part adds both its tables and its JSON keys, and the command
//! prints one of the two.

use serde_json::{Map, Value, json};

use super::arguments;
use super::json::token_names;
use crate::analyze::classes::{self, Class};
use crate::analyze::lookahead::{self, Least};
use crate::analyze::rounds::{self, Equations, Kind};
use crate::analyze::structure::{self, Side};
use crate::automaton::ll1;
use crate::grammar::{Grammar, NonterminalId, TerminalId, bits};
use crate::pipeline::Analysis;
use crate::report::sheet::{Format, Sheet};
use crate::report::tables;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::Id;

pub struct Findings<'a> {
    grammar: &'a Grammar,
    arguments: &'a arguments::Analyze,
    pub sheets: Vec<Sheet<'a>>,
    /// A JSON object.
    pub keys: Value,
}

/// What one set of one rule gains in one round.
struct Gain {
    set: &'static str,
    round: usize,
    rule: NonterminalId,
    /// There are none if the rule is found to be nullable.
    tokens: Vec<TerminalId>,
}

impl<'a> Findings<'a> {
    pub fn new(grammar: &'a Grammar, arguments: &'a arguments::Analyze, keys: Value) -> Self {
        Findings {
            grammar,
            arguments,
            sheets: Vec::new(),
            keys,
        }
    }

    /// Adds a parse table, and the productions that it refers to by number.
    pub fn add_table(&mut self, table: Sheet<'a>) -> Result<(), Box<Diagnostic>> {
        self.grammar.check_output("the table", table.cells())?;
        let productions = tables::productions(self.grammar);
        // As JSON a large table takes much memory, so that is made only if it is printed.
        if self.arguments.grammar.json {
            self.keys["table"] = table.rows().collect();
            self.keys["productions"] = productions.body().map(|mut row| row.remove(1)).collect();
        }
        self.sheets.push(table);
        // A CSV file holds one table.
        if self.arguments.format != Format::Csv {
            self.sheets.push(productions);
        }
        Ok(())
    }

    /// Adds all that is shown when no parse table is asked for.
    pub fn add_overview(&mut self, analysis: &Analysis) -> Result<(), Box<Diagnostic>> {
        let conflicts = ll1::Table::new(self.grammar).conflicts();
        let classes = classes::classes(self.grammar, &conflicts)?;
        if self.arguments.rounds {
            self.add_rounds();
        }
        self.add_sets();
        self.add_structure(analysis);
        self.add_ll1_conflicts(&conflicts);
        self.add_classes(&classes);
        if self.arguments.least_k {
            self.add_least_k(&classes);
        }
        Ok(())
    }

    fn add_rounds(&mut self) {
        let grammar = self.grammar;
        let mut entries = Vec::new();
        let mut rows = Vec::new();
        for gain in gains(grammar) {
            let rule = &grammar.nonterminals[gain.rule];
            entries.push(json!({
                "set": gain.set.to_lowercase(),
                "round": gain.round,
                "rule": rule.name,
                "tokens": token_names(grammar, gain.tokens.iter().copied()),
            }));
            let gained = if gain.tokens.is_empty() {
                "ε".to_string()
            } else {
                tables::labels(grammar, gain.tokens)
            };
            rows.push(vec![
                gain.set.to_string(),
                gain.round.to_string(),
                rule.label.clone(),
                gained,
            ]);
        }
        self.keys["rounds"] = entries.into();
        self.add_sheet(&["Set", "Round", "Rule", "Gains"], rows);
    }

    fn add_sets(&mut self) {
        let grammar = self.grammar;
        let follow = grammar.follow();
        let mut first_sets = Map::new();
        let mut follow_sets = Map::new();
        let mut nullable = Vec::new();
        for rule in grammar.own_rules() {
            let name = &grammar.nonterminals[rule].name;
            let tokens = bits::terminals(grammar.first(rule));
            first_sets.insert(name.clone(), token_names(grammar, tokens));
            let tokens = bits::terminals(follow.row(rule.index()));
            follow_sets.insert(name.clone(), token_names(grammar, tokens));
            if grammar.nullable[rule] {
                nullable.push(name.clone());
            }
        }
        self.keys["first"] = first_sets.into();
        self.keys["follow"] = follow_sets.into();
        self.keys["nullable"] = nullable.into();
        self.sheets.push(tables::sets(grammar));
    }

    /// Adds the recursive rules and the useless symbols.
    fn add_structure(&mut self, analysis: &Analysis) {
        let rules = &self.grammar.nonterminals;
        let mut rows = Vec::new();
        for (side_name, side) in [("left", Side::Left), ("right", Side::Right)] {
            let mut entries = Vec::new();
            for recursion in structure::recursion(self.grammar, side) {
                let rule = &rules[recursion.rule];
                entries.push(json!({ "rule": rule.name, "direct": recursion.through.is_none() }));
                let finding = match recursion.through {
                    Some(next) => format!("{side_name}-recursive, through {}", rules[next].label),
                    None => format!("{side_name}-recursive, directly"),
                };
                rows.push(vec![rule.label.clone(), finding]);
            }
            self.keys[format!("{side_name}_recursive")] = entries.into();
        }

        let useless = structure::useless(self.grammar, &analysis.lints);
        self.keys["useless"] = json!({
            "unproductive": useless.unproductive,
            "unreachable": useless.unreachable,
        });
        for name in useless.unproductive {
            rows.push(vec![name, "useless: it derives no sentence".to_string()]);
        }
        for name in useless.unreachable {
            let finding = "useless: no sentence is derived through it";
            rows.push(vec![name, finding.to_string()]);
        }
        self.add_sheet(&["Symbol", "Is"], rows);
    }

    fn add_ll1_conflicts(&mut self, conflicts: &[ll1::Conflict]) {
        let grammar = self.grammar;
        let mut entries = Vec::new();
        let mut rows = Vec::new();
        for conflict in conflicts {
            let rule = grammar.productions[conflict.productions[0]].lhs;
            let first = tables::production(grammar, conflict.productions[0]);
            let second = tables::production(grammar, conflict.productions[1]);
            entries.push(json!({
                "rule": grammar.nonterminals[rule].name,
                "kind": conflict.kind,
                "tokens": token_names(grammar, conflict.tokens.iter().copied()),
                "productions": [first, second],
            }));
            let tokens = tables::labels(grammar, conflict.tokens.iter().copied());
            rows.push(vec![conflict.kind.to_string(), tokens, first, second]);
        }
        self.keys["ll1_conflicts"] = entries.into();
        self.add_sheet(&["LL(1) conflict", "On", "Between", "And"], rows);
    }

    fn add_classes(&mut self, classes: &[Class]) {
        let mut rows = Vec::new();
        for class in classes {
            let is_member = class.witness.is_none();
            self.keys["classes"][class.key] = json!(is_member);
            self.keys["witnesses"][class.key] = json!(class.witness);
            let answer = if is_member { "yes" } else { "no" };
            let witness = class.witness.clone().unwrap_or_default();
            rows.push(vec![class.name.to_string(), answer.to_string(), witness]);
        }
        self.add_sheet(&["Class", "Member", "Witness"], rows);
    }

    /// Only a grammar that needs more than one token of lookahead calls for a search.
    fn add_least_k(&mut self, classes: &[Class]) {
        let budget = self.arguments.budget;
        let ll = if is_in_class(classes, "ll1") {
            Least::Is(1)
        } else {
            lookahead::least_ll(self.grammar, budget)
        };
        let lr = if !is_in_class(classes, "lr1") {
            lookahead::least_lr(self.grammar, budget)
        } else if is_in_class(classes, "lr0") {
            Least::Is(0)
        } else {
            Least::Is(1)
        };
        let mut rows = Vec::new();
        for (key, least) in [("ll", ll), ("lr", lr)] {
            self.keys["least_k"][key] = match least {
                Least::Is(k) => json!(k),
                Least::Beyond => json!("none"),
                Least::Unknown(_) => json!("unknown"),
            };
            let text = match least {
                Least::Is(k) => k.to_string(),
                Least::Beyond => format!("none up to {}", lookahead::MOST),
                Least::Unknown(k) => format!("{k} or more, if any: `--budget` ran out"),
            };
            rows.push(vec![format!("{}(k)", key.to_uppercase()), text]);
        }
        self.add_sheet(&["Class", "Least k"], rows);
    }

    fn add_sheet(&mut self, header: &[&str], rows: Vec<Vec<String>>) {
        self.sheets.push(Sheet::new(header, rows));
    }
}

/// How the nullable rules, the FIRST sets and the FOLLOW sets grow, round by round.
fn gains(grammar: &Grammar) -> Vec<Gain> {
    let mut gains = Vec::new();
    for (index, rules) in rounds::nullable(grammar).into_iter().enumerate() {
        for rule in rules {
            gains.push(Gain {
                set: "Nullable",
                round: index + 1,
                rule,
                tokens: Vec::new(),
            });
        }
    }
    for (set, kind) in [("FIRST", Kind::First), ("FOLLOW", Kind::Follow)] {
        for ((round, rule), tokens) in Equations::new(grammar, kind).rounds() {
            gains.push(Gain {
                set,
                round,
                rule,
                tokens,
            });
        }
    }
    gains
}

fn is_in_class(classes: &[Class], key: &str) -> bool {
    classes
        .iter()
        .any(|class| class.key == key && class.witness.is_none())
}
