//! Fixes that remove a conflict and must not be made blindly.

use serde_json::{Value, json};

use super::{bracketed, causes, fix, grammar};
use crate::trilith;

fn last_fix(cause: &Value) -> &Value {
    cause["fixes"].as_array().unwrap().last().unwrap()
}

#[test]
fn a_loss_far_from_the_conflict_is_found() {
    for (rules, lost) in [
        // It shows only in what follows the token.
        (
            "s: statement*\nstatement: ID \"=\" e | \"(\" e \")\" | \"(\" e \")\" \".\" ID\ne: ID | e \"(\" e \")\"",
            json!(["ID", "EQ", "ID", "LP", "ID", "RP", "DOT", "ID"]),
        ),
        // It shows only in one of the phrase's surroundings.
        (
            "s: \"key\" e | call \";\"\ne: ID | \"-\" e | call\ncall: e \"(\" \")\"",
            json!(["MINUS", "ID", "LP", "RP", "SEMI"]),
        ),
    ] {
        let causes = causes(&grammar(rules));
        assert_eq!(last_fix(&causes[0])["rejects"], lost, "{rules}");
    }
}

#[test]
fn a_fix_that_loses_input_is_no_help_and_is_not_made() {
    let folder = grammar(r#"s: ID | s ";" s | "if" ID "then" s | "if" ID "then" s "else" s"#);
    let ran = trilith(&folder, "check g.mly", "")
        .exits(1)
        .says("It is not safe to just give the operators");
    assert!(
        !ran.stderr.contains("help: give the operators"),
        "{}",
        ran.stderr
    );
    trilith(&folder, "fix g.mly", "").exits(1);
    assert!(!folder.read("g.mly").contains("%left"));
}

#[test]
fn a_separator_that_is_also_an_operator_still_separates() {
    let folder = grammar(r#"s: ID | s "," s | ID "(" separated_nonempty_list(",", s) ")""#);
    fix(&folder);
    folder.write("text", "f ( a , b )");
    let tree =
        trilith(&folder, "interpret --json --text text g.mly", "").json()["tree"].to_string();
    assert_eq!(
        tree.matches("left_separated_nonempty_list").count(),
        2,
        "{tree}"
    );
}

#[test]
fn a_list_whose_action_must_change_is_left_to_its_author() {
    let rules = "s: \"[\" items \",\" \".\" \"]\"\n\
                 items -> u8: ID { 1 } | ID \",\" n = items { n + 1 }";
    let cause = &causes(&grammar(rules))[0];
    assert!(
        cause["fixes"][0]["message"]
            .as_str()
            .unwrap()
            .contains("%glr")
    );
    assert_eq!(last_fix(cause)["rejects"], json!([]));
    assert!(
        last_fix(cause)["notes"][0]
            .as_str()
            .unwrap()
            .contains("change the action")
    );
}

#[test]
fn an_action_that_is_there_for_its_effect_is_not_put_off() {
    let rules =
        "%parameter <depth: &mut u8>\n%%\ns: enter ID \"(\" | ID \"=\"\nenter: { *depth += 1; }";
    assert!(!fix(&grammar(rules)).contains("%inline"));
}

#[test]
fn a_fork_says_what_the_error_type_needs() {
    let rules =
        "%error <Mistake>\n%%\ns: ID | \"(\" s+ \")\" | \"(\" name+ \")\" \"->\" s\nname: ID";
    trilith(&grammar(rules), "check g.mly", "").says("`Mistake` needs a `From<Ambiguity<_>>`");
}

#[test]
fn a_fix_says_which_tree_it_picks() {
    let folder = grammar(r#"s: ID | "if" ID "then" s preceded("else", s)?"#);
    let cause = &causes(&folder)[0];
    let picked = cause["fixes"][0]["reading"].as_u64().unwrap() as usize;
    assert_eq!(cause["readings"][picked]["action"], "shift");
    fix(&folder);
    assert_eq!(
        bracketed(&folder, "if a then if b then c else d"),
        "if a then {if b then c else d}"
    );
}
