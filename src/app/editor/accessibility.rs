//! What a screen reader is told, and where it puts the cursor.

use egui::emath::TSTransform;
use egui::text::{CCursor, CCursorRange};
use egui::text_selection::accesskit_text::update_accesskit_for_text_widget;
use egui::{Event, Response, Role, Ui};

use super::view::rows::Rows;
use crate::document::{Document, Selection};

/// Of a text with more bytes than this, the reader gets only what is on screen.
const WHOLE_TEXT: usize = 16 << 10;

pub fn describe(ui: &Ui, response: &Response, document: &mut Document, rows: &Rows) {
    let text = document.text();
    let range = match rows.range() {
        _ if text.len() <= WHOLE_TEXT => 0..text.len(),
        shown => shown.start..shown.end.min(shown.start + WHOLE_TEXT),
    };
    let described = ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_role(Role::MultilineTextInput);
        node.set_label("Song text");
        node.set_value(text.slice(range.clone()));
    });
    if described.is_none() {
        return;
    }
    let cursor =
        |at: usize| CCursor::new(text.slice(range.start..at.min(range.end)).chars().count());
    let selection = document.selection();
    let selection = CCursorRange::two(cursor(selection.anchor), cursor(selection.head));
    let job = egui::text::LayoutJob::single_section(
        text.slice(range.clone()).into_owned(),
        egui::TextFormat {
            font_id: rows.metrics.font.clone(),
            line_height: Some(rows.metrics.cell.y),
            ..Default::default()
        },
    );
    let top = &rows.rows[0];
    let lines_above = top.line - text.line_of(range.start);
    let corner = top.rect.min.to_vec2() - egui::vec2(0.0, lines_above as f32 * rows.metrics.cell.y);
    let galley = ui.painter().layout_job(job);
    update_accesskit_for_text_widget(
        ui.ctx(),
        response.id,
        Some(selection),
        TSTransform::from_translation(corner),
        &galley,
    );

    let mut asked = selection;
    let is_request = |event: &&Event| matches!(event, Event::AccessKitActionRequest(_));
    let os = ui.ctx().os();
    ui.input(|input| {
        for request in input.events.iter().filter(is_request) {
            asked.on_event(os, request, &galley, response.id);
        }
    });
    if asked != selection {
        let place = |cursor: CCursor| {
            let before = galley.text().chars().take(cursor.index.0);
            range.start + before.map(char::len_utf8).sum::<usize>()
        };
        document.select(Selection {
            anchor: place(asked.secondary),
            head: place(asked.primary),
        });
        ui.ctx().request_repaint();
    }
}
