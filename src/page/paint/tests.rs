use super::*;
use crate::page::paper::Page;
use crate::page::{Block, Face, Glyph, Point, Rect, Role, Shape, Symbol, Text, TextStyle};
use crate::source::Span;

const BLACK: [u8; 4] = [0, 0, 0, 255];

/// A staff with one note on its middle line, and `words` below.
fn system(words: &[&str]) -> Block {
    let (mut block, span) = (Block::default(), Span::default());
    for y in [0.0, 1.0, 2.0, 3.0, 4.0] {
        block.push(
            Shape::Rule(Rect::new(0.0, y - 0.065, 20.0, y + 0.065)),
            Role::StaffLine,
            span,
        );
    }
    let head = Symbol::new(Glyph::NoteheadBlack, Point::new(8.0, 2.0));
    block.push(Shape::Symbol(head), Role::NoteHead, span);
    for (line, words) in (0_u8..).zip(words) {
        let text = Text::new(words, TextStyle::new(Face::Regular, 2.2));
        block.text(
            text,
            Point::new(0.0, 9.0 + 3.0 * f32::from(line)),
            Role::Lyric,
            span,
        );
    }
    block
}

fn page(words: &[&str]) -> Page {
    let mut page = Page::new(120.0, 80.0);
    page.place(system(words), Point::new(10.0, 20.0), 5.0);
    page
}

fn column(pixels: &Pixels, x: usize) -> Vec<u8> {
    (0..pixels.height)
        .map(|y| pixels.rgba[(y * pixels.width + x) * 4 + 3])
        .collect()
}

#[test]
fn staff_lines_are_crisp_and_a_note_stays_on_its_line() {
    for top in [20.0, 20.3, 20.5, 20.8] {
        let mut canvas = Canvas::new(160, 64);
        canvas.block(&system(&[]), Point::new(0.0, top), 8.0, |_| Some(BLACK));
        let pixels = canvas.finish();
        let inked = column(&pixels, 100)
            .into_iter()
            .enumerate()
            .filter(|&(_, ink)| ink > 0);
        assert_eq!(
            inked.collect::<Vec<_>>(),
            [20, 28, 36, 44, 52].map(|y| (y, 255))
        );
        let head = column(&pixels, 68);
        let [above, below] = [&head[29..36], &head[37..44]]
            .map(|rows| rows.iter().map(|&ink| i32::from(ink)).sum::<i32>());
        assert!(above > 600 && (above - below).abs() < 80, "{top}: {head:?}");
    }
}

#[test]
fn only_items_with_ink_are_painted_and_in_its_colour() {
    let mut canvas = Canvas::new(160, 64);
    let ink = |item: &crate::page::Item| (item.role == Role::NoteHead).then_some([255, 0, 0, 255]);
    canvas.block(&system(&[]), Point::new(0.0, 20.0), 8.0, ink);
    let pixels = canvas.finish();
    assert_eq!(pixels.rgba[(36 * 160 + 68) * 4..][..4], [255, 0, 0, 255]);
    assert!(column(&pixels, 100).iter().all(|&ink| ink == 0));
}

#[test]
fn words_stay_text_in_an_svg() {
    let words = "</text><script>alert(1)</script> & \u{1}]]>";
    let file = svg::write(&page(&[words]), "<b>&");
    let document = roxmltree::Document::parse(&file).unwrap();
    let text_of = |tag| {
        document
            .descendants()
            .find(|node| node.has_tag_name(tag))
            .and_then(|node| node.text())
    };
    assert_eq!(text_of("text"), Some(&*words.replace('\u{1}', " ")));
    assert_eq!((text_of("title"), text_of("script")), (Some("<b>&"), None));
}

#[test]
fn a_long_picture_gets_coarser_and_an_endless_one_is_refused() {
    let height_of = |points| {
        let file = png::write(
            &Page {
                width: 4.0,
                height: points,
                ..page(&[])
            },
            "",
        )?;
        std::io::Result::Ok(u32::from_be_bytes(file[20..24].try_into().unwrap()))
    };
    assert_eq!(height_of(100.0).unwrap(), 320);
    assert_eq!(height_of(15_000.0).unwrap(), 24_000);
    assert!(height_of(40_000.0).unwrap_err().to_string().contains("PDF"));
}
