//! Pixels in reading order.

use std::fmt;

use crate::{Rect, Rgba};

/// A plain picture: R, G, B, A bytes, row by row from the top.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// The picture whose pixel at (x, y) is `colour(x, y)`.
    pub fn from_fn(width: u32, height: u32, mut colour: impl FnMut(u32, u32) -> Rgba) -> Self {
        let area = Rect::new(0, 0, width, height);
        let mut pixels = Vec::with_capacity(area.area() as usize);
        area.pixels().for_each(|(x, y)| pixels.push(colour(x, y).to_array()));
        Self { width, height, pixels }
    }

    /// The picture that `bytes` hold, if there are four for each pixel.
    pub fn from_bytes(width: u32, height: u32, bytes: &[u8]) -> Option<Self> {
        let (pixels, []) = bytes.as_chunks() else { return None };
        (pixels.len() as u64 == Rect::new(0, 0, width, height).area()).then(|| Self {
            width,
            height,
            pixels: pixels.to_vec(),
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The pixel at (`x`, `y`).
    ///
    /// # Panics
    /// If it lies outside the picture.
    #[inline]
    pub fn pixel(&self, x: u32, y: u32) -> Rgba {
        assert!(x < self.width, "x = {x} is outside a picture {} wide", self.width);
        self.pixels[y as usize * self.width as usize + x as usize].into()
    }

    /// All the pixels, four bytes each.
    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// The same picture with every alpha 255, as a screen shows it.
    pub fn opaque(mut self) -> Self {
        self.pixels.iter_mut().for_each(|[.., alpha]| *alpha = 255);
        self
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({}x{})", self.width, self.height)
    }
}
