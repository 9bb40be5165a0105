use super::limits;
use super::span::Span;

/// Ordered from the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    /// Cannot be played as written; skipped or guessed.
    Error,
    /// Plays, but probably not as meant.
    Warning,
    /// A liberty that we accept, or a place that other programs read differently.
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: &'static str,
    pub span: Span,
    pub message: String,
    pub fix: Option<Fix>,
}

/// One replacement that mends what a diagnostic is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub label: String,
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(
        severity: Severity,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity,
            code,
            span,
            message: message.into(),
            fix: None,
        }
    }

    pub fn fix(&mut self, label: impl Into<String>, span: Span, replacement: impl Into<String>) {
        self.fix = Some(Fix {
            label: label.into(),
            span,
            replacement: replacement.into(),
        });
    }

    /// Whether it is about something written that is not played. Every command shows these.
    pub fn tells_of_omission(&self) -> bool {
        const CODES: [&str; 9] = [
            "after-tune",
            "beams",
            "empty-head",
            "missing-number",
            "no-notes",
            "outside-tune",
            "stray",
            "unknown-part",
            "words-in-music",
        ];
        match self.severity {
            Severity::Error => true,
            Severity::Warning => CODES.contains(&self.code),
            Severity::Hint => false,
        }
    }

    pub fn shifted(mut self, by: usize) -> Self {
        self.span = self.span.shifted(by);
        if let Some(fix) = &mut self.fix {
            fix.span = fix.span.shifted(by);
        }
        self
    }
}

/// Gathers one tune's diagnostics, in bounded memory.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    counts: [usize; 3],
    discarded: Option<Diagnostic>,
}

impl Diagnostics {
    pub fn error(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.push(Diagnostic::new(Severity::Error, code, span, message))
    }

    pub fn warning(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.push(Diagnostic::new(Severity::Warning, code, span, message))
    }

    pub fn hint(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.push(Diagnostic::new(Severity::Hint, code, span, message))
    }

    /// Reports that one of [`limits`] was passed. Only the first is kept: the rest follow from it.
    pub fn limit(&mut self, span: Span, message: impl Into<String>) {
        if !self.has("limit") {
            self.kept
                .push(Diagnostic::new(Severity::Error, "limit", span, message));
        }
    }

    pub fn too_long(&mut self, span: Span) {
        self.limit(
            span,
            format!(
                "This tune passes the limit of {} written notes, rests and other signs",
                limits::WRITTEN_SIGNS
            ),
        );
    }

    pub fn too_many_voices(&mut self, span: Span) {
        self.limit(
            span,
            format!(
                "This tune has more than the limit of {} voices",
                limits::VOICES
            ),
        );
    }

    pub fn push(&mut self, diagnostic: Diagnostic) -> &mut Diagnostic {
        // Each severity has its own allowance, so that hints never crowd out an error.
        let count = &mut self.counts[diagnostic.severity as usize];
        *count += 1;
        if *count > limits::DIAGNOSTICS {
            return self.discarded.insert(diagnostic);
        }
        self.kept.push_mut(diagnostic)
    }

    /// An error whose fix takes some finding, which is spared once errors are no longer kept.
    pub fn fixable_error(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        find_fix: impl FnOnce() -> Option<Fix>,
    ) {
        let is_kept = self.counts[Severity::Error as usize] < limits::DIAGNOSTICS;
        self.error(code, span, message).fix = is_kept.then(find_fix).flatten();
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    pub fn has(&self, code: &str) -> bool {
        self.kept.iter().any(|diagnostic| diagnostic.code == code)
    }

    /// Whether an error was already reported inside `span`, which would explain what else is odd there.
    pub fn has_error_in(&self, span: Span) -> bool {
        self.kept
            .iter()
            .any(|d| d.severity == Severity::Error && span.touches(d.span.start()))
    }

    /// In the order of the text, each once even if its place is played many times.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|d| (d.span, d.severity, d.code));
        self.kept.dedup_by_key(|d| (d.span, d.code));
        self.kept
    }
}
