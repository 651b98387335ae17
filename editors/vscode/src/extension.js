// The entry points that VS Code calls. Highlighting needs none of this code.

const vscode = require("vscode");
const { Server } = require("./server");

let server;

async function activate(context) {
  const output = vscode.window.createOutputChannel("Trilith");
  server = new Server(output);
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("trilith.restartServer", () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.applySettings()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("trilith")) {
        await server.applySettings();
      }
    }),
  );
  await server.restart();
}

async function deactivate() {
  await server?.stop();
}

module.exports = { activate, deactivate };
