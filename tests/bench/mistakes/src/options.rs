//! The command line.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::corpus::Set;
use crate::languages::{self, Language};
use crate::mistakes::Mistake;

pub struct Options {
    /// Each folder of inputs, after the name of its language.
    folders: Vec<(&'static str, PathBuf)>,
    /// The languages to measure, or none for all that have a folder.
    languages: Vec<&'static str>,
    pub cpython: Option<PathBuf>,
    pub mistakes: Vec<Mistake>,
    pub set: Set,
    pub count: usize,
    pub seed: u64,
    pub time: bool,
    pub show: usize,
}

pub fn usage() -> String {
    let kinds = Mistake::ALL.map(Mistake::flag).join(", ");
    format!(
        "usage: trilith-mistakes OPTION...

  --java FOLDER, --lua FOLDER, --python FOLDER
                     Where the files of a language are. Each can be repeated.
  --cpython PROGRAM  Also ask this CPython for the first error of each Python mutant.
  --language NAME    Measure only this language. It can be repeated.
  --kind KIND        Seed only this kind of mistake. It can be repeated.
  --set tune|report  Which half of the files to use. The default is `tune`.
  --count N          The mutants for each row. The default is 500.
  --seed N           The default is 0.
  --no-time          Do not measure times.
  --show N           Print N failures of each row.

The kinds are {kinds}."
    )
}

impl Options {
    pub fn parse(mut words: impl Iterator<Item = String>) -> Result<Options, String> {
        let mut options = Options {
            folders: Vec::new(),
            languages: Vec::new(),
            cpython: None,
            mistakes: Vec::new(),
            set: Set::Tune,
            count: 500,
            seed: 0,
            time: true,
            show: 0,
        };
        while let Some(flag) = words.next() {
            let mut value = || words.next().ok_or(format!("`{flag}` needs a value"));
            match flag.as_str() {
                "--language" => options.languages.push(language(&value()?)?),
                "--cpython" => options.cpython = Some(value()?.into()),
                "--kind" => options.mistakes.push(mistake(&value()?)?),
                "--set" => options.set = set(&value()?)?,
                "--count" => options.count = number(&value()?)?,
                "--seed" => options.seed = number(&value()?)?,
                "--no-time" => options.time = false,
                "--show" => options.show = number(&value()?)?,
                _ => {
                    let Some(Ok(name)) = flag.strip_prefix("--").map(language) else {
                        return Err(format!("there is no option `{flag}`"));
                    };
                    options.folders.push((name, value()?.into()));
                }
            }
        }
        if options.mistakes.is_empty() {
            options.mistakes = Mistake::ALL.to_vec();
        }
        if options.folders.is_empty() {
            return Err("no folder of inputs is given".into());
        }
        for name in &options.languages {
            if !options.folders.iter().any(|(owner, _)| owner == name) {
                return Err(format!("no folder is given for {name}"));
            }
        }
        Ok(options)
    }

    /// The folders of a language, or none if it is not to be measured.
    pub fn folders_of(&self, language: &Language) -> Vec<&Path> {
        let chosen = self.languages.is_empty() || self.languages.contains(&language.name);
        let mut folders = Vec::new();
        for (name, folder) in &self.folders {
            if chosen && *name == language.name {
                folders.push(folder.as_path());
            }
        }
        folders
    }
}

fn language(word: &str) -> Result<&'static str, String> {
    for language in languages::ALL {
        if language.name.eq_ignore_ascii_case(word) {
            return Ok(language.name);
        }
    }
    Err(format!("there is no language `{word}`"))
}

fn mistake(word: &str) -> Result<Mistake, String> {
    let found = Mistake::ALL.into_iter().find(|kind| kind.flag() == word);
    found.ok_or(format!("there is no kind of mistake `{word}`"))
}

fn set(word: &str) -> Result<Set, String> {
    match word {
        "tune" => Ok(Set::Tune),
        "report" => Ok(Set::Report),
        _ => Err(format!("there is no set `{word}`")),
    }
}

fn number<N: FromStr>(word: &str) -> Result<N, String> {
    word.parse()
        .map_err(|_| format!("`{word}` is not a number"))
}
