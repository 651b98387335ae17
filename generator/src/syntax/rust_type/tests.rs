use super::parser::DEEPEST;
use super::tree::RustType;

fn parse(code: &str) -> RustType {
    RustType::parse(code)
}

fn text(ty: &RustType) -> String {
    ty.to_rust("Recovery")
}

fn substitute(template: &str, argument: &RustType) -> RustType {
    let mut lookup = |name: &str| Ok::<_, ()>((name == "X").then(|| argument.clone()));
    parse(template).substitute(&mut lookup).unwrap()
}

#[test]
fn a_type_is_written_as_rustfmt_would() {
    for code in [
        "()",
        "(A,)",
        "(A, &'a mut [u8], &str)",
        "&'a (A, B)",
        "::std::collections::HashMap<String, Vec<Foo<'a, 3>>>",
        "a::B<T>::C<U>",
        "Box<dyn for<'a> Fn(&'a str, u8) -> Vec<u8> + Send + 'static>",
        "&(dyn A + B)",
        "Box<dyn ::a::B<Item = u8>>",
        "<T as Iterator>::Item",
        "*const [u8; 4]",
        "unsafe extern \"C\" fn(*mut u8) -> !",
        "m!(a, b)",
    ] {
        assert_eq!(text(&parse(code)), code);
    }
}

#[test]
fn expressions_keep_their_spaces() {
    for code in [
        "Foo<[u8; 1 << 4], { A >= B }, {A==B}, { A < -1 }>",
        "[[u8; 8 >> 1]; A & &B]",
        "m![a - > b, 1 .. 2, & &c]",
    ] {
        assert_eq!(text(&parse(code)), code);
    }
}

#[test]
fn the_bounds_after_a_function_trait_are_not_part_of_it() {
    let named = parse("&mut (dyn FnMut(&u8) -> &u8 + Send + '_)").name_elided(|| "'a".to_string());
    assert_eq!(text(&named), "&'a mut (dyn FnMut(&u8) -> &u8 + Send + 'a)");
}

#[test]
fn the_known_forms_have_structure() {
    let RustType::Reference(reference) = parse("&'a mut a::B<'b, (C, [D; 2])>::E") else {
        panic!("not a reference");
    };
    assert_eq!(reference.lifetime.as_deref(), Some("'a"));
    assert!(reference.mutable);
    let RustType::Path(path) = &reference.target else {
        panic!("not a path");
    };
    let arguments = &path.segments[1].arguments;
    assert_eq!(arguments[0], RustType::Lifetime("'b".into()));
    assert_eq!(arguments[1].field(0), Some(parse("C")));
    assert!(matches!(arguments[1].field(1), Some(RustType::Opaque(_))));
    assert_eq!(arguments[1].field(2), None);
    let bare = reference.target.path_without_arguments();
    assert_eq!(bare.as_deref(), Some("a::B::E"));
    assert_eq!(parse("&A").path_without_arguments(), None);
}

#[test]
fn layout_makes_no_difference() {
    assert_eq!(parse("Vec :: < u8 , >"), parse("Vec<u8>"));
    assert_eq!(parse("[A<B<C> >;/* n */ 4]"), parse("[ A<B<C>>; // n\n4 ]"));
    assert!(parse("( /* nothing */ )").is_unit());
    assert_ne!(parse("dyn A"), parse("dynA"));
    assert_ne!(parse("&'a b"), parse("&'ab"));
    assert_ne!(parse("(A)"), parse("(A,)"));
}

#[test]
fn any_tokens_are_parsed_and_read_back() {
    let alphabet = ["&", "'a", "A", "(", ")", "<", ">", ",", "::", "["];
    for mut number in 0..alphabet.len().pow(4) {
        let mut code = String::new();
        for _ in 0..4 {
            code = format!("{code} {}", alphabet[number % alphabet.len()]);
            number /= alphabet.len();
        }
        let ty = parse(&code);
        assert_eq!(parse(&text(&ty)), ty, "{code}");
    }
}

#[test]
fn lifetimes_are_found_named_and_erased() {
    let ty = parse("(&'a A<'static, 'b>, [&'c u8; 2], for<'d> fn(&'d &'a u8), B<'_>)");
    assert_eq!(ty.free_lifetimes(), ["'a", "'b", "'c"]);

    let mut count = 0;
    let named = parse("(&A<'_>, fn(&u8) -> &u8, [&mut B; 2], &'a C)").name_elided(|| {
        count += 1;
        format!("'p{count}")
    });
    let expected = "(&'p1 A<'p2>, fn(&u8) -> &u8, [&'p3 mut B; 2], &'a C)";
    assert_eq!(named, parse(expected));

    let erased = parse("(&'a A<'static>, [&'b u8; 2])").erase_lifetimes();
    assert_eq!(erased, parse("(&A<'_>, [&u8; 2])"));
}

#[test]
fn a_later_segment_is_no_generic_name() {
    let ty = parse("(a::T, U::Item, [u8; N], &'a ())");
    assert!(!ty.mentions("T"));
    assert!(ty.mentions("U") && ty.mentions("N") && ty.mentions("'a"));
}

#[test]
fn substitution_gives_what_parsing_would() {
    let filled = substitute("(&X, a::X, X::Item, [X; 2], Vec<X>)", &parse("B<u8>"));
    let expected = "(&B<u8>, a::X, <B<u8>>::Item, [B<u8>; 2], Vec<B<u8>>)";
    assert_eq!(filled, parse(expected));

    let filled = substitute("(Option<X>, [X; 2])", &RustType::Recovery);
    assert_eq!(text(&filled), "(Option<Recovery>, [Recovery; 2])");
    assert_ne!(filled, parse(&text(&filled)));
}

#[test]
fn deep_types_are_opaque() {
    for opening in ["&", "(", "A<"] {
        let ty = parse(&opening.repeat(20_000));
        assert!(matches!(ty, RustType::Opaque(_)));
    }
    let mut ty = parse("u8");
    for _ in 0..2 * DEEPEST {
        let outer = RustType::tuple(vec![RustType::unit(), ty.clone()]);
        assert_eq!(parse(&text(&outer)), outer);
        assert_eq!(outer.field(1), Some(ty));
        ty = outer;
    }
    assert!(matches!(ty, RustType::Opaque(_)));
}
