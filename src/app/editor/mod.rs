//! The text editor. It draws only the lines in view, so the size of the file does not matter.

mod accessibility;
mod action;
mod bars;
mod completion;
mod hover;
mod identity;
mod keys;
mod mouse;
pub mod problems;
mod remark;
#[cfg(test)]
mod tests;
mod view;
mod widget;

pub use hover::severity_icon;
pub use view::marks::Marks;
pub use widget::Editor;
