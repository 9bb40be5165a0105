//! Importing: its speed beside music21, its growth, and how well it hears played MIDI beside midi2abc.

use std::collections::{HashMap, HashSet};
use std::process::Command;
use std::{env, fs};

use super::inputs::Bench;
use super::measure::{Outcome, medians, report};
use super::peers::compare;
use super::{music, process};
use crate::export::{Format, midi};
use crate::import::{self, Options};
use crate::notation::Notation;
use crate::score::Frac;
use crate::song::{Book, Song};
use crate::timeline::{Note, Performance, Timeline};

const BARS: usize = 100;
const PLAYED_TUNES: usize = 100;

pub fn all(bench: &Bench) -> Outcome {
    played(bench)?;
    growth(bench)?;
    music21(bench)
}

fn compile(abc: &str, index: usize) -> Song {
    Book::new(Notation::Abc, abc).compile(index, &Performance::AS_WRITTEN)
}

/// The command that imports a score of four voices and so many bars.
fn importer(bench: &Bench, bars: usize) -> Outcome<Command> {
    let song = compile(&music::tune(0, bars, 4), 0);
    let (xml, _) = Format::MusicXml.text(&song.score).unwrap_or_default();
    let score = bench.file(&format!("{bars}.musicxml"), &xml)?;
    let mut command = Command::new(&bench.program);
    command.arg("import").arg(score).args(["-o", "-"]);
    Ok(command)
}

/// Ours is the whole program, writing the ABC included; music21's is only its reading, once it has started.
fn music21(bench: &Bench) -> Outcome {
    const SCRIPT: &str = "import music21, sys, time
start = time.perf_counter()
music21.converter.parse(sys.argv[1], forceSource=True, storePickle=False)
print((time.perf_counter() - start) * 1000)";
    let mut ours = importer(bench, BARS)?;
    let mut theirs = Command::new(env::var_os("PEERS_PYTHON").unwrap_or("python3".into()));
    theirs
        .args(["-c", SCRIPT])
        .arg(bench.path(&format!("{BARS}.musicxml")));
    let [ours, theirs] = medians(|side| match side {
        0 => process::time(&mut ours),
        _ => Ok(process::output(&mut theirs)?.trim().parse()?),
    })?;
    compare(
        &format!("importing {BARS} bars of four voices"),
        "music21",
        ours,
        theirs,
    );
    Ok(())
}

fn growth(bench: &Bench) -> Outcome {
    let mut commands = [importer(bench, BARS)?, importer(bench, 10 * BARS)?];
    let mut peaks = [0.0; 2];
    let [one, ten] = medians(|index| {
        let time;
        (time, peaks[index]) = process::time_and_memory(&mut commands[index])?;
        Ok(time)
    })?;
    report(
        "importing a score ten times as long",
        format_args!(
            "{:.1} times the time, {:.1} times the memory",
            ten / one,
            peaks[1] / peaks[0]
        ),
    );
    Ok(())
}

fn played(bench: &Bench) -> Outcome {
    let book = Book::new(Notation::Abc, &bench.book);
    let sample = (0..book.tunes.len()).step_by(book.tunes.len().div_ceil(PLAYED_TUNES));
    let mut tunes: Vec<_> = sample
        .map(|index| book.compile(index, &Performance::AS_WRITTEN))
        .collect();
    tunes.retain(|tune| !tune.timeline.notes.is_empty());
    let (mut scores, file) = ([0.0; 2], bench.path("played.mid"));
    for (seed, tune) in (0..).zip(&tunes) {
        fs::write(&file, midi::write(&by_hand(&tune.timeline, seed)).0)?;
        let ours = import::file(&file, Options::default())?.abc;
        let theirs = Command::new("midi2abc").arg("-f").arg(&file).output();
        let theirs = theirs.map_err(|error| format!("midi2abc: {error}"))?.stdout;
        for (score, abc) in scores
            .iter_mut()
            .zip([ours.into(), String::from_utf8_lossy(&theirs)])
        {
            *score += note_score(&tune.timeline, &compile(&abc, 0).timeline) / tunes.len() as f64;
        }
    }
    report(
        &format!("note score on {} played tunes", tunes.len()),
        format_args!("{:.3}, midi2abc {:.3}", scores[0], scores[1]),
    );
    Ok(())
}

/// As a person plays it: each note some 10 to 20 ms off its beat, and held for 65 to 105% of its length.
fn by_hand(timeline: &Timeline, seed: u64) -> Timeline {
    let (mut random, mut played) = (fastrand::Rng::with_seed(seed), timeline.clone());
    let looseness = 0.01 + 0.01 * random.f64();
    for note in &mut played.notes {
        let (start, length) = (note.start.to_f64(), note.length.to_f64());
        let bell = (0..12).map(|_| random.f64()).sum::<f64>() - 6.0;
        let miss = bell * looseness * timeline.tempos.qpm_at(start) / 60.0;
        note.start = Frac::nearest((start + miss).max(0.0), 480);
        note.length = Frac::nearest(length * (0.65 + 0.4 * random.f64()), 480);
    }
    played.notes.sort_by_key(|note| note.start);
    played
}

/// The F-score of starts and pitches, after the one shift in time that matches most of them.
fn note_score(meant: &Timeline, heard: &Timeline) -> f64 {
    let onsets = |notes: &[Note], shift| -> HashSet<_> {
        notes
            .iter()
            .map(|note| (note.start + shift, note.pitch))
            .collect()
    };
    let mut shifts: HashMap<Frac, usize> = HashMap::new();
    for meant in meant.notes.iter().take(64) {
        for heard in heard
            .notes
            .iter()
            .take(64)
            .filter(|it| it.pitch == meant.pitch)
        {
            *shifts.entry(meant.start - heard.start).or_default() += 1;
        }
    }
    let mut shifts: Vec<_> = shifts
        .into_iter()
        .map(|(shift, count)| (count, shift))
        .collect();
    shifts.sort_unstable();
    let wanted = onsets(&meant.notes, Frac::ZERO);
    let score = |&(_, shift): &(usize, Frac)| {
        let found = onsets(&heard.notes, shift);
        2.0 * wanted.intersection(&found).count() as f64 / (wanted.len() + found.len()) as f64
    };
    shifts.iter().rev().take(16).map(score).fold(0.0, f64::max)
}
