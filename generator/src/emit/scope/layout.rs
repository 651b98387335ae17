//! Puts the user's items around the generated code, and adds the imports that settle contested names.
//!
//! Most parsers are one flat module. One with an inner attribute has everything in the module `__scope` instead. So does
//! one with a contested name, since a name can mean only one thing in a module, unless its code might notice the move.
//! With `use super::ast::*;` in the header and a start symbol `number` that an action calls on a number, that is:
//!
//! ```text
//! pub use self::__outer1::__scope::*;
//! pub use self::__outer1::__scope::__function_number::number;     // What the crate sees.
//! mod __outer1 {
//!     pub use super::super::*;                                     // `super::ast` still leads there.
//!     mod __scope {
//!         use super::ast::*;
//!         mod __function_number { pub fn number(..) }
//!         use self::__function_number::*;                          // What actions see if `ast` has no `number`.
//!         use self::__imported::number;                            // What they see if it has.
//!         mod __imported {
//!             use super::super::ast::*;
//!             use ::core::stringify as number;
//!         }
//!     }
//! }
//! ```
//!
//! An import by name wins over a glob, but only in the namespaces in which it finds something, and it must find something
//! in one. The macro is there to be found when `ast` has no such item.

use super::names::{Contest, Export, Scope};
use super::outline::{Glob, Landmarks, Namespace, Visibility, bare};
use super::whereabouts::Tie;
use crate::emit::code::{Code, Phrase, UNFORMATTED};
use crate::emit::user_code::{Edit, UserCode};
use crate::emit::writer::Writer;
use crate::support::hash::Set;
use crate::support::order::Order;
use crate::support::source::Sources;
use crate::syntax::rust;
use crate::syntax::tree::Text;

const ALLOWED_IN_IMPORTS: &str =
    "allow(unused_imports, clippy::enum_glob_use, clippy::wildcard_imports)";
const ALLOWED_IN_MODULES: &str =
    "allow(dead_code, non_camel_case_types, non_upper_case_globals, clippy::redundant_pub_crate)";

/// The inner doc comments of the headers.
pub fn documentation(scope: &Scope<'_>) -> Code {
    let mut code = Code::new();
    for inner in &scope.outline.inner {
        if inner.is_documentation {
            code.line(UserCode::verbatim(&inner.code.text));
        }
    }
    code
}

/// Writes the whole module. `generated` has all that is not the user's, so every public item has been defined.
pub fn write(scope: &Scope<'_>, sources: &Sources, generated: Writer, writer: &mut Writer) {
    let contests = scope.contests.borrow();
    let layout = Layout {
        scope,
        sources,
        contests: &contests,
        is_nested: scope.is_nested(),
        asks_globs: contests.iter().any(|contest| contest.asks_globs),
    };
    let interface = &scope.grammar.interface;
    let (first, second) = scope.outline.landmarks.split_at(interface.headers.len());
    let headers = layout.user_items(&interface.headers, first);
    let trailers = layout.user_items(&interface.trailers, second);

    if !headers.is_empty() || !trailers.is_empty() {
        writer.code(&verbatim_macro());
    }
    let modules = layout.modules();
    if layout.is_nested {
        layout.write_exports(&modules.join("::"), writer);
        layout.open_modules(&modules, writer);
    }
    write_user_items(headers, writer);
    layout.write_imports(writer);
    writer.append(generated);
    write_user_items(trailers, writer);
    for _ in &modules {
        writer.close_module();
    }
}

struct Layout<'a> {
    scope: &'a Scope<'a>,
    sources: &'a Sources,
    contests: &'a [Contest],
    is_nested: bool,
    /// Whether there is a module `__imported`.
    asks_globs: bool,
}

impl Layout<'_> {
    /// The modules around the user's code, from the outermost. `__outerN` stands for the Nth above the parser's.
    fn modules(&self) -> Vec<String> {
        let mut modules = Vec::new();
        if self.is_nested {
            let mut reach = self.scope.outline.reach;
            if self.scope.tie != Tie::None && self.scope.outline.has_glob_from_above() {
                // A macro of the crate may expand to a path with `super`.
                reach = reach.max(1);
            }
            for height in (1..=reach).rev() {
                modules.push(format!("__outer{height}"));
            }
            modules.push("__scope".to_string());
        }
        modules
    }

    fn user_items(&self, parts: &[Text], landmarks: &[Landmarks]) -> Vec<UserCode> {
        let mut items = Vec::new();
        for (part, landmarks) in parts.iter().zip(landmarks) {
            if !part.text.trim().is_empty() {
                items.push(UserCode::items(self.sources, part, self.edits(landmarks)));
            }
        }
        items
    }

    fn edits(&self, landmarks: &Landmarks) -> Vec<Edit> {
        let mut edits = Vec::new();
        for range in &landmarks.inner {
            edits.push((range.clone(), String::new()));
        }
        if self.asks_globs {
            // All that is used of a glob may now come through `__imported`.
            for &start in &landmarks.globs {
                edits.push((start..start, "#[allow(unused_imports)] ".to_string()));
            }
        }
        if self.is_nested {
            let further = "super::".repeat(self.modules().len());
            for range in &landmarks.outward_visibilities {
                edits.push((range.clone(), format!("in {further}super")));
            }
        }
        edits.order_by_key(|(range, _)| range.start);
        edits
    }

    fn open_modules(&self, modules: &[String], writer: &mut Writer) {
        let all_above = format!("pub use {}*;", "super::".repeat(modules.len()));
        for (index, module) in modules.iter().enumerate() {
            let mut head = Code::new();
            head.attribute(UNFORMATTED);
            head.attribute("macro_use");
            let mut visibility = "";
            if index > 0 {
                head.attribute("allow(clippy::redundant_pub_crate)");
                visibility = "pub(crate) ";
            }
            if index + 1 == modules.len() {
                head.append(self.attributes(|_| true));
            }
            writer.open_module(&head, &format!("{visibility}mod {module}"));
            if index + 1 < modules.len() {
                export(&Code::new(), &all_above, writer);
            }
        }
    }

    /// Those of the user's inner attributes that are `wanted`, as outer ones.
    fn attributes(&self, wanted: fn(&str) -> bool) -> Code {
        let mut code = Code::new();
        for inner in &self.scope.outline.inner {
            if inner.is_documentation {
                continue;
            }
            let tokens = rust::tokens(&inner.code.text);
            if tokens.get(3).is_some_and(|name| wanted(name.text)) {
                let outer =
                    UserCode::pattern(&inner.code.text, vec![(tokens[1].range(), String::new())]);
                let place = self.sources.place(inner.code.span);
                code.line(Phrase::from(outer).followed_by(&format!(" // {place}")));
            }
        }
        code
    }

    /// Writes what the rest of the crate sees of the module at `path`.
    fn write_exports(&self, path: &str, writer: &mut Writer) {
        let conditions = self.attributes(|name| name == "cfg");
        let mut users_modules = vec![path.to_string()];
        if self.asks_globs {
            // The imports of `__scope` hide some of what its public globs bring.
            users_modules.push(format!("{path}::__imported"));
        }
        for module in &users_modules {
            export(&conditions, &format!("pub use self::{module}::*;"), writer);
        }

        let mut undecided = Vec::new();
        for contest in self.contests {
            let name = contest.name.identifier();
            let module = format!("self::{path}::{}", contest.name.module());
            if contest.export == Export::No {
                let visibility = contest.name.visibility;
                export(
                    &conditions,
                    &format!("{visibility} use {module}::{name};"),
                    writer,
                );
            } else if contest.export == Export::Maybe {
                export(&conditions, &format!("pub use {module}::*;"), writer);
                export(
                    &conditions,
                    &format!("pub use self::__exported::{name};"),
                    writer,
                );
                undecided.push(name);
            }
        }
        if undecided.is_empty() {
            return;
        }
        let mut head = conditions;
        head.attribute(UNFORMATTED);
        writer.open_module(&head, "mod __exported");
        for module in &users_modules {
            export(
                &Code::new(),
                &format!("pub use super::{module}::*;"),
                writer,
            );
        }
        for name in undecided {
            let line = format!("pub use ::core::stringify as {name};");
            export(&Code::of("#[doc(hidden)]"), &line, writer);
        }
        writer.close_module();
    }

    /// Writes what the user's code and the generated code see of the contested names.
    fn write_imports(&self, writer: &mut Writer) {
        let mut asked = Set::default();
        let mut placeholders = Code::new();
        for contest in self.contests {
            let name = contest.name.identifier();
            let module = contest.name.module();
            let private_name = contest.name.private_name();
            import(
                &Code::new(),
                &format!("use self::{module}::{name} as {private_name};"),
                writer,
            );
            if contest.has_fallback && contest.needs_fallback && self.is_nested {
                import(&Code::new(), &format!("use self::{module}::*;"), writer);
            } else if contest.has_fallback && !self.is_nested {
                export(&Code::new(), &format!("pub use self::{module}::*;"), writer);
            }
            if contest.asks_globs && asked.insert(&*contest.name.text) {
                let allowance = Code::of("#[allow(hidden_glob_reexports)]");
                let line = format!("use self::__imported::{name};");
                if !self.is_nested && self.scope.outline.has_public_glob() {
                    // A private import would hide from the crate what the glob exports.
                    export(&allowance, &format!("pub {line}"), writer);
                    placeholders.attribute("doc(hidden)");
                    placeholders.attribute("allow(unreachable_pub)");
                    placeholders.line(placeholder(contest, "pub"));
                } else {
                    import(&allowance, &line, writer);
                    placeholders.line(placeholder(contest, "pub(super)"));
                }
            }
        }
        if !self.asks_globs {
            return;
        }
        let mut globs: Vec<&Glob> = self.scope.outline.globs.iter().collect();
        // A glob that starts at one of these names would have to be resolved before itself.
        globs.retain(|glob| {
            let first = glob.path.iter().find(|segment| *segment != "self");
            first.is_some_and(|first| !asked.contains(bare(first)))
        });
        write_imported(&globs, &placeholders, writer);
    }
}

/// Writes the module `__imported`, which has nothing but the user's globs and the placeholders.
fn write_imported(globs: &[&Glob], placeholders: &Code, writer: &mut Writer) {
    let mut paths = Vec::new();
    for (index, glob) in globs.iter().enumerate() {
        let path = glob.path.join("::");
        paths.push(match &*glob.path[0] {
            "" | "crate" => path,
            "super" => format!("super::{path}"),
            "self" => format!("super::{}", glob.path[1..].join("::")),
            _ => {
                // It may start at a crate or at a name of this module, and only here do both work.
                import(
                    &conditions(glob),
                    &format!("use {path} as __glob{index};"),
                    writer,
                );
                format!("super::__glob{index}")
            }
        });
    }
    let mut head = Code::new();
    head.attribute(UNFORMATTED);
    head.attribute(ALLOWED_IN_MODULES);
    head.attribute("allow(hidden_glob_reexports, unused_imports)");
    writer.open_module(&head, "pub(crate) mod __imported");
    for (glob, path) in globs.iter().zip(paths) {
        let attributes = conditions(glob);
        match glob.visibility {
            Visibility::Private => {
                import(&attributes, &format!("pub(super) use {path}::*;"), writer)
            }
            Visibility::Restricted => {
                import(&attributes, &format!("pub(crate) use {path}::*;"), writer)
            }
            Visibility::Public => export(&attributes, &format!("pub use {path}::*;"), writer),
        }
    }
    writer.code(placeholders);
    writer.close_module();
}

/// An item with a contested name, in a namespace in which the user's code has no use for that name.
fn placeholder(contest: &Contest, visibility: &str) -> String {
    let name = contest.name.identifier();
    match contest.name.namespace {
        _ if !contest.is_also_macro => format!("{visibility} use ::core::stringify as {name};"),
        Namespace::Values => format!("{visibility} enum {name} {{}}"),
        Namespace::Types => format!("{visibility} const {name}: () = ();"),
    }
}

fn conditions(glob: &Glob) -> Code {
    let mut code = Code::new();
    for condition in &glob.conditions {
        code.line(UserCode::verbatim(condition));
    }
    code
}

fn import(attributes: &Code, line: &str, writer: &mut Writer) {
    let mut code = attributes.clone();
    code.attribute(UNFORMATTED);
    code.attribute(ALLOWED_IN_IMPORTS);
    code.line(line);
    writer.code(&code);
}

fn export(attributes: &Code, line: &str, writer: &mut Writer) {
    writer.public(&|writer| import(attributes, line, writer));
}

/// No attribute can keep `cargo fmt` from several items at once, but it stays out of a macro's braces.
fn verbatim_macro() -> Code {
    let mut code = Code::new();
    code.attribute(UNFORMATTED);
    code.line("macro_rules! __verbatim { ($($code:tt)*) => { $($code)* } }");
    code
}

/// Writes the headers or the trailers.
fn write_user_items(parts: Vec<UserCode>, writer: &mut Writer) {
    if parts.is_empty() {
        return;
    }
    let mut code = Code::new();
    code.attribute(UNFORMATTED);
    code.line("__verbatim! {");
    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            code.line("");
        }
        code.line(part);
    }
    code.line("}");
    writer.code(&code);
}
