//! What the text, the roll and the ensemble are told, and what is done with their answers.

use std::sync::Arc;

use egui::Ui;

use super::App;
use super::command::Switch;
use super::editor::Marks;
use super::ensemble::{EnsembleAction, EnsembleInput, EnsembleView, Spotlight};
use super::notice::Notice;
use super::roll::{RollAction, RollView};
use super::settings::Settings;
use super::transport::Transport;

/// The picked player's notes, if they are in the music that the player has.
fn spotlight<'a>(
    ensemble: &'a EnsembleView,
    settings: &Settings,
    transport: &Transport,
) -> Option<&'a Spotlight> {
    let current = |it: &&Spotlight| Arc::ptr_eq(&it.timeline, transport.timeline());
    ensemble
        .spotlight()
        .filter(current)
        .filter(|_| settings.is_on(Switch::Ensemble))
}

impl App {
    pub(super) fn show_ensemble(&mut self, ui: &mut Ui) {
        let player = &self.transport.player;
        let input = EnsembleInput {
            song: self.song.document.song(),
            transpose: player.practice().transpose,
            playhead: player.position(),
            playing: player.is_playing(),
            picker: &self.files.picker,
            path: self.song.path(),
            folder: &self.library.folder_for_new_songs(),
        };
        let Some(action) = self.ensemble.show(ui, &input) else {
            return;
        };
        match action {
            EnsembleAction::Seek(quarters) => self.transport.player.seek(quarters),
            EnsembleAction::Transpose(semitones) => {
                self.transport
                    .adjust(|practice| practice.transpose = semitones);
                self.settings.set(Switch::PracticeBar, true);
            }
            EnsembleAction::Notify(notice) => self.notice = Some(notice),
        }
        ui.ctx().request_repaint();
    }

    pub(super) fn follow_spotlight(&mut self) {
        let shown = self.settings.is_on(Switch::Ensemble);
        let focus = self
            .ensemble
            .spotlight()
            .filter(|_| shown)
            .map(|it| &it.focus);
        if self.transport.player.practice().focus.as_ref() != focus {
            self.transport
                .adjust(|practice| practice.focus = focus.cloned());
        }
    }

    pub(super) fn show_roll(&mut self, ui: &mut Ui) {
        let (document, player) = (&self.song.document, &self.transport.player);
        let in_step = self.transport.matches(document) && !document.is_compiling();
        let muted = self.transport.muted();
        let view = RollView {
            muted: &muted,
            marked: spotlight(&self.ensemble, &self.settings, &self.transport)
                .map_or(&[], |it| &it.notes),
            playhead: player.position(),
            playing: player.is_playing(),
            cursor: document
                .cursor()
                .checked_sub(document.tune_start())
                .filter(|_| in_step),
            loop_range: player.practice().loop_range.clone(),
            ..RollView::of(self.transport.timeline())
        };
        let Some(action) = self.roll.show(ui, &view) else {
            return;
        };
        match action {
            RollAction::Seek(quarters) => self.transport.player.seek(quarters),
            RollAction::Loop(Some(time)) => {
                self.transport.loop_over(&mut self.song.document, time);
                self.settings.set(Switch::PracticeBar, true);
            }
            RollAction::Loop(None) => self.transport.end_loop(),
            RollAction::Audition { pitch, voice } => self.transport.sound_key(pitch, voice),
            RollAction::Select(span) if in_step => {
                let range = self.song.document.place(span);
                self.editor.jump_to(&mut self.song.document, range);
            }
            RollAction::Transpose { span, semitones } if in_step => {
                let document = &mut self.song.document;
                self.editor.jump_to(document, document.place(span));
                self.editor.focus();
                if let Err(reason) = document.transpose_range(document.place(span), semitones) {
                    self.notice = Some(Notice::aside(reason));
                }
            }
            RollAction::Select(_) | RollAction::Transpose { .. } => {}
        }
        ui.ctx().request_repaint();
    }

    pub(super) fn show_editor(&mut self, ui: &mut Ui) {
        let document = &mut self.song.document;
        let sounding = if self.transport.matches(document) {
            self.transport.sounding()
        } else {
            Vec::new()
        };
        let looped = self.transport.looped_text(document);
        let part = spotlight(&self.ensemble, &self.settings, &self.transport)
            .filter(|_| self.transport.matches(document));
        let marks = Marks {
            sounding: &sounding,
            follow: true,
            soft: part.map_or(looped.as_slice(), |it| &it.spans),
        };
        let before = (document.revision(), document.selection());
        let response = self.editor.show(ui, document, marks);
        if let Some(at) = response
            .typed
            .filter(|_| self.settings.is_on(Switch::SoundTypedNotes))
        {
            self.transport.sound_typed(at);
        }
        // The other panes were drawn before the editor read its keys.
        if before != (document.revision(), document.selection()) {
            ui.ctx().request_repaint();
        }
    }
}
