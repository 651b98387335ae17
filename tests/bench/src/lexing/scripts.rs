//! Random programs in the language of `script.mly`.

use crate::parsing::inputs::Random;

const NAMES: [&str; 12] = [
    "x",
    "i",
    "count",
    "result",
    "self",
    "items",
    "buffer_size",
    "line",
    "index",
    "parse_header",
    "total",
    "value",
];
const OPERATORS: [&str; 10] = ["+", "+", "+", "-", "-", "*", "/", "<", "==", ">>"];

pub fn text(bytes: usize) -> String {
    let mut writer = Writer {
        random: Random::default(),
        text: String::new(),
    };
    while writer.text.len() < bytes {
        writer.statement(0);
    }
    writer.text
}

struct Writer {
    random: Random,
    text: String,
}

impl Writer {
    fn pick(&mut self, words: &[&str]) {
        let word = words[self.random.below(words.len())];
        self.text += word;
    }

    /// One name in fifty is a keyword elsewhere, and one in a hundred is beyond ASCII.
    fn name(&mut self) {
        match self.random.below(100) {
            0 | 1 => self.pick(&["type", "match"]),
            2 => self.pick(&["größe", "名前"]),
            _ => self.pick(&NAMES),
        }
    }

    fn statement(&mut self, depth: usize) {
        self.text += &"    ".repeat(depth);
        match self.random.below(if depth < 4 { 20 } else { 15 }) {
            0 if depth == 0 => self.text += "@inline always",
            0 | 1 => {
                self.text += "# This says what the next line is for.\n";
                return self.statement(depth);
            }
            2 => {
                self.text += "type Table = ";
                self.ty(0);
            }
            3..=5 => {
                self.text += "let ";
                self.name();
                self.text += ": ";
                self.ty(0);
                self.text += " = ";
                self.expression(0);
            }
            6..=13 => {
                self.pick(&NAMES);
                self.pick(&[" = ", " = ", ".next = "]);
                self.expression(0);
            }
            14 => {
                self.text += "return ";
                self.expression(0);
            }
            15..=17 => {
                self.text += "if ";
                self.expression(1);
                return self.suite(depth);
            }
            18 => {
                self.text += "for i in 0..count";
                return self.suite(depth);
            }
            _ => {
                self.text += "match value:\n";
                for case in 0..2 {
                    self.text += &format!("{}{case}", "    ".repeat(depth + 1));
                    self.suite(depth + 1);
                }
                return;
            }
        }
        self.pick(&["\n", "\n", "\n", "\n", "\n\n"]);
    }

    fn suite(&mut self, depth: usize) {
        self.text += ":\n";
        for _ in 0..=self.random.below(4) {
            self.statement(depth + 1);
        }
    }

    fn ty(&mut self, depth: usize) {
        if depth == 2 || self.random.below(2) == 0 {
            return self.pick(&["Int", "String", "Node"]);
        }
        self.pick(&["List<", "Map<String, "]);
        self.ty(depth + 1);
        self.text += ">";
    }

    fn expression(&mut self, depth: usize) {
        self.atom(depth);
        while self.random.below(3) == 0 {
            self.text += " ";
            self.pick(&OPERATORS);
            self.text += " ";
            self.atom(depth);
        }
    }

    fn atom(&mut self, depth: usize) {
        match self.random.below(if depth < 2 { 40 } else { 28 }) {
            0..=17 => self.name(),
            18..=22 => self.text += &self.random.below(1000).to_string(),
            23 => self.pick(&["0.5", "1.", "3.14159"]),
            24..=26 => self.pick(&["\"name\"", "\"cannot open the file\\n\""]),
            27 => self.pick(&["/[a-z]+\\/\\d*/i", "/^ *$/"]),
            28..=30 => {
                self.name();
                self.text += ".";
                self.name();
            }
            31..=37 => {
                self.name();
                self.arguments("(", ")", depth);
            }
            _ => self.arguments("[", "]", depth),
        }
    }

    fn arguments(&mut self, open: &str, close: &str, depth: usize) {
        self.text += open;
        self.expression(depth + 1);
        while self.random.below(2) == 0 {
            self.pick(&[", ", ", ", ", ", ",\n        "]);
            self.expression(depth + 1);
        }
        self.text += close;
    }
}
