// Writes the two files of the package that are made from others: the TextMate grammar and the licence.

const fs = require("node:fs");
const path = require("node:path");
const grammar = require("./syntax/grammar");

fs.mkdirSync(path.join(__dirname, "out"), { recursive: true });
fs.writeFileSync(path.join(__dirname, "out/trilith.tmLanguage.json"), JSON.stringify(grammar, null, 2) + "\n");

const licences = ["LICENSE-MIT", "LICENSE-APACHE"].map((name) =>
  fs.readFileSync(path.join(__dirname, "../..", name), "utf8"),
);
const choice = "You may use this extension under either of the two licences below.\n";
fs.writeFileSync(path.join(__dirname, "LICENSE.txt"), [choice, ...licences].join("\n"));
