//! What has been gathered of a `.y` file so far. `declarations` and `rules` add to it.

use super::forking::Forking;
use super::grmtools::Extras;
use super::reader::{Pair, Rule, Tool};
use super::remarks::Remarks;
use super::settings::Settings;
use super::symbols::{Class, DEFAULT_END, Symbols};
use super::tokens::Tokens;
use super::useless;
use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::hash::Set;
use crate::support::source::{FileId, Span};
use crate::syntax::c;
use crate::syntax::steps::Steps;
use crate::syntax::tree::{self, Declaration, DeclarationKind, Dialect, File, Text};

/// Bison keeps its numbers in an `int`.
pub const LARGEST_NUMBER: u32 = i32::MAX as u32;

pub struct Builder<'a> {
    pub tool: Tool,
    pub steps: Steps<'a>,
    pub remarks: Remarks,
    pub file: File,
    pub symbols: Symbols,
    pub tokens: Tokens,
    pub settings: Settings,
    pub extras: Extras,
    pub forking: Forking,
    /// The rules made for actions in the middle of a production.
    pub midrules: Vec<tree::Rule>,
    /// The names in `%nterm`, `%type`, `%destructor` and `%printer`, which need not be defined.
    pub described: Vec<Text>,
    pub starts: Set<String>,
}

impl<'a> Builder<'a> {
    pub fn new(id: FileId, text: &'a str, tool: Tool) -> Self {
        let mut settings = Settings::default();
        settings.counts_reductions = tool == Tool::Grmtools;
        Builder {
            tool,
            steps: Steps::new(id, text),
            remarks: Remarks::new(tool),
            file: File::new(id, Dialect::Bison),
            symbols: Symbols::default(),
            tokens: Tokens::default(),
            settings,
            extras: Extras::default(),
            forking: Forking::default(),
            midrules: Vec::new(),
            described: Vec::new(),
            starts: Set::default(),
        }
    }

    pub fn declare(&mut self, kind: DeclarationKind, span: Span) {
        self.file.declarations.push(Declaration { kind, span });
    }

    /// A number in decimal, where a leading 0 means nothing, or in hexadecimal.
    pub fn number(&mut self, pair: &Pair<'a>) -> Option<u32> {
        let written = pair.as_str().to_ascii_lowercase();
        let number = match written.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => written.parse(),
        };
        if let Ok(number @ ..=LARGEST_NUMBER) = number {
            return Some(number);
        }
        let span = self.steps.span(pair);
        self.remarks.error(span, "this number is too large");
        None
    }

    /// A name or a literal. A literal keeps its quotes, and a character is spelled in one way.
    pub fn symbol(&mut self, pair: &Pair<'a>) -> Option<Text> {
        let mut written = self.steps.text(pair);
        match pair.as_rule() {
            Rule::name if written.text == "YYerror" => written.text = "error".to_string(),
            Rule::name => {}
            Rule::string => self.check_escapes(&written),
            Rule::translated => {
                written = written.part("_(".len()..written.text.len() - ")".len());
                self.check_escapes(&written);
            }
            Rule::character => written = self.character(written),
            _ => return None,
        }
        Some(written)
    }

    /// grmtools has no escapes, so it refuses none.
    pub fn check_escapes(&mut self, literal: &Text) {
        if self.tool == Tool::Grmtools {
            return;
        }
        for range in c::read(&literal.text).bad_escapes {
            let escape = literal.part(range);
            let message = format!("`{}` is not an escape that Bison has", escape.text);
            let note = "it has those of C, for the bytes from 1 to 255";
            let error = Diagnostic::error(escape.span, message).note(note);
            self.remarks.add(error);
        }
    }

    fn character(&mut self, written: Text) -> Text {
        let span = written.span;
        let contents = c::read(&written.text);
        if let [byte] = contents.bytes[..] {
            if self.settings.has_raw_tokens() {
                let message = "a character cannot be a token under `api.token.raw`";
                self.remarks.error(span, message);
            }
            return self.symbols.character(byte, span, &mut self.remarks);
        }
        if contents.bytes.is_empty() {
            self.remarks.error(span, "this character is empty");
        } else if self.tool == Tool::Grmtools {
            // Its single quotes may hold a word.
            self.extras.has_quoted_name |= !written.text.contains('\\');
        } else if contents.bad_escapes.is_empty() {
            let error = Diagnostic::error(span, "a character must be one byte");
            self.remarks.add(error.help("use double quotes"));
        } else {
            self.check_escapes(&written);
        }
        if c::unquote(&written.text).chars().count() == 1 {
            return written;
        }
        let text = format!("\"{}\"", written.inside(1).text.replace('"', "\\\""));
        Text { text, span }
    }

    /// Spells out what Bison leaves implicit.
    pub fn finish(mut self) -> (File, Vec<Diagnostic>) {
        self.file.start_at_first_rule();
        let end = self.end_token();
        self.file.rules.append(&mut self.midrules);
        self.add_ruleless_nonterminals();
        if let Some(span) = self.settings.no_default_prec {
            self.declare(DeclarationKind::NoDefaultPrec, span);
        }
        self.forking.finish(&mut self.file, &mut self.remarks);
        self.file.bison = Some(self.settings.finish(&mut self.remarks));

        let mut file = self.file;
        let mut remarks = self.remarks;
        if self.tool == Tool::Grmtools {
            self.tokens.ignore_quotes(&mut file);
        }
        self.tokens.declare(&mut file, end, &self.symbols);
        self.extras.apply(&mut file, &mut remarks);
        // After a mistake, a rule may only seem to be useless.
        if !has_errors(&remarks.diagnostics) {
            useless::remove(&mut file, &mut remarks.diagnostics);
        }
        (file, remarks.diagnostics)
    }

    /// The name of the token that stands for the end of the input.
    fn end_token(&mut self) -> Option<String> {
        if let Some(end) = self.symbols.end() {
            return Some(end.text.clone());
        }
        if self.tool == Tool::Grmtools {
            return None;
        }
        let mut names = self.file.rules.iter().map(|rule| &rule.name);
        let definition = names.find(|name| name.text == DEFAULT_END);
        let declaration = self.described.iter().find(|name| name.text == DEFAULT_END);
        if self.symbols.class(DEFAULT_END) == Some(Class::Nonterminal)
            && let Some(name) = definition.or(declaration)
        {
            let message = format!("`{DEFAULT_END}` is the end of the input, and cannot have rules");
            self.remarks.error(name.span, message);
            return None;
        }
        Some(DEFAULT_END.to_string())
    }

    /// What `%nterm` names and no rule defines is a rule with no productions.
    fn add_ruleless_nonterminals(&mut self) {
        let names = self.file.rules.iter().map(|rule| rule.name.text.clone());
        let mut known: Set<String> = names.collect();
        for name in std::mem::take(&mut self.described) {
            if name.text == DEFAULT_END || !known.insert(name.text.clone()) {
                continue;
            }
            match self.symbols.class(&name.text) {
                Some(Class::Token) => {}
                Some(Class::Nonterminal) => {
                    self.file.rules.push(tree::Rule::plain(name, Vec::new()));
                }
                None => {
                    let message = format!("`{}` is no token, and has no rules", name.text);
                    self.remarks.warn(name.span, message);
                }
            }
        }
    }
}
