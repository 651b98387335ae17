//! Writes the kept items of the runtime. What rustfmt has spread over several lines goes on one if it fits.

use super::items::{ItemId, Kind, ROOT, Runtime};
use super::lines::{self, Line};
use crate::emit::code::UNFORMATTED;
use crate::support::ids::IdVec;
use crate::syntax::rust;

/// Only lints that the runtime sets off belong here, since a crate that forbids a lint refuses to see it allowed.
const ALLOWED: &str = "dead_code, unused_imports, unreachable_pub, unused_lifetimes, \
    if_let_rescope, let_underscore_drop, tail_expr_drop_order, variant_size_differences, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::indexing_slicing, clippy::unreachable";

/// The user's crate may have macros of these names, and the copy would see them.
const MACROS: [(&str, &str); 12] = [
    ("::core", "assert"),
    ("::core", "assert_eq"),
    ("::core", "cfg"),
    ("::core", "debug_assert"),
    ("::core", "debug_assert_eq"),
    ("::core", "debug_assert_ne"),
    ("::core", "matches"),
    ("::core", "panic"),
    ("::core", "unreachable"),
    ("::core", "write"),
    ("alloc", "format"),
    ("alloc", "vec"),
];

/// The prelude of edition 2018 lacks these.
const NEWER_PRELUDE: &str = "use core::{convert::{TryFrom, TryInto}, iter::FromIterator};";

const WIDTH: usize = 150;

pub fn write(runtime: &Runtime, is_kept: &IdVec<ItemId, bool>) -> String {
    let mut copy = Transcript {
        runtime,
        is_kept,
        text: format!(
            "/// Trilith's runtime.\n#[{UNFORMATTED}]\n#[allow({ALLOWED})]\nmod __rt {{\n"
        ),
        depth: 1,
        last: Filling::No,
    };
    copy.line(0, "extern crate alloc;");
    copy.line(0, "pub use self::v2::*;");
    copy.contents(ROOT);
    copy.text + "}"
}

/// Lines of one kind share a line of the copy.
#[derive(Clone, Copy, PartialEq)]
enum Filling {
    No,
    Imports,
    /// Fields or arguments, with their indentation.
    List(usize),
}

struct Transcript<'a> {
    runtime: &'a Runtime,
    is_kept: &'a IdVec<ItemId, bool>,
    text: String,
    /// How many modules are open.
    depth: usize,
    /// What the last line has.
    last: Filling,
}

impl Transcript<'_> {
    fn contents(&mut self, module: ItemId) {
        let mut lines = Vec::new();
        let mut modules = Vec::new();
        for id in self.kept_children(module) {
            let item = &self.runtime.items[id];
            if matches!(item.kind, Kind::Module) {
                modules.push(id);
            }
            lines.extend(&item.lines);
            if matches!(item.kind, Kind::Trait | Kind::Impl { .. })
                && item
                    .lines
                    .last()
                    .is_some_and(|line| line.code.ends_with('{'))
            {
                for member in self.kept_children(id) {
                    lines.extend(&self.runtime.items[member].lines);
                }
                lines.push(Line {
                    indentation: 0,
                    code: "}",
                });
            }
        }
        let imports = self.imports(module);
        let has = |word: &str| {
            lines.iter().any(|line| line.code.contains(word))
                || imports.iter().any(|import| import.contains(word))
        };
        if has("alloc") || has("format!") || has("vec!") {
            self.line(0, "use crate::alloc;");
        }
        if has("Try") || has("try_") || has("FromIterator") || has("from_iter") {
            self.line(0, NEWER_PRELUDE);
        }
        for import in &imports {
            self.line(0, import);
        }
        self.elements(&lines);
        for child in modules {
            self.line(0, &format!("pub mod {} {{", self.runtime.items[child].name));
            self.depth += 1;
            self.contents(child);
            self.depth -= 1;
            self.line(0, "}");
        }
    }

    fn kept_children(&self, parent: ItemId) -> Vec<ItemId> {
        let mut children = self.runtime.items[parent].children.clone();
        children.retain(|&id| self.is_kept[id]);
        children
    }

    fn imports(&self, module: ItemId) -> Vec<String> {
        let mut groups: Vec<(String, Vec<String>)> = Vec::new();
        for id in self.kept_children(module) {
            let item = &self.runtime.items[id];
            let Kind::Import {
                visibility,
                prefix,
                original,
            } = &item.kind
            else {
                continue;
            };
            let head = format!("{visibility}use {prefix}");
            let mut entry = original.clone();
            if *original != item.name && original != "self" {
                entry += &format!(" as {}", item.name);
            }
            match groups.last_mut() {
                Some((last, entries)) if *last == head => entries.push(entry),
                _ => groups.push((head, vec![entry])),
            }
        }
        let mut imports = Vec::new();
        for (head, entries) in groups {
            imports.push(match &entries[..] {
                [entry] if entry != "self" => format!("{head}::{entry};"),
                _ => format!("{head}::{{{}}};", entries.join(", ")),
            });
        }
        imports
    }

    fn elements(&mut self, lines: &[Line]) {
        for element in lines::elements(lines) {
            self.element(element);
        }
    }

    /// A line of the copy ends with a line that is indented as the first is, or with the last.
    fn element(&mut self, mut lines: &[Line]) {
        let indentation = lines[0].indentation;
        let room = WIDTH.saturating_sub(2 * self.depth + indentation / 2);
        while !lines.is_empty() {
            let mut text = String::new();
            let mut best = (1, lines[0].code.to_string());
            for (index, line) in lines.iter().enumerate() {
                lines::join(&mut text, line.code);
                if text.len() > room || line.code.starts_with("//") {
                    break;
                }
                if line.indentation == indentation || index + 1 == lines.len() {
                    best = (index + 1, text.clone());
                }
            }
            self.line(indentation / 2, &best.1);
            lines = &lines[best.0..];
            let deeper = lines
                .iter()
                .take_while(|line| line.indentation > indentation);
            let (inner, rest) = lines.split_at(deeper.count());
            self.elements(inner);
            lines = rest;
        }
    }

    fn line(&mut self, indentation: usize, code: &str) {
        let code = if code.starts_with("///") {
            // The links of the runtime's documentation would lead nowhere in the user's.
            code.replace("[`", "`").replace("`]", "`")
        } else {
            let root = "super::".repeat(self.depth - 1);
            with_paths_to_macros(code.replace("crate::", &root))
        };
        let filling = if code.starts_with("use ") || code.starts_with("pub use ") {
            Filling::Imports
        } else if code.ends_with(',') && !code.contains("=>") && !code.contains("//") {
            Filling::List(indentation)
        } else {
            Filling::No
        };
        let last_line = self.text.trim_end().rsplit('\n').next().unwrap_or_default();
        if filling != Filling::No && filling == self.last && last_line.len() + code.len() < WIDTH {
            self.text.pop();
            self.text.push(' ');
        } else {
            self.text += &" ".repeat(2 * self.depth + indentation);
        }
        self.text += &code;
        self.text.push('\n');
        self.last = filling;
    }
}

/// Puts its path before each of the `MACROS` that a line of the runtime calls.
fn with_paths_to_macros(line: String) -> String {
    let mut edits = Vec::new();
    for (bang, _) in line.match_indices('!') {
        let before = line[..bang].trim_end_matches(|character| !rust::ends_word(character));
        let called = MACROS
            .iter()
            .find(|(_, name)| *name == &line[before.len()..bang]);
        if let Some((path, _)) = called
            && !before.ends_with(':')
        {
            edits.push((before.len()..before.len(), format!("{path}::")));
        }
    }
    if edits.is_empty() {
        line
    } else {
        rust::splice(&line, edits)
    }
}
