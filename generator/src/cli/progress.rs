//! A line on the terminal that says what is being worked on, once that takes a while.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::support::progress::Progress;

/// Work that ends sooner than this shows no line.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

struct Line {
    work: String,
    /// How many characters are on the screen.
    drawn: usize,
}

static LINE: Mutex<Line> = Mutex::new(Line {
    work: String::new(),
    drawn: 0,
});

fn line() -> MutexGuard<'static, Line> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Line {
    /// Spaces rub out the old text, which needs no escape codes.
    fn draw(&mut self, text: &str) {
        if self.drawn > 0 || !text.is_empty() {
            let width = self.drawn;
            _ = io::stderr().write_all(format!("\r{text:width$}\r").as_bytes());
            self.drawn = text.len();
        }
    }
}

/// Starts the thread that draws the line. Without a terminal nothing is ever drawn.
pub fn start() {
    if io::stderr().is_terminal() {
        // If there can be no thread, the command works as well without the line.
        _ = std::thread::Builder::new().spawn(keep_drawing);
    }
}

fn keep_drawing() {
    let started = Instant::now();
    std::thread::sleep(PATIENCE);
    loop {
        let mut line = line();
        if !line.work.is_empty() {
            let text = format!("[{} s] {}", started.elapsed().as_secs(), line.work);
            line.draw(&text);
        }
        drop(line);
        std::thread::sleep(TICK);
    }
}

/// Says what is being worked on. An empty text takes the line away, as must be done before anything
/// else is printed.
pub fn set(work: &str) {
    let mut line = line();
    work.clone_into(&mut line.work);
    if work.is_empty() {
        line.draw("");
    }
}

/// What the pipeline tells its progress to.
pub fn listener() -> Progress {
    Progress::new(set)
}
