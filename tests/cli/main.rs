//! The command line, run as a user or a script runs it.

mod assign;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod dump;
mod export;
mod first_release;
mod import;
mod older_text;
mod omissions;
mod paper;
mod search;
mod songs;
mod transpose;
mod usage;

use std::fs;
use std::io::{Seek, Write};
use std::process::Command;

use common::Home;

const SCALE: &str = "X:1\nT:Scale\nM:4/4\nL:1/4\nQ:1/4=90\nK:D\nD E F/G/ A|\nw:do re mi fa so\n";
/// The `§` in line 6, column 5 is an error.
const BROKEN: &str = "X:1\nT:Broken\nM:4/4\nL:1/4\nK:C\nC D § E F|\n";
const BOOK: &str = "X:7\nT:Zebra\nL:1/4\nK:C\nC\n\nX:3\nT:Aardvark\nL:1/4\nK:C\nG\n";

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().expect("ended by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn says(&self, words: &str) {
        assert!(self.stderr.contains(words), "no {words:?} in {self:?}");
    }

    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    fn json_lines(&self) -> Vec<serde_json::Value> {
        let parse = |line| serde_json::from_str(line).unwrap();
        self.stdout.lines().map(parse).collect()
    }
}

impl Home {
    fn run(&self, arguments: &[&str]) -> Run {
        self.pipe("", arguments)
    }

    fn pipe(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        Run::of(self.plainsong(arguments).stdin(stdin))
    }

    /// Runs arguments that have no spaces in them.
    fn line(&self, arguments: &str) -> Run {
        self.run(&arguments.split(' ').collect::<Vec<_>>())
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// What is in a folder, sorted.
    fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = entries
            .map(|it| it.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}
