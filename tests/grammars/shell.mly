/* Heredocs, raw strings and interpolation: actions that keep state, and give other tokens, several or none. */
%{
/// The length of a heredoc's body, and that with its closing line.
fn heredoc(rest: &str, tag: &str) -> Option<(usize, usize)> {
    let mut body = 0;
    for line in rest.split_inclusive('\n') {
        if line.trim_end() == tag {
            return Some((body, body + line.len()));
        }
        body += line.len();
    }
    None
}
%}
%state <tags: Vec<&'input str>> { Vec::new() }
%state <hashes: usize> { 0 }
%state <opened_at: usize> { 0 }
%token <&'input str> WORD r"[a-z]+" BODY RAW
%token PIPE "|" LPAREN "(" RPAREN ")"
%token HEREDOC r"<<[A-Z]+" { tags.push(&text[2..]); }
%token NL "\n" {
    lexer.emit(Token::NL);
    for tag in std::mem::take(&mut tags) {
        let start = lexer.span().end;
        let rest = lexer.rest();
        let (body, whole) = heredoc(rest, tag).unwrap_or((rest.len(), rest.len()));
        lexer.advance(whole);
        if body < whole {
            lexer.emit_at(Token::BODY(&rest[..body]), start..start + body);
        }
    }
}
%token QUOTE "\"" -> push(string)
%token CLOSE "}" -> pop
%skip r" +"
%skip r##"r#*""## { hashes = text.len() - 2; opened_at = lexer.span().start; } -> push(raw)
%at_end NL

%mode raw
%token <&'input str> PIECE r#"[^"]+"#
%match RAW r##""#*"## {
    if text.len() > hashes {
        lexer.pop_mode();
        lexer.emit_at(Token::RAW(text), opened_at..lexer.span().end);
    } else {
        lexer.emit(Token::PIECE(text));
    }
    text
}

%mode string
%match PIECE r#"[^"$]+"#
%token OPEN "${" -> push(main)
%token UNQUOTE r#"""# -> pop
%token CUT
%at_end CUT -> pop

%insert WORD { "_" }
%start <Vec<String>> lines
%type <String> line command word part
%%
lines: all = left_list(line)                               { all }

line: c = command?; NL; bodies = BODY*                     { format!("{}{bodies:?}", c.unwrap_or_default()) }

command: all = left_separated_nonempty_list("|", word+)    { all.iter().map(|words| words.join(" ")).collect::<Vec<_>>().join("|") }

word:
  | w = WORD                                               { w.to_string() }
  | HEREDOC                                                { "<<".to_string() }
  | pieces = PIECE*; RAW                                   { format!("raw<{}>", pieces.concat()) }
  | QUOTE; parts = part*; UNQUOTE                          { format!("<{}>", parts.concat()) }
  | QUOTE; parts = part*; CUT                              { format!("<{}...", parts.concat()) }
  | "("; command; ")"                                      { "()".to_string() }

part:
  | p = PIECE                                              { p.to_string() }
  | "${"; c = command; "}"                                 { c.chars().take(40).collect() }
