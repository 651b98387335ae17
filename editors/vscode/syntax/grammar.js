// The TextMate grammar of a `.mly` file, after generator/src/syntax/menhir/menhir.pest. build.js writes it out as JSON.

const common = require("./common");
const declarations = require("./declarations");
const { include } = require("./notation");
const rules = require("./rules");
const rust = require("./rust");

module.exports = {
  name: "Trilith",
  scopeName: "source.trilith",
  patterns: include("declarations", "rules"),
  repository: { ...declarations.repository, ...rules.repository, ...common.repository, ...rust.repository },
};
