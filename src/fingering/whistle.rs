//! The six-holed whistle in D, which sounds an octave higher than its music is written.

const LOW_D: i32 = 62;
/// For each semitone from D, and from the mouthpiece down: closed, half closed or open.
const SCALE: [&[u8; 6]; 12] = [
    b"xxxxxx", b"xxxxx/", b"xxxxxo", b"xxxx/o", b"xxxxoo", b"xxxooo", b"xx/ooo", b"xxoooo",
    b"x/oooo", b"xooooo", b"oxxooo", b"oooooo",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hole {
    Closed,
    Half,
    Open,
}

/// The holes for a written note, and by how many octaves it is overblown.
pub fn holes(pitch: i32) -> Option<([Hole; 6], u8)> {
    let step = pitch - LOW_D;
    let holes = match step {
        // The upper Ds speak better with the top hole open, and the lower C's cross fingering does not overblow.
        12 | 24 => b"oxxxxx",
        22 => b"/ooooo",
        0..24 => SCALE[step as usize % 12],
        _ => return None,
    };
    let holes = holes.map(|hole| match hole {
        b'x' => Hole::Closed,
        b'/' => Hole::Half,
        _ => Hole::Open,
    });
    Some((holes, (step / 12) as u8))
}
