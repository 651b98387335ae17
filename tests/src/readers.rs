//! The readers of files, and the commands that take a file through each and the pipeline behind it. The fuzz targets
//! and `suite/mutations.rs` share this.

pub struct Reader {
    /// The name that the bytes are saved under.
    pub file: &'static str,
    /// The others run only if the first succeeds. Each is followed by `LIMITS`.
    pub commands: &'static [&'static str],
}

/// Low limits keep every run short, so a slow one is a fault.
pub const LIMITS: &str =
    "--limit states=1000 --limit expansion=200 --limit inlining=2000 --limit lexer=50000";

/// The files that the commands find beside the one under test.
pub const NEIGHBOURS: [(&str, &str); 3] = [
    ("known.mly", include_str!("../grammars/messages.mly")),
    (
        "known.messages",
        include_str!("../grammars/messages.messages"),
    ),
    ("text", "let é = (1 + 2.5) * x; /* a */ \"b\" if }\n"),
];

pub const MLY: Reader = Reader {
    file: "g.mly",
    commands: &[
        "sample g.mly --count 0",
        "generate g.mly -v --dot --budget 300 --backend code -o -",
        "generate g.mly --lalr --backend table -o -",
        "generate g.mly --slr --backend ll1 -o -",
        "interpret g.mly --text text --repair --json",
        "interpret g.mly --text text --recover",
        "interpret g.mly --text text --tree",
        "fix g.mly --dry-run --budget 300",
        "messages list g.mly",
        "sample g.mly --cover",
    ],
};

pub const OCAML: Reader = Reader {
    file: "g.mly",
    commands: &[
        "import g.mly --force -o ported.mly",
        "generate ported.mly --budget 0 -o -",
    ],
};

pub const BISON: Reader = Reader {
    file: "g.y",
    commands: &[
        "import g.y --force -o ported.mly",
        "check g.y -v --json --budget 300",
        "check g.y --lalr --explain --budget 300",
        "generate ported.mly --budget 0 -o -",
        "report g.y --budget 0 -o -",
    ],
};

pub const BNF: Reader = Reader {
    file: "g.bnf",
    commands: &[
        "import g.bnf --force -o ported.mly",
        "check g.bnf -v --json --budget 300",
        "check g.bnf --lr0 --explain --budget 300",
        "analyze g.bnf --rounds --least-k --budget 300",
        "analyze g.bnf --canonical --table",
        "sample g.bnf --count 2 --length 6",
        "sample g.bnf --cover",
        "messages list g.bnf",
        "report g.bnf --budget 0 -o -",
    ],
};

pub const MESSAGES: Reader = Reader {
    file: "g.messages",
    commands: &[
        "messages update known.mly g.messages",
        "messages check known.mly g.messages",
        "messages merge known.mly g.messages known.messages",
        "messages merge known.mly known.messages g.messages",
        "generate known.mly g.messages --backend table -o -",
    ],
};

pub const LALRPOP: Reader = Reader {
    file: "g.lalrpop",
    commands: &[
        "import g.lalrpop --force -o ported.mly",
        "check g.lalrpop -v --json --budget 300",
        "generate ported.mly --budget 0 -o -",
        "report g.lalrpop --budget 0 -o -",
    ],
};
