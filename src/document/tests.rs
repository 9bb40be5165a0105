use std::sync::mpsc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::motion::{Motion, word_around};
use super::search::find_all;
use super::*;
use crate::song::Book;

const BOOK: &str =
    "L:1/4\n\nX:1\nT:One\nK:C\nCDEF|\n\nX:2\nT:Two\nK:G\nGA#B|\n\nX:3\nT:Three\nK:D\nDEFG|\n";

/// A document whose cursor is at `‸`, or whose selection is between two of them.
fn marked(text: &str) -> Document {
    let plain = text.replace('‸', "");
    let mut document = Document::new(&plain, Notation::Abc);
    let start = text.find('‸').unwrap();
    document.select(start..plain.len() - text.rsplit('‸').next().unwrap().len());
    document
}

fn shown(document: &Document) -> String {
    let (mut text, range) = (document.text().to_string(), document.selection().range());
    if !range.is_empty() {
        text.insert(range.end, '‸');
    }
    text.insert(range.start, '‸');
    text
}

fn type_keys(document: &mut Document, keys: &str) {
    keys.chars()
        .for_each(|key| document.type_text(&key.to_string()));
}

fn pitches(document: &mut Document) -> Vec<u8> {
    document.finish_compiling();
    document
        .song()
        .timeline
        .notes
        .iter()
        .map(|note| note.pitch)
        .collect()
}

#[test]
fn keys_do_what_they_do_in_other_editors() {
    type Case = (&'static str, fn(&mut Document), &'static str);
    let cases: &[Case] = &[
        ("a\r\n‸b", |d| d.erase(Motion::Left), "a‸b"),
        ("a‸\r\nb", |d| d.move_by(Motion::Right, false), "a\r\n‸b"),
        ("e\u{301}‸", |d| d.erase(Motion::Left), "‸"),
        ("‸👨‍👩‍👧x", |d| d.erase(Motion::Right), "‸x"),
        ("‸", |d| d.erase(Motion::Left), "‸"),
        ("a‸bc‸d", |d| d.move_by(Motion::Left, false), "a‸bcd"),
        ("abc déf  ‸", |d| d.erase(Motion::WordLeft), "abc ‸"),
        (
            "ab‸ |: cd",
            |d| d.move_by(Motion::WordRight, true),
            "ab‸ |:‸ cd",
        ),
        ("ab\n‸cd", |d| d.move_by(Motion::WordLeft, false), "ab‸\ncd"),
        ("  ab‸", |d| d.move_by(Motion::LineStart, false), "  ‸ab"),
        ("  ‸ab", |d| d.move_by(Motion::LineStart, false), "‸  ab"),
        ("‸ab\r\n", |d| d.move_by(Motion::LineEnd, false), "ab‸\r\n"),
        ("\t a‸b", Document::break_line, "\t a\n\t ‸b"),
        ("a‸", Document::indent, "a   ‸"),
        ("‸a\n\nb\n‸c", Document::indent, "‸    a\n\n    b\n‸c"),
        ("‸      a\n\tb\n c‸", Document::outdent, "‸  a\nb\nc‸"),
        ("‸ab\n% cd‸", Document::toggle_comment, "‸% ab\n% % cd‸"),
        ("‸% ab\n\n%cd‸", Document::toggle_comment, "‸ab\n\ncd‸"),
        ("%%MIDI‸", Document::toggle_comment, "% %%MIDI‸"),
        ("% %%MIDI‸", Document::toggle_comment, "%%MIDI‸"),
    ];
    for (before, act, after) in cases {
        let mut document = marked(before);
        act(&mut document);
        assert_eq!(shown(&document), *after, "from {before:?}");
    }
}

#[test]
fn new_lines_end_like_their_neighbours() {
    for (before, after) in [
        ("‸", "1\n2\n3‸"),
        ("a\r\n‸", "a\r\n1\r\n2\r\n3‸"),
        ("a‸\rb", "a1\r2\r3‸\rb"),
        ("a\r\nb‸\nc\r", "a\r\nb1\n2\n3‸\nc\r"),
    ] {
        let mut document = marked(before);
        document.replace(document.selection().range(), "1\r\n2\n3");
        assert_eq!(shown(&document), after);
    }
    let mut emptied = marked("‸a\r\nb‸");
    emptied.erase(Motion::Left);
    emptied.break_line();
    assert_eq!(shown(&emptied), "\r\n‸");
}

#[test]
fn undo_takes_back_a_word_or_a_run_of_erasing() {
    let mut document = marked("‸");
    type_keys(&mut document, "ab cd");
    (0..3).for_each(|_| document.erase(Motion::Left));
    document.move_to(0, false);
    type_keys(&mut document, "x");
    for expected in ["‸ab", "ab cd‸", "ab ‸", "‸", "‸"] {
        document.undo();
        assert_eq!(shown(&document), expected);
    }
    document.redo();
    assert_eq!(shown(&document), "ab ‸");
}

#[test]
fn it_is_clean_only_at_the_saved_text() {
    let mut document = marked("‸");
    type_keys(&mut document, "a");
    assert!(document.is_dirty());
    document.mark_saved();
    type_keys(&mut document, "b");
    assert!(document.is_dirty());
    document.undo();
    assert!(!document.is_dirty());
    document.undo();
    type_keys(&mut document, "c");
    assert!(
        document.is_dirty(),
        "as many steps as at the save, but other text"
    );
}

#[test]
fn many_edits_are_one_step_and_carry_the_cursor_and_the_pin() {
    let mut document = marked("a b‸ c");
    document.pin(Some(2..3));
    document.apply([Edit::replace(4..5, "CC"), Edit::replace(0..1, "AAA")]);
    assert_eq!(
        (shown(&document).as_str(), document.pinned()),
        ("AAA b‸ CC", Some(4..5))
    );
    document.undo();
    assert_eq!(
        (shown(&document).as_str(), document.pinned()),
        ("a b‸ c", Some(2..3))
    );
}

#[test]
fn a_reloaded_text_keeps_the_cursor_and_every_byte() {
    let mut document = marked("one\nt‸wo\nthree\n");
    document.replace_text("zero\none\ntwo\nthree\n");
    assert_eq!(shown(&document), "zero\none\nt‸wo\nthree\n");
    document.replace_text("0\r\n1\r\ntwo\r\n3");
    assert_eq!(shown(&document), "0\r\n1\r\nt‸wo\r\n3");
}

#[test]
fn words_and_matches_are_found_by_their_bytes() {
    let text = Text::new("|:Éire go");
    assert_eq!(
        [2, 4, 7].map(|at| word_around(&text, at)),
        [2..7, 2..7, 2..7]
    );
    assert_eq!(find_all("İ ÉIRE éire", "éire", false), [3..8, 9..14]);
    assert_eq!(find_all("aaa A aa", "aa", true), [0..2, 6..8]);
}

#[test]
fn the_song_is_the_tune_at_the_cursor() {
    let mut document = Document::new(BOOK, Notation::Abc);
    assert_eq!((document.tune_count(), document.current_tune()), (3, 0));
    assert_eq!(pitches(&mut document), [60, 62, 64, 65]);
    document.select_tune(2);
    assert_eq!(pitches(&mut document), [62, 64, 66, 67]);
    let first = document.place(document.song().timeline.notes[0].span);
    assert_eq!(first.start, BOOK.find("DEFG").unwrap());
    document.set_performance(Performance {
        transpose: 1,
        ..Performance::default()
    });
    assert_eq!(pitches(&mut document), [63, 65, 67, 68]);
}

#[test]
fn an_edit_outdates_only_its_own_tune() {
    let mut document = Document::new(BOOK, Notation::Abc);
    let stamps = |document: &Document| {
        document
            .compiler
            .sections()
            .all()
            .iter()
            .map(|section| section.stamp)
            .collect::<Vec<_>>()
    };
    let before = stamps(&document);
    document.apply([Edit::insert(BOOK.find("GA").unwrap(), "c")]);
    let kept: Vec<bool> = before
        .iter()
        .zip(stamps(&document))
        .map(|(old, new)| *old == new)
        .collect();
    assert_eq!(kept, [true, true, false, true]);
}

#[test]
fn a_big_tune_arrives_later_and_wakes_the_window() {
    let mut document = marked("X:1\nK:C\n‸");
    let (wake, woken) = mpsc::channel();
    document.set_waker(move || wake.send(()).unwrap_or_default());
    document.type_text(&"CDEF GABc|\n".repeat(2000));
    type_keys(&mut document, "ab");
    while document.is_compiling() {
        woken.recv().unwrap();
        document.poll();
    }
    assert_eq!(document.song().timeline.notes.len(), 16_002);
}

#[derive(Clone, Debug)]
enum Step {
    Edits(Vec<(usize, usize, &'static str)>),
    Reload(usize, &'static str),
    Select(usize),
    Undo,
    Redo,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let pieces = [
        "", "", "X", "X:9\n", "\nX:", ":", "\n", "\r", "\r\n", "K:F\n", "L:1/2\n", "AB|", "é", "%",
        "#",
    ];
    let piece = || prop::sample::select(pieces.to_vec());
    let step = prop_oneof![
        5 => prop::collection::vec((0..90_usize, 0..12_usize, piece()), 1..3).prop_map(Step::Edits),
        2 => (0..90_usize, piece()).prop_map(|(at, text)| Step::Reload(at, text)),
        1 => (0..90_usize).prop_map(Step::Select),
        1 => Just(Step::Undo),
        1 => Just(Step::Redo),
    ];
    prop::collection::vec(step, 1..12)
}

fn take_step(document: &mut Document, step: Step) {
    match step {
        Step::Edits(edits) => document.apply(
            edits
                .into_iter()
                .map(|(at, len, text)| Edit::replace(at..at + len * (at % 2), text)),
        ),
        Step::Reload(at, piece) => {
            let mut text = document.text().to_string();
            text.insert_str(text.floor_char_boundary(at), piece);
            document.replace_text(&text);
        }
        Step::Select(at) => document.move_to(at, false),
        Step::Undo => document.undo(),
        Step::Redo => document.redo(),
    }
}

fn assert_equals_a_fresh_compile(document: &mut Document) {
    document.finish_checking();
    let text = document.text().to_string();
    let book = Book::new(Notation::Abc, &text);
    let ranges: Vec<Span> = (0..document.tune_count())
        .map(|tune| document.tune_range(tune).into())
        .collect();
    assert_eq!(ranges, book.tunes, "in {text:?}");
    let compile = |tune| book.compile(tune, &Performance::default());
    assert_eq!(
        **document.song(),
        compile(document.current_tune()),
        "in {text:?}"
    );
    let mut expected = book.diagnostics.clone();
    for (tune, span) in book.tunes.iter().enumerate() {
        expected.extend(
            compile(tune)
                .diagnostics
                .into_iter()
                .map(|found| found.shifted(span.start())),
        );
    }
    let found = document
        .problems()
        // No tune alone knows that.
        .filter(|problem| problem.diagnostic.code != "repeated-number")
        .map(|problem| problem.diagnostic.clone().shifted(problem.tune_start));
    assert_eq!(found.collect::<Vec<_>>(), expected, "in {text:?}");
}

impl Document {
    /// Waits until every tune is compiled and checked.
    pub fn finish_checking(&mut self) {
        while self.is_checking() {
            std::thread::yield_now();
            self.poll();
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_edits_give_what_a_fresh_compile_gives_and_can_be_undone(
        steps in steps(),
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        skipped in prop::sample::select(vec![0, 7, 11]),
    ) {
        let original = BOOK[skipped..].replace('\n', line_end);
        let mut document = Document::new(&original, Notation::Abc);
        for (count, step) in steps.into_iter().enumerate() {
            take_step(&mut document, step);
            // Not every time, so that some edits meet work that is still under way.
            if count % 2 == 0 {
                assert_equals_a_fresh_compile(&mut document);
            }
        }
        while document.can_undo() {
            document.undo();
        }
        assert_equals_a_fresh_compile(&mut document);
        assert_eq!((document.text().to_string(), document.is_dirty()), (original, false));
    }
}

#[test]
fn typing_among_tones_keeps_each_beam_over_its_digit() {
    let mut document = Document::new("          to%A\n|   -== |\n| 1 234 |", Notation::Numbered);
    let type_at = |document: &mut Document, column, typed| {
        document.move_to(document.text().at_column(2, column), false);
        document.type_text(typed);
    };
    type_at(&mut document, 5, "'");
    type_at(&mut document, 3, ",");
    assert_eq!(
        document.text().to_string(),
        "            to%A\n|    --== |\n| 1, 2'34 |"
    );
    document.erase(Motion::Left);
    assert_eq!(
        document.text().to_string(),
        "           to%A\n|   --== |\n| 1 2'34 |"
    );
    assert_eq!(document.text().column_of(document.cursor()), 3);
    (0..3).for_each(|_| document.undo());
    assert_eq!(
        document.text().to_string(),
        "          to%A\n|   -== |\n| 1 234 |"
    );
}

#[test]
fn soft_line_ends_part_lines_and_tunes() {
    let text = "X:1\u{2028}K:C\u{2028}C|\u{2028}\u{2028}X:2\u{b}K:C\u{b}D|";
    let mut document = Document::new(text, Notation::Abc);
    assert_eq!(
        (document.text().line_count(), document.tune_count()),
        (7, 2)
    );
    assert_eq!(document.text().slice(document.text().line_range(1)), "K:C");
    document.move_to(document.text().line_start(1), false);
    document.erase(Motion::Left);
    assert!(document.text().to_string().starts_with("X:1K:C\u{2028}"));
}

#[test]
fn a_pasted_tune_whose_number_is_taken_is_offered_the_next() {
    let mut document = Document::new(BOOK, Notation::Abc);
    let fixes = |document: &Document| -> Vec<_> {
        let repeated = |it: &Problem| it.diagnostic.code == "repeated-number";
        let problems = document.problems().filter(repeated);
        problems.filter_map(Problem::fix).collect()
    };
    document.replace(BOOK.len()..BOOK.len(), "\nX: 1 % pasted\nK:C\nC4|\n");
    let [(label, edit)] = fixes(&document).try_into().unwrap();
    assert_eq!(label, "Make it 4");
    document.apply([edit]);
    assert!(document.text().to_string().contains("X: 4 % pasted"));
    assert!(fixes(&document).is_empty());
}
