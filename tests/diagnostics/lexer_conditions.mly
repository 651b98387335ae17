%token A r"a(?=b)c" B r"(a(?!b))+" C r"a^b"
%token D r"(?<=a)b" E r"\bif\b" F r"a\z"
%token G r"a(?=b(?!c))" H r"(?=a)" I r".+?(?=;)"
%pattern word r"[a-z]+(?!:)"
%token J r"(?&word)!"
%start main
%%
main: A B C D E F G H I J
