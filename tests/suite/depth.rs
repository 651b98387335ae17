//! Deep and long input: no stack overflows, and every value is dropped once.

use std::iter::{once, repeat_n, repeat_with};
use std::rc::Rc;

use crate::on_stack;

on_both_backends! { depth:
    fn nested(counter: &Rc<()>, depth: usize, middle: Token, closed: usize) -> impl Iterator<Item = Token> {
        repeat_with(|| OPEN(counter.clone())).take(depth).chain(once(middle)).chain(repeat_with(|| CLOSE).take(closed))
    }

    #[test]
    fn a_million_brackets_parse_on_a_small_stack() {
        on_stack(512, || {
            let counter = Rc::new(());
            let held = parser::nest(nested(&counter, 1_000_000, ITEM(counter.clone()), 1_000_000)).unwrap();
            assert_eq!((held.1, Rc::strong_count(&held.0)), (1_000_000, 2));
        });
    }

    #[test]
    fn a_list_of_ten_million_parses() {
        on_stack(512, || {
            let items = parser::items(repeat_n(Rc::new(()), 10_000_000).map(ITEM)).unwrap();
            assert_eq!((items.len(), Rc::strong_count(&items[0])), (10_000_000, 10_000_000));
        });
    }

    #[test]
    fn lent_values_survive_the_move_to_the_heap() {
        let counter = Rc::new(());
        let step = |index: usize| [ITEM(counter.clone()), PLUS(counter.clone())].into_iter().chain(index.is_multiple_of(7).then(|| OPEN(counter.clone())));
        let tokens = (0..70_000).flat_map(step).chain(once(ITEM(counter.clone()))).chain(repeat_with(|| CLOSE).take(10_000));
        assert_eq!(parser::sum(tokens).unwrap().1, 70_001);
        assert_eq!(Rc::strong_count(&counter), 1);
    }

    #[test]
    fn values_are_dropped_after_an_error_or_a_panic() {
        for depth in [3, 100_000] {
            let counter = Rc::new(());
            let error = parser::nest(nested(&counter, depth, ITEM(counter.clone()), 2)).err().unwrap();
            assert!(matches!(&error, trilith_runtime::ParseError::UnrecognizedEof { expected, .. } if expected == &["CLOSE"]));
            let parse = std::panic::AssertUnwindSafe(|| parser::nest(nested(&counter, depth, PANIC, depth)).is_ok());
            assert!(std::panic::catch_unwind(parse).is_err());
            assert_eq!(Rc::strong_count(&counter), 1);
        }
    }

    #[test]
    fn a_token_that_derives_nothing_still_has_debug() {
        assert_eq!(format!("{:?}", ITEM(Rc::new(()))), "ITEM");
    }
}

/// These would take hours if their cost were quadratic.
mod chains {
    use super::*;

    const LINKS: usize = 100_000;

    on_both_backends! { chain:
        fn chain() -> impl Iterator<Item = Token> {
            repeat_n([N, ARROW], LINKS).flatten().chain([N])
        }

        #[test]
        fn expected_can_follow_every_feed() {
            let mut chain_parser = parser::t_incremental();
            for token in chain() {
                assert!(chain_parser.feed(RIGHT).is_err());
                chain_parser.feed(token).unwrap();
                assert!(!chain_parser.expected().is_empty());
            }
            assert_eq!(chain_parser.finish(), Ok(LINKS));
        }

        #[test]
        fn a_prefix_can_be_long() {
            let (length, rest) = parser::t_incremental().finish_prefix(chain().chain([RIGHT])).unwrap();
            assert_eq!((length, rest.map(|(_, token, _)| token)), (LINKS, Some(RIGHT)));
        }

        #[test]
        fn every_few_links_can_need_a_repair() {
            let links = repeat_n([N, ARROW, N, ARROW, N, RIGHT, ARROW], LINKS / 5).flatten().chain([N]);
            let outcome = parser::t_repairing(links);
            assert_eq!((outcome.value, outcome.errors.len()), (Some(3 * LINKS / 5), LINKS / 5));
        }
    }
}

mod ll1 {
    use super::*;
    use parser::Token::*;

    trilith_runtime::parser_mod!(parser, "top_down_ll1");

    #[test]
    fn right_recursion_runs_as_a_loop() {
        on_stack(64, || {
            assert_eq!(
                parser::sum(repeat_n([N(1), PLUS], 500_000).flatten().chain([N(1)])),
                Ok(500_001)
            );
            assert_eq!(
                parser::sum(once(LP).chain(repeat_n(N(2), 500_000)).chain([RP])),
                Ok(1_000_000)
            );
        });
    }

    #[test]
    fn deep_nesting_is_an_error() {
        on_stack(1024, || {
            let nested =
                |depth| parser::sum(repeat_n(LP, depth).chain([N(7)]).chain(repeat_n(RP, depth)));
            assert_eq!(nested(600), Ok(7));
            assert_eq!(
                nested(1_000_000),
                Err(trilith_runtime::ParseError::ExtraToken {
                    token: (667, LP, 668)
                })
            );
        });
    }
}
