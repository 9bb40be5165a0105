//! The command line, run as a user or a script runs it.

mod assign;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod dump;
mod export;
mod songs;
mod usage;

use std::io::{Seek, Write};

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
        let output = self.plainsong(arguments).stdin(stdin).output().unwrap();
        Run {
            status: output.status.code().expect("ended by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
