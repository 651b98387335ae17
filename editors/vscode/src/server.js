// Keeps one `trilith lsp` running, with the current settings.

const { isDeepStrictEqual } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { findProblem } = require("./command");
const { launchSettings, serverSettings } = require("./settings");

class Server {
  #output;
  #client;
  /** How the server was last launched, even if that failed, so that a failure is reported only once. */
  #launch;
  /** The last change that was asked for. Each waits for the one before it, so no two servers run at once. */
  #lastChange = Promise.resolve();

  constructor(output) {
    this.#output = output;
  }

  restart() {
    return this.#enqueue(() => this.#restart());
  }

  /** Starts the server anew if its command has changed, and otherwise tells it the settings. */
  applySettings() {
    return this.#enqueue(async () => {
      if (!isDeepStrictEqual(this.#launch, launchSettings())) {
        await this.#restart();
      } else if (this.#client?.isRunning()) {
        await this.#client.sendNotification("workspace/didChangeConfiguration", {
          settings: { trilith: serverSettings() },
        });
      }
    });
  }

  stop() {
    return this.#enqueue(() => this.#stop());
  }

  #enqueue(change) {
    // The language client shows its own failures to the user, so here they are only logged.
    this.#lastChange = this.#lastChange.then(change).catch((error) => this.#output.appendLine(String(error)));
    return this.#lastChange;
  }

  async #restart() {
    await this.#stop();
    this.#launch = launchSettings();
    const problem = await findProblem(this.#launch);
    if (problem !== undefined) {
      // This is not awaited, as it lasts until the user closes the message.
      vscode.window.showErrorMessage(problem);
      return;
    }
    const executable = { command: this.#launch.command, args: ["lsp"], options: { cwd: this.#launch.cwd } };
    this.#client = new LanguageClient("trilith", "Trilith", executable, {
      documentSelector: [
        { scheme: "file", language: "trilith" },
        { scheme: "untitled", language: "trilith" },
      ],
      // As a function, it also gives the current settings to a server that is started again after a crash.
      initializationOptions: serverSettings,
      outputChannel: this.#output,
    });
    await this.#client.start();
  }

  async #stop() {
    const client = this.#client;
    this.#client = undefined;
    try {
      await client?.dispose();
    } catch (error) {
      // A server that hangs or never started must not keep the next one from starting.
      this.#output.appendLine(String(error));
    }
  }
}

module.exports = { Server };
