use super::*;

/// Two seconds and four long.
const BOOK: &str =
    "X:1\nT:Quick\nL:1/4\nQ:1/4=120\nK:C\nCDEF|\n\nX:2\nT:Slow\nL:1/4\nQ:1/4=60\nK:C\nGECE|\n";

impl Computer {
    /// With the set "Evening" open, of both tunes of `b.abc`.
    fn with_set() -> Self {
        let mut it = Self::new();
        fs::write(it.path("b.abc"), BOOK).unwrap();
        it.session.open_path(it.path(""));
        it.add(0, &[Reply::Place(None), Reply::Text("Evening".into())]);
        it.add(1, &[Reply::Place(Some(it.set_file()))]);
        it
    }

    fn add(&mut self, tune: usize, replies: &[Reply]) {
        let (path, tune) = (Some(self.path("b.abc")), Some(tune));
        self.session.start(Chore::AddToSet, Subject { path, tune });
        replies
            .iter()
            .for_each(|it| self.session.answer(it.clone()));
    }

    fn set_file(&self) -> PathBuf {
        self.home.path().join("library/Sets/Evening.set")
    }

    fn set_text(&self) -> String {
        fs::read_to_string(self.set_file()).unwrap()
    }

    fn poll_until(&mut self, is_done: impl Fn(&OpenSet) -> bool) {
        let start = std::time::Instant::now();
        while !is_done(self.session.set().unwrap()) {
            assert!(start.elapsed().as_secs() < 60, "the set never followed");
            std::thread::sleep(std::time::Duration::from_millis(10));
            self.session.poll(0.0);
        }
    }
}

#[test]
fn a_set_plays_without_a_gap_with_each_tune_at_its_own_tempo() {
    let mut it = Computer::with_set();
    it.session.change_set(SetChange::Times(0, 2));
    it.session.change_set(SetChange::Transpose(1, 2));
    it.session.play_set(0);
    let timeline = Arc::clone(it.session.transport.timeline());
    let onset = |note: &crate::timeline::Note| timeline.tempos.seconds_at(note.start.to_f64());
    let onsets = Vec::from_iter(timeline.notes.iter().map(onset));
    assert_eq!(
        onsets,
        [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0]
    );
    let pitches = Vec::from_iter(timeline.notes[7..].iter().map(|note| note.pitch));
    assert_eq!(pitches, [65, 69, 66, 62, 66]);

    for tenth in 1..=50 {
        let frames = it.session.transport.player.advance(0.1);
        assert!(
            frames.iter().any(|it| it[0].abs() > 0.001),
            "silent at {tenth}"
        );
        it.session.poll(0.0);
    }
    let now = it.session.transport.player.position();
    let (entry, _, within) = it.session.set_in_hand().unwrap().place_at(now).unwrap();
    assert!(entry == 1 && (within - 1.0).abs() < 0.2, "{now}");

    it.session.transport.stop();
    it.session.transport.player.advance(0.1);
    it.append("D4|\n");
    it.session.document_mut().finish_compiling();
    it.session.follow();
    assert!(it.session.transport.matches(it.session.document()));
}

#[test]
fn a_set_follows_a_renamed_file_and_names_a_tune_that_is_gone() {
    let mut it = Computer::with_set();
    fs::rename(it.path("b.abc"), it.path("c.abc")).unwrap();
    let is_moved = |tune: &open_set::SetTune| tune.excerpt.path.ends_with("c.abc");
    it.poll_until(|set| set.tunes.iter().all(|it| it.as_ref().is_some_and(is_moved)));
    fs::write(it.path("c.abc"), BOOK.split_once("\n\n").unwrap().1).unwrap();
    it.poll_until(|set| set.tunes[0].is_none() && set.tunes[1].is_some());
    it.session.change_set(SetChange::Swap(0, 1));
    let text = it.set_text();
    assert!(
        text.contains("tune: Slow\nfile: ../../mine/c.abc\nplace: 1\n"),
        "{text}"
    );
    let proof = it.session.proof_of_book(&it.set_file());
    assert!(
        proof
            .book()
            .unwrap()
            .missing
            .concat()
            .contains("“Quick” is missing")
    );
}

#[test]
fn a_set_that_is_not_understood_is_only_written_over_when_asked() {
    for (good, bad) in [("set 1", "set 2"), ("times: 1", "times: often")] {
        let mut it = Computer::with_set();
        let text = it.set_text().replace(good, bad);
        fs::write(it.set_file(), &text).unwrap();
        it.session.change_set(SetChange::Remove(0));
        it.session.change_set(SetChange::Remove(0));
        it.add(0, &[Reply::Place(Some(it.set_file()))]);
        it.add(0, &[Reply::Place(None), Reply::Text("Evening".into())]);
        assert_eq!(it.set_text(), text);
        it.session.change_set(SetChange::Repair);
        it.session.change_set(SetChange::Remove(0));
        assert!(!it.set_text().contains("Quick") && it.set_text().contains("Slow"));
        let backup = it.set_file().with_added_extension("bak");
        assert_eq!(fs::read_to_string(backup).unwrap(), text);
    }
}

#[test]
fn the_stand_shows_the_set_and_the_pane_the_text() {
    let mut it = Computer::with_set();
    it.session.take_up_set();
    for (page_height, tunes) in [(Some(800.0), 2), (None, 1)] {
        let room = Room {
            width: 800.0,
            page_height,
            pixels_per_point: 1.0,
            zoom: 1.0,
        };
        it.session.document_mut().finish_compiling();
        it.session.engrave(room);
        while it.session.engraver.is_busy() {
            std::thread::yield_now();
            it.session.engraver.poll();
        }
        assert_eq!(it.session.engraver.strip().tunes.len(), tunes);
    }
}
