//! The invariants of docs/architecture.md that can be read off the source of the three crates.
//!
//! This file needs only `std`, so it can be run without building anything else. From the root of
//! the repository:
//!
//! ```text
//! rustc --edition 2024 --test tests/suite/structure.rs -o target/structure && target/structure
//! ```
//!
//! A file imports another if a `use` or a path in its code leads to that file's module. A name that
//! a module re-exports counts as that module's. A bare `mod x;` is no import, and comments,
//! literals and items under `#[cfg(test)]` are left out.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

const CRATES: [&str; 3] = ["generator", "runtime", "build-support"];

#[test]
fn no_files_import_each_other() {
    let mut report = String::new();
    for name in CRATES {
        for cycle in Crate::read(name).cycles() {
            report += &format!("{name}/src: {cycle}\n");
        }
    }
    assert!(report.is_empty(), "there are import cycles:\n{report}");
}

#[test]
fn a_stage_imports_only_those_above_it_and_touches_no_file() {
    let generator = Crate::read("generator");
    let stages = declared_modules(&generator.files["lib.rs"]);
    let first_with_effects = stages.len() - 2;
    assert_eq!(stages[first_with_effects..], ["driver", "cli"]);
    let rank_of = |file: &str| {
        let module = module_of(file);
        stages.iter().position(|name| module.first() == Some(name))
    };

    for (file, tokens) in &generator.files {
        let Some(rank) = rank_of(file) else { continue };
        for imported in generator.imports(file) {
            let is_later = rank_of(imported).is_some_and(|other| other > rank);
            assert!(!is_later, "{file} imports {imported}, of a later stage");
        }
        if rank >= first_with_effects {
            continue;
        }
        for path in paths(tokens, &module_of(file)) {
            if let [first, second, ..] = &path.segments[..] {
                let has_effects = first == "std" && ["fs", "io", "process"].contains(&&**second);
                assert!(!has_effects, "{file} uses std::{second}");
            }
        }
        for name in ["print", "println", "eprint", "eprintln"] {
            let prints = tokens.windows(2).any(|pair| pair == [name, "!"]);
            assert!(!prints, "{file} uses {name}!");
        }
    }
}

#[test]
fn no_crate_allows_dead_code_throughout() {
    for name in CRATES {
        for (file, tokens) in &Crate::read(name).files {
            let is_root = file == "lib.rs" || file == "main.rs";
            assert!(!(is_root && allows_dead_code(tokens)), "{name}/src/{file}");
        }
    }
    for folder in CRATES.into_iter().chain(["."]) {
        let manifest = std::fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap();
        for line in manifest.lines() {
            let is_allowance =
                line.replace('-', "_").starts_with("dead_code") && line.contains("allow");
            assert!(!is_allowance, "{folder}/Cargo.toml: {line}");
        }
    }
}

#[test]
fn the_checker_finds_each_kind_of_cycle() {
    let made_up = Crate::new([
        ("lib.rs", "mod a; mod b; mod c; mod d;"),
        ("a.rs", "pub use crate::{b::{self as other, B}, d};"),
        ("b.rs", "fn f<'a>(_: &'a str) { crate::c::g('\"') }"),
        ("c.rs", "mod inner { use super::super::a::*; }"),
        ("d/mod.rs", "mod child; mod x; mod y; fn f() { child::g() }"),
        ("d/child.rs", "use super::Thing;"),
        ("d/x.rs", "fn f() { super::y::g::<u8>() }"),
        (
            "d/y.rs",
            "use crate::d as parent; fn g() { parent::x::f() }",
        ),
    ]);
    let expected = [
        "a.rs -> b.rs -> c.rs -> a.rs",
        "d/child.rs -> d/mod.rs -> d/child.rs",
        "d/x.rs -> d/y.rs -> d/x.rs",
    ];
    assert_eq!(made_up.cycles(), expected);
}

#[test]
fn the_checker_passes_over_what_is_no_import() {
    let child = r##"
        // use super::Thing;
        /* nested /* comments */ super::Thing */
        const TEXTS: [&str; 2] = ["\" super::Thing", r#"" super::Thing"#];
        pub(in crate::a) fn f() {}
        mod inner { use super::f; }
        #[cfg(test)]
        mod tests { use crate::a::Thing; fn g() { '}'; } use crate::a::Other; }
        use crate::b::AfterTheTests;
    "##;
    let made_up = Crate::new([
        ("lib.rs", "mod a; mod b;"),
        ("a/mod.rs", "mod child; mod quiet; pub use child::f;"),
        ("a/child.rs", child),
        ("a/quiet.rs", "use super::Thing;"),
        ("b.rs", ""),
    ]);
    assert_eq!(made_up.imports("a/child.rs"), BTreeSet::from(["b.rs"]));
    assert!(made_up.cycles().is_empty());
}

#[test]
fn the_checker_tells_a_wide_allowance_from_a_narrow_one() {
    let wide = r#"#![cfg_attr(not(feature = "cli"), allow(dead_code))]"#;
    assert!(allows_dead_code(&tokenize(wide)));
    let narrow = "#![no_std] #[allow(dead_code)] fn f() {}";
    assert!(!allows_dead_code(&tokenize(narrow)));
}

/// The root of the repository, which is the working folder or one above it.
fn root() -> PathBuf {
    let start = std::env::current_dir().unwrap();
    let mut folders = start.ancestors();
    let root = folders.find(|folder| folder.join("generator/src").is_dir());
    root.expect("run this inside the repository").to_owned()
}

/// The source of one crate.
struct Crate {
    /// The tokens of each file, by its path under `src`.
    files: BTreeMap<String, Vec<String>>,
    /// The file of each module that has one, by the module's path from the crate's root.
    modules: BTreeMap<Vec<String>, String>,
}

impl Crate {
    fn read(name: &str) -> Crate {
        let mut texts = Vec::new();
        read_folder(&root().join(name).join("src"), "", &mut texts);
        Crate::new(texts.iter().map(|(file, text)| (&**file, &**text)))
    }

    fn new<'a>(texts: impl IntoIterator<Item = (&'a str, &'a str)>) -> Crate {
        let mut files = BTreeMap::new();
        let mut modules = BTreeMap::new();
        for (file, text) in texts {
            files.insert(file.to_owned(), without_tests(&tokenize(text)));
            modules.insert(module_of(file), file.to_owned());
        }
        // A file that only a `#[cfg(test)] mod x;` declares is test code.
        for (module, file) in modules.clone() {
            if let Some((name, parent)) = module.split_last()
                && let Some(parent_file) = modules.get(parent)
                && !declared_modules(&files[parent_file]).contains(name)
            {
                files.insert(file, Vec::new());
            }
        }
        Crate { files, modules }
    }

    /// The other files of the crate that `file` imports.
    fn imports(&self, file: &str) -> BTreeSet<&str> {
        let mut imported = BTreeSet::new();
        // The modules that a `use` has given a name in this file.
        let mut aliases: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for path in paths(&self.files[file], &module_of(file)) {
            let Some(mut target) = self.resolve(&path, &aliases) else {
                continue;
            };
            if let Some(name) = path.binds
                && self.modules.contains_key(&target)
            {
                aliases.insert(name, target.clone());
            }
            while !self.modules.contains_key(&target) {
                target.pop();
            }
            imported.insert(self.modules[&target].as_str());
        }
        imported.remove(file);
        imported
    }

    /// Spells a path out from the crate's root. Gives `None` if it starts with no module of the crate.
    fn resolve(
        &self,
        path: &WrittenPath,
        aliases: &BTreeMap<String, Vec<String>>,
    ) -> Option<Vec<String>> {
        let (first, rest) = path.segments.split_first()?;
        let mut target = path.scope.clone();
        match first.as_str() {
            "crate" => target.clear(),
            "self" => {}
            "super" => {
                target.pop();
            }
            _ => {
                target.push(first.clone());
                if !self.modules.contains_key(&target) {
                    target = aliases.get(first)?.clone();
                }
            }
        }
        for segment in rest {
            if segment == "super" {
                target.pop();
            } else if segment != "self" {
                target.push(segment.clone());
            }
        }
        Some(target)
    }

    /// A shortest cycle through each file that is on one, each written once as `a -> b -> a`.
    fn cycles(&self) -> Vec<String> {
        let mut graph = BTreeMap::new();
        for file in self.files.keys() {
            graph.insert(file.as_str(), self.imports(file));
        }
        let mut cycles = BTreeSet::new();
        for &file in graph.keys() {
            if let Some(mut cycle) = shortest_cycle(&graph, file) {
                let least = (0..cycle.len()).min_by_key(|&index| cycle[index]).unwrap();
                cycle.rotate_left(least);
                cycle.push(cycle[0]);
                cycles.insert(cycle.join(" -> "));
            }
        }
        cycles.into_iter().collect()
    }
}

/// Searches breadth first for a way from `start` back to it, and gives the files on that way.
fn shortest_cycle<'a>(
    graph: &BTreeMap<&'a str, BTreeSet<&'a str>>,
    start: &'a str,
) -> Option<Vec<&'a str>> {
    let mut seen = BTreeSet::new();
    let mut ways = VecDeque::from([vec![start]]);
    while let Some(way) = ways.pop_front() {
        for &next in &graph[way[way.len() - 1]] {
            if next == start {
                return Some(way);
            }
            if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

/// Adds the path and the text of each Rust file under `folder`.
fn read_folder(folder: &Path, prefix: &str, texts: &mut Vec<(String, String)>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_name().unwrap().display());
        if path.is_dir() {
            read_folder(&path, &format!("{name}/"), texts);
        } else if name.ends_with(".rs") {
            texts.push((name, std::fs::read_to_string(&path).unwrap()));
        }
    }
}

/// The module of a file: `a/b.rs` and `a/b/mod.rs` both give `["a", "b"]`.
fn module_of(file: &str) -> Vec<String> {
    if file == "lib.rs" {
        return Vec::new();
    }
    let path = file.trim_end_matches(".rs").trim_end_matches("/mod");
    path.split('/').map(str::to_owned).collect()
}

/// The names in each `mod x;`, in order.
fn declared_modules(tokens: &[String]) -> Vec<String> {
    let mut names = Vec::new();
    for window in tokens.windows(3) {
        if window[0] == "mod" && window[2] == ";" {
            names.push(window[1].clone());
        }
    }
    names
}

/// Whether an inner attribute, `#![...]`, silences the lint `dead_code` or its group.
fn allows_dead_code(tokens: &[String]) -> bool {
    for start in 0..tokens.len() {
        if has_at(tokens, start, &["#", "!", "["]) {
            let attribute = &tokens[start..end_of_group(tokens, start + 2)];
            let has = |word: &str| attribute.iter().any(|token| token == word);
            if (has("allow") || has("expect")) && (has("dead_code") || has("unused")) {
                return true;
            }
        }
    }
    false
}

/// A path as it stands in a file.
struct WrittenPath {
    /// The module in which it stands.
    scope: Vec<String>,
    segments: Vec<String>,
    /// The name that it brings into scope, if it is in a `use`.
    binds: Option<String>,
}

/// Every path of a `use` in a file, and every other path that has several segments.
fn paths(tokens: &[String], module: &[String]) -> Vec<WrittenPath> {
    let mut found = Vec::new();
    let mut scope = module.to_vec();
    // Where each open `mod x { ... }` ends.
    let mut scope_ends = Vec::new();
    let mut at = 0;
    while at < tokens.len() {
        if scope_ends.last() == Some(&at) {
            scope_ends.pop();
            scope.pop();
        } else if tokens[at] == "mod" && has_at(tokens, at + 2, &["{"]) {
            scope.push(tokens[at + 1].clone());
            scope_ends.push(end_of_group(tokens, at + 2));
            at += 3;
        } else if has_at(tokens, at, &["pub", "(", "in"]) {
            at = end_of_group(tokens, at + 1);
        } else if tokens[at] == "use" {
            at = read_use_tree(tokens, at + 1, &scope, Vec::new(), &mut found);
        } else if is_word(&tokens[at]) {
            let mut segments = vec![tokens[at].clone()];
            at += 1;
            while has_at(tokens, at, &["::"]) && is_word(&tokens[at + 1]) {
                segments.push(tokens[at + 1].clone());
                at += 2;
            }
            if segments.len() > 1 {
                found.push(WrittenPath {
                    scope: scope.clone(),
                    segments,
                    binds: None,
                });
            }
        } else {
            at += 1;
        }
    }
    found
}

/// Adds the paths of a tree such as `a::{b, c::d as e}`, each after `segments`. Gives its end.
fn read_use_tree(
    tokens: &[String],
    mut at: usize,
    scope: &[String],
    mut segments: Vec<String>,
    found: &mut Vec<WrittenPath>,
) -> usize {
    while tokens[at] != "as" && (is_word(&tokens[at]) || ["::", "$"].contains(&&*tokens[at])) {
        if is_word(&tokens[at]) {
            segments.push(tokens[at].clone());
        }
        at += 1;
    }
    if tokens[at] == "{" {
        let end = end_of_group(tokens, at);
        // Each turn starts on the brace or on a comma.
        while at + 1 < end - 1 {
            at = read_use_tree(tokens, at + 1, scope, segments.clone(), found);
        }
        return end;
    }
    let mut binds = segments.iter().rfind(|name| *name != "self").cloned();
    if tokens[at] == "as" {
        binds = Some(tokens[at + 1].clone());
        at += 2;
    } else if tokens[at] == "*" {
        binds = None;
        at += 1;
    }
    found.push(WrittenPath {
        scope: scope.to_vec(),
        segments,
        binds,
    });
    at
}

/// Drops the items under `#[cfg(test)]` and `#[cfg(all(test, ...))]`.
fn without_tests(tokens: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    let mut at = 0;
    while at < tokens.len() {
        let is_test = has_at(tokens, at, &["#", "[", "cfg", "(", "test"])
            || has_at(tokens, at, &["#", "[", "cfg", "(", "all", "(", "test"]);
        if is_test {
            while tokens[at] != ";" && tokens[at] != "{" {
                at = end_of_group(tokens, at);
            }
            at = end_of_group(tokens, at);
        } else {
            kept.push(tokens[at].clone());
            at += 1;
        }
    }
    kept
}

/// The index after the bracket that closes the one at `start`, or after `start` if it opens nothing.
fn end_of_group(tokens: &[String], start: usize) -> usize {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(start) {
        match token.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        if depth <= 0 {
            return at + 1;
        }
    }
    tokens.len()
}

fn has_at(tokens: &[String], at: usize, expected: &[&str]) -> bool {
    let found = tokens.get(at..at + expected.len());
    found.is_some_and(|found| found == expected)
}

fn is_word(token: &str) -> bool {
    token.starts_with(is_word_character)
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Cuts Rust into words, `::` and single marks. Comments, strings and characters are dropped.
fn tokenize(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(rest) = after_comment(text).or_else(|| after_literal(text)) {
            text = rest;
            continue;
        }
        let length = if is_word_character(first) {
            text.len() - text.trim_start_matches(is_word_character).len()
        } else if text.starts_with("::") {
            2
        } else {
            first.len_utf8()
        };
        if !first.is_whitespace() {
            tokens.push(text[..length].to_owned());
        }
        text = &text[length..];
    }
    tokens
}

/// What follows the comment that `text` starts with, if it starts with one.
fn after_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        return Some(text.split_once('\n').map_or("", |(_, rest)| rest));
    }
    let mut rest = text.strip_prefix("/*")?;
    while !rest.starts_with("*/") {
        if rest.starts_with("/*") {
            rest = after_comment(rest)?;
        } else {
            rest = &rest[rest.chars().next()?.len_utf8()..];
        }
    }
    Some(&rest[2..])
}

/// What follows the string or character that `text` starts with, if it starts with one.
fn after_literal(text: &str) -> Option<&str> {
    let text = text.strip_prefix(['b', 'c']).unwrap_or(text);
    if let Some(raw) = text.strip_prefix('r') {
        let quoted = raw.trim_start_matches('#');
        let closer = format!("\"{}", &raw[..raw.len() - quoted.len()]);
        return Some(quoted.strip_prefix('"')?.split_once(&closer)?.1);
    }
    let mut characters = text.chars();
    let quote = characters
        .next()
        .filter(|mark| ['"', '\''].contains(mark))?;
    let is_lifetime =
        quote == '\'' && !text.starts_with("'\\") && text.chars().nth(2) != Some('\'');
    if is_lifetime {
        return None;
    }
    loop {
        let character = characters.next()?;
        if character == '\\' {
            characters.next();
        } else if character == quote {
            return Some(characters.as_str());
        }
    }
}
