//! The print dialog: the pages as they will be, beside what can be chosen about them.

mod aids;
mod book;
mod options;
mod preview;
mod rows;

use egui::{Align, Layout, ScrollArea, Ui, UiBuilder, vec2};

use super::kit::modal::{button_row, default_button};
use super::kit::theme::size;
use crate::export::Format;
use crate::session::{Proof, Session};
use preview::Preview;

pub const WIDTH: f32 = 800.0;
const OPTIONS_WIDTH: f32 = 300.0;
const TALLEST: f32 = 620.0;
/// Of the window's height, for the buttons and the margins.
const AROUND: f32 = 150.0;

pub struct PrintDialog {
    proof: Proof,
    /// What Enter does.
    usual: Outlet,
    preview: Preview,
}

/// Where the pages go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlet {
    Printer,
    File(Format),
    Clipboard,
}

impl Outlet {
    fn label(self) -> String {
        match self {
            Self::Printer => "Print".into(),
            Self::File(format) => format!("Save {}…", format.label()),
            Self::Clipboard => "Copy Picture".into(),
        }
    }
}

impl PrintDialog {
    pub fn new(session: &mut Session, usual: Outlet) -> Box<Self> {
        Self::of(session.proof(), usual)
    }

    pub fn of(proof: Proof, usual: Outlet) -> Box<Self> {
        Box::new(Self {
            proof,
            usual,
            preview: Preview::default(),
        })
    }

    /// Says whether it is done with.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) -> bool {
        let height = (ui.ctx().content_rect().height() - AROUND).min(TALLEST);
        let (_, body) = ui.allocate_space(vec2(ui.available_width(), height));
        let (pages, options) = body.split_left_right_at_x(body.right() - OPTIONS_WIDTH);
        let side = &mut ui.new_child(UiBuilder::new().max_rect(options));
        side.heading("Print or Save");
        side.add_space(size::GAP);
        ScrollArea::vertical().show(side, |ui| {
            book::show(ui, &mut self.proof);
            options::show(ui, &mut self.proof);
        });
        session.settings.remember_paper(&self.proof.setup);

        let is_current = self.proof.follow();
        let pages = pages.with_max_x(pages.right() - 2.0 * size::GAP);
        self.preview
            .show(ui, pages, self.proof.preview.as_ref(), is_current);

        let (outlet, cancelled) = button_row(ui, |ui| self.buttons(ui));
        match outlet {
            Some(Outlet::Printer) => session.print(&self.proof),
            Some(Outlet::File(format)) => session.ask_to_save_pages(&self.proof, format),
            Some(Outlet::Clipboard) => session.copy_picture(&self.proof),
            None => return cancelled,
        }
        true
    }

    fn buttons(&self, ui: &mut Ui) -> (Option<Outlet>, bool) {
        let mut chosen = None;
        for outlet in [Outlet::Printer, Outlet::File(Format::Pdf)] {
            let button = match outlet == self.usual {
                true => default_button(ui, &outlet.label()),
                false => ui.button(outlet.label()),
            };
            chosen = chosen.or(button.clicked().then_some(outlet));
        }
        let cancelled = ui.button("Cancel").clicked();
        if self.proof.book().is_some() {
            return (chosen, cancelled);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for outlet in [
                Outlet::File(Format::Svg),
                Outlet::File(Format::Png),
                Outlet::Clipboard,
            ] {
                let button = egui::Button::new(outlet.label()).frame_when_inactive(false);
                let button = ui
                    .add(button)
                    .on_hover_text("All the music in one picture, without pages");
                chosen = chosen.or(button.clicked().then_some(outlet));
            }
        });
        (chosen, cancelled)
    }
}
