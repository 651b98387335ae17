//! Fixes random grammars, and compares each result with the chart parser of the original on every short sentence.

use trilith_tests::folder::Folder;
use trilith_tests::random::Random;

use crate::trilith;

const TOKENS: [&str; 3] = ["A", "B", "C"];
const LONGEST: usize = 5;

fn grammar(random: &mut Random) -> String {
    let rules = &["s", "t"][..1 + random.below(2)];
    let mut text = "%token A B C\n%start s\n%%\n".to_string();
    for rule in rules {
        text += &format!("{rule}: {}", TOKENS[random.below(3)]);
        for _ in 0..1 + random.below(2) {
            let mut symbols = vec![TOKENS[random.below(3)].to_string()];
            for _ in 0..1 + random.below(2) {
                let symbol = match random.below(2) {
                    0 => rules[random.below(rules.len())],
                    _ => TOKENS[random.below(3)],
                };
                let modifier = ["?", "*", "+"].get(random.below(12)).unwrap_or(&"");
                symbols.insert(
                    random.below(symbols.len() + 1),
                    format!("{symbol}{modifier}"),
                );
            }
            text += &format!(" | {}", symbols.join(" "));
        }
        text.push('\n');
    }
    text
}

fn all_sentences() -> String {
    let mut sentences = vec!["s:".to_string()];
    let mut start = 0;
    for _ in 0..LONGEST {
        let end = sentences.len();
        for index in start..end {
            for token in TOKENS {
                sentences.push(format!("{} {token}", sentences[index]));
            }
        }
        start = end;
    }
    sentences.join("\n") + "\n"
}

#[test]
fn safe_fixes_keep_every_short_sentence() {
    let sentences = all_sentences();
    let mut compared = 0;
    for seed in 1..=60 {
        let text = grammar(&mut Random(seed));
        let folder = Folder::with(&[("old.mly", &text), ("new.mly", &text)]);
        let ran = trilith(&folder, "fix --budget 100000 new.mly", "");
        assert!(matches!(ran.status, Some(0 | 1)), "{text}{}", ran.stderr);
        if ran.status != Some(0) || folder.read("new.mly") == text {
            continue;
        }
        let [old, new] = ["--all old.mly", "new.mly"].map(|arguments| {
            trilith(
                &folder,
                &format!("interpret --json {arguments}"),
                &sentences,
            )
            .json_lines()
        });
        assert_eq!([old.len(), new.len()], [sentences.lines().count(); 2]);
        for ((sentence, old), new) in sentences.lines().zip(old).zip(new) {
            assert_eq!(
                old["accepted"],
                new["accepted"],
                "{sentence}\n{}",
                folder.read("new.mly")
            );
        }
        compared += 1;
    }
    assert!(compared >= 15, "only {compared} grammars were fixed");
}
