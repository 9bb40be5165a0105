//! Plainsong as a program among others: songs handed over by a second start, signals, and the report of a crash.

mod crash;
mod inbox;
mod signals;

pub use crash::CrashReports;
pub use inbox::Inbox;
pub use signals::on_interrupt;
