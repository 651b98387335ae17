//! Copies the runtime into a standalone parser, as the module `__rt`.

use trilith_runtime::standalone::{EXPORTS, SOURCES};

/// `unused` has the modules of `v1` that this parser has no need of.
pub fn runtime(unused: &[&str]) -> String {
    let source = |path: &str| {
        SOURCES
            .iter()
            .find(|(known, _)| *known == path)
            .map_or("", |(_, source)| source)
    };
    let top: String = SOURCES
        .iter()
        .filter(|(path, _)| !path.contains('/'))
        .map(|(path, text)| {
            module(
                path,
                text,
                &|inner| source(&format!("{path}/{inner}")),
                unused,
            )
        })
        .collect();
    let exports = format!("pub mod exports {{\n    pub use super::{{{EXPORTS}}};\n}}\n");
    let body =
        format!("extern crate alloc;\n\npub use self::{{exports::*, v1::*}};\n\n{exports}{top}");
    let allowed = "dead_code, unused_imports, unreachable_pub, missing_debug_implementations, clippy::all, clippy::pedantic, clippy::nursery";
    format!(
        "/// Trilith's runtime.\n#[{}]\n#[allow({allowed})]\nmod __rt {{\n{}}}",
        super::code::UNFORMATTED,
        indent(&body)
    )
}

/// A file as an inline module, without its comments but for the summaries of public items.
fn module<'a>(name: &str, text: &str, inner: &dyn Fn(&str) -> &'a str, unused: &[&str]) -> String {
    let mut body = "use super::alloc;\n".to_string();
    let (mut in_details, mut in_unused) = (false, false);
    for line in text.lines() {
        let code = line.trim_start();
        in_details = code.starts_with("///") && (in_details || code == "///");
        in_unused |= unused.iter().any(|module| {
            code == format!("mod {module};") || code.starts_with(&format!("pub use {module}::"))
        });
        match code
            .strip_prefix("mod ")
            .and_then(|rest| rest.strip_suffix(';'))
        {
            _ if in_unused => in_unused = !code.ends_with(';'),
            _ if in_details
                || code.starts_with("//") && !(code.starts_with("///") && name != "v1") => {}
            Some(child) => body += &module(child, inner(child), inner, &[]),
            None => body += &format!("{}\n", line.replace("[`", "`").replace("`]", "`")),
        }
    }
    format!("\nmod {name} {{\n{}}}\n", indent(&body))
}

fn indent(text: &str) -> String {
    text.lines()
        .map(|line| {
            if line.is_empty() {
                "\n".to_string()
            } else {
                format!("    {line}\n")
            }
        })
        .collect()
}
