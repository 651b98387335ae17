//! The valid files in which mistakes are seeded.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::languages::{Kind, Language, Role, Token};
use crate::random::Random;

/// A half of the files. The hash of a file's name decides, so that copies of a file are in the same half.
#[derive(Clone, Copy, PartialEq)]
pub enum Set {
    Tune,
    Report,
}

impl Set {
    fn of(path: &Path) -> Set {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if Random::new(0, &name).below(2) == 0 {
            Set::Tune
        } else {
            Set::Report
        }
    }
}

pub struct File {
    pub path: PathBuf,
    pub text: String,
    /// The kinds of all its tokens, which is what a repair should restore.
    pub kinds: Vec<Kind>,
    /// The tokens at which a mistake can be seeded.
    pub tokens: Vec<Token>,
}

pub struct Corpus {
    pub language: &'static Language,
    pub files: Vec<File>,
    /// How many files of the set are not UTF-8 or do not parse.
    pub refused: usize,
}

impl Corpus {
    pub fn read(
        language: &'static Language,
        folders: &[&Path],
        set: Set,
    ) -> Result<Corpus, String> {
        let mut paths = Vec::new();
        for folder in folders {
            find(folder, language, &mut paths).map_err(|error| unreadable(folder, error))?;
        }
        paths.retain(|path| Set::of(path) == set);
        paths.sort();

        let mut files = Vec::new();
        let mut refused = 0;
        for path in paths {
            let bytes = fs::read(&path).map_err(|error| unreadable(&path, error))?;
            match parse(language, path, bytes) {
                Some(file) => files.push(file),
                None => refused += 1,
            }
        }
        if files.is_empty() {
            return Err(format!("the set has no valid {} file", language.name));
        }
        Ok(Corpus {
            language,
            files,
            refused,
        })
    }
}

fn unreadable(path: &Path, error: io::Error) -> String {
    format!("cannot read {}: {error}", path.display())
}

fn find(folder: &Path, language: &Language, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let extension = path.extension().unwrap_or_default();
        if entry.file_type()?.is_dir() {
            find(&path, language, paths)?;
        } else if language.extensions.iter().any(|known| extension == *known) && path.is_file() {
            paths.push(path);
        }
    }
    Ok(())
}

fn parse(language: &Language, path: PathBuf, bytes: Vec<u8>) -> Option<File> {
    // With one kind of line end, all parsers count lines alike.
    let text = String::from_utf8(bytes).ok()?;
    let text = text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let mut tokens = (language.tokens)(&text)?;
    let kinds = tokens.iter().map(|token| token.kind).collect();
    tokens.retain(|token| token.role != Role::Untouched);
    Some(File {
        path,
        text,
        kinds,
        tokens,
    })
}
