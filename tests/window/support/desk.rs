//! One run of `scripts/desk`.

use std::collections::HashMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::skip;

const TOOL_IS_MISSING: i32 = 69;
/// What leads a program to the desk's screen, sound card and MIDI port.
const VARIABLES: [&str; 9] = [
    "DESK",
    "DISPLAY",
    "XDG_RUNTIME_DIR",
    "DBUS_SESSION_BUS_ADDRESS",
    "PULSE_SERVER",
    "ALSA_CONFIG_PATH",
    "JACK_DEFAULT_SERVER",
    "JACK_NO_AUDIO_RESERVATION",
    "JACK_NO_START_SERVER",
];

/// Desks take turns, so that sound keeps up on a small machine.
static TURN: Mutex<()> = Mutex::new(());

pub struct Desk {
    script: Child,
    environment: HashMap<&'static str, String>,
    _turn: MutexGuard<'static, ()>,
}

impl Desk {
    /// `None` when the test has to be skipped, which has been said.
    pub fn start() -> Option<Self> {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        // The desk lasts until its input closes, so it ends even if the tests are killed.
        let mut script = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/desk"))
            .args(["sh", "-c", "printenv \"$@\" && cat", "sh"])
            .args(VARIABLES)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let values = BufReader::new(script.stdout.take().unwrap()).lines();
        let environment = VARIABLES
            .into_iter()
            .zip(values.map(Result::unwrap))
            .collect();
        let mut desk = Self {
            script,
            environment,
            _turn: turn,
        };
        if desk.environment.len() == VARIABLES.len() {
            return Some(desk);
        }
        let status = desk.script.wait().unwrap();
        assert_eq!(
            status.code(),
            Some(TOOL_IS_MISSING),
            "the desk did not start"
        );
        skip("the virtual desk lacks a tool, which scripts/test installs");
        None
    }

    /// Makes `command` use this desk.
    pub fn seat(&self, mut command: Command) -> Command {
        command.envs(&self.environment);
        command
    }

    /// What xdotool prints, or `None` if it fails, as it does when a search finds nothing.
    pub fn xdotool(&self, arguments: &[&str]) -> Option<String> {
        let mut xdotool = self.seat(Command::new("xdotool"));
        let output = xdotool
            .args(arguments)
            .env("LC_ALL", "C.UTF-8")
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        output.status.success().then_some(printed)
    }

    /// Every message that has reached the MIDI port so far.
    pub fn midi_messages(&self) -> Vec<Vec<u8>> {
        let log =
            fs::read_to_string(Path::new(&self.environment["DESK"]).join("midi.log")).unwrap();
        // A line reads "  4096: 90 3c 50 note on (channel 0): …".
        let message = |line: &str| {
            let words = line
                .strip_suffix('\n')?
                .split_once(':')?
                .1
                .split_whitespace();
            let bytes: Vec<_> = words
                .map_while(|word| u8::from_str_radix(word, 16).ok())
                .collect();
            (!bytes.is_empty()).then_some(bytes)
        };
        log.split_inclusive('\n').filter_map(message).collect()
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        // Waiting closes the script's input first.
        let _ = self.script.wait();
    }
}
