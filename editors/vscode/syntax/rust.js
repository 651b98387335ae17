// The Rust within a grammar: headers, actions, types and the patterns of tokens.
//
// Rust's own TextMate grammar cannot be trusted to find where such code ends. It takes the `{` of `fn f() {` for a part
// of the signature, and after `Limit<n` or a half-typed `use` it waits for a `>` or a `;` in the rest of the file.
//
// So the rules here follow the brackets, strings and comments themselves, as generator/src/syntax/rust.pest does. What
// lies between those on one line is a *run*. A run is given to Rust's grammar as a capture, and whatever that grammar
// leaves open is dropped at the capture's end. The action `{ if Limit<n { $1 } else { "}" } }` has these runs:
//
//     ` if Limit<n `    ` else `    ` "}" `    and the blanks around `$1` and before the last brace.

const { NAME, groups, include, oneOf, regex, whole } = require("./notation");

const BLOCK = "meta.embedded.block.rust source.rust";
const INLINE = "meta.embedded.inline.rust source.rust";

// A literal that ends on its line is a part of a run. A longer one has a rule of its own.
const STRING = regex`[bc]?"(?:\\.|[^"\\])*+"`;
const RAW_STRING = regex`[bc]?r(?<hashes>#*+)".*?"\k<hashes>`;
const CHARACTER = regex`b?'(?:\\.[^'\n]*+|[^'\n])'`;
const WORD = regex`(?![bc]?(?:r#*+)?")\w++`;

const POSITIONS = "span|startpos|endpos|symbolstartpos|startofs|endofs|symbolstartofs|loc|sloc|leftpos|rightpos";
const FRAGMENTS = "block|expr|ident|item|lifetime|literal|meta|pat|pat_param|path|stmt|tt|ty|vis";

/** A keyword of an action. With a fragment after it, as in `$loc:expr`, it is the variable of a macro. */
const KEYWORD = regex`\$(?:[0-9]+|report|${POSITIONS})\b(?!:(?:${FRAGMENTS})\b)`;

/** Code whose closing bracket is not yet typed ends with its section. */
const NEXT_SECTION = regex`^(?=%%)`;

/** A type cannot hold a `%` or an unmatched bracket, so one that is never closed ends there. */
const NOT_A_TYPE = regex`(?=[%)\]}])`;

/** The rule for a run that ends before `stop`. The `marks` are taken whole, even if a part of one would stop it. */
function runBefore(stop, ...marks) {
  const other = regex`(?!/\*|${stop})[^"\w]`;
  return {
    match: `${oneOf(STRING, RAW_STRING, CHARACTER, WORD, "//.*", ...marks, other)}++`,
    captures: { 0: { patterns: [{ include: "source.rust" }] } },
  };
}

/** The patterns of code in which the caller's own rules handle what matches `stop`. */
function codeBefore(stop, ...marks) {
  return [runBefore(stop, ...marks), ...include("rust-comment", "rust-string", "rust-raw-string")];
}

function enclosed(begin, end, punctuation, patterns) {
  return { begin, end, beginCaptures: whole(punctuation), endCaptures: whole(punctuation), patterns };
}

const keyword = { match: KEYWORD, name: "variable.language.trilith" };
const inRuleAction = [keyword, ...include("rust-braces-with-keywords"), ...codeBefore(`[{}]|${KEYWORD}`)];
const inPlainAction = [...include("rust-braces"), ...codeBefore("[{}]")];
const inBrackets = [
  ...include("rust-braces", "rust-parentheses", "rust-square-brackets"),
  ...codeBefore(regex`[(){}\[\]]`),
];
const inAngles = [
  ...include("rust-angles", "rust-braces", "rust-parentheses", "rust-square-brackets"),
  ...codeBefore(regex`[<>%(){}\[\]]`, "->"),
];

const BRACES_END = regex`\}|${NEXT_SECTION}`;
const PARENTHESES_END = regex`\)|(?=[\]}])|${NEXT_SECTION}`;
const SQUARE_BRACKETS_END = regex`\]|(?=[)}])|${NEXT_SECTION}`;
const ANGLES_END = `>|${NOT_A_TYPE}`;

const nested = {
  "rust-comment": { begin: regex`/\*`, end: regex`\*/`, name: "comment.block.rust", patterns: include("rust-comment") },
  "rust-string": {
    begin: '[bc]?"',
    end: '"',
    name: "string.quoted.double.rust",
    patterns: [{ match: regex`\\(?:x\h{2}|u\{[\h_]+\}|.|$)`, name: "constant.character.escape.rust" }],
  },
  "rust-raw-string": { begin: '[bc]?r(#*)"', end: regex`"\1`, name: "string.quoted.double.rust" },
  "rust-braces": enclosed(regex`\{`, BRACES_END, "punctuation.brackets.curly.rust", inPlainAction),
  "rust-braces-with-keywords": enclosed(regex`\{`, BRACES_END, "punctuation.brackets.curly.rust", inRuleAction),
  "rust-parentheses": enclosed(regex`\(`, PARENTHESES_END, "punctuation.brackets.round.rust", inBrackets),
  "rust-square-brackets": enclosed(regex`\[`, SQUARE_BRACKETS_END, "punctuation.brackets.square.rust", inBrackets),
  "rust-angles": enclosed("<", ANGLES_END, "punctuation.brackets.angle.rust", inAngles),
};

const outermost = {
  // A header ends at its `%}`, however many braces are open.
  header: {
    ...enclosed(regex`%\{`, regex`%\}|${NEXT_SECTION}`, "keyword.control.header.trilith", codeBefore(regex`%\}`)),
    contentName: BLOCK,
  },
  "rule-action": {
    ...enclosed(regex`\{`, BRACES_END, "punctuation.section.action.trilith", inRuleAction),
    contentName: BLOCK,
  },
  "declaration-action": {
    ...enclosed(regex`\{`, BRACES_END, "punctuation.section.action.trilith", inPlainAction),
    contentName: BLOCK,
  },
  // This is a type in a declaration, and a point-free action in a rule.
  angled: { ...enclosed("<", ANGLES_END, "punctuation.definition.angled.trilith", inAngles), contentName: INLINE },
  "rule-type": {
    begin: "->",
    end: `(?=:(?!:)|==|[|{>])|${NOT_A_TYPE}`,
    beginCaptures: whole("keyword.operator.arrow.trilith"),
    contentName: INLINE,
    patterns: [
      ...include("rust-angles", "rust-parentheses", "rust-square-brackets"),
      ...codeBefore(regex`==|[:|<>%(){}\[\]]`, "->", "::"),
    ],
  },
  condition: {
    ...enclosed(regex`#\[`, regex`\]|(?=%)`, "punctuation.definition.attribute.trilith", codeBefore(regex`[\]%]`)),
    name: "meta.attribute.cfg.trilith",
    contentName: INLINE,
  },
  // The pattern after the `=` of a token. It is over as soon as a name or a closing bracket that is no comment's is read.
  "token-pattern": {
    begin: "=",
    end: regex`(?<=[\w)}])(?<!\*\))|(?=[^\s\w({/])`,
    beginCaptures: whole("keyword.operator.assignment.trilith"),
    patterns: [
      ...include("comment", "declaration-action"),
      { begin: regex`(${NAME})(\()`, end: PARENTHESES_END, ...variant("round") },
      { begin: regex`(${NAME}) *(\{)`, end: BRACES_END, ...variant("curly") },
      { match: NAME, name: `${INLINE} entity.name.type.rust` },
    ],
  },
  // Nothing follows the trailer, so Rust's grammar can have it whole. This is also what makes the editor load that
  // grammar, as it does not look into captures for the grammars that it needs.
  trailer: {
    begin: "%%",
    end: "(?!)",
    beginCaptures: whole("keyword.control.separator.trilith"),
    contentName: BLOCK,
    patterns: [{ include: "source.rust" }],
  },
};

/** All but the bounds of the rule for a variant with fields, whose brackets have this shape. */
function variant(shape) {
  const bracket = `punctuation.brackets.${shape}.rust`;
  return {
    name: INLINE,
    beginCaptures: groups("entity.name.type.rust", bracket),
    endCaptures: whole(bracket),
    patterns: inBrackets,
  };
}

module.exports = { CHARACTER, NEXT_SECTION, repository: { ...nested, ...outermost } };
