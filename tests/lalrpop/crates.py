"""The real crates: how their callers change, how each is asked to parse a text, and where texts come from.

A change is a file, a regex and its replacement. Each must match.
"""

from dataclasses import dataclass, field


@dataclass
class Crate:
    name: str
    version: str
    # The grammars, each with the name of its parser's file.
    grammars: dict
    changes: list
    # The body of `fn parse(text: &str, show: &mut dyn FnMut(&dyn Debug))`.
    parse: str
    # `("strings",)` for the raw strings of its own Rust code, or a registry, a package and an extension.
    texts: tuple
    # Whether the build script has other work, so that a change puts `PARSERS` in it. Otherwise it is replaced.
    keeps_script: bool = False
    # The features that make the original run LALRPOP, and a file to remove for that.
    features: list = field(default_factory=list)
    generated: str = ""
    # Whether to race LALRPOP's recursive ascent too, which takes no grammar with a `!`.
    can_ascend: bool = False
    # In how many broken texts an action fails at a wrong token, and the two parsers report one error each.
    double_errors: int = 0
    # A regex for the part of an error that is made of `expected`, where LALRPOP's list can be too short. Its first group stays.
    hint: str = "^()$"
    # A regex for the items of a list whose order does not count.
    unordered: str = "^$"


def new_module(path):
    return (path, r"lalrpop_mod!\(", "trilith_runtime::parser_mod!(")


POLAR = Crate(
    "polar-core",
    "0.27.3",
    {"src/polar.lalrpop": "polar"},
    [
        new_module("src/parser.rs"),
        ("src/parser.rs", r"\{lalrpop_mod, ParseError\}", "ParseError"),
        ("src/parser.rs", r"(\w+)Parser::new\(\)\s*\.parse", lambda call: call[1].lower()),
        # `lalrpop_util` has respelled this since 0.19.
        ("src/parser.rs", r"ParseError::UnrecognizedEOF", "ParseError::UnrecognizedEof"),
    ],
    "show(&polar_core::parser::parse_lines(polar_core::sources::Source::new(text)));",
    ("strings",),
    can_ascend=True,
    double_errors=1,
)

SOLANG = Crate(
    "solang-parser",
    "0.3.5",
    {"src/solidity.lalrpop": "solidity"},
    [
        ("src/lib.rs", r"SourceUnitParser::new\(\)\.parse(\(.*\));", r"source_unit_recovering\1.into_value();"),
        ("src/tests.rs", r"SourceUnitParser::new\(\)\s*\.parse(\(.*\))", r"source_unit_recovering\1.into_value()"),
        # LALRPOP sorted these lists up to 0.20.
        ("src/lib.rs", r"expected\.join\(", "{ let mut sorted = expected.clone(); sorted.sort(); sorted }.join("),
    ],
    "show(&solang_parser::parse(text, 0));",
    ("npm", "@openzeppelin/contracts@5.7.0", ".sol"),
)

RUSTPYTHON = Crate(
    "rustpython-parser",
    "0.4.0",
    {"src/python.lalrpop": "python"},
    [
        ("src/lib.rs", r'include!\("python.rs"\)', 'include!(concat!(env!("OUT_DIR"), "/python.rs"))'),
        ("src/parser.rs", r"TopParser::new\(\)\s*\.parse", "top"),
        ("build.rs", r"(?s)fn main\(\).*?(?=fn gen_phf)", "fn main() { gen_phf(Path::new(&std::env::var_os(\"OUT_DIR\").unwrap())); PARSERS }\n"),
    ],
    'show(&rustpython_parser::parse(text, rustpython_parser::Mode::Module, "text"));',
    ("python", "", ".py"),
    keeps_script=True,
    features=["lalrpop"],
    can_ascend=True,
    hint=r'()(?:Some\(".*"\)|None)(?=\), offset)',
)

CEDAR = Crate(
    "cedar-policy-core",
    "4.16.0",
    {"src/parser/grammar.lalrpop": "policies", "src/validator/cedar_schema/grammar.lalrpop": "schemas"},
    [
        ("src/lib.rs", r"#\[macro_use\]\nextern crate lalrpop_util;", ""),
        ("src/validator/cedar_schema/parser.rs", r"use lalrpop_util::lalrpop_mod;", ""),
        ("src/parser/err.rs", r"lalr::lexer::Token", "super::text_to_cst::grammar::Token"),
        ("src/validator/cedar_schema/err.rs", r"lalr::lexer::Token", "super::parser::grammar::Token"),
        (
            "src/parser/text_to_cst.rs",
            r"POLICIES_PARSER\s*\.parse\((.*), src\)",
            r"grammar::policies_recovering(\1, grammar::lex(src)).into_value()",
        ),
        *[
            change
            for path, stem, call in [
                ("src/parser/text_to_cst.rs", "policies", "{}_recovering(errors, source, keep, grammar::lex(text)).into_value()"),
                ("src/validator/cedar_schema/parser.rs", "schemas", "{}(errors, source, keep, grammar::lex(text))"),
            ]
            for change in [
                new_module(path),
                (path, r'"/[\w/]+/grammar.rs"', f'"{stem}"'),
                (path, r"(?s)static \w+_PARSER:.*?;|use std::sync::LazyLock;", ""),
                (
                    path,
                    r"&\*\w+_PARSER,\s*grammar::(\w+)Parser::parse",
                    lambda found, call=call: "&(), |_, errors, source, keep, text| grammar::"
                    + call.format(found[1].lower().replace("ref", "parse_ref")),
                ),
            ]
        ],
    ],
    """if text.contains("entity ") {
        show(&cedar_policy_core::validator::cedar_schema::parser::parse_schema(text));
    } else {
        show(&cedar_policy_core::parser::text_to_cst::parse_policies(text));
    }""",
    ("strings",),
    double_errors=1,
    # Only the grammar of schemas has no `!`, and its errors are `ParseError`s with no `ToCST` around them.
    hint=r"(?<=^Err\(ParseErrors\(NonEmpty \{ head: ParseError )(.*?)expected: \[.*?\] \}, src",
    unordered=r"(?<=expected: \[).*?(?=\] \})",
)

NICKEL_STARTS = {
    "ExtendedTerm": "extended_term",
    "Term": "term",
    "FixedType": "fixed_type",
    "StaticFieldPath": "static_field_path",
    "CliFieldAssignment": "cli_field_assignment",
}

NICKEL = Crate(
    "nickel-lang-parser",
    "0.4.0",
    {"src/grammar.lalrpop": "grammar"},
    [
        # Its own API has a type for each start symbol, on which it implements its traits.
        (
            "src/lib.rs",
            r"(?s)use lalrpop_util::lalrpop_mod;.*?use grammar::__ToTriple;",
            'trilith_runtime::parser_mod!(generated, "grammar");\npub mod grammar {\n'
            + "".join(f"pub struct {name}Parser; impl {name}Parser {{ pub fn new() -> Self {{ Self }} }}\n" for name in NICKEL_STARTS)
            + "}",
        ),
        ("src/lib.rs", r"__ToTriple<.*?>", "trilith_runtime::Lexeme<usize, lexer::Token<'input>, error::ParseOrLexError>"),
        ("src/lib.rs", r"\(\$parser:ty, ", "($parser:ty, $entry:ident, "),
        ("src/lib.rs", r"Self::parse\(self, (.*)\)", r"generated::$entry(\1).into_value()"),
        ("src/lib.rs", r"grammar::(\w+)Parser,", lambda name: f"{name[0]} {NICKEL_STARTS[name[1]]}_recovering,"),
    ],
    """use nickel_lang_parser::{ErrorTolerantParser, ast::AstAlloc, files::Files, grammar::TermParser, lexer::Lexer};
    let (arena, file) = (AstAlloc::new(), Files::empty().add("text", String::new()));
    show(&TermParser::new().parse_tolerant(&arena, file, Lexer::new(text)));""",
    ("cargo", "nickel-lang-core@0.19.0", ".ncl"),
    generated="src/grammar.rs",
    # These are hash sets.
    unordered=r"(?<=excluded: \{).*?(?=\})",
)

ALL = [POLAR, SOLANG, RUSTPYTHON, CEDAR, NICKEL]
