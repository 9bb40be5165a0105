use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use crate::cli::input::{Input, Selection};
use crate::cli::outcome::{Outcome, Verdict, print};
use crate::cli::pages::{Paper, dialect_parser};
use crate::cli::{output, report};
use crate::disk;
use crate::ensemble::{self, Handout, Interval, Part, Piece, Plan, Rules, Set, Stop};
use crate::export::{Guard, PlayersParts};
use crate::notation::Notation;
use crate::score::{Dialect, Instrument};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,

    /// The most instruments that one player has
    #[arg(long, value_name = "N", default_value_t = Rules::default().hold, value_parser = count)]
    hold: usize,

    /// The free beats that a player needs to change instruments
    #[arg(long, value_name = "N", default_value_t = Rules::default().gap)]
    gap: u32,

    /// The most players who hold the same instrument, or "unlimited"
    #[arg(long, value_name = "N", default_value_t = Rules::default().copies, value_parser = copies)]
    copies: usize,

    /// Use exactly this many players, instead of the fewest
    #[arg(long, value_name = "N", value_parser = count)]
    players: Option<usize>,

    /// The instruments, which decide the names and the range
    #[arg(long, value_enum, default_value_t)]
    set: Set,

    /// The players' names in order, with commas between
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    names: Vec<String>,

    /// Give the best answer so far after this long [default: 4]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,

    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,

    /// Also write a page to print, with a sheet for each player
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,

    /// Also write a spreadsheet of who plays when
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,

    /// Also write a part in numbers for each player, with their own notes marked
    #[arg(long, value_name = "OUT", help_heading = "Players' parts")]
    pdf: Option<PathBuf>,

    /// The tradition that the parts are written in [default: the song's own, or else jianpu]
    #[arg(long, requires = "pdf", ignore_case = true, value_parser = dialect_parser(), help_heading = "Players' parts")]
    dialect: Option<Dialect>,

    #[command(flatten, next_help_heading = "Players' parts")]
    paper: Paper,
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.parse()
        .map(NonZeroUsize::get)
        .map_err(|_| "give a whole number, 1 or more")
}

fn copies(text: &str) -> Result<usize, &'static str> {
    if text == "unlimited" {
        Ok(usize::MAX)
    } else {
        count(text)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|it| Duration::try_from_secs_f64(it).ok());
    seconds.ok_or("give a number of seconds, 0 or more")
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let Arguments { selection, set, .. } = arguments;
    if arguments.pdf.is_none() && arguments.paper != Paper::default() {
        return Err("--paper, --landscape and --scale are for --pdf".into());
    }
    let input = Input::read(&selection.file, notation)?;
    let (song, has_errors) = input.song(selection, false)?;
    if (song.timeline.notes.iter()).any(|note| note.instrument == Instrument::Drums) {
        report::note(
            &input.name,
            "the drums are left out, having no pitch to hold",
        );
    }
    let piece = Piece::new(&song.timeline);
    warn_of_range(&piece, *set, selection.transpose);
    let rules = Rules {
        hold: arguments.hold,
        gap: arguments.gap,
        copies: arguments.copies,
        players: arguments.players,
        ..Rules::default()
    };
    let names = arguments.names.iter().cloned().enumerate().collect();
    let stop = Stop::after(arguments.time_limit.unwrap_or(ensemble::TIME_LIMIT));
    let plan = match ensemble::solve(&piece.intervals, &rules, &stop) {
        Ok(plan) => plan,
        Err(obstacle) => {
            let reason = obstacle.explain(&piece.beats, *set, &names);
            report::to_stderr(&format!("plainsong: {reason}\n"));
            return Ok(Verdict::SongHasErrors);
        }
    };
    if plan.cut_short {
        report::to_stderr(
            "warning: Time ran out; a longer --time-limit may give a better answer.\n",
        );
    }
    let handout = Handout {
        piece: &piece,
        plan: &plan,
        set: *set,
        names: &names,
        transpose: selection.transpose,
    };
    let page = arguments
        .html
        .as_deref()
        .map(|path| (path, handout.html().into_bytes()));
    let sheet = arguments.csv.as_deref().map(|path| (path, handout.csv()));
    let mut files: Vec<_> = page.into_iter().chain(sheet).collect();
    if let Some(path) = &arguments.pdf {
        let parts = PlayersParts {
            score: &song.score,
            timeline: &song.timeline,
            handout: &handout,
            dialect: arguments.dialect,
        };
        let printed = parts.print(&arguments.paper.setup());
        let (bytes, losses) =
            printed.map_err(|error| format!("cannot print the parts: {error}"))?;
        report::notes(path, &losses);
        files.push((path, bytes));
    }
    let guard = Guard {
        sources: std::slice::from_ref(&selection.file),
        has_notes: song.timeline.has_notes(),
    };
    output::write(guard, &files)?;
    if arguments.json {
        print((json(&plan, *set)? + "\n").as_bytes())?;
    } else if !files.iter().any(|(path, _)| disk::is_standard(path)) {
        print(handout.table().as_bytes())?;
    }
    Ok(Verdict::of(has_errors))
}

fn warn_of_range(piece: &Piece, set: Set, transpose: i32) {
    let Some(misfit) = set.misfit(&piece.pitches()) else {
        return;
    };
    let shifts: Vec<_> = misfit
        .shifts
        .iter()
        .map(|shift| ensemble::signed(shift + transpose))
        .collect();
    let advice = match shifts.is_empty() {
        true => String::new(),
        false => format!(" The song fits with --transpose {}.", shifts.join(" or ")),
    };
    report::to_stderr(&format!("warning: {}{advice}\n", misfit.message));
}

#[derive(Serialize)]
struct PlanJson {
    lower_bound: usize,
    optimal: bool,
    players: Vec<PlayerJson>,
}

#[derive(Serialize)]
struct PlayerJson {
    instruments: Vec<String>,
    busy_beats: u64,
    intervals: Vec<IntervalJson>,
}

#[derive(Serialize)]
struct IntervalJson {
    first: u64,
    last: u64,
    pitch: u8,
    instrument: String,
}

fn json(plan: &Plan, set: Set) -> Result<String, String> {
    let interval = |&Interval { first, last, pitch }: &Interval| IntervalJson {
        first,
        last,
        pitch,
        instrument: set.name(pitch),
    };
    let player = |part: &Part| PlayerJson {
        instruments: part.pitches.iter().map(|&it| set.name(it)).collect(),
        busy_beats: part.busy_beats(),
        intervals: part.intervals.iter().map(interval).collect(),
    };
    let plan = PlanJson {
        lower_bound: plan.lower_bound,
        optimal: plan.is_optimal(),
        players: plan.parts.iter().map(player).collect(),
    };
    serde_json::to_string(&plan).map_err(|error| error.to_string())
}
