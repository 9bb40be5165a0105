//! The system's audio outputs.

use rodio::cpal::traits::{DeviceTrait, HostTrait};
use rodio::cpal::{self, Device};

use crate::playback::system::{best_match, quiet_alsa};

/// ALSA lists these as devices too.
const PLUG_INS: [&str; 14] = [
    "default",
    "null",
    "pulse",
    "pipewire",
    "jack",
    "oss",
    "lavrate",
    "samplerate",
    "speexrate",
    "speex",
    "upmix",
    "vdownmix",
    "a52",
    "usbstream",
];

/// The name of the output that the system has chosen. Asking can be slow.
pub fn default_audio_device() -> Option<String> {
    quiet_alsa();
    let device = cpal::default_host().default_output_device()?;
    device.default_output_config().ok()?;
    Some(device.description().ok()?.name().to_owned())
}

/// The outputs that can be chosen by name. Asking can be slow.
pub fn audio_devices() -> Vec<String> {
    let mut names = Vec::new();
    for (name, _) in named_devices() {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// The ways to reach the output called `wanted`, or the system's own, in the order in which to try them.
pub fn find(wanted: Option<&str>) -> Vec<Device> {
    let Some(wanted) = wanted else {
        return Vec::from_iter(cpal::default_host().default_output_device());
    };
    let (names, devices): (Vec<_>, Vec<_>) = named_devices().into_iter().unzip();
    let best = best_match(&names, wanted);
    let named = names
        .iter()
        .zip(devices)
        .filter(|(name, _)| Some(*name) == best);
    named.map(|(_, device)| device).collect()
}

/// ALSA has several for each card. Those that let other programs play too come first.
fn named_devices() -> Vec<(String, Device)> {
    quiet_alsa();
    let mut found = Vec::new();
    for device in cpal::default_host().output_devices().into_iter().flatten() {
        let Ok(about) = device.description() else {
            continue;
        };
        let driver = about.driver().and_then(|it| it.split(':').next());
        let driver = driver.unwrap_or_default();
        if !PLUG_INS.contains(&driver) {
            let is_shared = matches!(driver, "sysdefault" | "dmix");
            found.push((is_shared, (about.name().to_owned(), device)));
        }
    }
    found.sort_by_key(|(is_shared, _)| !is_shared);
    found.into_iter().map(|(_, named)| named).collect()
}
