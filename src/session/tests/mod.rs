//! The session without a window.

mod chores;
mod sets;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use tempfile::TempDir;

use super::*;
use crate::document::Edit;
use crate::notation::Notation;
use crate::playback::Player;

const AIR: &str = "X:1\nK:C\nC4|\n";
const FILES: [&str; 3] = ["a.abc", "b.abc", "c.abc"];

/// A computer with a session running on it.
pub(super) struct Computer {
    pub session: Session,
    /// What the next file dialog answers, and the folder that the last one opened in.
    dialog: Arc<Mutex<(Picked, PathBuf)>>,
    home: Arc<TempDir>,
}

impl Computer {
    pub fn new() -> Self {
        let home = tempfile::tempdir().unwrap();
        let songs = home.path().join("mine");
        fs::create_dir(&songs).unwrap();
        fs::write(songs.join("a.abc"), AIR).unwrap();
        fs::write(songs.join("b.abc"), AIR).unwrap();
        Self::start(Arc::new(home))
    }

    fn start(home: Arc<TempDir>) -> Self {
        let dialog = Arc::<Mutex<(Picked, PathBuf)>>::default();
        let script = Arc::clone(&dialog);
        let surroundings = Surroundings {
            player: Player::by_hand(),
            library: home.path().join("library"),
            recovery: home.path().join("recovery"),
            picker: Arc::new(move |request| {
                let mut script = script.lock().unwrap();
                script.1.clone_from(&request.folder);
                std::mem::take(&mut script.0)
            }),
            viewer: Arc::new(|_| Ok(())),
            settings_file: SettingsFile::load(None),
            waker: Waker::new(|| {}),
        };
        let song = OpenSong::read(&home.path().join("mine/a.abc"), None).ok();
        Self {
            session: Session::new(surroundings, song),
            dialog,
            home,
        }
    }

    /// Ends the program without a question, as logging out does, and starts it again.
    fn restart(mut self) -> Self {
        self.session.finish();
        drop(self.session);
        Self::start(self.home)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("mine").join(name)
    }

    fn text(&self) -> String {
        self.session.document().text().to_string()
    }

    fn append(&mut self, text: &str) {
        let document = self.session.document_mut();
        let end = document.text().len();
        document.apply([Edit::replace(end..end, text)]);
        self.session.follow();
    }

    /// Any file dialog that `act` opens is answered with `name`.
    fn picking(&mut self, name: &str, act: impl FnOnce(&mut Session)) {
        self.dialog.lock().unwrap().0 = Picked::Path(self.path(name));
        act(&mut self.session);
        while self.session.is_asking() {
            std::thread::yield_now();
            self.session.poll_dialog();
        }
        self.session.follow();
    }
}

/// The numbers of the words `%w1;`, `%w2;` and so on in a text.
fn words(text: &str) -> BTreeSet<usize> {
    let number = |rest: &str| rest.split_once(';')?.0.parse().ok();
    text.split("%w").filter_map(number).collect()
}

fn words_in_files(folder: &Path) -> BTreeSet<usize> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    let texts = files.filter_map(|file| fs::read_to_string(file.path()).ok());
    texts.flat_map(|text| words(&text)).collect()
}

/// Takes one random step. `owed` holds the words that nobody has agreed to lose.
fn step(
    mut it: Computer,
    word: usize,
    owed: &mut BTreeSet<usize>,
    dice: &mut fastrand::Rng,
) -> Computer {
    let (name, line) = (FILES[dice.usize(..FILES.len())], format!("%w{word};\n"));
    if let Some(&(Question::Unsaved(id, _) | Question::Changed(id, _))) = it.session.question() {
        it.session.select(id);
    }
    let (path, shown) = (it.path(name), words(&it.text()));
    let stored = fs::read_to_string(&path).unwrap_or_default();
    let mut give_up = |words: BTreeSet<usize>| owed.retain(|word| !words.contains(word));
    if let Some(question) = it.session.question().filter(|_| dice.u8(..5) > 0) {
        let replies = match question {
            Question::Unsaved(..) => [Reply::Save, Reply::Save, Reply::Discard, Reply::Cancel],
            Question::Changed(..) => [
                Reply::KeepMine,
                Reply::KeepMine,
                Reply::Reload,
                Reply::Cancel,
            ],
            _ => [
                Reply::Restore,
                Reply::Restore,
                Reply::Restore,
                Reply::Cancel,
            ],
        };
        let reply = dice.choice(replies).unwrap();
        if matches!(reply, Reply::Discard | Reply::Reload) {
            give_up(shown);
        }
        it.picking(name, |session| session.answer(reply));
        return it;
    }
    match dice.u8(..25) {
        0..=5 => {
            it.append(&line);
            owed.insert(word);
        }
        6..=8 => it.picking(name, |session| session.save(None)),
        9 => it.picking(name, |session| session.save_as(None)),
        10 => it.picking(name, Session::ask_to_open),
        11 => it.picking(name, |session| session.new_song(Notation::Abc)),
        12 => it.picking(name, Session::offer_recovery),
        13 | 14 => drop(it.session.songs.current_mut().follow_file()),
        15 | 16 => return it.restart(),
        19 | 20 => it.session.select_neighbour(1),
        21 | 22 => {
            let id = it.session.document().id();
            it.picking(name, |session| session.depart(Departure::Close(id)));
        }
        17 | 18 | 23 => {
            fs::write(&path, stored + &line).unwrap();
            owed.insert(word);
        }
        _ => {
            give_up(words(&stored));
            fs::remove_file(&path).ok();
        }
    }
    it
}

#[test]
fn nobody_loses_a_word_unasked() {
    for seed in 0..40 {
        let mut dice = fastrand::Rng::with_seed(seed);
        let (mut computer, mut owed) = (Computer::new(), BTreeSet::new());
        for word in 0..50 {
            computer = step(computer, word, &mut owed, &mut dice);
        }
        computer.session.follow();
        computer.session.finish();
        let kept = ["mine", "recovery"].map(|it| words_in_files(&computer.home.path().join(it)));
        let lost = &owed - &(&kept[0] | &kept[1]);
        assert!(lost.is_empty(), "seed {seed} lost the words {lost:?}");
    }
}

#[test]
fn recovered_work_does_not_replace_a_later_change_unasked() {
    let mut computer = Computer::new();
    computer.append("D4|");
    fs::write(computer.path("a.abc"), "theirs").unwrap();
    computer.append("E4|");
    let mut computer = computer.restart();
    computer.session.answer(Reply::Restore);
    computer.session.save(None);
    assert!(matches!(
        computer.session.question(),
        Some(Question::Changed(..))
    ));
    assert_eq!(
        fs::read_to_string(computer.path("a.abc")).unwrap(),
        "theirs"
    );
}

#[test]
fn a_dialog_opens_in_a_folder_that_is_there() {
    let mut computer = Computer::new();
    fs::remove_dir_all(computer.path("")).unwrap();
    computer.picking("../rescued", |session| session.save_as(None));
    assert!(computer.dialog.lock().unwrap().1.is_dir());
}

#[test]
fn passing_news_leaves_a_warning_in_place() {
    let mut computer = Computer::new();
    computer.session.tell(Notice::warning("Look out"));
    computer.session.transpose(None, -12);
    let notices = &computer.session.notices;
    let texts = [&notices.lasting, &notices.passing].map(|it| &*it.as_ref().unwrap().text);
    assert_eq!(texts, ["Look out", "Transposed the tune down an octave"]);
}

#[test]
fn another_programs_file_opens_as_a_new_unsaved_song() {
    let mut computer = Computer::new();
    let path = computer.path("round.mxl");
    let archive = include_bytes!("../../../tests/import/frere-jacques.mxl");
    fs::write(&path, &archive[..archive.len() * 3 / 4]).unwrap();
    let session = &mut computer.session;
    session.open_path(path);
    while session.song().path().is_some() && session.notices.lasting.is_none() {
        session.poll(0.0);
        std::thread::yield_now();
    }
    assert!(session.document().is_dirty());
    assert!(session.notices.lasting.as_ref().unwrap().details[0].contains("cut off"));
    assert!(computer.text().contains("T:Frère Jacques"));
}
