//! A grammar in the language of each tool.

use crate::grammar::{Grammar, Production};

fn call(left: String, right: String) -> String {
    format!("mix({left}, {right})")
}

fn variable(index: usize) -> String {
    format!("v{index}")
}

fn dollar(index: usize) -> String {
    format!("${}", index + 1)
}

impl Production {
    /// The right-hand side, where `write` is given each symbol, and a name if the action uses it.
    fn bound(&self, write: impl Fn(&str, Option<String>) -> String) -> String {
        let symbols = self.symbols.iter().enumerate();
        let symbols: Vec<_> = symbols
            .map(|(index, symbol)| write(symbol, self.uses(index).then(|| variable(index))))
            .collect();
        symbols.join(" ")
            + &self
                .precedence
                .as_ref()
                .map_or(String::new(), |level| format!(" %prec {level}"))
    }

    fn named(&self) -> String {
        self.bound(|symbol, name| {
            name.map_or(symbol.to_string(), |name| format!("{name}={symbol}"))
        })
    }

    fn bare(&self) -> String {
        self.bound(|symbol, _| symbol.to_string())
    }
}

impl Grammar {
    pub fn each_token(&self, write: impl Fn(usize, &str, bool) -> String) -> String {
        self.tokens
            .iter()
            .enumerate()
            .map(|(kind, (name, valued))| write(kind, name, *valued))
            .collect()
    }

    /// The line that turns GLR on, if the grammar needs that.
    fn glr(&self, declaration: &'static str) -> &'static str {
        if self.is_glr { declaration } else { "" }
    }

    fn each_rule(
        &self,
        frame: impl Fn(&str, String) -> String,
        bar: &str,
        write: impl Fn(&Production) -> String,
    ) -> String {
        let rule = |(name, productions): &(String, Vec<Production>)| {
            frame(
                name,
                productions.iter().map(&write).collect::<Vec<_>>().join(bar),
            ) + "\n"
        };
        self.rules.iter().map(rule).collect()
    }

    /// `Token`, and `token`, which makes one from its kind and its value.
    pub fn rust_tokens(&self) -> String {
        let variants = self
            .each_token(|_, name, valued| format!("{name}{}, ", if valued { "(i64)" } else { "" }));
        let arms = self.each_token(|kind, name, valued| {
            format!(
                "{kind} => Token::{name}{}, ",
                if valued { "(value)" } else { "" }
            )
        });
        format!(
            "#[derive(Clone, Copy, Debug, PartialEq)]\npub enum Token {{ {variants}}}\n\
             fn token(kind: i32, value: i64) -> Token {{ match kind {{ {arms}_ => unreachable!() }} }}\n"
        )
    }

    pub fn trilith(&self) -> String {
        let tokens = self.each_token(|_, name, valued| match valued {
            true => format!("%token <i64> {name}\n%insert {name} {{ 0 }}\n"),
            false => format!("%token {name}\n"),
        });
        let production = |production: &Production| {
            format!(
                "{} {{ {} }}",
                production.named(),
                production.code(variable, call)
            )
        };
        let rules = self.each_rule(
            |name, body| format!("{name} -> i64:\n  | {body}"),
            "\n  | ",
            production,
        );
        format!(
            "%{{ use crate::mix; %}}\n%external_tokens <crate::Token>\n%allow unused_token unused_precedence\n\
             {tokens}{}{}%start {}\n%%\n{rules}",
            self.glr("%glr\n"),
            self.levels,
            self.starts.join(" ")
        )
    }

    pub fn lalrpop(&self) -> String {
        let tokens = self.each_token(|_, name, valued| {
            format!(
                "\"{name}\" => Token::{name}{},\n",
                if valued { "(<i64>)" } else { "" }
            )
        });
        let production = |production: &Production| {
            let symbols = production.bound(|symbol, name| {
                let symbol = if self.kind(symbol).is_some() {
                    format!("\"{symbol}\"")
                } else {
                    format!("N_{symbol}")
                };
                name.map_or(symbol.clone(), |name| format!("<{name}:{symbol}>"))
            });
            format!("{symbols} => {}", production.code(variable, call))
        };
        let frame = |name: &str, body| {
            format!(
                "{}N_{name}: i64 = {{\n{body}\n}};",
                if self.starts[0] == name { "pub " } else { "" }
            )
        };
        format!(
            "use crate::{{Token, mix}};\ngrammar;\nextern {{ type Location = usize; type Error = (); enum Token {{\n{tokens}}} }}\n{}",
            self.each_rule(frame, ",\n", production)
        )
    }

    /// A lexeme has no value, so its length stands for that.
    pub fn lrpar(&self) -> String {
        let production = |production: &Production| {
            let symbols = production.bound(|symbol, _| {
                if self.kind(symbol).is_some() {
                    format!("'{symbol}'")
                } else {
                    symbol.to_string()
                }
            });
            let value = |index: usize| match self.kind(&production.symbols[index]) {
                Some(_) => format!(
                    "{}.map_or(0, |lexeme| lexeme.span().len() as i64)",
                    dollar(index)
                ),
                None => dollar(index),
            };
            format!("{symbols} {{ {} }}", production.code(value, call))
        };
        let rules = self.each_rule(
            |name, body| format!("{name} -> i64: {body};"),
            "\n  | ",
            production,
        );
        format!(
            "%start {}\n%%\n{rules}%%\nuse crate::mix;\n",
            self.starts[0]
        )
    }

    pub fn rusty_lr(&self) -> String {
        let tokens = self.each_token(|_, name, valued| {
            format!(
                "%token {name} Token::{name}{};\n",
                if valued { "(_)" } else { "" }
            )
        });
        let production = |production: &Production| {
            let value = |index: usize| match &production.symbols[index] {
                token if self.kind(token).is_some() => {
                    format!("match v{index} {{ Token::{token}(value) => value, _ => 0 }}")
                }
                _ => variable(index),
            };
            // It makes no call for a production that names one rule and has no action.
            match (&production.symbols[..], production.code(value, call)) {
                ([only], code) if code == variable(0) => only.clone(),
                (_, code) => format!("{} {{ {code} }}", production.named()),
            }
        };
        let rules = self.each_rule(
            |name, body| format!("{name}(i64): {body};"),
            "\n  | ",
            production,
        );
        format!(
            "use crate::{{Token, mix}};\n%%\n%tokentype Token;\n%start whole;\n{}{tokens}whole(i64): {};\n{rules}",
            self.glr("%glr;\n"),
            self.starts[0]
        )
    }

    /// With `program`, it has actions and ends in that C code.
    pub fn bison(&self, program: Option<&str>) -> String {
        let tokens = self.each_token(|_, name, _| format!("%token {name}\n"));
        let declarations = tokens + &self.levels + self.glr("%glr-parser\n");
        let rules = self.each_rule(
            |name, body| format!("{name}: {body};"),
            "\n  | ",
            |production| match production.code(dollar, call) {
                code if program.is_none() || code == "$1" => production.bare(),
                code => format!("{} {{ $$ = {code}; }}", production.bare()),
            },
        );
        let Some(program) = program else {
            return format!(
                "{declarations}%start {}\n%%\n{rules}",
                self.starts.join(" ")
            );
        };
        format!(
            "%{{\n#define YYMAXDEPTH 100000000\nstatic int yylex(void);\nstatic void yyerror(const char *);\nstatic unsigned long result;\n\
             static inline unsigned long mix(unsigned long left, unsigned long right) {{ return left * 31 + right; }}\n%}}\n\
             %define api.value.type {{unsigned long}}\n%define api.token.prefix {{T_}}\n%define api.token.raw\n\
             {declarations}%%\nwhole: {} {{ result = $1; }};\n{rules}%%\n#define YYEOF 0\nstatic const int KINDS[] = {{ {} }};\n{program}",
            self.starts[0],
            self.each_token(|_, name, _| format!("T_{name}, "))
        )
    }

    pub fn menhir(&self) -> String {
        let tokens = self.each_token(|_, name, valued| {
            format!("%token {}{name}\n", if valued { "<int> " } else { "" })
        });
        let types: String = self
            .rules
            .iter()
            .map(|(name, _)| format!("%type <int> {name}\n"))
            .collect();
        let production = |production: &Production| {
            format!(
                "{} {{ {} }}",
                production.named(),
                production.code(variable, |left, right| format!("({left} * 31 + {right})"))
            )
        };
        let rules = self.each_rule(
            |name, body| format!("{name}:\n  | {body}"),
            "\n  | ",
            production,
        );
        format!(
            "{tokens}%token STOP\n{types}%start <int> whole_input\n%%\nwhole_input: v = {} STOP {{ v }}\n{rules}",
            self.starts[0]
        )
    }
}
