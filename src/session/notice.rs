//! A sentence about something that has just happened.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Done,
    Warning,
    Failure,
}

/// A way out that a notice offers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    SaveAs,
    SavePages,
    Reload,
    Recover,
    ChooseKeyboard,
    Stop,
    CrashReport,
}

pub struct Notice {
    pub tone: Tone,
    pub text: String,
    /// Sentences listed under the text.
    pub details: Vec<String>,
    /// Whether it stays until it is dismissed.
    lasting: bool,
    pub remedy: Option<Remedy>,
    /// In the window's seconds.
    pub first_shown: Option<f64>,
}

/// The latest of each kind, so that passing news never takes the place of a warning.
#[derive(Default)]
pub struct Notices {
    pub lasting: Option<Notice>,
    pub passing: Option<Notice>,
}

impl Notices {
    /// Drops what was said about the song. News of a crash is about no song.
    pub fn clear(&mut self) {
        self.passing = None;
        (self.lasting).take_if(|notice| notice.remedy != Some(Remedy::CrashReport));
    }

    pub fn post(&mut self, notice: Notice) {
        let place = match notice.lasting {
            true => &mut self.lasting,
            false => &mut self.passing,
        };
        *place = Some(notice);
    }
}

impl Notice {
    /// Shown in the status bar for a moment.
    pub fn done(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Done,
            text: text.into(),
            details: Vec::new(),
            lasting: false,
            remedy: None,
            first_shown: None,
        }
    }

    /// Why a small step did nothing, shown in the status bar for a moment.
    pub fn aside(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Warning,
            ..Self::done(text)
        }
    }

    /// Shown above the text until it is dismissed.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Warning,
            lasting: true,
            ..Self::done(text)
        }
    }

    /// Shown above the text until it is dismissed.
    pub fn failure(text: impl ToString) -> Self {
        Self {
            tone: Tone::Failure,
            lasting: true,
            ..Self::done(text.to_string())
        }
    }

    /// If there are any, it stays until they have been read.
    pub fn with_remarks(mut self, remarks: Vec<String>) -> Self {
        self.lasting |= !remarks.is_empty();
        self.details.extend(remarks);
        self
    }

    /// Remarks that turn good news into a warning.
    pub fn with_losses(mut self, losses: Vec<String>) -> Self {
        if !losses.is_empty() {
            self.tone = Tone::Warning;
        }
        self.with_remarks(losses)
    }

    /// For something that goes on until the user ends it in this way.
    pub fn until_done(self, remedy: Remedy) -> Self {
        Self {
            lasting: true,
            ..self.offering(remedy)
        }
    }

    pub fn offering(self, remedy: Remedy) -> Self {
        Self {
            remedy: Some(remedy),
            ..self
        }
    }
}
