//! `trilith fmt`.

use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Random;

use crate::trilith;

const MESSY: &str = include_str!("../formatting/messy.mly");
const TIDY: &str = include_str!("../formatting/tidy.mly");

fn formatted(text: &str) -> String {
    let folder = Folder::with(&[("g.mly", text)]);
    trilith(&folder, "fmt g.mly", "").exits(0);
    folder.read("g.mly")
}

#[test]
fn every_construct_has_one_layout() {
    assert_eq!(formatted(MESSY), TIDY);
    assert_eq!(formatted(TIDY), TIDY);
    assert_eq!(formatted("%%"), "%%\n");
    assert_eq!(formatted("%% %%  \n\n"), "%%\n\n%%\n");
}

#[test]
fn check_names_the_files_that_would_change_and_writes_nothing() {
    let folder = Folder::with(&[
        ("tidy.mly", TIDY),
        ("late.mly", "%token A\n%token  B\n\n%%\n"),
    ]);
    trilith(&folder, "fmt --check tidy.mly", "").exits(0);
    let ran = trilith(&folder, "fmt --check tidy.mly late.mly", "").exits(1);
    assert_eq!(ran.stdout, "late.mly:2: not formatted\n");
    assert!(folder.read("late.mly").contains("  B"));
}

#[test]
fn a_file_that_cannot_be_formatted_is_left_whole_and_holds_back_no_other() {
    let broken = "%token  A\n%%\ns:   A { \n";
    let odd = "%% a: let; b: a";
    let folder = Folder::with(&[
        ("broken.mly", broken),
        ("odd.mly", odd),
        ("g.y", "%%  a: ;"),
        ("good.mly", MESSY),
    ]);
    trilith(&folder, "fmt broken.mly odd.mly", "")
        .exits(1)
        .says("broken.mly:3")
        .says("read in another way");
    trilith(&folder, "fmt gone.mly g.y good.mly", "")
        .exits(2)
        .says("gone.mly")
        .says("no `.mly` file");
    assert_eq!(
        [
            folder.read("broken.mly"),
            folder.read("odd.mly"),
            folder.read("good.mly")
        ],
        [broken, odd, TIDY]
    );
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let savers: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").into_bytes(),
        |text| {
            format!("\u{feff}{text}")
                .replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    for save in savers {
        let folder = Folder::with(&[]);
        folder.write("g.mly", save(&MESSY.replace("badly", "très mal")));
        trilith(&folder, "fmt g.mly", "").exits(0);
        assert!(
            std::fs::read(folder.path("g.mly")).unwrap()
                == save(&TIDY.replace("badly", "très mal"))
        );
    }
}

/// Only white space, bars and semicolons may change.
fn solid(text: &str) -> String {
    text.replace([' ', '\t', '\n', '|', ';'], "")
}

/// `PROPTEST_CASES` sets the number of texts, and `PROPTEST_RNG_SEED` gives others.
#[test]
fn comments_and_line_breaks_anywhere_are_kept_and_a_second_run_changes_nothing() {
    const FILLERS: [&str; 12] = [
        "\n",
        "\n\n\n",
        " ; ",
        " // c\n",
        "\n// c\n",
        "\n\n  // c\n\n",
        " /* c */ ",
        "\n  /* c */ ",
        " (* c\n d *) ",
        " /* c */\n",
        " /* a comment that is long enough to push most of what follows it over the end of the line, wherever it stands */ ",
        " /* c */ /* d */ ",
    ];
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let mut random = Random(setting("PROPTEST_RNG_SEED", 1));
    let mut originals = vec![MESSY.to_string(); 40];
    originals.extend(
        folder::plain_grammars()
            .iter()
            .map(|path| std::fs::read_to_string(path).unwrap()),
    );
    let cases = setting("PROPTEST_CASES", 150);
    let mut skipped = 0;
    for _ in 0..cases {
        let mut text = originals[random.below(originals.len())].clone();
        for _ in 0..4 {
            let gaps: Vec<usize> = text
                .match_indices([' ', '\n', ',', ')', '|'])
                .map(|(index, _)| index)
                .collect();
            text.insert_str(
                gaps[random.below(gaps.len())],
                FILLERS[random.below(FILLERS.len())],
            );
        }
        let folder = Folder::with(&[("g.mly", &text)]);
        let ran = trilith(&folder, "fmt g.mly", "");
        if ran.status == Some(1) && !ran.stderr.contains("read in another way") {
            skipped += 1;
            continue;
        }
        assert_eq!(ran.status, Some(0), "{}", ran.stderr);
        let once = folder.read("g.mly");
        assert_eq!(solid(&once), solid(&text));
        let twice = formatted(&once);
        let difference = once
            .lines()
            .zip(twice.lines())
            .position(|(one, other)| one != other)
            .unwrap_or(0);
        let near = |text: &str| {
            text.lines()
                .skip(difference.saturating_sub(3))
                .take(8)
                .collect::<Vec<_>>()
                .join("\n")
        };
        assert!(
            once == twice,
            "{}\n\nbecomes\n\n{}",
            near(&once),
            near(&twice)
        );
    }
    assert!(skipped < cases * 2 / 3, "{skipped} texts had syntax errors");
}
