//! Copies the runtime into a standalone parser, as the module `__rt`.

use trilith_runtime::standalone::{EXPORTS, SOURCES};

use super::code::UNFORMATTED;

const ALLOWED: &str = "dead_code, unused_imports, unreachable_pub, missing_debug_implementations, clippy::all, clippy::pedantic, clippy::nursery";

/// `unused` has the paths of the runtime's modules that this parser has no need of, such as `source/lexer`.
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
    copy.line("pub use self::{exports::*, v2::*};");
    copy.open("pub mod exports");
    copy.line(&format!("pub use super::{{{EXPORTS}}};"));
    copy.close();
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
        if !line.is_empty() {
            self.text += &"    ".repeat(self.depth);
        }
        self.text += line;
        self.text.push('\n');
    }

    fn open(&mut self, header: &str) {
        self.line(&format!("{header} {{"));
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    /// Writes a file as an inline module. Of its comments, only the summaries of items are kept.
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
        let mut is_past_summary = false;
        let mut is_in_unused_export = false;
        for line in source.lines() {
            let code = line.trim_start();
            let is_documentation = code.starts_with("///");
            is_past_summary = is_documentation && (is_past_summary || code == "///");
            if is_in_unused_export || self.exports_unused(code) {
                is_in_unused_export = !code.ends_with(';');
            } else if let Some(child) = declared_module(code) {
                self.module(&format!("{path}/{child}"));
            } else if is_documentation && !is_past_summary {
                self.line(&without_links(line));
            } else if !code.starts_with("//") {
                self.line(&line.replace("crate::", &root));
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

/// The name in `mod name;` or `pub mod name;`.
fn declared_module(code: &str) -> Option<&str> {
    let declaration = code.strip_prefix("pub ").unwrap_or(code);
    declaration.strip_prefix("mod ")?.strip_suffix(';')
}

/// The links of the runtime's documentation would lead nowhere in the user's.
fn without_links(line: &str) -> String {
    line.replace("[`", "`").replace("`]", "`")
}
