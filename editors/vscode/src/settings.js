// Reads the `trilith.*` settings. In an untrusted workspace, VS Code itself hides the workspace's values of those that
// package.json lists as restricted.

const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

/** The command that runs the server, and the folder in which it runs. */
function launchSettings() {
  const setting = vscode.workspace.getConfiguration("trilith").get("path") || "trilith";
  const command = setting.startsWith("~/") ? path.join(os.homedir(), setting.slice(2)) : setting;

  // A relative path starts at this folder, and Windows looks there for any command. So it must not be an untrusted one.
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const runsInWorkspace = vscode.workspace.isTrusted && folder?.scheme === "file";
  return { command, cwd: runsInWorkspace ? folder.fsPath : os.homedir() };
}

/** The settings that the server is told. */
function serverSettings() {
  const settings = vscode.workspace.getConfiguration("trilith");
  return {
    // `cargo check` runs the workspace's code, so even the user's own `true` does not count in an untrusted one.
    checkOnSave: vscode.workspace.isTrusted && settings.get("checkOnSave"),
    features: settings.get("features"),
    grammars: settings.get("grammars"),
  };
}

module.exports = { launchSettings, serverSettings };
