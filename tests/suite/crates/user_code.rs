//! The user's headers, types and actions reach the compiler as they were written.

use super::{LEXER, WAYS, run};

#[test]
fn a_header_may_start_with_inner_attributes_and_documentation() {
    let grammar = format!(
        "%{{
        //! Reads a number.
        // A plain comment.
        #![allow(unused_variables)]
        #![cfg(not(any()))]
        /*! Just one. */
        use super::ONE;
        %}}
        %{{ #![allow(dead_code)] fn spare() {{}} %}}
        {LEXER} %start <i64> one %% one: unused = INT {{ ONE }}"
    );
    let main = "#![deny(missing_docs)] //! A crate.
        pub mod parser;
        const ONE: i64 = 1;
        fn main() { assert_eq!(parser::one(parser::lex(\"5\")), Ok(1)); }";
    run(&[WAYS[0], WAYS[3]], &grammar, main);
}

#[test]
fn the_users_text_comes_through_as_it_is() {
    let grammar = "%{ pub const SHIFTED: usize = 6 & 3; %}
        %token <[u8; 8 >> 1]> A
        %start <([u8; 6 & 3], &'static str)> one
        %%
        one: a = A { ([a[0]; SHIFTED], \"__ErrorRecovery __rt::Some crate:: super::x $1 $loc <>
     const // /* \\r\") }";
    let main = "mod parser; fn main() {
        let text = \"__ErrorRecovery __rt::Some crate:: super::x $1 $loc <>\\n     const // /* \\r\";
        assert_eq!(parser::one([parser::Token::A([1; 4])]), Ok(([1; 2], text)));
    }";
    run(&[WAYS[0], WAYS[3]], grammar, main);
}
