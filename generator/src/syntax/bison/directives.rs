//! The directives that a `.y` file can have, and the arguments that each takes.

use super::reader::Rule;

/// What follows a directive.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Nothing,
    Number,
    String,
    OptionalString,
    /// A string, before which old files have an `=`.
    AssignedString,
    Code,
    Codes,
    NamedCode,
    CodeAndSymbols,
    Definition,
    Symbols,
    /// Symbols with their types, and for some directives their numbers and aliases.
    TypedSymbols,
    /// It is one of grmtools' own.
    Grmtools,
}

const DIRECTIVES: [(Shape, &str); 13] = [
    (
        Shape::TypedSymbols,
        "%token %term %nterm %type %left %right %nonassoc %binary %precedence",
    ),
    (Shape::Symbols, "%start"),
    (Shape::Number, "%expect %expect-rr"),
    (
        Shape::Nothing,
        "%default-prec %no-default-prec %debug %error-verbose %fixed-output-files %glr-parser \
         %locations %no-lines %nondeterministic-parser %pure-parser %token-table %verbose %yacc",
    ),
    (Shape::String, "%language %require %skeleton"),
    (Shape::OptionalString, "%defines %header"),
    (Shape::AssignedString, "%file-prefix %name-prefix %output"),
    (Shape::Code, "%initial-action"),
    (Shape::Codes, "%param %lex-param %parse-param"),
    (Shape::NamedCode, "%code %union"),
    (Shape::CodeAndSymbols, "%destructor %printer"),
    (Shape::Definition, "%define"),
    (
        Shape::Grmtools,
        "%grmtools %actiontype %avoid-insert %epp %expect-unused %implicit-tokens %parse-generics",
    ),
];

/// Those of Bison's that grmtools has too.
const SHARED: &str = "%token %left %right %nonassoc %start %expect %expect-rr";
/// Those of Bison's that could once be written with `_` for `-`.
const ONCE_UNDERSCORED: &str = "%default-prec %no-default-prec %error-verbose %expect-rr \
    %fixed-output-files %name-prefix %no-lines %pure-parser %token-table";

fn is_among(keyword: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == keyword)
}

pub fn all() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().flat_map(|(_, list)| list.split(' '))
}

pub struct Directive {
    /// As it is spelled today.
    pub keyword: String,
    pub shape: Shape,
}

impl Directive {
    pub fn find(written: &str) -> Option<Directive> {
        let keyword = written.replace('_', "-");
        let mut lists = DIRECTIVES.into_iter();
        let (shape, _) = lists.find(|(_, list)| is_among(&keyword, list))?;
        let is_spelled_right =
            written == keyword || shape == Shape::Grmtools || is_among(&keyword, ONCE_UNDERSCORED);
        is_spelled_right.then_some(Directive { keyword, shape })
    }

    pub fn is_only_bisons(&self) -> bool {
        self.shape != Shape::Grmtools && !is_among(&self.keyword, SHARED)
    }

    pub fn may_stand_among_rules(&self) -> bool {
        use Shape::{CodeAndSymbols, NamedCode, Symbols, TypedSymbols};
        [TypedSymbols, Symbols, NamedCode, CodeAndSymbols].contains(&self.shape)
            || self.keyword.ends_with("default-prec")
    }

    /// What Bison wants in its place, if it is deprecated.
    pub fn successor(&self) -> Option<&'static str> {
        match self.keyword.as_str() {
            "%error-verbose" => Some("%define parse.error verbose"),
            "%fixed-output-files" => Some("%output \"y.tab.c\""),
            "%name-prefix" => Some("%define api.prefix"),
            "%pure-parser" => Some("%define api.pure"),
            _ => None,
        }
    }
}

impl Shape {
    /// Whether the arguments are of this shape. The order within `TypedSymbols` is left to its reader.
    pub fn fits(self, arguments: &[Rule]) -> bool {
        use Rule::{character, code, equals, name, number, string, tag};
        let only = |list: &[Rule], kinds: &[Rule]| {
            !list.is_empty() && list.iter().all(|kind| kinds.contains(kind))
        };
        match self {
            Shape::Nothing => arguments.is_empty(),
            Shape::Number => arguments == [number],
            Shape::String => arguments == [string],
            Shape::OptionalString => matches!(arguments, [] | [string]),
            Shape::AssignedString => matches!(arguments, [string] | [equals, string]),
            Shape::Code => arguments == [code],
            Shape::Codes => only(arguments, &[code]),
            Shape::NamedCode => matches!(arguments, [code] | [name, code]),
            Shape::CodeAndSymbols => {
                matches!(arguments, [code, rest @ ..] if only(rest, &[name, character, string, tag]))
            }
            Shape::Definition => matches!(arguments, [name] | [name, name | string | code]),
            Shape::Symbols => only(arguments, &[name, character, string]),
            Shape::TypedSymbols => !arguments.is_empty(),
            Shape::Grmtools => true,
        }
    }

    /// As in "`%expect` takes one number".
    pub fn description(self) -> &'static str {
        match self {
            Shape::Nothing => "no arguments",
            Shape::Number => "one number",
            Shape::String | Shape::AssignedString => "one string",
            Shape::OptionalString => "one string or nothing",
            Shape::Code => "one piece of code in braces",
            Shape::Codes => "code in braces",
            Shape::NamedCode => "one piece of code in braces, which may follow a name",
            Shape::CodeAndSymbols => "code in braces, and then symbols or types",
            Shape::Definition => "a name, which a word, a string or code in braces may follow",
            Shape::Symbols | Shape::TypedSymbols | Shape::Grmtools => "one or more symbols",
        }
    }
}
