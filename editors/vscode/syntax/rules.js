// The section after the first `%%`. Nothing marks the end of a rule, so only its head is a region, and the productions of
// both syntaxes are read as one flat list of words.

const { NAME, groups, include, oneOf, regex, whole } = require("./notation");

const RULE = "entity.name.function.rule.trilith";
const PARAMETER = "entity.name.type.parameter.trilith";

// These say what may lie between a rule's name and its `:`. A regex sees only one line.
const GAP = regex`(?:\s|/\*.*?\*/|\(\*.*?\*\))*+`;
const ATTRIBUTES = regex`(?:\[@(?:"[^"]*"|[^\]])*+\]${GAP})*+`;
const OPEN_PARAMETERS = regex`\((?:${GAP}[\w,])*+${GAP}`;
const SIGNATURE = regex`${GAP}${ATTRIBUTES}(?:${OPEN_PARAMETERS}\)${GAP})?`;
const DEFINES = "(?::|->|==)";
const LINE_END = "(?://|$)";

const BINDS = regex`${GAP}=(?![=>])`;
const TUPLE = regex`(?<tuple>\((?:[\w\s,~]|\g<tuple>)*+\))`;

/** The head of a rule, from what `begin` matches to its `:`, `:=` or `==`. A word that cannot be in a head ends it too. */
function head(begin, ...scopes) {
  return {
    begin,
    end: regex`:=|==|:|(?=[^\s(\[/-])`,
    beginCaptures: groups(...scopes),
    endCaptures: whole("keyword.operator.definition.trilith"),
    patterns: include("comment", "attribute", "parameters", "rule-type"),
  };
}

const repository = {
  rules: {
    begin: "%%",
    end: "(?!)",
    beginCaptures: whole("keyword.control.separator.trilith"),
    patterns: [
      ...include("trailer", "comment", "condition", "attribute", "annotation", "head", "binding"),
      ...include("rule-action", "angled", "rule-type", "symbol", "mark"),
    ],
  },
  head: {
    patterns: [
      head(regex`\b(let)\s+(${NAME})(?=${SIGNATURE}${oneOf(DEFINES, LINE_END)})`, "storage.type.let.trilith", RULE),
      head(regex`(${NAME})(?=${SIGNATURE}${DEFINES})`, RULE),
      // Where the `:` is on a later line, a name is taken for a head if it is at the margin or after a flag.
      head(regex`(?:^|(?<=%inline|%public)\s+)(${NAME})(?=${oneOf(SIGNATURE, OPEN_PARAMETERS)}${LINE_END})`, RULE),
      // This one ends the type of an anonymous rule.
      { match: ":", name: "keyword.operator.definition.trilith" },
    ],
  },
  parameters: {
    begin: regex`\(`,
    end: regex`\)|(?=[^\s\w,(/])`,
    captures: whole("punctuation.section.parentheses.trilith"),
    patterns: [...include("comment"), { match: NAME, name: PARAMETER }, ...include("mark")],
  },
  annotation: {
    patterns: [
      { match: regex`%(?:public|inline)\b`, name: "storage.modifier.trilith" },
      {
        match: regex`(%if)\s+(${NAME})\s*(==|!=)`,
        captures: groups("keyword.control.annotation.trilith", PARAMETER, "keyword.operator.comparison.trilith"),
      },
      { match: regex`%(?:prec|dprec|if)\b`, name: "keyword.control.annotation.trilith" },
    ],
  },
  binding: {
    match: oneOf(regex`(?:\bmut\s+)?${NAME}`, "~", TUPLE) + `(?=${BINDS})`,
    captures: { 0: { patterns: include("bound-name", "mark") } },
  },
  "bound-name": {
    patterns: [
      { match: regex`\bmut(?=\s+\w)`, name: "storage.modifier.mut.trilith" },
      { match: `${NAME}|~`, name: "variable.other.binding.trilith" },
    ],
  },
};

module.exports = { repository };
