//! Generated Rust as a tree of lines and blocks, which `writer` turns into text.
//!
//! No string here has any indentation in it. The heads of functions and `impl` blocks are `codegen`'s
//! types. Their bodies are [`Code`], since a `codegen` body indents every line that it is given, and
//! that would change a string of the user's that spans lines.

use super::generics::Declare;
use super::user_code::UserCode;

/// Every item has this attribute, so that `cargo fmt` leaves a vendored parser alone. One for the whole
/// file would keep `include!` from taking it.
pub const UNFORMATTED: &str = "rustfmt::skip";

/// Without optimisation, inlining would only make frames larger.
pub const INLINE_IF_OPTIMISED: &str = "cfg_attr(not(debug_assertions), inline(always))";

const ALLOWED_IN_EVERY_IMPL: &str =
    "clippy::missing_const_for_fn, clippy::needless_pass_by_ref_mut, clippy::use_self";

/// A line or a part of one: generated text, which may have some of the user's code in the middle.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Phrase {
    pub before: String,
    pub user_code: Option<UserCode>,
    pub after: String,
}

impl Phrase {
    /// Puts more generated text on both sides.
    pub fn between(mut self, before: &str, after: &str) -> Phrase {
        self.before.insert_str(0, before);
        self.after.push_str(after);
        self
    }

    pub fn followed_by(self, after: &str) -> Phrase {
        self.between("", after)
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Phrase {
        Phrase {
            before: text,
            user_code: None,
            after: String::new(),
        }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Phrase {
        Phrase::from(text.to_string())
    }
}

impl From<UserCode> for Phrase {
    fn from(code: UserCode) -> Phrase {
        Phrase {
            before: String::new(),
            user_code: Some(code),
            after: String::new(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Line(Phrase),
    Block(Block),
    /// The elements of an array, one level deeper than the lines that have its brackets.
    Elements(Code),
}

/// A sequence of statements, match arms, fields or items.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Code(Vec<Node>);

impl Code {
    pub fn new() -> Code {
        Code(Vec::new())
    }

    /// The code that is just this line.
    pub fn of(line: impl Into<Phrase>) -> Code {
        Code(vec![Node::Line(line.into())])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn nodes(&self) -> &[Node] {
        &self.0
    }

    pub fn line(&mut self, line: impl Into<Phrase>) {
        self.0.push(Node::Line(line.into()));
    }

    pub fn attribute(&mut self, attribute: &str) {
        self.line(format!("#[{attribute}]"));
    }

    /// Adds `head { body }`, and returns it for anything that is to follow its braces.
    pub fn block(&mut self, head: impl Into<String>, body: Code) -> &mut Block {
        self.0.push(Node::Block(Block {
            head: head.into(),
            comment: None,
            body,
            tail: String::new(),
        }));
        match self.0.last_mut() {
            Some(Node::Block(block)) => block,
            _ => unreachable!("a block was just added"),
        }
    }

    /// Adds `head[elements]tail`.
    pub fn array(&mut self, head: &str, elements: Code, tail: &str) {
        if elements.is_empty() {
            self.line(format!("{head}[]{tail}"));
        } else {
            self.line(format!("{head}["));
            self.0.push(Node::Elements(elements));
            self.line(format!("]{tail}"));
        }
    }

    pub fn append(&mut self, mut more: Code) {
        self.0.append(&mut more.0);
    }
}

/// Anything of the form `head { body }tail`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Block {
    pub head: String,
    /// It stands after the opening brace.
    pub comment: Option<String>,
    pub body: Code,
    pub tail: String,
}

impl Block {
    pub fn comment(&mut self, comment: impl Into<String>) -> &mut Block {
        self.comment = Some(comment.into());
        self
    }

    /// Sets what follows the closing brace, such as `;`.
    pub fn tail(&mut self, tail: impl Into<String>) -> &mut Block {
        self.tail = tail.into();
        self
    }
}

pub struct Function {
    /// The documentation, the attributes and the signature.
    pub head: codegen::Function,
    pub body: Code,
}

impl Function {
    pub fn new(name: &str) -> Function {
        Function {
            head: codegen::Function::new(name),
            body: Code::new(),
        }
    }
}

pub struct Impl {
    /// The attributes, the generics, the trait and the associated types.
    pub head: codegen::Impl,
    pub constants: Code,
    pub functions: Vec<Function>,
    pub has_public_functions: bool,
}

impl Impl {
    /// An `impl` block in which the given lints are allowed.
    pub fn new(target: &str, allowed: &[&str]) -> Impl {
        let mut head = codegen::Impl::new(target);
        head.r#macro(format!("#[{UNFORMATTED}]"));
        head.r#macro(format!(
            "#[allow({}, {ALLOWED_IN_EVERY_IMPL})]",
            allowed.join(", ")
        ));
        Impl {
            head,
            constants: Code::new(),
            functions: Vec::new(),
            has_public_functions: false,
        }
    }
}

impl Declare for Impl {
    fn add_bound(&mut self, subject: &str, bounds: &str) {
        self.head.bound(subject, bounds);
    }

    fn add_generic(&mut self, declaration: &str) {
        self.head.generic(declaration);
        // A lifetime may have no other use than in the type, which sets off the lint `single_use_lifetimes`.
        if declaration.starts_with('\'') && !declaration.contains(':') {
            self.head.bound(declaration, "");
        }
    }
}

/// One item alone, or a tuple of any other number.
pub fn tuple(items: &[String]) -> String {
    match items {
        [item] => item.clone(),
        _ => format!("({})", items.join(", ")),
    }
}

/// Generic arguments, as in `<'input, T>`, or nothing if there are none.
pub fn angled(items: &[&str]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("<{}>", items.join(", "))
    }
}

/// A pattern for some numbers, given in order, as in `1 | 4..=7`.
pub fn number_pattern(numbers: impl IntoIterator<Item = u32>) -> String {
    let numbers: Vec<u32> = numbers.into_iter().collect();
    let mut alternatives = Vec::new();
    for run in numbers.chunk_by(|left, right| left + 1 == *right) {
        alternatives.push(match run {
            [first, .., last] => format!("{first}..={last}"),
            _ => run[0].to_string(),
        });
    }
    alternatives.join(" | ")
}
