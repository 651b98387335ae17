//! Seeded random grammars and sentences. `build.rs` uses this file too.

/// Tokens are `T0` and so on, and rules are `n0`, the start, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
}

#[derive(Debug)]
pub struct Production {
    pub lhs: usize,
    pub rhs: Vec<Symbol>,
    /// The token after `%prec`.
    pub precedence: Option<usize>,
    /// Its `%dprec`, or 0.
    pub rank: usize,
}

/// Every rule is reachable, and its first production uses only later rules, so it derives a sentence.
#[derive(Debug)]
pub struct Grammar {
    pub tokens: usize,
    pub rules: usize,
    pub productions: Vec<Production>,
    /// Each precedence line, the loosest first.
    pub levels: Vec<(&'static str, Vec<usize>)>,
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

impl Grammar {
    /// Odd seeds give grammars with precedence. Some grammars have cycles, and many have conflicts.
    pub fn new(seed: u64) -> Grammar {
        let mut random = Random(seed);
        let (tokens, rules) = (2 + random.below(4), 1 + random.below(5));
        let mut grammar = Grammar {
            tokens,
            rules,
            productions: Vec::new(),
            levels: Vec::new(),
        };
        if seed % 2 == 1 {
            let keywords = ["%left", "%left", "%right", "%nonassoc", "%precedence"];
            grammar.levels = (0..3)
                .map(|_| (keywords[random.below(keywords.len())], Vec::new()))
                .collect();
            for token in 0..tokens {
                grammar
                    .levels
                    .get_mut(random.below(4))
                    .into_iter()
                    .for_each(|(_, members)| members.push(token));
            }
            grammar.levels.retain(|(_, members)| !members.is_empty());
        }
        for lhs in 0..rules {
            let count = 2 + random.below(2);
            for index in 0..count {
                let lowest = if index == 0 { lhs + 1 } else { 0 };
                let length = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4][random.below(10)];
                let symbol = |_| match random.below(5) {
                    0 | 1 if lowest < rules => Symbol::Rule(lowest + random.below(rules - lowest)),
                    _ => Symbol::Token(random.below(tokens)),
                };
                let mut rhs: Vec<Symbol> = (0..length).map(symbol).collect();
                if index + 1 == count && lhs + 1 < rules {
                    rhs.insert(random.below(length + 1), Symbol::Rule(lhs + 1));
                }
                let precedence =
                    Some(random.below(5 * tokens)).filter(|&token| grammar.level(token).is_some());
                grammar.productions.push(Production {
                    lhs,
                    rhs,
                    precedence,
                    rank: 0,
                });
            }
        }
        grammar
    }

    /// A grammar for `%glr`. It has no precedence, and with an odd seed it has `%dprec`.
    pub fn forking(seed: u64) -> Grammar {
        let mut grammar = Grammar::new(2 * seed);
        if seed % 2 == 1 {
            let mut random = Random(seed);
            for production in &mut grammar.productions {
                production.rank = random.below(4).saturating_sub(1);
            }
        }
        grammar
    }

    /// Whether it has several rules, one of them recursive, and no two productions plainly start alike.
    pub fn may_be_ll1(&self) -> bool {
        let starts: std::collections::BTreeSet<_> = self
            .productions
            .iter()
            .map(|production| (production.lhs, production.rhs.first()))
            .collect();
        let looks_back = |production: &Production| {
            (0..=production.lhs).any(|rule| production.rhs.contains(&Symbol::Rule(rule)))
        };
        self.rules > 1
            && starts.len() == self.productions.len()
            && !starts
                .iter()
                .any(|&(lhs, first)| first == Some(&Symbol::Rule(lhs)))
            && self.productions.iter().any(looks_back)
    }

    /// Whether a rule comes first in one of its own productions after a rule that has an empty one.
    pub fn has_hidden_left_recursion(&self) -> bool {
        let is_empty = |rule| {
            let mut productions = self.productions.iter();
            productions.any(|each| each.lhs == rule && each.rhs.is_empty())
        };
        self.productions.iter().any(|production| {
            matches!(production.rhs[..], [Symbol::Rule(first), Symbol::Rule(second), ..]
                if is_empty(first) && second == production.lhs)
        })
    }

    pub fn level(&self, token: usize) -> Option<usize> {
        self.levels
            .iter()
            .position(|(_, members)| members.contains(&token))
    }

    /// The grammar as a file, with `action` giving the code of each production from its index. Each
    /// symbol is bound to `_x0` and so on.
    pub fn text(&self, declarations: &str, action: impl Fn(usize) -> String) -> String {
        let names = |tokens: &[usize]| {
            tokens
                .iter()
                .map(|token| format!(" T{token}"))
                .collect::<String>()
        };
        let mut text = format!(
            "%token <usize>{}\n%start n0\n{declarations}\n",
            names(&(0..self.tokens).collect::<Vec<_>>())
        );
        for (keyword, members) in &self.levels {
            text += &format!("{keyword}{}\n", names(members));
        }
        text += "%%";
        for (index, production) in self.productions.iter().enumerate() {
            if index == 0 || self.productions[index - 1].lhs != production.lhs {
                text += &format!("\nn{}:", production.lhs);
            }
            text += "\n  |";
            for (place, symbol) in production.rhs.iter().enumerate() {
                text += &format!(" _x{place} = {symbol}");
            }
            text.extend(
                production
                    .precedence
                    .map(|token| format!(" %prec T{token}")),
            );
            if production.rank > 0 {
                text += &format!(" %dprec {}", production.rank);
            }
            text += &format!(" {{ {} }}", action(index));
        }
        text + "\n"
    }

    /// Sentences of about `size` productions, and as many again with a mistake in them.
    pub fn sentences(&self, random: &mut Random, count: usize, size: usize) -> Vec<Vec<usize>> {
        let mut sentences = Vec::new();
        for _ in 0..count {
            let mut sentence = self.sentence(random, size);
            sentences.push(sentence.clone());
            let (place, token) = (random.below(sentence.len() + 1), random.below(self.tokens));
            match random.below(3) {
                0 => sentence.truncate(place),
                1 if place < sentence.len() => sentence[place] = token,
                _ => sentence.insert(place, token),
            }
            sentences.push(sentence);
        }
        sentences
    }

    fn sentence(&self, random: &mut Random, mut budget: usize) -> Vec<usize> {
        let (mut sentence, mut work) = (Vec::new(), vec![Symbol::Rule(0)]);
        // A long sentence has to keep choosing productions that lead to more.
        let tries = if budget > 100 { 4 } else { 1 };
        while let Some(symbol) = work.pop() {
            match symbol {
                Symbol::Token(token) => sentence.push(token),
                Symbol::Rule(rule) => {
                    let own: Vec<&Production> = self
                        .productions
                        .iter()
                        .filter(|production| production.lhs == rule)
                        .collect();
                    let picks = (0..tries).map(|_| {
                        own[if budget == 0 {
                            0
                        } else {
                            random.below(own.len())
                        }]
                    });
                    let chosen = picks.max_by_key(|pick| {
                        pick.rhs
                            .iter()
                            .any(|&inner| matches!(inner, Symbol::Rule(_)))
                    });
                    work.extend(chosen.unwrap().rhs.iter().rev());
                    budget = budget.saturating_sub(1);
                }
            }
        }
        sentence
    }
}

impl std::fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Symbol::Token(token) => write!(formatter, "T{token}"),
            Symbol::Rule(rule) => write!(formatter, "n{rule}"),
        }
    }
}

/// How the compiled random grammars compute their values, and the reference with them.
impl Grammar {
    /// A production of one symbol sometimes passes its value on, which the back ends treat specially.
    pub fn passes_on(&self, production: usize) -> bool {
        self.productions[production].rhs.len() == 1 && !production.is_multiple_of(3)
    }
}

/// The value of a node: a hash of its production and of the values and positions in `parts`.
pub fn digest(production: usize, parts: &[usize]) -> usize {
    parts.iter().fold(production, |hash, part| {
        hash.wrapping_mul(1_000_003).rotate_left(7) ^ part
    })
}
