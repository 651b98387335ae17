//! Finds the items of the runtime that a parser can reach.
//!
//! Paths are resolved, but types are not inferred. So a call such as `.get()` keeps the method of that name in every type
//! that is kept (as in Bacon and Sweeney's rapid type analysis, 1996). That may keep too much, and never too little.

use super::items::{Item, ItemId, Kind, ROOT, Runtime};
use super::lines::{first_word, is_in_word};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

/// The user gets values of these types, besides those of the exported ones, and may call any of their methods.
const HANDED_OUT: [&str; 4] = ["Cursor", "Node", "Steering", "Tree"];

/// Whether each item is kept. `generated` is the code that calls the runtime.
pub fn find<'a>(
    runtime: &'a Runtime,
    generated: &'a str,
    exports: &[(&'a str, &'a str)],
) -> IdVec<ItemId, bool> {
    let mut search = Search {
        runtime,
        is_kept: IdVec::filled(false, runtime.items.len()),
        unread: Vec::new(),
        public: HANDED_OUT.to_vec(),
        called: Set::default(),
        in_paths: Set::default(),
        of_types: Set::default(),
        in_modules: Set::default(),
    };
    for &(module, name) in exports {
        search.public.push(name);
        search.follow(ROOT, &[module, name]);
    }
    search.read(ROOT, generated);
    while !search.unread.is_empty() {
        while let Some(item) = search.unread.pop() {
            for line in &runtime.items[item].lines {
                if !line.code.starts_with("//") {
                    search.read(item, line.code);
                }
            }
        }
        for item in runtime.items.ids() {
            if !search.is_kept[item] {
                search.reconsider(item);
            }
        }
    }
    search.is_kept
}

struct Search<'a> {
    runtime: &'a Runtime,
    is_kept: IdVec<ItemId, bool>,
    /// The kept items whose code has not been looked through yet.
    unread: Vec<ItemId>,
    /// The types that keep all of their public members.
    public: Vec<&'a str>,
    /// The names that may be of any type's member, as in `.get(` and `>::new`.
    called: Set<&'a str>,
    /// The names that may be of a trait's member, as in `G::terminal`.
    in_paths: Set<&'a str>,
    /// Those of a known type's member, as in `States::new`.
    of_types: Set<(ItemId, &'a str)>,
    /// The names of all three kinds, each with a module that has it. A trait must be imported there.
    in_modules: Set<(ItemId, &'a str)>,
}

impl<'a> Search<'a> {
    fn keep(&mut self, mut item: ItemId) {
        while !self.is_kept[item] {
            self.is_kept[item] = true;
            self.unread.push(item);
            item = self.runtime.items[item].parent;
        }
    }

    /// Notes the names in some code of an item, or with `ROOT`, in the generated code.
    fn read(&mut self, item: ItemId, code: &'a str) {
        let bytes = code.as_bytes();
        let mut path = Vec::new();
        let mut at = 0;
        while at < bytes.len() {
            if !is_in_word(bytes[at]) {
                at += 1;
                continue;
            }
            let before = &bytes[..at];
            path.clear();
            loop {
                let word = first_word(&code[at..]);
                path.push(word);
                at += word.len();
                if !matches!(bytes[at..], [b':', b':', next, ..] if is_in_word(next)) {
                    break;
                }
                at += 2;
            }
            let is_call = matches!(bytes[at..], [b'(', ..] | [b':', b':', ..]);
            match before {
                [.., b'.', b'.'] => self.read_path(item, &path),
                [.., b'.'] if is_call => self.note_call(item, path[0]),
                [.., b'.'] => {}
                [.., b'>', b':', b':'] => self.note_call(item, path[0]),
                // A trait must have every member that the generated code gives it.
                [.., b'f', b'n', b' '] | [.., b'n', b's', b't', b' '] if item == ROOT => {
                    self.in_paths.insert(path[0]);
                }
                _ => self.read_path(item, &path),
            }
        }
    }

    fn note_call(&mut self, item: ItemId, name: &'a str) {
        self.called.insert(name);
        self.note_in_path(item, name);
    }

    fn note_in_path(&mut self, item: ItemId, name: &'a str) {
        self.in_paths.insert(name);
        self.in_modules.insert((self.runtime.module_of(item), name));
    }

    fn read_path(&mut self, item: ItemId, path: &[&'a str]) {
        if item == ROOT && path[0] != "__rt" || is_foreign(path[0]) {
            return;
        }
        let runtime = self.runtime;
        let mut path = path.to_vec();
        if path[0] == "Self" {
            let parent = &runtime.items[runtime.items[item].parent];
            if matches!(parent.kind, Kind::Impl { .. }) {
                path[0] = &parent.name;
            }
        } else if path[0] == "__rt" {
            path[0] = "v2";
        }
        let (found, used) = self.follow(runtime.module_of(item), &path);
        for &name in &path[used.max(1)..] {
            match found.map(|id| (id, &runtime.items[id].kind)) {
                Some((id, Kind::Type)) => _ = self.of_types.insert((id, name)),
                // It may be an alias.
                Some((_, Kind::Other)) => _ = self.called.insert(name),
                _ => {}
            }
            self.note_in_path(item, name);
        }
    }

    /// Keeps what a path leads to, and the imports on its way. Gives that item, and how many segments lead to it.
    fn follow(&mut self, module: ItemId, path: &[&str]) -> (Option<ItemId>, usize) {
        let mut way = Vec::new();
        let outcome = resolve(self.runtime, module, path, &mut way);
        for import in way {
            self.keep(import);
        }
        if let (Some(item), _) = outcome {
            self.keep(item);
        }
        outcome
    }

    /// What a name means in the module of an item, if it is of the runtime.
    fn meaning(&self, item: ItemId, name: &str) -> Option<ItemId> {
        let module = self.runtime.module_of(item);
        resolve(self.runtime, module, &[name], &mut Vec::new()).0
    }

    /// Whether a name is of an item that is kept, or of none of the runtime's.
    fn exists(&self, item: ItemId, name: &str) -> bool {
        self.meaning(item, name).is_none_or(|id| self.is_kept[id])
    }

    /// Keeps an item that is needed though no path leads to it.
    fn reconsider(&mut self, id: ItemId) {
        let item = &self.runtime.items[id];
        let is_needed = match &item.kind {
            Kind::Impl {
                trait_name: Some(trait_name),
            } => {
                let is_ours = |name| self.meaning(id, name).is_some();
                let has_owner =
                    is_ours(trait_name) || is_ours(&item.name) || self.is_kept[item.parent];
                has_owner && self.exists(id, trait_name) && self.exists(id, &item.name)
            }
            Kind::Import { .. } | Kind::Trait => self.is_kept[item.parent] && self.gives_method(id),
            Kind::Inseparable => self.is_kept[item.parent],
            Kind::Other => self.is_member_needed(id, item),
            _ => false,
        };
        if is_needed {
            if matches!(item.kind, Kind::Import { .. }) {
                self.follow(item.parent, &[&item.name]);
            }
            self.keep(id);
        }
    }

    /// Whether a trait or an import may bring a method that its module calls.
    fn gives_method(&self, id: ItemId) -> bool {
        let item = &self.runtime.items[id];
        let Some(target) = self.meaning(id, &item.name) else {
            // Nothing is known of what `core` and `alloc` have.
            return matches!(&item.kind, Kind::Import { prefix, .. } if is_foreign(prefix));
        };
        let target = &self.runtime.items[target];
        matches!(target.kind, Kind::Trait)
            && target.children.iter().any(|&member| {
                let name = &*self.runtime.items[member].name;
                self.in_modules.contains(&(item.parent, name))
            })
    }

    fn is_member_needed(&self, id: ItemId, member: &'a Item) -> bool {
        let block = &self.runtime.items[member.parent];
        let name = &*member.name;
        let is_named = || self.in_paths.contains(name) || member.head().starts_with("type ");
        match &block.kind {
            Kind::Trait => self.is_kept[member.parent] && is_named(),
            Kind::Impl {
                trait_name: Some(trait_name),
            } => {
                self.is_kept[member.parent]
                    && (is_named() || self.meaning(id, trait_name).is_none())
            }
            Kind::Impl { trait_name: None } => {
                let Some(owner) = self.meaning(id, &block.name) else {
                    return false;
                };
                let is_public =
                    self.public.contains(&&*block.name) && member.head().starts_with("pub ");
                self.is_kept[owner]
                    && (is_public
                        || self.called.contains(name)
                        || self.of_types.contains(&(owner, name)))
            }
            _ => false,
        }
    }
}

fn is_foreign(prefix: &str) -> bool {
    matches!(first_word(prefix), "core" | "alloc")
}

/// What the first segments of a path lead to, and how many those are. The imports on the way are added to `way`.
fn resolve(
    runtime: &Runtime,
    mut module: ItemId,
    path: &[&str],
    way: &mut Vec<ItemId>,
) -> (Option<ItemId>, usize) {
    for (index, &name) in path.iter().enumerate() {
        let mut found = runtime.find(module, name);
        if let Some(id) = found
            && let Kind::Import {
                prefix, original, ..
            } = &runtime.items[id].kind
        {
            way.push(id);
            let mut target: Vec<&str> = prefix.split("::").collect();
            if original != "self" {
                target.push(original);
            }
            found = None;
            if !is_foreign(prefix) {
                (found, _) = resolve(runtime, module, &target, way);
            }
        }
        match found {
            Some(id) if matches!(runtime.items[id].kind, Kind::Module) => module = id,
            _ => return (found, index + 1),
        }
    }
    // A variable may have the name of a module.
    ((path.len() > 1).then_some(module), path.len())
}
