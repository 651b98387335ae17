//! Renaming. In each case, `«old→new»` marks what must change, and a `‸` where the cursor is.

use super::{GRAMMAR, editing};

fn side(marked: &str, side: usize) -> String {
    let mut text = String::new();
    for (index, part) in marked.split(['«', '»']).enumerate() {
        text += if index % 2 == 0 {
            part
        } else {
            part.split('→').nth(side).unwrap()
        };
    }
    text
}

#[track_caller]
fn renames(new_name: &str, marked: &str) {
    let before = side(marked, 0);
    let (mut client, _folder) = editing(&before.replace('‸', ""));
    client.rename(GRAMMAR, &before, new_name).unwrap();
    assert_eq!(client.text(GRAMMAR), side(marked, 1).replace('‸', ""));
}

#[track_caller]
fn refuses(new_name: &str, text: &str, reason: &str) {
    let (mut client, _folder) = editing(&text.replace('‸', ""));
    let refusal = client.rename(GRAMMAR, text, new_name).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn a_token_is_renamed_in_every_declaration_and_in_rust() {
    renames(
        "B",
        r#"%{ const T: Token = Token::«A→B»; const U: u8 = other::Token::A; %}
        %token ‸«A→B» "a" C r"A" { lexer.emit(Token::«A→B»); }
        %left «A→B» "a" %eof «A→B» %match «A→B» "A" %insert «A→B» { A } %label «A→B» "A" %contextual «A→B»
        %fallback «A→B» C %split C = «A→B» «A→B» %layout N I D except «A→B» C %at_end «A→B» %attribute «A→B» [@A]
        %allow unused_token(«A→B») %type <A> list(«A→B») %%
        s: «A→B» "a" /* A */ %prec «A→B» | #[cfg(feature = "off")] «A→B»? f(A): A"#,
    );
}

#[test]
fn an_alias_is_renamed_apart_from_its_token() {
    let marked = r#"%token PLUS «"+"→"plus"» %left «"+"→"plus"» %%
        s: PLUS ‸«"\x2b"→"plus"» { "+" } f(X): X %if X == «"+"→"plus"»"#;
    renames("plus", marked);
    renames("\"plus\"", marked);
}

#[test]
fn a_rule_is_renamed_and_a_pun_keeps_its_variable() {
    renames(
        "term",
        "%token N %start «e→term» %type <u8> «e→term» %glr «e→term» %merge «e→term» { |e, _| e } %%
        let ‸«e→term» := «~→e» = «e→term»; N; { e } | N; ~ = «e→term»; <> | e = list(«e→term»); { e }",
    );
}

#[test]
fn a_binding_is_renamed_in_its_action_and_nowhere_else() {
    renames(
        "type",
        r#"%token N %% s:
          | «n→type» = N
          | N; mut ‸«n→type» = N { let m = S { «n→n: r#type», k: «n→r#type».n }; $span(«n→r#type»); format!("{«n→type»}"); |n| n }
          | n = N; list(n = N { n }) { n }"#,
    );
    renames(
        "sum",
        "%token N %% let e := N let s := («a→sum», b) = e; { ‸«a→sum» + b }",
    );
    renames(
        "sum",
        "%token N %% let e := N let s := «~→sum» = e; { ‸«e→sum» + 1 }",
    );
}

#[test]
fn the_other_names_are_renamed_too() {
    renames(
        "Item",
        "%% f(‸«X→Item») -> Vec<«X→Item», m::X>: list(-> «X→Item»: «X→Item») %if «X→Item» == \"a\" g(X): X",
    );
    renames("HIGH", "%token N %left «UP→HIGH» %% s: N %prec ‸«UP→HIGH»");
    renames(
        "text",
        "%token A \"a\" -> push(«inner→text») %mode main ‸«inner→text» %skip \" \" -> switch(«inner→text») %%",
    );
    renames(
        "d",
        r#"%pattern ‸«digit→d» r"[0-9]" %pattern two r"(?&«digit→d»)\(?&digit)" %skip r"(?&«digit→d»)" %%"#,
    );
    renames(
        "env",
        "%parameter <‸«e→env»: u8> %token N r\"n\" { «e→env» } %% s: N { «e→env» } | e = N { e }",
    );
}

#[test]
fn an_external_token_goes_on_matching_its_variant() {
    renames(
        "INT",
        "%external_tokens <T> %token <u8> ‸«Int→INT» \"int\"«→ = Int(<>)» %% s: «Int→INT» { Token::Int }",
    );
    renames(
        "END",
        "%external_tokens <T> %token ‸«Semi→END = Semi» %% s: «Semi→END»",
    );
    renames(
        "END",
        "%external_tokens <T> %token ‸«SEMI→END» = Semi %% s: «SEMI→END»",
    );
}

#[test]
fn broken_text_is_renamed_as_far_as_it_can_be_read() {
    renames(
        "b",
        "%token N %%\n‸«a→b»: N\ns:\n  | a = «a→b» ? = «a→b» { a }\n  | «a→b»\n",
    );
    refuses(
        "b",
        "%token N %%\n‸a: N\ns: N { f( a\nt: N",
        "cannot be read, from g.mly:3",
    );
    renames(
        "m",
        "%token N %%\na: ‸«n→m» = N { «n→m» }\ns: N { f( n\nt: N",
    );
}

#[test]
fn a_name_that_would_change_the_meaning_is_refused() {
    let taken = "already means something else";
    refuses("b", "%token N %% ‸a: N b: N", taken);
    refuses("N", "%token N %% ‸a: N", "already has a symbol");
    refuses("B", "%token ‸A B %%", taken);
    refuses("b", "%token A ‸\"a\" B \"b\" %%", "the alias of `B`");
    refuses("X", "%token N %% ‸a: N f(X): X a", taken);
    refuses("option", "%token N %% ‸f(X): X s: f(N) N?", taken);
    refuses("y", "%token N %% s: ‸x = N; y = N { x }", taken);
    refuses("f", "%token N %% s: ‸x = N { f(x) }", taken);
    refuses("y", "%token N %% s: ‸x = N { let y = 1; x + y }", taken);
    refuses(
        "many",
        "%token N %% ‸list(X): X s: N*",
        "stands for this rule",
    );
    refuses("many", "%token N %% s: ‸list(N)", "comes with Trilith");
    refuses("oops", "%% s: ‸error", "comes with Trilith");
    for name in ["", "a b", "1a", "a-b", "\"a\"", "a//"] {
        refuses(name, "%token N %% ‸s: N", "is not a name");
    }
    for name in ["let", "self", "error", "_"] {
        refuses(name, "%token N %% ‸s: N", "is reserved");
    }
    refuses("\"a\" \"b\"", "%token A ‸\"a\" %%", "An alias is");
}
