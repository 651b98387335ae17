//! What Trilith or rustc says of a wrong type, a wrong pattern, or a call of what was not generated.

use trilith_tests::folder::Folder;

use super::{WAYS, compile};
use crate::trilith;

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
