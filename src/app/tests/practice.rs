use super::*;

const DUET: &str =
    "X:1\nT:Duet\nM:4/4\nL:1/4\nQ:1/4=60\nK:C\nV:1 name=High\nA4|z4|\nV:2 name=Low\nz4|A,4|\n";

fn playing(text: &str) -> Window {
    let mut window = Window::with_text(text);
    window.press(Modifiers::NONE, Key::F7);
    window.press(Modifiers::NONE, Key::F5);
    window
}

#[test]
fn a_looped_selection_goes_round_and_follows_its_text() {
    let mut window = Window::on("scale.abc");
    window.select("D E");
    window.ctrl(Key::L);
    window.press(Modifiers::NONE, Key::F5);
    window.listen(2.5);
    assert_eq!(window.sounding(), ["D"]);
    window.select("C D");
    window.press(Modifiers::NONE, Key::Home);
    window.type_text("G4|");
    assert!(window.shows("Looping bar 2"));
    window.press(Modifiers::SHIFT, Key::F5);
    window.press(Modifiers::NONE, Key::F5);
    window.listen(3.5);
    assert_eq!(window.sounding(), ["E"]);
    window.click("Loop");
    window.listen(1.0);
    assert_eq!(window.sounding(), ["F"]);
}

#[test]
fn the_speed_can_be_typed_and_reset() {
    let mut window = playing(SCALE);
    window.click("Speed");
    window.type_text("50");
    window.press(Modifiers::NONE, Key::Enter);
    window.listen(3.0);
    assert_eq!(window.sounding(), ["D"]);
    window.click("Reset Practice Settings");
    window.listen(2.0);
    assert_eq!(window.sounding(), ["F"]);
}

#[test]
fn the_trainer_loops_and_speeds_up() {
    let mut window = playing(SCALE);
    window.click("Speed Up on Each Pass");
    window.listen(0.1);
    assert!(window.shows("Looping the tune at 60%"));
    window.listen(7.0);
    assert!(window.shows("Looping the tune at 65%"));
}

#[test]
fn a_higher_pitch_is_heard_and_the_text_stays() {
    let text = "X:1\nL:1/4\nQ:1/4=20\nK:C\nA4|";
    let mut window = playing(text);
    assert!(window.is_tuned_to(69));
    window.click("Play a Semitone Higher");
    window.listen(2.0);
    assert!(window.is_tuned_to(70));
    assert_eq!(window.text(), text);
}

#[test]
fn the_metronome_and_the_count_in_click_in_silence() {
    for control in ["Metronome", "Count In"] {
        let mut window = playing(&SCALE.replace("C D E F", "z4|C4"));
        assert!(!window.listen(1.5));
        window.click("Stop");
        window.click(control);
        window.click("Play");
        assert!(window.listen(1.5), "{control}");
    }
}

#[test]
fn a_style_brings_in_the_drums() {
    let mut window = playing(&SCALE.replace("C D", "\"C\"C D"));
    let has_drums = |window: &Window| {
        let mut notes = window.app().session.transport.timeline().notes.iter();
        notes.any(|note| note.instrument == crate::score::Instrument::Drums)
    };
    assert!(!has_drums(&window));
    window.click("Accompaniment: Style");
    window.click("Pop");
    assert!(has_drums(&window));
}

#[test]
fn the_mixer_silences_a_voice() {
    for control in ["Mute High", "Solo Low"] {
        let mut window = Window::with_text(DUET);
        window.press(Modifiers::NONE, Key::F9);
        window.click(control);
        window.click("Play");
        assert_eq!(
            (window.listen(3.5), window.listen(1.0)),
            (false, true),
            "{control}"
        );
        assert_eq!(window.app().session.transport.muted(), [true, false]);
    }
}

#[test]
fn singing_along_shows_the_words_in_place_of_the_text() {
    let mut window = Window::with_text(&format!("{SCALE}\nw:sun-rise, sun-set\nG4|\nw:night"));
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::L);
    window.press(Modifiers::NONE, Key::Space);
    window.listen(1.0);
    assert!(window.shows("sunrise, sunset") && window.shows("Close Sing Along"));
    window.listen(3.5);
    assert!(window.shows("night") && !window.shows("sunrise"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("Close Sing Along"));
}

#[test]
fn a_chosen_soundfont_is_asked_for_and_remembered() {
    let mut window = Window::on("scale.abc");
    window.will_pick("harp.sf2");
    window.click("Output: Internal synth");
    window.click("Choose a SoundFont…");
    let font = crate::playback::SoundFont::File(window.path("harp.sf2"));
    assert_eq!(*window.app().session.transport.player.soundfont(), font);
    assert_eq!(window.restart().app().session.settings.sound.font, font);
}

#[test]
fn the_words_are_those_of_the_solo_voice() {
    let mut window =
        Window::with_text(&format!("{}w:deep\n", DUET.replace("V:2", "w:bright\nV:2")));
    window.press(Modifiers::NONE, Key::F9);
    assert_eq!(window.harness.query_all_by_label("bright").count(), 1);
    window.click("Solo Low");
    assert_eq!(window.harness.query_all_by_label("deep").count(), 1);
}

#[test]
fn one_player_is_heard_alone_while_the_ensemble_is_shown() {
    let mut window = Window::with_text(&SCALE.replace("C D E F", "C4|E4|G4"));
    window.press(Modifiers::NONE, Key::F4);
    window.wait_for("Listen to Player 2");
    window.click("Listen to Player 2");
    window.click("Alone");
    let heard_bars = |window: &mut Window| {
        window.click("Play");
        let bars = [(); 3].map(|()| {
            window.listen(0.5);
            let heard = window.listen(0.5);
            window.listen(2.99);
            heard
        });
        window.click("Stop");
        bars.into_iter().filter(|&heard| heard).count()
    };
    assert!((1..3).contains(&heard_bars(&mut window)));
    window.click("Close Angklung and Handbell Players");
    assert_eq!(heard_bars(&mut window), 3);
}

#[test]
fn a_hymn_offers_its_verses_and_sings_them_in_turn() {
    assert!(!Window::with_text(DUET).shows("Verses: Verse 1"));
    let hymn = "X:1\nL:1/4\nQ:1/4=60\nK:C\nCD|\nw:one a\nw:two b\nw:three c\n";
    let mut window = Window::with_text(hymn);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::L);
    window.click("Verses: Verse 1");
    window.click("Every verse in turn");
    window.press(Modifiers::NONE, Key::F5);
    window.listen(3.2);
    assert!(window.shows("two b") && window.shows("Verses: Verse 2 of 3"));
    window.click("Verses: Verse 2 of 3");
    window.click("Verse 3");
    window.listen(0.2);
    assert!(window.shows("three c") && window.shows("Verses: Verse 3"));
    assert_eq!(window.sounding(), ["D", "c"]);
}
