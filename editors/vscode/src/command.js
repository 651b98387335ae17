// Tries the `trilith` command before the language client gets it. That client would report a missing command in words
// that do not help, and would start one that has no server five times.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");

const TIMEOUT_SECONDS = 30;
const ADVICE =
  "Install it with `cargo install --path generator` in a checkout of Trilith, or set `trilith.path` to where it is. " +
  "Then run “Trilith: Restart the language server”. Highlighting works without it.";

/** Gives a message for the user if the command cannot run a language server, and `undefined` if it can. */
async function findProblem({ command, cwd }) {
  try {
    // An older `trilith` takes `lsp --help` for a file and a flag, and succeeds. It fails on this.
    await promisify(execFile)(command, ["help", "lsp"], { cwd, timeout: TIMEOUT_SECONDS * 1000, windowsHide: true });
    return undefined;
  } catch (error) {
    return `The Trilith command \`${command}\` ${describe(error)}. ${ADVICE}`;
  }
}

function describe(error) {
  if (error.code === "ENOENT") {
    return "was not found";
  }
  if (error.killed) {
    return `gave no answer in ${TIMEOUT_SECONDS} seconds`;
  }
  if (typeof error.code === "number") {
    return "has no language server, and may be too old";
  }
  return `could not be run (${error.code ?? error.signal})`;
}

module.exports = { findProblem };
