/* Code whose end only Rust's lexical rules can find. */
%{
pub const CLOSER: &str = "%}"; // Nor does this end the header: %}
pub const TWO_LINES: &str = "one
    two";
pub const LOOKALIKE: &str = "__ErrorRecovery
     const $Token";
%}
%token <i64> INT
%token A B C D E F G H I J K L M N O
%start <String> text
%start <Vec<&'static str>> untouched
%start <Vec<Vec<u8>>> nested
%start <fn(i64) -> Option<i64>> function
%start <Box<dyn Iterator<Item = [u8; 8 >> 1]>>> boxed
%%
text:
  | A { '{'.to_string() }
  | B { '\''.to_string() }
  | C { '\u{7d}'.to_string() }
  | D { "}".to_string() }
  | E { "\\".to_string() }
  | F { r#"a " }"#.to_string() }
  | G { r"\".to_string() }
  | H { fn k<'a>(x: &'a str, _: &str) -> &'a str { x } 'o: { if k("", "}").is_empty() { break 'o "label".into() } String::new() } }
  | I { 1 /* } /* { */ */ .to_string() }
  | J { let p = &"deref"; (*p).to_string() // don't
      }
  | K; n = INT { format!("$1 {:w$}", n, w = 4) }
  | L INT { macro_rules! both { ($loc:expr, $($x:expr),*) => { $loc $(+ $x)* }; } format!("{} {:?}", both!(1, $2, 3), $loc) }
  | M { "first
  second \
     third".to_string() }
  | N { format!("{}{}{}", b'}', br##"}"#"##.len(), c"}".count_bytes()) }
  | O { if TWO_LINES.contains('\n') { return trailer(); } String::new() }

/* Text that looks like the generator's own, wherever an action can end up. */
untouched:
  | A { vec!["__ErrorRecovery"] }
  | B { vec!["$Token $Spanned $", "a
     const b {
}

"] }
  | C; inner = inlined { vec![inner, r"raw
	__ErrorRecovery "] }

%inline inlined -> &'static str: D { if LOOKALIKE.is_empty() { return ""; } "in
  lined" }

nested: A { vec![vec![1], vec![]] }
function: A { |n| n.checked_neg() }
boxed -> Box<dyn Iterator<Item = [u8; 8 >> 1]>>: A { Box::new(std::iter::once([7; 4])) }
%%
fn trailer() -> String {
    "trailer".to_string()
}
