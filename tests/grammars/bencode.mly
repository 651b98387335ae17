/* BitTorrent's encoding, which is bytes and not text. */
%bytes
%token <i64> INT r"i-?[0-9]+e" { std::str::from_utf8(&text[1..text.len() - 1])?.parse()? }
%token <&'input [u8]> STRING r"[0-9]+:" {
    let length = std::str::from_utf8(&text[..text.len() - 1])?.parse()?;
    lexer.rest().get(..length).ok_or(())?;
    lexer.advance(length)
}
%token <&'input [u8]> HIGH r"[\x80-\xff]+"
%token LIST "l" END "e"
%start <Vec<Vec<u8>>> value
%%
value:
  | n = INT                      { vec![n.to_string().into_bytes()] }
  | bytes = STRING | bytes = HIGH { vec![bytes.to_vec()] }
  | "l"; all = value*; "e"       { all.concat() }
