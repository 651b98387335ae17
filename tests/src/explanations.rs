//! Checks what `trilith check --explain --json` says, knowing only the productions in the `.automaton` file.

use std::collections::HashSet;

use serde_json::Value;

/// Each production as its left-hand side and then its symbols.
pub struct Productions<'a>(HashSet<Vec<&'a str>>);

impl<'a> Productions<'a> {
    pub fn of(automaton: &'a str) -> Self {
        let finished = automaton
            .lines()
            .filter_map(|line| line.split_once(" . [ "))
            .filter(|(item, _)| !item.starts_with(['#', '-', '*']));
        Productions(
            finished
                .map(|(item, _)| {
                    item.split(' ')
                        .enumerate()
                        .filter(|&(index, _)| index != 1)
                        .map(|(_, word)| word)
                        .collect()
                })
                .collect(),
        )
    }

    /// Asserts that the steps are a derivation, and gives its leaves, with `•` at the conflict.
    fn fringe<'v>(&self, steps: &'v Value) -> Vec<&'v str> {
        let (mut open, mut leaves) = (vec![Vec::new()], Vec::new());
        for step in steps.as_array().unwrap() {
            if let Some(name) = step["open"].as_str() {
                open.last_mut().unwrap().push(name);
                open.push(vec![name]);
            } else if let Some(name) = step["symbol"].as_str() {
                open.last_mut().unwrap().push(name);
                leaves.push(name);
            } else if step == "close" {
                let node = open.pop().unwrap();
                assert!(self.0.contains(&node), "{node:?} is no production");
            } else {
                leaves.push("•");
            }
        }
        assert!(
            open.len() == 1 && open[0].len() == 1,
            "{steps} is not one tree"
        );
        leaves
    }

    /// Asserts that every explanation is sound, and returns how many there are.
    pub fn check(&self, answer: &Value) -> usize {
        let explanations = answer["explanations"].as_array().unwrap();
        for conflict in answer["conflicts"].as_array().unwrap() {
            let verdict =
                &explanations[conflict["explanation"].as_u64().unwrap() as usize]["verdict"];
            assert!(
                conflict["ambiguous"] == false || verdict == "ambiguous",
                "{conflict}"
            );
        }
        for explanation in explanations {
            let readings = explanation["readings"].as_array().unwrap();
            for key in ["derivation", "sentence"] {
                let shape = |reading: &'_ Value| {
                    reading[key]
                        .as_array()
                        .unwrap()
                        .iter()
                        .filter(|step| *step != "conflict")
                        .cloned()
                        .collect::<Vec<_>>()
                };
                let fringes: Vec<Vec<&str>> = readings
                    .iter()
                    .map(|reading| self.fringe(&reading[key]))
                    .collect();
                let dot = fringes[0].iter().position(|&leaf| leaf == "•").unwrap();
                // Two copies of one production look alike here, where productions go by their symbols.
                let is_duplicate = readings[0][key] == readings[1][key]
                    && readings.iter().all(|reading| reading["action"] == "reduce");
                assert!(
                    is_duplicate
                        || shape(&readings[0]) != shape(&readings[1])
                        || explanation["verdict"] != "ambiguous" && key == "sentence",
                    "{explanation}"
                );
                if explanation["verdict"] == "ambiguous" {
                    assert_eq!(fringes[0], fringes[1], "{explanation}");
                } else if explanation["verdict"] == "undecided" {
                    for fringe in &fringes[..2] {
                        assert_eq!(fringe[..=dot], fringes[0][..=dot], "{explanation}");
                        assert_eq!(
                            fringe.get(dot + 1).unwrap_or(&"$end"),
                            &explanation["token"],
                            "{explanation}"
                        );
                    }
                }
            }
        }
        explanations.len()
    }
}

/// Applies the edits of a fix to a grammar of one file.
pub fn apply(fix: &Value, text: &str) -> String {
    let offset = |place: &Value| {
        let [line, column] =
            ["line", "column"].map(|key| place[key].as_u64().unwrap() as usize - 1);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start
            + text[start..]
                .chars()
                .take(column)
                .map(char::len_utf8)
                .sum::<usize>()
    };
    let mut edited = text.to_string();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        edited.replace_range(
            offset(&edit["start"])..offset(&edit["end"]),
            edit["text"].as_str().unwrap(),
        );
    }
    edited
}
