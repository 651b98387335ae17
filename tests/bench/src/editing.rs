//! How soon the language server answers, as a client on the other end of its pipes sees it.

#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../../src/client.rs"]
mod client;

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::tools::{self, Corpus};
use client::Client;

const ROUNDS: usize = 21;
const METHODS: [&str; 6] = [
    "definition",
    "references",
    "hover",
    "completion",
    "documentSymbol",
    "definition",
];
/// The conflict: an expression may be two in a row, which no precedence ranks.
const JUXTAPOSITION: &str = "\nexpr: expr expr { () } |";

pub fn run(corpus: Option<&Corpus>) {
    let Some(corpus) = corpus else { return };
    tools::heading(
        "The language server, in ms",
        &[
            "Work",
            "Median",
            "Worst",
            "`trilith check`",
            "Ratio of the median",
        ],
    );
    diagnostics(corpus);
    navigation(
        corpus,
        "postgresql.y",
        &tools::read(corpus.path("postgresql")),
    );
    navigation(
        corpus,
        "postgresql.mly",
        &tools::output(
            tools::trilith()
                .arg("import")
                .arg(corpus.path("postgresql")),
        ),
    );
}

fn start(name: &str, text: &str) -> Client {
    let path = tools::write(&format!("editing/{name}/{name}"), text);
    let mut client = Client::connect(tools::trilith().arg("lsp"), path.parent().unwrap())
        .initialize(json!({}), Value::Null);
    client.open(name, text);
    client.diagnostics(name);
    client
}

fn has(diagnostics: &[Value], words: &str) -> bool {
    diagnostics
        .iter()
        .any(|each| each["severity"] == 1 && each["message"].as_str().unwrap().contains(words))
}

/// Each edit is made while the server is still seeking fixes for the conflict of the one before.
fn diagnostics(corpus: &Corpus) {
    let name = "ocaml.mly";
    let mut client = start(name, &tools::read(corpus.path("ocaml")));
    let check = tools::cost(
        9,
        tools::trilith()
            .arg("check")
            .args(corpus.arguments("ocaml")),
    )
    .seconds;
    let mut names = Vec::new();
    let mut conflicts = Vec::new();
    let mut written = "\nexpr:";
    for _ in 0..ROUNDS {
        let typo = "\nexpr: expr exrp { () } |";
        for (new, words, times) in [
            (typo, "unknown symbol", &mut names),
            (JUXTAPOSITION, "conflict", &mut conflicts),
        ] {
            let start = Instant::now();
            client.edit(name, written, new);
            client.diagnostics_where(name, |all| has(all, words));
            times.push(start.elapsed());
            written = new;
        }
    }
    row("`ocaml`: from an edit to its name error", names, check);
    row(
        "`ocaml`: from an edit to its conflicts, with their readings",
        conflicts,
        check,
    );
}

/// The first request after an edit pays for reading the text.
fn navigation(corpus: &Corpus, name: &str, text: &str) {
    let mut client = start(name, text);
    let check = tools::cost(
        3,
        tools::trilith().arg("check").arg(corpus.path("postgresql")),
    )
    .seconds;
    client.edit(name, "\na_expr:", "\na_expr: a_expr a_expr |");
    client.diagnostics_where(name, |all| has(all, "conflict"));
    let mut first = Vec::new();
    let mut later = Vec::new();
    for _ in 0..ROUNDS {
        client.edit(name, "\na_expr:", "\n\na_expr:");
        let parameters = client.at(name, "a_expr: a_‸expr");
        for (index, method) in METHODS.into_iter().enumerate() {
            let start = Instant::now();
            let answer = client
                .request(&format!("textDocument/{method}"), parameters.clone())
                .unwrap();
            if index == 0 { &mut first } else { &mut later }.push(start.elapsed());
            assert!(!answer.is_null() && answer != json!([]));
            // The requests then meet each stage of the checks, and the next edit meets an automaton that is half built.
            std::thread::sleep(Duration::from_millis(10));
        }
    }
    row(
        &format!("`{name}`: navigation while it is analysed"),
        later,
        check,
    );
    row(
        &format!("`{name}`: the first request after an edit"),
        first,
        check,
    );
}

fn row(work: &str, mut times: Vec<Duration>, check: f64) {
    times.sort();
    let [median, worst] =
        [times[times.len() / 2], times[times.len() - 1]].map(|time| time.as_secs_f64());
    println!(
        "| {work} | {:.0} | {:.0} | {:.0} | {:.2} |",
        median * 1e3,
        worst * 1e3,
        check * 1e3,
        median / check
    );
}
