// Shorthands for writing TextMate rules.

/** The tag of a template that holds an Oniguruma regex. Backslashes stand for themselves. */
const regex = String.raw;

/** A group that matches the first of these regexes that fits. */
function oneOf(...alternatives) {
  return `(?:${alternatives.join("|")})`;
}

/** The patterns that refer to these entries of the grammar's repository. */
function include(...entries) {
  return entries.map((entry) => ({ include: `#${entry}` }));
}

/** Captures that give these scopes to the groups 1, 2 and so on. */
function groups(...scopes) {
  return Object.fromEntries(scopes.map((name, index) => [index + 1, { name }]));
}

/** Captures that give this scope to the whole match. */
function whole(name) {
  return { 0: { name } };
}

/** A name, in the grammar or in Rust. It never gives back a character, so no rule can match just its first part. */
const NAME = regex`\b[\p{L}\p{Nl}_]\w*+`;

module.exports = { NAME, groups, include, oneOf, regex, whole };
