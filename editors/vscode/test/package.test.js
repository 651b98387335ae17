// What goes into the .vsix. .vscodeignore lists files by hand, so a new version of a dependency could need more.

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const vsce = require("@vscode/vsce");
const manifest = require("../package.json");

const EXTENSION = path.join(__dirname, "..");
const listing = vsce.listFiles({ cwd: EXTENSION });

test("the package has the files that its manifest names, and none for development", async () => {
  const files = await listing;
  const { languages, grammars } = manifest.contributes;
  const named = [languages[0].configuration, grammars[0].path].map((file) => path.posix.normalize(file));
  const own = files.filter((file) => !/^(node_modules|src)\//.test(file));
  assert.deepEqual(own.sort(), ["LICENSE.txt", "README.md", "package.json", ...named].sort());
  assert.deepEqual(
    files.filter((file) => /\.(ts|map)$|\/browser|tm-grammars|vscode-(textmate|oniguruma)/.test(file)),
    [],
  );
});

test("the extension loads from the packaged files alone", async (context) => {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "trilith-"));
  context.after(() => fs.rmSync(copy, { recursive: true }));
  for (const file of await listing) {
    fs.cpSync(path.join(EXTENSION, file), path.join(copy, file));
  }
  // While it loads, the language client only derives classes from those of the editor.
  fs.writeFileSync(
    path.join(copy, "node_modules/vscode.js"),
    "module.exports = new Proxy({}, { get: () => class {} });",
  );
  const exported = execFileSync(process.execPath, ["-p", 'Object.keys(require("./")).join()'], {
    cwd: copy,
    encoding: "utf8",
  });
  assert.equal(exported.trim(), "activate,deactivate");
});

test("the lock file has no download addresses", () => {
  const { packages } = require("../package-lock.json");
  assert.deepEqual(
    Object.keys(packages).filter((name) => "resolved" in packages[name]),
    [],
  );
});
