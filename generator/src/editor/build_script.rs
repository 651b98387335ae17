//! Reads from a `build.rs` which files make a grammar, and with which options. The script is not run, so only literal
//! arguments are understood.

use crate::options::{Backend, Construction, Options};
use crate::support::limits;
use crate::syntax::literal;
use crate::syntax::rust::{self, Kind};

pub struct Configured {
    /// As the script spells them.
    pub files: Vec<String>,
    pub options: Options,
}

pub fn grammars(script: &str) -> Vec<Configured> {
    let tokens = rust::tokens(script);
    let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    let mut grammars = Vec::new();
    // The one that the calls in hand are about, unless its file is no literal.
    let mut current: Option<Configured> = None;
    for index in 1..tokens.len() {
        let [name, "(", _, ..] = texts[index..] else {
            continue;
        };
        let first = tokens[index + 2];
        let string = (first.kind == Kind::Literal).then(|| unquote(first.text));
        let is_method = texts[index - 1] == ".";
        if (name == "new" && texts[..index].ends_with(&["Config", "::"]))
            || (name == "generate" && !is_method)
        {
            grammars.extend(current.take());
            current = string.map(|file| Configured {
                files: vec![file],
                options: Options::default(),
            });
        } else if is_method && let Some(grammar) = &mut current {
            let arguments: Vec<&str> = texts[index + 2..]
                .iter()
                .copied()
                .take_while(|&text| !matches!(text, ")" | "("))
                .collect();
            grammar.call(name, string, &arguments);
        }
        // Later calls are those of other builders, such as the `file` of the crate `cc`.
        if matches!(name, "generate" | "run" | "check") {
            grammars.extend(current.take());
        }
    }
    grammars.extend(current);
    grammars
}

impl Configured {
    fn call(&mut self, method: &str, string: Option<String>, arguments: &[&str]) {
        let options = &mut self.options;
        match (method, arguments) {
            ("file", _) => self.files.extend(string),
            ("feature", _) => options.features.extend(string),
            ("no_stdlib", ["true"]) => options.no_stdlib = true,
            ("strict", ["true"]) => options.strict = true,
            ("backend", [.., "Ll1"]) => options.backend = Backend::Ll1,
            ("construction", [.., "Lr0"]) => options.construction = Construction::Lr0,
            ("construction", [.., "Slr"]) => options.construction = Construction::Slr,
            ("construction", [.., "Lalr"]) => options.construction = Construction::Lalr,
            ("construction", [.., "Canonical"]) => options.construction = Construction::Canonical,
            ("limit", [.., name, ",", value]) => {
                let known = limits::TABLE
                    .iter()
                    .find(|known| format!("{:?}", known.limit) == *name);
                if let (Some(known), Ok(value)) = (known, value.replace('_', "").parse()) {
                    options.set_limit(known.limit, value);
                }
            }
            _ => {}
        }
    }
}

fn unquote(literal: &str) -> String {
    if literal.starts_with('"') {
        return literal::unquote(literal);
    }
    literal
        .trim_start_matches('r')
        .trim_matches('#')
        .trim_matches('"')
        .to_string()
}
