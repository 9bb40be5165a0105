//! `plainsong play` and `plainsong ports`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::cli::input::{Input, Selection};
use crate::cli::outcome::{Outcome, Verdict, print};
use crate::cli::report;
use crate::desktop::on_interrupt;
use crate::notation::Notation;
use crate::playback::{self, Output, Player, SoundFont};
use crate::score::Syllable;
use crate::source::printable;
use crate::timeline::Timeline;

const POLL_PERIOD: Duration = Duration::from_millis(15);
/// Time for the synth's last notes to die away.
const RING_OUT: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,

    /// Play on this MIDI port instead of the synth; a part of its name is enough
    #[arg(long, value_name = "NAME")]
    port: Option<String>,

    /// Play the synth on this audio device; a part of its name is enough
    #[arg(long, value_name = "NAME", conflicts_with = "port")]
    device: Option<String>,
}

pub fn run(
    arguments: &Arguments,
    notation: Option<Notation>,
    soundfont: Option<String>,
) -> Outcome {
    let Arguments {
        selection,
        port,
        device,
    } = arguments;
    let (song, has_errors) = Input::read(&selection.file, notation)?.song(selection, true)?;
    let interrupts = interrupts()?;
    let output = Output::named(port.clone(), device.clone());
    let mut player = Player::new(output, SoundFont::Builtin, || ());
    player.load(song.timeline.clone());
    if port.is_none() {
        let font = soundfont.map(|font| OsString::from(font).into());
        player.set_soundfont(font.unwrap_or_default());
    }
    let ended = wait_until(&player, &interrupts, |player| {
        let status = player.status();
        Ok(!status.connecting && !status.is_loading_font())
    })? && perform(&mut player, &song.timeline, &interrupts)?;
    if ended && port.is_none() {
        interrupts.recv_timeout(RING_OUT).ok();
    }
    Ok(Verdict::of(has_errors))
}

/// Catches Ctrl+C, so that the player is dropped and silences its notes.
fn interrupts() -> Result<Receiver<()>, String> {
    let (sender, receiver) = mpsc::channel();
    on_interrupt(move || sender.send(()).unwrap_or_default())?;
    Ok(receiver)
}

/// Gives `false` if it was interrupted first, and fails if the output does.
fn wait_until(
    player: &Player,
    interrupts: &Receiver<()>,
    mut is_done: impl FnMut(&Player) -> Result<bool, String>,
) -> Result<bool, String> {
    loop {
        let done = is_done(player)?;
        if let Some(problem) = player.status().output_problem {
            return Err(format!(
                "{problem} To see what there is, run: plainsong ports"
            ));
        }
        if done || interrupts.recv_timeout(POLL_PERIOD).is_ok() {
            return Ok(done);
        }
    }
}

/// Plays the song with the lyrics of its first singing voice, and says whether it reached the end.
fn perform(
    player: &mut Player,
    timeline: &Arc<Timeline>,
    interrupts: &Receiver<()>,
) -> Result<bool, String> {
    if let Some(problem) = player.status().font_problem {
        report::to_stderr(&format!("plainsong: {}\n", printable(&problem)));
    }
    if !timeline.title.is_empty() {
        print(format!("{}\n", printable(&timeline.title)).as_bytes())?;
    }
    let singer = timeline.lyrics.iter().map(|lyric| lyric.voice).min();
    let mut lyrics = timeline
        .lyrics
        .iter()
        .filter(|lyric| Some(lyric.voice) == singer)
        .peekable();
    let mut previous = None;
    player.play();
    let ended = wait_until(player, interrupts, |player| {
        let (position, is_over) = (player.position(), !player.is_playing());
        while let Some(lyric) = lyrics.next_if(|lyric| is_over || lyric.start.to_f64() <= position)
        {
            print(spell(previous.replace(&lyric.syllable), &lyric.syllable).as_bytes())?;
            // A closed pipe is no reason to stop the music.
            io::stdout().flush().ok();
        }
        Ok(is_over)
    });
    if previous.is_some() {
        print(b"\n")?;
    }
    ended
}

/// A syllable, after whatever parts it from the one before.
fn spell(previous: Option<&Syllable>, syllable: &Syllable) -> String {
    let gap = match previous {
        Some(previous) if !previous.hyphen => {
            if syllable.starts_line {
                "\n"
            } else {
                " "
            }
        }
        _ => "",
    };
    format!("{gap}{}", printable(&syllable.text))
}

pub fn list_ports() -> Outcome {
    let (mut devices, default) = (playback::audio_devices(), playback::default_audio_device());
    devices.retain(|name| Some(name) != default.as_ref());
    devices.splice(..0, default);
    let sections = [
        ("MIDI outputs", playback::output_ports()),
        ("MIDI inputs", playback::keyboard_ports()),
        ("Audio devices", Ok(devices)),
    ];
    for (heading, names) in sections {
        let lines = match names {
            Ok(names) if names.is_empty() => vec!["(none)".to_owned()],
            Ok(names) => names,
            Err(problem) => vec![format!("({problem})")],
        };
        let body: String = lines
            .iter()
            .map(|line| format!("  {}\n", printable(line)))
            .collect();
        print(format!("{heading}:\n{body}").as_bytes())?;
    }
    Ok(Verdict::Fine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn syllables_join_into_words_and_lines() {
        let syllables = [
            ("Good", false, true),
            ("mor", true, false),
            ("ning", false, false),
            ("all", false, true),
        ]
        .map(|(text, hyphen, starts_line)| Syllable {
            text: text.into(),
            hyphen,
            starts_line,
            ..Syllable::default()
        });
        let mut previous = None;
        let text: String = syllables
            .iter()
            .map(|syllable| spell(previous.replace(syllable), syllable))
            .collect();
        assert_eq!(text, "Good morning\nall");
    }
}
