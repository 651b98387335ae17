//! The runtime as text, which the generator copies into standalone parsers.

#[cfg(test)]
mod errors;

/// The path of each module, and its source. `errors` is the file beside this one, which needs no `lalrpop_util`.
pub const SOURCES: &[(&str, &str)] = &[
    ("ambiguity", include_str!("../ambiguity.rs")),
    ("automaton/machine", include_str!("../automaton/machine.rs")),
    ("automaton", include_str!("../automaton/mod.rs")),
    ("automaton/numbers", include_str!("../automaton/numbers.rs")),
    ("automaton/tables", include_str!("../automaton/tables.rs")),
    (
        "automaton/vocabulary",
        include_str!("../automaton/vocabulary.rs"),
    ),
    ("blame", include_str!("../blame.rs")),
    ("broken", include_str!("../broken.rs")),
    ("characters", include_str!("../characters.rs")),
    ("converting", include_str!("../converting.rs")),
    ("detail", include_str!("../detail.rs")),
    ("diagnostic", include_str!("../diagnostic.rs")),
    ("edits", include_str!("../edits.rs")),
    ("entries", include_str!("../entries.rs")),
    ("errors", include_str!("errors.rs")),
    ("forks", include_str!("../forks/mod.rs")),
    ("forks/graph", include_str!("../forks/graph.rs")),
    ("forks/kept", include_str!("../forks/kept.rs")),
    ("forks/lanes", include_str!("../forks/lanes.rs")),
    ("forks/live", include_str!("../forks/live.rs")),
    ("forks/parting", include_str!("../forks/parting.rs")),
    ("forks/ranking", include_str!("../forks/ranking.rs")),
    ("forks/sharing", include_str!("../forks/sharing.rs")),
    ("forks/starts", include_str!("../forks/starts.rs")),
    ("forks/step", include_str!("../forks/step.rs")),
    ("input", include_str!("../input.rs")),
    ("lexeme", include_str!("../lexeme.rs")),
    (
        "lexer/alternatives",
        include_str!("../lexer/alternatives.rs"),
    ),
    ("lexer/blocks", include_str!("../lexer/blocks.rs")),
    ("lexer/cursor", include_str!("../lexer/cursor.rs")),
    ("lexer/diagnosis", include_str!("../lexer/diagnosis.rs")),
    ("lexer/ending", include_str!("../lexer/ending.rs")),
    ("lexer/iterator", include_str!("../lexer/iterator.rs")),
    ("lexer/layout", include_str!("../lexer/layout.rs")),
    ("lexer/lexicon", include_str!("../lexer/lexicon.rs")),
    ("lexer", include_str!("../lexer/mod.rs")),
    ("lexer/matches", include_str!("../lexer/matches.rs")),
    ("lexer/noting", include_str!("../lexer/noting.rs")),
    ("lexer/pieces", include_str!("../lexer/pieces.rs")),
    ("lexer/scan", include_str!("../lexer/scan.rs")),
    ("lexer/source", include_str!("../lexer/source.rs")),
    ("lexer/stack", include_str!("../lexer/stack.rs")),
    ("lexer/tables", include_str!("../lexer/tables.rs")),
    ("lexer/tokenizer", include_str!("../lexer/tokenizer.rs")),
    ("lexer/tokens", include_str!("../lexer/tokens.rs")),
    ("lexer/trials", include_str!("../lexer/trials.rs")),
    ("lines", include_str!("../lines.rs")),
    ("names", include_str!("../names.rs")),
    ("offsets", include_str!("../offsets.rs")),
    ("parser/descent", include_str!("../parser/descent.rs")),
    ("parser/editing", include_str!("../parser/editing.rs")),
    ("parser/following", include_str!("../parser/following.rs")),
    ("parser/lalrpop", include_str!("../parser/lalrpop.rs")),
    ("parser/mender", include_str!("../parser/mender.rs")),
    ("parser/fast_path", include_str!("../parser/fast_path.rs")),
    (
        "parser/incremental",
        include_str!("../parser/incremental.rs"),
    ),
    ("parser/forking", include_str!("../parser/forking.rs")),
    ("parser/mending", include_str!("../parser/mending.rs")),
    ("parser/mistakes", include_str!("../parser/mistakes.rs")),
    ("parser", include_str!("../parser/mod.rs")),
    ("parser/plain", include_str!("../parser/plain.rs")),
    ("parser/readings", include_str!("../parser/readings.rs")),
    ("parser/replay", include_str!("../parser/replay.rs")),
    ("parser/script", include_str!("../parser/script.rs")),
    ("parser/table_loop", include_str!("../parser/table_loop.rs")),
    ("recovery", include_str!("../recovery.rs")),
    ("render", include_str!("../render.rs")),
    ("repair/candidates", include_str!("../repair/candidates.rs")),
    ("repair/findings", include_str!("../repair/findings.rs")),
    ("repair/habits", include_str!("../repair/habits.rs")),
    (
        "repair/indentation",
        include_str!("../repair/indentation.rs"),
    ),
    (
        "repair/last_resort",
        include_str!("../repair/last_resort.rs"),
    ),
    ("repair", include_str!("../repair/mod.rs")),
    ("repair/plan", include_str!("../repair/plan.rs")),
    ("repair/scout", include_str!("../repair/scout.rs")),
    ("repair/search", include_str!("../repair/search.rs")),
    ("repair/seeds", include_str!("../repair/seeds.rs")),
    ("repair/vocabulary", include_str!("../repair/vocabulary.rs")),
    ("report", include_str!("../report.rs")),
    (
        "simulator/expecting",
        include_str!("../simulator/expecting.rs"),
    ),
    ("simulator/forked", include_str!("../simulator/forked.rs")),
    ("simulator/lalrpop", include_str!("../simulator/lalrpop.rs")),
    ("simulator", include_str!("../simulator/mod.rs")),
    (
        "simulator/questions",
        include_str!("../simulator/questions.rs"),
    ),
    (
        "simulator/recovery",
        include_str!("../simulator/recovery.rs"),
    ),
    (
        "simulator/shortcuts",
        include_str!("../simulator/shortcuts.rs"),
    ),
    (
        "simulator/scouting",
        include_str!("../simulator/scouting.rs"),
    ),
    ("simulator/stacks", include_str!("../simulator/stacks.rs")),
    ("simulator/walk", include_str!("../simulator/walk.rs")),
    ("sink/events", include_str!("../sink/events.rs")),
    ("sink", include_str!("../sink/mod.rs")),
    ("sink/positions", include_str!("../sink/positions.rs")),
    ("sink/reports", include_str!("../sink/reports.rs")),
    ("sink/shelf", include_str!("../sink/shelf.rs")),
    ("sink/values", include_str!("../sink/values.rs")),
    ("snippet", include_str!("../snippet.rs")),
    ("source/buffered", include_str!("../source/buffered.rs")),
    ("source", include_str!("../source/mod.rs")),
    ("source/mendable", include_str!("../source/mendable.rs")),
    ("source/streams", include_str!("../source/streams.rs")),
    ("source/upcoming", include_str!("../source/upcoming.rs")),
    ("states", include_str!("../states.rs")),
    ("summary", include_str!("../summary.rs")),
    ("tree/arena", include_str!("../tree/arena.rs")),
    ("tree/assembly", include_str!("../tree/assembly.rs")),
    ("tree/log", include_str!("../tree/log.rs")),
    ("tree", include_str!("../tree/mod.rs")),
    ("tree/node", include_str!("../tree/node.rs")),
    ("tree/recorder", include_str!("../tree/recorder.rs")),
    ("tree/shapes", include_str!("../tree/shapes.rs")),
    ("tree/whole", include_str!("../tree/whole.rs")),
    ("v2", include_str!("../v2.rs")),
    ("wording", include_str!("../wording.rs")),
];

/// What a standalone parser exports in the place of this crate: each name, after its module.
pub const EXPORTS: &[(&str, &str)] = &[
    ("ambiguity", "Ambiguity"),
    ("diagnostic", "Diagnostic"),
    ("diagnostic", "Label"),
    ("diagnostic", "TextEdit"),
    ("errors", "ErrorRecovery"),
    ("errors", "ParseError"),
    ("lexeme", "Lexeme"),
    ("lines", "LineIndex"),
    ("report", "ErrorReport"),
    ("recovery", "Recovered"),
    ("recovery", "Repair"),
    ("recovery", "SyntaxError"),
    ("render", "line_column"),
    ("report", "render_error"),
    ("render", "render_message"),
];

#[cfg(test)]
mod tests {
    use alloc::string::{String, ToString};
    use alloc::{format, vec};

    /// Everything that can be done with each variant, as text.
    macro_rules! exercise {
        ($error:ident) => {{
            let lists = [vec![], vec!["a"], vec!["a", "b"], vec!["a", "b", "c"]]
                .map(|list| list.into_iter().map(String::from).collect());
            let mut errors = vec![
                $error::InvalidToken { location: 1 },
                $error::ExtraToken { token: (1, 't', 2) },
                $error::from("e"),
            ];
            errors.extend(lists.clone().map(|expected| $error::UnrecognizedEof {
                location: 3,
                expected,
            }));
            errors.extend(lists.map(|expected| $error::UnrecognizedToken {
                token: (4, 't', 5),
                expected,
            }));
            errors.sort();
            let describe = |error: $error<u8, char, &str>| {
                let mapped = error
                    .clone()
                    .map_location(|at| at + 1)
                    .map_token(|token| token.to_ascii_uppercase())
                    .map_error(str::len);
                format!("{error} {error:?} {mapped:?}\n")
            };
            errors.into_iter().map(describe).collect::<String>()
        }};
    }

    #[test]
    fn the_standalone_error_type_acts_as_lalrpops() {
        use super::errors::ParseError as Ours;
        use crate::errors::ParseError as Theirs;
        assert_eq!(exercise!(Ours), exercise!(Theirs));
        let recovery = super::errors::ErrorRecovery::<u8, char, u8> {
            error: Ours::from(1),
            dropped_tokens: vec![],
        };
        assert_eq!(recovery.error.to_string(), "1");
    }
}
