//! Copies the runtime into a standalone parser, as the module `__rt`.

use trilith_runtime::standalone::{EXPORTS, SOURCES};

use super::code::{Code, UNFORMATTED};
use super::scope::names::{PublicName, Scope};
use super::writer::Writer;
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

/// These modules export nothing, but have methods or types that the user can reach.
const ALSO_PUBLIC: [&str; 4] = ["snippet", "tree/node", "tree/whole", "wording"];

/// What rustfmt has wrapped is joined again up to this width, which keeps a vendored file short.
const WIDTH: usize = 150;

pub const FORKS: &str = "forks";
pub const LALRPOP: &str = "simulator/lalrpop";
/// Without one of those modules, the copy also leaves out whatever follows its comment.
const MARKERS: [(&str, &str); 2] = [("// GLR only.", FORKS), ("// LALRPOP only.", LALRPOP)];

/// Exports what a program would otherwise take from `trilith_runtime`.
pub fn write_exports(scope: &Scope<'_>, unused: &[&str], writer: &mut Writer) {
    for (module, name) in EXPORTS
        .iter()
        .filter(|(module, _)| !unused.contains(module))
    {
        let mut code = Code::new();
        code.attribute(UNFORMATTED);
        code.attribute("allow(unused_imports)");
        code.line(format!("pub use self::__rt::{module}::{name};"));
        let name = if name.starts_with(char::is_uppercase) {
            PublicName::of_type(name)
        } else {
            PublicName::function(name)
        };
        scope.define(&name, writer, &|writer| writer.code(&code));
    }
}

/// `unused` has the paths of the runtime's modules that this parser has no need of, such as `parser/descent`.
pub fn runtime(unused: &[&str]) -> String {
    let mut copy = Transcript {
        unused,
        text: String::new(),
        depth: 0,
    };
    copy.line("/// Trilith's runtime.");
    copy.line(&format!("#[{}]", UNFORMATTED));
    copy.line(&format!("#[allow({ALLOWED})]"));
    copy.open("mod __rt");
    copy.line("extern crate alloc;");
    copy.line("pub use self::v2::*;");
    for (path, _) in SOURCES {
        if !path.contains('/') {
            copy.module(path);
        }
    }
    copy.close();
    copy.text.trim_end().to_string()
}

/// The copy, as far as it is written.
struct Transcript<'a> {
    unused: &'a [&'a str],
    text: String,
    /// How many modules are open.
    depth: usize,
}

impl Transcript<'_> {
    fn line(&mut self, line: &str) {
        self.text += &"  ".repeat(self.depth);
        self.text += line;
        self.text.push('\n');
    }

    /// Writes a line of a file, on the end of the last one if it goes on with that.
    fn code(&mut self, line: &str) {
        let code = line.trim_start();
        let last = self.text.trim_end().rsplit('\n').next().unwrap_or_default();
        if !continues(last, code) || last.len() + code.len() >= WIDTH {
            let indentation = (line.len() - code.len()) / 2;
            self.line(&line[indentation..]);
        } else {
            self.text.pop();
            if code.starts_with([')', ']', '}']) && self.text.ends_with(',') {
                self.text.pop();
            }
            if !self.text.ends_with(['(', '[']) && !code.starts_with(['.', ')', ']']) {
                self.text.push(' ');
            }
            self.text += code;
            self.text.push('\n');
        }
    }

    fn open(&mut self, header: &str) {
        self.line(&format!("{header} {{"));
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    /// Writes a file as an inline module. Of its comments, only the summaries of exported items are kept.
    fn module(&mut self, path: &str) {
        let Some((_, source)) = SOURCES.iter().find(|(known, _)| *known == path) else {
            unreachable!("the runtime does not list its module `{path}`");
        };
        if self.unused.contains(&path) {
            return;
        }
        let name = path.rsplit('/').next().unwrap_or(path);
        let root = "super::".repeat(self.depth);
        self.open(&format!("pub mod {name}"));
        self.line("use super::alloc;");
        // The prelude of edition 2018 lacks these.
        self.line("use core::{convert::{TryFrom, TryInto}, iter::FromIterator};");
        let is_exported =
            ALSO_PUBLIC.contains(&path) || EXPORTS.iter().any(|(module, _)| *module == path);
        let mut is_past_summary = false;
        let mut is_in_unused_export = false;
        let mut lines = source.lines();
        while let Some(line) = lines.next() {
            let code = line.trim_start();
            if line == "#[cfg(test)]" {
                // The tests of a file come last.
                break;
            }
            if MARKERS
                .iter()
                .any(|(marker, module)| code == *marker && self.unused.contains(module))
            {
                skip_element(&mut lines, line.len() - code.len());
                continue;
            }
            let is_documentation = code.starts_with("///");
            is_past_summary = is_documentation && (is_past_summary || code == "///");
            if is_in_unused_export || self.exports_unused(code) {
                is_in_unused_export = !code.ends_with(';');
            } else if let Some(child) = declared_module(code) {
                self.module(&format!("{path}/{child}"));
            } else if is_exported && is_documentation && !is_past_summary {
                self.code(&without_links(line));
            } else if !code.starts_with("//") && !code.is_empty() {
                self.code(&with_paths_to_macros(line.replace("crate::", &root)));
            }
        }
        self.close();
    }

    fn exports_unused(&self, code: &str) -> bool {
        let Some(exported) = code.strip_prefix("pub use crate::") else {
            return false;
        };
        let path = exported.replace("::", "/");
        self.unused.iter().any(|module| path.starts_with(module))
    }
}

/// Passes over one item, field or statement. rustfmt ends it on a line that is indented as its first is.
fn skip_element<'a>(lines: impl Iterator<Item = &'a str>, indentation: usize) {
    for line in lines {
        let code = line.trim_start();
        if line.len() - code.len() == indentation && code.ends_with([';', ',', '}']) {
            return;
        }
    }
}

/// Whether a line is more of a list or an expression that the one before it has begun.
fn continues(last: &str, code: &str) -> bool {
    let is_open =
        |open: char, close: char| last.matches(open).count() > last.matches(close).count();
    if last.contains("//") || code.starts_with("//") || code.contains("=>") {
        false
    } else if code.starts_with([')', ']', '}']) {
        last.ends_with(',') && (is_open('(', ')') || is_open('[', ']') || is_open('{', '}'))
    } else if last.ends_with('{') {
        code.ends_with(',')
    } else {
        last.ends_with(['(', '[', ',', '='])
            || code.starts_with(['.', '&', '|']) && !last.ends_with([';', '}'])
    }
}

/// The name in `mod name;` or `pub mod name;`.
fn declared_module(code: &str) -> Option<&str> {
    let declaration = code.strip_prefix("pub ").unwrap_or(code);
    declaration.strip_prefix("mod ")?.strip_suffix(';')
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

/// The links of the runtime's documentation would lead nowhere in the user's.
fn without_links(line: &str) -> String {
    line.replace("[`", "`").replace("`]", "`")
}
