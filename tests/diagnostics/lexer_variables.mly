%parameter <names: &mut Vec<String>>
%state <depth: usize>
%state <depth: u8> { 1 }
%state <text: String>
%state <lexer: u8>
%state <names: u8>
%state <self: u8>
%state <next: impl Fn()>
%pattern digit r"[0-9]"
%pattern digit r"\d"
%bytes
%token A "a" MAGIC b"PK"
%allow unlexed_token(MAGIC)
%skip "\\\n" -> join
%at_end
%at_end A
%mode inner
%at_end -> push(outer)
%at_end error
%mode inner main
%at_end -> pop
%start main
%%
main: A
