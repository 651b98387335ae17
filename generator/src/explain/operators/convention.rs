//! The order in which languages bind their operators.
//!
//! They agree on most of it. Where they differ, as on `not`, `&` and `,`, the other tokens of a grammar tell which
//! languages it takes after.

use super::spelling::is_among;
use crate::support::hash::Set;
use crate::syntax::tree::Associativity;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    /// What always reads on.
    Lowest,
    /// Prolog's `:-`, and `where`.
    Clause,
    Sequence,
    /// Ruby's `and` and `or`, and its `if` after a statement.
    Modifier,
    /// A `|` that joins patterns or filters.
    Alternative,
    Comma,
    /// `fun x -> e`, `let x = e in e` and the quantifiers.
    Binder,
    MlSequence,
    /// `if e then e else e`.
    Conditional,
    Assignment,
    MlAlternative,
    MlComma,
    /// Haskell's `$`.
    Dollar,
    Pipeline,
    Ternary,
    Annotation,
    Equivalence,
    Arrow,
    PrologComma,
    LooseRange,
    Coalescing,
    Or,
    Xor,
    And,
    Not,
    LooseBitOr,
    LooseBitXor,
    LooseBitAnd,
    Equality,
    Comparison,
    TightRange,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Cons,
    /// The operators that no convention is known for.
    Unknown,
    Sum,
    Product,
    Cast,
    Prefix,
    Power,
    /// The first token of an argument. It is below `Application`, so that `f x y` is `(f x) y`.
    Argument,
    Application,
    /// `await`, which binds more tightly than a power.
    TightPrefix,
    /// `e "." e`, where most grammars have a name after the dot.
    Member,
    Postfix,
}

impl Rank {
    pub fn associativity(self) -> Associativity {
        use Rank::*;
        match self {
            // On such a level, a production that merely ends with one of the tokens leaves its conflicts open.
            Lowest | Binder | Not | Prefix | Argument | Application | TightPrefix | Postfix => {
                Associativity::Unspecified
            }
            MlSequence | Conditional | Assignment | Dollar | Ternary | Arrow | PrologComma
            | Coalescing | Cons | Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }

    /// A name for `%prec`, for a production that has no token to take its level from.
    pub fn name(self) -> &'static str {
        match self {
            Rank::Lowest => "LOWEST",
            Rank::Binder => "BINDER",
            Rank::Conditional => "CONDITIONAL",
            Rank::Assignment => "ASSIGNMENT",
            Rank::Not => "NEGATION",
            Rank::Equality | Rank::Comparison => "COMPARISON",
            Rank::Prefix => "PREFIX",
            Rank::TightPrefix => "TIGHT_PREFIX",
            Rank::Application => "APPLICATION",
            _ => "OPERATOR",
        }
    }
}

/// The conventions that suit one grammar. Tokens go by their `spelling`.
pub struct Convention {
    pub tokens: Set<String>,
    /// Those that stand between two operands.
    pub infixes: Set<String>,
    /// Whether one operand can be applied to another, as in `f x`.
    pub has_application: bool,
}

impl Convention {
    fn has(&self, words: &str) -> bool {
        words.split(' ').any(|word| self.tokens.contains(word))
    }

    fn has_infix(&self, words: &str) -> bool {
        words.split(' ').any(|word| self.infixes.contains(word))
    }

    fn is_like_ml(&self) -> bool {
        let has_ml_pair = |one: &str, other: &str| self.has(one) && self.has(other);
        has_ml_pair("let", "in") || has_ml_pair("match", "with") || has_ml_pair("fun", "->")
    }

    fn is_like_c(&self) -> bool {
        let has_c_sign = self.has("++ sizeof === instanceof typeof") || self.has_infix("?");
        has_c_sign && !self.has("fn def elsif")
    }

    fn is_like_go(&self) -> bool {
        self.has("&^ chan") || (self.has("func") && self.has(":="))
    }

    fn is_like_lua(&self) -> bool {
        self.has("~= local elseif") || (self.has("#") && self.has_infix(".."))
    }

    fn is_like_pascal(&self) -> bool {
        let has_pascal_word = self.has("downto procedure") || self.has_infix("div");
        has_pascal_word && self.has(":=") && !self.is_like_ml()
    }

    fn is_like_prolog(&self) -> bool {
        self.has(":-")
    }

    /// Whether `and`, `or` and `not` are a second, looser set beside `&&`, `||` and `!`.
    fn has_loose_words(&self) -> bool {
        self.has_infix("&&") && self.has_infix("and or")
    }

    /// Whether `|` chains filters or patterns, and so has nothing to do with bits.
    fn has_lone_bar(&self) -> bool {
        self.has_infix(",") && !self.has_infix("& || <<")
    }

    fn has_bit_operators(&self) -> bool {
        self.has_infix("&") && self.has_infix("| << >>")
    }

    /// The rank of a token between two operands.
    pub fn infix(&self, token: &str) -> Rank {
        self.dependent_infix(token)
            .unwrap_or_else(|| universal_infix(token))
    }

    /// The rank of a token that languages disagree on.
    fn dependent_infix(&self, token: &str) -> Option<Rank> {
        use Rank::*;
        let by_c = |loose, tight| if self.is_like_c() { loose } else { tight };
        Some(match token {
            ";" if self.is_like_ml() => MlSequence,
            "," if self.is_like_prolog() => PrologComma,
            "," if self.is_like_ml() => MlComma,
            "=" if self.equals_compares() => Comparison,
            "==" | "!=" | "===" | "!==" if self.is_like_c() => Equality,
            "and" | "or" | "xor" if self.has_loose_words() => Modifier,
            "and" if self.is_like_pascal() => Product,
            "or" | "xor" if self.is_like_pascal() => Sum,
            "||" if self.has_infix("or") && !self.has_infix("&&") => Cons,
            "&" | "<<" | ">>" if self.is_like_go() => Product,
            "|" | "^" if self.is_like_go() => Sum,
            "&" if self.has_infix(";") && self.has_infix("&&") && !self.has("+") => Sequence,
            "|" if self.has_lone_bar() && self.is_like_ml() => MlAlternative,
            "|" if self.has_lone_bar() => Alternative,
            "//" if self.has_lone_bar() && self.has_infix("|") => Coalescing,
            "|" => by_c(LooseBitOr, BitOr),
            "&" => by_c(LooseBitAnd, BitAnd),
            "^" if self.is_like_ml() && self.has_infix(":: @ **") => Cons,
            "^" if self.is_like_lua() => Power,
            "^" if self.has_infix("**") || self.has_bit_operators() => by_c(LooseBitXor, BitXor),
            "xor-sign" => by_c(LooseBitXor, BitXor),
            ".." if self.is_like_lua() => Cons,
            ".." | "..<" if self.has("val ?:") || !self.has_infix("&& ||") => TightRange,
            "@" if self.is_like_ml() => Cons,
            ":" if self.has_application && self.has("\\ ++") => Cons,
            // In spreadsheets and in R it makes a range.
            ":" if self.has_infix("^") && !self.has("-> =>") => Cast,
            "." if self.has_application && self.has("\\ $") => Power,
            "." if self.has_infix("+") => Cons,
            // PHP, which joins strings with `.`, binds this more tightly than `!`.
            "instanceof" if self.has_infix(".") => Power,
            "<=>" if self.has_infix("+ <") => Comparison,
            "if" | "unless" if !self.has("else") || self.has("unless") => Modifier,
            _ => return None,
        })
    }

    /// Whether `=` tests for equality, or else assigns.
    fn equals_compares(&self) -> bool {
        if self.has("==") {
            return false;
        }
        self.has(":= <-")
            || self.has_infix("<> != and or")
            || !self.has_infix("+= && ||")
            || self.is_like_ml()
    }

    /// The rank of a token before its only operand.
    pub fn prefix(&self, token: &str) -> Rank {
        let has_tight_not = self.is_like_lua()
            || self.is_like_pascal()
            || self.is_like_ml()
            || !self.has_infix("and or");
        match token {
            "not" if self.has_loose_words() => Rank::Modifier,
            "not" if !has_tight_not => Rank::Not,
            "\\+" => Rank::Not,
            ":-" | "?-" => Rank::Clause,
            "await" => Rank::TightPrefix,
            "!" if self.has_application && self.has(":=") => Rank::TightPrefix,
            ".." | "..=" | "..<" => self.infix(token),
            "||" | "|" | "lambda" | "fun" | "fn" | "function" => Rank::Binder,
            _ if is_among(token, "return yield throw raise break print ... ->") => Rank::Assignment,
            _ if is_among(token, "do else loop try forever") => Rank::Conditional,
            _ => Rank::Prefix,
        }
    }

    /// The rank of a token that follows an operand, in a production that does not end with one. A word that has more
    /// after it, as in `e "as" ty`, is ranked as an infix operator is.
    pub fn postfix(&self, token: &str, has_more: bool) -> Rank {
        let is_word = token.chars().all(char::is_alphabetic);
        let rank = self.infix(token);
        let ends_statement = rank == Rank::Sequence && !has_more;
        if ends_statement
            || is_among(token, ": ; , .. :>")
            || (is_word && (has_more || rank != Rank::Unknown))
        {
            return rank;
        }
        Rank::Postfix
    }

    /// The rank of a production that ends with its only outer operand, and has more than one token or symbol before
    /// it. `first` and `last` are those of them that are tokens.
    pub fn lead_in(&self, first: Option<&str>, last: Option<&str>) -> Rank {
        let first = first.unwrap_or_default();
        let Some(last) = last else {
            return match first {
                "" => Rank::Prefix,
                _ if is_among(first, "if while for unless until") => Rank::Conditional,
                _ => Rank::Binder,
            };
        };
        if is_among(last, "then else do") || is_among(first, "if while for unless until") {
            return Rank::Conditional;
        }
        // In a search query, `title: a b` has a field for its first term only.
        if last == ":" && self.has_application && !self.has("-> => = := lambda") {
            return Rank::TightPrefix;
        }
        if is_among(last, "-> => . | in") || (last == ":" && !first.is_empty()) {
            return Rank::Binder;
        }
        if is_among(first, "let fun fn lambda \\ forall exists with") {
            return Rank::Binder;
        }
        match self.infix(last) {
            _ if is_among(first, "( [ < & * - !") && last != "=" => Rank::Prefix,
            Rank::Unknown | Rank::Member | Rank::Postfix if first == "not" => self.prefix(first),
            Rank::Unknown | Rank::Member | Rank::Postfix => Rank::Prefix,
            _ if last == "=" => Rank::Assignment,
            rank => rank,
        }
    }
}

/// The rank of a token that languages agree on, or that only some have.
fn universal_infix(token: &str) -> Rank {
    const RANKS: [(Rank, &str); 26] = [
        (Rank::Clause, ":- where"),
        (Rank::Sequence, ";"),
        (Rank::Modifier, "unless while rescue"),
        (Rank::Comma, ","),
        (
            Rank::Assignment,
            "= := <- += -= *= /= %= &= |= ^= <<= >>= **= //= &&= ||= ??= .=",
        ),
        (Rank::Dollar, "$ @@ <|"),
        (Rank::Pipeline, "|> >>= <|>"),
        (Rank::Ternary, "? if"),
        (Rank::Annotation, ": :>"),
        (Rank::Equivalence, "<-> <=> iff"),
        (Rank::Arrow, "-> => implies"),
        (Rank::LooseRange, ".. ..= ..< ..."),
        (Rank::Coalescing, "?? ?:"),
        (Rank::Or, "|| or orelse"),
        (Rank::Xor, "xor"),
        (Rank::And, "&& and andalso"),
        (
            Rank::Comparison,
            "== != === !== <> ~= /= < > <= >= =< =:= \\= =~ !~ in not is like ilike between instanceof isnull \
             notnull contains matches extends",
        ),
        (Rank::BitXor, "~"),
        (Rank::Shift, "<< >> >>>"),
        (Rank::Cons, ":: ++ concat"),
        (Rank::Sum, "+ - +. -. union except"),
        (
            Rank::Product,
            "* / % // *. /. @ &^ div mod rem per shl shr intersect",
        ),
        (Rank::Cast, "as"),
        (Rank::Power, "^ **"),
        (Rank::Member, ". ?."),
        (Rank::Postfix, "( ["),
    ];
    let found = RANKS.iter().find(|(_, words)| is_among(token, words));
    found.map_or(Rank::Unknown, |&(rank, _)| rank)
}
