use super::*;

fn struck_keys(path: PathBuf) -> Vec<u8> {
    let bytes = fs::read(path).unwrap();
    let events = midly::Smf::parse(&bytes).unwrap().tracks.concat();
    let struck = events.iter().filter_map(|event| match event.kind {
        midly::TrackEventKind::Midi {
            message: midly::MidiMessage::NoteOn { key, vel },
            ..
        } if vel > 0 => Some(key.as_int()),
        _ => None,
    });
    struck.collect()
}

#[test]
fn export_writes_the_unsaved_notes_and_spares_the_source() {
    let mut window = Window::on("scale.abc");
    window.append("G4|");
    window.will_pick("scale");
    window.ctrl(Key::E);
    assert_eq!(struck_keys(window.path("scale.mid")), [60, 62, 64, 65, 67]);

    window.will_pick("scale.abc");
    window.ctrl(Key::E);
    assert_eq!(window.on_disk("scale.abc"), SCALE);
    assert!(window.shows("the song itself"));
}

#[test]
fn an_export_says_which_practice_settings_it_includes() {
    let mut window = Window::on("scale.abc");
    window.ctrl(Key::L);
    window.click("Play a Semitone Higher");
    window
        .harness
        .state_mut()
        .session
        .transport
        .adjust(|it| it.speed = 0.5);
    window.will_pick("scale");
    window.ctrl(Key::E);
    assert!(window.shows("included: pitch.") && window.shows("left out: loop, speed."));
    assert_eq!(struck_keys(window.path("scale.mid")), [61, 63, 65, 66]);

    window.will_pick("scale");
    window.click("Export");
    window.click("Export WAV Audio…");
    assert!(window.shows("included: speed, pitch.") && window.shows("left out: loop."));
    let wav = hound::WavReader::open(window.path("scale.wav")).unwrap();
    assert!((7..12).contains(&(wav.duration() / wav.spec().sample_rate)));
}

#[test]
fn a_cancelled_export_leaves_no_file() {
    let mut window = Window::with_text("X:1\nL:1/1\nQ:1/4=60\nP:A900\nK:C\nP:A\nC|");
    window.will_pick("long");
    window.click("Export");
    window.harness.get_by_label("Export WAV Audio…").click();
    window.wait_for("Cancel Export");
    window.click("Cancel Export");
    assert!(window.shows("cancelled"));
    assert_eq!(fs::read_dir(window.path("")).unwrap().count(), 2);
}

#[test]
fn every_tune_of_a_book_goes_to_a_folder() {
    let mut window = Window::on("book.abc");
    window.will_pick("out");
    window.click("Export");
    window.click("Export Every Tune…");
    window.click("MIDI");
    assert!(window.shows("Exported 2 tunes"));
    assert_eq!(struck_keys(window.path("out/01 First.mid")), [60, 62]);
    assert_eq!(struck_keys(window.path("out/02 Second.mid")), [69, 67, 69]);
}

#[test]
fn a_conversion_opens_as_a_new_song_and_lists_what_it_lost() {
    let text = SCALE.replace("C D", "\"Am\"{B}C D");
    let mut window = Window::with_text(&text);
    window.click("Export");
    window.click("Convert to Numbered Notation (Not Angka)");
    assert!(window.shows("Untitled  •  unsaved") && window.shows("Notation: Numbered"));
    assert!(window.shows("Converted") && window.shows("hord symbols"));
    let notes = window.app().session.transport.timeline().notes.iter();
    assert_eq!(
        notes.map(|note| note.pitch).collect::<Vec<_>>(),
        [60, 62, 64, 65]
    );
    assert_eq!(window.on_disk("scale.abc"), text);
}

#[test]
fn a_rehearsal_pack_takes_the_speed_that_is_set() {
    let mut window = Window::on("scale.abc");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::J);
    window.will_pick("pack");
    window.click("Export");
    window.click("Make Rehearsal Pack…");
    assert!(window.shows("The rehearsal pack is in “pack”"));
    assert!(
        window
            .on_disk("pack/index.html")
            .contains("105% of the written tempo")
    );
}
