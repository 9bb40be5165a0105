//! Sound as numbers.

/// A left and a right sample.
pub type Frame = [f32; 2];

/// The size of the largest sample.
pub fn peak(frames: &[Frame]) -> f32 {
    // Compared as whole numbers, which keeps their order and lets the compiler use vectors.
    let sizes = frames.as_flattened().iter().map(|it| it.abs().to_bits());
    f32::from_bits(sizes.fold(0, u32::max))
}
