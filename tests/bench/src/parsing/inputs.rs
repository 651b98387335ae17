//! The sentences that the parsers are given.

use std::path::PathBuf;

use logos::Logos;

use crate::grammar::Grammar;
use crate::lexing::lexicons::Lua;
use crate::tools;

/// Seeded numbers, from the high bits of a linear congruential generator.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

pub struct Input<'a> {
    grammar: &'a Grammar,
    /// Each token is a kind and a value.
    pub sentences: Vec<Vec<[i32; 2]>>,
    random: Random,
}

impl<'a> Input<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Input {
            grammar,
            sentences: vec![Vec::new()],
            random: Random::default(),
        }
    }

    /// Adds a token to the last sentence.
    pub fn push(&mut self, token: &str) {
        let kind = self
            .grammar
            .kind(token)
            .unwrap_or_else(|| panic!("no token {token}"));
        self.sentences
            .last_mut()
            .unwrap()
            .push([kind as i32, self.random.below(1000) as i32]);
    }

    fn of(grammar: &'a Grammar, sentences: impl Iterator<Item = Vec<String>>) -> Self {
        let mut input = Input {
            sentences: Vec::new(),
            ..Input::new(grammar)
        };
        for sentence in sentences {
            input.sentences.push(Vec::new());
            sentence.iter().for_each(|token| input.push(token));
        }
        input
    }

    pub fn tokens(&self) -> usize {
        self.sentences.iter().map(Vec::len).sum()
    }

    pub fn save(&self) -> PathBuf {
        let records = self
            .sentences
            .iter()
            .flat_map(|sentence| sentence.iter().chain([&[-1, 0]]));
        let bytes: Vec<u8> = records
            .flatten()
            .flat_map(|number| number.to_le_bytes())
            .collect();
        tools::write(
            &format!("inputs/{}-{}", self.grammar.name, self.tokens()),
            bytes,
        )
    }

    fn operation(&mut self, depth: usize) {
        let operator = ["Plus", "Minus", "Times", "Slash"][self.random.below(4)];
        self.push(operator);
        self.atom(depth);
    }

    fn atom(&mut self, depth: usize) {
        match self.random.below(20) {
            0 => {
                self.push("Minus");
                self.atom(depth);
            }
            1..=4 if depth < 12 => {
                self.push("Open");
                self.atom(depth + 1);
                (0..=self.random.below(3)).for_each(|_| self.operation(depth + 1));
                self.push("Close");
            }
            _ => self.push("Number"),
        }
    }

    fn collection(&mut self, object: bool, depth: usize) {
        self.push(if object { "OpenBrace" } else { "OpenBracket" });
        for index in 0..self.random.below(8) {
            if index > 0 {
                self.push("Comma");
            }
            if object {
                self.push("Text");
                self.push("Colon");
            }
            match self.random.below(20) {
                kind @ 0..=3 if depth < 6 => self.collection(kind < 2, depth + 1),
                kind @ 4..=6 => self.push(["True", "False", "Null"][kind - 4]),
                7..=12 => self.push("Number"),
                _ => self.push("Text"),
            }
        }
        self.push(if object { "CloseBrace" } else { "CloseBracket" });
    }
}

/// Random arithmetic.
pub fn expressions(grammar: &Grammar, length: usize) -> Input<'_> {
    let mut input = Input::new(grammar);
    input.atom(0);
    while input.tokens() < length {
        input.operation(0);
    }
    input
}

/// A long array of random objects.
pub fn json(grammar: &Grammar, length: usize) -> Input<'_> {
    let mut input = Input::new(grammar);
    input.push("OpenBracket");
    while input.tokens() < length {
        input.collection(true, 0);
        input.push("Comma");
    }
    input.push("Null");
    input.push("CloseBracket");
    input
}

/// The real files that the grammar takes.
pub fn lua(grammar: &Grammar) -> Input<'_> {
    Input::of(
        grammar,
        valid_lua(grammar)
            .iter()
            .filter_map(|text| lua_tokens(text)),
    )
}

fn lua_tokens(text: &str) -> Option<Vec<String>> {
    let name = |token| match token {
        Lua::LongText => "Text".to_string(),
        _ => format!("{token:?}"),
    };
    Lua::lexer(text).map(|token| token.ok().map(name)).collect()
}

/// The texts of the real files that the lexer and the grammar here take.
pub fn valid_lua(grammar: &Grammar) -> Vec<String> {
    let mut files = Vec::new();
    let mut lines = String::new();
    for text in tools::lua_files() {
        if let Some(tokens) = lua_tokens(&text) {
            lines += &(tokens.join(" ") + "\n");
            files.push(text);
        }
    }
    let lines = tools::write("inputs/lua.txt", lines);
    let mut interpret = tools::trilith();
    interpret
        .args(["interpret", "--json"])
        .arg(tools::write("inputs/lua.mly", grammar.trilith()));
    let answers = interpret
        .stdin(std::fs::File::open(lines).unwrap())
        .output()
        .unwrap()
        .stdout;
    let mut answers = answers.split(|&byte| byte == b'\n');
    files.retain(|_| answers.next().unwrap().starts_with(b"{\"accepted\":true"));
    files
}

/// A thousand sentences of a thousand tokens, from `trilith sample`.
pub fn sampled(grammar: &Grammar) -> Input<'_> {
    let file = tools::write(&format!("inputs/{}.mly", grammar.name), grammar.trilith());
    let text = tools::output(
        tools::trilith()
            .args(["sample", "--length", "1000", "--count", "1000"])
            .arg(file),
    );
    Input::of(
        grammar,
        text.lines()
            .map(|line| line.split_whitespace().map(str::to_string).collect()),
    )
}
