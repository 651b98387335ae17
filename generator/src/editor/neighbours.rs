//! Guesses which files of a folder make one grammar, when nothing says so.
//!
//! A grammar is a file with a `%start`, and those files without one that define what it lacks or add to its public
//! rules. A file that would declare a token again is never taken, so unrelated grammars in one folder stay apart.

use std::cell::OnceCell;

use crate::options::Options;
use crate::pipeline;
use crate::support::hash::Set;
use crate::support::source::Sources;
use crate::syntax::concrete::Kind;
use crate::syntax::tree::DeclarationKind;
use crate::syntax::{literal, rust};

pub struct Neighbour<'a> {
    text: &'a str,
    /// A file is read only if a glance at its text does not rule it out.
    names: OnceCell<Names>,
}

#[derive(Default)]
struct Names {
    has_start: bool,
    /// With their aliases.
    tokens: Set<String>,
    public_rules: Set<String>,
    /// Its symbols that it does not define.
    lacking: Set<String>,
}

impl<'a> Neighbour<'a> {
    pub fn new(text: &'a str) -> Neighbour<'a> {
        Neighbour {
            text,
            names: OnceCell::new(),
        }
    }

    fn names(&self) -> &Names {
        self.names.get_or_init(|| read(self.text))
    }

    fn has_start(&self) -> bool {
        let starts_line = |line: &str| line.trim_start().starts_with("%start");
        self.text.lines().any(starts_line)
            || (self.text.contains("%start") && self.names().has_start)
    }
}

/// Each grammar that the file at `own` is a part of, as indices. The file with the `%start` comes first.
pub fn grammars(files: &[Neighbour<'_>], own: usize) -> Vec<Vec<usize>> {
    let (roots, parts): (Vec<usize>, Vec<usize>) =
        (0..files.len()).partition(|&index| files[index].has_start());
    if roots.contains(&own) {
        return vec![gather(files, own, &parts)];
    }
    let mut grammars = Vec::new();
    for root in roots {
        let mentions = |part: &usize| {
            let names = files[*part].names();
            names
                .tokens
                .iter()
                .chain(&names.public_rules)
                .any(|name| rust::has_word(files[root].text, name))
        };
        if parts.iter().any(mentions) {
            grammars.push(gather(files, root, &parts));
        }
    }
    grammars.retain(|grammar| grammar.contains(&own));
    if grammars.is_empty() {
        grammars.push(gather(files, own, &parts));
    }
    grammars
}

fn gather(files: &[Neighbour<'_>], root: usize, parts: &[usize]) -> Vec<usize> {
    let mut grammar = vec![root];
    while let Some(&part) = parts
        .iter()
        .find(|part| !grammar.contains(part) && belongs(files, &grammar, **part))
    {
        grammar.push(part);
    }
    grammar
}

fn belongs(files: &[Neighbour<'_>], grammar: &[usize], part: usize) -> bool {
    let part = files[part].names();
    let members = || grammar.iter().map(|&member| files[member].names());
    let is_defined = |name: &String| {
        members().any(|member| member.tokens.contains(name) || member.public_rules.contains(name))
    };
    let is_wanted =
        |name: &String| members().any(|member| member.lacking.contains(name)) && !is_defined(name);
    let adds_to_rule = members().any(|member| !member.public_rules.is_disjoint(&part.public_rules));
    let clashes = members().any(|member| !member.tokens.is_disjoint(&part.tokens));
    !clashes && (adds_to_rule || part.tokens.iter().chain(&part.public_rules).any(is_wanted))
}

fn read(text: &str) -> Names {
    let mut sources = Sources::default();
    let id = sources.add_text("neighbour.mly", text);
    let options = Options {
        ignores_cfg: true,
        no_stdlib: true,
        ..Options::default()
    };
    let (read, _) = pipeline::read(sources, &options, &[]);
    let mut names = Names::default();
    let mut starts = Set::default();
    for declaration in &read.files[0].declarations {
        match &declaration.kind {
            DeclarationKind::Start { symbols, .. } => {
                starts.extend(symbols.iter().map(|name| &name.text))
            }
            DeclarationKind::Tokens { tokens, .. } => {
                for token in tokens {
                    names.tokens.insert(token.name.text.clone());
                    names.tokens.extend(
                        token
                            .alias
                            .iter()
                            .map(|alias| literal::key(&alias.text).into_owned()),
                    );
                }
            }
            _ => {}
        }
    }
    names.has_start = !starts.is_empty();
    names
        .lacking
        .extend(starts.iter().map(|name| name.to_string()));
    for actual in read.concrete_trees[0]
        .root()
        .descendants()
        .filter(|node| node.kind() == Kind::Actual)
    {
        if let Some(name) = actual.children().next() {
            names.lacking.insert(
                literal::key(&read.sources.files[id].text[name.span().range()]).into_owned(),
            );
        }
    }
    for rule in &read.files[0].rules {
        names.lacking.remove(&rule.name.text);
        if rule.public || starts.contains(&rule.name.text) {
            names.public_rules.insert(rule.name.text.clone());
        }
    }
    names
}
