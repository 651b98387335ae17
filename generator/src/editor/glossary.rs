//! What the words of the language mean, for hovers and completions. Tests check that none is missing.

/// A word, and a sentence or two of Markdown.
pub type Entry = (&'static str, &'static str);

pub fn look_up(entries: &[Entry], word: &str) -> Option<&'static str> {
    entries
        .iter()
        .find(|(known, _)| *known == word)
        .map(|(_, meaning)| *meaning)
}

#[rustfmt::skip]
pub const DECLARATIONS: &[Entry] = &[
    ("%token", "`%token <T> NAME \"alias\" r\"regex\"` declares tokens. The type, the alias and the regex are optional."),
    ("%start", "`%start <T> rule` makes a rule a start symbol, which becomes a function."),
    ("%type", "`%type <T> rule` gives rules their type."),
    ("%left", "A precedence level that binds tighter than those before it. It reads `a-b-c` as `(a-b)-c`."),
    ("%right", "A precedence level that binds tighter than those before it. It reads `a-b-c` as `a-(b-c)`."),
    ("%nonassoc", "A precedence level that binds tighter than those before it. It makes `a<b<c` a syntax error."),
    ("%precedence", "A precedence level that binds tighter than those before it. It settles nothing within itself."),
    ("%no_default_prec", "Only `%prec` gives a production a precedence, and its last token does not."),
    ("%expect", "`%expect N` says that the grammar has exactly `N` conflicts."),
    ("%glr", "The parser follows every reading of a conflict. `%glr a b` does so only for conflicts of these rules."),
    ("%merge", "`%merge rule { |a, b| ... }` combines the values of two parses of the same text."),
    ("%tree", "Each start symbol also gives a lossless tree, for which rules need no actions."),
    ("%parameter", "`%parameter <name: T>` adds an argument to each entry, which actions can use."),
    ("%generics", "`%generics <T: Bound>` gives the parser generic parameters."),
    ("%where", "`%where <T::Item: Bound>` gives the parser a `where` clause."),
    ("%error", "`%error <T>` is the type of errors from actions and the lexer."),
    ("%lexer_error", "`%lexer_error <T>` is the type of your own lexer's errors."),
    ("%location", "`%location <T>` is the type of positions. The default is `usize`."),
    ("%derive", "`%derive <Trait, ...>` says what `Token` derives."),
    ("%external_tokens", "`%external_tokens <path::Token>` takes the tokens from your own enum."),
    ("%eof", "`%eof NAME` supplies this token once when the input ends."),
    ("%skip", "`%skip r\"regex\"` is text that the lexer passes over."),
    ("%match", "`%match NAME r\"regex\"` is one more way to lex a token."),
    ("%mode", "`%mode a b` puts the lexer's rules after it in these modes."),
    ("%case_insensitive", "The lexer's literals match in any case."),
    ("%pattern", "`%pattern name r\"regex\"` names a part of regexes, which is used as `(?&name)`."),
    ("%fallback", "`%fallback ID \"key\"` makes a keyword an `ID` wherever the parser cannot take the keyword."),
    ("%split", "`%split \">>\" = \">\" \">\"` reads a token as its parts where the parser can take only the first of them."),
    ("%contextual", "`%contextual NAME` lets a token's rules compete only where the parser can take it."),
    ("%layout", "`%layout NL INDENT DEDENT except \"(\" \")\"` makes three tokens from line breaks and indentation."),
    ("%state", "`%state <name: T> { initial }` is a variable that the lexer's actions keep."),
    ("%at_end", "`%at_end NAME { action } -> pop` is the lexer's rule for the end of the text."),
    ("%bytes", "The text is `[u8]`, and not `str`."),
    ("%insert", "`%insert NAME { value }` is the value of a token that a repair makes up."),
    ("%label", "`%label expr \"an expression\"` says what messages call a rule or some tokens."),
    ("%on_error_reduce", "The parser finishes these rules, if it can, before it chooses the message of an error."),
    ("%lalrpop_recovery", "`error` productions recover as those with `!` do in LALRPOP."),
    ("%allow", "`%allow warning` switches a warning off, and `%allow warning(symbol)` does so for one symbol."),
    ("%attribute", "Gives symbols one of Menhir's attributes, which Trilith ignores."),
];

#[rustfmt::skip]
pub const RULE_KEYWORDS: &[Entry] = &[
    ("%inline", "Each use of the rule is replaced by its productions. That lets precedence see an operator."),
    ("%public", "Other files of the grammar can use the rule, and add productions to it."),
    ("%prec", "The production has the precedence of this symbol, and not of its last token."),
    ("%dprec", "Of two parses of the same text, the one with the higher number wins."),
    ("%if", "`%if X == \"a\"` keeps the production only for some arguments of its rule."),
];

#[rustfmt::skip]
pub const ACTION_KEYWORDS: &[Entry] = &[
    ("$span", "The range from the first to the last token of the production, or with `(x)`, of one symbol."),
    ("$report", "`$report(span, error)` reports an error, and lets the parse go on."),
    ("$startpos", "The start of the production, or with `(x)`, of one symbol."),
    ("$endpos", "The end of the production, or with `(x)`, of one symbol."),
    ("$symbolstartpos", "The start of the first symbol that is not empty."),
    ("$loc", "The range `$startpos..$endpos`, which can start in white space. `$span` cannot."),
    ("$sloc", "The range `$symbolstartpos..$endpos`."),
    ("$leftpos", "The start as LALRPOP's `@L` has it."),
    ("$rightpos", "The end as LALRPOP's `@R` has it."),
    ("$startofs", "`$startpos` as a `usize`."),
    ("$endofs", "`$endpos` as a `usize`."),
    ("$symbolstartofs", "`$symbolstartpos` as a `usize`."),
];

#[rustfmt::skip]
pub const LIBRARY: &[Entry] = &[
    ("option", "Nothing, or an `X`. It is also written `X?`."),
    ("ioption", "Nothing, or an `X`. It is inlined, so the parser need not decide early that the `X` is missing."),
    ("boption", "Nothing, or an `X`. It yields whether there was one."),
    ("iboption", "Nothing, or an `X`, inlined. It yields whether there was one."),
    ("loption", "Nothing, or an `X`. For nothing it yields the default value, such as an empty list."),
    ("iloption", "Nothing, or an `X`, inlined. For nothing it yields the default value, such as an empty list."),
    ("pair", "An `X` and then a `Y`. It yields both."),
    ("separated_pair", "An `X`, a separator and a `Y`. It yields the `X` and the `Y`."),
    ("preceded", "An opening symbol and then an `X`. It yields the `X`."),
    ("terminated", "An `X` and then a closing symbol. It yields the `X`."),
    ("delimited", "An `X` between two symbols. It yields the `X`."),
    ("list", "Any number of `X`, right-recursively. It is also written `X*`."),
    ("nonempty_list", "One `X` or more, right-recursively. It is also written `X+`."),
    ("separated_list", "Any number of `X` with separators between them, right-recursively."),
    ("separated_nonempty_list", "One `X` or more with separators between them, right-recursively."),
    ("left_list", "Any number of `X`, left-recursively, which needs no stack."),
    ("left_nonempty_list", "One `X` or more, left-recursively, which needs no stack."),
    ("ilist", "Any number of `X`, left-recursively. The empty list is inlined."),
    ("left_separated_list", "Any number of `X` with separators between them, left-recursively."),
    ("left_separated_nonempty_list", "One `X` or more with separators between them, left-recursively."),
    ("trailing_list", "Any number of `X` with separators between them, and perhaps one after the last."),
    ("trailing_nonempty_list", "One `X` or more with separators between them, and perhaps one after the last."),
    ("rev", "An `X`, whose list it turns round."),
    ("flatten", "An `X`, whose lists it joins into one."),
    ("append", "An `X` and then a `Y`, whose lists it joins."),
    ("midrule", "An `X`. `midrule({ code })` runs code in the middle of a production."),
    ("embedded", "An older name for `midrule`."),
    ("endrule", "An `X`, inlined, so that its action runs at the end of the production."),
    ("anonymous", "An older name for `endrule`."),
];

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::Entry;
    use crate::editor::Snapshot;
    use crate::options::Options;
    use crate::support::source::Sources;
    use crate::{lower, syntax};

    fn words(entries: &[Entry]) -> BTreeSet<&str> {
        entries.iter().map(|(word, _)| *word).collect()
    }

    #[test]
    fn every_word_of_the_language_has_an_entry() {
        let mut sources = Sources::default();
        sources.add_text("empty.mly", "%%");
        let snapshot = Snapshot::new(sources, &Options::default(), None);
        assert_eq!(
            words(super::LIBRARY),
            snapshot.rules().map(|rule| &*rule.name.text).collect()
        );
        assert_eq!(
            words(super::DECLARATIONS),
            syntax::KEYWORDS.map(|(keyword, _)| keyword).into()
        );
        assert_eq!(words(super::ACTION_KEYWORDS), lower::KEYWORDS.into());
    }
}
