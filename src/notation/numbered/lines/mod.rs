//! From tokens to lines and systems: what each line is for, and which belong together.

pub mod beams;
pub mod dialect;
pub mod habits;
pub mod line;
pub mod page;
pub mod row;
pub mod ruler;
pub mod settings;
pub mod survey;
pub mod system;
pub mod tone;
pub mod words;
