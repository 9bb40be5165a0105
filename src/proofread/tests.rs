use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::fault::{Fault, Kind};
use super::proofread;
use crate::export::{PageSetup, PaperSize, Parts};
use crate::layout::{Aids, View};
use crate::notation::Notation;
use crate::page::{Block, Glyph, Item, Page, Point, Rect, Role, Shape, Symbol};
use crate::score::Score;
use crate::song::Book;
use crate::source::{self, LineIndex};
use crate::timeline::Performance;
use crate::written::{ChordOptions, Written};

const A4: PageSetup = PageSetup {
    paper: PaperSize::A4,
    landscape: false,
    scale: 1.0,
    parts: Parts {
        voices: Vec::new(),
        instrument: None,
    },
    view: View::Staff,
    aids: Aids {
        tab: None,
        chords: ChordOptions {
            two_columns: false,
            diagrams: None,
            nashville: false,
        },
    },
};
const TUNEBOOKS: &str = "PLAINSONG_TUNEBOOKS";
const MOST_LISTED_FOR_A_TUNE: usize = 4;

fn check(score: &Score, pages: &[Page], setup: &PageSetup) -> Vec<Fault> {
    let sheet = setup.sheet();
    proofread(
        score,
        pages,
        Rect::new(0.0, 0.0, sheet.width, sheet.height).grown(-sheet.margin),
    )
}

/// What was found in one tune, a line each.
struct Report {
    misprints: Vec<String>,
    overprints: Vec<String>,
    crossings: Vec<String>,
}

fn reports_on_file(path: &Path, setup: &PageSetup) -> Vec<Report> {
    let Some(notation) = Notation::of_extension(path) else {
        return Vec::new();
    };
    let text = source::read_file(path).unwrap().text;
    let (book, lines) = (Book::new(notation, &text), LineIndex::new(&text));
    let report = |index| {
        let score = book.compile(index, &Performance::AS_WRITTEN).score;
        let faults = check(&score, &setup.pages(&score, &Written::of(&score)), setup);
        let describe = |fault: &Fault| {
            let span = fault.span.shifted(book.tunes[index].start());
            let ((line, column), marked) = (
                lines.place(span.start()),
                source::quoted(&text[span.range()]),
            );
            format!(
                "{}:{line}:{column}: tune {}: {:?}: {marked} {}",
                path.display(),
                index + 1,
                fault.kind,
                fault.what
            )
        };
        let list = |kinds: RangeInclusive<Kind>| {
            let chosen = faults.iter().filter(|fault| kinds.contains(&fault.kind));
            chosen.take(MOST_LISTED_FOR_A_TUNE).map(describe).collect()
        };
        Report {
            misprints: list(Kind::Missing..=Kind::Margin),
            overprints: list(Kind::Overprint..=Kind::Overprint),
            crossings: list(Kind::Crossing..=Kind::Crossing),
        }
    };
    (0..book.tunes.len()).into_par_iter().map(report).collect()
}

/// Every note must be right. One tune in a hundred may overprint, and one in ten have a tie or slur that crosses something.
fn proofread_folder(folder: &Path, setup: &PageSetup) {
    let files = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter();
    let files: Vec<PathBuf> = files.map(|file| file.unwrap().into_path()).collect();
    let reports: Vec<Report> = files
        .par_iter()
        .flat_map(|path| reports_on_file(path, setup))
        .collect();
    let tunes_with = |lines: fn(&Report) -> &Vec<String>| {
        reports
            .iter()
            .flat_map(lines)
            .for_each(|line| println!("{line}"));
        reports
            .iter()
            .filter(|report| !lines(report).is_empty())
            .count()
    };
    let misprinted = tunes_with(|report| &report.misprints);
    let overprinted = tunes_with(|report| &report.overprints);
    let crossed = tunes_with(|report| &report.crossings);
    let all = reports.len();
    println!(
        "of {all} tunes, {misprinted} are misprinted, {overprinted} overprinted and {crossed} crossed"
    );
    assert!(all > 0 && misprinted == 0 && overprinted * 100 <= all && crossed * 10 <= all);
}

#[test]
fn the_bundled_songs_read_back() {
    let songs = Path::new(env!("CARGO_MANIFEST_DIR")).join("songs");
    proofread_folder(&songs, &A4);
    proofread_folder(
        &songs,
        &PageSetup {
            paper: PaperSize::A5,
            scale: 1.2,
            ..A4
        },
    );
}

#[test]
fn tunebooks_read_back() {
    match std::env::var_os(TUNEBOOKS) {
        Some(folder) => proofread_folder(folder.as_ref(), &A4),
        // Unlike `eprintln!`, this gets past the test runner's capture.
        None => writeln!(
            io::stderr(),
            "SKIPPED proofreading tunebooks: {TUNEBOOKS} names no folder of them"
        )
        .unwrap(),
    }
}

/// What the proofreader finds in a sound page, after the first item with this role was replaced.
fn faults_after(role: Role, spoil: impl Fn(Item) -> Vec<Item>) -> Vec<Kind> {
    let text = "X:1\nT:Proof\nM:4/4\nL:1/8\nK:G\n\"G\"F3 ^c ce a2-|a4 _B4-|B8|]\nw:one two three four five * six\n";
    let score = Book::new(Notation::Abc, text)
        .compile(0, &Performance::AS_WRITTEN)
        .score;
    let mut pages = A4.pages(&score, &Written::of(&score));
    let mut spoil = Some(spoil);
    for placed in &mut pages[0].blocks {
        let mut block = Block::default();
        for item in placed.block.items().iter().cloned() {
            let items = match spoil.take_if(|_| item.role == role) {
                Some(spoil) => spoil(item),
                None => vec![item],
            };
            for Item { shape, role, span } in items {
                block.push(shape, role, span);
            }
        }
        placed.block = block.into();
    }
    assert!(spoil.is_none(), "the page has no {role:?}");
    check(&score, &pages, &A4)
        .iter()
        .map(|fault| fault.kind)
        .collect()
}

#[test]
fn the_proofreader_finds_each_kind_of_fault() {
    let moved = |x, y| move |item: Item| vec![item.transformed(1.0, Point::new(x, y))];
    let hollow = |item: Item| {
        let symbol = Symbol {
            glyph: Glyph::NoteheadHalf,
            ..item.symbol().unwrap()
        };
        vec![Item {
            shape: Shape::Symbol(symbol),
            ..item
        }]
    };
    let twice = |item: Item| vec![item.clone(), item.transformed(1.0, Point::new(0.3, 0.0))];
    assert_eq!(faults_after(Role::NoteHead, |item| vec![item]), []);
    let removals = [
        (Role::NoteHead, Kind::Missing),
        (Role::Accidental, Kind::Pitch),
        (Role::Key, Kind::Pitch),
        (Role::LedgerLine, Kind::Pitch),
        (Role::Dot, Kind::Value),
        (Role::Stem, Kind::Value),
        (Role::Flag, Kind::Value),
        (Role::Beam, Kind::Value),
    ];
    let changes = [
        (faults_after(Role::NoteHead, moved(0.0, -0.5)), Kind::Pitch),
        (faults_after(Role::Clef, moved(0.0, 1.0)), Kind::Pitch),
        (faults_after(Role::NoteHead, hollow), Kind::Value),
        (faults_after(Role::NoteHead, twice), Kind::Value),
        (faults_after(Role::NoteHead, moved(9.0, 0.0)), Kind::Order),
        (faults_after(Role::Title, moved(0.0, -5.0)), Kind::Margin),
        (faults_after(Role::Lyric, twice), Kind::Overprint),
        (
            faults_after(Role::Accidental, moved(1.0, 0.0)),
            Kind::Overprint,
        ),
    ];
    let removed = removals.map(|(role, kind)| (faults_after(role, |_| Vec::new()), kind));
    for (case, (found, expected)) in removed.into_iter().chain(changes).enumerate() {
        assert!(
            found.contains(&expected),
            "case {case}: {found:?} lacks {expected:?}"
        );
    }
}
