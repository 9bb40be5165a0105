use super::written;
use crate::layout::tune::engrave;
use crate::layout::{Sheet, paginate};
use crate::page::{Page, Rect, Role};

/// Checks that all ink is inside the margins and that every head is there.
#[track_caller]
fn pages(abc: &str) -> Vec<Page> {
    let (sheet, written) = (
        Sheet::new(420.0, 595.0, 1.0),
        written(&format!("X:1\n{abc}\n")),
    );
    let pages = paginate(&[engrave(&written, &sheet.style())], &sheet).numbered(&sheet);
    let frame = Rect::new(0.0, 0.0, sheet.width, sheet.height).grown(0.5 - sheet.margin);
    for bounds in pages.iter().flat_map(Page::items).map(|item| item.bounds()) {
        assert_eq!(frame.union(bounds), frame, "{abc:.200}");
    }
    let notes = written
        .staves
        .iter()
        .flat_map(|staff| &staff.measures)
        .flat_map(|measure| &measure.notes);
    let heads = pages
        .iter()
        .flat_map(Page::items)
        .filter(|item| item.role == Role::NoteHead);
    assert_eq!(
        heads.count(),
        notes.map(|note| note.heads.len()).sum::<usize>(),
        "{abc:.200}"
    );
    pages
}

fn is_full_size(pages: &[Page]) -> bool {
    pages
        .iter()
        .flat_map(|page| &page.blocks)
        .all(|placed| placed.scale > 4.9)
}

#[test]
fn a_bar_wider_than_the_line_is_cut_not_shrunk() {
    assert!(is_full_size(&pages(&format!(
        "K:C\n({})",
        "cdef ".repeat(100)
    ))));
    assert!(is_full_size(&pages(&format!(
        "K:C\n{}|",
        "c/^d/".repeat(100)
    ))));
}

#[test]
fn a_long_title_is_wrapped() {
    for word in ["word ", "w"] {
        let pages = pages(&format!(
            "T:{0}\nC:{0}\nR:{0}\nK:C\nc|\nW:{0}",
            word.repeat(150)
        ));
        assert!(is_full_size(&pages));
    }
}

#[test]
fn a_system_taller_than_the_page_is_cut_between_its_staves() {
    let voices: String = (1..=256)
        .map(|voice| format!("V:{voice}\nc4 d4|\n"))
        .collect();
    let pages = pages(&format!("K:C\n{voices}"));
    assert!(pages.len() > 5 && pages[0].blocks[0].scale > 2.5);
}

#[test]
fn what_cannot_be_cut_is_shrunk() {
    let long = "long".repeat(100);
    pages(&format!(
        "K:C\nV:1 name=\"{long}\"\n\"^{long}\"c \"<{long}\"d [P:{long}]e|\nw:{long} b c"
    ));
    pages(&format!("K:C\n{{{}}}c|", "gf".repeat(100)));
    pages(&format!("K:C\ncd|\n{}", "w:la la\n".repeat(80)));
    pages(&format!(
        "K:C\n[{}]|c''''''''C,,,,,,,,|",
        "^c_de".repeat(50)
    ));
}

#[test]
fn every_stage_of_typing_a_tune_is_drawn() {
    let text = "K:D\n|:\"D\"!p!!<(!(3{/g}.A-A(B [K:F bass][^CD]2-!<)![CD]) z & x2 Hz>c|1 Z2:|2 [M:5/8]!8va(!c/d/y!8va)!e|]\nw:a-b_ c";
    for end in 0..=text.len() {
        pages(&text[..end]);
    }
}
