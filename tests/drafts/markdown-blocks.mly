// Markdown's blocks. A slash stands for a line end.
// keeps: # a b / c d / e / / - f / - g /
// keeps: - a / - b / / c /
// keeps: 1 . a / 2 . b [ c d ] ( e ) /
// keeps: > a / > b / / # # c /
%{
#[derive(Debug)]
pub enum Block { Heading(usize, String), Paragraph(Vec<String>), List(Vec<String>), Quote(Vec<String>), Blank }
%}
%token NL "/"
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token HASH "#" GT ">" MINUS "-" DOT "." LBRACKET "[" RBRACKET "]" LPAREN "("
%token RPAREN ")"
%skip " "
%start <Vec<Block>> document
%%
document: bs = block* { bs }
block -> Block:
  | h = "#"+; l = line { Block::Heading(h.len(), l) }
  | ls = line+ { Block::Paragraph(ls) }
  | ls = item+ { Block::List(ls) }
  | ls = preceded(">", line)+ { Block::Quote(ls) }
  | NL { Block::Blank }
item -> String:
  | "-"; l = line { l }
  | INT; "."; l = line { l }
line -> String: xs = inline+; NL { xs.concat() }
inline -> String:
  | t = text { t }
  | "["; t = text; "]"; "("; u = ID; ")" { format!("<a href={u}>{t}</a>") }
text -> String: ws = ID+ { ws.join(" ") }
