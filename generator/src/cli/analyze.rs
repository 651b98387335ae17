//! `trilith analyze`. Each part adds both its tables and its JSON keys, and one of the two is printed.

use serde_json::{Map, Value, json};

use super::{Status, arguments, console, json, progress};
use crate::Error;
use crate::analyze::classes::{self, Class};
use crate::analyze::lookahead::{self, Least};
use crate::analyze::rounds::{self, Equations, Kind};
use crate::analyze::structure::{self, Side};
use crate::automaton::ll1;
use crate::driver::files;
use crate::grammar::{Grammar, NonterminalId, TerminalId, bits};
use crate::interpret::sentence::Vocabulary;
use crate::pipeline::{self, Analysis};
use crate::report::sheet::{Format, Sheet};
use crate::report::tables;
use crate::support::ids::Id;
use crate::support::words;

struct Findings<'a> {
    grammar: &'a Grammar,
    sheets: Vec<Sheet<'a>>,
    keys: Value,
}

pub fn analyze(arguments: &arguments::Analyze) -> Result<Status, Error> {
    let (options, as_json) = (arguments.grammar.options(), arguments.grammar.json);
    let analysis = pipeline::analyse_parser(
        files::read_grammar(&arguments.grammar.files, options.limits)?,
        &options,
    );
    let (status, keys) = (
        console::show_errors(&analysis),
        json!({ "diagnostics": json::diagnostics(&analysis) }),
    );
    let Some((grammar, automaton)) = analysis.built() else {
        return if as_json {
            console::print(&format!("{keys}\n"))
        } else {
            Ok(())
        }
        .map(|()| status);
    };
    progress::set("analysing the grammar");
    let mut findings = Findings {
        grammar,
        sheets: Vec::new(),
        keys,
    };
    if let [set, rule, token] = &arguments.why[..] {
        let steps = why(grammar, set, rule, token)?;
        return console::print(&if as_json {
            format!("{}\n", json!({ "why": steps }))
        } else {
            steps.join("\n") + "\n"
        })
        .map(|()| status);
    } else if arguments.table || arguments.ll1 {
        let table = if arguments.ll1 {
            tables::ll1(grammar)
        } else {
            tables::lr(grammar, automaton)
        };
        if let Err(error) = grammar.check_output("the table", table.cells()) {
            return Ok(console::show(&[*error], &analysis.sources));
        }
        if as_json {
            findings.keys["table"] = table.rows().collect();
            findings.keys["productions"] = tables::productions(grammar)
                .rows()
                .skip(1)
                .map(|mut row| row.remove(1))
                .collect();
        }
        findings
            .sheets
            .extend([table, tables::productions(grammar)].into_iter().take(
                if arguments.format == Format::Csv {
                    1
                } else {
                    2
                },
            ));
    } else if !findings.overview(&analysis, arguments) {
        return Ok(Status::Faulty);
    }
    if as_json {
        return console::print(&format!("{}\n", findings.keys)).map(|()| status);
    }
    for (index, sheet) in findings
        .sheets
        .iter()
        .filter(|sheet| sheet.height > 0)
        .enumerate()
    {
        console::print(if index > 0 { "\n" } else { "" })?;
        sheet
            .lines(arguments.format)
            .try_for_each(|line| console::print(&line))?;
    }
    Ok(status)
}

fn why(grammar: &Grammar, set: &str, rule: &str, token: &str) -> Result<Vec<String>, Error> {
    let unknown = |what: &str, name: &str, known: Vec<&str>| {
        let close = words::closest(name, known).map(|close| format!("; did you mean `{close}`?"));
        Error::Usage(format!(
            "`{name}` is not {what}{}",
            close.unwrap_or_default()
        ))
    };
    let kind = match &*set.to_lowercase() {
        "first" => Kind::First,
        "follow" => Kind::Follow,
        _ => return Err(unknown("`first` or `follow`", set, Vec::new())),
    };
    let names = grammar
        .own_rules()
        .map(|id| &*grammar.nonterminals[id].name)
        .collect();
    let id = grammar.own_rules().find(|&id| {
        grammar.nonterminals[id].name == rule || grammar.nonterminals[id].label == rule
    });
    let id = id.ok_or_else(|| unknown("a rule that a start symbol leads to", rule, names))?;
    let terminal = Vocabulary::new(grammar).token(token).or(grammar
        .terminals
        .ids()
        .find(|&id| grammar.terminals[id].name == token));
    let terminal = terminal.ok_or_else(|| {
        unknown(
            "a token",
            token,
            grammar.terminals.iter().map(|token| &*token.name).collect(),
        )
    })?;
    let steps = Equations::new(grammar, kind).why(id, terminal);
    Ok(if steps.is_empty() {
        vec![format!("{token} is not in {}({rule})", set.to_uppercase())]
    } else {
        steps
    })
}

impl Findings<'_> {
    /// Returns false after it has shown an error.
    fn overview(&mut self, analysis: &Analysis, arguments: &arguments::Analyze) -> bool {
        let conflicts = ll1::Table::new(self.grammar).conflicts();
        let Ok(classes) = classes::classes(self.grammar, &conflicts)
            .map_err(|error| console::show(&[*error], &analysis.sources))
        else {
            return false;
        };
        if arguments.rounds {
            self.rounds();
        }
        self.sets();
        self.structure(analysis);
        self.classes(&classes, &conflicts);
        if arguments.least_k {
            self.least_k(&classes, arguments.budget);
        }
        true
    }

    fn name(&self, rule: NonterminalId) -> &str {
        &self.grammar.nonterminals[rule].name
    }

    fn names(&self, tokens: impl IntoIterator<Item = TerminalId>) -> Value {
        tokens
            .into_iter()
            .map(|token| &*self.grammar.terminals[token].name)
            .collect()
    }

    fn sets(&mut self) {
        let (grammar, follow) = (self.grammar, self.grammar.follow());
        let by_rule = |set: &dyn Fn(NonterminalId) -> Value| {
            grammar
                .own_rules()
                .map(|rule| (self.name(rule).to_string(), set(rule)))
                .collect::<Map<_, _>>()
                .into()
        };
        [self.keys["first"], self.keys["follow"]] = [
            by_rule(&|rule| self.names(bits::terminals(grammar.first(rule)))),
            by_rule(&|rule| self.names(bits::terminals(follow.row(rule.index())))),
        ];
        self.keys["nullable"] = grammar
            .own_rules()
            .filter(|&rule| grammar.nullable[rule])
            .map(|rule| self.name(rule))
            .collect();
        self.sheets.push(tables::sets(grammar));
    }

    fn rounds(&mut self) {
        let (grammar, mut rows, mut entries) = (self.grammar, Vec::new(), Vec::new());
        let mut add = |set: &str, round: usize, rule: NonterminalId, tokens: Vec<TerminalId>| {
            entries.push(json!({ "set": set.to_lowercase(), "round": round, "rule": self.name(rule), "tokens": self.names(tokens.iter().copied()) }));
            let gained = if tokens.is_empty() {
                "ε".to_string()
            } else {
                tables::labels(grammar, tokens)
            };
            rows.push(vec![
                set.to_string(),
                round.to_string(),
                grammar.nonterminals[rule].label.clone(),
                gained,
            ]);
        };
        for (rules, round) in rounds::nullable(grammar).into_iter().zip(1..) {
            rules
                .into_iter()
                .for_each(|rule| add("Nullable", round, rule, Vec::new()));
        }
        for (set, kind) in [("FIRST", Kind::First), ("FOLLOW", Kind::Follow)] {
            Equations::new(grammar, kind)
                .rounds()
                .into_iter()
                .for_each(|((round, rule), tokens)| add(set, round, rule, tokens));
        }
        self.keys["rounds"] = entries.into();
        self.sheets
            .push(Sheet::new(&["Set", "Round", "Rule", "Gains"], rows));
    }

    fn structure(&mut self, analysis: &Analysis) {
        let (grammar, mut rows) = (self.grammar, Vec::new());
        for (key, side) in [("left", Side::Left), ("right", Side::Right)] {
            let found = structure::recursion(grammar, side);
            self.keys[format!("{key}_recursive")] = found
                .iter()
                .map(|found| json!({ "rule": self.name(found.rule), "direct": found.through.is_none() }))
                .collect();
            rows.extend(found.iter().map(|found| {
                let how = found.through.map_or("directly".to_string(), |next| {
                    format!("through {}", grammar.nonterminals[next].label)
                });
                vec![
                    grammar.nonterminals[found.rule].label.clone(),
                    format!("{key}-recursive, {how}"),
                ]
            }));
        }
        let useless = structure::useless(grammar, &analysis.lints);
        self.keys["useless"] =
            json!({ "unproductive": useless.unproductive, "unreachable": useless.unreachable });
        for (names, why) in [
            (useless.unproductive, "it derives no sentence"),
            (useless.unreachable, "no sentence is derived through it"),
        ] {
            rows.extend(
                names
                    .into_iter()
                    .map(|name| vec![name, format!("useless: {why}")]),
            );
        }
        self.sheets.push(Sheet::new(&["Symbol", "Is"], rows));
    }

    fn classes(&mut self, classes: &[Class], conflicts: &[ll1::Conflict]) {
        let grammar = self.grammar;
        let productions = |conflict: &ll1::Conflict| {
            conflict
                .productions
                .map(|id| tables::production(grammar, id))
        };
        self.keys["ll1_conflicts"] = conflicts.iter().map(|conflict| {
            let rule = self.name(grammar.productions[conflict.productions[0]].lhs);
            json!({ "rule": rule, "kind": conflict.kind, "tokens": self.names(conflict.tokens.iter().copied()), "productions": productions(conflict) })
        }).collect();
        let row = |conflict: &ll1::Conflict| {
            [
                [
                    conflict.kind.to_string(),
                    tables::labels(grammar, conflict.tokens.iter().copied()),
                ],
                productions(conflict),
            ]
            .concat()
        };
        self.sheets.push(Sheet::new(
            &["LL(1) conflict", "On", "Between", "And"],
            conflicts.iter().map(row).collect(),
        ));
        for class in classes {
            (
                self.keys["classes"][class.key],
                self.keys["witnesses"][class.key],
            ) = (json!(class.witness.is_none()), json!(class.witness));
        }
        let row = |class: &Class| {
            vec![
                class.name.to_string(),
                if class.witness.is_none() { "yes" } else { "no" }.to_string(),
                class.witness.clone().unwrap_or_default(),
            ]
        };
        self.sheets.push(Sheet::new(
            &["Class", "Member", "Witness"],
            classes.iter().map(row).collect(),
        ));
    }

    fn least_k(&mut self, classes: &[Class], budget: usize) {
        let is = |key: &str| {
            classes
                .iter()
                .any(|class| class.key == key && class.witness.is_none())
        };
        let ll = if is("ll1") {
            Least::Is(1)
        } else {
            lookahead::least_ll(self.grammar, budget)
        };
        let lr = if is("lr1") {
            Least::Is(usize::from(!is("lr0")))
        } else {
            lookahead::least_lr(self.grammar, budget)
        };
        let rows = [("ll", ll), ("lr", lr)].map(|(key, least)| {
            let (value, text) = match least {
                Least::Is(k) => (json!(k), k.to_string()),
                Least::Beyond => (json!("none"), format!("none up to {}", lookahead::MOST)),
                Least::Unknown(k) => (
                    json!("unknown"),
                    format!("{k} or more, if any: `--budget` ran out"),
                ),
            };
            self.keys["least_k"][key] = value;
            vec![format!("{}(k)", key.to_uppercase()), text]
        });
        self.sheets
            .push(Sheet::new(&["Class", "Least k"], rows.into()));
    }
}
