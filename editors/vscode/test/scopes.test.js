// The scopes of each construct. In a case, `«text»` marks text that must have exactly the next of the listed scopes.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { describe, test } = require("node:test");
const { highlight } = require("./support/highlight");

const raw = String.raw;

const BLOCK = "meta.embedded.block.rust source.rust";
const INLINE = "meta.embedded.inline.rust source.rust";

const ACTION = "punctuation.section.action.trilith";
const ALIAS = "string.quoted.double.trilith";
const ANGLE = "punctuation.definition.angled.trilith";
const ANNOTATION = "keyword.control.annotation.trilith";
const ARROW = "keyword.operator.arrow.trilith";
const ATTRIBUTE = "meta.attribute.trilith";
const BINDING = "variable.other.binding.trilith";
const DECLARATION = "keyword.other.declaration.trilith";
const DEFINES = "keyword.operator.definition.trilith";
const ESCAPE = "constant.character.escape.trilith";
const HEADER = "keyword.control.header.trilith";
const KEYWORD = `${BLOCK} variable.language.trilith`;
const MODE = "entity.name.namespace.mode.trilith";
const PARAMETER = "entity.name.type.parameter.trilith";
const PATTERN = "variable.other.property.pattern.trilith";
const REFERENCE = "entity.name.function.reference.trilith";
const REGEX = "string.regexp.trilith";
const RULE = "entity.name.function.rule.trilith";
const RUST_STRING = `${BLOCK} string.quoted.double.rust`;
const RUST_TYPE = `${INLINE} entity.name.type.rust`;
const SEPARATOR = "keyword.control.separator.trilith";
const TOKEN = "variable.other.enummember.trilith";
const TRANSITION = "keyword.control.transition.trilith";

async function assertScopes(marked, ...expected) {
  const { tokens } = await highlight(marked.replace(/[«»]/g, ""));
  const marks = Array.from(marked.matchAll(/«([^»]+)»/g));
  assert.equal(marks.length, expected.length, "each mark needs its scopes");
  for (const [index, mark] of marks.entries()) {
    const start = mark.index - 2 * index;
    const covering = tokens.filter((token) => token.start < start + mark[1].length && token.end > start);
    const found = new Set(covering.map((token) => token.scopes.join(" ")));
    assert.deepEqual({ [mark[0]]: [...found] }, { [mark[0]]: [expected[index]] });
  }
}

function check(marked, ...expected) {
  test(JSON.stringify(marked), () => assertScopes(marked, ...expected));
}

function checkRules(marked, ...expected) {
  check(`%%\n${marked}`, ...expected);
}

describe("comments", () => {
  check('«// { " (*»\n«%token» A', "comment.line.double-slash.trilith", DECLARATION);
  check("%token «/* /* %%\n */» «A»", "comment.block.trilith", TOKEN);
  check('(* (* { *) «" still»\n*) «%token»', "comment.block.nesting.trilith", DECLARATION);
  checkRules(
    "«a» «(* b: *)» «/* { */» «:» «B»",
    RULE,
    "comment.block.nesting.trilith",
    "comment.block.trilith",
    DEFINES,
    TOKEN,
  );
});

describe("declarations", () => {
  check('%token A «"{"» B «"(*"» C «"//"» D «"/*"» E «"%%"» F «"<"» «G»', ...Array(6).fill(ALIAS), TOKEN);
  check(
    raw`%token A "«\"»«\u{2192}»«\d»«\\»" «lower»`,
    `${ALIAS} ${ESCAPE}`,
    `${ALIAS} ${ESCAPE}`,
    ALIAS,
    `${ALIAS} ${ESCAPE}`,
    TOKEN,
  );
  check(raw`%token A «r"{//(*\"» «B» «r#"[^"]"#» «C» «r##""#"##» «D»`, REGEX, TOKEN, REGEX, TOKEN, REGEX, TOKEN);
  check(raw`%pattern «word» r"«\p{Lu}»(?&«rest»)"`, PATTERN, `${REGEX} ${ESCAPE}`, `${REGEX} ${PATTERN}`);
  check('%skip r"(?x)\n«%token {»\n" «%left»', REGEX, DECLARATION);
  check('%token A "a" «->» «push»(«inner») «B» -> «pop» «pop»', ARROW, TRANSITION, MODE, TOKEN, TRANSITION, TOKEN);
  check('%skip "a" -> «join» %at_end -> «switch» ( «main» )', TRANSITION, TRANSITION, MODE);
  check("%mode «main» «string» %expect «2»", MODE, MODE, "constant.numeric.trilith");
  check("%start «pub(crate)» <i64> «main»", "storage.modifier.visibility.trilith", REFERENCE);
  check('%layout «NL» IN OUT «except» "(" ")"', TOKEN, "keyword.other.except.trilith");
  check(
    "%allow «never_reduced»(«expr», «A») «ambiguity»",
    "support.constant.warning.trilith",
    REFERENCE,
    TOKEN,
    "support.constant.warning.trilith",
  );
  check("%split SHIFT = «MORE» MORE", TOKEN);
  check("%match A «{» «text» «}» -> «pop»", ACTION, `${BLOCK} variable.other.rust`, ACTION, TRANSITION);
  check("%match A { { $«span» } }", `${BLOCK} meta.macro.metavariable.rust variable.other.metavariable.name.rust`);
  check("%token A %token B «%%» «a»: A", SEPARATOR, RULE);
});

describe("attributes and conditions", () => {
  const name = `${ATTRIBUTE} entity.other.attribute-name.trilith`;
  check(`%token A [@«tag» "]" ']' [«let»]] «B»`, name, ATTRIBUTE, TOKEN);
  check("«%[@»«about» x] «%token»", `${ATTRIBUTE} punctuation.definition.attribute.trilith`, name, DECLARATION);
  checkRules("«a» [@«flat»] («X»): A [@name «if»] | «B»", RULE, name, PARAMETER, ATTRIBUTE, TOKEN);

  const condition = "meta.attribute.cfg.trilith";
  check(
    '%token A «#[»cfg(feature = "]")«]» «%token» B',
    ...Array(2).fill(`${condition} punctuation.definition.attribute.trilith`),
    DECLARATION,
  );
  checkRules(
    "#[«cfg»(not(a))] «a»: | #[cfg(b)] «B»",
    `${condition} ${INLINE} meta.function.call.rust entity.name.function.rust`,
    RULE,
    TOKEN,
  );
});

describe("headers and the trailer", () => {
  check(
    "«%{» «struct» S; «%}» «%token»",
    HEADER,
    `${BLOCK} keyword.declaration.struct.rust storage.type.rust`,
    HEADER,
    DECLARATION,
  );
  check(
    '%{ "«%}»" // «%}»\n/* «%}» */ «%}»',
    RUST_STRING,
    `${BLOCK} comment.line.double-slash.rust`,
    `${BLOCK} comment.block.rust`,
    HEADER,
  );
  check("%{ fn f() { use a «%}» «%token»", HEADER, DECLARATION);
  checkRules(
    "a: A «%%»\n«fn» f() {} «%»«%»",
    SEPARATOR,
    `${BLOCK} meta.function.definition.rust keyword.other.fn.rust`,
    ...Array(2).fill(`${BLOCK} keyword.operator.math.rust`),
  );
});

describe("types", () => {
  check("%token «<»&'«input» str«>» «A»", ANGLE, `${INLINE} entity.name.type.lifetime.rust`, ANGLE, TOKEN);
  check(
    "%type <«Map»<'a,'b, Vec<u8>«>»«>» «a»",
    RUST_TYPE,
    `${INLINE} punctuation.brackets.angle.rust`,
    ANGLE,
    REFERENCE,
  );
  check("%type <Fn() «->» «Tree»«>» «a»", `${INLINE} keyword.operator.arrow.skinny.rust`, RUST_TYPE, ANGLE, REFERENCE);
  check("%type <[u8; 8 >> 1]«>» a %type <Row<{ 1 < 2 }>«>» «b»", ANGLE, ANGLE, REFERENCE);
  check("%type <(\n  «Tree», // >\n  (*const u8),\n)«>» «a»", RUST_TYPE, ANGLE, REFERENCE);
  checkRules("«a» «->» ast::«Tree»«:» «B»", RULE, ARROW, RUST_TYPE, DEFINES, TOKEN);
  checkRules("a -> fn(x: u8) -> impl Iterator<Item: «Copy»>«:» «B»", RUST_TYPE, DEFINES, TOKEN);
  checkRules("let a -> Box<X>«==» «B» let b -> Vec<u8>«:=» «C»", DEFINES, TOKEN, DEFINES, TOKEN);
});

describe("the patterns of tokens", () => {
  check("%token A = «Word»(<>) «B» = «Semi» «C»", RUST_TYPE, TOKEN, RUST_TYPE, TOKEN);
  check("%token A = «Num» { value: <>, .. } «B» = Sign(')') «C»", RUST_TYPE, TOKEN, TOKEN);
  check("%token A = «{» «Lexeme»::Sign('}') «}» «B»", ACTION, `${BLOCK} entity.name.type.rust`, ACTION, TOKEN);
  check("%token A = // why\n  (* so *) «Sign»('{') «B»", RUST_TYPE, TOKEN);
});

describe("rules", () => {
  checkRules(
    "«%public» «%inline» «both»(«X», «y»)«:» «X» «|» «y»",
    ...Array(2).fill("storage.modifier.trilith"),
    RULE,
    PARAMETER,
    PARAMETER,
    DEFINES,
    TOKEN,
    "keyword.operator.alternative.trilith",
    REFERENCE,
  );
  checkRules(
    "«let» «a» «:=» B let «c»(«X») «==» X",
    "storage.type.let.trilith",
    RULE,
    DEFINES,
    RULE,
    PARAMETER,
    DEFINES,
  );
  checkRules("«größe»: A «b»: «größe»", RULE, RULE, REFERENCE);
  checkRules(
    "«a» // why\n  «:» «b»\n  | «c»\n%inline «d»\n  : A\n«e»(X,\n  «Y»): A",
    RULE,
    DEFINES,
    REFERENCE,
    REFERENCE,
    RULE,
    RULE,
    PARAMETER,
  );
  checkRules(
    "a: «x» = «b»«?»; «mut» «y»=«error»",
    BINDING,
    REFERENCE,
    "keyword.operator.modifier.trilith",
    "storage.modifier.mut.trilith",
    BINDING,
    "constant.language.error.trilith",
  );
  checkRules(
    "let a := «~» = b; («c», («_», mut «d»)) = «pair»(«e», «F»)",
    BINDING,
    BINDING,
    BINDING,
    BINDING,
    REFERENCE,
    REFERENCE,
    TOKEN,
  );
  checkRules('a: «"{"» «"(*"» «"//"» «"%%"» «b»', ALIAS, ALIAS, ALIAS, ALIAS, REFERENCE);
  checkRules(
    "a: «list»(«->» «Tree»«:» «n» = A «{» n } | «B»)",
    REFERENCE,
    ARROW,
    RUST_TYPE,
    DEFINES,
    BINDING,
    ACTION,
    TOKEN,
  );
  checkRules(
    "a: A «%prec» «B» «%dprec» «2» {}«?»",
    ANNOTATION,
    TOKEN,
    ANNOTATION,
    "constant.numeric.trilith",
    "keyword.operator.modifier.trilith",
  );
  checkRules(
    'a(K): A «%if» «K» «==» «"x"» %if K «!=» "y"',
    ANNOTATION,
    PARAMETER,
    "keyword.operator.comparison.trilith",
    ALIAS,
    "keyword.operator.comparison.trilith",
  );
  checkRules("let a := ~ = b; «<»«Expr»::Add«>» | C; «<>» | «D»", ANGLE, RUST_TYPE, ANGLE, ANGLE, TOKEN);
});

describe("the keywords of actions", () => {
  checkRules(
    "a: A { «$1» + «$12».len() + «$startpos»(«x») + «$endpos»(«$0») }",
    KEYWORD,
    KEYWORD,
    KEYWORD,
    `${BLOCK} variable.other.rust`,
    KEYWORD,
    KEYWORD,
  );
  checkRules("a: A { f(|| { if x {\n  g([Node { at: «$span» }]) } }) }", KEYWORD);
  checkRules("a: A { Node { «$span»: 1 } }", KEYWORD);
  checkRules(
    'a: A { "«$1»" r"«$1»" /* «$span» */ // «$loc»\n}',
    RUST_STRING,
    RUST_STRING,
    `${BLOCK} comment.block.rust`,
    `${BLOCK} comment.line.double-slash.rust`,
  );

  const metavariable = `${BLOCK} meta.macro.metavariable.rust variable.other.metavariable.name.rust`;
  checkRules("a: A { macro_rules! m { ($«loc»:expr) => { $«spans» } } }", metavariable, metavariable);

  test("all that the generator knows", async () => {
    const source = fs.readFileSync(path.join(__dirname, "../../../generator/src/lower/keywords.rs"), "utf8");
    const names = source.match(/const NAMES[^=]*=([^;]*);/)[1].match(/\$\w+/g);
    await assertScopes(`%%\na: A { ${names.map((name) => `«${name}»`).join(", ")} }`, ...names.map(() => KEYWORD));
  });
});

describe("an action ends at its own brace", () => {
  const bodies = [
    `'{' '"' b'}'`,
    raw`'\'' '\u{7d}' '\\'`,
    raw`"}" "\"}" "\\" c"{"`,
    raw`r"\" r#"a " }"# br##"}"#"##`,
    '"one }\ntwo \\\n \\" {"',
    'r#"one " }\ntwo \\"#',
    "/* } /* { */ } */ // don't }\n",
    "(*p).len()",
    "fn k<'a>(x: &'a str) -> &'a str { 'outer: { x } }",
    "fn f<'é>() {}",
    "macro_rules! m { () => {} }",
    // Rust's own grammar waits for a `>`, a `;`, a `)` or a `]` after each of these.
    "Limit<n",
    "x <[1][0]",
    "use a",
    "f(",
    "#[a",
  ];
  for (const body of bodies) {
    checkRules(`a: A «{» ${body} «}» «B»\n«c»: D`, ACTION, ACTION, TOKEN, RULE);
  }
  checkRules('a: A { "one\n«two»«\\n»" }', RUST_STRING, `${RUST_STRING} constant.character.escape.rust`);
});

describe("text that is still being typed", () => {
  check('%token A "a\n«%token» B', DECLARATION);
  check("%token <Vec<(u8 A\n%token B\n«%%»", SEPARATOR);
  check("%token <Vec<u8 A\n«%token» B", DECLARATION);
  check("%token A =\n«%token» B", DECLARATION);
  check("%{ use a;\n«%%»\n«a»: A", SEPARATOR, RULE);
  check("#[cfg(a) «%token» A", DECLARATION);
  checkRules("a: A { { x\n«%%»", SEPARATOR);
  checkRules("a -> Tree\n  | «B»", TOKEN);
  checkRules("a(X\n  | «B»", TOKEN);
});
