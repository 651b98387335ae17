// A plain scanner for valid grammars, which the TextMate grammar must agree with. It shares no code with that grammar.

const LITERAL = /[bc]?"(\\[^]|[^"\\])*"|[bc]?r(#*)"[^]*?"\2|b?'(\\.[^'\n]*|[^'\n])'/uy;
const WORD = /\p{XID_Continue}+/uy;

class Scanner {
  offset = 0;

  constructor(text) {
    this.text = text;
  }

  sees(pattern) {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  take(pattern) {
    const found = this.sees(pattern);
    if (found) {
      this.offset = pattern.lastIndex;
    }
    return found;
  }

  takeCharacter() {
    if (!this.take(/[^]/uy)) {
      throw new Error("the grammar ends within a bracket");
    }
    return true;
  }

  takeNestingComment(open, close) {
    if (!this.take(open)) {
      return false;
    }
    while (!this.take(close)) {
      this.takeNestingComment(open, close) || this.takeCharacter();
    }
    return true;
  }

  /** Moves past one token of Rust. */
  takeToken() {
    return (
      this.take(LITERAL) ||
      this.take(WORD) ||
      this.take(/\/\/.*|->|::/y) ||
      this.takeNestingComment(/\/\*/y, /\*\//y) ||
      this.takeCharacter()
    );
  }

  /** Moves past Rust up to `end`, which does not count within brackets. */
  takeCode(end, { isType = false } = {}) {
    while (!this.sees(end)) {
      if (this.take(/[([{]/y)) {
        this.takeCode(/[)\]}]/y);
        this.takeCharacter();
      } else if (isType && this.take(/</y)) {
        this.takeCode(/>/y, { isType });
        this.takeCharacter();
      } else {
        this.takeToken();
      }
    }
  }
}

/** Gives the kind of each UTF-16 unit of the text: "rust", "comment", "string", "attribute" or "grammar". */
function classify(text) {
  const scanner = new Scanner(text);
  const kinds = new Array(text.length).fill("grammar");
  let inRules = false;
  let inToken = false;

  function markRust(end, options) {
    const start = scanner.offset;
    scanner.takeCode(end, options);
    kinds.fill("rust", start, scanner.offset);
  }

  while (scanner.offset < text.length) {
    const start = scanner.offset;
    if (scanner.take(/\/\/.*|\/\*[^]*?\*\//y) || scanner.takeNestingComment(/\(\*/y, /\*\)/y)) {
      kinds.fill("comment", start, scanner.offset);
    } else if (scanner.take(/"(\\.|[^"\\])*"|r(#*)"[^]*?"\2/y)) {
      kinds.fill("string", start, scanner.offset);
    } else if (scanner.take(/%?\[@/y)) {
      scanner.takeCode(/\]/y);
      scanner.takeCharacter();
      kinds.fill("attribute", start, scanner.offset);
    } else if (scanner.take(/%%/y)) {
      if (inRules) {
        return kinds.fill("rust", scanner.offset);
      }
      inRules = true;
      inToken = false;
    } else if (scanner.take(/%\{/y)) {
      markRust(/%\}/y);
    } else if (scanner.take(/%\w+/y)) {
      inToken = text.slice(start, scanner.offset) === "%token";
    } else if (scanner.take(/\{|#\[/y)) {
      markRust(/[}\]]/y);
    } else if (scanner.take(/</y)) {
      markRust(/>/y, { isType: true });
    } else if (inRules && scanner.take(/->/y)) {
      markRust(/:(?!:)|==/y, { isType: true });
    } else if (inToken && scanner.take(/=\s*(?=\w)/y)) {
      const variant = scanner.offset;
      scanner.take(WORD);
      if (scanner.take(/\(| *\{/y)) {
        scanner.takeCode(/[)}]/y);
        scanner.takeCharacter();
      }
      kinds.fill("rust", variant, scanner.offset);
    } else {
      scanner.take(WORD) || scanner.takeCharacter();
    }
  }
  return kinds;
}

/** The offsets of the names of the rules, which are plain to see once all but the grammar's own words are blanked. */
function ruleHeads(text) {
  const kinds = classify(text);
  const words = text.replace(/[^]/g, (unit, offset) => (kinds[offset] === "grammar" ? unit : " "));
  const heads = words.matchAll(
    /(?<!%if\s+|\p{XID_Continue})\p{XID_Continue}+\s*(\([\p{XID_Continue}\s,]*\)\s*)?(:|->|==)/gu,
  );
  return Array.from(heads, (head) => head.index).filter((offset) => offset > words.indexOf("%%"));
}

module.exports = { classify, ruleHeads };
