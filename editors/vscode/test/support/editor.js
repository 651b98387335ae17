// Runs the extension against stand-ins for the modules `vscode` and `vscode-languageclient`, which need the editor.

const Module = require("node:module");
const path = require("node:path");
const manifest = require("../../package.json");

const SOURCES = path.join(__dirname, "../../src");

class Editor {
  /** The language clients that the extension made, oldest first. */
  clients = [];
  /** When each client started and stopped, as in "start 0". */
  history = [];
  errors = [];
  log = [];
  commands = new Map();
  #listeners = {};

  /** `settings` is keyed by full names. For one that is missing, the default in package.json holds. */
  constructor({ settings, folder, isTrusted = true }) {
    this.settings = settings;
    this.workspace = {
      isTrusted,
      workspaceFolders: folder && [{ uri: { scheme: "file", fsPath: folder } }],
      getConfiguration: (section) => ({ get: (key) => this.#setting(`${section}.${key}`) }),
      onDidChangeConfiguration: (listener) => (this.#listeners.configuration = listener),
      onDidGrantWorkspaceTrust: (listener) => (this.#listeners.trust = listener),
    };
    this.extension = loadExtension({ vscode: this.#vscode(), "vscode-languageclient/node": this.#languageClient() });
  }

  async activate() {
    await this.extension.activate({ subscriptions: [] });
    return this;
  }

  changeSetting(name, value) {
    this.settings[name] = value;
    return this.#listeners.configuration({ affectsConfiguration: (section) => `${name}.`.startsWith(`${section}.`) });
  }

  grantTrust() {
    this.workspace.isTrusted = true;
    return this.#listeners.trust();
  }

  #setting(name) {
    return this.settings[name] ?? manifest.contributes.configuration.properties[name].default;
  }

  #vscode() {
    return {
      workspace: this.workspace,
      commands: { registerCommand: (name, run) => this.commands.set(name, run) },
      window: {
        createOutputChannel: () => ({ appendLine: (line) => this.log.push(line) }),
        showErrorMessage: (message) => {
          this.errors.push(message);
          // The user never closes the message.
          return new Promise(() => {});
        },
      },
    };
  }

  #languageClient() {
    const { clients, history } = this;
    class LanguageClient {
      notifications = [];
      running = false;

      constructor(_id, _name, executable, options) {
        this.executable = executable;
        this.options = options;
        this.number = clients.push(this) - 1;
      }

      async start() {
        this.initializationOptions = this.options.initializationOptions();
        await new Promise(setImmediate);
        this.running = true;
        history.push(`start ${this.number}`);
      }

      async dispose() {
        await new Promise(setImmediate);
        this.running = false;
        history.push(`stop ${this.number}`);
      }

      isRunning() {
        return this.running;
      }

      async sendNotification(method, parameters) {
        this.notifications.push({ method, parameters });
      }
    }
    return { LanguageClient };
  }
}

/** Loads a fresh copy of the extension, whose `require` gives these modules. */
function loadExtension(modules) {
  for (const file of Object.keys(require.cache).filter((file) => file.startsWith(SOURCES))) {
    delete require.cache[file];
  }
  const original = Module.prototype.require;
  Module.prototype.require = function (name) {
    return modules[name] ?? original.call(this, name);
  };
  try {
    return require(path.join(__dirname, "../..", manifest.main));
  } finally {
    Module.prototype.require = original;
  }
}

module.exports = { Editor };
