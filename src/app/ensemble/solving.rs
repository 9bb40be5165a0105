//! Solves off the interface thread, always the newest question.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use egui::Context;

use crate::app::kit::widgets::waker;
use crate::ensemble::{self, Obstacle, Piece, Plan, Rules, Stop};
use crate::session::Job;
use crate::song::Song;
use crate::source::Diagnostics;
use crate::timeline::{Performance, Timeline};

#[derive(Clone)]
pub struct Question {
    pub song: Arc<Song>,
    pub transpose: i32,
    pub rules: Rules,
}

impl PartialEq for Question {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.song, &other.song)
            && (self.transpose, &self.rules) == (other.transpose, &other.rules)
    }
}

pub struct Answer {
    pub piece: Piece,
    pub plan: Result<Plan, Obstacle>,
    pub transpose: i32,
}

impl Question {
    fn answer(&self, stop: &Stop) -> Answer {
        let performance = Performance {
            transpose: self.transpose,
            ..Performance::AS_WRITTEN
        };
        let piece = Piece::new(&Timeline::compile(
            &self.song.score,
            &performance,
            &mut Diagnostics::default(),
        ));
        Answer {
            plan: ensemble::solve(&piece.intervals, &self.rules, stop),
            piece,
            transpose: self.transpose,
        }
    }
}

#[derive(Default)]
pub struct Solver {
    /// Stays in view while the next is worked out.
    pub answer: Option<Arc<Answer>>,
    asked: Option<Question>,
    job: Option<Job<Answer>>,
    /// The question has changed since the job began.
    outdated: bool,
    cancelled: Arc<AtomicBool>,
}

impl Solver {
    /// Call on every frame: a new question waits until the job before it has given up.
    pub fn ask(&mut self, ctx: &Context, question: Question) {
        if self.asked.as_ref() != Some(&question) {
            self.asked = Some(question.clone());
            self.outdated = true;
            self.cancel();
        }
        if self.outdated && self.job.is_none() {
            let stop = Stop::after(ensemble::TIME_LIMIT);
            self.cancelled = Arc::clone(&stop.cancelled);
            self.outdated = false;
            self.job = Some(Job::spawn(&waker(ctx), move || question.answer(&stop)));
            ctx.request_repaint();
        }
    }

    /// Says whether the answer has changed.
    pub fn poll(&mut self) -> bool {
        let Some(result) = self.job.as_ref().and_then(Job::poll) else {
            return false;
        };
        self.job = None;
        if !self.outdated {
            self.answer = result.ok().map(Arc::new);
        }
        !self.outdated
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some() || self.asked.is_none()
    }

    /// The best answer so far arrives soon after.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        self.cancel();
    }
}
