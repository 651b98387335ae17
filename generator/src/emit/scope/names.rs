//! Decides for each public name whether the user has a claim on it, and writes its item accordingly.

use std::cell::RefCell;

use super::mentions::{self, FragmentKind, Mentions, Usage};
use super::outline::{Namespace, Outline, reads};
use super::reserved::{self, Claim};
use super::whereabouts::{self, Tie};
use crate::emit::code::{Code, UNFORMATTED};
use crate::emit::writer::Writer;
use crate::grammar::Grammar;
use crate::support::hash::Map;
use crate::syntax::rust;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::Setting;

/// The name of a public generated item, without any `r#`.
#[derive(Clone)]
pub struct PublicName {
    pub(super) text: String,
    pub(super) namespace: Namespace,
    /// Whether a start symbol or a public item of the user's may have this name instead.
    pub(super) yields: bool,
    pub(super) visibility: &'static str,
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
            visibility: "pub",
        }
    }

    pub fn with_visibility(mut self, visibility: &'static str) -> PublicName {
        self.visibility = visibility;
        self
    }

    /// Marks a name that does not yield. Only those that parsers have had since the first release may be so marked, since
    /// older grammars are free to use any other. The module `reserved` lists them.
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
    /// Whether the generated item can be imported beside the user's names.
    pub has_fallback: bool,
    /// Whether the user's code may mean the generated item.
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
    mentions: Mentions,
    /// The reserved names that the user's code needs for itself.
    claims: Map<String, Claim>,
    /// Whether the user's code has to stay in the parser's own module, where it may use names that are not in sight.
    is_pinned: bool,
    pub(super) tie: Tie,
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
        is_pinned &= !outline.has_inner_attributes();

        let tie = whereabouts::tie(&outline, &fragments);
        let mentions = Mentions::new(fragments);
        let claims = reserved::claims(grammar, &outline, &mentions);
        Scope {
            grammar,
            outline,
            mentions,
            claims,
            is_pinned,
            tie,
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

    /// Whether `code` means an item of the user's by the name of a `%parameter` of type `ty`.
    pub fn hides_parameter(&self, code: &str, name: &str, ty: &RustType) -> bool {
        if let Some(declared) = self.outline.declared.get(name) {
            match declared.namespace {
                Some(Namespace::Values) => return true,
                None if !self.mentions.is_module_or_macro(name) => return true,
                _ => {}
            }
        }
        // A glob may bring a function, and a number or a text cannot be called.
        let tokens = rust::tokens(code);
        let is_called = (0..tokens.len()).any(|index| {
            reads(&tokens, index, &[name, "("])
                && !matches!(mentions::text_before(&tokens, index, 1), "." | "::")
        });
        is_called && mentions::is_scalar(ty)
    }

    /// Whether the user's code goes into a module inside the parser's. All items must have been defined.
    pub(super) fn is_nested(&self) -> bool {
        if self.outline.has_inner_attributes() {
            return true;
        }
        let contests = self.contests.borrow();
        if self.is_pinned || contests.iter().all(|contest| contest.export == Export::Yes) {
            return false;
        }
        // A glob may lead to a module that imports the parser's items, and in one module those imports would go round.
        let may_go_round =
            self.outline.has_glob_from_above() && contests.iter().any(|contest| contest.asks_globs);
        !self.prefers_to_stay() || may_go_round && self.tie == Tie::UnknownMacro
    }

    /// Code that might notice a move stays in the parser's own module, unless it needs a reserved name.
    fn prefers_to_stay(&self) -> bool {
        let is_tied = self.tie != Tie::None && self.claims.is_empty();
        self.is_pinned || is_tied && !self.outline.has_inner_attributes()
    }

    fn contest(&self, name: &PublicName) -> Option<Contest> {
        let outline = &self.outline;
        let has_globs = !outline.globs.is_empty();
        let claim = self.claims.get(&name.text).copied();
        let declared = outline.declared.get(&name.text);
        let is_in_macro = outline.in_macros.contains(&name.text);
        // A macro may define a name that it is given. Making room for that is safe only where no glob has the name too.
        let may_be_claimed = claim.is_some() || is_in_macro && !has_globs;
        if !name.yields && (self.prefers_to_stay() || !may_be_claimed) {
            return None;
        }
        let mut usage = Usage::default();
        if has_globs {
            usage = self.mentions.usage(&name.text, name.namespace);
        }

        // An import by name may be of either namespace. It is taken to be of the generated item's.
        let same_kind =
            declared.filter(|item| item.namespace.is_none_or(|own| own == name.namespace));
        let is_taken = same_kind.is_some_and(|item| !item.is_conditional);
        let is_public = declared.is_some_and(|item| item.is_public);
        let export = if !name.yields {
            Export::No
        } else if self.is_start_function(name) || is_taken && is_public {
            Export::Yes
        } else if is_public || is_in_macro || outline.has_public_glob() || self.is_pinned {
            Export::Maybe
        } else {
            Export::No
        };

        let asks_globs = if name.yields {
            declared.is_none() && export != Export::Yes && usage.as_item
        } else {
            claim == Some(Claim::Imported)
        };
        let is_contested = declared.is_some()
            || is_in_macro
            || asks_globs
            || export != Export::No
            || self.is_generic_parameter(name);
        // Where it is of no use, the generated item must not meet the user's: rustc may call that an ambiguity.
        let is_hidden = is_taken && name.namespace == Namespace::Types;
        let is_unused = has_globs && !usage.as_item;
        is_contested.then(|| Contest {
            name: name.clone(),
            asks_globs,
            has_fallback: export != Export::Yes && !is_hidden,
            needs_fallback: !is_unused,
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
