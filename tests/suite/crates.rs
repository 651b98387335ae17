//! Generated parsers among the names, the lints and the editions of users' crates. These call rustc directly.

use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use trilith_tests::folder::{self, Folder, Ran};

use crate::trilith;

/// Each back end with the runtime, and one without.
const WAYS: [&str; 4] = [
    "--backend code",
    "--backend table",
    "--backend ll1",
    "--standalone",
];

/// Lints that a crate can forbid, which leaves no way to allow them.
const FORBIDDEN: &str = "unsafe_code, unused_qualifications, missing_docs, missing_debug_implementations, \
    unused_results, elided_lifetimes_in_paths, trivial_casts, trivial_numeric_casts, explicit_outlives_requirements, \
    unused_import_braces, unused_extern_crates, macro_use_extern_crate";

/// The folder of the runtime, as a library that rustc can be pointed to.
fn runtime() -> &'static PathBuf {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    BUILT.get_or_init(|| {
        let target = folder::root().join("target/tmp/runtime");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--offline",
            "-p",
            "trilith-runtime",
            "--manifest-path",
        ]);
        cargo.arg(folder::root().join("Cargo.toml"));
        cargo.env("CARGO_TARGET_DIR", &target);
        Folder::with(&[]).run(&mut cargo, "").exits(0);
        target.join("debug")
    })
}

/// Runs `rustc` or `clippy-driver` on `main.rs`.
fn compile(folder: &Folder, tool: &str, arguments: &str) -> Ran {
    let runtime = runtime().display();
    let mut command = Command::new(tool);
    command.arg("main.rs").args(arguments.split_whitespace());
    command.arg(format!(
        "--extern=trilith_runtime={runtime}/libtrilith_runtime.rlib"
    ));
    command.arg(format!("-L{runtime}/deps"));
    folder.run(&mut command, "")
}

/// Runs a program with no warning in each of `ways`. It has the grammar's parser as `parser.rs`.
#[track_caller]
fn run(ways: &[&str], grammar: &str, main: &str) {
    let folder = Folder::with(&[("parser.mly", grammar), ("main.rs", main)]);
    for way in ways {
        trilith(&folder, &format!("parser.mly {way}"), "").exits(0);
        compile(&folder, "rustc", "--edition 2021 -D warnings").exits(0);
        folder
            .run(&mut Command::new(folder.path("main")), "")
            .exits(0);
    }
}

const LEXER: &str = "%token <i64> INT r\"[0-9]+\"\n%skip r\" \"\n";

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
fn a_call_that_needs_the_lexer_is_told_what_asks_for_it() {
    let folder = Folder::with(&[("parser.mly", "%token A \"a\" %start s %% s: A")]);
    trilith(&folder, "parser.mly", "").exits(0);
    for function in ["lex", "s_from_str"] {
        let main = format!("mod parser; fn main() {{ parser::{function}(\"a\"); }}");
        folder.write("main.rs", main);
        compile(&folder, "rustc", "--edition=2024 --emit=metadata")
            .exits(1)
            .says("Aliases alone make no lexer");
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

#[test]
fn a_header_may_start_with_inner_attributes_and_documentation() {
    let grammar = format!(
        "%{{
        //! Reads a number.
        // A plain comment.
        #![allow(unused_variables)]
        #![cfg(not(any()))]
        /*! Just one. */
        use super::ONE;
        %}}
        %{{ #![allow(dead_code)] fn spare() {{}} %}}
        {LEXER} %start <i64> one %% one: unused = INT {{ ONE }}"
    );
    let main = "#![deny(missing_docs)] //! A crate.
        pub mod parser;
        const ONE: i64 = 1;
        fn main() { assert_eq!(parser::one(parser::lex(\"5\")), Ok(1)); }";
    run(&[WAYS[0], WAYS[3]], &grammar, main);
}

/// The actions of the test grammars do not heed every lint, so this goes by whether a line is the user's.
#[test]
fn no_generated_line_sets_off_a_lint_in_any_edition() {
    let folder = Folder::with(&[]);
    let contested = "%{ #![allow(unused)]\nuse super::*;\npub use core::cmp::*;\n\
        fn f(_: Token, _: Lexer<'_>) { one(core::iter::empty::<Token>()); }\n\
        #[cfg(any())] fn g() { one(); Token::Other; }\n%}\n%skip r\" \"\n%token A \"a\"\n\
        %start one\n%%\none: A {}\n";
    folder.write("contested.mly", contested);
    folder.write("tree.mly", "%tree\n%%\n");
    let ways = [&WAYS[..], &["tree.mly --backend table"]].concat();
    let mut grammars = folder::plain_grammars();
    grammars.push(folder.path("contested.mly"));
    let mut modules = Vec::new();
    for path in grammars {
        let stem = path.file_stem().unwrap().display().to_string();
        let text = std::fs::read_to_string(&path).unwrap();
        let needs_2021 = ["try_from", "try_into", "c\"}"]
            .iter()
            .any(|code| text.contains(code));
        for (index, way) in ways.iter().enumerate() {
            // The copy of the runtime is the same for each.
            if *way == "--standalone" && !["contested", "lexing", "trees"].contains(&&*stem) {
                continue;
            }
            if way.contains("tree") && text.contains("%location <Place") {
                continue;
            }
            let arguments = format!("{} {way} -o {stem}{index}.rs", path.display());
            if trilith(&folder, &arguments, "").status != Some(0) {
                assert!(way.contains("ll1"), "{arguments}");
            } else {
                modules.push((format!("mod {stem}{index};\n"), needs_2021));
            }
        }
    }
    let warned = "unreachable_pub, single_use_lifetimes, unused_lifetimes, redundant_lifetimes, let_underscore_drop, \
        missing_copy_implementations, variant_size_differences, unnameable_types, rust_2018_idioms, \
        rust_2021_compatibility, rust_2024_compatibility, clippy::pedantic, clippy::nursery, clippy::unwrap_used, \
        clippy::expect_used, clippy::panic, clippy::indexing_slicing, clippy::unreachable";
    for (tool, edition) in [("rustc", 2018), ("clippy-driver", 2024)] {
        let mut library = format!("//! A crate.\n#![warn({warned}, {FORBIDDEN})]\n");
        for (module, needs_2021) in &modules {
            if edition > 2018 || !needs_2021 {
                library += module;
            }
        }
        folder.write("main.rs", library);
        let flags =
            format!("--crate-type=lib --emit=metadata --error-format=short --edition={edition}");
        let ran = compile(&folder, tool, &flags);
        let is_generated = |warning: &&str| {
            let mut parts = warning.split(':');
            let (Some(file), Some(Ok(line))) =
                (parts.next(), parts.next().map(str::parse::<usize>))
            else {
                return false;
            };
            !folder
                .read(file)
                .lines()
                .nth(line - 1)
                .unwrap()
                .contains(".mly:")
        };
        let generated: Vec<&str> = ran.stderr.lines().filter(is_generated).collect();
        assert!(generated.is_empty(), "{}", generated.join("\n"));
        ran.exits(0);
    }
}

#[test]
fn a_crate_may_forbid_lints_and_have_no_std_in_edition_2018() {
    let grammar = "%tree\n%token <&str> WORD r\"[a-z]+\"\n%skip r\" \"\n%start words\n%%\nwords: all = WORD* { (all, $span) }";
    let library = format!(
        "//! A crate.\n#![no_std] #![deny(warnings)] #![forbid({FORBIDDEN})]\n/** Words. */ pub mod parser;"
    );
    let folder = Folder::with(&[("parser.mly", grammar), ("main.rs", &library)]);
    for way in WAYS {
        trilith(&folder, &format!("parser.mly {way}"), "").exits(0);
        compile(
            &folder,
            "rustc",
            "--crate-type=lib --emit=metadata --edition=2018",
        )
        .exits(0);
    }
}

#[test]
fn a_misspelt_type_is_one_error_that_shows_its_line() {
    let grammar = "%{ pub struct Name; pub struct Expr; #[derive(Debug)] pub struct Problem; pub struct Table;
        pub enum Word { A(Name), B(Name), C } %}
        %external_tokens <Word>
        %token <Name> A B
        %token C
        %type <Expr> expr
        %error <Problem>
        %parameter <table: &mut Table>
        %start all
        %%
        all: x = expr*; C; y = expr? { (x, y) }
        expr: _a = A { let _ = table; todo!() } | _b = B { todo!() }";
    let folder = Folder::with(&[("main.rs", "pub mod parser; fn main() {}")]);
    for (line, right) in [
        (3, "Word>"),
        (4, "Name>"),
        (6, "Expr>"),
        (7, "Problem>"),
        (8, "Table>"),
    ] {
        folder.write("parser.mly", grammar.replace(right, "Wrnog>"));
        for way in &WAYS[..3] {
            trilith(&folder, &format!("parser.mly {way}"), "").exits(0);
            compile(&folder, "rustc", "--edition=2024 --emit=metadata")
                .exits(1)
                .says(&format!("= Wrnog; // parser.mly:{line}"))
                .says("due to 1 previous error");
        }
    }

    let lexed = "%token <Strnig> A r\"a\" B r\"b\"\n%start s\n%%\ns: a = A*; b = B { (a, b) }";
    folder.write("parser.mly", lexed);
    trilith(&folder, "parser.mly", "").exits(0);
    compile(&folder, "rustc", "--edition=2024 --emit=metadata")
        .exits(1)
        .says("= Strnig; // parser.mly:1")
        .says("due to 1 previous error");

    let bare = "%token <Option> A\n%start s\n%%\ns: a = A* { a }";
    folder.write("parser.mly", bare);
    trilith(&folder, "parser.mly", "").exits(0);
    compile(&folder, "rustc", "--edition=2024 --emit=metadata")
        .exits(1)
        .says("= Option; // parser.mly:1")
        .says("due to 1 previous error");

    folder.write("parser.mly", lexed.replace("Strnig", "str"));
    trilith(&folder, "parser.mly", "")
        .exits(1)
        .says("parser.mly:1:")
        .says("write `&str`");
}

#[test]
fn a_parameter_may_borrow_for_a_closure_and_serve_a_repair() {
    let grammar = "%parameter <log: &mut (dyn FnMut(u8) + '_)>
        %parameter <next: u8>
        %parameter <step: &u8>
        %token <u8> N
        %token SEMI
        %insert N { next += step; log(0); next }
        %start <u8> two
        %%
        two: a = N; SEMI; b = N { log(a); log(next); a + b }";
    let main = "mod parser;
        fn main() {
            let mut seen = Vec::new();
            let outcome = parser::two_repairing(&mut |n| seen.push(n), 10, &2, [parser::Token::N(1), parser::Token::SEMI]);
            assert_eq!((outcome.value, seen), (Some(13), vec![0, 1, 12]));
        }";
    run(&WAYS[..3], grammar, main);
}

#[test]
fn positions_may_be_of_a_small_integer_type() {
    let grammar = "%location <u8>
        %token A \"a\"
        %skip r\" \"
        %start all
        %%
        all: A* { ($loc, $endofs) }";
    let main = "mod parser;
        use parser::{ParseError::InvalidToken, Token::A, all, lex, render_error};
        fn main() {
            assert_eq!(all(lex(&\"a\".repeat(255))), Ok((0..255, 255)));
            assert_eq!(all(vec![A; 255]), Ok((0..255, 255)));
            assert_eq!(all(vec![A; 256]), Err(InvalidToken { location: 255 }));
            assert_eq!(all([(Ok::<_, ()>(A), 1..2)]), Ok((1..2, 2)));
            assert_eq!(all([(Ok::<_, ()>(A), 200..300)]), Err(InvalidToken { location: 255 }));
            assert_eq!(all([(Err(()), 256..257)]), Err(InvalidToken { location: 255 }));
            for text in [\"a\".repeat(256), \" \".repeat(1000)] {
                assert_eq!(lex(&text).collect::<Vec<_>>(), [Err(InvalidToken { location: 255 })]);
                let error = all(lex(&text)).unwrap_err();
                assert!(render_error(&error, \"in\", &text).contains(\"too long for positions of type `u8`\"));
                let errors = parser::all_from_str(&text).errors;
                assert!(errors[0].render(\"in\", &text).contains(\"too long\"));
            }
            assert!(render_error(&all(lex(\"a ?\")).unwrap_err(), \"in\", \"a ?\").contains(\"in:1:3\"));
        }";
    run(&["--standalone"], grammar, main);
}

#[test]
fn several_holes_give_a_tuple() {
    let grammar = "%{
        #[derive(Clone, Debug)] pub enum Size { Small(u8), Large(u8) }
        #[derive(Clone, Debug)] pub enum Word { Num(i64, char, bool), At { line: u8, name: String }, Pair(Size, (u8, u8)), Digit(u8) }
        %}
        %external_tokens <Word>
        %token <(i64, bool)> NUM = Num(<>, _, <>)
        %token <(String, u8)> AT = At { name: <>, line: <> }
        %token <(u8, u8)> PAIR = Pair(Size::Small(<>) | Size::Large(<>), (_, <>))
        %token <u8> DIGIT = Digit(<> @ 0..=9)
        %start all
        %%
        all: a = NUM; b = AT; c = PAIR; d = PAIR; e = DIGIT { (a, b, c, d, e) }";
    let main = "#![allow(dead_code)] mod parser;
        use parser::{Size::*, Word::*};
        fn main() {
            let words = |digit| [
                Num(1, 'x', true), At { line: 2, name: \"n\".into() }, Pair(Small(3), (0, 4)), Pair(Large(5), (0, 6)), Digit(digit),
            ];
            assert_eq!(parser::all(words(7)).unwrap(), ((1, true), (\"n\".into(), 2), (3, 4), (5, 6), 7));
            assert!(parser::all(words(10)).is_err());
        }";
    run(&WAYS[..3], grammar, main);

    let lexed = "%{ #[derive(Clone, Debug)] pub enum Word { At { line: u8, length: usize } } %}
        %external_tokens <Word>
        %token <(usize, u8)> AT = At { length: <>, line: <> } r\"a+\" { (text.len(), 1) }
        %start one %% one: at = AT { at }";
    let main =
        "mod parser; fn main() { assert_eq!(parser::one_from_str(\"aaa\").value, Some((3, 1))); }";
    run(&WAYS[..1], lexed, main);
}

#[test]
fn holes_that_do_not_fit_the_type_are_refused() {
    for (declaration, message) in [
        ("<(u8, u8, u8)> A = V(<>, <>)", "a tuple of 2 parts"),
        ("<u8> A = V(<>, <>)", "a tuple of 2 parts"),
        ("<(u8, u8)> A = { W::V(<>, <>) | W::U(<>) }", "as many `<>`"),
        ("<u8> A = { W::V(n) if <> }", "guard"),
    ] {
        let grammar =
            format!("%external_tokens <W>\n%token {declaration}\n%start s\n%%\ns: A {{}}");
        trilith(&Folder::with(&[("g.mly", &grammar)]), "g.mly", "")
            .exits(1)
            .says(message)
            .says("g.mly:2:");
    }
}

#[test]
fn a_declared_lexer_error_is_converted_even_if_it_borrows_or_is_generic() {
    let grammar = "%{
        #[derive(Debug, PartialEq)] pub struct Stray<'a, T>(pub &'a str, pub T);
        #[derive(Debug, PartialEq)] pub enum Problem<'a, T> { Lexer(Stray<'a, T>) }
        impl<'a, T> From<Stray<'a, T>> for Problem<'a, T> { fn from(stray: Stray<'a, T>) -> Self { Problem::Lexer(stray) } }
        %}
        %generics <T>
        %error <Problem<'input, T>>
        %lexer_error <Stray<'input, T>>
        %token A
        %start one %% one: A { $loc }";
    let main = "mod parser;
        use parser::{Problem, Stray, Token::A};
        fn main() {
            let text = String::from(\"?\");
            let stray = || Stray(&text, 1);
            let expected = || Problem::Lexer(stray()).into();
            assert_eq!(parser::one([(Err(stray()), 0..1)]), Err(expected()));
            assert_eq!(parser::one([Err(stray())]), Err(expected()));
            assert_eq!(parser::one_repairing([(Err(stray()), 0..1)]).errors[0].error, expected());
            assert_eq!(parser::one_incremental().feed((Err(stray()), 0..1)).unwrap_err().error, expected());
            assert_eq!(parser::one::<u8>([(Ok(A), 2..3)]), Ok(2..3));
            assert_eq!(parser::one::<u8>([A]), Ok(0..1));
        }";
    run(&WAYS, grammar, main);

    let generic = "%generics <E: 'static> %error <E> %token A %start one %% one: A {}";
    let main = "mod parser; fn main() { assert_eq!(parser::one::<u8>([(Err::<parser::Token, _>(7_u8), 0..1)]), Err(7.into())); }";
    run(&WAYS[..1], generic, main);
}

#[test]
fn the_users_text_comes_through_as_it_is() {
    let grammar = "%{ pub const SHIFTED: usize = 6 & 3; %}
        %token <[u8; 8 >> 1]> A
        %start <([u8; 6 & 3], &'static str)> one
        %%
        one: a = A { ([a[0]; SHIFTED], \"__ErrorRecovery __rt::Some crate:: super::x $1 $loc <>
     const // /* \\r\") }";
    let main = "mod parser; fn main() {
        let text = \"__ErrorRecovery __rt::Some crate:: super::x $1 $loc <>\\n     const // /* \\r\";
        assert_eq!(parser::one([parser::Token::A([1; 4])]), Ok(([1; 2], text)));
    }";
    run(&[WAYS[0], WAYS[3]], grammar, main);
}

#[test]
fn a_tree_takes_the_tokens_of_the_users_own_lexer_and_leaves_their_names_alone() {
    let grammar = "%{ use super::{Kind, Word}; struct Node; %}
        %tree
        %external_tokens <Word>
        %location <u32>
        %token Letter Open Close
        %start option
        %%
        option: Open; node = kind*; Close { let _: (Kind, Node) = (Kind, Node); drop(node); }
        kind: Letter | option";
    let main = "mod parser;
        struct Kind;
        #[derive(Clone, Debug)] pub enum Word { Letter, Open, Close, Other }
        fn main() {
            let text = \" (a ?? (é) !) \";
            let mut tokens = Vec::new();
            for (start, sign) in text.char_indices() {
                let token = match sign {
                    ' ' => continue,
                    '?' if start == 5 => continue,
                    '(' => Ok(Word::Open),
                    ')' => Ok(Word::Close),
                    '!' => Ok(Word::Other),
                    '?' => Err(()),
                    _ => Ok(Word::Letter),
                };
                tokens.push((token, start..start + sign.len_utf8()));
            }
            let tree: parser::Tree<'_> = parser::option_tree(text, tokens);
            assert_eq!(tree.leaves().map(parser::Node::text).collect::<String>(), text);
            let unparsed = tree.leaves().filter(|leaf| leaf.kind() == parser::Kind::Unparsed);
            assert_eq!(unparsed.map(parser::Node::text).collect::<Vec<_>>(), [\"??\", \"!\"]);
            let top: parser::views::Option<'_> = tree.root().children().find_map(parser::Node::cast).unwrap();
            let items: Vec<parser::views::Kind<'_>> = top.node().collect();
            assert_eq!(items.iter().map(|item| item.text()).collect::<Vec<_>>(), [\"a\", \"(é)\"]);

            // Positions that overlap, go back or lie outside the text lose none of it.
            let tokens = [(3, Word::Open, 9), (9, Word::Letter, 2), (0, Word::Letter, 99), (5, Word::Close, 6)];
            let tree = parser::option_tree(text, tokens);
            assert_eq!(tree.leaves().map(parser::Node::text).collect::<String>(), text);
        }";
    run(&WAYS, grammar, main);
}
