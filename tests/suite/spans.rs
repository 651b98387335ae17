//! `$span`, and the types that are inferred from position keywords. `tests/engine` tries it on random grammars.

use std::ops::Range;

on_both_backends! { spans + ll1:
    use parser::Place;

    /// The token at index `i` lies at `10 * i + 2..10 * i + 5`.
    fn placed(tokens: &[Token]) -> Vec<(Place, Token, Place)> {
        let at = |offset| Place(Box::new(offset));
        tokens.iter().zip(0..).map(|(token, i)| (at(10 * i + 2), token.clone(), at(10 * i + 5))).collect()
    }

    fn plain(span: Range<Place>) -> Range<usize> {
        *span.start.0..*span.end.0
    }

    #[test]
    fn it_passes_over_empty_symbols_at_any_depth() {
        let nested = |tokens| plain(parser::nested(placed(tokens)).unwrap());
        assert_eq!(nested(&[A, B, COMMA]), 12..15);
        assert_eq!(nested(&[A, QUESTION, COMMA]), 12..15);
        assert_eq!(nested(&[A, PUB, B, QUESTION, COMMA]), 12..35);
        assert_eq!(nested(&[A, COMMA]), 5..5);
    }

    #[test]
    fn it_sees_through_inlining_and_the_library() {
        let inlined = |tokens| <[_; 2]>::from(parser::inlined(placed(tokens)).unwrap()).map(plain);
        assert_eq!(inlined(&[A, PUB, COMMA]), [12..15, 12..15]);
        assert_eq!(inlined(&[A, COMMA]), [5..5, 5..5]);
        assert_eq!(plain(parser::listed(placed(&[A, B, B, B, COMMA])).unwrap()), 12..35);
        assert_eq!(plain(parser::listed(placed(&[A, COMMA])).unwrap()), 5..5);
        assert_eq!(plain(parser::sequence(placed(&[A, B, QUESTION])).unwrap()), 12..15);
    }

    #[test]
    fn the_eof_token_counts_only_if_the_input_has_it() {
        let ended = |tokens| <[_; 2]>::from(parser::ended(placed(tokens)).unwrap()).map(plain);
        assert_eq!(ended(&[A]), [2..5, 5..5]);
        assert_eq!(ended(&[A, END]), [2..15, 12..15]);
    }

    #[test]
    fn positions_show_their_types() {
        let (start, end, between, whole) = parser::ends(placed(&[A, B])).unwrap();
        assert_eq!((*start.0, *end.0, plain(between), whole.map(plain)), (2, 5, 5..15, Some(2..15)));
    }
}

on_both_backends! { error_spans:
    #[test]
    fn the_span_of_error_has_the_tokens_that_it_stands_for() {
        let statements = |text| parser::main_recovering(parser::lex(text)).value.unwrap();
        assert_eq!(statements("start  = = ;"), [(7..12, 7..10)]);
        assert_eq!(statements("start  n = = n;"), [(7..15, 7..14)]);
        // The popped `target` begins with an empty symbol.
        assert_eq!(statements("start  n = = n;"), [(7..15, 7..14)]);
        assert_eq!(statements("start  n =  ;"), [(7..13, 7..10)]);
        assert_eq!(statements("start  ;  n = n;"), [(7..8, 5..5), (10..16, 10..11)]);
    }
}

mod repaired {
    trilith_runtime::parser_mod!(parser, "spans_code");
    use parser::{Place, Token::*};

    #[test]
    fn a_token_that_a_repair_made_up_does_not_count() {
        let at = |offset| Place(Box::new(offset));
        let valued = |tokens: [_; 3]| {
            let tokens = tokens
                .into_iter()
                .zip([0, 10, 20])
                .map(|(token, start)| (at(start), token, at(start + 3)));
            let (_, whole, number) = parser::valued_repairing(tokens).value.unwrap();
            [whole, number].map(|span| *span.start.0..*span.end.0)
        };
        assert_eq!(valued([A, B, COMMA]), [10..13, 3..3]);
        assert_eq!(valued([A, INT(1), COMMA]), [10..13, 10..13]);
    }
}
