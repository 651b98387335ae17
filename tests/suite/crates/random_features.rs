//! Random grammars with a random set of the features of the lexer, the tree and the errors.
//!
//! Each text is read by a plain reference, by `interpret`, and for the first grammars by both back ends.

use std::process::Command;

use serde_json::Value;
use trilith_tests::folder::Folder;
use trilith_tests::random::{Grammar, Random};
use trilith_tests::reference::Reference;

use super::compile;
use crate::trilith;

const GRAMMARS: usize = 60;
const COMPILED: usize = 6;

/// The tokens of a random grammar, by number.
const NAME: usize = 0;
const KEY: usize = 1;
const GREATER: usize = 2;
const SHIFT: usize = 3;
const DIGIT: usize = 4;
const DECLARATIONS: [&str; 5] = [
    r#"%token T0 r"[a-z0-9]+""#,
    r#"%token T1 "key""#,
    r#"%token T2 ">""#,
    r#"%token T3 ">>""#,
    r#"%token T4 r"[0-9]" %contextual T4"#,
];
const WORDS: [&str; 5] = ["name", "key", ">", ">>", "7"];

struct Subject {
    grammar: Grammar,
    forks: bool,
    falls_back: bool,
    splits: bool,
    lays_out: bool,
    recovers: bool,
}

impl Subject {
    fn new(seed: u64) -> Subject {
        let mut random = Random(!seed);
        let grammar = Grammar::forking(seed);
        let mut toss = || random.below(2) == 0;
        Subject {
            forks: seed.is_multiple_of(3),
            falls_back: toss() || toss(),
            splits: toss() && grammar.tokens > SHIFT,
            lays_out: toss(),
            recovers: toss(),
            grammar,
        }
    }

    fn text(&self) -> String {
        let mut text = DECLARATIONS[..self.grammar.tokens].join("\n");
        text += "\n%tree %skip r\"\\s+\" %label n0 \"a phrase\" %start all\n";
        for (is_wanted, declaration) in [
            (self.forks, "%glr"),
            (self.falls_back, r#"%fallback T0 "key""#),
            (self.splits, r#"%split ">>" = ">" ">""#),
            (self.lays_out, r#"%token DO "do:" %layout NL INDENT DEDENT"#),
            (self.recovers, r#"%token STOP "!""#),
        ] {
            if is_wanted {
                text += &format!("{declaration}\n");
            }
        }
        text += "%%\nall: inner = n0";
        if self.lays_out {
            text += r#" NL | "do:" NL INDENT all DEDENT"#;
        }
        if self.recovers {
            text += r#" | error "!""#;
        }
        let plain = self.grammar.text("", |_| "()".to_string());
        text + plain.split_once("%%").unwrap().1
    }

    /// A text for some tokens. Without forks, some are written as others that may be read so.
    fn spell(&self, tokens: &[usize], random: &mut Random) -> Vec<usize> {
        let mut words = Vec::new();
        for &token in tokens {
            let is_disguised = !self.forks && random.below(2) == 0;
            match token {
                NAME if is_disguised && self.grammar.tokens > DIGIT => words.push(DIGIT),
                NAME if is_disguised && self.falls_back => words.push(KEY),
                GREATER if is_disguised && self.splits && words.last() == Some(&GREATER) => {
                    *words.last_mut().unwrap() = SHIFT;
                }
                _ => words.push(token),
            }
        }
        words
    }

    fn write(&self, words: &[usize]) -> String {
        let line: Vec<&str> = words.iter().map(|&word| WORDS[word]).collect();
        let before = if self.lays_out { "do:\r\n\n  " } else { " " };
        format!("{before}{}\n", line.join(" "))
    }

    /// The tokens of some words as the manual describes them, if those are a sentence.
    fn read(&self, reference: &Reference, words: &[usize]) -> Option<Vec<usize>> {
        let mut tokens = Vec::new();
        for &word in words {
            let can_take = |token| {
                let longer = [&tokens[..], &[token]].concat();
                !reference
                    .parse(&longer)
                    .is_err_and(|(at, _)| at < longer.len())
            };
            match word {
                _ if can_take(word) => tokens.push(word),
                KEY if self.falls_back => tokens.push(NAME),
                SHIFT if self.splits => tokens.extend([GREATER, GREATER]),
                DIGIT => tokens.push(NAME),
                _ => return None,
            }
        }
        // A line with no token has no `NL`.
        let has_line = !self.lays_out || !tokens.is_empty();
        (has_line && reference.parse(&tokens).is_ok()).then_some(tokens)
    }
}

/// Adds the text of a tree of `interpret --tree --json`, and the tokens of the random grammar in it.
fn read_leaves(node: &Value, text: &mut String, tokens: &mut Vec<usize>) {
    *text += node["text"].as_str().unwrap_or_default();
    let kind = node["kind"].as_str().unwrap();
    tokens.extend(
        kind.strip_prefix('T')
            .map(|number| number.parse::<usize>().unwrap()),
    );
    for child in node["children"].as_array().into_iter().flatten() {
        read_leaves(child, text, tokens);
    }
}

/// Checks `interpret` on some words. Gives whether they are a sentence in which some word is read as other tokens.
fn check_words(subject: &Subject, folder: &Folder, words: &[usize], is_derived: bool) -> bool {
    let text = subject.write(words);
    let context = format!("{text:?} with\n{}", subject.text());
    let answer = trilith(folder, "interpret g.mly --tree --json --text -", &text).json();
    let mut joined = String::new();
    let mut tokens = Vec::new();
    read_leaves(&answer["tree"], &mut joined, &mut tokens);
    assert_eq!(joined, text, "{context}");
    if subject.forks {
        let is_ambiguity = |error: &Value| error["message"].as_str().unwrap().contains("ambiguous");
        let is_read = answer["errors"]
            .as_array()
            .unwrap()
            .iter()
            .all(is_ambiguity);
        assert!(is_read || !is_derived || words.is_empty(), "{context}");
        return false;
    }
    let expected = subject.read(&Reference::new(&subject.grammar), words);
    let found = (answer["accepted"] == true).then_some(tokens);
    assert_eq!(found, expected, "{context}");
    found.is_some_and(|tokens| tokens != words)
}

#[test]
#[ignore = "it is slow, so `.ci/run` runs it"]
fn random_grammars_work_with_any_features() {
    let crate_folder = Folder::with(&[]);
    let mut modules = String::new();
    let mut calls = String::new();
    let mut expected = String::new();
    let mut count = 0;
    let mut disguised = 0;
    for seed in 0.. {
        let subject = Subject::new(seed);
        let folder = Folder::with(&[("g.mly", &subject.text())]);
        let code = trilith(&folder, "g.mly --backend code --budget 0 -o -", "");
        // The others have a cycle, or a conflict and no `%glr`.
        if code.status != Some(0) {
            continue;
        }
        let mut random = Random(seed);
        for (index, tokens) in subject
            .grammar
            .sentences(&mut random, 8, 12)
            .iter()
            .enumerate()
        {
            let words = subject.spell(tokens, &mut random);
            disguised += usize::from(check_words(&subject, &folder, &words, index % 2 == 0));
            if count < COMPILED {
                let text = subject.write(&words);
                expected += &trilith(&folder, "interpret g.mly --tree --text -", &text).stdout;
                calls += &format!("check!(code_{seed}, table_{seed}, {text:?});\n");
            }
        }
        if count < COMPILED {
            let table = trilith(&folder, "g.mly --backend table --budget 0 -o -", "").exits(0);
            crate_folder.write(&format!("code_{seed}.rs"), code.stdout);
            crate_folder.write(&format!("table_{seed}.rs"), table.stdout);
            modules += &format!("mod code_{seed}; mod table_{seed};\n");
        }
        count += 1;
        if count == GRAMMARS {
            break;
        }
    }
    assert!(
        disguised >= 10,
        "only {disguised} sentences had a word that is read as another"
    );

    let check = r#"macro_rules! check { ($code:ident, $table:ident, $text:literal) => {
        assert_eq!(format!("{:?}", $code::all_from_str($text)), format!("{:?}", $table::all_from_str($text)));
        assert_eq!($code::all_from_str($text).errors.is_empty(), $table::all_tree($text).errors().is_empty());
        print!("{}", $table::all_tree($text));
    } }"#;
    crate_folder.write(
        "main.rs",
        format!("{modules}{check}\nfn main() {{ {calls} }}"),
    );
    compile(&crate_folder, "rustc", "--edition 2021 -D warnings").exits(0);
    let mut program = Command::new(crate_folder.path("main"));
    assert_eq!(crate_folder.run(&mut program, "").exits(0).stdout, expected);
}
