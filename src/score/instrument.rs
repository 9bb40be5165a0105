#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Instrument {
    /// A General MIDI program, 0–127.
    Gm(u8),
    Angklung,
    Drums,
}

impl Default for Instrument {
    fn default() -> Self {
        Self::Gm(0)
    }
}

impl Instrument {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..128).map(Self::Gm).chain([Self::Angklung, Self::Drums])
    }

    /// General MIDI has no angklung; its marimba comes nearest.
    pub fn program(self) -> u8 {
        match self {
            Self::Gm(program) => program & 127,
            Self::Angklung => 12,
            Self::Drums => 0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gm(_) => GENERAL_MIDI[usize::from(self.program() / 8)]
                .split(',')
                .nth(usize::from(self.program() % 8))
                .unwrap_or_default(),
            Self::Angklung => "Angklung",
            Self::Drums => "Drums",
        }
    }

    /// By its number from 1, its name, or a word of its name ("piano").
    pub fn named(name: &str) -> Option<Self> {
        if let Ok(number) = name.trim().parse::<u8>() {
            return (1..=128).contains(&number).then(|| Self::Gm(number - 1));
        }
        let plain = |text: &str| {
            text.to_lowercase()
                .replace(|c: char| !c.is_alphanumeric(), "")
        };
        let wanted = Some(plain(name)).filter(|wanted| wanted.len() > 2)?;
        let everyday = match wanted.as_str() {
            "bass" => Some(32),
            "organ" => Some(19),
            "harp" => Some(46),
            "horn" => Some(60),
            "doublebass" => Some(43),
            "strings" => Some(48),
            "saxophone" => Some(65),
            "bagpipes" => Some(109),
            _ => None,
        };
        everyday
            .map(Self::Gm)
            .or_else(|| Self::all().find(|known| plain(known.name()) == wanted))
            .or_else(|| Self::all().find(|known| plain(known.name()).contains(&wanted)))
    }
}

/// A family of eight on each line.
const GENERAL_MIDI: [&str; 16] = [
    "Acoustic Grand Piano,Bright Acoustic Piano,Electric Grand Piano,Honky-tonk Piano,Electric Piano 1,Electric Piano 2,Harpsichord,Clavinet",
    "Celesta,Glockenspiel,Music Box,Vibraphone,Marimba,Xylophone,Tubular Bells,Dulcimer",
    "Drawbar Organ,Percussive Organ,Rock Organ,Church Organ,Reed Organ,Accordion,Harmonica,Tango Accordion",
    "Acoustic Guitar (nylon),Acoustic Guitar (steel),Electric Guitar (jazz),Electric Guitar (clean),Electric Guitar (muted),Overdriven Guitar,Distortion Guitar,Guitar Harmonics",
    "Acoustic Bass,Electric Bass (finger),Electric Bass (pick),Fretless Bass,Slap Bass 1,Slap Bass 2,Synth Bass 1,Synth Bass 2",
    "Violin,Viola,Cello,Contrabass,Tremolo Strings,Pizzicato Strings,Orchestral Harp,Timpani",
    "String Ensemble 1,String Ensemble 2,Synth Strings 1,Synth Strings 2,Choir Aahs,Voice Oohs,Synth Voice,Orchestra Hit",
    "Trumpet,Trombone,Tuba,Muted Trumpet,French Horn,Brass Section,Synth Brass 1,Synth Brass 2",
    "Soprano Sax,Alto Sax,Tenor Sax,Baritone Sax,Oboe,English Horn,Bassoon,Clarinet",
    "Piccolo,Flute,Recorder,Pan Flute,Blown Bottle,Shakuhachi,Whistle,Ocarina",
    "Lead 1 (square),Lead 2 (sawtooth),Lead 3 (calliope),Lead 4 (chiff),Lead 5 (charang),Lead 6 (voice),Lead 7 (fifths),Lead 8 (bass + lead)",
    "Pad 1 (new age),Pad 2 (warm),Pad 3 (polysynth),Pad 4 (choir),Pad 5 (bowed),Pad 6 (metallic),Pad 7 (halo),Pad 8 (sweep)",
    "FX 1 (rain),FX 2 (soundtrack),FX 3 (crystal),FX 4 (atmosphere),FX 5 (brightness),FX 6 (goblins),FX 7 (echoes),FX 8 (sci-fi)",
    "Sitar,Banjo,Shamisen,Koto,Kalimba,Bagpipe,Fiddle,Shanai",
    "Tinkle Bell,Agogo,Steel Drums,Woodblock,Taiko Drum,Melodic Tom,Synth Drum,Reverse Cymbal",
    "Guitar Fret Noise,Breath Noise,Seashore,Bird Tweet,Telephone Ring,Helicopter,Applause,Gunshot",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instrument_is_found_by_its_name() {
        assert!(
            Instrument::all()
                .all(|instrument| Instrument::named(instrument.name()) == Some(instrument))
        );
        assert_eq!(
            ["piano", "74", "Guitar", "0", "kazoo"].map(Instrument::named),
            [Some(0), Some(73), Some(24), None, None].map(|p| p.map(Instrument::Gm))
        );
    }
}
