//! `%tree`: the lossless tree and its views.

use trilith_runtime::ParseError;
use trilith_tests::folder::Folder;

use crate::text_checks::{damaged, noise, with_grammar};
use crate::tree_checks::{check_tree, sketch};
use crate::{on_stack, trilith};

const PROGRAM: &str = "// Doubles.
pub fn twice(f, x,) {
    /* a /* nested */ comment */ let y = f(f(x));
    if y { limit 3; } else { x; }
}

fn main() { twice((a) => a * 2, [key: \"é\", other: (1 + 2) * 3]); }
";

on_both_backends! { trees:
    use parser::{Kind, views};

    fn shape(text: &str) -> String {
        sketch(parser::file_tree(text).root().children().find(|child| child.kind() == Kind::File).unwrap())
    }

    #[test]
    fn the_dump_has_kinds_names_spans_and_texts() {
        let dump = "\
Root 0..13
  Skipped 0..1 \" \"
  Call 1..8
    callee: Variable 1..2
      NAME 1..2 \"f\"
    OPEN 2..3 \"(\"
    arguments: Atom 3..4
      NUMBER 3..4 \"1\"
    COMMA 4..5 \",\"
    Skipped 5..6 \" \"
    arguments: Atom 6..8
      NUMBER 6..8 \"23\"
    CLOSE 8..8 missing
  Skipped 8..9 \" \"
  LineComment 9..13 \"// c\"
";
        assert_eq!(parser::expr_tree(" f(1, 23 // c").to_string(), dump);
    }

    #[test]
    fn lists_are_flat_and_a_rule_that_passes_a_node_on_makes_none() {
        assert_eq!(shape(""), "(File)");
        assert_eq!(shape("a; b; {}"), "(File (Evaluation (Variable a) ;) (Evaluation (Variable b) ;) (Block { }))");
        assert_eq!(shape("fn f(a, b,) {}"), "(File (Function fn f ( (Parameter a) , (Parameter b) , ) (Block { })))");
        assert_eq!(shape("[a: 1];"), "(File (Evaluation (Record [ (Member a : (Atom 1)) ]) ;))");
    }

    #[test]
    fn precedence_forks_and_fallback_shape_the_tree() {
        let expression = |text| sketch(parser::expr_tree(text).root());
        assert_eq!(expression("1 + 2 * 3"), "(Root (Binary (Atom 1) + (Binary (Atom 2) * (Atom 3))))");
        assert_eq!(expression("(a)"), "(Root (Group ( (Variable a) )))");
        assert_eq!(expression("(a) => limit"), "(Root (Closure ( (Parameter a) ) => (Variable limit)))");
    }

    #[test]
    fn views_give_what_the_productions_bind() {
        let tree = parser::file_tree(PROGRAM);
        assert_eq!(tree.errors(), []);
        let file: views::File = tree.root().children().find_map(parser::Node::cast).unwrap();
        let functions: Vec<views::Function> = file.items().filter_map(|item| item.cast()).collect();
        let modifiers: Vec<_> = functions.iter().map(|function| function.modifier().is_some()).collect();
        assert_eq!(modifiers, [true, false]);

        let twice = functions[0];
        let parameters: Vec<&str> = twice.parameters().map(|each| each.name().unwrap().text()).collect();
        assert_eq!((twice.name().unwrap().text(), parameters), ("twice", vec!["f", "x"]));
        let statements: Vec<views::Statement> = twice.body().unwrap().statements().collect();
        let value: views::Expr = statements[0].value().unwrap();
        assert_eq!((value.kind(), value.text()), (Kind::Call, "f(f(x))"));
        assert!(statements[0].cast::<views::If>().is_none() && statements[0].condition().is_none());
        let choice: views::If = statements[1].cast().unwrap();
        assert_eq!(choice.r#else().unwrap().text(), "{ x; }");

        let members = tree.root().descendants().filter_map(parser::Node::cast::<views::Member>);
        let keys: Vec<&str> = members.map(|member| member.key().unwrap().text()).collect();
        assert_eq!(keys, ["key", "other"]);
    }

    #[test]
    fn a_comment_is_one_leaf_between_the_nodes_around_it() {
        let tree = parser::file_tree("{ a; /* b /* c */ *//**/ d; }// e");
        let comments = tree.leaves().filter(|leaf| leaf.is_skipped() && leaf.kind() != Kind::Skipped);
        let found: Vec<_> = comments.map(|leaf| (leaf.text(), leaf.parent().unwrap().kind())).collect();
        assert_eq!(found, [("/* b /* c */ */", Kind::Block), ("/**/", Kind::Block), ("// e", Kind::Root)]);
    }

    #[test]
    fn the_node_at_an_offset_has_that_byte() {
        let tree = parser::file_tree(PROGRAM);
        for offset in 0..PROGRAM.len() {
            let leaf = tree.node_at(offset).unwrap();
            assert!(leaf.is_leaf() && leaf.span().contains(&offset));
        }
        assert_eq!(tree.node_at(PROGRAM.len()), tree.leaves().next_back());
        assert_eq!(tree.node_at(PROGRAM.len() + 1), None);
        assert_eq!(parser::file_tree("").node_at(0), None);
        let around = tree.node_at(PROGRAM.find("f, x").unwrap()).unwrap().ancestors();
        let kinds: Vec<Kind> = around.map(parser::Node::kind).collect();
        assert_eq!(kinds, [Kind::Parameter, Kind::Function, Kind::File, Kind::Root]);
    }

    #[test]
    fn damage_is_local() {
        let between = |middle: &str| {
            let shape = shape(&format!("a; {middle} fn b() {{}}"));
            let rest = shape.strip_prefix("(File (Evaluation (Variable a) ;) ").unwrap();
            rest.strip_suffix(" (Function fn b ( ) (Block { })))").unwrap().to_string()
        };
        assert_eq!(between("let = 1;"), "(Let let <NAME> = (Atom 1) ;)");
        assert_eq!(between("f(1) : ;"), "(Evaluation (Call (Variable f) ( (Atom 1) )) (Error :) ;)");
        assert_eq!(between("§ ?"), "(Error § ?)");
        assert_eq!(between("else"), "(Error else)");
    }

    #[test]
    fn the_leaves_give_any_text_back() {
        let mut with_errors = 0;
        for text in damaged(PROGRAM, 300).iter().chain(&noise(300)) {
            let tree = parser::file_tree(text);
            check_tree(tree.root(), text.as_bytes());
            let is_valid = parser::file_from_str(text).errors.is_empty();
            assert_eq!(tree.errors().is_empty(), is_valid, "{text:?}");
            let is_damaged = |node: parser::Node<'_>| node.is_missing() || node.kind() == Kind::Error;
            assert_eq!(tree.root().descendants().any(is_damaged), !is_valid, "{text:?}");
            with_errors += usize::from(!is_valid);
        }
        assert!((400..600).contains(&with_errors));
    }

    #[test]
    fn text_that_is_not_read_is_one_unparsed_leaf() {
        let text = "a ? ; b; c; d;".repeat(1_500);
        let tree = parser::file_tree(&text);
        check_tree(tree.root(), text.as_bytes());
        assert!(tree.stopped() && tree.render("in").ends_with("was not read"));
        let rest = tree.node_at(text.len() - 1).unwrap();
        assert_eq!((rest.kind(), rest.parent().unwrap().kind()), (Kind::Unparsed, Kind::Error));
        assert!(rest.text().len() > 490 * 14);
    }

    #[test]
    fn a_million_brackets_build_walk_and_drop_on_a_small_stack() {
        let text = "[a:".repeat(1_000_000) + "1" + &"]".repeat(1_000_000);
        on_stack(128, || {
            let tree = parser::expr_tree(&text);
            assert!(tree.errors().is_empty());
            assert_eq!(tree.leaves().count(), 4_000_001);
            assert_eq!(tree.node_at(3_000_000).unwrap().ancestors().count(), 2_000_002);
        });
    }

    #[test]
    fn interpret_shows_the_same_tree_and_errors() {
        let folder = with_grammar("trees");
        for text in damaged(PROGRAM, 24) {
            let tree = parser::file_tree(&text);
            let ran = trilith(&folder, "interpret g.mly --tree --text -", &text);
            assert_eq!(ran.stdout, tree.to_string());
            assert_eq!(ran.stderr.trim_end(), tree.render("standard input").trim_end());
            ran.exits(i32::from(!tree.errors().is_empty()));
        }
    }
}

// These grammars have actions, and are generated once more with `%tree`.
trilith_runtime::parser_mod!(ambiguous_tree);
trilith_runtime::parser_mod!(any_bytes_tree);
trilith_runtime::parser_mod!(forks_tree);
trilith_runtime::parser_mod!(indented_tree);
trilith_runtime::parser_mod!(layout_errors_tree);
trilith_runtime::parser_mod!(script_tree);
trilith_runtime::parser_mod!(shell_tree);

#[test]
fn every_feature_of_the_lexer_keeps_the_text() {
    let texts = |valid: &str| [damaged(valid, 150), noise(50)].concat();
    for text in texts(crate::indentation::PROGRAM) {
        check_tree(indented_tree::program_tree(&text).root(), text.as_bytes());
    }
    for text in texts("a\nf(a a,\n  b)\nif:\n  g(a\n  c\nd\n") {
        check_tree(
            layout_errors_tree::lines_tree(&text).root(),
            text.as_bytes(),
        );
    }
    for text in texts(crate::indentation::SCRIPT) {
        check_tree(
            script_tree::program_tree(&mut Vec::new(), &text).root(),
            text.as_bytes(),
        );
    }
    for text in texts(crate::lexer_actions::COMMANDS) {
        check_tree(shell_tree::lines_tree(&text).root(), text.as_bytes());
    }
    for text in texts(crate::glr::PROGRAM) {
        check_tree(forks_tree::program_tree(&text).root(), text.as_bytes());
    }
    let bytes: Vec<u8> = (0..=255).rev().collect();
    check_tree(any_bytes_tree::main_tree(&bytes).root(), &bytes);
}

#[test]
fn a_block_ends_with_its_last_line() {
    let tree = indented_tree::program_tree("while a:\n    b\n\n# c\nd\n");
    assert_eq!(tree.errors(), []);
    let mut nodes = tree.node_at(0).unwrap().ancestors();
    assert_eq!(nodes.next().unwrap().text(), "while a:\n    b\n");
}

#[test]
fn an_ambiguity_is_an_error_and_has_its_first_parse() {
    let tree = ambiguous_tree::sums_tree("1 + 2 + 3 + 4;");
    let [error] = tree.errors() else {
        panic!("{:?}", tree.errors())
    };
    assert!(matches!(&error.error, ParseError::User { error } if error.span == (0..13)));
    assert!(
        tree.root()
            .descendants()
            .all(|node| node.kind() != ambiguous_tree::Kind::Error)
    );
}

fn interpreted(grammar: &str, text: &str) -> String {
    let folder = Folder::with(&[("g.mly", &format!("%tree %skip r\" +\" {grammar}"))]);
    let dump = trilith(&folder, "interpret g.mly --tree --text -", text).stdout;
    let mut lines = Vec::new();
    for line in dump.lines().filter(|line| !line.contains("Skipped")) {
        let end = line.find(|sign: char| sign.is_ascii_digit()).unwrap();
        lines.push(line[..end].trim_end().replace("  ", "."));
    }
    lines.join(" ")
}

#[test]
fn what_an_error_production_stands_for_keeps_its_shape() {
    let grammar = r#"%token A "a" P "+" S ";" %start all %%
        all: line* line: sum ";" | e = error ";" sum: "a" | sum "+" "a""#;
    let expected = "Root .All ..Line ...e: Error ....Sum .....A ....P ....P ....A ...S ..Line ...Sum ....A ...S";
    assert_eq!(interpreted(grammar, "a + + a; a;"), expected);
}

#[test]
fn an_outer_name_stands_for_what_a_flat_rule_binds() {
    let grammar = r#"%token A "a" B "b" C "c" %start s %%
        s: outer = items; items; whole = both
        items [@flat]: inner = "a" | items "b" inner = "a"
        %inline both: "c" "c""#;
    let expected = "Root .S ..outer: A ..B ..outer: A ..inner: A ..whole: C ..whole: C";
    assert_eq!(interpreted(grammar, "a b a a c c"), expected);
}

#[test]
fn the_let_syntax_needs_no_actions_and_names_that_clash_get_a_suffix() {
    let grammar = r#"%token Error "a" Item "b" %start root %%
        let root := Error+ | first = Item; ~ = item
        let item := list(Item [@name self])"#;
    assert_eq!(interpreted(grammar, "a"), "Root .RootNode ..ErrorToken");
    let expected = "Root .RootNode ..first: Item ..item: ItemNode ...SelfNode ....Item";
    assert_eq!(interpreted(grammar, "b b"), expected);
}

#[test]
fn interpret_gives_the_tree_as_json() {
    let folder = with_grammar("trees");
    let ran = trilith(
        &folder,
        "interpret g.mly --json --tree --start expr --text -",
        "(a",
    );
    let answer = ran.exits(1).json();
    assert_eq!(
        (&answer["accepted"], &answer["errors"][0]["end"]),
        (&false.into(), &2.into())
    );
    let parts = &answer["tree"]["children"][0]["children"];
    assert_eq!(parts[1]["name"], "inner");
    assert_eq!(parts[1]["children"][0]["text"], "a");
    assert_eq!(parts[2]["missing"], true);
}

#[test]
fn misuse_is_an_error_only_under_tree() {
    let rules =
        "%token A \"a\" %skip \" \" %start s %%\ns: A [@name two words] | A A [@name a] [@name b]";
    let folder = Folder::with(&[
        ("plain.mly", rules),
        ("tree.mly", &format!("%tree {rules}")),
    ]);
    trilith(&folder, "check plain.mly", "").exits(0);
    trilith(&folder, "interpret plain.mly --tree --text -", "a")
        .exits(2)
        .says("declares `%tree`");
    let ran = trilith(&folder, "check tree.mly", "").exits(1);
    ran.says("`[@name ...]` takes one name")
        .says("this has a name already")
        .says("tree.mly:2:");
}
