//! Turns the examples of the README and of `docs` into tests, for `build.rs`.
//!
//! | Block | Test |
//! |---|---|
//! | `mly` | It is a grammar with no warning, and its parser compiles. |
//! | `messages` | It is compiled into the last `mly` block. |
//! | `rust` with `parser_mod!(parser)` | Its `main` runs, with the last `mly` block as `parser`. |
//! | any other `rust` | It compiles. |
//! | `mly,shown` or `bnf`, `y` or `lalrpop` | It is saved as `parser.mly` and so on, also in `src`, for the next kind. |
//! | `mly,pair` | The text on each side of the `│`, with the lines that have none, is a grammar with no warning. |
//! | `console` | Each `$ trilith ...` or `$ cat FILE` prints the lines below it, where `...` skips some. |

use std::fs;
use std::path::{Path, PathBuf};

const INCLUDE: &str = "trilith_runtime::parser_mod!(parser);";

pub fn collect(out: &Path) -> String {
    println!("cargo::rerun-if-changed=../README.md\ncargo::rerun-if-changed=../docs");
    let mut pages: Vec<PathBuf> = fs::read_dir("../docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push("../README.md".into());
    pages.sort();
    pages.iter().map(|page| tests_of(page, out)).collect()
}

fn tests_of(page: &Path, out: &Path) -> String {
    let stem = page
        .file_stem()
        .unwrap()
        .to_string_lossy()
        .to_lowercase()
        .replace('-', "_");
    let text = fs::read_to_string(page).unwrap();
    let (mut source, mut parser, mut files) = (String::new(), String::new(), Vec::new());
    for (index, block) in text.split("\n```").skip(1).step_by(2).enumerate() {
        let (kind, code) = block.split_once('\n').unwrap();
        let (name, code) = (format!("{stem}_{index}"), format!("{code}\n"));
        let include = format!("trilith_runtime::parser_mod!(parser, \"{parser}_code\");");
        match kind {
            "mly" => {
                _ = fs::remove_file(out.join(format!("{name}.messages")));
                super::generate(&out.join(format!("{name}.mly")), Some(&code))
                    .unwrap_or_else(|error| panic!("\n{error}"));
                source += &format!(
                    "trilith_runtime::parser_mod!(#[allow(dead_code)] {name}, \"{name}_table\");\n"
                );
                parser = name;
            }
            "messages" => {
                super::write(&out.join(format!("{parser}.messages")), &code);
                super::generate(&out.join(format!("{parser}.mly")), None)
                    .unwrap_or_else(|error| panic!("\n{error}"));
            }
            "rust" if code.contains(INCLUDE) => {
                source += &format!(
                    "mod {name} {{ {} #[test] fn runs() {{ main() }} }}\n",
                    code.replace(INCLUDE, &include)
                );
            }
            "rust" => source += &format!("#[allow(dead_code)] mod {name} {{ {code} }}\n"),
            "mly,pair" => source += &format!("#[test] fn {name}() {{ check_pair({code:?}) }}\n"),
            "console" => {
                source += &format!("#[test] fn {name}() {{ replay(&{files:?}, {code:?}) }}\n")
            }
            _ => {}
        }
        if let "mly" | "mly,shown" | "bnf" | "y" | "lalrpop" | "messages" | "input" = kind {
            let file = format!("parser.{}", kind.trim_end_matches(",shown"));
            files.retain(|(other, _)| *other != file);
            files.push((file, code));
        }
    }
    source
}
