//! A hand-written lexer for `script.mly`. It decides the hard spots from the tokens before them, as such lexers do.

trilith_runtime::parser_mod!(pub parser, "script_tokens");

use parser::Token;

pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    indents: Vec<usize>,
    /// The indentation of a line whose `INDENT` or `DEDENT`s are still to come.
    new_indent: Option<usize>,
    brackets: usize,
    is_line_start: bool,
    follows_value: bool,
    /// Whether this line has `let` or `type`, and its type is not over yet.
    is_in_type: bool,
    is_alias: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Lexer {
            text,
            at: 0,
            indents: vec![0],
            new_indent: None,
            brackets: 0,
            is_line_start: true,
            follows_value: false,
            is_in_type: false,
            is_alias: false,
        }
    }

    fn byte(&self, ahead: usize) -> u8 {
        self.text
            .as_bytes()
            .get(self.at + ahead)
            .copied()
            .unwrap_or(0)
    }

    fn skip_while(&mut self, belongs: impl Fn(u8) -> bool) {
        while self.at < self.text.len() && belongs(self.text.as_bytes()[self.at]) {
            self.at += 1;
        }
    }

    /// Passes blanks and comments, and gives the start of the last line that begins among them.
    fn skip_blanks(&mut self) -> Option<usize> {
        let mut line_start = None;
        loop {
            match self.byte(0) {
                b' ' => self.at += 1,
                b'\n' => {
                    self.at += 1;
                    line_start = Some(self.at);
                }
                b'#' => self.skip_while(|byte| byte != b'\n'),
                _ => return line_start,
            }
        }
    }

    fn change_of_block(&mut self) -> Option<Token<'a>> {
        let indent = self.new_indent?;
        let open = self.indents[self.indents.len() - 1];
        if indent < open {
            self.indents.pop();
            return Some(Token::DEDENT);
        }
        self.new_indent = None;
        if indent > open {
            self.indents.push(indent);
            return Some(Token::INDENT);
        }
        None
    }

    fn word(&mut self, start: usize) -> Token<'a> {
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !self.byte(0).is_ascii() {
            let rest = &self.text[self.at..];
            self.at += rest
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(rest.len());
        }
        match &self.text[start..self.at] {
            "let" => {
                self.is_in_type = true;
                Token::LET
            }
            "type" if self.is_line_start => {
                self.is_alias = true;
                Token::TYPE
            }
            "match" if self.is_line_start => Token::MATCH,
            "return" => Token::RETURN,
            "if" => Token::IF,
            "for" => Token::FOR,
            "in" => Token::IN,
            name => Token::NAME(name),
        }
    }

    fn number(&mut self, start: usize) -> Option<Token<'a>> {
        self.skip_while(|byte| byte.is_ascii_digit());
        if self.byte(0) != b'.' || self.byte(1) == b'.' {
            return self.text[start..self.at].parse().ok().map(Token::INT);
        }
        self.at += 1;
        self.skip_while(|byte| byte.is_ascii_digit());
        Some(Token::FLOAT(&self.text[start..self.at]))
    }

    fn skip_quoted(&mut self, quote: u8) -> Option<()> {
        loop {
            match self.byte(0) {
                b'\\' => self.at += 2,
                b'\n' | 0 => return None,
                byte => {
                    self.at += 1;
                    if byte == quote {
                        return Some(());
                    }
                }
            }
        }
    }

    fn pair(&mut self, token: Token<'a>) -> Token<'a> {
        self.at += 1;
        token
    }

    fn token(&mut self) -> Option<Token<'a>> {
        let start = self.at;
        let first = self.byte(0);
        if first.is_ascii_alphabetic() || first == b'_' || !first.is_ascii() {
            return Some(self.word(start));
        }
        self.at += 1;
        Some(match first {
            b'0'..=b'9' => self.number(start)?,
            b'"' => {
                self.skip_quoted(b'"')?;
                Token::STRING(&self.text[start..self.at])
            }
            b'/' if !self.follows_value => {
                self.skip_quoted(b'/')?;
                self.skip_while(|byte| byte.is_ascii_lowercase());
                Token::REGEX(&self.text[start..self.at])
            }
            b'@' if self.is_line_start => {
                self.skip_while(|byte| byte != b'\n');
                Token::DIRECTIVE
            }
            b'>' if self.byte(0) == b'>' && !self.is_in_type => self.pair(Token::SHIFT),
            b'=' if self.byte(0) == b'=' => self.pair(Token::EQUAL),
            b'.' if self.byte(0) == b'.' => self.pair(Token::RANGE),
            b'=' => {
                self.is_in_type = self.is_alias;
                Token::ASSIGN
            }
            b'(' | b'[' => {
                self.brackets += 1;
                if first == b'(' {
                    Token::OPEN
                } else {
                    Token::OPEN_LIST
                }
            }
            b')' | b']' => {
                self.brackets = self.brackets.saturating_sub(1);
                if first == b')' {
                    Token::CLOSE
                } else {
                    Token::CLOSE_LIST
                }
            }
            b'<' => Token::LESS,
            b'>' => Token::GREATER,
            b'+' => Token::PLUS,
            b'-' => Token::MINUS,
            b'*' => Token::STAR,
            b'/' => Token::SLASH,
            b':' => Token::COLON,
            b',' => Token::COMMA,
            b'.' => Token::DOT,
            _ => return None,
        })
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = (usize, Token<'a>, usize);

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(token) = self.change_of_block() {
            return Some((self.at, token, self.at));
        }
        let last_end = self.at;
        if let Some(line_start) = self.skip_blanks()
            && self.brackets == 0
            && !self.is_line_start
        {
            self.new_indent = Some(self.at - line_start);
            self.is_line_start = true;
            self.follows_value = false;
            self.is_in_type = false;
            self.is_alias = false;
            return Some((last_end, Token::NL, last_end + 1));
        }
        let start = self.at;
        let token = self.token()?;
        self.is_line_start = false;
        self.follows_value = matches!(
            token,
            Token::NAME(_)
                | Token::INT(_)
                | Token::FLOAT(_)
                | Token::STRING(_)
                | Token::REGEX(_)
                | Token::CLOSE
                | Token::CLOSE_LIST
        );
        Some((start, token, self.at))
    }
}
