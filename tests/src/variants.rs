//! Random grammars with all that the engine has to deal with: values that own memory, positions, `error`
//! productions, `%eof` and actions that fail. `build.rs` uses this file too.

use crate::random::{Grammar, Production, Random, Symbol};

pub struct Variant {
    /// The random grammar that it is made from, which gives it its sentences.
    pub base: Grammar,
    /// Its rule `n0` is new, and has any number of `padding` tokens before the start symbol of `base`. `error` and
    /// the `%eof` token are tokens like the others here.
    pub whole: Grammar,
    pub padding: usize,
    pub eof: Option<usize>,
    pub error: Option<usize>,
    pub has_positions: bool,
    pub has_spans: bool,
}

impl Variant {
    pub fn new(seed: u64) -> Variant {
        let mut random = Random(!seed);
        let base = Grammar::new(seed);
        let mut whole = Grammar::new(seed);
        let padding = add_token(&mut whole);
        let eof = (random.below(2) == 0).then(|| add_token(&mut whole));
        let error = (random.below(3) > 0).then(|| add_token(&mut whole));
        if let Some(error) = error {
            for _ in 0..2 {
                add_error_production(&mut whole, error, base.tokens, &mut random);
            }
        }
        add_start(&mut whole, padding, eof);
        let has_positions = random.below(3) > 0;
        let has_spans = random.below(3) > 0;
        Variant {
            base,
            whole,
            padding,
            eof,
            error,
            has_positions,
            has_spans,
        }
    }

    /// How many tokens the file declares.
    pub fn declared_tokens(&self) -> usize {
        self.error.unwrap_or(self.whole.tokens)
    }

    /// Whether the action of a production is just the value of its one symbol.
    pub fn passes_on(&self, index: usize) -> bool {
        let rhs = &self.whole.productions[index].rhs;
        self.whole.passes_on(index) && Some(rhs[0]) != self.error.map(Symbol::Token)
    }

    /// Whether the action of a production uses `$span`. Only some do, so that some symbols carry none.
    pub fn has_span(&self, index: usize) -> bool {
        self.has_spans && index % 3 == 1
    }

    /// The symbol whose `$span` the action of a production uses.
    pub fn spanned_symbol(&self, index: usize) -> Option<usize> {
        let length = self.whole.productions[index].rhs.len();
        (self.has_spans && index.is_multiple_of(2) && length > 0).then(|| index / 2 % length)
    }

    pub fn text(&self, conflicts: usize) -> String {
        let mut text = String::from(
            "%{ use trilith_tests::owned::{Owned, combine}; %}\n%start n0\n%error <usize>\n",
        );
        text +=
            &format!("%expect {conflicts}\n%allow unused_token unused_precedence never_reduced\n");
        for token in 0..self.declared_tokens() {
            if Some(token) == self.eof {
                text += &format!("%token T{token}\n%eof T{token}\n");
            } else {
                text += &format!("%token <Owned> T{token}\n%insert T{token} {{ Owned::new(0) }}\n");
            }
        }
        for (keyword, members) in &self.whole.levels {
            let names: Vec<String> = members.iter().map(|token| format!("T{token}")).collect();
            text += &format!("{keyword} {}\n", names.join(" "));
        }
        text += "%%\n";
        for (index, production) in self.whole.productions.iter().enumerate() {
            if index == 0 || self.whole.productions[index - 1].lhs != production.lhs {
                text += &format!("n{} -> Owned:\n", production.lhs);
            }
            text += &self.alternative(index, production);
        }
        text
    }

    fn alternative(&self, index: usize, production: &Production) -> String {
        let mut text = String::from("  |");
        let mut values = Vec::new();
        let mut numbers = Vec::new();
        for (place, &symbol) in production.rhs.iter().enumerate() {
            if Some(symbol) == self.error.map(Symbol::Token) {
                text += &format!(" x{place} = error");
                numbers.push(format!("x{place}.dropped_tokens.len()"));
            } else if Some(symbol) == self.eof.map(Symbol::Token) {
                text += &format!(" {symbol}");
            } else {
                text += &format!(" x{place} = {symbol}");
                values.push(format!("x{place}"));
            }
        }
        if let Some(token) = production.precedence {
            text += &format!(" %prec T{token}");
        }
        if self.passes_on(index) {
            return text + " { x0 }\n";
        }
        if self.has_positions {
            numbers.extend(["$startpos", "$endpos", "$symbolstartpos"].map(String::from));
        }
        if self.has_span(index) {
            numbers.extend(["$span.start", "$span.end"].map(String::from));
        }
        if let Some(place) = self.spanned_symbol(index) {
            numbers.extend(["start", "end"].map(|side| format!("$span(${}).{side}", place + 1)));
        }
        text + &format!(
            " {{ combine({index}, [{}], &[{}])? }}\n",
            values.join(", "),
            numbers.join(", ")
        )
    }
}

fn add_token(grammar: &mut Grammar) -> usize {
    grammar.tokens += 1;
    grammar.tokens - 1
}

/// Adds a production that starts as another does, and then has `error` and mostly a token.
fn add_error_production(grammar: &mut Grammar, error: usize, tokens: usize, random: &mut Random) {
    let index = random.below(grammar.productions.len());
    let model = &grammar.productions[index];
    let mut rhs = model.rhs[..random.below(model.rhs.len() + 1)].to_vec();
    rhs.push(Symbol::Token(error));
    if random.below(4) > 0 {
        rhs.push(Symbol::Token(random.below(tokens)));
    }
    let production = Production {
        lhs: model.lhs,
        rhs,
        precedence: None,
        rank: 0,
    };
    grammar.productions.insert(index + 1, production);
}

/// Adds `n0: n1 EOF | PADDING n0`, and numbers the other rules from 1.
fn add_start(grammar: &mut Grammar, padding: usize, eof: Option<usize>) {
    grammar.rules += 1;
    for production in &mut grammar.productions {
        production.lhs += 1;
        for symbol in &mut production.rhs {
            if let Symbol::Rule(rule) = symbol {
                *rule += 1;
            }
        }
    }
    let mut inner = vec![Symbol::Rule(1)];
    inner.extend(eof.map(Symbol::Token));
    let padded = vec![Symbol::Token(padding), Symbol::Rule(0)];
    let added = [inner, padded].map(|rhs| Production {
        lhs: 0,
        rhs,
        precedence: None,
        rank: 0,
    });
    grammar.productions.splice(0..0, added);
}
