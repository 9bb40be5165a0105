//! One tune as it was written.

use super::flow::Flow;
use super::style::Style;
use super::{chords, heading, staff, system};
use crate::written::Written;

/// The tune on staves, or as the chord sheet that it was written as, with its heading and words.
pub fn engrave(written: &Written, style: &Style) -> Flow {
    if let Some(chords) = &written.chords {
        return chords::lay_out(written, chords, style);
    }
    let mut flow = Flow::new(style, system::scale(written, style, staff::STAFF_ROOM));
    heading::open(&mut flow, &written.heading);
    staff::systems(&mut flow, written);
    heading::close(&mut flow, written);
    flow
}
