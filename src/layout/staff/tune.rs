//! The shared types of a system, for staves.

use super::figures::Figures;
use crate::layout::system;

pub(super) type Tune<'a> = system::Tune<'a, Figures>;

pub(super) type Track<'a> = system::Track<'a, Figures>;
