// The program that `suite/crates/matrix.rs` compiles with each of its parsers. Each feature of the grammar is a `cfg`.

mod parser;

#[cfg(external)]
#[allow(non_camel_case_types, dead_code)]
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    NUMBER(i64), NAME(String), REGEX(String),
    LET, SET, PLUS, SLASH, OPEN, CLOSE, COLON, ARROW, END, BEGIN_BLOCK, END_BLOCK,
}
#[cfg(not(external))]
use parser::Token;

/// A text, and the tokens that it is made of.
struct Sample {
    text: String,
    tokens: Vec<(usize, Token, usize)>,
}

impl Sample {
    /// `'let` is the name `let`. With a layout, `;`, `{` and `}` become line breaks and indentation.
    fn new(words: &str) -> Sample {
        let mut sample = Sample { text: String::new(), tokens: Vec::new() };
        let mut depth = 0;
        for word in words.split(' ') {
            match word {
                ";" if cfg!(layout) => sample.add("\n", Token::END),
                "{" if cfg!(layout) => {
                    sample.add("\n", Token::END);
                    sample.add("", Token::BEGIN_BLOCK);
                    depth += 1;
                }
                "}" if cfg!(layout) => {
                    sample.add("", Token::END_BLOCK);
                    depth -= 1;
                }
                _ => {
                    if sample.text.ends_with('\n') {
                        sample.text += &"  ".repeat(depth);
                    }
                    sample.add(word.trim_start_matches('\''), token(word));
                    sample.text.push(' ');
                }
            }
        }
        sample
    }

    fn add(&mut self, text: &str, token: Token) {
        self.tokens.push((self.text.len(), token, self.text.len() + text.len()));
        self.text += text;
    }

    fn tokens(&self) -> Vec<(usize, Token, usize)> {
        self.tokens.clone()
    }
}

fn token(word: &str) -> Token {
    match word {
        "let" => Token::LET,
        "=" => Token::SET,
        "+" => Token::PLUS,
        "/" => Token::SLASH,
        "(" => Token::OPEN,
        ")" => Token::CLOSE,
        ":" => Token::COLON,
        ";" => Token::END,
        "{" => Token::BEGIN_BLOCK,
        "}" => Token::END_BLOCK,
        #[cfg(glr)]
        "=>" => Token::ARROW,
        #[cfg(contextual)]
        _ if word.starts_with('/') => Token::REGEX(word.to_string()),
        _ => word.parse().map_or(Token::NAME(word.replace('\'', "")), Token::NUMBER),
    }
}

/// Calls an entry with what the grammar asks for.
macro_rules! call {
    ($entry:ident, $log:ident $(, $input:expr)?) => {{
        #[cfg(not(generics))]
        let entry = parser::$entry;
        #[cfg(generics)]
        let entry = parser::$entry::<String>;
        $log.clear();
        #[cfg(parameter)]
        let outcome = entry(&mut $log $(, $input)?);
        #[cfg(not(parameter))]
        let outcome = entry($($input)?);
        outcome
    }};
}

/// The number of errors in the lossless tree, which must have the whole text.
#[cfg(tree)]
fn errors_of_tree(sample: &Sample) -> usize {
    #[cfg(not(generics))]
    let entry = parser::program_tree;
    #[cfg(generics)]
    let entry = parser::program_tree::<String>;
    #[cfg(lexer)]
    let tree = entry(&sample.text);
    #[cfg(not(lexer))]
    let tree = entry(&sample.text, sample.tokens());
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), sample.text);
    tree.errors().len()
}

fn valid(words: &str, value: &str, lets: &[&str]) {
    let sample = Sample::new(words);
    let mut log = Vec::<String>::new();
    let lets = if cfg!(parameter) { lets } else { &[] };
    macro_rules! check {
        ($found:expr) => {
            assert_eq!($found.as_deref(), Some(value), "{}", stringify!($found));
            assert_eq!(log, lets, "{}", stringify!($found));
        };
    }
    macro_rules! clean {
        ($outcome:expr) => {{
            let outcome = $outcome;
            outcome.value.filter(|_| outcome.errors.is_empty())
        }};
    }
    check!(call!(program, log, sample.tokens()).ok());
    check!(clean!(call!(program_repairing, log, sample.tokens())));
    #[cfg(messages)]
    check!(call!(program_with_message, log, sample.tokens()).ok());
    #[cfg(recovery)]
    check!(clean!(call!(program_recovering, log, sample.tokens())));
    #[cfg(lexer)]
    check!(clean!(call!(program_from_str, log, &sample.text)));
    #[cfg(all(lexer, not(contextual)))]
    check!(call!(program, log, parser::lex(&sample.text)).ok());
    let pushed = {
        let mut parser = call!(program_incremental, log);
        for token in sample.tokens() {
            assert!(parser.accepts(&token.1));
            parser.feed(token).unwrap();
        }
        parser.finish().ok()
    };
    check!(pushed);
    #[cfg(tree)]
    assert_eq!(errors_of_tree(&sample), 0);
    println!("{}\u{1e}", sample.text);
}

/// The statement in the middle lacks its `=`.
fn broken(before: &str, value_before: &str) {
    let sample = Sample::new(&format!("{before} let b 2 ; let c = 3 ;"));
    let wrong = sample.tokens.len() - 7;
    let span = sample.tokens[wrong].0..sample.tokens[wrong].2;
    let message = cfg!(messages).then_some("A name is followed by `=`.");
    let mut log = Vec::<String>::new();
    macro_rules! check {
        ($outcome:expr, $middle:expr) => {
            let outcome = $outcome;
            assert_eq!(outcome.value, Some(format!("{value_before} {} c=3", $middle)), "{}", stringify!($outcome));
            let errors: Vec<_> = outcome.errors.iter().map(|error| (error.span(), error.message)).collect();
            assert_eq!(errors, [(Some(span.clone()), message)], "{}", stringify!($outcome));
            assert!(outcome.render("input", &sample.text).contains("let b 2"));
            assert_eq!(log.iter().filter(|name| *name == "c").count(), usize::from(cfg!(parameter)));
        };
    }
    let error = call!(program, log, sample.tokens()).unwrap_err();
    let expected = format!("token: {:?}, expected: [\"\\\"=\\\"\"]", sample.tokens[wrong]);
    assert!(format!("{error:?}").contains(&expected), "{error:?}");
    #[cfg(messages)]
    assert_eq!(call!(program_with_message, log, sample.tokens()).unwrap_err().message, message);
    check!(call!(program_repairing, log, sample.tokens()), "b=2");
    #[cfg(recovery)]
    check!(call!(program_recovering, log, sample.tokens()), "?");
    #[cfg(lexer)]
    check!(call!(program_from_str, log, &sample.text), if cfg!(recovery) { "?" } else { "b=2" });
    let mut parser = call!(program_incremental, log);
    assert_eq!(sample.tokens().into_iter().position(|token| parser.feed(token).is_err()), Some(wrong));
    assert_eq!(parser.expected(), ["\"=\""]);
    #[cfg(tree)]
    assert_eq!(errors_of_tree(&sample), 1);
}

fn main() {
    valid("let a = 1 + ( b ) ; c : { let d = 2 / 3 ; 4 ; } 5 ;", "a=(1+b) c:[d=(2/3) 4] 5", &["a", "d"]);
    broken("a : { ( 1 ) ; }", "a:[1]");
    if cfg!(glr) {
        valid("a : { let f = ( x ) => ( x ) + 1 ; }", "a:[f=(<x:x>+1)]", &["f"]);
        broken("( x ) => ( x ) ;", "<x:x>");
    }
    if cfg!(contextual) {
        valid("a : { let 'let = /b/ / 'let ; }", "a:[let=(/b//let)]", &["let"]);
        broken("/b/ + 'let ;", "(/b/+let)");
    }
    if cfg!(all(glr, contextual)) {
        valid("( 'let ) => /a/ ; ( 'let ) / 2 ;", "<let:/a/> (let/2)", &[]);
    }
}
