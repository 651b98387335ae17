//! Turns the tree of `code` into text. The output only grows at its end, and is never searched.
//!
//! `codegen` lays out every item and block. One that has a body is given to it empty, and the body
//! is written between the braces that it made. Only the start of a line of the tree is indented. A
//! line end within one, in the user's code or in a byte string, stays as it is.

use std::fmt;

use codegen::Formatter;

use super::code::{Block, Code, Function, Impl, Node, Phrase, UNFORMATTED};
use super::runtime;

const INDENT: &str = "    ";

pub struct Writer {
    output: String,
    depth: usize,
    is_standalone: bool,
}

impl Writer {
    pub fn new(is_standalone: bool) -> Writer {
        Writer {
            output: String::new(),
            depth: 0,
            is_standalone,
        }
    }

    /// Has `write` write one item that is `pub`, which in a private module would set off the lint `unreachable_pub`.
    pub fn public(&mut self, write: &dyn Fn(&mut Writer)) {
        self.start_item();
        if self.is_standalone {
            self.line(&"#[allow(unreachable_pub)]".into());
            write(self);
            return;
        }
        self.line(&format!("#[{UNFORMATTED}]").into());
        self.line(&format!("{} {{", runtime::PUBLIC).into());
        write(self);
        self.line(&"}".into());
    }

    /// Starts an inline module. What is in it is not indented, since that may be nearly all of the file.
    pub fn open_module(&mut self, attributes: &Code, head: &str) {
        self.code(attributes);
        self.line(&format!("{head} {{").into());
    }

    pub fn close_module(&mut self) {
        self.line(&"}".into());
    }

    /// Adds all that another writer has written.
    pub fn append(&mut self, other: Writer) {
        self.start_item();
        self.output.push_str(&other.finish());
    }

    /// All that has been written.
    pub fn text(&self) -> &str {
        &self.output
    }

    /// How many bytes have been written.
    pub fn offset(&self) -> usize {
        self.output.len()
    }

    /// Writes items that are not of the kinds below, such as imports.
    pub fn code(&mut self, code: &Code) {
        self.start_item();
        self.nodes(code);
    }

    pub fn structure(&mut self, definition: &codegen::Struct) {
        self.start_item();
        self.lay_out(&|formatter| definition.fmt(formatter));
    }

    pub fn enumeration(&mut self, definition: &codegen::Enum) {
        self.start_item();
        self.lay_out(&|formatter| definition.fmt(formatter));
    }

    pub fn function(&mut self, function: &Function) {
        self.start_item();
        self.lay_out(&|formatter| function.head.fmt(false, formatter));
        let closing = self.reopen();
        self.nodes(&function.body);
        self.close(&closing);
    }

    pub fn implementation(&mut self, block: &Impl) {
        self.start_item();
        self.lay_out(&|formatter| block.head.fmt(formatter));
        let closing = self.reopen();
        if !block.constants.is_empty() {
            self.code(&block.constants);
        }
        for function in &block.functions {
            if block.has_public_functions {
                self.public(&|writer| writer.function(function));
            } else {
                self.function(function);
            }
        }
        self.close(&closing);
    }

    pub fn finish(self) -> String {
        debug_assert_eq!(self.depth, 0);
        self.output
    }

    /// Leaves an empty line before each item but the first in its block, unless it has begun with an attribute.
    fn start_item(&mut self) {
        let is_first = self.output.is_empty() || self.output.ends_with("{\n");
        if !is_first && !self.output.ends_with(")]\n") {
            self.output.push('\n');
        }
    }

    fn nodes(&mut self, code: &Code) {
        for node in code.nodes() {
            match node {
                Node::Line(line) => self.line(line),
                Node::Block(block) => self.block(block),
                Node::Elements(elements) => {
                    self.depth += 1;
                    self.nodes(elements);
                    self.depth -= 1;
                }
            }
        }
    }

    fn line(&mut self, line: &Phrase) {
        for _ in 0..self.depth {
            self.output.push_str(INDENT);
        }
        self.output.push_str(&line.before);
        if let Some(code) = &line.user_code {
            code.write_to(&mut self.output);
        }
        self.output.push_str(&line.after);
        self.output.push('\n');
    }

    fn block(&mut self, block: &Block) {
        let mut braces = codegen::Block::new(&block.head);
        braces.after(&block.tail);
        self.lay_out(&|formatter| braces.fmt(formatter));
        let closing = self.reopen();
        if let Some(comment) = &block.comment {
            self.output.pop();
            self.output.push_str(" // ");
            self.output.push_str(comment);
            self.output.push('\n');
        }
        self.nodes(&block.body);
        self.close(&closing);
    }

    /// Has `codegen` write something at the present depth.
    fn lay_out(&mut self, write: &dyn Fn(&mut Formatter<'_>) -> fmt::Result) {
        let mut formatter = Formatter::new(&mut self.output);
        indented(&mut formatter, self.depth, write).expect("a string can always be written to");
    }

    /// Steps back into the braces that were just laid out, and returns the line that closes them.
    fn reopen(&mut self) -> String {
        let bytes = self.output.as_bytes();
        let mut start = bytes.len() - 1;
        while bytes[start - 1] != b'\n' {
            start -= 1;
        }
        self.depth += 1;
        self.output.split_off(start)
    }

    fn close(&mut self, closing: &str) {
        self.depth -= 1;
        self.output.push_str(closing);
    }
}

fn indented(
    formatter: &mut Formatter<'_>,
    depth: usize,
    write: &dyn Fn(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    if depth == 0 {
        write(formatter)
    } else {
        formatter.indent(|formatter| indented(formatter, depth - 1, write))
    }
}
