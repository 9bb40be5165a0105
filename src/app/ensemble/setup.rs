//! What describes the user's ensemble whatever it plays, and so is kept with the settings.

use serde::{Deserialize, Serialize};

use super::EnsembleView;
use crate::ensemble::{Names, Rules, Set};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    set: Set,
    hold: usize,
    gap: u32,
    copies: usize,
    names: Names,
}

impl Default for Setup {
    fn default() -> Self {
        EnsembleView::default().setup()
    }
}

impl EnsembleView {
    pub fn new(setup: Setup) -> Self {
        Self {
            rules: Rules {
                hold: setup.hold.max(1),
                gap: setup.gap,
                copies: setup.copies.max(1),
                ..Rules::default()
            },
            set: setup.set,
            names: setup.names,
            ..Self::default()
        }
    }

    pub fn setup(&self) -> Setup {
        let mut names = self.names.clone();
        names.retain(|_, name| !name.is_empty());
        Setup {
            set: self.set,
            hold: self.rules.hold,
            gap: self.rules.gap,
            copies: self.rules.copies,
            names,
        }
    }
}
