use super::{boxes, flow, items, tune, written};
use crate::layout::style::Style;
use crate::layout::tune::engrave;
use crate::layout::{Flow, Sheet, paginate};
use crate::page::{Role, Segment, Shape};

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

fn bars_in_lines(flow: &Flow) -> Vec<usize> {
    let systems = flow.slabs.iter().filter_map(|slab| slab.system.as_ref());
    systems.map(|system| system.bars.len()).collect()
}

/// How far the first beam rises from left to right.
fn rise(group: &str) -> f32 {
    let flow = flow(group);
    let Shape::Fill(path) = &items(&flow, 0, Role::Beam)[0].shape else {
        panic!("a beam is a path")
    };
    let [Segment::Move(left), Segment::Line(right), ..] = path.0[..] else {
        panic!("with straight edges")
    };
    left.y - right.y
}

#[test]
fn twice_as_long_gets_1_4_times_the_room() {
    let heads = boxes(&flow("dd d2 d4 | d8 |"), Role::NoteHead);
    let room = |index: usize| heads[index + 1].left - heads[index].left;
    assert_near(room(2) / room(1), 1.41, 0.02);
    assert_near(room(0), 2.2, 0.25);
}

#[test]
fn notes_that_start_together_line_up() {
    let heads = boxes(&flow("V:1\n^c2 c2 c4|\nV:2\nG4 _G4|"), Role::NoteHead);
    assert_eq!(
        [heads[0].left, heads[3].left],
        [heads[1].left, heads[4].left]
    );
}

#[test]
fn every_line_is_justified_but_a_short_last_one() {
    let ends = |body| -> Vec<_> {
        flow(body)
            .slabs
            .iter()
            .map(|slab| slab.block.bounds().right.round())
            .collect()
    };
    assert_eq!(
        ends("c8|d8|\ncdef gfed|cdef gfed|cdef gfed|c8|"),
        [100.0; 2]
    );
    assert!(ends("cdef gfed|cdef gfed|cdef gfed|c8|\nc8|d8|")[1] < 66.0);
}

#[test]
fn a_written_line_is_split_only_if_it_cannot_fit() {
    let lines = |bars| bars_in_lines(&flow(&format!("{}\nc8|c8|", "cdef gfed|".repeat(bars))));
    assert_eq!(lines(6), [6, 2]);
    assert_eq!(lines(8), [4, 4, 2]);
}

#[test]
fn no_bar_is_left_alone() {
    for bars in 2..24 {
        let lines = bars_in_lines(&flow(&"cdef gfed|".repeat(bars)));
        assert!(lines.iter().all(|&count| count > 1), "{lines:?}");
    }
}

#[test]
fn an_edit_moves_no_other_written_line() {
    let [before, after] = ["c8|", "^c_d=e/f/ g4 a|"]
        .map(|bar| flow(&format!("cdef gfed|c4 d4|\ncdef gfed|d8|\ncdef gfed|{bar}")));
    assert_eq!(before.slabs[..2], after.slabs[..2]);
}

#[test]
fn stems_are_3_5_long_and_reach_the_middle_line() {
    let stems = boxes(&flow("G2 d2 E,2 e'2|"), Role::Stem);
    assert_eq!(
        [stems[0].top, stems[1].bottom, stems[2].top, stems[3].bottom],
        [-2.5, 2.5, 0.0, 0.0]
    );
}

#[test]
fn beams_slope_gently_and_are_level_under_a_nearer_note() {
    assert!((0.5..=1.05).contains(&rise("Cc")) && (-1.05..0.0).contains(&rise("ge")));
    assert!((1.05..=2.0).contains(&rise("A,B,CDEFGA")));
    assert_eq!([rise("EAGF"), rise("fcde")], [0.0; 2]);
}

#[test]
fn no_beamed_stem_is_under_2_5() {
    let notes = ["A,", "D", "G", "B", "e", "a", "e'"];
    for (first, second) in notes
        .iter()
        .flat_map(|first| notes.map(|second| (first, second)))
    {
        let flow = flow(&format!(
            "{first}{second} {first}/{second}/{first}/{first}/"
        ));
        // A stem starts a little off the middle of its head, and ends inside its beam.
        let shortest = boxes(&flow, Role::Stem)
            .iter()
            .map(|stem| stem.height() + 0.4)
            .fold(f32::MAX, f32::min);
        assert!(shortest >= 2.5, "{first}{second}: {shortest}");
    }
}

#[test]
fn a_stub_points_to_the_dotted_note() {
    for (group, dotted) in [("A>B", 0), ("A<B", 1)] {
        let flow = flow(group);
        let stems = boxes(&flow, Role::Stem);
        let stub = boxes(&flow, Role::Beam)
            .into_iter()
            .min_by(|a, b| a.width().total_cmp(&b.width()))
            .unwrap();
        let distance = |x: f32| (x - stems[dotted].center().x).abs();
        assert!(distance(stub.center().x) < distance(stems[1 - dotted].center().x) - 0.3);
    }
}

#[test]
fn a_beam_clears_the_grace_notes_under_it() {
    let flow = flow("GA{e}G");
    assert!(boxes(&flow, Role::Beam)[0].bottom < boxes(&flow, Role::Flag)[0].top);
}

#[test]
fn seconds_are_offset_and_equal_unisons_are_not() {
    let offset = |body| {
        let heads = boxes(&flow(body), Role::NoteHead);
        heads[1].left - heads[0].left
    };
    for body in ["[FG]8", "c2 x6 & B2 x6", "B4 x4 & B2 x6", "B8 & B8"] {
        assert!(offset(body) > 1.0, "{body}");
    }
    assert_eq!([offset("B2 x6 & B2 x6"), offset("d2 x6 & B2 x6")], [0.0; 2]);
}

#[test]
fn accidentals_within_a_sixth_never_share_a_column() {
    let share = |chord| {
        let signs = boxes(&flow(chord), Role::Accidental);
        signs[1].left < signs[0].right
    };
    assert_eq!(
        ["[_E_G]", "[^^E^^c]", "[_E_d]", "[^E^e]"].map(share),
        [false, false, true, true]
    );
}

#[test]
fn dots_sit_in_spaces_of_their_own() {
    let dots = boxes(&flow("[EFGB]3"), Role::Dot);
    let mut heights: Vec<_> = dots
        .iter()
        .map(|dot| (dot.center().y * 2.0).round() as i32)
        .collect();
    heights.sort_unstable();
    assert_eq!(heights, [-1, 1, 3, 5]);
}

#[test]
fn chord_symbols_share_a_baseline_under_endings_and_labels() {
    let flow = flow("|:\"C\"C8|1[P:A]\"E\"He'8:|2\"F\"F8|]");
    let chords = boxes(&flow, Role::ChordSymbol);
    chords
        .iter()
        .for_each(|chord| assert_near(chord.bottom, chords[0].bottom, 0.05));
    assert!(chords[1].bottom < boxes(&flow, Role::Mark)[0].top);
    let bracket = boxes(&flow, Role::Ending)
        .iter()
        .map(|it| it.top)
        .fold(0.0, f32::min);
    assert!(boxes(&flow, Role::PartLabel)[0].bottom < bracket && bracket < chords[1].top);
}

#[test]
fn a_syllable_is_centred_unless_it_is_held() {
    let flow = flow("c4 d2 e2|\nw:moon moon_");
    let (heads, words) = (boxes(&flow, Role::NoteHead), boxes(&flow, Role::Lyric));
    assert_near(words[0].center().x, heads[0].center().x, 0.1);
    assert_near(words[1].left, heads[1].left, 0.1);
}

#[test]
fn a_change_is_announced_and_a_start_repeat_moves_to_the_new_line() {
    let flow = flow("c8|d8|\n[K:D][M:3/4]|:c6|d6|");
    let count = |slab, role| {
        items(&flow, slab, role)
            .iter()
            .filter(|item| item.symbol().is_some())
            .count()
    };
    assert_eq!(
        [Role::Key, Role::Meter, Role::BarLine].map(|role| [0, 1].map(|slab| count(slab, role))),
        [[2, 2], [4, 2], [0, 2]]
    );
}

#[test]
fn a_tune_that_fits_on_a_page_is_not_split_and_no_title_ends_a_page() {
    let sheet = Sheet::new(595.0, 842.0, 1.0);
    let of_lines = |lines| {
        engrave(
            &written(&format!(
                "X:1\nT:Title\nK:C\n{}",
                "cdef gfed|c8|\n".repeat(lines)
            )),
            &sheet.style(),
        )
    };
    let starts = |tunes: &[Flow]| -> Vec<_> {
        paginate(tunes, &sheet)
            .starts
            .iter()
            .map(|start| start.0)
            .collect()
    };
    assert_eq!(starts(&[4, 4, 8, 2].map(of_lines)), [0, 0, 1, 1]);
    for first in 10..17 {
        for page in paginate(&[first, 30].map(of_lines), &sheet).pages {
            assert_ne!(
                page.blocks.last().unwrap().block.items()[0].role,
                Role::Title
            );
        }
    }
}

#[test]
fn a_system_tells_where_its_bars_and_staves_are() {
    let flow = engrave(&tune("V:1\nc8|d8|\nV:2\nC8|D8|"), &Style::endless(60.0));
    let (system, heads) = (
        flow.slabs[0].system.as_ref().unwrap(),
        boxes(&flow, Role::NoteHead),
    );
    assert!((system.bars[1].left..system.bars[1].right).contains(&heads[2].left));
    assert_eq!(system.bars[0].right, system.bars[1].left);
    assert_near(
        heads[0].center().y.max(heads[1].center().y),
        system.staves[1].bottom + 1.0,
        0.01,
    );
}
