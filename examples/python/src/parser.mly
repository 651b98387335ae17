/* Python 3.11, after chapters 2 and 6 to 8 of its language reference.

   No rule has an action. A production makes a node that is named after its rule or by its `[@name ...]`, and the
   names that it binds are the methods of that node's view. A `[@flat]` rule only groups alternatives.

   The few rules of the language that a grammar says badly, such as what can be assigned to, are in `checks`. */

%tree
%start module
%error <&'static str>

/* ---- Lines

   The lexer has the mode `main` for ordinary code. The others are for f-strings, and are explained with those. */

%layout NEWLINE INDENT DEDENT except "(" ")" "[" "]" "{" "}"

%pattern line_end r"\r\n|\r|\n"

%skip r"#[^\r\n]*" [@name comment]
/* A backslash joins two lines, so there must be a second. In the first column it leaves the indentation to that one. */
%pattern joins r"(\\(?&line_end))+"
%skip r"(?&joins)(?!(?s:.))" { Err("the text ends after a `\\` that joins two lines")? }
%skip r"^(?&joins)"
%skip r"(?&joins)" -> join

%mode main field field_brackets

%skip r"[ \t\f\r\n]+"

/* ---- Names and keywords */

/* Python 3.11 has Unicode 14. Four older characters were allowed in names only after that. */
%pattern name_start r"[_\p{XID_Start}&&\p{Age=14.0}]"
%pattern name_part r"[\p{XID_Continue}&&\p{Age=14.0}--[\u{200c}\u{200d}\u{30fb}\u{ff65}]]"
%token NAME r"(?&name_start)(?&name_part)*"

%token AND "and" AS "as" ASSERT "assert" ASYNC "async" AWAIT "await" BREAK "break" CLASS "class" CONTINUE "continue"
%token DEF "def" DEL "del" ELIF "elif" ELSE "else" EXCEPT "except" FALSE "False" FINALLY "finally" FOR "for"
%token FROM "from" GLOBAL "global" IF "if" IMPORT "import" IN "in" IS "is" LAMBDA "lambda" NONE "None"
%token NONLOCAL "nonlocal" NOT "not" OR "or" PASS "pass" RAISE "raise" RETURN "return" TRUE "True" TRY "try"
%token WHILE "while" WITH "with" YIELD "yield"

%token MATCH "match" CASE "case" UNDERSCORE "_"
%fallback NAME "match" "case" "_"

/* ---- Numbers */

%pattern digits r"[0-9](_?[0-9])*"
%pattern integer r"[1-9](_?[0-9])*|0(_?0)*|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+"
%pattern exponent r"[eE][+-]?(?&digits)"
%pattern float r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?|(?&digits)(?&exponent)"
%pattern imaginary r"((?&float)|(?&digits))[jJ]"

%token INTEGER r"(?&integer)" FLOAT r"(?&float)" IMAGINARY r"(?&imaginary)"
%match INTEGER r"0[0-9_]*[1-9][0-9]*" { Err("a decimal integer cannot start with 0; an octal one starts with `0o`")? }
/* Most keywords may touch a number, as in `1if x else 2`, but these three may not. */
%match INTEGER r"((?&integer)|(?&float)|(?&imaginary))(_+|as|async|from)|0[bBoOxX]" { Err("invalid number")? }

/* ---- Strings. Each of these four patterns is a string without its closing quotes. */

%pattern escape r"\\(\r\n|(?s:.))"
%pattern single r"'([^'\\\r\n]|(?&escape))*"
%pattern double r#""([^"\\\r\n]|(?&escape))*"#
%pattern long_single r"'''('{0,2}([^'\\]|(?&escape)))*"
%pattern long_double r#""""("{0,2}([^"\\]|(?&escape)))*"#
%pattern quoted r#"(?&single)'|(?&double)"|(?&long_single)'''|(?&long_double)""""#

%token STRING r"[rRuU]?(?&quoted)"
%token BYTES r"([bB][rR]?|[rR][bB])(?&quoted)"

/* ---- Operators and delimiters */

%token PLUS "+" MINUS "-" STAR "*" DOUBLE_STAR "**" SLASH "/" DOUBLE_SLASH "//" PERCENT "%" AT "@"
%token SHIFT_LEFT "<<" SHIFT_RIGHT ">>" AMPERSAND "&" BAR "|" CARET "^" TILDE "~"
%token LESS "<" GREATER ">" AT_MOST "<=" AT_LEAST ">=" EQUAL "==" NOT_EQUAL "!="
%token COMMA "," DOT "." ELLIPSIS "..." SEMICOLON ";" ARROW "->" ASSIGN "="
%token PLUS_ASSIGN "+=" MINUS_ASSIGN "-=" STAR_ASSIGN "*=" DOUBLE_STAR_ASSIGN "**=" SLASH_ASSIGN "/="
%token DOUBLE_SLASH_ASSIGN "//=" PERCENT_ASSIGN "%=" AT_ASSIGN "@=" SHIFT_LEFT_ASSIGN "<<=" SHIFT_RIGHT_ASSIGN ">>="
%token AMPERSAND_ASSIGN "&=" BAR_ASSIGN "|=" CARET_ASSIGN "^="

%mode main field_brackets
%token COLON ":" WALRUS ":="

%mode main
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]" LBRACE "{" RBRACE "}"
%match STRING r"(?i:[rub]|br|rb)?((?&single)|(?&double)|(?&long_single)|(?&long_double))" {
    Err("this string is never closed")?
}

/* ---- F-strings

   Their text has a mode for each kind of quote, and another if it is raw. A `{` there pushes `field`, whose own `:` or
   `}` returns to the text. Brackets in a field push `field_brackets`, where a `:` is an ordinary one.

       f"a{b[1:]:>{c}}"
         ^^      ^^^ ^^^    double
           ^^   ^   ^^      field
             ^^^            field_brackets */

%mode main field field_brackets
%pattern raw_f r"[fF][rR]|[rR][fF]"
%token FSTRING_START r"[fF]'" -> push(single)
%match FSTRING_START r#"[fF]""# -> push(double)
%match FSTRING_START r"[fF]'''" -> push(long_single)
%match FSTRING_START r#"[fF]""""# -> push(long_double)
%match FSTRING_START r"(?&raw_f)'" -> push(raw_single)
%match FSTRING_START r#"(?&raw_f)""# -> push(raw_double)
%match FSTRING_START r"(?&raw_f)'''" -> push(raw_long_single)
%match FSTRING_START r#"(?&raw_f)""""# -> push(raw_long_double)

%mode single raw_single
%token FSTRING_TEXT r"[^'{}\\\r\n]+"
%token FSTRING_END r"'" -> pop

%mode double raw_double
%match FSTRING_TEXT r#"[^"{}\\\r\n]+"#
%match FSTRING_END r#"""# -> pop

%mode long_single raw_long_single
%match FSTRING_TEXT r"[^'{}\\]+|'"
%match FSTRING_END r"'''" -> pop

%mode long_double raw_long_double
%match FSTRING_TEXT r#"[^"{}\\]+|""#
%match FSTRING_END r#"""""# -> pop

/* A short f-string that is not closed spoils only its own line. */
%mode single raw_single double raw_double
%skip r"(?&line_end)" -> pop

%mode single double long_single long_double
%pattern hex r"[0-9a-fA-F]"
%token ESCAPE r#"\\(\r\n|[^{}]|[0-7]{2,3}|x(?&hex){2}|u(?&hex){4}|U(?&hex){8}|N\{[^}'"\r\n]*\})"#

%mode raw_single raw_double raw_long_single raw_long_double
%match FSTRING_TEXT r"\\(\r\n|[^{}])"

%mode single double long_single long_double raw_single raw_double raw_long_single raw_long_double
%match FSTRING_TEXT r"\\"
%match LBRACE -> push(field)
%match RBRACE
/* In a format specification, two braces are two tokens. */
%token DOUBLED_BRACE r"\{\{|\}\}"
%contextual DOUBLED_BRACE

%mode field field_brackets
%match LPAREN -> push(field_brackets)
%match LBRACKET -> push(field_brackets)
%match LBRACE -> push(field_brackets)
%match RBRACE -> pop
/* A quote that starts no string is taken for the end of an f-string that lacks a `}`. */
%match FSTRING_END r#"'|"|'''|""""# { lexer.pop_mode(); } -> pop

%mode field_brackets
%match RPAREN -> pop
%match RBRACKET -> pop

%mode field
%token FORMAT_COLON r":" -> pop
%token CONVERSION r"![rsa](?=[:}])"
%match CONVERSION r"![a-zA-Z]?" { Err("a conversion is `!r`, `!s` or `!a`, directly before a `:` or a `}`")? }

/* ---- Precedence, from the loosest */

%left "or"
%left "and"
%precedence "not"
%left "|"
%left "^"
%left "&"
%left "<<" ">>"
%left "+" "-"
%left "*" "@" "/" "//" "%"
%precedence UNARY
%right "**"

/* Only the end of the line tells `match (x):` from a call, or `with (a, b):` from `with (a, b) as c:`. */
%glr match_as_name with_item

%%

module:
  | statements = left_list(statement)

%inline statement:
  | simple_statements
  | if_statement
  | while_statement
  | for_statement
  | try_statement
  | with_statement
  | match_statement
  | function_def
  | class_def

block:
  | statements = simple_statements
  | NEWLINE; INDENT; statements = left_nonempty_list(statement); DEDENT

/* ---- Simple statements */

simple_statements [@flat]:
  | statements = trailing_nonempty_list(";", simple_statement); NEWLINE

simple_statement [@flat]:
  | value = right_side                                           [@name expression_statement]
  | targets = left_nonempty_list(assigned); value = right_side   [@name assignment]
  | target = primary; operator = augmented_operator; value = right_side
                                                                 [@name augmented_assignment]
  | target = primary; ":"; annotation = expression; value = preceded("=", right_side)?
                                                                 [@name annotated_assignment]
  | "assert"; condition = expression; message = preceded(",", expression)?
                                                                 [@name assert_statement]
  | "pass"                                                       [@name pass_statement]
  | "del"; targets = commas(primary)                             [@name del_statement]
  | "return"; value = expressions?                               [@name return_statement]
  | "raise"                                                      [@name raise_statement]
  | "raise"; exception = expression; cause = preceded("from", expression)?
                                                                 [@name raise_statement]
  | "break"                                                      [@name break_statement]
  | "continue"                                                   [@name continue_statement]
  | "global"; names = left_separated_nonempty_list(",", NAME)    [@name global_statement]
  | "nonlocal"; names = left_separated_nonempty_list(",", NAME)  [@name nonlocal_statement]
  | import_statement
  | import_from

%inline assigned:
  | target = expressions; "="

%inline right_side:
  | expressions
  | yield_expression

augmented_operator [@flat]:
  | "+="
  | "-="
  | "*="
  | "@="
  | "/="
  | "//="
  | "%="
  | "**="
  | ">>="
  | "<<="
  | "&="
  | "^="
  | "|="

import_statement:
  | "import"; modules = left_separated_nonempty_list(",", imported_module)

import_from:
  | "from"; import_source; "import"; names = left_separated_nonempty_list(",", imported_name)
  | "from"; import_source; "import"; "("; names = commas(imported_name); ")"
  | "from"; import_source; "import"; star = "*"

import_source [@flat]:
  | module = dotted_name
  | dots = left_nonempty_list(dots); module = dotted_name?

%inline dots:
  | "."
  | "..."

imported_module:
  | name = dotted_name; alias = preceded("as", NAME)?

imported_name:
  | name = NAME; alias = preceded("as", NAME)?

dotted_name:
  | parts = left_separated_nonempty_list(".", NAME)

/* ---- Compound statements */

if_statement:
  | "if"; condition = named_expression; ":"; body = block; elif_clauses = left_list(elif_clause);
    else_clause = else_clause?

elif_clause:
  | "elif"; condition = named_expression; ":"; body = block

else_clause:
  | "else"; ":"; body = block

while_statement:
  | "while"; condition = named_expression; ":"; body = block; else_clause = else_clause?

for_statement:
  | async_keyword = ioption("async"); "for"; target = targets; "in"; iterable = expressions; ":"; body = block;
    else_clause = else_clause?

try_statement:
  | "try"; ":"; body = block; finally_clause = finally_clause
  | "try"; ":"; body = block; handlers = handlers; else_clause = else_clause?; finally_clause = finally_clause?

%inline handlers:
  | left_nonempty_list(except_clause)
  | left_nonempty_list(except_star_clause)

except_clause:
  | "except"; ":"; body = block
  | "except"; exception = expression; alias = preceded("as", NAME)?; ":"; body = block

except_star_clause [@flat]:
  | "except"; star = "*"; exception = expression; alias = preceded("as", NAME)?; ":"; body = block
    [@name except_clause]

finally_clause:
  | "finally"; ":"; body = block

/* Where both fit, as in `with (a, b):`, the brackets hold items and not a tuple. */
with_statement:
  | async_keyword = ioption("async"); "with"; "("; items = commas(with_item); ")"; ":"; body = block %dprec 1
  | async_keyword = ioption("async"); "with"; items = left_separated_nonempty_list(",", with_item); ":"; body = block

with_item:
  | context = expression
  | context = expression; "as"; target = target

/* ---- Definitions */

function_def:
  | decorators = ioption(decorators); async_keyword = ioption("async"); "def"; name = NAME; parameters = parameters;
    returns = preceded("->", expression)?; ":"; body = block

class_def:
  | decorators = ioption(decorators); "class"; name = NAME; arguments = arguments?; ":"; body = block

%inline decorators:
  | left_nonempty_list(decorator)

decorator:
  | "@"; value = named_expression; NEWLINE

parameters:
  | "("; items = ioption(commas(function_parameter)); ")"

function_parameter [@flat]:
  | name = NAME; annotation = preceded(":", expression)?; default = preceded("=", expression)?
                                                                    [@name parameter]
  | "*"; name = NAME; annotation = preceded(":", star_expression)?  [@name star_parameter]
  | "**"; name = NAME; annotation = preceded(":", expression)?      [@name double_star_parameter]
  | parameter_marker

lambda_parameters [@flat]:
  | items = commas(lambda_parameter)  [@name parameters]

lambda_parameter [@flat]:
  | name = NAME; default = preceded("=", expression)?  [@name parameter]
  | "*"; name = NAME                                   [@name star_parameter]
  | "**"; name = NAME                                  [@name double_star_parameter]
  | parameter_marker

parameter_marker [@flat]:
  | "/"  [@name positional_only_marker]
  | "*"  [@name keyword_only_marker]

/* ---- Pattern matching */

match_statement:
  | "match"; subject = subject; ":"; NEWLINE; INDENT; cases = left_nonempty_list(case_clause); DEDENT

subject [@flat]:
  | named_expression
  | elements = with_comma(element)  [@name tuple]

case_clause:
  | "case"; pattern = case_pattern; guard = preceded("if", named_expression)?; ":"; body = block

case_pattern [@flat]:
  | pattern
  | elements = with_comma(element_pattern)  [@name sequence_pattern]

pattern [@flat]:
  | alternatives
  | pattern = alternatives; "as"; name = NAME  [@name as_pattern]

alternatives [@flat]:
  | closed_pattern
  | alternatives = closed_pattern; "|"; left_separated_nonempty_list("|", alternative)  [@name or_pattern]

%inline alternative:
  | alternatives = closed_pattern

closed_pattern [@flat]:
  | "_"                                                        [@name wildcard_pattern]
  | name = NAME                                                [@name capture_pattern]
  | constant_pattern
  | "("; pattern = pattern; ")"                                [@name group_pattern]
  | "("; elements = ioption(with_comma(element_pattern)); ")"  [@name sequence_pattern]
  | "["; elements = ioption(commas(element_pattern)); "]"      [@name sequence_pattern]
  | "{"; entries = ioption(commas(entry_pattern)); "}"         [@name mapping_pattern]
  | class = qualified_name; "("; arguments = ioption(commas(argument_pattern)); ")"
                                                               [@name class_pattern]

constant_pattern [@flat]:
  | value = literal           [@name literal_pattern]
  | value = qualified_member  [@name value_pattern]

literal [@flat]:
  | "None"
  | "True"
  | "False"
  | strings
  | signed(real)
  | signed(IMAGINARY)
  | left = signed(real); operator = sign; right = IMAGINARY  [@name binary]

%inline real:
  | INTEGER
  | FLOAT

%inline sign:
  | "+"
  | "-"

signed [@flat] (number):
  | number
  | operator = "-"; operand = number  [@name unary]

qualified_name [@flat]:
  | NAME
  | qualified_member

qualified_member [@flat]:
  | value = qualified_name; "."; name = NAME  [@name attribute]

element_pattern [@flat]:
  | pattern
  | "*"; name = NAME  [@name star_pattern]

entry_pattern [@flat]:
  | key = constant_pattern; ":"; pattern = pattern  [@name key_pattern]
  | "**"; name = NAME                               [@name double_star_pattern]

argument_pattern [@flat]:
  | pattern
  | name = NAME; "="; pattern = pattern  [@name keyword_pattern]
  | name = "_"; "="; pattern = pattern   [@name keyword_pattern]

/* ---- Expressions, from the loosest. A name, a number or a plain string is just its token.

   The rules that mostly hand one operand on are `%inline`, which saves the parser a step at each level. */

yield_expression [@flat]:
  | "yield"; value = expressions?        [@name yield]
  | "yield"; "from"; value = expression  [@name yield_from]

%inline expressions:
  | star_expression
  | bare_tuple

bare_tuple [@flat]:
  | elements = with_comma(star_expression)  [@name tuple]

%inline star_expression:
  | expression
  | starred(arithmetic)

%inline element:
  | named_expression
  | starred(arithmetic)

starred [@flat] (operand):
  | "*"; value = operand  [@name starred]

double_starred [@flat] (operand):
  | "**"; value = operand  [@name double_starred]

%inline named_expression:
  | expression
  | walrus

walrus:
  | target = name; ":="; value = expression

expression [@flat]:
  | logical
  | value = logical; "if"; condition = logical; "else"; otherwise = expression
                                                                       [@name conditional]
  | "lambda"; parameters = lambda_parameters?; ":"; body = expression  [@name lambda]

%inline logical:
  | arithmetic
  | logical_operation

logical_operation [@flat]:
  | operands = arithmetic; left_nonempty_list(compared)  [@name comparison]
  | operator = "not"; operand = logical                  [@name unary]
  | left = logical; operator = "and"; right = logical    [@name boolean]
  | left = logical; operator = "or"; right = logical     [@name boolean]

%inline compared:
  | operators = comparison_operator; operands = arithmetic

comparison_operator [@flat]:
  | "<"
  | ">"
  | "=="
  | ">="
  | "<="
  | "!="
  | "in"
  | "is"
  | "not" "in"  [@name not_in]
  | "is" "not"  [@name is_not]

%inline arithmetic:
  | primary
  | arithmetic_operation

arithmetic_operation [@flat]:
  | "await"; value = primary                                           [@name await]
  | operator = unary_operator; operand = arithmetic %prec UNARY        [@name unary]
  | left = arithmetic; operator = binary_operator; right = arithmetic  [@name binary]

%inline unary_operator:
  | "+"
  | "-"
  | "~"

%inline binary_operator:
  | "|"
  | "^"
  | "&"
  | "<<"
  | ">>"
  | "+"
  | "-"
  | "*"
  | "@"
  | "/"
  | "//"
  | "%"
  | "**"

primary [@flat]:
  | name
  | INTEGER
  | FLOAT
  | IMAGINARY
  | strings
  | "None"
  | "True"
  | "False"
  | "..."
  | value = primary; "."; name = NAME                   [@name attribute]
  | value = primary; "["; indices = commas(index); "]"  [@name subscript]
  | function = primary; arguments = call_arguments      [@name call]
  | "("; value = named_expression; ")"                  [@name parenthesized]
  | "("; value = yield_expression; ")"                  [@name parenthesized]
  | "("; elements = ioption(with_comma(element)); ")"   [@name tuple]
  | "["; elements = ioption(commas(element)); "]"       [@name list]
  | "{"; elements = commas(element); "}"                [@name set]
  | "{"; entries = ioption(commas(entry)); "}"          [@name dict]
  | "(" comprehension(named_expression) ")"             [@name generator]
  | "[" comprehension(named_expression) "]"             [@name list_comprehension]
  | "{" comprehension(named_expression) "}"             [@name set_comprehension]
  | "{" comprehension(key_value) "}"                    [@name dict_comprehension]

/* A statement can start with either `match`, so `%fallback` alone cannot tell where an expression starts with one. */
%inline name:
  | NAME
  | match_as_name

match_as_name [@flat]:
  | "match"

index [@flat]:
  | named_expression
  | starred(expression)
  | lower = ioption(expression); ":"; upper = expression?; step = preceded(":", expression?)?  [@name slice]

%inline call_arguments:
  | arguments
  | "("; items = bare_generator; ")"  [@name arguments]

arguments:
  | "("; items = ioption(commas(argument)); ")"

%inline argument:
  | named_expression
  | starred(expression)
  | double_starred(expression)
  | name = name; "="; value = expression  [@name keyword_argument]

entry [@flat]:
  | key_value
  | double_starred(arithmetic)

key_value:
  | key = expression; ":"; value = expression

bare_generator [@flat]:
  | comprehension(named_expression)  [@name generator]

%inline comprehension(item):
  | element = item; clauses = left_nonempty_list(for_clause)

for_clause:
  | async_keyword = ioption("async"); "for"; target = targets; "in"; iterable = logical;
    conditions = left_list(preceded("if", logical))

/* What `for` and `with` assign to. It has no operators, so the `in` after it is not one. */
targets [@flat]:
  | target
  | elements = with_comma(target)  [@name tuple]

%inline target:
  | primary
  | starred(primary)

/* ---- Strings */

%inline strings:
  | string
  | parts = string; left_nonempty_list(next_string)  [@name concatenation]

%inline next_string:
  | parts = string

%inline string:
  | STRING
  | BYTES
  | f_string

f_string:
  | start = FSTRING_START; parts = left_list(f_string_part); FSTRING_END

%inline f_string_part:
  | f_string_text
  | DOUBLED_BRACE
  | field(format_part)

%inline f_string_text:
  | FSTRING_TEXT
  | ESCAPE

/* A field in a format specification has only text in its own. */
%inline format_part:
  | f_string_text
  | field(f_string_text)

field [@flat] (part):
  | "{"; value = field_value; equals = "="?; conversion = CONVERSION?; format = format(part)?; "}"
    [@name replacement_field]

field_value [@flat]:
  | expression
  | bare_tuple
  | yield_expression
  | bare_generator

format [@flat] (part):
  | FORMAT_COLON; parts = left_list(part)  [@name format_spec]

/* ---- Lists */

/* One or more, and perhaps a last comma. */
%inline commas(item):
  | items = trailing_nonempty_list(",", item)

/* The same with at least one comma, which is what makes a tuple. */
%inline with_comma(item):
  | first = item; ","; rest = trailing_list(",", item)
