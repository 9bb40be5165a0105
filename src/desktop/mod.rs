//! What passes between one run of Plainsong and another: songs to open, and the report of a crash.

mod crash;
mod inbox;

pub use crash::CrashReports;
pub use inbox::Inbox;
