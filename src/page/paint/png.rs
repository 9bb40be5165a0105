//! A page as a PNG file, black on white.

use std::io::{self, Write};

use super::pixels::{Canvas, Pixels};
use crate::page::geometry::Point;
use crate::page::paper::{POINTS_PER_MM, Page};
use crate::page::text::printable;

/// Pixels to a staff space, best first. A long song takes the first at which it fits.
const RESOLUTIONS: [f32; 4] = [16.0, 12.0, 8.0, 6.0];
/// The staff space that those resolutions are for, in points.
const USUAL_SPACE: f32 = 1.75 * POINTS_PER_MM;
/// Browsers and many viewers show no picture with a longer side.
const LONGEST_SIDE: f32 = 32_000.0;
const MOST_PIXELS: f32 = 64e6;
/// The picture is painted in bands of this many rows, so that it is never whole in memory.
const BAND: u16 = 256;

pub fn write(page: &Page, title: &str) -> io::Result<Vec<u8>> {
    let scale = pixels_per_point(page).ok_or_else(|| {
        io::Error::other("the song is too long for one picture; export it as PDF, which has pages")
    })?;
    let [width, height] =
        [page.width, page.height].map(|side| (side * scale).ceil().max(1.0) as u16);

    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width.into(), height.into());
    let per_metre = (scale * POINTS_PER_MM * 1000.0).round() as u32;
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_filter(png::Filter::Up);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    if !title.is_empty() {
        encoder.add_itxt_chunk("Title".into(), printable(title))?;
    }
    let mut file = encoder.write_header()?;
    let mut rows = file.stream_writer()?;
    for top in (0..height).step_by(BAND.into()) {
        let mut canvas = Canvas::new(width, BAND.min(height - top));
        canvas.page(
            page,
            Point::new(0.0, -f32::from(top)),
            scale,
            [0, 0, 0, u8::MAX],
        );
        let Pixels { rgba: band, .. } = canvas.finish();
        let greys: Vec<u8> = band
            .chunks_exact(4)
            .map(|pixel| u8::MAX - pixel[3])
            .collect();
        rows.write_all(&greys)?;
    }
    rows.finish()?;
    file.finish()?;
    Ok(bytes)
}

/// Black on white, and whole in memory. `None` for a page that is too long for that.
pub fn for_clipboard(page: &Page) -> Option<Pixels> {
    let scale = pixels_per_point(page)?;
    let [width, height] = [page.width, page.height].map(|side| (side * scale).ceil());
    if width * height > MOST_PIXELS / 4.0 {
        return None;
    }
    let mut canvas = Canvas::new(width as u16, height as u16);
    canvas.page(page, Point::ZERO, scale, [0, 0, 0, u8::MAX]);
    let mut pixels = canvas.finish();
    for pixel in pixels.rgba.chunks_exact_mut(4) {
        let grey = u8::MAX - pixel[3];
        pixel.copy_from_slice(&[grey, grey, grey, u8::MAX]);
    }
    Some(pixels)
}

fn pixels_per_point(page: &Page) -> Option<f32> {
    let space = page
        .blocks
        .first()
        .map_or(USUAL_SPACE, |placed| placed.scale);
    let fits = |scale: &f32| {
        let (width, height) = (page.width * scale, page.height * scale);
        width.max(height) <= LONGEST_SIDE && width * height <= MOST_PIXELS
    };
    // A whole number of pixels to the page's own staff space keeps the lines evenly apart.
    let scales = RESOLUTIONS.map(|pixels| (pixels * space / USUAL_SPACE).round().max(1.0) / space);
    scales.into_iter().find(fits)
}
