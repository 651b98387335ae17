//! Reports all the syntax errors of Python files, and can show what is in them. Exits with 1 if any is not valid.

use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use python::parser::Tree;
use trilith_runtime::LineIndex;

const USAGE: &str = "\
usage: python [--tree] [--outline] [--lint] FILE...

Checks the syntax of Python 3.11 files, and exits with 1 if any is not valid.

  --tree     Print the syntax tree.
  --outline  Print the classes and functions.
  --lint     Print what is valid but probably a mistake.";

#[derive(Default)]
struct Options {
    tree: bool,
    outline: bool,
    lint: bool,
    help: bool,
    paths: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let options = match read_options(std::env::args_os().skip(1)) {
        Ok(options) => options,
        Err(message) => {
            report(&format!("error: {message}\n\n{USAGE}"));
            return ExitCode::from(2);
        }
    };
    if options.help {
        _ = writeln!(io::stdout(), "{USAGE}");
        return ExitCode::SUCCESS;
    }
    let mut status = ExitCode::SUCCESS;
    for path in &options.paths {
        if !check(path, &options) {
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn read_options(arguments: impl Iterator<Item = OsString>) -> Result<Options, String> {
    let mut options = Options::default();
    for argument in arguments {
        match argument.to_str() {
            Some("--tree") => options.tree = true,
            Some("--outline") => options.outline = true,
            Some("--lint") => options.lint = true,
            Some("--help" | "-h") => options.help = true,
            Some(flag) if flag.starts_with("--") => {
                return Err(format!("there is no option `{flag}`"));
            }
            _ => options.paths.push(argument.into()),
        }
    }
    if options.paths.is_empty() && !options.help {
        return Err("no file is given".to_string());
    }
    Ok(options)
}

/// Gives whether all is well with the file.
fn check(path: &Path, options: &Options) -> bool {
    let name = path.display().to_string();
    let text = match read(path, &name) {
        Ok(text) => text,
        Err(message) => {
            report(&message);
            return false;
        }
    };
    let parsed = python::parse(&text);
    let lines = LineIndex::new(&text);
    for error in &parsed.errors {
        report(&error.render(&lines, &name));
    }
    if parsed.tree.stopped() {
        report(&format!(
            "note: {name} has too many errors, so the rest of it was not read"
        ));
    }
    match show(&parsed.tree, &lines, &name, options) {
        // A reader such as `head` may leave early, which does not change the verdict.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            report(&format!("error: cannot write the output: {error}"));
            false
        }
        _ => parsed.errors.is_empty(),
    }
}

fn read(path: &Path, name: &str) -> Result<String, String> {
    let bytes =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    String::from_utf8(bytes).map_err(|error| {
        let offset = error.utf8_error().valid_up_to();
        let text = String::from_utf8_lossy(error.as_bytes());
        trilith_runtime::render_message("the file is not UTF-8", offset..offset, name, &text)
    })
}

fn show(tree: &Tree, lines: &LineIndex, name: &str, options: &Options) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    if options.tree {
        write!(output, "{tree}")?;
    }
    if options.outline {
        for entry in python::outline::outline(tree) {
            let (line, _) = lines.line_column(entry.offset);
            writeln!(
                output,
                "{name}:{line}: {}{}",
                "  ".repeat(entry.depth),
                entry.title
            )?;
        }
    }
    if options.lint {
        for finding in python::lint::lint(tree) {
            let (line, column) = lines.line_column(finding.span.start);
            writeln!(output, "{name}:{line}:{column}: {}", finding.message)?;
        }
    }
    output.flush()
}

/// Unlike `eprintln!`, this does not panic if nothing reads the errors.
fn report(message: &str) {
    _ = writeln!(io::stderr(), "{message}\n");
}
