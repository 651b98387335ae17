//! Every entry of both back ends, and `trilith interpret`, against each other and against the reference, on random
//! grammars. `.ci/run` also runs these tests optimised, where the state functions hand over at other depths.

mod oracle;
mod subjects;

use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};
use trilith_runtime::Repair;
use trilith_tests::folder::Folder;
use trilith_tests::owned;
use trilith_tests::random::Random;
use trilith_tests::variants::Variant;

use oracle::Oracle;
use subjects::{Entry, Fault, Item, Observed, SUBJECTS, Subject, tokens};

fn items(tokens: impl IntoIterator<Item = Option<usize>>) -> Vec<Item> {
    tokens
        .into_iter()
        .enumerate()
        .map(|(index, token)| Item::at(index, token))
        .collect()
}

/// Sentences, and as many again with one mistake. Some of those get more, of the lexer too.
fn random_inputs(variant: &Variant, seed: u64) -> Vec<Vec<Item>> {
    let mut random = Random(seed);
    let mut inputs = Vec::new();
    for (index, sentence) in variant
        .base
        .sentences(&mut random, 60, 14)
        .into_iter()
        .enumerate()
    {
        let mut tokens: Vec<Option<usize>> = sentence.into_iter().map(Some).collect();
        if index % 4 == 3 {
            for _ in 0..=random.below(3) {
                let token =
                    Some(random.below(variant.declared_tokens())).filter(|_| random.below(4) > 0);
                tokens.insert(random.below(tokens.len() + 1), token);
            }
        }
        if index % 3 == 0 && variant.eof.is_some() {
            tokens.push(variant.eof);
        }
        inputs.push(items(tokens));
    }
    inputs
}

/// Whether a repair has used up its budget, as it does where settled conflicts leave no way to finish the input.
fn is_hopeless(observed: &Observed) -> bool {
    let mut steps = observed.errors.iter().flat_map(|error| &error.repair);
    observed.value.is_none() || steps.any(|step| matches!(step, Repair::Discard { .. }))
}

type Inputs = Vec<Vec<Item>>;

/// Each subject with its inputs. Hopeless ones are slow, so after the first a subject gets only valid ones.
static CASES: LazyLock<Vec<(&Subject, Inputs)>> = LazyLock::new(|| {
    let mut cases = Vec::new();
    for subject in &SUBJECTS {
        let mut inputs = random_inputs(&Variant::new(subject.seed), subject.seed);
        let mut has_hopeless = false;
        inputs.retain(|input| {
            if has_hopeless {
                return subject.run(Entry::Plain, input).value.is_some();
            }
            has_hopeless = is_hopeless(&subject.run(Entry::Repairing, input));
            true
        });
        cases.push((subject, inputs));
    }
    cases
});

/// Runs every entry. All must find the same first error, and those that confirm their lookahead the same actions.
#[track_caller]
fn run_all(subject: &Subject, input: &[Item]) -> Result<usize, Fault> {
    let context = format!("seed {}: {:?}", subject.seed, tokens(input));
    let first = subject.run(Entry::Plain, input).first();
    let pushed = subject.run(Entry::Push, input);
    let message = |observed: &Observed| observed.errors.first().map(|error| error.message);
    for entry in [
        Entry::WithMessage,
        Entry::Push,
        Entry::Repairing,
        Entry::Recovering,
    ] {
        let observed = subject.run(entry, input);
        assert_eq!(observed.first(), first, "{entry:?}, {context}");
        assert_eq!(message(&observed), message(&pushed), "{entry:?}, {context}");
        if entry != Entry::WithMessage {
            assert!(
                observed.actions.starts_with(&pushed.actions),
                "{entry:?}, {context}"
            );
        }
    }
    first
}

#[test]
fn the_grammars_have_every_feature() {
    let count = |has: &dyn Fn(&Variant) -> bool| {
        SUBJECTS
            .iter()
            .filter(|subject| has(&Variant::new(subject.seed)))
            .count()
    };
    assert!(count(&|variant| variant.error.is_some()) >= 4);
    assert!(count(&|variant| variant.eof.is_some()) >= 4);
    assert!(count(&|variant| variant.has_positions) >= 4);
    assert!(count(&|variant| variant.has_spans) >= 4);
    assert!(
        SUBJECTS
            .iter()
            .filter(|subject| subject.conflicts > 0)
            .count()
            >= 4
    );
    let tried = SUBJECTS[SUBJECTS.len() - 1].seed as usize + 1;
    assert!(
        2 * SUBJECTS.len() > tried,
        "most of {tried} seeds were skipped"
    );
}

#[test]
fn every_entry_agrees_with_the_reference() {
    let mut accepted = 0;
    let mut rejected = 0;
    let mut with_message = 0;
    for (subject, inputs) in &*CASES {
        let variant = Variant::new(subject.seed);
        let oracle = Oracle::new(&variant);
        for input in inputs {
            let outcome = run_all(subject, input);
            assert_eq!(
                outcome,
                oracle.parse(input),
                "seed {}: {:?}",
                subject.seed,
                tokens(input)
            );
            if outcome.is_ok() {
                accepted += 1;
            } else {
                rejected += 1;
                with_message +=
                    usize::from(subject.run(Entry::Push, input).errors[0].message.is_some());
            }
        }
    }
    assert!(
        accepted > 400 && rejected > 400 && with_message > 20,
        "{accepted} {rejected} {with_message}"
    );
}

#[test]
fn every_entry_picks_the_same_error_when_actions_fail() {
    let cases = &*CASES;
    owned::set_failing(Some(7));
    let mut failed = 0;
    for (subject, inputs) in cases {
        for input in inputs {
            failed += usize::from(matches!(run_all(subject, input), Err(Fault::Action(_))));
        }
    }
    assert!(failed > 200, "{failed}");
}

/// The input as its repairs leave it, unless one of them discards something that was parsed.
fn repaired(input: &[Item], observed: &Observed) -> Option<Vec<Item>> {
    let mut items: Vec<Item> = input
        .iter()
        .copied()
        .filter(|item| item.token.is_some())
        .collect();
    for step in observed.errors.iter().flat_map(|error| &error.repair) {
        match *step {
            Repair::Delete { ref span, .. } => items.retain(|item| item.start != span.start),
            Repair::Insert { token, location } => {
                let place = items.partition_point(|item| item.end <= location);
                let token = Some(token[1..].parse().unwrap());
                items.insert(
                    place,
                    Item {
                        token,
                        value: 0,
                        start: location,
                        end: location,
                    },
                );
            }
            _ => return None,
        }
    }
    Some(items)
}

#[test]
fn a_repair_gives_the_value_of_the_repaired_input() {
    let mut checked = 0;
    let mut skipped = 0;
    for (subject, inputs) in &*CASES {
        let variant = Variant::new(subject.seed);
        let oracle = Oracle::new(&variant);
        for input in inputs {
            let observed = subject.run(Entry::Repairing, input);
            if observed.errors.is_empty() {
                continue;
            }
            // Settled conflicts can leave a grammar in which nothing completes the input.
            let (Some(value), Some(repaired)) = (observed.value, repaired(input, &observed)) else {
                skipped += 1;
                continue;
            };
            assert_eq!(
                oracle.parse(&repaired),
                Ok(value),
                "seed {}: {:?} {:?}",
                subject.seed,
                tokens(input),
                observed.errors
            );
            // To the plain entry an inserted token is real, so it counts for `$span`.
            let plain = subject.run(Entry::Plain, &repaired).actions;
            if variant.has_spans && repaired.iter().any(|item| item.start == item.end) {
                assert_eq!(plain.len(), observed.actions.len());
            } else {
                assert_eq!(plain, observed.actions);
            }
            checked += 1;
        }
    }
    assert!(
        checked > 3 * skipped,
        "{checked} were checked and {skipped} skipped"
    );
}

/// The state functions hand over where the native stack or the window of states is full, which is before a depth of
/// 256. As the padding grows, that place moves through every depth of the sentence.
#[test]
fn the_hand_over_can_come_at_any_depth() {
    let mut accepted = 0;
    for subject in &SUBJECTS {
        let variant = Variant::new(subject.seed);
        let oracle = Oracle::new(&variant);
        let sentences = variant.base.sentences(&mut Random(subject.seed), 8, 30);
        let longest = sentences
            .chunks(2)
            .max_by_key(|pair| pair[0].len())
            .unwrap();
        let is_slow = longest.iter().any(|sentence| {
            is_hopeless(&subject.run(Entry::Repairing, &items(sentence.iter().copied().map(Some))))
        });
        for depth in 0..260 {
            for sentence in longest {
                let padding = std::iter::repeat_n(variant.padding, depth);
                let input = items(padding.chain(sentence.iter().copied()).map(Some));
                let expected = oracle.parse(&input);
                accepted += usize::from(expected.is_ok());
                let other = if expected.is_ok() || !is_slow {
                    Entry::Repairing
                } else {
                    Entry::Push
                };
                for entry in [Entry::Plain, other] {
                    let outcome = subject.run(entry, &input).first();
                    assert_eq!(
                        outcome, expected,
                        "seed {}, {entry:?}, depth {depth}: {sentence:?}",
                        subject.seed
                    );
                }
            }
        }
    }
    assert!(accepted > 130 * SUBJECTS.len(), "{accepted}");
}

/// An error of the lexer makes the state functions hand over just there, and its repair takes nothing else away.
#[test]
fn the_hand_over_can_come_at_any_token() {
    let mut checked = 0;
    for subject in &SUBJECTS {
        let variant = Variant::new(subject.seed);
        for sentence in variant.base.sentences(&mut Random(subject.seed), 6, 40) {
            let input = items(sentence.into_iter().map(Some));
            let clean = subject.run(Entry::Plain, &input);
            if clean.value.is_none() {
                continue;
            }
            for place in 0..=input.len() {
                let mut broken = input.clone();
                broken.insert(place, Item::at(place, None));
                let observed = subject.run(Entry::Repairing, &broken);
                assert_eq!(
                    (observed.value, &observed.actions),
                    (clean.value, &clean.actions)
                );
                assert_eq!(observed.errors.len(), 1);
                checked += 1;
            }
        }
    }
    assert!(checked > 300, "{checked}");
}

/// The errors as `interpret --json` has them, without the places of the repairs.
fn as_json(observed: &Observed) -> Value {
    let mut errors = Vec::new();
    for error in &observed.errors {
        let Fault::Syntax { index, expected } = &error.fault else {
            panic!("neither the lexer nor an action can fail");
        };
        let expected: Vec<String> = expected.iter().map(|token| format!("T{token}")).collect();
        let mut object = json!({ "at": index, "expected": expected });
        let step = |step: &Repair<usize>| match step {
            Repair::Insert { token, .. } => json!({ "action": "insert", "symbol": token }),
            Repair::Delete { token, .. } => json!({ "action": "delete", "symbol": token }),
            Repair::Discard { symbol } => json!({ "action": "discard", "symbol": symbol }),
            _ => panic!("{step} is a new kind of repair"),
        };
        if !error.repair.is_empty() {
            object["repair"] = error.repair.iter().map(step).collect();
        }
        errors.push(object);
    }
    errors.into()
}

#[test]
fn interpret_gives_the_same_errors_and_repairs() {
    for (subject, inputs) in &*CASES {
        let variant = Variant::new(subject.seed);
        let mut inputs = inputs.clone();
        inputs.retain(|input| input.iter().all(|item| item.token.is_some()));
        let mut lines = String::new();
        for input in &inputs {
            lines.extend(
                tokens(input)
                    .iter()
                    .flatten()
                    .map(|token| format!("T{token} ")),
            );
            lines.push('\n');
        }
        let mut modes = vec![("--repair", Entry::Repairing)];
        if variant.error.is_some() {
            modes.push(("--recover", Entry::Recovering));
        }
        let folder = Folder::with(&[("g.mly", &variant.text(subject.conflicts))]);
        for (flag, entry) in modes {
            let mut command = Command::new(env!("CARGO_BIN_EXE_trilith-under-test"));
            let answers = folder
                .run(command.args(["interpret", "--json", flag, "g.mly"]), &lines)
                .json_lines();
            assert_eq!(answers.len(), inputs.len());
            for (input, mut answer) in inputs.iter().zip(answers) {
                for error in answer["errors"].as_array_mut().unwrap() {
                    for step in error
                        .get_mut("repair")
                        .and_then(Value::as_array_mut)
                        .into_iter()
                        .flatten()
                    {
                        step.as_object_mut().unwrap().remove("at");
                    }
                }
                let observed = subject.run(entry, input);
                assert_eq!(
                    answer["errors"],
                    as_json(&observed),
                    "seed {}, {flag}: {:?}",
                    subject.seed,
                    tokens(input)
                );
                assert_eq!(answer.get("tree").is_some(), observed.value.is_some());
            }
        }
    }
}
