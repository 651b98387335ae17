//! Compiles corpus grammars into one program, which runs their sentences. It takes a few minutes.

use trilith_tests::user::Crate;

use crate::{Case, cases, strings, trilith};

/// These have conflicts or are not `.mly` files, and go through `import`.
const IMPORTED: [&str; 8] = [
    "postgresql",
    "awk",
    "jq",
    "java7",
    "c11",
    "mini-pascal",
    "predictive",
    "JSParse",
];
/// Besides those and `ocaml`, every so many of the grammars without conflicts.
const STRIDE: usize = 4;

#[test]
fn compiled_parsers_give_the_expected_verdicts() {
    let user = Crate::new("corpus", 2024, "", &[]);
    let (mut main, mut checks, mut sentences) = (
        "#![deny(warnings)]\n#![allow(unused_variables)]\n".to_string(),
        String::new(),
        0,
    );
    let mut count = 0;
    for (index, case) in cases().into_iter().enumerate() {
        let imported = IMPORTED.contains(&&*case.name);
        let plain = case.expected["has_conflicts"] == false
            && case.files[0]
                .extension()
                .is_some_and(|extension| extension == "mly");
        if !(imported || case.name == "ocaml" || plain && index % STRIDE == 0) {
            continue;
        }
        let files = if imported {
            case.import(&user.folder)
        } else {
            case.files.clone()
        };
        let output = format!("src/g{index}.rs");
        let arguments: Vec<&str> = ["generate", "-o", &output]
            .into_iter()
            .chain(strings(&case.expected["flags"]))
            .collect();
        trilith(&user.folder, &arguments, &files, "").exits(0);
        main += &format!("mod g{index};\n");
        checks += &check(&case, index, &user.folder.read(&output));
        sentences += case.expected["sentences"].as_array().map_or(0, Vec::len);
        count += 1;
    }
    main += "fn verdict<V, T, E>(result: Result<V, trilith_runtime::ParseError<usize, T, E>>) -> Option<usize> {
        use trilith_runtime::ParseError::*;
        match result.err()? { UnrecognizedToken { token: (at, ..), .. } | UnrecognizedEof { location: at, .. } => Some(at), _ => panic!() }
    }\n";
    user.folder
        .write("src/main.rs", format!("{main}fn main() {{\n{checks}}}\n"));
    user.run().exits(0);
    println!("{count} grammars compiled, {sentences} sentences");
    assert!(count >= 20 && sentences > 0);
}

/// A statement for each sentence.
fn check(case: &Case, index: usize, code: &str) -> String {
    let statement = |sentence: &serde_json::Value| {
        let token = |name: &str| {
            format!(
                "Token::r#{name}{}, ",
                if code.contains(&format!("\n    {name}(")) {
                    "(())"
                } else {
                    ""
                }
            )
        };
        let tokens: String = sentence["tokens"]
            .as_str()
            .unwrap()
            .split_whitespace()
            .map(token)
            .collect();
        let (start, verdict) = (
            sentence["start"].as_str().unwrap(),
            sentence["error_at"].as_u64(),
        );
        format!(
            "{{ use g{index}::Token; let tokens: &[Token] = &[{tokens}]; assert_eq!(verdict(g{index}::r#{start}(tokens.to_vec())), {verdict:?}, {:?}); }}\n",
            case.name
        )
    };
    case.expected["sentences"]
        .as_array()
        .into_iter()
        .flatten()
        .map(statement)
        .collect()
}
