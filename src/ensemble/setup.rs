//! What describes the user's ensemble whatever it plays, and so is kept with the settings.

use serde::{Deserialize, Serialize};

use super::plan::Rules;
use super::set::Set;
use super::wording::Names;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    pub set: Set,
    hold: usize,
    gap: u32,
    copies: usize,
    pub names: Names,
}

impl Default for Setup {
    fn default() -> Self {
        Self::new(&Rules::default(), Set::default(), &Names::default())
    }
}

impl Setup {
    pub fn new(rules: &Rules, set: Set, names: &Names) -> Self {
        let mut names = names.clone();
        names.retain(|_, name| !name.is_empty());
        Self {
            set,
            hold: rules.hold,
            gap: rules.gap,
            copies: rules.copies,
            names,
        }
    }

    pub fn rules(&self) -> Rules {
        Rules {
            hold: self.hold.max(1),
            gap: self.gap,
            copies: self.copies.max(1),
            ..Rules::default()
        }
    }
}
