//! `.messages` files as Menhir writes and describes them. `.ci/menhir-messages` tries real ones.

use trilith_tests::folder::Folder;

use crate::trilith;

const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

/// After `A`, the state reduces on both `B` and `C`, though only one is right in each place.
const GRAMMAR: &str = "%token A B C EOF HASH \"#\"\n%start s\n%%\n\
                       s: A EOF | B x C EOF | C x B EOF | HASH A\nx: A | A A\n";

fn project(messages: &str) -> Folder {
    Folder::with(&[("g.mly", GRAMMAR), ("g.messages", messages)])
}

/// The message that a sentence gets, on one line.
fn message(folder: &Folder, sentence: &str) -> String {
    let answer = trilith(folder, "interpret g.mly g.messages", sentence).exits(1);
    assert!(answer.stdout.starts_with("REJECT"), "{}", answer.stderr);
    let lines: Vec<&str> = answer.stdout.lines().skip(1).map(str::trim).collect();
    lines.join(" / ")
}

#[test]
fn no_entry_is_required_after_a_complete_sentence() {
    for declaration in ["", "%eof EOF"] {
        let grammar = format!("%token A EOF\n{declaration}\n%start s\n%%\ns: A EOF");
        let messages = "s: EOF\n\nFirst.\n\ns: A A\n\nSecond.\n";
        let folder = Folder::with(&[("g.mly", &grammar), ("g.messages", messages)]);
        trilith(&folder, "messages check --strict g.mly g.messages", "").exits(0);
        let updated = trilith(&folder, "messages update g.mly g.messages", "").stdout;
        assert!(!updated.contains(PLACEHOLDER), "{updated}");
        assert_eq!(message(&folder, "EOF"), "First.");
        let listed = trilith(&folder, "messages list g.mly", "").stdout;
        assert_eq!(listed.matches("This entry is optional").count(), 1);

        folder.write("g.messages", "s: EOF\n\nFirst.\n\ns: A EOF A\n\nExtra.\n");
        assert_eq!(message(&folder, "A EOF A"), "Extra.");
        trilith(&folder, "messages check g.mly g.messages", "")
            .exits(1)
            .says("missing for 1 state")
            .says("s: A A");
    }
}

#[test]
fn an_entry_is_required_where_a_complete_sentence_can_go_on() {
    let grammar = "%token A B\n%start s\n%%\ns: A | s A";
    let folder = Folder::with(&[("g.mly", grammar), ("g.messages", "s: B\n\nFirst.\n")]);
    trilith(&folder, "messages check g.mly g.messages", "")
        .exits(1)
        .says("s: A B");
}

#[test]
fn two_sentences_for_one_state_are_a_warning_at_most() {
    for (first, second) in [
        ("One.", "One."),
        (PLACEHOLDER, "One."),
        ("One.", PLACEHOLDER),
    ] {
        let folder = project(&format!("s: A A\n\n{first}\n\ns: A B\n\n{second}\n"));
        trilith(&folder, "--strict g.mly g.messages", "").exits(0);
        assert_eq!(message(&folder, "A C"), "One.");
    }
    let folder = project("s: A A\n\nOne.\n\ns: A B\n\nTwo.\n");
    trilith(&folder, "g.mly g.messages", "")
        .exits(0)
        .says("warning[redundant_message]")
        .says("g.messages:5");
    assert_eq!(message(&folder, "A B"), "One.");
    trilith(&folder, "--strict g.mly g.messages", "").exits(1);
    folder.write("g.mly", format!("%allow redundant_message\n{GRAMMAR}"));
    trilith(&folder, "--strict g.mly g.messages", "").exits(0);
}

#[test]
fn a_sentence_that_is_carried_into_anothers_state_keeps_the_one_it_passed() {
    // An automaton that does not merge the two states after `A` finds the first error there.
    let folder = project("s: B A B\n\nAfter A.\n\ns: B A A A\n\nAfter x.\n");
    assert_eq!(message(&folder, "B A EOF"), "After A.");
    assert_eq!(message(&folder, "B A A EOF"), "After x.");
}

#[test]
fn a_state_that_only_precedence_splits_is_excused() {
    // After `A`, precedence reduces on `A` in the first context, which is no lookahead in the second.
    let split = "%token A B C\n%left A\n%start s\n%%\ns: B x A | C x B\nx: A | A A C";
    // Any LR(1) automaton keeps these two states after `A` apart.
    let needed = "%token A B C\n%start s\n%%\ns: B x B | B y C | C x C | C y B\nx: A\ny: A";
    for (grammar, status) in [(split, 0), (needed, 1)] {
        let folder = Folder::with(&[("g.mly", grammar)]);
        let listed = trilith(&folder, "messages list g.mly", "").exits(0).stdout;
        let mut entries: Vec<&str> = listed.split_inclusive(PLACEHOLDER).collect();
        let last = entries
            .iter()
            .rposition(|entry| entry.contains("x -> A . ["));
        entries.remove(last.unwrap());
        folder.write("g.messages", entries.concat());
        trilith(&folder, "messages check g.mly g.messages", "")
            .exits(status)
            .says("missing for 1 state");
    }
}

#[test]
fn an_indented_hash_starts_a_comment_where_it_has_no_other_use() {
    let text = "  # Top.\ns: A A\n\t# After one.\n  ## Stale.\ns: B B\n\n  # About both.\n\n\
                Write\n  #include <a>\n# Left out.\n\n  # Between.\n\n\
                s: C C\n\n  # is not allowed here\n\n  # B\n\nAfter a hash.\n\n  # End.\n";
    let folder = project(text);
    assert_eq!(message(&folder, "B B"), "Write / #include <a>");
    assert_eq!(message(&folder, "C C"), "# is not allowed here");
    assert_eq!(message(&folder, "HASH C"), "After a hash.");

    let updated = trilith(&folder, "messages update g.mly g.messages", "").stdout;
    let own = updated.split_inclusive('\n');
    let own: String = own.filter(|line| !line.starts_with("##")).collect();
    assert!(own.starts_with(&text.replace("  ## Stale.\n", "")), "{own}");
}

#[test]
fn spurious_reductions_are_noted() {
    let folder = project("s: B A B\n\nSpurious.\n\ns: C A A A\n\nForced.\n");
    let notes = |folder: &Folder| {
        let updated = trilith(folder, "messages update g.mly g.messages", "").stdout;
        let (own, _) = updated.split_once("Forced.").unwrap();
        assert_eq!(own.matches("WARNING: This example involves").count(), 1);
        let notes = own
            .lines()
            .filter_map(|line| line.split_once(", spurious "));
        notes.map(|(_, note)| note.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(notes(&folder), ["reduction of production x -> A"]);

    // A forced reduction counts once the token has been looked at, and so does `%on_error_reduce`.
    let grammar = GRAMMAR.replace("x: A", "x: y\ny: A");
    folder.write("g.mly", format!("%on_error_reduce y\n{grammar}"));
    folder.write("g.messages", "s: B A EOF\n\nForced.\n");
    assert_eq!(
        notes(&folder),
        [
            "reduction of production y -> A",
            "reduction of production x -> y"
        ]
    );
}

#[test]
fn merge_follows_the_manual() {
    let reference = format!(
        "s: A A\n## Stale.\n\nKept.\n\n\ns: B B\n# Mine.\n\n{PLACEHOLDER}\n\ns: EOF\n\nSame.\n"
    );
    let delta = format!(
        "s: C C\n\n{PLACEHOLDER}\n\ns: A B\n# Theirs.\ns: HASH B\n\nOther.\n\n\
         s: B C\n\nFilled.\n\ns: EOF\n\nSame.\n"
    );
    let folder = project(&reference);
    folder.write("delta.messages", delta);
    let merged = trilith(
        &folder,
        "messages merge g.mly delta.messages g.messages",
        "",
    )
    .exits(1);
    assert!(merged.stdout.starts_with("s: A A\n## Stale.\n\nKept.\n"));
    let lines = merged.stdout.lines();
    let own: Vec<&str> = lines
        .filter(|line| !line.is_empty() && !line.starts_with("##"))
        .map(|line| line.split(": an earlier").next().unwrap())
        .collect();
    assert_eq!(
        own.join("|"),
        "s: A A|Kept.|# CONFLICT|s: A B|# Theirs.|Other.|# Mine.|s: B C|Filled.|s: EOF|Same.|s: HASH B|Other."
    );
    folder.write("g.messages", &merged.stdout);
    assert_eq!(message(&folder, "B B"), "Filled.");
}

#[test]
fn a_file_merged_with_itself_is_unchanged() {
    let text = "# Top.\ns: A A\n\nOne.\n\ns: A B\n# The same state.\n\nTwo.\n\n# End.\n";
    let folder = project(text);
    folder.write("copy.messages", text);
    let merged = trilith(&folder, "messages merge g.mly copy.messages g.messages", "");
    assert_eq!(merged.exits(0).stdout, text);
}

#[test]
fn a_messages_file_may_be_larger_than_a_grammar() {
    let comments = "## A long comment.\n".repeat(100);
    let folder = project(&format!("s: A A\n{comments}\nOne.\n"));
    trilith(&folder, "--limit file-size=200 g.mly g.messages", "").exits(0);
    folder.write("g.messages", comments.repeat(4));
    trilith(&folder, "--limit file-size=200 g.mly g.messages", "")
        .exits(2)
        .says("32 times");
}
