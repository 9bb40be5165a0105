//! A set: tunes from any files, to be played one after another. Its file is text that a person can edit.

#[cfg(test)]
mod tests;

use std::fmt::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{io, mem};

use super::title::tidy;
use crate::source;

const SIGNATURE: &str = "Plainsong set";
const VERSION: u32 = 1;
/// Far more than an evening's music, and few enough to join at once.
const MOST_TUNES: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Set {
    pub entries: Vec<Entry>,
    /// A sentence for each thing in its file that was not understood, and that saving would lose.
    pub problems: Vec<String>,
    /// The comments after the last tune.
    closing: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub title: String,
    pub times: u32,
    /// In semitones.
    pub transpose: i32,
    /// From the set's own folder.
    pub(super) file: PathBuf,
    /// In that file, from 0.
    pub(super) tune: usize,
    /// Its first steps, by which it is known under another title. Empty if nobody has said.
    pub(super) melody: String,
    comments: Vec<String>,
}

impl Entry {
    pub const TIMES: RangeInclusive<u32> = 1..=12;
    pub const TRANSPOSITIONS: RangeInclusive<i32> = -24..=24;

    pub(super) fn titled(title: &str) -> Self {
        Self {
            title: tidy(title),
            times: 1,
            transpose: 0,
            file: PathBuf::new(),
            tune: 0,
            melody: String::new(),
            comments: Vec::new(),
        }
    }

    fn take_field(&mut self, name: &str, value: &str) -> Option<()> {
        match name {
            "file" => self.file = value.into(),
            "place" => self.tune = value.parse::<usize>().ok()?.checked_sub(1)?,
            "times" => self.times = value.parse().ok().filter(|it| Self::TIMES.contains(it))?,
            "transpose" => {
                let is_near = |it: &i32| Self::TRANSPOSITIONS.contains(it);
                self.transpose = value.parse().ok().filter(is_near)?;
            }
            "melody" => self.melody = value.into(),
            _ => return None,
        }
        Some(())
    }
}

impl Set {
    pub const EXTENSION: &str = "set";

    pub fn is_named(path: &Path) -> bool {
        (path.extension()).is_some_and(|it| it.eq_ignore_ascii_case(Self::EXTENSION))
    }

    /// A set is called what its file is.
    pub fn title_of(path: &Path) -> String {
        tidy(&path.file_stem().unwrap_or_default().to_string_lossy())
    }

    pub fn read(path: &Path) -> io::Result<Self> {
        let text = source::read_file(path)?.text;
        let other = || io::Error::other(format!("it does not begin with “{SIGNATURE}”"));
        Self::parse(&text).ok_or_else(other)
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() >= MOST_TUNES
    }

    /// `None` for another program's file of the same extension.
    fn parse(text: &str) -> Option<Self> {
        let lines = (1..).zip(source::lines(text).map(|(_, line)| line.trim()));
        let mut lines = lines.filter(|(_, line)| !line.is_empty());
        let version = lines.next()?.1.strip_prefix(SIGNATURE)?.trim();
        let mut set = Self::default();
        match version.parse() {
            Ok(1..=VERSION) => {}
            Ok(_) => set.complain("It was made by a newer Plainsong."),
            Err(_) => set.complain("Its first line gives no version."),
        }
        for (number, line) in lines {
            if line.starts_with('#') {
                set.closing.push(line.to_owned());
            } else if set.is_full() && line.to_lowercase().starts_with("tune:") {
                set.complain(&format!("Only its first {MOST_TUNES} tunes are read."));
                break;
            } else if set.take_line(line).is_none() {
                set.complain(&format!(
                    "Line {number} is not understood: “{}”.",
                    tidy(line)
                ));
            }
        }
        Some(set)
    }

    fn take_line(&mut self, line: &str) -> Option<()> {
        let (name, value) = line.split_once(':')?;
        let (name, value) = (name.trim().to_lowercase(), value.trim());
        if name == "tune" {
            self.entries.push(Entry::titled(value));
        }
        let entry = self.entries.last_mut()?;
        entry.comments.extend(mem::take(&mut self.closing));
        (name == "tune")
            .then_some(())
            .or_else(|| entry.take_field(&name, value))
    }

    fn complain(&mut self, problem: &str) {
        const MOST_TOLD: usize = 5;
        if self.problems.len() < MOST_TOLD {
            self.problems.push(problem.to_owned());
        }
    }
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{SIGNATURE} {VERSION}")?;
        for entry in &self.entries {
            f.write_char('\n')?;
            entry
                .comments
                .iter()
                .try_for_each(|it| writeln!(f, "{it}"))?;
            let file = entry.file.to_string_lossy();
            let file = source::printable(&file.replace(std::path::MAIN_SEPARATOR, "/"));
            writeln!(f, "tune: {}\nfile: {file}", entry.title)?;
            writeln!(f, "place: {}\ntimes: {}", entry.tune + 1, entry.times)?;
            writeln!(
                f,
                "transpose: {}\nmelody: {}",
                entry.transpose, entry.melody
            )?;
        }
        if !self.closing.is_empty() {
            writeln!(f, "\n{}", self.closing.join("\n"))?;
        }
        Ok(())
    }
}
