//! A long spell of use of the real window, to show whether memory grows or the sound drops out.

use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use super::inputs::Bench;
use super::measure::{Outcome, report};
use super::music;
use super::process::{self, Running};
use super::window::{User, xdotool};

const KEYS: &str = "a c e g A D 2 slash bar space colon bracketleft bracketright quotedbl asciitilde \
    BackSpace BackSpace BackSpace Delete Delete Left Right Home ctrl+z";
const KEYS_A_ROUND: usize = 20;
const ROUNDS_A_TAB: usize = 5;
const TUNES_IN_SET: u64 = 30;

/// Three long songs in tabs, and a set that is playing.
fn open_songs_and_set(bench: &Bench) -> Outcome<Running> {
    let song = |seed| bench.file(&format!("soak/{seed}.abc"), &music::tune(seed, 1600, 1));
    let book: String = (0..TUNES_IN_SET).map(|it| music::tune(it, 32, 1)).collect();
    bench.file("soak/reels.abc", &book)?;
    let entries =
        (0..TUNES_IN_SET).map(|it| format!("tune: Reel number {it}\nfile: reels.abc\n\n"));
    let set = format!("Plainsong set 1\n\n{}", String::from_iter(entries));

    let user = User::new(bench, "soak")?;
    let (window, _) = user.open(&song(100)?)?;
    for file in [
        song(101)?,
        song(102)?,
        bench.file("soak/Evening.set", &set)?,
    ] {
        user.start(&file)?.wait()?;
        thread::sleep(Duration::from_secs(1));
    }
    xdotool(&["key", "F5", "ctrl+t"])?;
    for _ in 0..3 {
        xdotool(&["key", "--delay", "200", "ctrl+Tab", "Next"])?;
    }
    Ok(window)
}

/// Types at random into each tab in turn, and records the speakers of `scripts/desk`. For the first half of the time
/// the set plays, and then one of the songs that are being edited.
pub fn run(bench: &Bench) -> Outcome {
    let window = open_songs_and_set(bench)?;
    // A program with next to no work and as much sound in hand shows what dropouts the machine causes.
    process::output(Command::new("pactl").args([
        "load-module",
        "module-null-sink",
        "sink_name=peer",
        "rate=48000",
        "norewinds=1",
    ]))?;
    let _peer = Running::start(Command::new("pacat").args([
        "--device=peer",
        "--raw",
        "--latency-msec=32",
        "/dev/urandom",
    ]))?;
    let recorders = [record(bench, "desk")?, record(bench, "peer")?];
    let (start, mut random) = (Instant::now(), fastrand::Rng::with_seed(1));
    let (keys, mut memory, mut is_set_playing) =
        (Vec::from_iter(KEYS.split(' ')), Vec::new(), true);
    while start.elapsed() < bench.duration {
        let mut round = vec!["key", "--delay", "100", "Down"];
        if is_set_playing && start.elapsed() > bench.duration / 2 {
            is_set_playing = false;
            round.push("F6");
        } else if memory.len().is_multiple_of(ROUNDS_A_TAB) {
            round.push("ctrl+Tab");
        }
        round.extend((0..KEYS_A_ROUND).map(|_| keys[random.usize(..keys.len())]));
        xdotool(&round)?;
        memory.push(window.megabytes("VmRSS")?);
    }
    let typed = memory.len() * KEYS_A_ROUND;
    let [early, middle, late] = [1, 5, 10].map(|tenths| memory[(memory.len() - 1) * tenths / 10]);
    report(
        &format!("memory over {typed} random keys while playing"),
        format_args!("{early:.0} MB after a tenth, {middle:.0} half way, {late:.0} at the end"),
    );
    drop(recorders);
    for (sink, what) in [
        ("desk", "  dropouts"),
        ("peer", "  those of pacat meanwhile"),
    ] {
        let sound = fs::read(bench.path(sink))?;
        let (gaps, silent) = dropouts(&sound);
        let seconds = sound.len() / MILLISECOND / 1000;
        report(
            what,
            format_args!("{gaps}, {silent} ms in all, in {seconds} s of sound"),
        );
    }
    Ok(())
}

fn record(bench: &Bench, sink: &str) -> Outcome<Running> {
    Running::start(
        Command::new("parec")
            .args([
                &format!("--device={sink}.monitor"),
                "--raw",
                "--latency-msec=200",
            ])
            .args(["--format=float32le", "--channels=1", "--rate=48000"])
            .arg(bench.path(sink)),
    )
}

/// Bytes of the recording.
const MILLISECOND: usize = 48 * size_of::<f32>();

/// How many stretches of exact silence follow the first sound, and their milliseconds. Reverb fills every rest.
fn dropouts(sound: &[u8]) -> (usize, usize) {
    let silent: Vec<_> = sound
        .chunks_exact(MILLISECOND)
        .map(|bytes| bytes.iter().all(|&byte| byte == 0))
        .skip_while(|&silent| silent)
        .collect();
    let gaps = silent.chunk_by(PartialEq::eq).filter(|run| run[0]);
    (gaps.clone().count(), gaps.map(<[bool]>::len).sum())
}
