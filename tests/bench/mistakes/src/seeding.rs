//! Makes one mistake in the text of a file, as a person would leave it.

use std::ops::Range;

use crate::corpus::File;
use crate::languages::{Language, Role};
use crate::mistakes::Mistake;
use crate::random::Random;

/// A change to a valid text.
pub struct Edit {
    pub span: Range<usize>,
    pub replacement: String,
    /// Offsets in the valid text. An error on the line of any of them is on the line of the mistake.
    pub marks: Vec<usize>,
}

impl Edit {
    fn new(span: Range<usize>, replacement: impl Into<String>) -> Edit {
        Edit {
            marks: vec![span.start],
            span,
            replacement: replacement.into(),
        }
    }
}

/// Its methods take the index of a token of the file.
pub struct Seeder<'a> {
    pub language: &'a Language,
    pub file: &'a File,
    pub random: &'a mut Random,
}

impl<'a> Seeder<'a> {
    /// Makes a mistake at a token that starts within `region`, if there is one that suits it.
    pub fn seed(&mut self, mistake: Mistake, region: Range<usize>) -> Option<Edit> {
        let mut sites = Vec::new();
        for (index, token) in self.file.tokens.iter().enumerate() {
            if region.contains(&token.span.start) && self.suits(mistake, index) {
                sites.push(index);
            }
        }
        let index = *self.random.pick(&sites)?;
        match mistake {
            Mistake::EndExtra => self.add_end(index),
            Mistake::KeywordMisspelt => Some(self.misspell(index)),
            Mistake::BracketExtra => Some(self.add_bracket(index)),
            Mistake::StrayTokens => self.add_strays(index),
            Mistake::StringUnclosed => Some(self.open_string(index)),
            _ => Some(self.remove(index)),
        }
    }

    fn suits(&self, mistake: Mistake, index: usize) -> bool {
        let text = self.text(index);
        let role = self.file.tokens[index].role;
        match mistake {
            Mistake::EndMissing | Mistake::EndExtra => self.is_block_end(index),
            Mistake::SemicolonMissing => text == ";",
            Mistake::ParenthesisMissing => text == ")",
            Mistake::KeywordMisspelt => role == Role::Keyword,
            Mistake::BracketMissing => matches!(text, ")" | "]" | "}"),
            Mistake::ColonMissing => text == ":",
            Mistake::BracketExtra => matches!(text, ")" | "]"),
            Mistake::StrayTokens => true,
            Mistake::SeparatorMissing => matches!(text, "=" | ","),
            Mistake::StringUnclosed => role == Role::String && !self.is_triple_quoted(index),
            Mistake::TwoPlaces => false,
        }
    }

    /// Takes out a token, and its line if it is alone there. The lines on both sides of that gap then count as the
    /// line of the mistake. So does the line of a bracket or a block that is left open.
    fn remove(&self, index: usize) -> Edit {
        let text = &self.file.text;
        let tokens = &self.file.tokens;
        let mut edit;
        if self.is_alone(index) && index > 0 {
            edit = Edit::new(self.line(index), "");
            let next = tokens
                .get(index + 1)
                .map_or(text.len(), |token| token.span.start);
            edit.marks = vec![tokens[index - 1].span.end, next];
        } else {
            let Range { start, mut end } = self.span(index);
            if text[..start].ends_with([' ', '\t', '\n']) {
                end = text.len() - text[end..].trim_start_matches(' ').len();
            }
            let joins_words =
                text[..start].ends_with(is_in_word) && text[end..].starts_with(is_in_word);
            edit = Edit::new(start..end, if joins_words { " " } else { "" });
        }
        if let Some(opener) = self.opener(index) {
            edit.marks.push(self.span(opener).start);
        }
        edit
    }

    /// Doubles the end of a block or its line, or puts another within the block.
    fn add_end(&mut self, index: usize) -> Option<Edit> {
        let end = self.text(index);
        let span = self.span(index);
        let line = self.line(index);
        match self.random.below(3) {
            0 => {
                let gap = if end.starts_with(is_in_word) { " " } else { "" };
                Some(Edit::new(span.end..span.end, format!("{gap}{end}")))
            }
            1 if self.is_alone(index) && self.file.text[line.clone()].ends_with('\n') => {
                let mut edit = Edit::new(line.end..line.end, &self.file.text[line]);
                edit.marks.push(span.start);
                Some(edit)
            }
            1 => None,
            _ => self.add_end_within(index),
        }
    }

    /// Puts the end of a block after one of the block's statements, with the indentation of that statement or of
    /// the true end. The first is what is left of a deleted `if`, and the second ends the block too soon.
    fn add_end_within(&mut self, end: usize) -> Option<Edit> {
        let mut sites = Vec::new();
        for index in self.opener(end)? + 1..end {
            if self.ends_statement(index) {
                sites.push(index);
            }
        }
        let index = *self.random.pick(&sites)?;
        let model = [index, end][self.random.below(2)];
        let place = self.line(index).end;
        let line = format!("{}{}\n", self.indentation(model), self.text(end));
        Some(Edit::new(place..place, line))
    }

    /// Swaps, drops, doubles or changes a letter.
    fn misspell(&mut self, index: usize) -> Edit {
        let mut letters: Vec<char> = self.text(index).chars().collect();
        let at = self.random.below(letters.len());
        match self.random.below(4) {
            0 => letters.swap(at, at.saturating_sub(1)),
            1 => drop(letters.remove(at)),
            2 => letters.insert(at, letters[at]),
            _ => letters[at] = char::from(b'a' + self.random.below(26) as u8),
        }
        Edit::new(self.span(index), String::from_iter(letters))
    }

    /// Doubles a closing bracket, or puts another after a name, a string or a bracket on the same line.
    fn add_bracket(&mut self, index: usize) -> Edit {
        let mut after = index;
        if self.random.below(2) == 0 {
            let line = self.line(index);
            let mut sites = Vec::new();
            for (other, token) in self.file.tokens.iter().enumerate() {
                let ends_operand = matches!(token.role, Role::Name | Role::String)
                    || matches!(self.text(other), ")" | "]");
                if ends_operand && line.contains(&token.span.end) {
                    sites.push(other);
                }
            }
            after = *self.random.pick(&sites).unwrap_or(&index);
        }
        let place = self.span(after).end;
        Edit::new(place..place, self.text(index))
    }

    /// Pastes two to four tokens from some line of the file after a token.
    fn add_strays(&mut self, index: usize) -> Option<Edit> {
        let first = self.random.below(self.file.tokens.len());
        let last = self.file.tokens.get(first + 1 + self.random.below(3))?;
        let strays = &self.file.text[self.span(first).start..last.span.end];
        if strays.contains('\n') {
            return None;
        }
        let place = self.span(index).end;
        let gap = if self.file.text[place..].starts_with(is_in_word) {
            " "
        } else {
            ""
        };
        Some(Edit::new(place..place, format!(" {strays}{gap}")))
    }

    /// Takes out the closing quote.
    fn open_string(&self, index: usize) -> Edit {
        let span = self.span(index);
        let mut edit = Edit::new(span.end - 1..span.end, "");
        edit.marks.push(span.start);
        edit
    }

    /// The token that this one closes, if it closes any.
    fn opener(&self, index: usize) -> Option<usize> {
        let closer = self.text(index);
        let openers: &[&str] = match closer {
            ")" => &["("],
            "]" => &["["],
            "}" => &["{"],
            _ if self.is_block_end(index) => self.language.blocks.as_ref()?.starts,
            _ => return None,
        };
        let mut depth = 0;
        for other in (0..=index).rev() {
            if self.text(other) == closer {
                depth += 1;
            } else if openers.contains(&self.text(other)) {
                depth -= 1;
            }
            if depth == 0 {
                return Some(other);
            }
        }
        None
    }

    /// Whether a token is the last of its line and seems to end a statement. Without semicolons, that is taken to be
    /// so if it can end one and the next line is no deeper.
    fn ends_statement(&self, index: usize) -> bool {
        let rest = &self.file.text[self.span(index).end..];
        if !rest.starts_with('\n') {
            return false;
        }
        if self.language.has_semicolons {
            return self.text(index) == ";";
        }
        let can_end = matches!(self.file.tokens[index].role, Role::Name | Role::String)
            || self
                .text(index)
                .ends_with(|last: char| last.is_ascii_digit() || ")]}".contains(last));
        let goes_on = matches!(self.text(index + 1), ")" | "}")
            || self.indentation(index + 1).len() > self.indentation(index).len();
        can_end && !goes_on
    }

    fn is_block_end(&self, index: usize) -> bool {
        let blocks = self.language.blocks.as_ref();
        blocks.is_some_and(|blocks| blocks.end == self.text(index))
    }

    fn is_triple_quoted(&self, index: usize) -> bool {
        self.text(index).ends_with("\"\"\"") || self.text(index).ends_with("'''")
    }

    fn is_alone(&self, index: usize) -> bool {
        self.file.text[self.line(index)].trim() == self.text(index)
    }

    fn indentation(&self, index: usize) -> &'a str {
        let line = &self.file.text[self.line(index)];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The lines that a token is on, with the last line end.
    fn line(&self, index: usize) -> Range<usize> {
        let text = &self.file.text;
        let span = self.span(index);
        let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let end = text[span.end..]
            .find('\n')
            .map_or(text.len(), |at| span.end + at + 1);
        start..end
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.file.tokens[index].span.clone()
    }

    fn text(&self, index: usize) -> &'a str {
        &self.file.text[self.span(index)]
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
