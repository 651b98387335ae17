//! Generates, with both back ends, the parsers that the tests compile in.

#[allow(dead_code)]
#[path = "src/random.rs"]
mod random;

#[allow(dead_code)]
#[path = "src/reference.rs"]
mod reference;

#[allow(dead_code)]
#[path = "src/variants.rs"]
mod variants;

#[path = "src/examples.rs"]
mod examples;

use std::fs;
use std::path::{Path, PathBuf};

use trilith_build::{Backend, Config, Error};

const BACKENDS: [(Backend, &str); 2] = [(Backend::Code, "code"), (Backend::Table, "table")];
const RANDOM_GRAMMARS: usize = 48;
/// How many more have every entry compiled, for the tests in `engine`.
const VARIANTS: usize = 16;
/// How many have `%glr` and `%merge`.
const FORKING_GRAMMARS: usize = 8;
/// Those of `grammars` that are generated once more with `%tree`.
const WITH_TREES: [&str; 8] = [
    "ambiguous",
    "any_bytes",
    "forks",
    "indented",
    "lalrpop_recovery",
    "layout_errors",
    "script",
    "shell",
];

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    println!("cargo::rerun-if-changed=grammars");
    for entry in fs::read_dir("grammars").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "mly") {
            generate(&path, None).unwrap_or_else(|error| panic!("\n{error}"));
            // The tests ask for it only if the grammar is LL(1).
            _ = top_down(&path);
        }
    }
    write(&out.join("tree.mly"), "%tree\n%%\n");
    for stem in WITH_TREES {
        let config = Config::new(format!("grammars/{stem}.mly")).file(out.join("tree.mly"));
        config
            .name(format!("{stem}_tree"))
            .backend(Backend::Table)
            .budget(0)
            .generate();
    }
    fs::write(out.join("random.rs"), random_grammars(&out)).unwrap();
    fs::write(out.join("variants.rs"), variant_grammars(&out)).unwrap();
    fs::write(out.join("forking.rs"), forking_grammars(&out)).unwrap();
    fs::write(out.join("predictive.rs"), predictive_grammars(&out)).unwrap();
    fs::write(out.join("examples.rs"), examples::collect(&out)).unwrap();
    fs::write(out.join("wide.rs"), wide_grammars(&out)).unwrap();
}

fn write(path: &Path, text: &str) {
    fs::write(path, text).unwrap();
    // Cargo would rerun this script for ever over a watched file that it wrote itself.
    fs::File::options()
        .write(true)
        .open(path)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
}

/// A `.messages` file beside the grammar is compiled in.
fn generate(grammar: &Path, text: Option<&str>) -> Result<(), Error> {
    if let Some(text) = text {
        write(grammar, text);
    }
    let messages = Some(grammar.with_extension("messages")).filter(|path| path.exists());
    let config = messages
        .into_iter()
        .fold(Config::new(grammar), Config::file);
    let stem = grammar.file_stem().unwrap().to_string_lossy();
    BACKENDS.iter().try_for_each(|&(backend, suffix)| {
        config
            .clone()
            .name(format!("{stem}_{suffix}"))
            .backend(backend)
            .strict(true)
            .budget(0)
            .run()
    })
}

fn top_down(grammar: &Path) -> Result<(), Error> {
    let name = format!("{}_ll1", grammar.file_stem().unwrap().display());
    Config::new(grammar)
        .name(name)
        .backend(Backend::Ll1)
        .strict(true)
        .budget(0)
        .run()
}

/// Declares the modules of a grammar, and gives for each a closure that makes `call` on tokens by number.
fn declare(stem: &str, call: &str, source: &mut String) -> String {
    let closures = BACKENDS.map(|(_, suffix)| {
        *source += &format!("trilith_runtime::parser_mod!({stem}_{suffix});\n");
        format!("|input| {{ use {stem}_{suffix}::*; {call} }}")
    });
    closures.join(", ")
}

fn random_text(seed: u64, conflicts: usize) -> String {
    let grammar = random::Grammar::new(seed);
    let action = |index: usize| {
        let length = grammar.productions[index].rhs.len();
        let mut parts: Vec<String> = (0..length).map(|place| format!("_x{place}")).collect();
        if seed.is_multiple_of(3) {
            parts.extend(["$startpos", "$endpos", "$symbolstartpos"].map(String::from));
            parts.extend((length > 0).then(|| "$endpos(_x0)".to_string()));
        }
        if grammar.passes_on(index) {
            "_x0".to_string()
        } else {
            format!(
                "trilith_tests::random::digest({index}, &[{}])",
                parts.join(", ")
            )
        }
    };
    let rules: String = (0..grammar.rules).map(|rule| format!(" n{rule}")).collect();
    let inserted: String = (0..grammar.tokens)
        .map(|token| format!(" %insert T{token} {{ 0 }}"))
        .collect();
    let allowed = "%allow unused_token unused_precedence never_reduced";
    grammar.text(
        &format!("%type <usize>{rules}{inserted} %expect {conflicts} {allowed}"),
        action,
    )
}

/// The first seeds whose grammars are LL(1) and recursive.
fn predictive_grammars(out: &Path) -> String {
    let (mut source, mut cases) = (String::new(), Vec::new());
    for seed in (0..).filter(|&seed| random::Grammar::new(seed).may_be_ll1()) {
        let path = out.join(format!("predictive_{seed}.mly"));
        write(&path, &random_text(seed, 0));
        if top_down(&path).is_ok() {
            let variants: String = (0..random::Grammar::new(seed).tokens)
                .map(|token| format!("Token::T{token}, "))
                .collect();
            source += &format!("trilith_runtime::parser_mod!(predictive_{seed}_ll1);\n");
            cases.push(format!(
                "({seed}, |input| {{ use predictive_{seed}_ll1::*; summarise(n0(spread(input, &[{variants}]))) }})"
            ));
        }
        if cases.len() == 20 {
            break;
        }
    }
    source
        + &format!(
            "const PREDICTIVE: [(u64, Parser); {}] = [{}];\n",
            cases.len(),
            cases.join(",\n")
        )
}

/// Generates a grammar whose text depends on its number of conflicts, and gives that number. It fails on a cycle.
fn generate_with_conflicts(path: &Path, text: impl Fn(usize) -> String) -> Option<usize> {
    let Err(error) = generate(path, Some(&text(0))) else {
        return Some(0);
    };
    let message = error.to_string();
    let (_, rest) = message.split_once("the grammar has ")?;
    let conflicts = rest.split(' ').next()?.parse().ok()?;
    generate(path, Some(&text(conflicts))).ok()?;
    Some(conflicts)
}

/// The first seeds whose grammars have no cycle.
fn random_grammars(out: &Path) -> String {
    let mut source = String::new();
    let mut cases = Vec::new();
    for seed in 0.. {
        let stem = format!("random_{seed}");
        let path = out.join(format!("{stem}.mly"));
        if generate_with_conflicts(&path, |conflicts| random_text(seed, conflicts)).is_some() {
            let tokens = 0..random::Grammar::new(seed).tokens;
            let variants: String = tokens.map(|token| format!("Token::T{token}, ")).collect();
            let call = format!("summarise(n0(spread(input, &[{variants}])))");
            cases.push(format!(
                "({seed}, [{}])",
                declare(&stem, &call, &mut source)
            ));
        }
        if cases.len() == RANDOM_GRAMMARS {
            break;
        }
    }
    source
        + &format!(
            "const CASES: [(u64, [Parser; 2]); {RANDOM_GRAMMARS}] = [{}];\n",
            cases.join(",\n")
        )
}

/// Every rule merges its parses.
fn forking_text(grammar: &random::Grammar) -> String {
    let action = |index: usize| {
        let mut children = Vec::new();
        for (place, symbol) in grammar.productions[index].rhs.iter().enumerate() {
            children.push(match symbol {
                random::Symbol::Token(_) => format!("Trees::token(_x{place})"),
                random::Symbol::Rule(_) => format!("_x{place}"),
            });
        }
        format!("Trees::node({index}, $span, vec![{}])", children.join(", "))
    };
    let mut declarations =
        "%{ use trilith_tests::forests::Trees; %} %glr %allow unused_token".to_string();
    for rule in 0..grammar.rules {
        declarations += &format!(" %type <Trees> n{rule} %merge n{rule} {{ Trees::merge }}");
    }
    for token in 0..grammar.tokens {
        declarations += &format!(" %insert T{token} {{ 0 }}");
    }
    grammar.text(&declarations, action)
}

/// The first seeds whose grammars have a fork and no cycle. Half of them have hidden left recursion.
fn forking_grammars(out: &Path) -> String {
    let mut source = String::new();
    let mut subjects = Vec::new();
    for seed in 0.. {
        let grammar = random::Grammar::forking(seed);
        let stem = format!("forking_{seed}");
        let path = out.join(format!("{stem}.mly"));
        let wants_recursion = subjects.len() % 2 == 1;
        if grammar.has_hidden_left_recursion() != wants_recursion
            || generate(&path, Some(&forking_text(&grammar))).is_err()
            || !fs::read_to_string(out.join(format!("{stem}_code.rs")))
                .unwrap()
                .contains("const FORKS")
        {
            continue;
        }
        let makers: String = (0..grammar.tokens)
            .map(|token| format!("Token::T{token}, "))
            .collect();
        let call = format!("every_entry!(input, [{makers}])");
        subjects.push(format!(
            "({seed}, [{}])",
            declare(&stem, &call, &mut source)
        ));
        if subjects.len() == FORKING_GRAMMARS {
            break;
        }
    }
    let subjects = subjects.join(",\n");
    source + &format!("const SUBJECTS: [(u64, [Parser; 2]); {FORKING_GRAMMARS}] = [{subjects}];\n")
}

/// The first seeds whose variants have no cycle. Every other one has a hand-written message.
fn variant_grammars(out: &Path) -> String {
    let mut source = String::new();
    let mut subjects = Vec::new();
    for seed in 0.. {
        let variant = variants::Variant::new(seed);
        let path = out.join(format!("variant_{seed}.mly"));
        let messages = path.with_extension("messages");
        _ = fs::remove_file(&messages);
        let Some(conflicts) = generate_with_conflicts(&path, |conflicts| variant.text(conflicts))
        else {
            continue;
        };
        if !accepts_some(&variant, seed) {
            continue;
        }
        // A `.messages` file changes which reductions are made on a wrong token.
        let mut with_message = "|items| n0(items).map_err(SyntaxError::from)";
        if subjects.len() % 2 == 0 {
            write(&messages, &one_message(&variant, seed));
            generate(&path, None).unwrap_or_else(|error| panic!("\n{error}"));
            with_message = "n0_with_message";
        }

        let mut makers = String::new();
        for token in 0..variant.declared_tokens() {
            let closure = if Some(token) == variant.eof {
                "|_| "
            } else {
                ""
            };
            makers += &format!("{closure}T{token}, ");
        }
        let recovering = if variant.error.is_some() {
            "n0_recovering"
        } else {
            "n0_repairing"
        };
        let mut backends = String::new();
        for (_, suffix) in BACKENDS {
            source += &format!("trilith_runtime::parser_mod!(variant_{seed}_{suffix});\n");
            backends += &format!(
                "entries!(variant_{seed}_{suffix}, {with_message}, {recovering}, [{makers}]), "
            );
        }
        subjects.push(format!(
            "Subject {{ seed: {seed}, conflicts: {conflicts}, backends: [{backends}] }}"
        ));
        if subjects.len() == VARIANTS {
            break;
        }
    }
    source
        + &format!(
            "pub const SUBJECTS: [Subject; {VARIANTS}] = [{}];\n",
            subjects.join(",\n")
        )
}

/// Settled conflicts can leave a grammar with next to no sentences.
fn accepts_some(variant: &variants::Variant, seed: u64) -> bool {
    let reference = reference::Reference::new(&variant.whole);
    let mut accepted = 0;
    for mut sentence in variant.base.sentences(&mut random::Random(seed), 20, 10) {
        sentence.extend(variant.eof);
        accepted += usize::from(reference.parse(&sentence).is_ok());
    }
    accepted >= 10
}

/// A `.messages` file for the first random sentence that has a wrong token.
fn one_message(variant: &variants::Variant, seed: u64) -> String {
    let reference = reference::Reference::new(&variant.whole);
    for sentence in variant.base.sentences(&mut random::Random(seed), 20, 10) {
        if let Err((at, _)) = reference.parse(&sentence)
            && at < sentence.len()
        {
            let names: Vec<String> = sentence[..=at]
                .iter()
                .map(|token| format!("T{token}"))
                .collect();
            return format!("n0: {}\n\nThis is wrong.\n", names.join(" "));
        }
    }
    String::new()
}

/// Grammars whose numbers of tokens, productions and states lie around the limits of a byte, and one
/// with a thousand large values.
fn wide_grammars(out: &Path) -> String {
    let (mut source, mut cases) = (String::new(), Vec::new());
    for (used, unused, words) in [
        (124, 3, 1),
        (125, 3, 1),
        (126, 0, 1),
        (127, 0, 1),
        (128, 400, 1),
        (253, 0, 1),
        (254, 1, 1),
        (255, 0, 1),
        (256, 0, 1),
        (1000, 0, 128),
    ] {
        let stem = format!("wide_{used}");
        let names: String = (0..used + unused)
            .map(|token| format!(" T{token}"))
            .collect();
        let alternatives: String = (0..used)
            .map(|token| format!("| T{token} {{ [{token}; {words}] }}\n"))
            .collect();
        let all: String = (0..used + unused)
            .map(|token| format!("Token::T{token}, "))
            .collect();
        let header = format!(
            "%{{ pub const ALL: [Token; {}] = [{all}]; %}}",
            used + unused
        );
        let text = format!(
            "{header}\n%token{names}\n%allow unused_token\n%derive <Clone>\n%start <[usize; {words}]> pick\n%%\npick:\n{alternatives}"
        );
        generate(&out.join(format!("{stem}.mly")), Some(&text))
            .unwrap_or_else(|error| panic!("\n{error}"));
        cases.push(format!(
            "({used}, {unused}, [{}])",
            declare(&stem, "summarise(pick([ALL[input].clone()]))", &mut source)
        ));
    }
    source
        + &format!(
            "const CASES: [(usize, usize, [Parser; 2]); {}] = [{}];\n",
            cases.len(),
            cases.join(",\n")
        )
}
