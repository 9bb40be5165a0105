//! The score made ready for writing down: what the notation formats have in common.
