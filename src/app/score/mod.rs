//! Sheet music in the window: the pane beside the text, and the music stand. Both only paint what `layout` made.

mod paint;
mod pane;
mod pointer;
mod scene;
mod scroll;
mod stand;
mod switch;
mod textures;
mod view;

pub use pane::ScorePane;
pub use stand::Stand;
pub use textures::{Placement, Textures, image_of};
pub use view::{ZOOM_STEP, zoomed};
