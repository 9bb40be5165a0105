//! Opening MusicXML and MIDI files as new songs.

use std::path::Path;

use crate::notation::Notation;
use crate::session::imports::importing;
use crate::session::notice::Notice;
use crate::session::open_song::name_of;
use crate::session::question::Arrival;
use crate::session::state::Session;

impl Session {
    /// The song opens once it has been read, unless the file is only being looked at. It is never written to.
    pub fn offer_import(&mut self, path: &Path, then: Arrival) {
        if matches!(then, Arrival::Show | Arrival::Follow) {
            let name = name_of(path);
            return self.tell(Notice::done(format!(
                "Double-click “{name}” to import it as a new song"
            )));
        }
        if !self.imports.waiting.iter().any(|it| it == path) {
            self.imports.waiting.push_back(path.to_owned());
        }
        if self.imports.reading.is_none() {
            self.imports.read_next();
            self.tell(importing(path));
        }
    }

    pub fn poll_imports(&mut self) {
        while let Some((name, outcome)) = self.imports.poll() {
            let news = self.imports.news(&name, &outcome);
            match outcome {
                Ok(imported) => self.open_text(&imported.abc, Notation::Abc, news),
                Err(_) => self.tell(news),
            }
        }
    }
}
