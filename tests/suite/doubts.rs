//! What an error says where its repair may not be what the writer meant.

use trilith_tests::folder::Folder;

use crate::trilith;

const SCRIPT: &str = r#"%token <String> NAME r"[a-z]+"
%token LET "let" IF "if" ELSE "else" SET "=" EQUAL "==" ARROW "=>" GREATER ">" PLUS "+" STAR "*" COLON ":"
%token OPEN "(" CLOSE ")" BEGIN "{" -> push(main) END "}" -> pop QUOTE "\"" -> push(string)
%skip r"\s+"
%layout NL INDENT DEDENT except "(" ")"
%mode string
%token TEXT r"[a-z ()]+" HOLE "${" -> push(main)
%match QUOTE -> pop
%right "=>" %left "==" ">" %left "+" %left "*"
%start lines
%%
lines: line+
line: "let" NAME "=" expr NL | "if" expr block preceded("else", block)?
block: ":" NL INDENT lines DEDENT
expr: NAME | "(" expr ")" | QUOTE part* QUOTE | "{" "}" | NAME "=>" expr
    | expr "==" expr | expr ">" expr | expr "+" expr | expr "*" expr
part: TEXT | "${" expr "}""#;

const QUERY: &str = r#"%token NAME r"[a-z]+" FROM "from" ORDER "order" BY "by" WHERE "where" NOT "not" IN "in"
%token COMMA "," EQUAL "="
%skip " "
%fallback NAME "order"
%left "=" "not" "in"
%start query
%%
query: "from" separated_nonempty_list(",", pair(NAME, NAME?)) preceded("where", expr)? order?
order: "order" "by" NAME
expr: NAME | "not" expr | expr "=" expr | expr "not" "in" NAME"#;

/// The message and the help of each error, on one line.
fn said(grammar: &str, messages: &str, text: &str) -> String {
    let folder = Folder::with(&[("g.mly", grammar), ("g.messages", messages)]);
    let ran = trilith(
        &folder,
        "interpret --repair g.mly g.messages --text -",
        text,
    )
    .exits(1);
    let mut parts = Vec::new();
    for line in ran.stderr.lines() {
        parts.extend(line.strip_prefix("error: "));
        parts.extend(line.trim_start().strip_prefix("= help: "));
    }
    parts.join("; ")
}

#[test]
fn a_missing_value_blames_no_other_token_even_without_an_insert() {
    assert_eq!(
        said(SCRIPT, "", "let a = b +\nlet c = d"),
        "expected an expression, found the end of the line"
    );
    assert_eq!(
        said(SCRIPT, "", "let a = b\nlet if = c"),
        "expected a name, found `if`"
    );
}

#[test]
fn a_sign_is_taken_for_one_that_looks_like_it() {
    assert!(said(SCRIPT, "", "if a = b:\n  let c = d").ends_with("; replace `=` with `==`"));
    assert!(said(SCRIPT, "", "let f = a = > b").ends_with("replace `= >` with `=>`"));
}

#[test]
fn an_odd_repair_is_a_guess_and_leaves_the_error_where_it_shows() {
    let nested = "if a:\n  let b = c\nelse if d:\n  let e = f";
    assert_eq!(
        said(SCRIPT, "", nested),
        "expected `:`, found `if`; perhaps delete `else`"
    );
    assert!(said(QUERY, "", "from t where a not b").starts_with("expected `in`, found `b`; "));
    assert!(
        said(QUERY, "", "from t order")
            .starts_with("expected `by`, found the end of the input; perhaps")
    );
}

#[test]
fn a_guess_does_not_contradict_a_written_message() {
    let messages = "query: FROM NAME ORDER NAME\n\nWrite `order by`.\n";
    assert_eq!(said(QUERY, messages, "from t order"), "Write `order by`.");
}

#[test]
fn a_repair_leaves_the_mode_of_a_string() {
    assert_eq!(
        said(SCRIPT, "", "let a = \"one\nlet b = c\nlet d = e"),
        "this string is never closed; perhaps insert `\"`"
    );
    assert_eq!(
        said(SCRIPT, "", "let a = (\"one ${b\")"),
        "this `${` is never closed; insert `}`"
    );
}

#[test]
fn text_that_the_lexer_refuses_gets_no_help_that_leaves_it_there() {
    assert_eq!(
        said(SCRIPT, "", "let a = b ? c"),
        "unexpected character `?`"
    );
    assert_eq!(said(SCRIPT, "", "let a = 'b"), "unexpected character `'`");
}

#[test]
fn indentation_is_spoken_of_as_its_writer_sees_it() {
    assert!(said(SCRIPT, "", "if a:\nlet b = c").ends_with("indent this line"));
    let mixed = said(SCRIPT, "", "if a:\n    let b = c\n\tlet d = e");
    assert_eq!(
        mixed,
        "this line is indented with a tab, and the one above it with spaces"
    );
}

#[test]
fn a_layout_that_would_refuse_files_from_windows_gets_a_warning() {
    let folder = Folder::with(&[("g.mly", &SCRIPT.replace(r"\s+", r"[ \n]+"))]);
    trilith(&folder, "check g.mly", "")
        .exits(0)
        .says(r"no `%skip` matches the `\r`");
}

#[test]
fn a_brace_that_can_open_a_block_is_not_hidden_among_the_operators() {
    let grammar = r#"%token NAME r"[a-z]+" IF "if" P "+" M "-" S "*" D "/" L "{" R "}" END ";" %skip " "
        %left "+" "-" "*" "/" %start s %% s: "if" expr "{" "}" | expr ";"
        expr: NAME | member "{" NAME "}" | expr "+" expr | expr "-" expr | expr "*" expr | expr "/" expr
        member: "-" NAME"#;
    assert!(said(grammar, "", "if a b").starts_with("expected `{` or an operator, found `b`"));
}
