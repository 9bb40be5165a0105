//! The ensemble view: who holds which instrument, and when they play it.
