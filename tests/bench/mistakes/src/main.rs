//! Seeds mistakes in real files, and measures how well the errors say what has happened.
//!
//! With Debian's `openjdk-17-source`, `lua-penlight`, `luarocks`, `nmap-common` and `python3.11`:
//!
//! ```text
//! unzip -q /usr/lib/jvm/openjdk-17/lib/src.zip 'java.base/*' -d /tmp/java17
//! cargo run --release -- --java /tmp/java17 --lua /usr/share/lua/5.1 --lua /usr/share/nmap \
//!     --python /usr/lib/python3.11 --cpython /usr/bin/python3.11
//! ```

mod corpus;
mod cpython;
mod languages;
mod mistakes;
mod mutants;
mod options;
mod random;
mod repairs;
mod report;
mod seeding;
mod trial;

use std::process::ExitCode;

use corpus::Corpus;
use options::Options;
use trial::Trial;

fn main() -> ExitCode {
    let options = match Options::parse(std::env::args().skip(1)) {
        Ok(options) => options,
        Err(message) => {
            eprintln!("error: {message}\n\n{}", options::usage());
            return ExitCode::from(2);
        }
    };
    if let Err(message) = run(&options) {
        eprintln!("error: {message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(options: &Options) -> Result<(), String> {
    let mut rows = Vec::new();
    let mut notes = Vec::new();
    for language in languages::ALL {
        let folders = options.folders_of(language);
        if folders.is_empty() {
            continue;
        }
        let corpus = Corpus::read(language, &folders, options.set)?;
        notes.push(report::files(&corpus));
        for &mistake in &options.mistakes {
            if !mistake.applies_to(language) {
                continue;
            }
            let batch = mutants::draw(&corpus, mistake, options.count, options.seed);
            let mut trials = Vec::new();
            for mutant in &batch.mutants {
                trials.push(Trial::run(language, mutant, options.time));
            }
            report::show_failures(&trials, options.show);
            let mut peer = Vec::new();
            if let Some(program) = &options.cpython
                && language.name == languages::PYTHON.name
            {
                peer = cpython::on_the_line(program, &batch.mutants)?;
            }
            rows.push(report::row(
                language,
                mistake,
                &trials,
                batch.still_valid,
                &peer,
            ));
        }
    }
    println!("{}\n{}\n", report::HEADING, rows.join("\n"));
    println!("{}", notes.join("\n"));
    Ok(())
}
