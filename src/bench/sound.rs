//! How promptly sound and MIDI come out.

use super::process::Running;
use super::{Bench, Outcome, milliseconds, music, percentile, report};
use crate::notation::Notation;
use crate::playback::{Output, Player, SoundFont};
use crate::song::Book;
use crate::timeline::Performance;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs, path::Path, thread};

pub fn latency(_: &Bench) -> Outcome {
    let mut player = Player::new(Output::Synth, SoundFont::Builtin, || {});
    player.load(
        Book::new(Notation::Abc, &music::tune(0, 8, 1))
            .compile(0, &Performance::FULL)
            .timeline,
    );
    thread::sleep(Duration::from_secs(1));
    if let Some(problem) = player.status().output_problem {
        return Err(problem.into());
    }
    let attempt = |pause: u64| {
        player.stop();
        thread::sleep(Duration::from_millis(100 + pause));
        let deadline = Instant::now() + Duration::from_secs(1);
        milliseconds(|| {
            player.play();
            while !player.has_caught_up() && Instant::now() < deadline {
                thread::sleep(Duration::from_micros(100));
            }
        })
    };
    let times: Vec<_> = (0..30).map(attempt).collect();
    report(
        "play to the first sample",
        format_args!(
            "{:.1} ms, at worst {:.1} ms",
            percentile(times.clone(), 50),
            percentile(times, 100)
        ),
    );
    Ok(())
}

/// Reads when each note reached the JACK port of `scripts/desk`, by that server's sample clock.
pub fn midi_timing(bench: &Bench) -> Outcome {
    const SAMPLES_A_MILLISECOND: f64 = 48.0;
    const NOTE_MILLISECONDS: f64 = 100.0;
    let log =
        Path::new(&env::var("DESK").map_err(|_| "this runs under scripts/desk")?).join("midi.log");
    let notes = bench.duration.as_secs() as usize * 10;
    let song = bench.file(
        "ticks.abc",
        &format!(
            "X:1\nT:Ticks\nL:1/4\nQ:1/4=600\nK:C\n{}\n",
            "CD".repeat(notes / 2)
        ),
    )?;
    let earlier = fs::read_to_string(&log)?.len();
    Running::start(
        Command::new(&bench.program)
            .arg("play")
            .arg(song)
            .args(["--port", "midi-monitor"]),
    )?
    .wait()?;

    let log = fs::read_to_string(&log)?;
    let arrivals = log[earlier..]
        .lines()
        .filter(|line| line.contains("note on"))
        .filter_map(|line| line.split(':').next()?.trim().parse::<f64>().ok());
    let offsets: Vec<_> = arrivals
        .enumerate()
        .map(|(index, sample)| sample / SAMPLES_A_MILLISECOND - index as f64 * NOTE_MILLISECONDS)
        .collect();
    if offsets.len() != notes {
        return Err(format!("{} of {notes} notes arrived", offsets.len()).into());
    }
    let gaps = offsets
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect();
    let drift = percentile(offsets[notes - 20..].into(), 50) - percentile(offsets[..20].into(), 50);
    report(
        "MIDI at a JACK port: error of a gap, 99th percentile",
        format_args!(
            "{:.1} ms; {drift:.1} ms of drift in {notes} notes",
            percentile(gaps, 99)
        ),
    );
    Ok(())
}
