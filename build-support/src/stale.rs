//! Keeps a crate from building with a parser that its build script no longer writes.
//!
//! Cargo never empties `OUT_DIR`. So each parser that is written there is noted in a list, and the next run of the script
//! starts by removing all that are listed. What the script writes by other means is left alone.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Once;

use crate::cargo;

/// The name of the list in `OUT_DIR`. Each line is a path from there.
const LIST: &str = ".trilith-parsers";

/// Removes the parsers of the script's last run. Only the first call in a process does anything.
pub fn remove_old_parsers() {
    static REMOVED: Once = Once::new();
    let Some(folder) = cargo::out_dir() else {
        return;
    };
    REMOVED.call_once(|| {
        // Any of these files may well not exist.
        let list = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
        for parser in list.lines() {
            _ = fs::remove_file(folder.join(parser));
        }
        _ = fs::remove_file(folder.join(LIST));
    });
}

/// Lists a parser that has been written, if it lies in `OUT_DIR`.
pub fn note_parser(parser: &Path) -> io::Result<()> {
    let Some(folder) = cargo::out_dir() else {
        return Ok(());
    };
    if let Ok(relative) = parser.canonicalize()?.strip_prefix(folder.canonicalize()?) {
        let line = format!("{}\n", relative.display());
        let mut list = fs::File::options()
            .create(true)
            .append(true)
            .open(folder.join(LIST))?;
        list.write_all(line.as_bytes())?;
    }
    Ok(())
}
