// When the extension starts a server, and what it tells that server and the user. Shell scripts stand in for `trilith`.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const manifest = require("../package.json");
const { Editor } = require("./support/editor");

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "trilith-"));
after(() => fs.rmSync(scratch, { recursive: true }));

const folder = path.join(scratch, "a workspace");
const home = path.join(scratch, "home");
process.env.HOME = home;
process.env.PATH = path.join(scratch, "bin");

function writeCommand(file, { body = '[ "$*" = "help lsp" ]', mode = 0o755 } = {}) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `#!/bin/sh\n${body}\n`, { mode });
  return file;
}

writeCommand(path.join(scratch, "bin/trilith"));
writeCommand(path.join(folder, "target/trilith"));
const commandAtHome = writeCommand(path.join(home, "tools/trilith"));

function open(settings = {}, options = {}) {
  return new Editor({ settings, folder, ...options }).activate();
}

function restart(editor) {
  return editor.commands.get(manifest.contributes.commands[0].command)();
}

test("by default it starts `trilith lsp` for files and untitled documents", async () => {
  const { clients, history, errors } = await open();
  assert.deepEqual(history, ["start 0"]);
  assert.deepEqual(clients[0].executable, { command: "trilith", args: ["lsp"], options: { cwd: folder } });
  assert.deepEqual(clients[0].options.documentSelector, [
    { scheme: "file", language: "trilith" },
    { scheme: "untitled", language: "trilith" },
  ]);
  assert.deepEqual(clients[0].initializationOptions, { checkOnSave: false, features: [], grammars: [] });
  assert.deepEqual(errors, []);
});

test("it starts with no folder open", async () => {
  const { clients } = await open({}, { folder: undefined });
  assert.equal(clients[0].executable.options.cwd, home);
});

test("a path may be empty, relative or at home", async () => {
  for (const [setting, command] of [
    ["", "trilith"],
    ["target/trilith", "target/trilith"],
    ["~/tools/trilith", commandAtHome],
  ]) {
    const { clients } = await open({ "trilith.path": setting });
    assert.equal(clients[0].executable.command, command);
  }
});

test("the server gets the settings at its start, and again when one changes", async () => {
  const editor = await open({ "trilith.checkOnSave": true, "trilith.grammars": [["a.mly", "b.mly"]] });
  const first = { checkOnSave: true, features: [], grammars: [["a.mly", "b.mly"]] };
  assert.deepEqual(editor.clients[0].initializationOptions, first);

  await editor.changeSetting("editor.tabSize", 2);
  await editor.changeSetting("trilith.features", ["loops"]);
  const settings = { trilith: { ...first, features: ["loops"] } };
  assert.deepEqual(editor.clients[0].notifications, [
    { method: "workspace/didChangeConfiguration", parameters: { settings } },
  ]);
  assert.deepEqual(editor.history, ["start 0"]);
});

test("a new path restarts the server", async () => {
  const editor = await open();
  await editor.changeSetting("trilith.path", commandAtHome);
  assert.deepEqual(editor.history, ["start 0", "stop 0", "start 1"]);
  assert.equal(editor.clients[1].executable.command, commandAtHome);
});

test("restarts take turns, and deactivation stops the last server", async () => {
  const editor = await open();
  await Promise.all([restart(editor), restart(editor), editor.extension.deactivate()]);
  assert.deepEqual(editor.history, ["start 0", "stop 0", "start 1", "stop 1", "start 2", "stop 2"]);
});

test("a server that does not stop is replaced all the same", async () => {
  const editor = await open();
  editor.clients[0].dispose = () => Promise.reject(new Error("timed out"));
  await restart(editor);
  assert.deepEqual(editor.history, ["start 0", "start 1"]);
  assert.deepEqual(editor.log, ["Error: timed out"]);
});

test("a missing command is reported once, and is started after it is installed", async () => {
  const command = path.join(scratch, "later/trilith");
  const editor = await open({ "trilith.path": command });
  await editor.changeSetting("trilith.features", ["loops"]);
  assert.deepEqual(editor.clients, []);
  assert.equal(editor.errors.length, 1);
  assert.match(editor.errors[0], /later\/trilith` was not found\. Install it with `cargo install --path generator`/);

  writeCommand(command);
  await restart(editor);
  assert.deepEqual(editor.clients[0].initializationOptions.features, ["loops"]);
  assert.equal(editor.errors.length, 1);
});

test("a command that is too old or not executable is reported as such", async () => {
  const old = await open({ "trilith.path": writeCommand(path.join(scratch, "old"), { body: "exit 2" }) });
  assert.match(old.errors.join(), /has no language server/);
  const plain = await open({ "trilith.path": writeCommand(path.join(scratch, "plain"), { mode: 0o644 }) });
  assert.match(plain.errors.join(), /could not be run \(EACCES\)/);
  assert.deepEqual([...old.clients, ...plain.clients], []);
});

test("checkOnSave is false until the workspace is trusted", async () => {
  const editor = await open({ "trilith.checkOnSave": true }, { isTrusted: false });
  await editor.changeSetting("trilith.features", ["loops"]);
  assert.equal(editor.clients[0].initializationOptions.checkOnSave, false);
  assert.equal(editor.clients[0].notifications[0].parameters.settings.trilith.checkOnSave, false);

  await editor.grantTrust();
  assert.equal(editor.clients[1].initializationOptions.checkOnSave, true);
});

test("a relative path does not lead into an untrusted workspace", async () => {
  const editor = await open({ "trilith.path": "target/trilith" }, { isTrusted: false });
  assert.deepEqual(editor.clients, []);
  assert.match(editor.errors.join(), /was not found/);
});

test("the editor is told to hide an untrusted workspace's path and checkOnSave", () => {
  const { supported, restrictedConfigurations } = manifest.capabilities.untrustedWorkspaces;
  assert.equal(supported, "limited");
  assert.deepEqual(restrictedConfigurations, ["trilith.path", "trilith.checkOnSave"]);
});
