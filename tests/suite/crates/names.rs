//! What a name means where the user's code and the generated code both have it.

use std::process::Command;

use trilith_tests::folder::Folder;

use super::{LEXER, WAYS, compile, run};
use crate::trilith;

#[test]
fn the_users_code_sees_what_a_glob_brings_and_the_crate_sees_the_parser() {
    let grammar = format!(
        "%{{
        use super::ast::*;
        pub(super) fn helper() -> i64 {{ number(1) + lex() + Lexer(1000).0 }}
        fn refuse() -> ParseError {{ use ParseError::*; Negative }}
        %}}
        {LEXER}
        %token <Token> WORD r\"[a-z]+\" {{ Token::Word }}
        %error <ParseError>
        %start <i64> number
        %%
        number:
          | n = INT {{ number(n) + number_repairing + number_from_str() + line_column() }}
          | w = WORD {{ let Token::Word = w; Err(refuse())? }}"
    );
    let main = "mod parser;
        #[allow(non_upper_case_globals)]
        mod ast {
            pub fn number(n: i64) -> i64 { n * 10 }
            pub const number_repairing: i64 = 1;
            pub fn number_from_str() -> i64 { 2 }
            pub fn line_column() -> i64 { 3 }
            pub fn lex() -> i64 { 100 }
            pub struct Lexer(pub i64);
            #[derive(Clone, Debug, PartialEq)] pub enum Token { Word }
            #[derive(Debug, PartialEq)] pub enum ParseError { Negative }
        }
        fn main() {
            let tokens: parser::Lexer<'_> = parser::lex(\"4\");
            assert_eq!(parser::number(tokens), Ok(46));
            assert_eq!(parser::number_from_str(\"4\").value, Some(46));
            assert_eq!(parser::number_repairing([parser::Token::INT(4)]).value, Some(46));
            let pushed: parser::IncrementalParser<i64> = parser::number_incremental();
            assert!(pushed.accepts(&parser::Token::WORD(ast::Token::Word)));
            assert_eq!(parser::number(parser::lex(\"a\")), Err(ast::ParseError::Negative.into()));
            assert_eq!(parser::helper(), 1110);
        }";
    run(&WAYS[..3], &grammar, main);
    let exported = "fn main() { let _: Option<parser::ParseError<u8, u8, u8>> = None; \
        assert_eq!(parser::line_column(\"a\", 1), (1, 2));";
    run(&WAYS[3..], &grammar, &main.replace("fn main() {", exported));
}

#[test]
fn a_grammar_keeps_its_own_label_and_diagnostic() {
    let grammar = format!(
        "%{{ use crate::ast::*; pub struct Diagnostic(pub Label); %}}
        {LEXER}%start <Diagnostic> number\n%%\nnumber: n = INT {{ Diagnostic(Label(n)) }}"
    );
    let main = "mod ast { pub struct Label(pub i64); } mod parser;
        fn main() { assert_eq!(parser::number(parser::lex(\"4\")).unwrap().0.0, 4); }";
    run(&["--standalone"], &grammar, main);
}

#[test]
fn generated_names_are_seen_where_no_glob_brings_them() {
    let grammar = format!(
        "%{{
        use super::*;
        use Token::*;
        pub fn two() -> Result<i64, ParseError<usize, Token, core::convert::Infallible>> {{ sum([INT(TWO)]) }}
        pub fn place(index: &LineIndex<'_>) -> bool {{ let _ = index; sum_from_str(\"1\").value.is_some() }}
        %}}
        {LEXER}
        %token QUOTE \"'\"
        %start <i64> sum
        %%
        sum: sum = INT {{ sum }} | \"'\" {{ let tokens = lex(\"7\"); sum(tokens).unwrap() + super::TWO }}
        %%
        pub mod inner {{ use super::*; pub fn three() -> Token {{ Token::INT(super::super::TWO + 1) }} }}"
    );
    let main = "mod parser;
        use parser::*;
        use parser::sum_from_str;
        const TWO: i64 = 2;
        fn main() {
            assert_eq!(two(), Ok(2));
            assert_eq!(sum(lex(\"'\")), Ok(9));
            assert_eq!(inner::three(), Token::INT(3));
            assert!(place(&LineIndex::new(\"\")) && sum_from_str(\"1\").errors.is_empty());
        }";
    run(&["--standalone"], &grammar, main);
}

#[test]
fn code_that_plainly_means_the_generated_item_keeps_it() {
    let grammar = format!(
        "%{{
        use super::*;
        pub fn convert(token: super::Token) -> Token {{ Token::INT(token.0) }}
        pub fn of_text(text: &str) -> i64 {{ sum(lex(text)).unwrap() }}
        %}}
        {LEXER} %start <i64> sum %% sum: n = INT {{ n + ONE }}"
    );
    let main = "mod parser;
        const ONE: i64 = 1;
        pub struct Token(i64);
        fn sum(text: &str) -> i64 { parser::of_text(text) }
        fn main() { assert_eq!((sum(\"1\"), parser::convert(Token(1))), (2, parser::Token::INT(1))); }";
    run(&WAYS[..1], &grammar, main);
}

/// Runs a parser with this header and one action, and checks its value for the text `4`.
#[track_caller]
fn yields(header: &str, action: &str, items: &str, expected: i64) {
    let grammar = format!(
        "%{{ {header} %}} {LEXER} %start <i64> number %%
        number: n = INT; r = rest {{ let _ = (n, &r); {action} }}
        rest -> Option<Rest>: {{ None }}
        %% #[derive(Clone, Copy)] pub enum Rest {{}}"
    );
    let main = format!(
        "#![allow(dead_code, unused_imports, unused_macros, non_upper_case_globals)] {items} mod parser;
        fn main() {{ assert_eq!(parser::number(parser::lex(\"4\")), Ok({expected})); }}"
    );
    run(&WAYS[..1], &grammar, &main);
}

#[test]
fn a_name_of_the_first_release_hides_a_glob_wherever_it_fits() {
    let items = "fn number(_: &str) -> i64 { 0 } fn lex(_: &str) {} pub struct Token;
        fn seven() -> Vec<parser::Token> { vec![parser::Token::INT(7)] }
        fn or_zero<E>(result: Result<i64, E>) -> i64 { result.unwrap_or(0) }
        macro_rules! look_at { ($name:ident) => { impl $name { fn one() -> i64 { 1 } } } }";
    let header = "use super::*;
        fn parse(text: &str) -> i64 { let tokens = lex(text); number(tokens).unwrap() }
        fn show(token: &Token) -> String { token.to_string() }
        impl From<i64> for Token { fn from(n: i64) -> Self { Self::INT(n) } }
        look_at!(Token);";
    for action in [
        "if n == 4 { parse(\"7\") } else { n }",
        "if n == 4 { let n = seven(); number(n).unwrap() } else { n }",
        "if n == 4 { or_zero(number(seven())) } else { n }",
        "if n == 4 { [seven()].into_iter().map(number).flatten().sum() } else { n }",
    ] {
        yields(header, action, items, 7);
    }
}

#[test]
fn a_use_that_does_not_fit_the_generated_item_means_the_globs() {
    let function = "mod ast { pub fn number<T>(_: T) -> i64 { 9 } }";
    for action in [
        "number(r)",
        "number::<i64>(n).abs()",
        "i64::abs(number(n))",
        "let number = r.map(number); let _ = number; 9",
        "struct R { number: Option<i64> } let _ = R { number: r.map(number) }; 9",
    ] {
        yields("use crate::ast::*;", action, function, 9);
    }
    let constant = "mod ast { pub const number: i64 = 9; }";
    for action in ["number", "format!(\"{number}\").parse().unwrap()"] {
        yields("use crate::ast::*;", action, constant, 9);
    }
    let token = "mod ast { pub struct Token { pub size: i64 } }";
    yields("use crate::ast::*;", "Token { size: 9 }.size", token, 9);

    // What a macro of the crate calls is not in sight, so it has to be imported by name.
    let hidden = format!("{function} macro_rules! call {{ ($n:expr) => {{ number($n) }} }}");
    yields("use crate::ast::number;", "call!(n)", &hidden, 9);
}

#[test]
fn paths_and_macros_mean_what_they_do_in_the_parsers_own_module() {
    let items = "mod ast { pub struct Lexer(pub i64); } mod number { pub const ONE: i64 = 1; }
        fn top() -> i64 { 2 } macro_rules! up { () => { super::top() } }";
    for header in [
        "use crate::ast::*; fn helper(_: Option<Token>) -> i64 { Lexer(1).0 }",
        "pub use crate::ast::*; fn helper(_: Option<Token>) -> i64 { Lexer(1).0 }",
        "use crate::number; fn helper(_: Option<Token>) -> i64 { number::ONE }",
    ] {
        yields(header, "crate::parser::helper(None) + up!()", items, 3);
        yields(header, "helper(None) + up!()", items, 3);
    }
    let importing = format!("{items} use parser::number_from_str;");
    let header = "use super::*; fn again() { let _ = number_from_str(\"1\"); }";
    yields(header, "up!()", &importing, 2);

    let header = "#![allow(unused)] const TEXT: &str = stringify!(pub(super) fn f() {});";
    yields(header, "TEXT.matches(\"super\").count() as i64", "", 1);
}

#[test]
fn a_parameter_hides_no_function_from_an_insert() {
    let main = "#![allow(dead_code)] mod parser; mod ast { pub fn zero() -> i64 { 10 } }
        fn main() { assert_eq!(parser::one_repairing(1, Vec::<parser::Token>::new()).value, Some(11)); }";
    for header in [
        "fn zero() -> i64 { 10 }",
        "use crate::ast::zero;",
        "use crate::ast::*;",
    ] {
        let grammar = format!(
            "%{{ {header} %}} %parameter <zero: i64> %token <i64> N %insert N {{ zero() }}
            %start <i64> one %% one: n = N {{ n + zero }}"
        );
        run(&WAYS[..1], &grammar, main);
    }
}

#[test]
fn a_variable_asks_nothing_of_the_globs() {
    let grammar = format!(
        "%{{
        use super::{{left::*, right::*}};
        fn first(pair: Option<(i64, i64)>) -> i64 {{ match pair {{ Some((sum, _)) => sum, None => 0 }} }}
        %}}
        {LEXER} %start <i64> sum %% sum: sum = INT {{ first(Some((sum, 0))) + ONE + TWO }}"
    );
    let main = "#![allow(dead_code)] mod parser;
        mod left { pub const ONE: i64 = 1; pub fn sum() {} }
        mod right { pub const TWO: i64 = 2; pub fn sum() {} }
        fn main() { assert_eq!(parser::sum(parser::lex(\"4\")), Ok(7)); }";
    run(&WAYS[..1], &grammar, main);
}

#[test]
fn a_new_name_yields_to_what_the_user_exports() {
    let grammar = format!(
        "%{{
        pub use crate::ast::*;
        use crate::other::a;
        pub fn b_from_str() -> i64 {{ ErrorReport + c_from_str() }}
        fn c_from_str() -> i64 {{ 20 }}
        macro_rules! define {{ ($name:ident) => {{ pub struct $name(pub u8); }} }}
        define!(Lexer);
        #[allow(non_upper_case_globals)] const ErrorReport: i64 = 1;
        %}}
        {LEXER}
        %start <i64> a b c d d_from_str
        %%
        a: n = INT {{ a(n) }}  b: INT {{ 2 }}  c: INT {{ 3 }}  d: INT {{ 4 }}  d_from_str: INT {{ d!() }}"
    );
    let main = "mod parser;
        mod ast {
            pub struct LineIndex(pub u8);
            pub fn a_from_str() -> i64 { 7 }
            macro_rules! five { () => { 5 } }
            pub(crate) use five as d;
        }
        mod other { pub fn a(n: i64) -> i64 { -n } }
        fn main() {
            use parser::lex;
            assert_eq!(parser::a(lex(\"1\")), Ok(-1));
            assert_eq!((parser::a_from_str(), parser::b_from_str()), (7, 21));
            assert_eq!(parser::c_from_str(\"1\").value, Some(3));
            assert_eq!(parser::d_from_str(lex(\"1\")), Ok(5));
            assert_eq!(parser::d_from_str_from_str(\"1\").value, Some(5));
            let (index, lexer): (parser::LineIndex, parser::Lexer) = (parser::LineIndex(1), parser::Lexer(2));
            assert_eq!(index.0 + lexer.0, 3);
        }";
    run(&[WAYS[0], WAYS[3]], &grammar, main);
}

#[test]
fn a_header_with_a_module_in_another_file_stays_where_it_is() {
    let grammar = format!(
        "%{{ mod ast; use ast::*; pub fn size() -> u8 {{ LineIndex(3).0 }} %}}
        {LEXER} %start <i64> one %% one: n = INT {{ n }}"
    );
    let main = "mod parser; fn main() { assert_eq!((parser::size(), parser::one_from_str(\"1\").value), (3, Some(1))); }";
    let ast = "pub struct LineIndex(pub u8);";
    let folder = Folder::with(&[
        ("parser.mly", &grammar),
        ("main.rs", main),
        ("parser/ast.rs", ast),
    ]);
    trilith(&folder, "parser.mly --standalone", "").exits(0);
    compile(&folder, "rustc", "--edition 2024 -D warnings").exits(0);
    folder
        .run(&mut Command::new(folder.path("main")), "")
        .exits(0);
}

#[test]
fn primitive_types_macros_and_locals_may_be_the_users() {
    let grammar = "%{
        #![allow(dead_code, non_camel_case_types, unused_macros)]
        struct usize; struct bool; struct u8; struct u32; struct str; struct text; struct Range;
        macro_rules! matches { () => {} }
        macro_rules! vec { () => {} }
        macro_rules! format { () => {} }
        macro_rules! debug_assert { () => {} }
        %}
        %derive <Clone>
        %token <i64> INT r\"[0-9]+\" { 7 }
        %token MINUS \"-\"
        %start signed
        %%
        signed: minus = boption(\"-\"); n = INT { (minus, n, $loc) }";
    let main = "mod parser; fn main() { assert_eq!(parser::signed(parser::lex(\"-1\")).ok(), Some((true, 7, 0..2))); }";
    run(&WAYS, grammar, main);
}
