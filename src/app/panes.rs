//! What the text, the roll and the ensemble are told, and what is done with their answers.

use std::collections::HashMap;
use std::sync::Arc;

use egui::Ui;

use super::bars::lyric_line::LyricLines;
use super::bars::tabs::Tabs;
use super::browser::Browser;
use super::editor::{Editor, Marks};
use super::ensemble::{EnsembleAction, EnsembleInput, EnsembleView, Spotlight};
use super::roll::{Roll, RollAction, RollView};
use super::score::{ScorePane, Stand};
use crate::session::{Session, Settings, Switch, Transport};
use crate::timeline::Timeline;

/// What each pane remembers from frame to frame.
pub struct Panes {
    pub browser: Browser,
    pub tabs: Tabs,
    pub editor: Editor,
    /// The id of the document that `editor` is for, and the editors of the other open ones.
    edited: u64,
    resting: HashMap<u64, Editor>,
    pub lyrics: LyricLines,
    /// Whether large lyrics stand in place of the text.
    pub singing: bool,
    pub score: ScorePane,
    /// While there is one, it stands in place of all the others.
    pub stand: Option<Stand>,
    roll: Roll,
    ensemble: EnsembleView,
    /// The music and the silent voices that the lyrics were chosen for.
    heard: (Arc<Timeline>, Vec<bool>),
}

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

impl Panes {
    pub fn new(session: &Session) -> Self {
        let settings = &session.settings;
        let mut editor = Editor::default();
        editor.set_font_size(settings.layout.text_size);
        Self {
            browser: Browser::default(),
            tabs: Tabs::default(),
            editor,
            edited: session.document().id(),
            resting: HashMap::new(),
            lyrics: LyricLines::default(),
            singing: false,
            score: ScorePane::default(),
            stand: None,
            roll: Roll::default(),
            ensemble: EnsembleView::new(settings.ensemble.clone()),
            heard: Default::default(),
        }
    }

    /// Each song comes back scrolled as it was left.
    pub fn follow_current_song(&mut self, session: &Session) {
        let current = session.document().id();
        if current == self.edited {
            return;
        }
        let mut editor = self.resting.remove(&current).unwrap_or_default();
        editor.set_font_size(self.editor.font_size());
        let left = std::mem::replace(&mut self.editor, editor);
        self.resting
            .insert(std::mem::replace(&mut self.edited, current), left);
        let is_open = |id: &u64| session.songs.iter().any(|song| song.document.id() == *id);
        self.resting.retain(|id, _| is_open(id));
    }

    pub fn focus_editor(&mut self) {
        self.singing = false;
        self.editor.focus();
    }

    pub fn forget_tune(&mut self) {
        self.roll.reset();
        self.ensemble.reset();
    }

    /// Gives the session what was chosen in the panes. Says whether the music has changed.
    pub fn follow(&mut self, session: &mut Session) -> bool {
        let (settings, transport) = (&mut session.settings, &mut session.transport);
        settings.layout.text_size = self.editor.font_size();
        settings.ensemble = self.ensemble.setup();
        let spotlight = self.ensemble.spotlight();
        let focus = spotlight
            .filter(|_| settings.is_on(Switch::Ensemble))
            .map(|it| &it.focus);
        if transport.player.practice().focus.as_ref() != focus && !transport.has_strayed() {
            transport.adjust(|practice| practice.focus = focus.cloned());
        }
        let (timeline, muted) = (transport.timeline(), transport.muted());
        let changed = !Arc::ptr_eq(&self.heard.0, timeline) || self.heard.1 != muted;
        if changed {
            self.lyrics = LyricLines::new(timeline, &muted);
            self.heard = (Arc::clone(timeline), muted);
        }
        changed
    }

    pub fn show_ensemble(&mut self, ui: &mut Ui, session: &mut Session) {
        let player = &session.transport.player;
        let input = EnsembleInput {
            song: session.document().song(),
            transpose: player.practice().transpose,
            playhead: player.position(),
            playing: player.is_playing(),
        };
        let Some(action) = self.ensemble.show(ui, &input) else {
            return;
        };
        match action {
            EnsembleAction::Seek(quarters) => session.transport.player.seek(quarters),
            EnsembleAction::Transpose(semitones) => {
                session
                    .transport
                    .adjust(|practice| practice.transpose = semitones);
                session.settings.set(Switch::PracticeBar, true);
            }
            EnsembleAction::Save {
                stem,
                extension,
                bytes,
            } => session.ask_to_save_handout(&stem, extension, bytes),
            EnsembleAction::SaveParts => {
                if let Some(handout) = self.ensemble.handout() {
                    session.ask_to_save_parts(&handout);
                }
            }
        }
        ui.ctx().request_repaint();
    }

    pub fn show_roll(&mut self, ui: &mut Ui, session: &mut Session) {
        let (document, player) = (session.document(), &session.transport.player);
        let in_step = session.transport.matches(document) && !document.is_compiling();
        let muted = session.transport.muted();
        let view = RollView {
            muted: &muted,
            marked: spotlight(&self.ensemble, &session.settings, &session.transport)
                .map_or(&[], |it| &it.notes),
            playhead: player.position(),
            playing: player.is_playing(),
            cursor: document
                .cursor()
                .checked_sub(document.tune_start())
                .filter(|_| in_step),
            loop_range: player.practice().loop_range.clone(),
            ..RollView::of(session.transport.timeline())
        };
        let Some(action) = self.roll.show(ui, &view) else {
            return;
        };
        match action {
            RollAction::Seek(quarters) => session.transport.player.seek(quarters),
            RollAction::Loop(Some(time)) => session.loop_over(time),
            RollAction::Loop(None) => session.transport.end_loop(),
            RollAction::Audition { pitch, voice } => session.transport.sound_key(pitch, voice),
            RollAction::Select(span) if in_step => {
                let range = session.document().place(span);
                self.editor.jump_to(session.document_mut(), range);
            }
            RollAction::Transpose { span, semitones } if in_step => {
                let range = session.document().place(span);
                self.editor.jump_to(session.document_mut(), range.clone());
                self.editor.focus();
                session.transpose(Some(range), semitones);
            }
            RollAction::Select(_) | RollAction::Transpose { .. } => {}
        }
        ui.ctx().request_repaint();
    }

    pub fn show_editor(&mut self, ui: &mut Ui, session: &mut Session) {
        self.follow_current_song(session);
        let document = &mut session.songs.current_mut().document;
        let sounding = if session.transport.matches(document) {
            session.transport.sounding()
        } else {
            Vec::new()
        };
        let looped = session.transport.looped_text(document);
        let part = spotlight(&self.ensemble, &session.settings, &session.transport)
            .filter(|_| session.transport.matches(document));
        let marks = Marks {
            sounding: &sounding,
            follow: true,
            soft: part.map_or(looped.as_slice(), |it| &it.spans),
        };
        let before = (document.revision(), document.selection());
        self.editor.wraps = session.settings.is_on(Switch::Wrap);
        let response = self.editor.show(ui, document, marks);
        if let Some(at) = response
            .typed
            .filter(|_| session.settings.is_on(Switch::SoundTypedNotes))
        {
            session.transport.sound_typed(at);
        }
        // The other panes were drawn before the editor read its keys.
        if before != (document.revision(), document.selection()) {
            ui.ctx().request_repaint();
        }
    }
}
