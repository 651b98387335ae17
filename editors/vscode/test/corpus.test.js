// Highlights the repository's valid grammars, and compares the result with what a plain scanner finds.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { highlight } = require("./support/highlight");
const { classify, ruleHeads } = require("./support/reference");

const ROOT = path.join(__dirname, "../../..");

function grammarsIn(folder) {
  const names = fs.readdirSync(path.join(ROOT, folder), { recursive: true });
  return names.filter((name) => name.endsWith(".mly")).map((name) => path.join(folder, name));
}

function kindOf({ language, scopes }) {
  if (language === "rust") {
    return "rust";
  }
  const [outermost = ""] = scopes;
  if (outermost === "meta.attribute.trilith") {
    return "attribute";
  }
  return outermost.match(/^(comment|string)\./)?.[1] ?? "grammar";
}

for (const folder of ["examples", "tests/grammars", "tests/drafts", "tests/frozen"]) {
  test(`the grammars in ${folder}`, async (suite) => {
    const files = grammarsIn(folder);
    assert.notEqual(files.length, 0);
    for (const file of files) {
      await suite.test(file, () => compareWithReference(fs.readFileSync(path.join(ROOT, file), "utf8")));
    }
  });
}

async function compareWithReference(text) {
  const { tokens, openRegions } = await highlight(text);
  const kinds = classify(text);

  for (const token of tokens.filter((token) => token.text !== "")) {
    const place = `\`${token.text}\` in line ${text.slice(0, token.start).split("\n").length}`;
    assert.deepEqual(
      [kindOf(token)],
      [...new Set(kinds.slice(token.start, token.end))],
      `${place} is of the wrong kind`,
    );
  }

  // Each head has no scope but its own, and nothing else is taken for a head.
  const heads = tokens.filter((token) => token.scopes.includes("entity.name.function.rule.trilith"));
  assert.deepEqual(
    heads.map(({ start, scopes }) => ({ start, scopes })),
    ruleHeads(text).map((start) => ({ start, scopes: ["entity.name.function.rule.trilith"] })),
  );

  // Only the section of the rules and the trailer stay open.
  const separators = Array.from(text.matchAll(/%%/g)).filter(({ index }) => kinds[index] === "grammar");
  assert.equal(openRegions, separators.length);
}
