%pattern name r"\p{XID_Start}\p{XID_Continue}*"
%pattern digits r"[0-9]+"
%token <&'input str> NAME r"(?&name)" CALL r"(?&name)(?= *\()"
%token INT r"(?&digits)" FLOAT r"(?&digits)\.((?&digits)|(?!\.))"
%token IF "if" OPEN "(" RANGE ".." HASH "#" DIRECTIVE r"^#(?&name)"
%token MARK r"!" EARLY_MARK r"!(?=!*\()"
%skip r"\s+"
%skip "$" -> switch(nothing)
%mode nothing

%allow unused_token
%start <()> main
%%
main: IF {}
