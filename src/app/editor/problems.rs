//! The list of everything that is wrong in the file, starting with the tune at the cursor.

use egui::{Align, Label, Layout, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::hover::severity_icon;
use super::widget::Editor;
use crate::app::kit::theme::{Palette, size};
use crate::document::{Document, Edit, Problem};

enum Click {
    Place(std::ops::Range<usize>),
    Fix(Edit),
}

/// Fills the rest of `ui`. A click on a row takes `editor` to the place.
pub fn show(ui: &mut Ui, document: &mut Document, editor: &mut Editor) {
    let count = document.problems().count();
    if count == 0 {
        let note = if document.is_checking() {
            "Checking…"
        } else {
            "No problems found"
        };
        ui.centered_and_justified(|ui| ui.weak(note));
        return;
    }
    let mut click = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical()
            .id_salt("problems")
            .auto_shrink(false);
        area.show_rows(ui, size::ROW, count, |ui, shown| {
            for problem in document
                .problems_from_here()
                .skip(shown.start)
                .take(shown.len())
            {
                click = row(ui, document, problem).or(click.take());
            }
        });
    });
    match click {
        None => return,
        Some(Click::Place(range)) => editor.jump_to(document, range),
        Some(Click::Fix(edit)) => {
            editor.jump_to(document, edit.range.start..edit.range.start);
            document.apply([edit]);
        }
    }
    editor.focus();
    ui.ctx().request_repaint();
}

fn row(ui: &mut Ui, document: &Document, problem: Problem<'_>) -> Option<Click> {
    let (diagnostic, range) = (problem.diagnostic, problem.range());
    let line = document.text().line_of(range.start) + 1;
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), size::ROW), Sense::click());
    let name = || {
        format!(
            "Line {line}, {}: {}",
            diagnostic.severity.name(),
            diagnostic.message
        )
    };
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));
    if response.contains_pointer() || response.has_focus() {
        ui.painter()
            .rect_filled(rect, size::RADIUS, Palette::of(ui).hover);
    }
    let inside = UiBuilder::new().max_rect(rect.shrink2(vec2(size::GAP, 0.0)));
    let mut ui = ui.new_child(inside.layout(Layout::right_to_left(Align::Center)));
    ui.weak(match document.tune_at(range.start) {
        tune if tune == document.current_tune() => format!("line {line}"),
        tune => format!("tune {}, line {line}", tune + 1),
    });
    let fix = problem
        .fix()
        .filter(|(label, _)| ui.small_button(label).clicked());
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.label(severity_icon(ui, diagnostic.severity));
        ui.add(Label::new(&diagnostic.message).truncate().selectable(false));
    });
    fix.map(|(_, edit)| Click::Fix(edit))
        .or(response.clicked().then_some(Click::Place(range)))
}
