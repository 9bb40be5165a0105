//! What a user can have the session do. Each file adds its methods to the Session.

pub mod books;
pub mod chores;
pub mod files;
pub mod importing;
pub mod printing;
pub mod recording;
pub mod score;
pub mod sets;
pub mod songbooks;
pub mod tabs;
