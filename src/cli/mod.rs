//! The command line.

mod aids;
mod commands;
#[cfg(windows)]
mod console;
mod input;
mod outcome;
mod output;
mod pages;
mod progress;
mod reference;
mod report;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use commands::{assign, check, dump, export, import, play, rehearse, search, transpose};

use crate::notation::Notation;
use outcome::{Outcome, Verdict, complain};

/// An editor and player for music written as plain text.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUS)]
struct Arguments {
    /// A song or a folder of songs to open in the window
    #[arg(value_name = "FILE|FOLDER")]
    path: Option<PathBuf>,

    /// Read the song as this notation, whatever its name and content suggest
    #[arg(long, global = true, value_name = "NAME", ignore_case = true, value_parser = notation_parser())]
    notation: Option<Notation>,

    /// The SoundFont (.sf2 or .sf3) to play with, or "builtin" for Plainsong's own sounds
    #[arg(long, global = true, value_name = "FILE")]
    soundfont: Option<String>,

    #[command(subcommand)]
    command: Option<Command>,
}

const EXIT_STATUS: &str = "With no command, the window opens. PLAINSONG_SONGS names the library folder.\n\
    Exit status: 0 fine; 1 the song has errors, or cannot be assigned as asked; 2 wrong usage, or a file that cannot be read or written.";

const NO_DISPLAY: &str =
    "there is no display to open the window on; plainsong --help lists the commands that need none";

#[derive(Subcommand)]
enum Command {
    /// Show what is wrong in songs, with the lines in question
    Check(check::Arguments),
    /// Print the compiled notes as JSON, one line for each tune
    Dump(dump::Arguments),
    /// Write a tune, or all tunes of a book, in another format
    Export(export::Arguments),
    /// Write the text itself in another key: notes, chords and keys move, and nothing else
    Transpose(transpose::Arguments),
    /// Turn MusicXML or MIDI files into ABC text
    Import(import::Arguments),
    /// Play a tune without a window, with its lyrics printed in time
    Play(play::Arguments),
    /// Make a part and a practice track for each voice, and a web page that plays them
    Rehearse(rehearse::Arguments),
    /// Share a tune among angklung or handbell players: who holds what
    Assign(assign::Arguments),
    /// Find tunes in a folder, by words or by melody, best first
    Search(search::Arguments),
    /// List MIDI ports and audio devices
    Ports,
    /// Print a script that makes a shell complete these commands and their options
    Completions { shell: Shell },
    /// Write the manual pages for `man` into a folder
    #[command(hide = true)]
    ManPages { folder: PathBuf },
}

fn notation_parser() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.map(Notation::name))
        .map(|name| Notation::named(&name).unwrap_or_default())
}

pub fn run() -> ExitCode {
    output::survive_size_limit();
    // Windows leaves wildcards for the program to expand.
    let words: Vec<_> = wild::args_os().collect();
    let parsed = Arguments::try_parse_from(&words);
    #[cfg(windows)]
    let is_window = parsed.as_ref().is_ok_and(|it| it.command.is_none());
    #[cfg(windows)]
    if !is_window {
        console::attach();
    }
    let outcome = parsed
        .map_err(|error| explain_usage(&error, &words))
        .and_then(carry_out);
    #[cfg(windows)]
    if is_window && let Err(message) = &outcome {
        console::attach_or_alert(message);
    }
    ExitCode::from(outcome.unwrap_or_else(complain) as u8)
}

/// Exits with clap's own words, unless there are better ones.
fn explain_usage(error: &clap::Error, words: &[OsString]) -> String {
    // A mistyped command is taken for a file, which makes the next word look like the mistake.
    words
        .get(1)
        .filter(|_| error.kind() == ErrorKind::UnknownArgument)
        .and_then(|word| mistyped_command(word.as_ref()))
        .unwrap_or_else(|| error.exit())
}

fn mistyped_command(word: &Path) -> Option<String> {
    let commands = Command::augment_subcommands(clap::Command::new("plainsong"));
    let error = commands
        .try_get_matches_from([Path::new("plainsong"), word])
        .err()?;
    let ContextValue::Strings(similar) = error.get(ContextKind::SuggestedSubcommand)? else {
        return None;
    };
    let likeliest = similar.last().filter(|_| names_nothing(word))?;
    Some(format!(
        "{} is not a command; did you mean {likeliest}?",
        word.display()
    ))
}

/// A song's name that no file has yet starts a new song.
fn names_nothing(path: &Path) -> bool {
    !path.exists() && Notation::of_extension(path).is_none()
}

fn carry_out(arguments: Arguments) -> Outcome {
    let Arguments {
        path,
        notation,
        soundfont,
        command,
    } = arguments;
    match command {
        None => open_window(path, notation, soundfont),
        Some(_) if path.is_some() => {
            Err("the command comes first, as in: plainsong check FILE".into())
        }
        Some(Command::Check(arguments)) => check::run(&arguments, notation),
        Some(Command::Dump(arguments)) => dump::run(&arguments, notation),
        Some(Command::Export(arguments)) => export::run(&arguments, notation),
        Some(Command::Transpose(arguments)) => transpose::run(&arguments, notation),
        Some(Command::Import(arguments)) => import::run(&arguments),
        Some(Command::Play(arguments)) => play::run(&arguments, notation, soundfont),
        Some(Command::Rehearse(arguments)) => rehearse::run(&arguments, notation),
        Some(Command::Assign(arguments)) => assign::run(&arguments, notation),
        Some(Command::Search(arguments)) => search::run(&arguments),
        Some(Command::Ports) => play::list_ports(),
        Some(Command::Completions { shell }) => reference::completions(Arguments::command(), shell),
        Some(Command::ManPages { folder }) => reference::man_pages(Arguments::command(), &folder),
    }
}

fn open_window(
    path: Option<PathBuf>,
    notation: Option<Notation>,
    soundfont: Option<String>,
) -> Outcome {
    if let Some(path) = path.as_deref().filter(|path| names_nothing(path)) {
        return Err(mistyped_command(path).unwrap_or_else(|| {
            format!(
                "{} is not a file, a folder or a command; see plainsong --help",
                path.display()
            )
        }));
    }
    match crate::app::run(path, notation, soundfont) {
        Ok(()) => Ok(Verdict::Fine),
        // The toolkit's own account of this names a line of its source code.
        Err(message) if message.contains("EventLoopError") => Err(NO_DISPLAY.into()),
        Err(message) => Err(message),
    }
}
