//! Each kind of fix, with the text that it writes.

use super::{bracketed, causes, fix, grammar};
use crate::trilith;

#[track_caller]
fn assert_fixed(rules: &str, expected: &[&str]) {
    let fixed = fix(&grammar(rules));
    for part in expected {
        assert!(fixed.contains(part), "no {part:?} in:\n{fixed}");
    }
    assert_eq!(
        fixed.contains("%glr"),
        expected.concat().contains("%glr"),
        "{fixed}"
    );
}

#[test]
fn operators_are_one_cause_with_one_table_however_they_are_written() {
    for rules in [
        r#"s: ID | s "+" s | s "*" s | s "^" s | "-" s | s "-" s"#,
        "s: wrap(kind)\nwrap(X): X\nkind: ID | s \"+\" s | s \"*\" s | s \"^\" s | \"-\" s | s \"-\" s",
        "s: ID | binary | unary\nbinary: s op s\nunary: \"-\" s\nop: sum | \"*\" | \"^\"\nsum: \"+\" | \"-\"",
        r#"let s := ID; {()} | s; op; s; {()} | "-"; s; {()}  let op := "+" | "-" | "*" | "^""#,
    ] {
        let folder = grammar(rules);
        assert_eq!(causes(&folder).len(), 1, "{rules}");
        fix(&folder);
        assert_eq!(bracketed(&folder, "a * b - c + d"), "{{a * b} - c} + d");
        assert_eq!(
            bracketed(&folder, "- a ^ b ^ c * d"),
            "{- {a ^ {b ^ c}}} * d"
        );
    }
}

#[test]
fn an_operator_in_a_rule_of_its_own_keeps_its_rank() {
    let folder = grammar("s: ID | s tail\ntail: \"+\" s | \"*\" s");
    fix(&folder);
    assert_eq!(bracketed(&folder, "a * b + c"), "{a {* b}} {+ c}");
}

#[test]
fn new_levels_fit_in_among_the_users() {
    let folder = grammar(
        "%nonassoc \"<\"\n%left \"-\"\n%%\ns: ID | s \"<\" s | s \"-\" s | s \"*\" s | \"-\" s | s \"and\" s",
    );
    fix(&folder);
    assert_eq!(
        bracketed(&folder, "- a * b - c < d and e"),
        "{{{{- a} * b} - c} < d} and e"
    );
}

#[test]
fn a_prefix_in_a_tight_layer_gets_a_tighter_operand() {
    let folder =
        grammar("s: s \"+\" term | term\nterm: term \"*\" atom | atom\natom: ID | \"-\" s");
    assert!(fix(&folder).contains("atom: ID | \"-\" term"));
    assert_eq!(bracketed(&folder, "- a * b"), "{- a} * b");
}

#[test]
fn an_argument_cannot_start_with_an_infix_operator() {
    let folder =
        grammar(r#"s: ID | "(" s ")" | s s | s "-" s | s "*" s | "-" s | "fun" ID "->" s"#);
    assert!(!fix(&folder).contains("%glr"));
    assert_eq!(bracketed(&folder, "f a - b * c"), "{f a} - {b * c}");
    assert_eq!(
        bracketed(&folder, "f fun x -> a - b"),
        "f {fun x -> {a - b}}"
    );
}

#[test]
fn the_librarys_twins_keep_the_types() {
    assert_fixed(r#"s: "key"? ID "(" | ID "=""#, &[r#"ioption("key") ID"#]);
    assert_fixed(
        r#"s: boption("key") ID "(" | ID "=""#,
        &[r#"iboption("key") ID"#],
    );
    assert_fixed(r#"s: "key"* ID "(" | ID "=""#, &[r#"ilist("key") ID"#]);
    assert_fixed(
        r#"s: loption("key"+) ID "(" | ID "=""#,
        &[r#"iloption("key"+) ID"#],
    );
    assert_fixed(
        r#"s: delimited("[", terminated(separated_list(",", ID), ","?), "]") | "(" separated_list(",", ID) ")""#,
        &[
            r#"terminated(left_separated_list(",", ID)"#,
            r#""(" separated_list("#,
        ],
    );
}

#[test]
fn precedence_reaches_into_the_library() {
    assert_fixed(
        r#"s: ID | "if" ID "then" s preceded("else", s)?"#,
        &["ioption(", "%precedence \"else\""],
    );
    assert_fixed(
        "s: ID | \"fun\" separated_nonempty_list(\"|\", arm)\narm: ID \"->\" s",
        &["x = arm %prec below_BAR { x }"],
    );
}

#[test]
fn a_list_with_actions_reads_its_trailing_separator() {
    let list = "items -> Vec<()>: i = ID { vec![i] } | i = ID \",\" mut all = items { all.insert(0, i); all }";
    assert_fixed(
        &format!("s: \"[\" x = items \",\"? \"]\" {{ x }}\n{list}"),
        &["x = items \"]\"", "i = ID \",\"? { vec![i] }"],
    );
}

#[test]
fn recursion_is_factored_out_with_its_comments() {
    let rules = r#"s: ty ID | ID "[" ID "]"
ty -> u8:
  // An array.
  | t = ty "[" "]" { t + 1 } // One deeper.
  | ID             { 0 }     // A name."#;
    let fixed = r#"%inline ty -> u8:
  | ID             { 0 }     // A name.
  | x = compound_ty { x }

compound_ty -> u8:
  // An array.
  | t = ty "[" "]" { t + 1 } // One deeper.
"#;
    assert_fixed(rules, &[fixed]);
}

#[test]
fn equal_rules_get_one_name_unless_their_actions_differ() {
    let rules = |action: &str| {
        format!(
            "%type <u8> a b\n%%\ns: a+ \";\" ID | b+ \";\" \"=\"\na: ID {{ 1 }}\nb: ID {{ {action} }}"
        )
    };
    assert_fixed(
        &rules("1"),
        &["%type <u8> a\n", "| a+ \";\" \"=\"\na: ID { 1 }\n"],
    );
    assert_fixed(&rules("2"), &["%glr"]);
}

#[test]
fn a_keyword_falls_back_only_if_nothing_is_lost() {
    assert_fixed(
        "s: name | \"key\" | \"(\" name \")\"\nname: ID | \"key\"",
        &["%fallback ID \"key\"", "name: ID\n"],
    );
    assert_fixed(
        "s: name | \"key\" | name \"=\"\nname: ID | \"key\"",
        &["%glr"],
    );
}

#[test]
fn two_signs_are_joined_only_by_hand() {
    let folder =
        grammar("s: shift | s \">\" shift\nshift: ID | \"<\" ID \">\" | shift \">\" \">\" ID");
    let fixes = causes(&folder)[0]["fixes"].as_array().unwrap().clone();
    assert!(fixes[0]["rejects"].is_null(), "{fixes:?}");
    let last = &fixes[fixes.len() - 1];
    assert!(
        last["message"].as_str().unwrap().contains("%split"),
        "{fixes:?}"
    );
    assert_eq!(last["rejects"], serde_json::json!(["ID", "GT", "GT", "ID"]));
}

#[test]
fn a_fork_is_ranked_only_where_a_text_has_two_parses() {
    let closures = "s: ID | \"(\" s+ \")\" | \"(\" name+ \")\" \"->\" s\nname: ID";
    assert!(!fix(&grammar(closures)).contains("%dprec"));

    let folder = grammar("s: statement*\nstatement: e\ne: ID | \"[\" ID? \"]\" | e \"[\" ID \"]\"");
    assert!(fix(&folder).contains("%dprec"));
    assert_eq!(bracketed(&folder, "a [ b ] [ ]"), "{a [ b ]} {[ ]}");
}

#[test]
fn a_call_with_generic_arguments_binds_as_any_call_does() {
    let folder = grammar(
        "s: ID | s op s | s loption(types) \"(\" \")\"\ntypes: \"<\" ID \">\"\nop: \"+\" | \"<\" | \">\"",
    );
    fix(&folder);
    assert_eq!(bracketed(&folder, "a + f < t > ( )"), "a + {f {< t >} ( )}");
}

#[test]
fn operators_get_their_table_first_though_other_conflicts_hide_behind_them() {
    let folder = grammar(
        "s: \"key\" | terminated(ID, \".\")? ID | s op s | s \"if\" s \"and\" s\nop: \"and\" | \"+\"",
    );
    let first = &causes(&folder)[0]["fixes"][0];
    assert!(
        first["notes"].to_string().contains("of another kind"),
        "{first}"
    );
    let fixed = fix(&folder);
    assert!(
        fixed.contains("%inline op") && !fixed.contains("%prec"),
        "{fixed}"
    );
}

#[test]
fn an_operator_that_also_ends_an_operand_is_named() {
    let folder = grammar(r#"s: ID | s "=" s | s "and" s | s "+" s | s "key" s "and" s | s "," s"#);
    trilith(&folder, "check g.mly", "")
        .exits(1)
        .says("\"and\" is an operator");
}
