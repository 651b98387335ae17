//! The requests that only read a grammar.

use serde_json::{Value, json};
use trilith_tests::client::Client;

use super::{GRAMMAR, editing};

const CALLS: &str = r#"%{
use crate::Call; // Its own.
%}
%parameter <scale: i64>
%pattern digit r"[0-9]"
%token <i64> INT r"(?&digit)+"
%token PLUS "+" TIMES "*" MINUS "-" COMMA "," OPEN "(" CLOSE ")"
%left "+"
%left "*"
%precedence NEGATE
%start <i64> expr
%%
// A sum or a product.
// Or a number.
expr:
  | n = INT { n * scale }
  | a = expr; "+"; b = expr { a + b }
  | a = expr; TIMES; b = expr
    {
        a * b
    }
  | sign; e = expr %prec NEGATE { -e }
  | all = within(separated_list(",", expr)) { all.iter().sum() }

%inline sign: "-"
within(X) -> X: OPEN; x = X; CLOSE; COMMA? { $span(x); x }
"#;

fn places(client: &mut Client, method: &str, place: &str) -> Vec<String> {
    let locations = client.ask(method, GRAMMAR, place);
    client
        .describe(&locations)
        .iter()
        .map(|each| each.replace("g.mly:", ""))
        .collect()
}

fn hover(client: &mut Client, place: &str) -> String {
    let hover = client.ask("hover", GRAMMAR, place);
    hover["contents"]["value"]
        .as_str()
        .unwrap_or_else(|| panic!("no hover at {place}"))
        .to_string()
}

fn labels(client: &mut Client, place: &str) -> Vec<String> {
    let items = client.ask("completion", GRAMMAR, place);
    items
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["label"].as_str().unwrap().to_string())
        .collect()
}

#[test]
fn each_kind_of_name_leads_to_its_definition_and_its_uses() {
    let (mut client, _folder) = editing(CALLS);
    for (place, definition, references) in [
        (
            "; ‸TIMES;",
            "7 TIMES",
            &["7 TIMES", "7 \"*\"", "9 \"*\"", "18 TIMES"][..],
        ),
        (
            "; \"‸+\";",
            "7 PLUS",
            &["7 PLUS", "7 \"+\"", "8 \"+\"", "17 \"+\""],
        ),
        ("| sign‸;", "25 sign", &["22 sign", "25 sign"]),
        ("%prec NE‸GATE", "10 NEGATE", &["10 NEGATE", "22 NEGATE"]),
        ("x = ‸X", "26 X", &["26 X", "26 X", "26 X"]),
        ("‸a * b", "18 a", &["18 a", "20 a"]),
        ("$span(‸x)", "26 x", &["26 x", "26 x", "26 x"]),
        ("* ‸scale", "4 scale", &["4 scale", "16 scale"]),
        ("(?&‸digit)", "5 digit", &["5 digit", "6 digit"]),
    ] {
        assert_eq!(places(&mut client, "definition", place), [definition]);
        assert_eq!(places(&mut client, "references", place), references);
        assert_eq!(
            client
                .ask("documentHighlight", GRAMMAR, place)
                .as_array()
                .unwrap()
                .len(),
            references.len()
        );
    }
    let mut uses_only = client.at(GRAMMAR, "‸sign:");
    uses_only["context"]["includeDeclaration"] = json!(false);
    let uses = client
        .request("textDocument/references", uses_only)
        .unwrap();
    assert_eq!(client.describe(&uses), ["g.mly:22 sign"]);
    assert_eq!(client.ask("definition", GRAMMAR, "// A ‸sum"), Value::Null);
}

#[test]
fn a_hover_gives_the_type_the_first_tokens_the_precedence_or_the_meaning() {
    let (mut client, _folder) = editing(CALLS);
    assert_eq!(
        hover(&mut client, "a = ‸expr"),
        "```trilith\nexpr -> i64\n```\n\nA sum or a product.\nOr a number.\n\nFIRST: `INT`, `\"-\"` and `\"(\"`"
    );
    for (place, wanted) in [
        (
            "; ‸TIMES;",
            "`%left`, at level 2 of 3. It binds tighter than `\"+\"`. It binds looser than `NEGATE`.",
        ),
        ("n = ‸INT", "%token <i64> INT"),
        ("‸sign;", "%inline sign -> ()\n```\n\nFIRST: `\"-\"`"),
        (
            "‸separated_list",
            "-> Vec<X>\n```\n\nAny number of `X` with separators",
        ),
        (
            "‸within(sep",
            "Here it yields `Vec<i64>`.\n\nFIRST: `\"(\"`",
        ),
        ("COMMA‸?", "Nothing, or an `X`"),
        ("COMMA‸?", "It can be empty."),
        ("{ ‸all.iter", "all: Vec<i64>"),
        ("* ‸scale", "scale: i64"),
        ("%‸precedence", "A precedence level"),
        ("$sp‸an", "The range from the first"),
    ] {
        let text = hover(&mut client, place);
        assert!(text.contains(wanted), "{place}: {text}");
    }
    client.edit(GRAMMAR, "sign: \"-\"", "sign: \"-\" | \"+\"");
    assert!(
        hover(&mut client, "a = ‸expr").ends_with("FIRST: `INT`, `\"+\"`, `\"-\"` and `\"(\"`")
    );
}

#[test]
fn navigation_goes_on_past_syntax_errors() {
    let (mut client, _folder) = editing(CALLS);
    client.diagnostics(GRAMMAR);
    client.edit(GRAMMAR, "| sign; e = expr", "| sign; e = = expr");
    client.edit(GRAMMAR, "%left \"+\"", "%left \"+\" ?");
    assert_eq!(client.diagnostics(GRAMMAR).len(), 2);
    assert_eq!(places(&mut client, "definition", "| ‸sign"), ["25 sign"]);
    assert_eq!(
        places(&mut client, "definition", "= ‸within"),
        ["26 within"]
    );
    assert_eq!(places(&mut client, "references", "‸PLUS").len(), 4);
    assert!(hover(&mut client, "a = ‸expr").contains("FIRST"));
    assert_eq!(
        client.request("textDocument/formatting", client.about(GRAMMAR)),
        Ok(Value::Null)
    );
}

#[test]
fn completion_offers_what_can_stand_at_the_cursor() {
    let (mut client, _folder) = editing(CALLS);
    for (old, typed, offered, not_offered) in [
        (
            "%inline sign:",
            "other(Y): ex‸\n%inline sign:",
            &["expr", "INT", "\"+\"", "Y", "left_list", "error"][..],
            "X",
        ),
        (
            "%inline sign:",
            "other: list(ex‸\n%inline sign:",
            &["expr"],
            "NEGATE",
        ),
        (
            "%inline sign:",
            "other: INT \"‸\n%inline sign:",
            &["\"+\""],
            "INT",
        ),
        (
            "%inline sign:",
            "other: INT \"‸\"\n%inline sign:",
            &["\"+\""],
            "INT",
        ),
        (
            "%inline sign:",
            "other: INT %prec ‸\n%inline sign:",
            &["NEGATE", "MINUS"],
            "expr",
        ),
        (
            "%inline sign:",
            "other: INT %‸\n%inline sign:",
            &["%prec", "%inline"],
            "%token",
        ),
        ("{ a + b }", "{ a + ‸ }", &["a", "b", "scale"], "n"),
        ("{ a + b }", "{ $s‸ }", &["$span"], "a"),
        ("%start", "%to‸\n%start", &["%token", "%left"], "%prec"),
        ("%start", "%allow un‸\n%start", &["unused_token"], "expr"),
        ("%start", "%start ‸\n%start", &["expr"], "list"),
        ("%start", "%right ‸\n%start", &["MINUS", "\"-\""], "expr"),
        ("%start", "%skip r\"(?&‸)\"\n%start", &["digit"], "expr"),
        ("// Or a number.", "// Or ex‸", &[], "expr"),
    ] {
        let plain = typed.replace('‸', "");
        client.edit(GRAMMAR, old, &plain);
        let labels = labels(&mut client, typed);
        assert!(
            offered
                .iter()
                .all(|label| labels.iter().any(|each| each == label)),
            "{typed}: {labels:?}"
        );
        assert!(
            !labels.iter().any(|each| each == not_offered),
            "{typed}: {labels:?}"
        );
        client.edit(GRAMMAR, &plain, old);
    }
    for (typed, replaced) in [
        ("%le‸", "%le"),
        ("%left \"‸\"", "\"\""),
        ("%left TI‸", "TI"),
    ] {
        let line = format!("{}\n%%", typed.replace('‸', ""));
        client.edit(GRAMMAR, "%%", &line);
        let items = client.ask("completion", GRAMMAR, &format!("{typed}\n%%"));
        assert_eq!(client.marked(GRAMMAR, &items[0]["textEdit"]), replaced);
        client.edit(GRAMMAR, &line, "%%");
    }
}

#[test]
fn the_outline_and_the_folds_follow_the_text() {
    let (mut client, _folder) = editing(CALLS);
    let outline = client.ask("documentSymbol", GRAMMAR, "‸");
    let names: Vec<&str> = outline
        .as_array()
        .unwrap()
        .iter()
        .map(|each| each["name"].as_str().unwrap())
        .collect();
    assert_eq!(
        names.join(" "),
        "scale digit INT PLUS TIMES MINUS COMMA OPEN CLOSE expr sign within"
    );
    assert_eq!(client.marked(GRAMMAR, &outline[10]), "sign: \"-\"");

    let folds = client.ask("foldingRange", GRAMMAR, "‸");
    let lines: Vec<String> = folds
        .as_array()
        .unwrap()
        .iter()
        .map(|fold| format!("{}-{}", fold["startLine"], fold["endLine"]))
        .collect();
    assert_eq!(lines, ["0-2", "12-13", "14-22", "18-20"]);
}

#[test]
fn semantic_tokens_tell_the_kinds_of_name_apart() {
    let (mut client, _folder) = editing(
        "/* é\r\n𝄞 */ %token <Vec<u8>> A \"a\"\r\n%%\r\nf(X): x = X; A* { let y = \"𝄞\"; m!($span, x) }",
    );
    let tokens = client.ask("semanticTokens/full", GRAMMAR, "‸");
    let numbers: Vec<u64> = tokens["data"]
        .as_array()
        .unwrap()
        .iter()
        .map(|number| number.as_u64().unwrap())
        .collect();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column) = (0, 0);
    let mut shown = Vec::new();
    for token in numbers.chunks(5) {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let range = json!({ "start": { "line": line, "character": column }, "end": { "line": line, "character": column + token[2] } });
        let text = client.marked(GRAMMAR, &json!({ "range": range }));
        shown.push(format!(
            "{text}={}{}",
            types[token[3] as usize].as_str().unwrap(),
            ["", "!", "@"][token[4] as usize]
        ));
    }
    assert_eq!(
        shown.join(" "),
        "/* é=comment 𝄞 */=comment %token=keyword Vec=type u8=type A=enumMember! \"a\"=string! %%=keyword f=function! \
         X=typeParameter! x=variable! X=typeParameter A=enumMember *=function@ let=keyword \"𝄞\"=string m=macro \
         $span=macro x=variable"
    );
}

#[test]
fn formatting_gives_what_the_command_writes() {
    let text = CALLS.replace('\n', "\r\n");
    let (mut client, folder) = editing(&text);
    let edits = client.ask("formatting", GRAMMAR, "‸");
    client.apply_to(GRAMMAR, edits.as_array().unwrap());
    folder.write(GRAMMAR, &text);
    crate::trilith(&folder, "fmt g.mly", "").exits(0);
    assert_ne!(folder.read(GRAMMAR), text);
    assert_eq!(client.text(GRAMMAR), folder.read(GRAMMAR));
    assert_eq!(client.ask("formatting", GRAMMAR, "‸"), json!([]));
}
