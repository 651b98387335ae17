//! Decides for each public name whether the user has a claim on it, and writes its item accordingly.

use std::cell::RefCell;

use super::mentions::{self, FragmentKind, Mentions, Usage};
use super::outline::{Namespace, Outline, Visibility};
use crate::emit::code::{Code, UNFORMATTED};
use crate::emit::writer::Writer;
use crate::grammar::Grammar;
use crate::syntax::rust;
use crate::syntax::tree::Setting;

/// The name of a public generated item, without any `r#`.
#[derive(Clone)]
pub struct PublicName {
    pub(super) text: String,
    pub(super) namespace: Namespace,
    /// Whether a start symbol or a public item of the user's may have this name instead.
    pub(super) yields: bool,
}

impl PublicName {
    pub fn function(text: &str) -> PublicName {
        PublicName::new(text, Namespace::Values)
    }

    /// The name of a type or a trait.
    pub fn of_type(text: &str) -> PublicName {
        PublicName::new(text, Namespace::Types)
    }

    fn new(text: &str, namespace: Namespace) -> PublicName {
        PublicName {
            text: text.to_string(),
            namespace,
            yields: true,
        }
    }

    /// Marks a name that does not yield. Only those that parsers have had since the first release may be so marked, since
    /// older grammars are free to use any other.
    pub fn reserved(mut self) -> PublicName {
        self.yields = false;
        self
    }

    pub(super) fn identifier(&self) -> String {
        rust::identifier(&self.text).unwrap_or_default()
    }

    /// The module that holds its item if it is contested.
    pub(super) fn module(&self) -> String {
        match self.namespace {
            Namespace::Values => format!("__function_{}", self.text),
            Namespace::Types => format!("__type_{}", self.text),
        }
    }

    /// What generated code calls its item if it is contested.
    pub(super) fn private_name(&self) -> String {
        format!("__public_{}", self.text)
    }
}

/// A name that the user's code has, or may have, for something of its own.
pub(super) struct Contest {
    pub name: PublicName,
    /// Whether the user's code is to see what its globs bring under this name.
    pub asks_globs: bool,
    /// Whether the user's code may also mean the generated item.
    pub needs_fallback: bool,
    /// Whether the user exports an item of this name, to which the generated one yields.
    pub export: Export,
    pub is_also_macro: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Export {
    No,
    /// Only rustc can tell.
    Maybe,
    Yes,
}

pub struct Scope<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) outline: Outline,
    /// There are none if no glob could bring a name.
    mentions: Option<Mentions<'a>>,
    /// Whether the user's code has to stay in the parser's own module.
    pub(super) is_pinned: bool,
    /// Those of the items that have been defined.
    pub(super) contests: RefCell<Vec<Contest>>,
}

impl<'a> Scope<'a> {
    pub fn new(grammar: &'a Grammar) -> Scope<'a> {
        let interface = &grammar.interface;
        let mut outline = Outline::default();
        for items in interface.headers.iter().chain(&interface.trailers) {
            outline.read_items(items);
        }
        let fragments = mentions::fragments(grammar);
        let mut is_pinned = outline.has_other_files;
        for fragment in &fragments {
            if !matches!(fragment.kind, FragmentKind::Items) && fragment.code.contains("super") {
                outline.read_fragment(&fragment.code);
            }
        }
        // These are repeated in the module of a contested item, where `super` is another module.
        for setting in [Setting::Generics, Setting::Derive] {
            let list = interface.setting(setting);
            is_pinned |= list.is_some_and(|list| rust::has_word(&list.text, "super"));
        }
        // Inner attributes have no other place to go than a module of their own.
        is_pinned &= outline.inner.iter().all(|inner| inner.is_documentation);

        let mut mentions = None;
        if !outline.globs.is_empty() {
            mentions = Some(Mentions::new(grammar, fragments));
        }
        Scope {
            grammar,
            outline,
            mentions,
            is_pinned,
            contests: RefCell::default(),
        }
    }

    /// Has `write` write the one public item of this name, where it belongs. Its `impl` blocks go outside of this call.
    pub fn define(&self, name: &PublicName, writer: &mut Writer, write: &dyn Fn(&mut Writer)) {
        let Some(contest) = self.contest(name) else {
            writer.public(write);
            return;
        };
        if contest.export == Export::Yes && name.namespace == Namespace::Values {
            // Nothing could call it.
            return;
        }
        let mut head = Code::new();
        head.attribute(UNFORMATTED);
        head.attribute("allow(non_snake_case, unused_imports, clippy::redundant_pub_crate, clippy::wildcard_imports)");
        writer.open_module(&head, &format!("pub(crate) mod {}", name.module()));
        writer.code(&Code::of("use super::*;"));
        writer.public(write);
        writer.close_module();
        self.contests.borrow_mut().push(contest);
    }

    /// How generated code refers to the item of this name.
    pub fn path(&self, name: &PublicName) -> String {
        if self.is_contested(name) {
            name.private_name()
        } else {
            name.identifier()
        }
    }

    /// The declaration of a field of a public struct, which all generated code can use.
    pub fn private_field(&self, owner: &PublicName, field: &str) -> String {
        if self.is_contested(owner) {
            format!("pub(super) {field}")
        } else {
            field.to_string()
        }
    }

    pub fn is_contested(&self, name: &PublicName) -> bool {
        self.contest(name).is_some()
    }

    fn contest(&self, name: &PublicName) -> Option<Contest> {
        if self.is_pinned && !name.yields {
            return None;
        }
        let outline = &self.outline;
        let declared = outline.declared.get(&name.text);
        let is_in_macro = outline.in_macros.contains(&name.text);
        let mut usage = Usage::default();
        if let Some(mentions) = &self.mentions {
            usage = mentions.usage(&name.text, name.namespace);
        }

        // An import by name may be of either namespace. It is taken to be of the generated item's.
        let same_kind =
            declared.filter(|item| item.namespace.is_none_or(|own| own == name.namespace));
        let is_taken = same_kind.is_some_and(|item| !item.is_conditional);
        let is_public = declared.is_some_and(|item| item.is_public);
        let has_public_glob = outline
            .globs
            .iter()
            .any(|glob| glob.visibility != Visibility::Private);
        let export = if !name.yields {
            Export::No
        } else if self.is_start_function(name) || is_taken && is_public {
            Export::Yes
        } else if is_public || is_in_macro || has_public_glob || self.is_pinned {
            Export::Maybe
        } else {
            Export::No
        };

        let asks_globs = declared.is_none() && export != Export::Yes && usage.may_be_imported();
        let is_contested = declared.is_some()
            || is_in_macro
            || asks_globs
            || export != Export::No
            || self.is_generic_parameter(name);
        // Where it is of no use, the generated item must not meet the user's: rustc may call that an ambiguity.
        let is_hidden = is_taken && name.namespace == Namespace::Types;
        let is_unused = self.mentions.is_some() && !usage.as_item;
        is_contested.then(|| Contest {
            name: name.clone(),
            asks_globs,
            needs_fallback: export != Export::Yes && !is_hidden && (self.is_pinned || !is_unused),
            export,
            is_also_macro: usage.as_macro,
        })
    }

    fn is_start_function(&self, name: &PublicName) -> bool {
        let mut starts = self.grammar.starts.iter();
        name.namespace == Namespace::Values && starts.any(|start| start.name.text == name.text)
    }

    fn is_generic_parameter(&self, name: &PublicName) -> bool {
        let generics = self.grammar.interface.setting(Setting::Generics);
        name.namespace == Namespace::Types
            && generics.is_some_and(|list| rust::has_word(&list.text, &name.text))
    }
}
