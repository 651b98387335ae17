//! Random lexers against a plain, slow reference that tries every rule at every place.

use std::collections::BTreeSet;

use trilith_tests::folder::Folder;
use trilith_tests::random::Random;

use crate::trilith;

const LEXERS: u64 = 150;
const CHARACTERS: &str = "aaabb1 \n\réÉλΩ名٣😀\u{10ffff}";

/// A regex for one character, and which of `CHARACTERS` it matches.
const ATOMS: [(&str, &str); 13] = [
    ("a", "a"),
    ("a", "a"),
    ("b", "b"),
    ("λ", "λ"),
    ("😀", "😀"),
    ("(?i:é)", "éÉ"),
    (r"\d", "1٣"),
    (r"\s", " \n\r"),
    (r"\w", "ab1éÉλΩ名٣"),
    (r"\p{Greek}", "λΩ"),
    (r"\P{Ll}", "1 \n\rÉΩ名٣😀\u{10ffff}"),
    ("[^aΩ]", "b1 \n\réÉλ名٣😀\u{10ffff}"),
    (".", "ab1 \réÉλΩ名٣😀\u{10ffff}"),
];

enum Regex {
    Atom(usize),
    Then(Box<Regex>, Box<Regex>),
    Or(Box<Regex>, Box<Regex>),
    Maybe(Box<Regex>),
    Many(Box<Regex>),
    Named(Box<Regex>),
    LineStart,
    Context(bool, Box<Regex>),
}

/// The end of a match, and whether it met a condition on its way.
type End = (usize, bool);

impl Regex {
    /// It matches no empty text. It may have conditions at the edges that it shares with its rule.
    fn new(random: &mut Random, depth: usize, is_first: bool, is_last: bool) -> Regex {
        let kind = if depth == 0 { 0 } else { random.below(10) };
        if kind == 0 {
            return Regex::Atom(random.below(ATOMS.len()));
        }
        let must_match = random.below(2) == 0;
        let mut part =
            |is_first, is_last| Box::new(Regex::new(random, depth - 1, is_first, is_last));
        match kind {
            1 | 2 => Regex::Or(part(is_first, is_last), part(is_first, is_last)),
            3 => Regex::Many(part(false, false)),
            4 => Regex::Named(part(is_first, is_last)),
            5 => Regex::Then(
                part(is_first, false),
                Box::new(Regex::Maybe(part(false, is_last))),
            ),
            6 if is_first => Regex::Then(Box::new(Regex::LineStart), part(false, is_last)),
            7 | 8 if is_last => Regex::Then(
                part(is_first, false),
                Box::new(Regex::Context(must_match, part(false, false))),
            ),
            _ => Regex::Then(part(is_first, false), part(false, is_last)),
        }
    }

    /// Adds the `%pattern`s that it needs.
    fn write(&self, patterns: &mut Vec<String>) -> String {
        match self {
            Regex::Atom(atom) => ATOMS[*atom].0.to_string(),
            Regex::Then(left, right) => left.write(patterns) + &right.write(patterns),
            Regex::Or(left, right) => {
                format!("({}|{})", left.write(patterns), right.write(patterns))
            }
            Regex::Maybe(inner) => format!("(?:{})?", inner.write(patterns)),
            Regex::Many(inner) => format!("(?:{})+", inner.write(patterns)),
            Regex::Named(inner) => {
                let regex = inner.write(patterns);
                patterns.push(format!("%pattern p{} r\"{regex}\"\n", patterns.len()));
                format!("(?&p{})", patterns.len() - 1)
            }
            Regex::LineStart => "^".to_string(),
            Regex::Context(true, inner) => format!("(?={})", inner.write(patterns)),
            Regex::Context(false, inner) => format!("(?!{})", inner.write(patterns)),
        }
    }

    fn ends(&self, text: &[char], from: BTreeSet<End>) -> BTreeSet<End> {
        let where_true = |holds: &dyn Fn(usize) -> bool| {
            from.iter()
                .filter(|end| holds(end.0))
                .map(|end| (end.0, true))
                .collect()
        };
        match self {
            Regex::Atom(atom) => {
                let matches = |at: usize| at < text.len() && ATOMS[*atom].1.contains(text[at]);
                from.iter()
                    .filter(|end| matches(end.0))
                    .map(|end| (end.0 + 1, end.1))
                    .collect()
            }
            Regex::Then(left, right) => right.ends(text, left.ends(text, from)),
            Regex::Or(left, right) => &left.ends(text, from.clone()) | &right.ends(text, from),
            Regex::Maybe(inner) => &inner.ends(text, from.clone()) | &from,
            Regex::Many(inner) => {
                let mut all = BTreeSet::new();
                let mut new = inner.ends(text, from);
                while !new.is_empty() {
                    all.extend(&new);
                    new = &inner.ends(text, new) - &all;
                }
                all
            }
            Regex::Named(inner) => inner.ends(text, from),
            Regex::LineStart => where_true(&|at| {
                at == 0 || text[at - 1] == '\n' || (text[at - 1] == '\r' && text[at] != '\n')
            }),
            Regex::Context(must_match, inner) => {
                where_true(&|at| inner.ends(text, [(at, false)].into()).is_empty() != *must_match)
            }
        }
    }
}

/// The rules `T0` to `T3` and a `%skip`, which are regexes, and the literal `KEY`. The parser takes `T3` only after
/// `T0`, if it is contextual, and `ANY` then sees to it that there is always a token to take.
struct Lexer {
    rules: Vec<Regex>,
    is_contextual: bool,
}

const SKIP: usize = 4;
const KEY: [char; 2] = ['a', 'b'];

impl Lexer {
    fn grammar(&self) -> String {
        let mut patterns = Vec::new();
        // No text has `END`, so no answer has a tree, which would be too deep for serde_json.
        let mut text = "%token END KEY \"ab\"\n".to_string();
        for (index, rule) in self.rules.iter().enumerate() {
            let head = if index == SKIP {
                "%skip".to_string()
            } else {
                format!("%token T{index}")
            };
            text += &format!("{head} r\"{}\"\n", rule.write(&mut patterns));
        }
        let mut items = "T3";
        if self.is_contextual {
            text += "%token ANY r\"(?s:.)\" %contextual T3\n";
            items = "T0 T3 | ANY";
        }
        format!(
            "{text}{}%start all\n%%\nall: one* END\none: KEY | T0 | T1 | T2 | {items}\n",
            patterns.concat()
        )
    }

    /// The name and the length of the best match at `at`, and whether that met a condition.
    fn best(&self, text: &[char], at: usize, takes_t3: bool) -> Option<(String, usize, bool)> {
        // The least is the best: by length, then by kind, then by the order of declaration.
        let mut matches = Vec::new();
        if text[at..].starts_with(&KEY) {
            matches.push((std::cmp::Reverse(KEY.len()), 0, 0, "KEY".to_string()));
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let is_contextual = self.is_contextual && index == 3;
            if is_contextual && !takes_t3 {
                continue;
            }
            for (end, has_condition) in rule.ends(text, [(at, is_contextual)].into()) {
                let kind = if has_condition { 1 } else { 2 };
                matches.push((
                    std::cmp::Reverse(end - at),
                    kind,
                    index,
                    format!("T{index}"),
                ));
            }
        }
        if self.is_contextual {
            matches.push((std::cmp::Reverse(1), 3, 0, "ANY".to_string()));
        }
        let (length, kind, _, name) = matches.into_iter().min()?;
        Some((name, length.0, kind == 1))
    }

    /// The name and the text of each token, and how many matches met a condition.
    fn tokens(&self, text: &[char]) -> (Vec<(String, String)>, usize) {
        let mut tokens: Vec<(String, String)> = Vec::new();
        let mut conditions = 0;
        let mut at = 0;
        while at < text.len() {
            let takes_t3 = tokens.last().is_some_and(|(name, _)| name == "T0");
            let Some((name, length, has_condition)) = self.best(text, at, takes_t3) else {
                at += 1;
                continue;
            };
            if name != format!("T{SKIP}") {
                tokens.push((name, text[at..at + length].iter().collect()));
            }
            conditions += usize::from(has_condition);
            at += length;
        }
        (tokens, conditions)
    }
}

#[test]
fn random_lexers_agree_with_the_reference() {
    let characters: Vec<char> = CHARACTERS.chars().collect();
    let mut with_conditions = 0;
    for seed in 0..LEXERS {
        let mut random = Random(seed);
        let lexer = Lexer {
            rules: (0..=SKIP)
                .map(|_| Regex::new(&mut random, 3, true, true))
                .collect(),
            is_contextual: seed % 2 == 0,
        };
        // Long runs of one character reach the notes that keep lexing linear.
        let mut text = Vec::new();
        while text.len() < 300 {
            let count = if random.below(30) == 0 { 40 } else { 1 };
            text.extend(vec![characters[random.below(characters.len())]; count]);
        }
        let grammar = lexer.grammar();
        let folder = Folder::with(&[("g.mly", &grammar)]);
        let ran = trilith(
            &folder,
            "interpret --json g.mly --text -",
            String::from_iter(&text),
        );
        let mut found = Vec::new();
        for token in ran.json()["tokens"].as_array().unwrap() {
            if let Some(name) = token["symbol"].as_str() {
                found.push((
                    name.to_string(),
                    token["text"].as_str().unwrap().to_string(),
                ));
            }
        }
        let (expected, conditions) = lexer.tokens(&text);
        assert_eq!(found, expected, "seed {seed}:\n{grammar}");
        for (name, _) in &found {
            assert!(
                !ran.stderr.contains(&format!("`{name}` can never win")),
                "seed {seed}:\n{grammar}"
            );
        }
        with_conditions += u64::from(conditions > 0);
    }
    assert!(
        with_conditions > LEXERS / 2,
        "only {with_conditions} lexers met a condition"
    );
}
