//! The real window, watched from outside. Needs X11 and xdotool.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, thread};

use super::inputs::Bench;
use super::measure::{Outcome, medians, report};
use super::music;
use super::process::{self, Running};

/// Starts the window with settings of its own, and waits until it has drawn a song. Gives the milliseconds taken.
fn open(bench: &Bench, library: &str, song: &Path) -> Outcome<(Running, f64)> {
    let home = tempfile::tempdir_in(bench.path(""))?.keep();
    let mut command = Command::new(&bench.program);
    command
        .arg(song)
        .env("PLAINSONG_SONGS", bench.path(library));
    command.envs(["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"].map(|name| (name, &home)));
    let start = Instant::now();
    let window = Running::start(&mut command)?;
    // The first frame puts the song's name before the program's in the title.
    while xdotool(&["search", "--onlyvisible", "--name", ". Plainsong"]).is_err() {
        if start.elapsed() > Duration::from_secs(20) {
            return Err("no window appeared".into());
        }
        thread::sleep(Duration::from_millis(10));
    }
    Ok((window, start.elapsed().as_secs_f64() * 1000.0))
}

fn xdotool(arguments: &[&str]) -> Outcome<String> {
    process::output(Command::new("xdotool").args(arguments))
}

pub fn start_idle_and_memory(bench: &Bench) -> Outcome {
    const SETTLE: Duration = Duration::from_secs(4);
    for file in 0..300 {
        bench.file(
            &format!("big/songs/{file}.abc"),
            &(0..100)
                .map(|seed| music::tune(file * 100 + seed, 32, 1))
                .collect::<String>(),
        )?;
    }
    let empty = bench.file("small/songs/empty.abc", "X:1\nT:Empty\nK:C\n")?;
    let [start] = medians(|_| Ok(open(bench, "big", &empty)?.1))?;
    report(
        "start to a usable window, 30,000 tunes in the library",
        format_args!("{start:.0} ms"),
    );

    let mut memory = Vec::new();
    for song in [
        empty,
        bench.file("book.abc", &bench.book)?,
        bench.file("books.abc", &bench.book.repeat(10))?,
    ] {
        let (window, _) = open(bench, "small", &song)?;
        let mut busy = f64::INFINITY;
        for _ in 0..5 {
            let before = window.processor_seconds()?;
            thread::sleep(SETTLE);
            busy = (window.processor_seconds()? - before) / SETTLE.as_secs_f64();
            if busy < 0.01 {
                break;
            }
        }
        if memory.is_empty() {
            report(
                "idle window",
                format_args!("{:.2}% of a core", busy * 100.0),
            );
        }
        memory.push(window.megabytes("VmRSS")?);
    }
    let (one, ten) = (memory[1] - memory[0], memory[2] - memory[0]);
    report(
        "memory with the book open, beyond an empty song's",
        format_args!("{one:.0} MB; ten books {ten:.0} MB"),
    );
    Ok(())
}

/// Types at random into a song while it plays, and records the speakers of `scripts/desk`.
pub fn soak(bench: &Bench) -> Outcome {
    const KEYS: [&str; 24] = [
        "a",
        "c",
        "e",
        "g",
        "A",
        "D",
        "2",
        "slash",
        "bar",
        "space",
        "colon",
        "bracketleft",
        "bracketright",
        "quotedbl",
        "asciitilde",
        "BackSpace",
        "BackSpace",
        "BackSpace",
        "Delete",
        "Delete",
        "Left",
        "Right",
        "Home",
        "ctrl+z",
    ];
    let (window, _) = open(
        bench,
        "soak",
        &bench.file("soak/songs/song.abc", &music::tune(0, 1600, 1))?,
    )?;
    thread::sleep(Duration::from_secs(1));
    xdotool(&["key", "F5", "Next"])?;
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
    let (mut memory, mut typed) = (Vec::new(), 0);
    while start.elapsed() < bench.duration {
        let keys = std::iter::repeat_with(|| KEYS[random.usize(..KEYS.len())]).take(20);
        xdotool(
            &["key", "--delay", "100", "Down"]
                .into_iter()
                .chain(keys)
                .collect::<Vec<_>>(),
        )?;
        typed += 21;
        memory.push(window.megabytes("VmRSS")?);
    }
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
