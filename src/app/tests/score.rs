//! The score pane, judged by what is painted.

use egui::epaint::Shape;
use egui::{Color32, Pos2, Rect, TextureId, vec2};

use super::*;
use crate::app::kit::theme::Palette;
use crate::session::{Switch, stands_for_a_note};

/// One note a second.
pub const HEAD: &str = "X:1\nT:Air\nM:4/4\nL:1/4\nQ:1/4=60\nK:G\n";

/// Lines of two bars, the first starting on `G,` and the last ending on `b`.
pub fn long_tune(lines: usize) -> String {
    let middle: String = (2..lines)
        .map(|line| format!("\"^{line}\"A B c d|e4|\n"))
        .collect();
    format!("{HEAD}|:G, B c d|e4|\n{middle}A B c d|b4:|\n")
}

impl Window {
    fn with_music(music: &str) -> Self {
        Self::with_text(&format!("{HEAD}{music}"))
    }

    pub fn palette(&self) -> &'static Palette {
        Palette::for_theme(self.harness.ctx.theme())
    }

    pub fn sheet(&self) -> Rect {
        self.harness.get_by_label("Sheet music").rect()
    }

    /// The boxes of this colour that are painted in the music.
    pub fn boxes(&self, color: Color32) -> Vec<Rect> {
        let shapes = self.harness.output().shapes.iter();
        let boxes = shapes.filter_map(|it| match &it.shape {
            Shape::Rect(shape) if shape.fill == color => Some(shape.rect),
            _ => None,
        });
        let sheet = self.sheet();
        boxes.filter(|rect| sheet.contains(rect.center())).collect()
    }

    /// The pictures of systems and headings.
    pub fn pictures(&self) -> Vec<(TextureId, Rect)> {
        let shapes = self.harness.output().shapes.iter();
        let pictures = shapes.filter_map(|it| match &it.shape {
            Shape::Mesh(mesh) if mesh.vertices.first()?.color == self.palette().text => {
                Some((mesh.texture_id, mesh.calc_bounds()))
            }
            _ => None,
        });
        pictures
            .filter(|(id, _)| *id != TextureId::default())
            .collect()
    }

    /// Where the note is whose text starts with the last `text`.
    fn note(&self, text: &str) -> Pos2 {
        let session = &self.app().session;
        let start = self.text().rfind(text).unwrap() - session.document().tune_start();
        let (origin, space) = self.app().panes.score.last_place;
        let place = session.engraver.strip().rows.iter().find_map(|row| {
            let mut notes = row
                .slab
                .block
                .items()
                .iter()
                .filter(|item| stands_for_a_note(item));
            let at = notes
                .find(|item| item.span.range().contains(&start))?
                .bounds()
                .center();
            Some(vec2(
                at.x * row.slab.scale,
                row.origin + at.y * row.slab.scale,
            ))
        });
        origin + place.unwrap() * space
    }

    fn marks(&self, color: Color32, text: &str) -> bool {
        self.boxes(color)
            .iter()
            .any(|rect| rect.contains(self.note(text)))
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.run_steps(2);
        self.harness.drag_at(from);
        self.harness.run_steps(2);
        self.harness.hover_at(to);
        self.harness.run_steps(2);
        self.harness.drop_at(to);
        self.settle();
    }

    fn drag_note(&mut self, text: &str, steps: f32) {
        let (from, space) = (self.note(text), self.app().panes.score.last_place.1);
        self.drag(from, from - vec2(0.0, steps * space / 2.0));
    }

    pub fn come_to_rest(&mut self) {
        self.harness.run_steps(40);
    }

    fn selected(&self) -> String {
        self.text()[self.app().session.document().selection().range()].into()
    }
}

#[test]
fn the_smallest_window_has_room_for_songs_text_and_music() {
    let mut window = Window::on("scale.abc");
    assert!(window.shows("Find a song") && window.shows("Fit the song"));
    assert!(window.sheet().width() > 350.0 && window.sheet().height() > 280.0);
    assert_eq!(window.app().session.settings.layout.browser_width, 260.0);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::R);
    assert!(!window.restart().shows("Sheet music"));
}

#[test]
fn the_note_at_the_cursor_is_marked_and_kept_in_view() {
    let mut window = Window::with_text(&long_tune(30));
    let color = window.palette().selection;
    assert!(!window.sheet().contains(window.note("b4")));
    window.append("f");
    window.come_to_rest();
    assert!(window.marks(color, "f") && window.boxes(color).len() == 1);
    assert!(
        window.pictures().len() < 10,
        "only what is in view is painted"
    );
}

#[test]
fn the_note_is_found_in_a_system_that_is_taller_than_the_pane() {
    let voices: String = (1..12).map(|voice| format!("V:{voice}\nG4|\n")).collect();
    let mut window = Window::with_music(&format!("{voices}V:12\nB4|"));
    window.select("B4");
    window.come_to_rest();
    assert!(window.marks(window.palette().selection, "B4"));
}

#[test]
fn a_key_repaints_its_own_system_and_moves_no_other() {
    let mut window = Window::with_text(&long_tune(30));
    window.ctrl(Key::End);
    window.come_to_rest();
    window.select("B c d|e4");
    let before = window.pictures();
    window.type_text("B B/2c/2 d|e4");
    window.come_to_rest();
    let after = window.pictures();
    assert!(after.len() > 2 && after.len() == before.len());
    assert_eq!(after.iter().filter(|it| !before.contains(it)).count(), 1);
}

#[test]
fn a_click_selects_a_note_and_sounds_it() {
    let mut window = Window::with_music("G A F B|");
    window.drag_note("F B", 0.0);
    assert_eq!(window.selected(), "F");
    assert!(window.is_tuned_to(66));
    assert!(!window.app().session.document().is_dirty());
}

#[test]
fn dragging_a_note_moves_it_by_staff_steps_as_one_undo() {
    for (music, note, steps, moved) in [
        ("G A B c|", "A", -2.0, "G F B c|"),
        ("G A B c|", "B", 3.0, "G A e c|"),
        ("G ^A A c|", "^A", 1.0, "G B ^A c|"),
        ("G ^A2 c|", "^A", 7.0, "G ^a2 c|"),
        ("\"D\"[DFA]4|", "A]", 3.0, "\"D\"[DFd]4|"),
        ("G4-|G4|", "G4|", 2.0, "B4-|B4|"),
    ] {
        let mut window = Window::with_music(music);
        window.drag_note(note, steps);
        assert_eq!(window.text(), format!("{HEAD}{moved}"));
        window.ctrl(Key::Z);
        assert_eq!(window.text(), format!("{HEAD}{music}"));
    }
}

#[test]
fn dragging_over_bars_loops_them() {
    let mut window = Window::with_music("|:G4|A4:|B4|c4|d4|");
    let looped = |window: &Window| {
        window
            .app()
            .session
            .transport
            .player
            .practice()
            .loop_range
            .clone()
    };
    window.drag(window.note("c4"), window.note("A4"));
    assert_eq!(looped(&window), Some(12.0..24.0));
    let wash = window.palette().roll.loop_range;
    assert!(window.marks(wash, "B4") && !window.marks(wash, "G4"));

    let beside = window.note("d4") + vec2(20.0, 0.0);
    window.drag(beside, beside);
    assert_eq!(looped(&window), None);
    assert_eq!(window.app().session.transport.player.position(), 24.0);
}

#[test]
fn sounding_notes_light_up_through_repeats_and_ties() {
    let mut window = Window::with_music("|:G2 A2-|A2 B2:|");
    let color = window.palette().sounding;
    window.press(Modifiers::NONE, Key::F5);
    window.listen(0.5);
    for note in ["G2", "A2-", "A2 B", "B2", "G2"] {
        assert!(window.marks(color, note), "{note}");
        assert_eq!(window.boxes(color).len(), 1);
        window.listen(2.0);
    }
}

#[test]
fn the_next_line_is_in_view_before_it_is_played() {
    let mut window = Window::with_text(&long_tune(12));
    window.press(Modifiers::NONE, Key::F5);
    window.app_mut().session.transport.player.seek(80.0);
    window.listen(0.5);
    window.come_to_rest();
    assert_eq!(window.boxes(window.palette().sounding).len(), 1);
    assert!(window.sheet().contains(window.note("b4")));
    window.listen(16.0);
    window.come_to_rest();
    assert!(window.marks(window.palette().sounding, "G,"));
}

#[test]
fn a_tune_that_plays_on_lights_nothing_in_another() {
    let mut window = Window::on("book.abc");
    window.press(Modifiers::NONE, Key::F5);
    window.ctrl(Key::End);
    assert!(window.listen(0.5));
    assert!(window.sheet().contains(window.note("G A")));
    assert_eq!(window.boxes(window.palette().sounding), []);
}

#[test]
fn a_bar_with_a_mistake_is_marked_and_can_be_reached() {
    let mut window = Window::with_text(&long_tune(30).replace("A B c d|b4", "A B c d f|b4"));
    window.click("Mistake: Bar 59");
    window.come_to_rest();
    let wash = window.palette().warning.gamma_multiply(0.16);
    assert!(window.marks(wash, "f|") && !window.marks(wash, "b4"));
    assert!(!window.shows("Mistake:"));
}

#[test]
fn zoom_and_display_scale_keep_the_music_on_whole_pixels() {
    let mut window = Window::on("scale.abc");
    let space = |window: &Window| window.app().panes.score.last_place.1;
    let before = space(&window);
    window.click("Larger Music");
    assert!(space(&window) > before);
    for density in [1.0, 1.25, 2.0] {
        window.harness.set_pixels_per_point(density);
        window.settle();
        let pictures = window.pictures();
        assert!(!pictures.is_empty());
        for (id, rect) in pictures {
            let size = window
                .harness
                .ctx
                .tex_manager()
                .read()
                .meta(id)
                .unwrap()
                .size;
            let pixels = rect * density;
            assert!((pixels.min - pixels.min.round()).length() < 0.01);
            assert!((pixels.size() - vec2(size[0] as f32, size[1] as f32)).length() < 0.01);
        }
    }
}

#[test]
fn every_notation_is_lit_while_it_plays() {
    for notation in crate::notation::Notation::ALL {
        let mut window = Window::on("scale.abc");
        let session = &mut window.app_mut().session;
        session.new_song(notation);
        session.settings.set(Switch::Roll, false);
        window.settle();
        window.press(Modifiers::NONE, Key::F5);
        window.listen(0.2);
        assert_ne!(window.boxes(window.palette().sounding), [], "{notation:?}");
        let tune = &window.app().session.engraver.strip().tunes[0];
        let bars = 0..=tune.written.bars.len() - 1;
        assert!(tune.time_of(bars).is_some(), "{notation:?}");
    }
}

#[test]
fn the_score_switches_to_numbers_whose_digits_lead_to_their_text() {
    let mut window = Window::with_music("G A B2|\n");
    window.click("Show as: Staff");
    window.click("Jianpu");
    window.draw_until("the digits", |window| {
        let rows = &window.app().session.engraver.strip().rows;
        let mut items = rows.iter().flat_map(|row| row.slab.block.items());
        items.any(|item| item.text().is_some_and(|it| it.as_str() == "1=G 4/4"))
    });
    let digit = window.note("B2");
    window.drag(digit, digit);
    assert_eq!(window.selected(), "B2");
    window.ctrl(Key::P);
    window.wait_for("Preview");
    assert_eq!(
        window.harness.query_all_by_label("Show as: Jianpu").count(),
        2
    );
}
