//! How promptly sound and MIDI come out.

use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use super::inputs::Bench;
use super::measure::{Outcome, milliseconds, percentile, report};
use super::music;
use super::process::{self, Running};
use crate::notation::Notation;
use crate::playback::{Jack, Output, Player, Port, SoundFont, Wire};
use crate::song::Book;
use crate::timeline::Performance;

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

const PORT: &str = "plainsong-benchmark";
const NOTE: Duration = Duration::from_millis(100);
const PEER_NOTE_ON: u8 = 0x9f;

/// Listens at a port of its own to Plainsong and to a bare loop, whose error is the machine's.
pub fn midi_timing(bench: &Bench) -> Outcome {
    let notes = bench.duration.as_secs().max(4) as usize * 10;
    let ticks = "CD".repeat(notes / 2);
    let song = bench.file(
        "ticks.abc",
        &format!("X:1\nT:Ticks\nL:1/4\nQ:1/4=600\nK:C\n{ticks}\n"),
    )?;
    // JACK hands MIDI on once a period. A short one is too busy to leave on for the other parts.
    let set_period = |samples| process::output(Command::new("jack_bufsize").arg(samples));
    set_period("32")?;
    let start = Instant::now();
    let (arrive, arrivals) = mpsc::sync_channel(2 * notes);
    let listener = move |message: &[u8]| {
        if let [status @ 0x90..=0x9f, _, 1..=127] = *message {
            let milliseconds = start.elapsed().as_secs_f64() * 1000.0;
            arrive.try_send((status, milliseconds)).ok();
        }
    };
    let mut port = Jack::open(PORT).ok_or("JACK is not running")?;
    port.listen(Box::new(listener)).ok_or("JACK gave no port")?;
    let mut ours = Running::start(
        Command::new(&bench.program)
            .arg("play")
            .arg(song)
            .args(["--port", PORT]),
    )?;
    send_steadily(notes)?;
    ours.wait()?;
    drop(port);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for (status, time) in arrivals {
        let times = if status == PEER_NOTE_ON {
            &mut theirs
        } else {
            &mut ours
        };
        times.push(time);
    }
    set_period("1024")?;

    report_timing("MIDI at a port", &ours, notes)?;
    report_timing("  from a bare loop meanwhile", &theirs, notes)
}

fn send_steadily(notes: usize) -> Outcome {
    let mut port = Port::open(PORT)?;
    let start = Instant::now();
    for index in 1..=notes as u32 {
        thread::sleep((NOTE * index).saturating_sub(start.elapsed()));
        port.send(&[PEER_NOTE_ON, 60, 64]);
    }
    // Closing would drop the last note.
    thread::sleep(NOTE);
    Ok(())
}

/// Sets each arrival against a steady beat.
fn report_timing(what: &str, arrivals: &[f64], notes: usize) -> Outcome {
    if arrivals.len() != notes {
        return Err(format!("{} of {notes} notes arrived", arrivals.len()).into());
    }
    let offsets: Vec<_> = (0..notes)
        .map(|index| arrivals[index] - index as f64 * NOTE.as_secs_f64() * 1000.0)
        .collect();
    let median = |offsets: &[f64]| percentile(offsets.into(), 50);
    let usual = median(&offsets);
    let errors = offsets.iter().map(|it| (it - usual).abs()).collect();
    let drift = median(&offsets[notes - 20..]) - median(&offsets[..20]);
    report(
        what,
        format_args!(
            "99% within {:.1} ms; {drift:.1} ms of drift in {notes} notes",
            percentile(errors, 99)
        ),
    );
    Ok(())
}
