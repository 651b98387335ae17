use logos::Logos;

pub type Span = std::ops::Range<usize>;

/// Every parser gets its tokens from here.
fn lex(text: &str) -> impl Iterator<Item = Result<(usize, Token, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
