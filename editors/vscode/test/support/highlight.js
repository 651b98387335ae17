// Highlights text as VS Code does: with its engine, the grammar that package.json names, and the real grammar of Rust.

const fs = require("node:fs");
const path = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const manifest = require("../../package.json");

const [contribution] = manifest.contributes.grammars;
const LANGUAGES = [undefined, "trilith", "rust"];
const LANGUAGE_MASK = 0xff;

async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const files = {
    [contribution.scopeName]: path.join(__dirname, "../..", contribution.path),
    "source.rust": require.resolve("tm-grammars/grammars/rust.json"),
  };
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => JSON.parse(fs.readFileSync(files[scope], "utf8")),
  });
  const embeddedLanguages = {};
  for (const [scope, language] of Object.entries(contribution.embeddedLanguages)) {
    embeddedLanguages[scope] = LANGUAGES.indexOf(language);
  }
  return registry.loadGrammarWithConfiguration(contribution.scopeName, LANGUAGES.indexOf("trilith"), {
    embeddedLanguages,
  });
}

const loading = loadGrammar();

/**
 * Gives the tokens of a text, and how many regions are open at its end. A token has its `text`, the offsets `start` and
 * `end`, its `scopes` within `source.trilith`, and the `language` whose comments and brackets the editor uses there.
 */
async function highlight(text) {
  const grammar = await loading;
  const tokens = [];
  let state = textmate.INITIAL;
  let offset = 0;
  for (const line of text.split("\n")) {
    const scoped = grammar.tokenizeLine(line, state);
    const encoded = grammar.tokenizeLine2(line, state).tokens;
    for (const { startIndex, endIndex, scopes } of scoped.tokens) {
      const part = line.slice(startIndex, endIndex);
      const start = offset + startIndex;
      const language = languageAt(encoded, startIndex);
      tokens.push({ text: part, start, end: start + part.length, scopes: scopes.slice(1), language });
    }
    state = scoped.ruleStack;
    offset += line.length + 1;
  }
  return { tokens, openRegions: state.depth - 1 };
}

/** Encoded tokens are pairs of a column and a word of flags. */
function languageAt(encoded, column) {
  let index = encoded.length - 2;
  while (encoded[index] > column) {
    index -= 2;
  }
  return LANGUAGES[encoded[index + 1] & LANGUAGE_MASK];
}

module.exports = { highlight };
