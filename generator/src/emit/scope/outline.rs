//! What can be seen of the headers and trailers without parsing Rust: the names that they declare, their glob imports,
//! their inner attributes, and how they reach out of their module.

use std::ops::Range;

use crate::support::hash::{Map, Set};
use crate::syntax::rust::{self, Kind, Token};
use crate::syntax::tree::Text;

/// What these macros are given is text, and no code of this module.
const QUOTING_MACROS: [&str; 3] = ["stringify", "quote", "parse_quote"];

/// Rust keeps these apart, so a function and a type may have one name.
#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    Values,
    Types,
}

/// An item at the top level, or an import by name.
#[derive(Clone, Copy)]
pub struct Declared {
    /// It is not known for an import.
    pub namespace: Option<Namespace>,
    pub is_public: bool,
    /// Whether it is under a `cfg`.
    pub is_conditional: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Visibility {
    #[default]
    Private,
    /// As in `pub(crate)`.
    Restricted,
    Public,
}

/// An import of the form `path::*` at the top level.
pub struct Glob {
    /// The first segment is empty if the path starts with `::`.
    pub path: Vec<String>,
    pub visibility: Visibility,
    /// Its `cfg` attributes, each with its `#[` and `]`.
    pub conditions: Vec<String>,
}

/// An inner attribute or an inner doc comment.
pub struct Inner {
    pub code: Text,
    pub is_documentation: bool,
}

/// The places in one header or trailer that may have to change.
#[derive(Default)]
pub struct Landmarks {
    /// The inner attributes and doc comments at its start.
    pub inner: Vec<Range<usize>>,
    /// The start of each `use` with a glob.
    pub globs: Vec<usize>,
    /// The `super` of each `pub(super)` that leads out of the module, with its `in` if it has one.
    pub outward_visibilities: Vec<Range<usize>>,
}

#[derive(Default)]
pub struct Outline {
    pub declared: Map<String, Declared>,
    /// The words in calls of macros at the top level, which may declare any of them.
    pub in_macros: Set<String>,
    /// Those of them that follow a keyword such as `fn` or `struct`.
    pub defined_in_macros: Set<String>,
    pub globs: Vec<Glob>,
    pub inner: Vec<Inner>,
    /// How many modules above the parser's the paths with `super` reach.
    pub reach: usize,
    /// Whether there is a `mod name;` or an `include!`, whose file would mean something else in another module.
    pub has_other_files: bool,
    /// One for each header and trailer, in the order in which they were read.
    pub landmarks: Vec<Landmarks>,
}

/// What has been read of an item before its keyword.
#[derive(Default)]
struct ItemHead {
    start: Option<usize>,
    visibility: Visibility,
    conditions: Vec<String>,
}

impl Outline {
    /// Reads a header or a trailer.
    pub fn read_items(&mut self, code: &Text) {
        let mut landmarks = Landmarks::default();
        let mut tokens = rust::tokens_and_comments(&code.text);
        let skipped = self.read_inner(code, &tokens, &mut landmarks);
        tokens.drain(..skipped);
        tokens.retain(|token| token.kind != Kind::Comment);
        self.read_top_level(&code.text, &tokens, &mut landmarks);
        landmarks.outward_visibilities = self.read_paths(&tokens);
        self.landmarks.push(landmarks);
    }

    pub fn has_inner_attributes(&self) -> bool {
        self.inner.iter().any(|inner| !inner.is_documentation)
    }

    /// Whether a glob starts at `crate` or `super`. The parser is then hardly the root of its crate.
    pub fn has_glob_from_above(&self) -> bool {
        let mut firsts = self.globs.iter().filter_map(|glob| glob.path.first());
        firsts.any(|first| first == "crate" || first == "super")
    }

    /// Whether a glob exports what it brings, if only to the crate.
    pub fn has_public_glob(&self) -> bool {
        let mut globs = self.globs.iter();
        globs.any(|glob| glob.visibility != Visibility::Private)
    }

    /// Reads an action, a type or any other code that is no list of items.
    pub fn read_fragment(&mut self, code: &str) {
        self.read_paths(&rust::tokens(code));
    }

    /// Returns how many tokens the inner attributes and the comments among them take.
    fn read_inner(
        &mut self,
        code: &Text,
        tokens: &[Token<'_>],
        landmarks: &mut Landmarks,
    ) -> usize {
        let mut index = 0;
        while let Some(first) = tokens.get(index) {
            let last;
            let is_documentation;
            if first.text.starts_with("//!") || first.text.starts_with("/*!") {
                last = index;
                is_documentation = true;
            } else if first.kind == Kind::Comment {
                index += 1;
                continue;
            } else if reads(tokens, index, &["#", "!", "["]) {
                last = closing(tokens, index + 2);
                is_documentation = reads(tokens, index + 3, &["doc"]);
            } else {
                break;
            }
            let range = first.start..tokens[last].end();
            self.inner.push(Inner {
                code: code.part(range.clone()),
                is_documentation,
            });
            landmarks.inner.push(range);
            index = last + 1;
        }
        index
    }

    fn read_top_level(&mut self, source: &str, tokens: &[Token<'_>], landmarks: &mut Landmarks) {
        let mut head = ItemHead::default();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let start = *head.start.get_or_insert(token.start);
            let mut last = index;
            match token.text {
                "#" if reads(tokens, index + 1, &["["]) => {
                    last = closing(tokens, index + 1);
                    if reads(tokens, index + 2, &["cfg"]) {
                        let attribute = &source[token.start..tokens[last].end()];
                        head.conditions.push(rust::one_line(attribute));
                    }
                }
                "pub" if reads(tokens, index + 1, &["("]) => {
                    head.visibility = Visibility::Restricted
                }
                "pub" => head.visibility = Visibility::Public,
                "use" if !reads(tokens, index + 1, &["<"]) => {
                    let globs = self.globs.len();
                    last = self.read_import(tokens, index + 1, &head);
                    if self.globs.len() > globs {
                        landmarks.globs.push(start);
                    }
                }
                "!" if index > 0
                    && tokens.get(index + 1).is_some_and(|next| next.nesting() > 0) =>
                {
                    self.has_other_files |= tokens[index - 1].text == "include";
                    last = closing(tokens, index + 1);
                    self.read_macro_call(&tokens[index..last]);
                }
                "(" | "[" | "{" => last = closing(tokens, index),
                _ => self.read_definition(tokens, index, &head),
            }
            if matches!(tokens[last].text, ";" | "}") {
                head = ItemHead::default();
            }
            index = last + 1;
        }
    }

    /// Notes the words that a macro is given.
    fn read_macro_call(&mut self, tokens: &[Token<'_>]) {
        for pair in tokens.windows(2) {
            if pair[1].kind != Kind::Word {
                continue;
            }
            let word = bare(pair[1].text);
            self.in_macros.insert(word.to_string());
            if defines(pair[0].text) {
                self.defined_in_macros.insert(word.to_string());
            }
        }
    }

    /// Notes the name after `tokens[index]`, if that is the keyword of a definition.
    fn read_definition(&mut self, tokens: &[Token<'_>], index: usize, head: &ItemHead) {
        let is_pointer = index > 0 && tokens[index - 1].text == "*";
        let namespace = match tokens[index].text {
            "const" if is_pointer => return,
            "fn" | "const" | "static" => Namespace::Values,
            "struct" | "enum" | "union" | "type" | "trait" | "mod" => Namespace::Types,
            _ => return,
        };
        let name = index + 1 + usize::from(reads(tokens, index + 1, &["mut"]));
        if let Some(name) = tokens.get(name)
            && name.kind == Kind::Word
        {
            self.declare(name.text, Some(namespace), head);
        }
    }

    /// Reads the tree after a `use`, and returns the index of its last token.
    fn read_import(&mut self, tokens: &[Token<'_>], start: usize, head: &ItemHead) -> usize {
        let mut path: Vec<&str> = Vec::new();
        // For each open brace, the length of the path before it.
        let mut prefixes = Vec::new();
        for (index, token) in tokens.iter().enumerate().skip(start) {
            match token.text {
                "::" if path.is_empty() => path.push(""),
                "::" | "as" => {}
                "self" if !path.is_empty() => {}
                "{" => prefixes.push(path.len()),
                "*" => self.globs.push(Glob {
                    path: path.iter().map(ToString::to_string).collect(),
                    visibility: head.visibility,
                    conditions: head.conditions.clone(),
                }),
                "," | "}" | ";" => {
                    if tokens[index - 1].kind == Kind::Word
                        && let Some(name) = path.last()
                    {
                        self.declare(name, None, head);
                    }
                    path.truncate(prefixes.last().copied().unwrap_or(0));
                    if token.text == "}" {
                        prefixes.pop();
                    } else if token.text == ";" {
                        return index;
                    }
                }
                name => path.push(name),
            }
        }
        tokens.len() - 1
    }

    fn declare(&mut self, name: &str, namespace: Option<Namespace>, head: &ItemHead) {
        // A module may have the name of a function, and only the function can clash with a generated one.
        let earlier = self.declared.get(bare(name));
        if earlier.is_some_and(|item| item.namespace == Some(Namespace::Values)) {
            return;
        }
        let declared = Declared {
            namespace,
            is_public: head.visibility != Visibility::Private,
            is_conditional: !head.conditions.is_empty(),
        };
        self.declared.insert(bare(name).to_string(), declared);
    }

    /// Notes how far each `super` reaches. It returns the visibilities that lead out of the module.
    fn read_paths(&mut self, tokens: &[Token<'_>]) -> Vec<Range<usize>> {
        let mut visibilities = Vec::new();
        // For each inline module that is open, the index of its closing brace.
        let mut modules: Vec<usize> = Vec::new();
        let mut quotation_end = 0;
        for (index, token) in tokens.iter().enumerate() {
            if QUOTING_MACROS.contains(&token.text) && reads(tokens, index + 1, &["!"]) {
                quotation_end = quotation_end.max(closing(tokens, index + 2));
            }
            if index < quotation_end {
                continue;
            }
            if modules.last() == Some(&index) {
                modules.pop();
            }
            if token.text == "mod" && reads(tokens, index + 2, &["{"]) {
                modules.push(closing(tokens, index + 2));
            } else if token.text == "mod" && reads(tokens, index + 2, &[";"]) {
                self.has_other_files = true;
            } else if token.kind == Kind::Literal && token.text.starts_with("\"super::") {
                // Attributes, such as Serde's, have paths in strings.
                self.note_reach(token.text.matches("super::").count(), modules.len());
            } else if token.text == "super" {
                let mut steps = 1;
                while reads(tokens, index + 2 * steps - 1, &["::", "super"]) {
                    steps += 1;
                }
                let first = index - usize::from(index > 0 && tokens[index - 1].text == "in");
                if first < 2 || !reads(tokens, first - 2, &["pub", "("]) {
                    self.note_reach(steps, modules.len());
                } else if steps > modules.len() {
                    visibilities.push(tokens[first].start..token.end());
                }
            }
        }
        visibilities
    }

    fn note_reach(&mut self, steps: usize, depth: usize) {
        self.reach = self.reach.max(steps.saturating_sub(depth));
    }
}

/// Whether the word after this one is the name of a new item.
pub fn defines(word: &str) -> bool {
    matches!(
        word,
        "const" | "enum" | "fn" | "static" | "struct" | "trait" | "type" | "union"
    )
}

/// A name without its `r#`.
pub fn bare(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// Whether the tokens from `index` on start with these.
pub fn reads(tokens: &[Token<'_>], index: usize, texts: &[&str]) -> bool {
    let Some(found) = tokens.get(index..index + texts.len()) else {
        return false;
    };
    found
        .iter()
        .zip(texts)
        .all(|(token, text)| token.text == *text)
}

/// The index of the bracket that closes the one at `opening`, or else of the last token.
pub fn closing(tokens: &[Token<'_>], opening: usize) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(opening) {
        depth += token.nesting();
        if depth == 0 {
            return index;
        }
    }
    tokens.len() - 1
}
