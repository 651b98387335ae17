//! The flags of Menhir and Bison. One that does what Trilith does is translated. For any other the
//! error names what to use, or says that there is nothing.
//!
//! A call comes here only after it has been refused as it is, so Trilith's own flags always win.

use std::ffi::OsString;
use std::path::Path;

use super::foreign_table::{self, Meaning, Tool};
use crate::syntax::tree::Dialect;

/// A call that is being put into Trilith's words.
struct Translation<'a> {
    /// The command that was called.
    command: &'a clap::Command,
    /// Whose flags come first. Both have a `-t`.
    likely_tool: Tool,
    /// The words that name the command.
    head: Vec<OsString>,
    arguments: Vec<OsString>,
}

/// `words` are the program's name, a command and its arguments. Flags that nobody has are left as they are.
pub fn translate(words: &[OsString], program: &clap::Command) -> Result<Vec<OsString>, String> {
    let Some(command) = words.get(1).and_then(|name| program.find_subcommand(name)) else {
        return Ok(words.to_vec());
    };
    let is_bison = |word: &OsString| Dialect::of(&word.to_string_lossy()) == Dialect::Bison;
    let mut translation = Translation {
        command,
        likely_tool: if words.iter().any(is_bison) {
            Tool::Bison
        } else {
            Tool::Menhir
        },
        head: words[..2].to_vec(),
        arguments: Vec::new(),
    };
    let mut rest = words[2..].iter();
    while let Some(word) = rest.next() {
        match word.to_str() {
            Some("--") => {
                translation.arguments.push(word.clone());
                translation.arguments.extend(rest.by_ref().cloned());
            }
            Some(flag) if flag.len() > 1 && flag.starts_with('-') => {
                translation.add_word(flag, &mut rest)?;
            }
            _ => translation.arguments.push(word.clone()),
        }
    }
    let mut translated = translation.finish();
    if translated[1] == words[1] {
        return Ok(translated);
    }
    // A flag has chosen another command, which has no back end, and may lack other flags of the call.
    if let Some(index) = translated.iter().position(|word| word == "--backend") {
        translated.drain(index..translated.len().min(index + 2));
    }
    translate(&translated, program)
}

impl<'a> Translation<'a> {
    /// Takes a word that starts with `-`, and the values that follow it.
    fn add_word(
        &mut self,
        word: &str,
        rest: &mut std::slice::Iter<'_, OsString>,
    ) -> Result<(), String> {
        // Menhir has words such as `-la`, which are one flag.
        if word.starts_with("--") || self.look_up(word, None).is_some() {
            let (flag, value) = match word.split_once('=') {
                Some((flag, value)) => (flag, Some(value)),
                None => (word, None),
            };
            return self.add_flag(flag, value, rest);
        }
        // Any other is some letters, of which the last may have its value attached.
        for (index, letter) in word.char_indices().skip(1) {
            let flag = format!("-{letter}");
            let after = &word[index + letter.len_utf8()..];
            let takes_value = match self.own_flag(&flag) {
                Some(own) => own.get_action().takes_values(),
                None => foreign_table::takes_value(&flag),
            };
            if takes_value && !after.is_empty() {
                return self.add_flag(&flag, Some(after), rest);
            }
            self.add_flag(&flag, None, rest)?;
        }
        Ok(())
    }

    fn add_flag(
        &mut self,
        flag: &str,
        attached: Option<&str>,
        rest: &mut std::slice::Iter<'_, OsString>,
    ) -> Result<(), String> {
        if let Some(own) = self.own_flag(flag) {
            self.keep(flag, attached);
            if attached.is_none() {
                let count = own.get_num_args().map_or(0, |range| range.min_values());
                self.arguments.extend(rest.take(count).cloned());
            }
            return Ok(());
        }
        let mut value = attached.map(OsString::from);
        if value.is_none() && foreign_table::needs_value(flag) {
            value = rest.next().cloned();
        }
        let text = value.as_ref().map(|value| value.to_string_lossy());
        let Some((tool, meaning)) = self.look_up(flag, text.as_deref()) else {
            self.keep(flag, attached);
            return Ok(());
        };
        let refuse = |advice: &str| Err(format!("`{flag}` is {}'s; {advice}", tool.name()));
        match meaning {
            Meaning::Same(words) | Meaning::Renamed(words) => {
                if words.iter().any(|word| self.is_unknown_flag(word)) {
                    let words = words.join(" ");
                    return refuse(&format!("the equivalent is `trilith generate {words}`"));
                }
                for &word in words {
                    // Several flags of Bison's can stand for one of ours, which may come only once.
                    if !self.arguments.iter().any(|known| known == word) || words.len() > 1 {
                        self.arguments.push(word.into());
                    }
                }
                if matches!(meaning, Meaning::Renamed(_)) {
                    self.arguments.extend(value);
                }
            }
            Meaning::Command(words) if self.command.get_name() == "generate" => {
                self.head.truncate(1);
                self.head.extend(words.iter().map(OsString::from));
                self.arguments.extend(value);
            }
            Meaning::Command(words) => {
                return refuse(&format!("the equivalent is `trilith {}`", words.join(" ")));
            }
            Meaning::Use(equivalent) => return refuse(&format!("the equivalent is {equivalent}")),
            Meaning::Missing(reason) => return refuse(&format!("there is no equivalent{reason}")),
        }
        Ok(())
    }

    fn keep(&mut self, flag: &str, attached: Option<&str>) {
        self.arguments.push(match attached {
            Some(value) if flag.starts_with("--") => format!("{flag}={value}").into(),
            Some(value) => format!("{flag}{value}").into(),
            None => flag.into(),
        });
    }

    fn look_up(&self, flag: &str, value: Option<&str>) -> Option<(Tool, Meaning)> {
        for tool in [self.likely_tool, Tool::Menhir, Tool::Bison] {
            if let Some(meaning) = tool.meaning(flag, value) {
                return Some((tool, meaning));
            }
        }
        None
    }

    fn own_flag(&self, flag: &str) -> Option<&'a clap::Arg> {
        self.command.get_arguments().find(|own| {
            own.get_long()
                .is_some_and(|long| flag == format!("--{long}"))
                || own
                    .get_short()
                    .is_some_and(|short| flag == format!("-{short}"))
        })
    }

    fn is_unknown_flag(&self, word: &str) -> bool {
        word.starts_with('-') && self.own_flag(word).is_none()
    }

    /// Menhir has a `.messages` file after a flag, wherever that stands, and here the grammar comes first.
    fn finish(mut self) -> Vec<OsString> {
        let mut message_files = Vec::new();
        let mut follows_output = false;
        for word in self.arguments {
            let is_messages = Path::new(&word).extension() == Some("messages".as_ref());
            let is_output = word == "-o" || word == "--output";
            if is_messages && !follows_output && !word.to_string_lossy().starts_with('-') {
                message_files.push(word);
            } else {
                self.head.push(word);
            }
            follows_output = is_output;
        }
        self.head.extend(message_files);
        self.head
    }
}
