//! What is printed, read back from the finished files.

mod books;
mod chord_sheets;
mod numbers;
pub mod pages;
mod parts;
mod rehearse;
