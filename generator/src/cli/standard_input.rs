//! Reads what `trilith interpret` is given on standard input.

use std::io::{self, BufRead, IsTerminal, Read};

use super::console;
use crate::Error;
use crate::support::encoding;

fn unreadable(cause: io::Error) -> Error {
    Error::File {
        path: "standard input".into(),
        operation: "read",
        cause,
    }
}

pub fn read_all() -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// Visits each line as soon as it is there, so that a person or a program can converse.
pub fn for_each_line(mut visit: impl FnMut(&str) -> Result<(), Error>) -> Result<(), Error> {
    console::prompt(true);
    if encoding::is_utf16(io::stdin().lock().fill_buf().map_err(unreadable)?) {
        return encoding::decode(&read_all()?).lines().try_for_each(visit);
    }
    for bytes in io::stdin().lock().split(b'\n') {
        // Decoding turns each `\r` into a line end too.
        let text = encoding::decode(&bytes.map_err(unreadable)?);
        for line in text.strip_suffix('\n').unwrap_or(&text).split('\n') {
            visit(line)?;
        }
        console::prompt(false);
    }
    if io::stdin().is_terminal() {
        console::complain_of("\n");
    }
    Ok(())
}
