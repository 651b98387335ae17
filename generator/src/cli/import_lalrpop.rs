//! `trilith import` for a `.lalrpop` file.

use std::fs;
use std::path::{self, Path, PathBuf};

use super::status::Status;
use super::{arguments, console, imported_file};
use crate::import::lalrpop::{Port, Project};
use crate::support::diagnostic::{Diagnostic, Lint, has_errors};
use crate::support::source::{FileId, Sources};
use crate::support::words;
use crate::syntax::lalrpop;
use crate::{Error, Options, emit, explain, pipeline};

pub fn import(
    arguments: &arguments::Import,
    sources: Sources,
    options: &Options,
) -> Result<Status, Error> {
    // The original is analysed first, so that its mistakes are shown on its own lines.
    let original = pipeline::analyse(sources, options);
    let file = &original.sources.files[FileId(0)];
    let mut diagnostics = original.diagnostics.clone();
    diagnostics.retain(is_worth_showing);
    let mut model = None;
    if !has_errors(&diagnostics) {
        model = lalrpop::read(FileId(0), &file.text, options.limits, &mut Vec::new());
    }
    let port = model
        .as_ref()
        .and_then(|model| Port::new(model, &file.text, options.limits, &mut diagnostics));
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
    console::show(&diagnostics, &original.sources);
    let Some(port) = port else {
        return Ok(Status::Faulty);
    };

    let output = arguments
        .output
        .clone()
        .unwrap_or_else(|| arguments.file.with_extension("mly"));
    let heading = format!("Imported from {} by Trilith.", file.name());
    let analyse = |text: &str| {
        let mut sources = Sources::default();
        sources.add(
            &output.with_extension("mly").to_string_lossy(),
            text.to_string(),
        );
        pipeline::analyse(sources, options)
    };
    let mut text = imported_file::with_heading(&heading, &port.text(&[]));
    let mut analysis = analyse(&text);
    // LALRPOP gives no warnings, so a build that was quiet stays so.
    if !analysis.lints.is_empty() {
        text = imported_file::with_heading(&heading, &port.text(&analysis.lints));
        analysis = analyse(&text);
    }
    imported_file::deliver(arguments, &text)?;

    if let Some(grammar) = &analysis.grammar {
        emit::check(grammar, &mut analysis.diagnostics);
    }
    let status = console::show_errors(&analysis);
    let conflicts = analysis
        .automaton
        .as_ref()
        .map_or(0, explain::count_unforked);
    if conflicts > 0 {
        console::complain(&format!(
            "warning: the grammar has {}; `trilith check` explains and `trilith fix` mends those of the port\n",
            words::count(conflicts, "conflict")
        ));
    }
    console::complain_of(
        &port.instructions(&Project {
            path: &path_in_crate(&output),
            old_stem: &arguments
                .file
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy(),
            is_edition_2015: is_edition_2015(&output),
        }),
    );
    Ok(status)
}

/// What is merely unused is listed in the `%allow` of the port.
fn is_worth_showing(diagnostic: &Diagnostic) -> bool {
    !matches!(
        diagnostic.lint,
        Some((Lint::UnusedToken | Lint::UnreachableRule, _))
    )
}

/// The nearest folder above a file that has a `Cargo.toml`, which is where a build script runs.
fn crate_root(path: &Path) -> Option<PathBuf> {
    let absolute = path::absolute(path).ok()?;
    let root = absolute
        .ancestors()
        .find(|folder| folder.join("Cargo.toml").is_file());
    root.map(Path::to_path_buf)
}

/// That is the edition of a package which names none.
fn is_edition_2015(path: &Path) -> bool {
    let manifest =
        crate_root(path).and_then(|root| fs::read_to_string(root.join("Cargo.toml")).ok());
    let manifest = manifest.unwrap_or_default();
    let mut editions = manifest
        .lines()
        .filter(|line| line.trim_start().starts_with("edition"));
    manifest.contains("[package]") && editions.all(|line| line.contains("2015"))
}

fn path_in_crate(path: &Path) -> String {
    let absolute = path::absolute(path).unwrap_or_else(|_| path.to_path_buf());
    let relative = crate_root(path).and_then(|root| absolute.strip_prefix(root).ok());
    relative
        .unwrap_or(path)
        .to_string_lossy()
        .replace('\\', "/")
}
