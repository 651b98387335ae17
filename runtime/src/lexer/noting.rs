//! A lexer that tells the log of a tree what it skips, and the entry that makes the tree of a text.

use core::marker::PhantomData;
use core::ops::Range;

use super::cursor::{Cursor, Emitted};
use super::lexicon::{Actions, Fault, Lexicon};
use super::source::TextSource;
use super::tables::{LexerTables, Rule};
use crate::automaton::machine::{State, Terminal};
use crate::automaton::tables::Compiled;
use crate::entries::Generated;
use crate::tree::recorder::{Recordable, Recorder, TreeOf, record};
use crate::tree::shapes::Kinds;

#[derive(Clone)]
pub struct Noting<X>(pub X);

impl<'input, X: Lexicon<'input>> Lexicon<'input> for Noting<X> {
    type Text = X::Text;
    type Token = X::Token;
    type Location = X::Location;
    type Error = X::Error;

    #[inline(always)]
    fn tables(&self) -> &'static LexerTables {
        self.0.tables()
    }

    #[inline(always)]
    fn fits(length: usize) -> bool {
        X::fits(length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(bytes: &[u8], at: usize, mode: State) -> (Rule, usize) {
        X::scan(bytes, at, mode)
    }

    #[inline(always)]
    fn change_mode(&self, rule: Rule, cursor: &mut Cursor<'input, X::Text>) {
        self.0.change_mode(rule, cursor);
    }

    #[inline(always)]
    fn terminal(token: &X::Token) -> Terminal {
        X::terminal(token)
    }
}

impl<'input, G: Recordable, Host, X: Actions<'input, Host>> Actions<'input, Recorder<G, Host>>
    for Noting<X>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(
        &mut self,
        recorder: &mut Recorder<G, Host>,
        rule: Rule,
        cursor: &mut Cursor<'input, X::Text>,
        emitted: &mut Emitted<X::Token>,
    ) -> Result<Option<X::Token>, Fault<X::Error>> {
        self.0.token(&mut recorder.host, rule, cursor, emitted)
    }

    #[inline(always)]
    fn locate(span: Range<usize>) -> Range<X::Location> {
        X::locate(span)
    }

    fn needs_host(&self) -> bool {
        self.0.needs_host()
    }

    #[inline(always)]
    fn note_match(
        recorder: &mut Recorder<G, Host>,
        rule: Rule,
        cursor: &Cursor<'input, X::Text>,
        is_skipped: bool,
    ) {
        if is_skipped {
            let is_in_comment = cursor.outer.last().is_some_and(|outer| outer.was_skipped);
            recorder.log.skip(rule, cursor.span(), is_in_comment);
        } else {
            recorder.log.is_in_comment = false;
        }
    }
}

/// Lexes and parses a text, and gives its tree.
#[inline]
pub fn tree_of_text<'input, K, G, Host, X>(
    _grammar: PhantomData<G>,
    host: Host,
    lexicon: X,
    text: &'input K::Text,
    start: State,
) -> TreeOf<'input, K, G>
where
    K: Kinds<Text = X::Text>,
    G: Recordable + Generated,
    X: Actions<'input, Host, Token = G::Token, Location = G::Location, Error = G::Error> + Clone,
{
    let source = TextSource::new(Noting(lexicon), text);
    let automaton = Compiled::default();
    record::<G, Host>(automaton, K::SHAPES, host, source, text.as_ref(), start).into_tree(text)
}
