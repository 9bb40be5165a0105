use super::engrave;
use crate::layout::style::Style;
use crate::layout::{Flow, Sheet, paginate};
use crate::notation::Notation;
use crate::page::{Item, Page, Rect, Role};
use crate::score::Dialect::{self, Jianpu, NotAngka};
use crate::song::Book;
use crate::timeline::Performance;
use crate::written::Written;
use crate::written::numbered::{Cell, Numbered, Sign};

fn written(body: &str) -> Written {
    let text = format!("X:1\nM:4/4\nL:1/8\n{body}\n");
    let book = Book::new(Notation::Abc, &text);
    Written::of(&book.compile(0, &Performance::AS_WRITTEN).score)
}

/// A space parts the beats. `_` is a line, `-` a hold and `*` a dot after a digit.
fn spelt(cell: &Cell) -> String {
    let sign = match &cell.sign {
        Sign::Digits(digits) => digits.iter().fold(String::new(), |text, digit| {
            let sign = digit
                .accidental
                .map_or("", |it| ["b", "n", "#"][it as usize / 2 - 1]);
            let mark = if digit.octave < 0 { "," } else { "'" };
            let marks = mark.repeat(digit.octave.unsigned_abs().into());
            format!("{text}{sign}{}{marks}", digit.degree)
        }),
        Sign::Rest => "0".into(),
        Sign::Hold => "-".into(),
        other => format!("{other:?}"),
    };
    let gap = if cell.starts_beat { " " } else { "" };
    format!(
        "{gap}{sign}{}{}",
        "_".repeat(cell.lines.into()),
        "*".repeat(cell.dots.into())
    )
}

#[track_caller]
fn reads(body: &str, dialect: Dialect, expected: &[&str]) {
    let bar = |cells: &Vec<Cell>| cells.iter().map(spelt).collect::<String>();
    let rows = Numbered::of(&written(body), dialect).rows.into_iter();
    let rows = rows.map(|row| Vec::from_iter(row.cells.iter().map(bar)).join(" |"));
    assert_eq!(
        Vec::from_iter(rows.map(|row| row.trim().to_owned())),
        expected
    );
}

fn items(flow: &Flow, role: Role) -> Vec<&Item> {
    let all = flow.slabs.iter().flat_map(|slab| slab.block.items());
    all.filter(|item| item.role == role).collect()
}

#[test]
fn each_dialect_has_its_own_way_with_long_and_dotted_notes() {
    let tune = "K:C\nC3D E>F z2|G6 A2-|A8|Z|";
    reads(
        tune,
        Jianpu,
        &["1* 2_ 3_*4__ 0 | 5 - - 6 | 6 - - - | 0 0 0 0"],
    );
    reads(
        tune,
        NotAngka,
        &["1 -_2_ 3_-__4__ 0 | 5 - - 6 | 6 - - - | 0 0 0 0"],
    );
    reads("K:C\nC D2 E F2-FG|", NotAngka, &["1_2_ -_3_ 4 -_5_"]);
}

#[test]
fn compound_and_uneven_meters_are_grouped_by_their_beats() {
    let jig = "M:6/8\nK:C\nCDE F2G|C6|";
    reads(jig, Jianpu, &["1_2_3_ 45_ | 1* 1*"]);
    reads(jig, NotAngka, &["1_2_3_ 4_-_5_ | 1 -"]);
    reads("M:7/8\nK:C\nCDEFGAB|", Jianpu, &["1_2_ 3_4_ 5_6_7_"]);
    reads("M:(3+2)/8\nK:C\nCDEFG|", Jianpu, &["1_2_3_ 4_5_"]);
    reads("K:C\nC|(3DEF G6|", Jianpu, &["1_ | 2_3_4_ 5 - -"]);
}

#[test]
fn digits_count_from_the_major_key_of_the_signature() {
    reads("K:Am\nA,2 ^G2 =G2 c2|", Jianpu, &["6, #5 n5 1'"]);
    reads("K:Am\nA,2 ^G2 =G2 c2|", NotAngka, &["6, #5 5 1'"]);
    reads("K:G\nG,2 =F2 [K:F] F2 [FA]2|", Jianpu, &["1 b7 1 13"]);
}

#[test]
fn voices_that_share_a_staff_get_a_row_each() {
    let hymn = "%%score (1 2)\nK:C\nV:1\nE8|\nV:2\nC4 G,4|";
    reads(hymn, Jianpu, &["3 - - -", "1 - 5, -"]);
    let flow = engrave(&written(hymn), Jianpu, None, &Style::endless(90.0));
    let system = flow.slabs.last().unwrap().system.as_ref().unwrap();
    assert_eq!(
        Vec::from_iter(system.staves.iter().map(|it| it.index)),
        [0, 0]
    );
    let heads = items(&flow, Role::NoteHead);
    assert!((heads[0].bounds().center().x - heads[1].bounds().center().x).abs() < 0.1);
}

#[test]
fn an_overlay_has_a_row_only_in_the_lines_where_it_plays() {
    let flow = engrave(
        &written("K:C\nC8|\nE8 & C8|\nC8|"),
        Jianpu,
        None,
        &Style::endless(90.0),
    );
    let systems = flow.slabs.iter().filter_map(|slab| slab.system.as_ref());
    assert_eq!(Vec::from_iter(systems.map(|it| it.staves.len())), [1, 2, 1]);
}

#[test]
fn a_large_score_drops_the_resting_rows_at_its_foot() {
    let voices = ["C8|\nC8|", "Z|\nC8|", "C8|\nC8|", "Z|\nZ|", "Z|\nC8|"];
    let voices = voices
        .iter()
        .zip(1..)
        .map(|(bars, id)| format!("V:{id}\n{bars}\n"));
    let written = written(&format!("K:C\n{}", voices.collect::<String>()));
    let flow = engrave(&written, Jianpu, None, &Style::endless(90.0));
    let systems = flow.slabs.iter().filter_map(|slab| slab.system.as_ref());
    assert_eq!(Vec::from_iter(systems.map(|it| it.staves.len())), [3, 5]);
}

/// Checks that all ink is inside the margins, and that no digit or word is printed over another.
#[track_caller]
fn proofread(body: &str) {
    let (sheet, written) = (Sheet::new(420.0, 595.0, 1.0), written(body));
    let frame = Rect::new(0.0, 0.0, sheet.width, sheet.height).grown(0.5 - sheet.margin);
    for dialect in Dialect::ALL {
        let flow = engrave(&written, dialect, None, &sheet.style());
        for page in paginate(&[flow], &sheet).numbered(&sheet) {
            let mut solid: Vec<Rect> = Vec::new();
            for item in Page::items(&page) {
                let it = item.bounds();
                assert_eq!(frame.union(it), frame, "{body:.200}");
                if item.text().is_some() || matches!(item.role, Role::Dot | Role::Beam) {
                    let is_apart = |other: &Rect| {
                        it.right <= other.left
                            || other.right <= it.left
                            || it.bottom <= other.top
                            || other.bottom <= it.top
                    };
                    assert!(solid.iter().all(is_apart), "{item:?} in {body:.200}");
                    solid.push(it);
                }
            }
        }
    }
}

#[test]
fn every_stage_of_typing_a_tune_is_drawn() {
    let text = "K:D\n|:\"D\"!p!!<(!(3{/g}.A-A(B [K:F bass][^C,D]2-!<)![C,D]) z & x2 Hz>c'|1 Z2:|2 [M:5/8]!8va(!c/d//y!8va)!e|]\nw:a-b_ c";
    (0..=text.len()).for_each(|end| proofread(&text[..end]));
}

#[test]
fn absurd_music_stays_on_the_page() {
    proofread(&format!("K:C\n({})", "c/^d/ef ".repeat(60)));
    proofread(&format!("K:C\n{{{}}}c|", "gf".repeat(60)));
    proofread(&format!(
        "K:C\n[{}]|c''''''''C,,,,,,,,|",
        "^c_de".repeat(20)
    ));
    proofread("M:1024/1\nK:C\nZ|c999|c/999|");
}
