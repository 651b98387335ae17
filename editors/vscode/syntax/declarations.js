// The section before the first `%%`. A declaration goes from its keyword to the next `%` or `#[`.

const { NAME, groups, include, regex, whole } = require("./notation");

const KEYWORD = "keyword.other.declaration.trilith";
const TRANSITION = "keyword.control.transition.trilith";
const MODE = "entity.name.namespace.mode.trilith";
const PATTERN = "variable.other.property.pattern.trilith";
const PARENTHESIS = "punctuation.section.parentheses.trilith";

/** A declaration whose keyword matches `keyword`. Its `own` patterns come before those for symbols and marks. */
function declaration(keyword, ...own) {
  return {
    begin: regex`%(?:${keyword})\b`,
    end: regex`(?=%|#\[)`,
    beginCaptures: whole(KEYWORD),
    patterns: [
      ...include("comment", "regex", "attribute", "angled", "declaration-action", "transition"),
      ...own,
      ...include("symbol", "mark"),
    ],
  };
}

const tokenName = { match: NAME, name: "variable.other.enummember.trilith" };

const repository = {
  declarations: {
    patterns: [
      ...include("comment", "header", "attribute", "condition"),
      declaration("token", ...include("token-pattern"), tokenName),
      declaration("start", { match: regex`\bpub\(crate\)`, name: "storage.modifier.visibility.trilith" }),
      declaration("mode", { match: NAME, name: MODE }),
      declaration("pattern", { match: NAME, name: PATTERN }),
      declaration("layout", { match: regex`\bexcept\b`, name: "keyword.other.except.trilith" }),
      declaration("allow", ...include("allowed-symbols"), { match: NAME, name: "support.constant.warning.trilith" }),
      declaration(regex`\w+`),
    ],
  },
  "allowed-symbols": {
    begin: regex`\(`,
    end: regex`\)|(?=%)`,
    captures: whole(PARENTHESIS),
    patterns: include("comment", "symbol", "mark"),
  },
  // A backslash before a quote is no escape, as the quote may end the raw string.
  regex: {
    begin: regex`\br(#*)"`,
    end: regex`"\1`,
    name: "string.regexp.trilith",
    patterns: [
      { match: regex`\\(?:[pPux]\{[^"}]*\}|[^"])`, name: "constant.character.escape.trilith" },
      { match: regex`\(\?&(${NAME})\)`, captures: groups(PATTERN) },
    ],
  },
  transition: {
    patterns: [
      { match: "->", name: "keyword.operator.arrow.trilith" },
      { match: regex`(?<=->)\s*(pop|join)\b`, captures: groups(TRANSITION) },
      {
        match: regex`(?<=->)\s*(push|switch)\b(?:\s*(\()\s*(${NAME}))?`,
        captures: groups(TRANSITION, PARENTHESIS, MODE),
      },
    ],
  },
};

module.exports = { repository };
