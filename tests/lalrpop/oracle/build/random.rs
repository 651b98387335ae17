//! Makes up LALRPOP grammars that are dense with what is hard to port: empty productions, inlining, `@L`, `@R` and `!`.
//!
//! Each rule gives a string that shows all of its values and positions. Tokens are taken in turn, so that few grammars have
//! conflicts.

use fastrand::Rng;

const TOKENS: &str = "abcdefghijklmnopqrstuvwx";

/// Their order matters to LALRPOP's positions, and so does that of `(`, `"` and `@` before them.
const RULES: [&str; 5] = ["S", "Zed", "A", "Mid", "B"];

struct Maker {
    random: Rng,
    next_token: usize,
    recovers: bool,
    /// The rule that is being made. One that is inlined uses only later ones.
    rule: usize,
    is_inline: [bool; RULES.len()],
}

pub fn grammar(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut maker = Maker {
        recovers: seed % 2 == 1,
        is_inline: std::array::from_fn(|index| index > 1 && random.u8(..3) == 0),
        random,
        next_token: 0,
        rule: 0,
    };
    let mut text = "use crate::Tok;\ngrammar;\nextern { type Location = usize; type Error = String; enum Tok {\n".to_string();
    for token in TOKENS.chars() {
        text += &format!("\"{token}\" => Tok::Letter('{token}'),\n");
    }
    text += "} }\n";
    text += "Wrap<T>: String = <l:@L> <t:T> <r:@R> => format!(\"{l}{t:?}{r}\");\n";
    text += "List<T, Sep>: String = <(<T> Sep)*> <@L> <T?> <@R> => format!(\"{:?}\", (<>));\n";
    for (index, name) in RULES.iter().enumerate() {
        maker.rule = index;
        let prefix = match index {
            _ if maker.is_inline[index] => "#[inline] ",
            0 => "pub ",
            1 if maker.random.bool() => "pub ",
            _ => "",
        };
        text += &format!("{prefix}{name}: String = {{\n");
        for number in 0..maker.random.usize(1..=3) {
            text += &format!(
                "    {} => format!(\"{name}{number}{{:?}}\", (<>)),\n",
                maker.alternative(number)
            );
        }
        text += "};\n";
    }
    text
}

impl Maker {
    fn alternative(&mut self, number: usize) -> String {
        let mut symbols = Vec::new();
        if number == 0 && self.rule > 0 && self.random.u8(..4) == 0 {
            symbols.push(format!("{}?", self.token()));
        } else if number > 0 && self.recovers && self.random.u8(..3) == 0 {
            symbols.extend(self.random.bool().then(|| self.token()));
            symbols.push("!".to_string());
            symbols.extend(self.random.bool().then(|| self.token()));
        } else if number > 0 && !self.is_inline[self.rule] && self.random.u8(..3) == 0 {
            symbols.extend([RULES[self.rule].to_string(), self.token()]);
            symbols.extend(self.later_rule());
        } else {
            for _ in 0..self.random.usize(1..=3) {
                symbols.push(self.symbol(0, number > 0));
            }
            symbols.insert(self.random.usize(..=symbols.len()), self.token());
        }
        self.with_markers(symbols).join(" ")
    }

    fn with_markers(&mut self, mut symbols: Vec<String>) -> Vec<String> {
        for _ in 0..self.random.usize(..=3) {
            let marker = if self.random.bool() { "@L" } else { "@R" };
            symbols.insert(self.random.usize(..=symbols.len()), marker.to_string());
        }
        symbols
    }

    fn token(&mut self) -> String {
        self.next_token += 1;
        format!(
            "\"{}\"",
            TOKENS.chars().cycle().nth(self.next_token).unwrap()
        )
    }

    fn later_rule(&mut self) -> Option<String> {
        self.random
            .choice(&RULES[self.rule + 1..])
            .map(|name| name.to_string())
    }

    fn symbol(&mut self, depth: usize, may_recurse: bool) -> String {
        let simple = |maker: &mut Maker| {
            maker
                .later_rule()
                .filter(|_| maker.random.bool())
                .unwrap_or_else(|| maker.token())
        };
        match self.random.u8(..if depth < 2 { 12 } else { 4 }) {
            0..=3 => simple(self),
            4 => format!("{}?", self.token()),
            5 => format!(
                "Wrap<{}>{}",
                self.token(),
                ["?", "*", "+"][self.random.usize(..3)]
            ),
            6 => format!("Wrap<{}>", self.symbol(depth + 1, false)),
            7 => format!("List<{}, {}>", self.token(), self.token()),
            8 if may_recurse && !self.is_inline[self.rule] => {
                format!("({} <S> {})", self.token(), self.token())
            }
            _ => {
                let mut parts = vec![self.token()];
                for _ in 0..self.random.usize(..=2) {
                    parts.insert(
                        self.random.usize(..=parts.len()),
                        self.symbol(depth + 1, false),
                    );
                }
                if self.random.bool() {
                    parts = self.with_markers(parts);
                }
                for part in &mut parts {
                    if self.random.u8(..3) == 0 {
                        *part = format!("<{part}>");
                    }
                }
                format!(
                    "({}){}",
                    parts.join(" "),
                    ["", "?", "?", "*", "+"][self.random.usize(..5)]
                )
            }
        }
    }
}
