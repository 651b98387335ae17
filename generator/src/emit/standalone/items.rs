//! The runtime as a tree of items, in which a name can be looked up.

use trilith_runtime::standalone::{EXPORTS, SOURCES};

use super::lines::{self, Line, first_word};
use crate::support::hash::Map;
use crate::support::ids::{IdVec, define_id};

/// These modules export nothing, but the user can reach their methods or types, so their documentation is copied too.
const DOCUMENTED: [&str; 4] = ["snippet", "tree/node", "tree/whole", "wording"];

define_id!(
    /// A module, something in one, or a member of a trait or an `impl` block.
    ItemId
);

/// The module `__rt`.
pub const ROOT: ItemId = ItemId(0);

pub enum Kind {
    /// One that has a file.
    Module,
    /// One name of a `use`. It has no lines of its own.
    Import {
        visibility: &'static str,
        /// As in `crate::states`.
        prefix: String,
        /// What the name is called there.
        original: String,
    },
    /// An import with a glob or a condition, which stays with its module.
    Inseparable,
    Trait,
    /// Its name is that of the type.
    Impl {
        trait_name: Option<String>,
    },
    /// A struct or an enum.
    Type,
    /// A function, a constant, an alias or a module within a file.
    Other,
}

pub struct Item {
    pub kind: Kind,
    pub name: String,
    pub parent: ItemId,
    pub children: Vec<ItemId>,
    /// Of a trait or an `impl` block that has members, only those before the first.
    pub lines: Vec<Line>,
}

impl Item {
    /// Its first line that is no attribute or comment.
    pub fn head(&self) -> &'static str {
        head(&self.lines)
    }
}

pub struct Runtime {
    pub items: IdVec<ItemId, Item>,
    /// What each name means in each module.
    names: Map<ItemId, Map<String, ItemId>>,
}

impl Runtime {
    /// `absent` has the comments that mark the code to leave out.
    pub fn read(absent: &[&str]) -> Runtime {
        let mut runtime = Runtime {
            items: IdVec::default(),
            names: Map::default(),
        };
        runtime.items.push(Item {
            kind: Kind::Module,
            name: "__rt".to_string(),
            parent: ROOT,
            children: Vec::new(),
            lines: Vec::new(),
        });
        for (path, _) in SOURCES {
            if !path.contains('/') {
                runtime.read_module(ROOT, path, absent);
            }
        }
        runtime
    }

    /// The item or import of this name in a module.
    pub fn find(&self, module: ItemId, name: &str) -> Option<ItemId> {
        match name {
            "crate" => Some(ROOT),
            "super" => Some(self.items[module].parent),
            _ => self.names.get(&module)?.get(name).copied(),
        }
    }

    /// The module that an item is in, or that it is.
    pub fn module_of(&self, mut item: ItemId) -> ItemId {
        while !matches!(self.items[item].kind, Kind::Module) {
            item = self.items[item].parent;
        }
        item
    }

    fn add(&mut self, parent: ItemId, kind: Kind, name: &str, lines: &[Line]) -> ItemId {
        let has_name = !matches!(kind, Kind::Impl { .. });
        let id = self.items.push(Item {
            kind,
            name: name.to_string(),
            parent,
            children: Vec::new(),
            lines: lines.to_vec(),
        });
        self.items[parent].children.push(id);
        if has_name {
            let names = self.names.entry(parent).or_default();
            names.insert(name.to_string(), id);
        }
        id
    }

    fn read_module(&mut self, parent: ItemId, path: &str, absent: &[&str]) {
        let Some((_, source)) = SOURCES.iter().find(|(known, _)| *known == path) else {
            unreachable!("the runtime does not list its module `{path}`");
        };
        let name = path.rsplit('/').next().unwrap_or(path);
        let module = self.add(parent, Kind::Module, name, &[]);
        let is_documented =
            DOCUMENTED.contains(&path) || EXPORTS.iter().any(|(module, _)| *module == path);
        let all = lines::of_file(source, absent, is_documented);
        for element in lines::elements(&all) {
            let (keyword, name) = keyword_and_name(head(element));
            match keyword {
                "mod" if head(element).ends_with(';') => {
                    self.read_module(module, &format!("{path}/{name}"), absent);
                }
                "use" if element[0].is_prefix() || head(element).ends_with("*;") => {
                    self.add(module, Kind::Inseparable, "", element);
                }
                "use" => self.read_imports(module, element),
                "trait" => self.read_block(module, Kind::Trait, name, element),
                "impl" => {
                    let (trait_name, name) = subjects_of_impl(element);
                    self.read_block(module, Kind::Impl { trait_name }, &name, element);
                }
                "struct" | "enum" => _ = self.add(module, Kind::Type, name, element),
                _ => _ = self.add(module, Kind::Other, name, element),
            }
        }
    }

    /// The runtime has no braces within the braces of a `use`.
    fn read_imports(&mut self, module: ItemId, element: &[Line]) {
        let text = on_one_line(element);
        let (visibility, _) = head(element).split_once("use ").unwrap_or_default();
        let tree = text[visibility.len() + "use ".len()..].trim_end_matches([';', '}']);
        let parts = tree.split_once("::{").or(tree.rsplit_once("::"));
        let (prefix, list) = parts.unwrap_or_default();
        for entry in list.split(',') {
            let mut entry = entry.trim();
            let mut prefix = prefix.to_string();
            if let Some((more, last)) = entry.rsplit_once("::") {
                prefix += &format!("::{more}");
                entry = last;
            }
            let (original, mut name) = entry.split_once(" as ").unwrap_or((entry, entry));
            if name == "self" {
                name = prefix.rsplit("::").next().unwrap_or_default();
            }
            let kind = Kind::Import {
                visibility,
                prefix: prefix.clone(),
                original: original.to_string(),
            };
            self.add(module, kind, name, &[]);
        }
    }

    fn read_block(&mut self, module: ItemId, kind: Kind, name: &str, element: &[Line]) {
        let opening = element.iter().position(|line| line.code.ends_with('{'));
        let head_length = opening.map_or(element.len(), |index| index + 1);
        let block = self.add(module, kind, name, &element[..head_length]);
        let Some((_closing_brace, body)) = element[head_length..].split_last() else {
            return;
        };
        for member in lines::elements(body) {
            let (_, name) = keyword_and_name(head(member));
            self.add(block, Kind::Other, name, member);
        }
    }
}

fn head(element: &[Line]) -> &'static str {
    for line in element {
        if line.indentation == element[0].indentation && !line.is_prefix() {
            return line.code;
        }
    }
    ""
}

fn on_one_line(element: &[Line]) -> String {
    let mut text = String::new();
    for line in element {
        if !line.is_prefix() {
            lines::join(&mut text, line.code);
        }
    }
    text
}

/// As `fn` and `get` for `pub(crate) const fn get(`.
fn keyword_and_name(mut head: &str) -> (&str, &str) {
    if head.starts_with("pub") {
        (_, head) = head.split_once(' ').unwrap_or_default();
    }
    if head.starts_with("const fn ") {
        head = &head["const ".len()..];
    }
    let keyword = first_word(head);
    (keyword, first_word(head[keyword.len()..].trim_start()))
}

/// The names of the trait and the type of an `impl` block.
fn subjects_of_impl(element: &[Line]) -> (Option<String>, String) {
    let text = on_one_line(element).replace("->", "");
    let mut outside = String::new();
    let mut depth = 0;
    for character in text["impl".len()..].chars() {
        match character {
            '{' => break,
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth == 0 => outside.push(character),
            _ => {}
        }
    }
    let words: Vec<&str> = outside.split_whitespace().collect();
    match words[..] {
        [trait_name, "for", name, ..] => (Some(trait_name.to_string()), name.to_string()),
        _ => (None, words[0].to_string()),
    }
}
