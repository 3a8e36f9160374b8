//! Edits that change what a specimen draws. Each changes one thing, and whatever must move with
//! it for the picture to stay in view.

mod content;
mod field;
mod geometry;

pub(crate) use content::{with_noise, with_noisy_uploads};
pub(crate) use field::{plain_value, with_field};
pub(crate) use geometry::{as_sprite, at_origin, cropped, on_whole_pixels, on_whole_texels};
