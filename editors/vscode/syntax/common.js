// What both sections of a grammar have: comments, aliases, attributes and symbols.

const { NAME, groups, include, regex, whole } = require("./notation");
const { CHARACTER, NEXT_SECTION } = require("./rust");

const ATTRIBUTE_END = regex`\]|${NEXT_SECTION}`;

const repository = {
  comment: {
    patterns: [
      // It takes its line break, so that a rule which looks behind does not see the comment's last character.
      { match: regex`//.*\n?`, name: "comment.line.double-slash.trilith" },
      { begin: regex`/\*`, end: regex`\*/`, name: "comment.block.trilith" },
      ...include("nesting-comment"),
    ],
  },
  "nesting-comment": {
    begin: regex`\(\*`,
    end: regex`\*\)`,
    name: "comment.block.nesting.trilith",
    patterns: include("nesting-comment"),
  },
  alias: {
    begin: '"',
    end: '"|$',
    name: "string.quoted.double.trilith",
    patterns: [{ match: regex`\\(?:[nrt0\\'"]|x\h{2}|u\{[\h_]+\})`, name: "constant.character.escape.trilith" }],
  },
  attribute: {
    begin: regex`(%?\[@)(${NAME})?`,
    end: ATTRIBUTE_END,
    name: "meta.attribute.trilith",
    beginCaptures: groups("punctuation.definition.attribute.trilith", "entity.other.attribute-name.trilith"),
    endCaptures: whole("punctuation.definition.attribute.trilith"),
    patterns: include("attribute-text"),
  },
  // The text of an attribute is not Rust, but it has Rust's literals and comments.
  "attribute-text": {
    patterns: [
      { begin: regex`\[`, end: ATTRIBUTE_END, patterns: include("attribute-text") },
      { match: CHARACTER, name: "string.quoted.single.char.rust" },
      { match: "//.*", name: "comment.line.double-slash.rust" },
      ...include("rust-comment", "rust-string", "rust-raw-string"),
      { match: regex`\w+` },
    ],
  },
  // Only the language server knows which names are tokens. Until it says, a capital letter marks one.
  symbol: {
    patterns: [
      ...include("alias"),
      { match: regex`\berror\b`, name: "constant.language.error.trilith" },
      { match: regex`\b\p{Lu}\w*`, name: "variable.other.enummember.trilith" },
      { match: NAME, name: "entity.name.function.reference.trilith" },
    ],
  },
  mark: {
    patterns: [
      { match: regex`\b[0-9]+\b`, name: "constant.numeric.trilith" },
      { match: regex`\|`, name: "keyword.operator.alternative.trilith" },
      { match: "[?*+]", name: "keyword.operator.modifier.trilith" },
      { match: "=", name: "keyword.operator.assignment.trilith" },
      { match: "[,;]", name: "punctuation.separator.trilith" },
      { match: "[()]", name: "punctuation.section.parentheses.trilith" },
    ],
  },
};

module.exports = { repository };
