//! Finds out which grammars a file is a part of. The settings are asked first, then the crate's `build.rs`, and then the
//! files beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::documents::{Document, Documents};
use super::settings::Settings;
use super::uri;
use crate::Options;
use crate::editor::build_script;
use crate::editor::neighbours::{self, Neighbour};
use crate::support::limits::Limits;
use crate::support::source;

/// No more files of a folder than these are looked at.
const MOST_NEIGHBOURS: usize = 500;

/// The files of a grammar, and how it is built.
#[derive(Clone)]
pub struct Plan {
    pub files: Vec<PathBuf>,
    pub options: Options,
}

impl PartialEq for Plan {
    fn eq(&self, other: &Plan) -> bool {
        let choices =
            |options: &Options| (options.flags(), options.strict, options.features.clone());
        self.files == other.files && choices(&self.options) == choices(&other.options)
    }
}

pub struct Discovery<'a> {
    pub documents: &'a Documents,
    pub settings: &'a Settings,
    pub folders: &'a [PathBuf],
}

impl Discovery<'_> {
    /// Each grammar that an open file is a part of, and each that shares a file with one of those, since a renaming
    /// must reach it too.
    pub fn plans(&self) -> Vec<Plan> {
        let mut plans = Vec::new();
        let mut paths: Vec<PathBuf> = self.documents.open_paths().cloned().collect();
        let mut done = 0;
        while let Some(path) = paths.get(done) {
            done += 1;
            for mut plan in self.plans_of(&path.clone()) {
                plan.options
                    .features
                    .extend(self.settings.features.iter().cloned());
                let has_grammar = !source::is_messages(&plan.files[0].to_string_lossy());
                if !has_grammar || plans.contains(&plan) {
                    continue;
                }
                for file in &plan.files {
                    if !paths.contains(file) {
                        paths.push(file.clone());
                    }
                }
                plans.push(plan);
            }
        }
        plans
    }

    fn plans_of(&self, path: &Path) -> Vec<Plan> {
        let has_file = |plan: &Plan| plan.files.iter().any(|file| file == path);
        let built: Vec<Plan> = self
            .of_build_script(path)
            .into_iter()
            .filter(has_file)
            .collect();
        let options = built
            .first()
            .map_or(Options::default(), |plan| plan.options.clone());
        let mut listed = Vec::new();
        for folder in self.folders {
            for files in &self.settings.grammars {
                listed.push(plan(folder, files, options.clone()));
            }
        }
        listed.retain(has_file);
        if !listed.is_empty() {
            listed
        } else if !built.is_empty() {
            built
        } else {
            let mut guessed = self.guess(path);
            // A file that is not open and belongs to a grammar already is no grammar of its own.
            guessed.retain(|plan| {
                plan.files.len() > 1 || self.documents.open_paths().any(|open| open == path)
            });
            guessed
        }
    }

    fn of_build_script(&self, path: &Path) -> Vec<Plan> {
        let Some(folder) = crate_folder(path) else {
            return Vec::new();
        };
        let Ok(script) = self
            .documents
            .get(&folder.join("build.rs"), Limits::default())
        else {
            return Vec::new();
        };
        let grammars = build_script::grammars(&script.text).into_iter();
        grammars
            .map(|grammar| plan(folder, &grammar.files, grammar.options))
            .collect()
    }

    fn guess(&self, path: &Path) -> Vec<Plan> {
        let of_files = |files| Plan {
            files,
            options: Options::default(),
        };
        let documents = self.beside(path);
        let Some(own) = documents.iter().position(|document| document.path == path) else {
            return vec![of_files(vec![path.to_path_buf()])];
        };
        let files: Vec<Neighbour<'_>> = documents
            .iter()
            .map(|document| Neighbour::new(&document.text))
            .collect();
        let mut plans = Vec::new();
        for grammar in neighbours::grammars(&files, own) {
            plans.push(of_files(
                grammar
                    .iter()
                    .map(|&index| documents[index].path.clone())
                    .collect(),
            ));
        }
        plans
    }

    /// The `.mly` files in the folder of a file, saved or not.
    fn beside(&self, path: &Path) -> Vec<Document> {
        let is_grammar = |path: &Path| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("mly"))
        };
        let Some(folder) = path
            .parent()
            .filter(|_| path.is_absolute() && is_grammar(path))
        else {
            return Vec::new();
        };
        let mut paths = BTreeSet::new();
        paths.extend(
            fs::read_dir(folder)
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path()),
        );
        paths.extend(
            self.documents
                .open_paths()
                .filter(|open| open.parent() == Some(folder))
                .cloned(),
        );
        let grammars = paths
            .iter()
            .filter(|path| is_grammar(path))
            .take(MOST_NEIGHBOURS);
        grammars
            .filter_map(|path| self.documents.get(path, Limits::default()).ok())
            .collect()
    }
}

/// The nearest folder above a file that has a `Cargo.toml`.
pub fn crate_folder(path: &Path) -> Option<&Path> {
    let mut folders = path
        .ancestors()
        .skip(1)
        .filter(|folder| folder.is_absolute());
    folders.find(|folder| folder.join("Cargo.toml").is_file())
}

fn plan(folder: &Path, files: &[String], options: Options) -> Plan {
    let files = files
        .iter()
        .map(|file| uri::tidy(&folder.join(file)))
        .collect();
    Plan { files, options }
}
