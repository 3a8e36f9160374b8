//! From a file that an emulator saved to the frame in it.

use std::path::Path;

use files::has_extension;
use gs::{Memory, Picture, Rect};
use judge::{capture, read_picture};

use crate::{Found, NoPicture, Piece};

const EXACT: &[&str] = &["png", "bmp", "tga", "ppm", "pnm", "pgm", "pam"];
/// These are looked for only so as to say why they will not do.
const LOSSY: &[&str] = &["jpg", "jpeg", "webp", "avif", "jxl", "heic"];
const MEMORY: &[&str] = &["vram"];

/// Whether a file is named as a picture or a copy of memory is.
pub fn is_picture(path: &Path) -> bool {
    [EXACT, LOSSY, MEMORY].iter().any(|extensions| has_extension(path, extensions))
}

pub(crate) fn is_lossy(path: &Path) -> bool {
    has_extension(path, LOSSY)
}

pub(crate) fn is_memory(path: &Path) -> bool {
    has_extension(path, MEMORY)
}

/// Why a lossy file is not judged.
pub(crate) const LOSSY_CAUSE: &str =
    "is in a lossy format, whose pixels cannot be judged; save it as PNG, BMP, TGA or PPM";

/// Reads `X,Y,W,H`.
pub fn parse_crop(text: &str) -> Result<Rect, String> {
    let numbers: Option<Vec<u16>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y, width, height]) if width > 0 && height > 0 => {
            Ok(Rect::new(x.into(), y.into(), width.into(), height.into()))
        }
        _ => Err("expected X,Y,W,H: the frame's left and top edges and its size, in pixels".into()),
    }
}

/// Where a frame lies in a screenshot, and at what size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    pub(crate) crop: Option<Rect>,
    pub(crate) scale: u32,
}

impl Default for Framing {
    fn default() -> Self {
        Self { crop: None, scale: 1 }
    }
}

impl Framing {
    /// Reads a picture, or the frame within a raw copy of memory. A bad file fails only its scene.
    pub(crate) fn read(self, path: &Path, piece: &Piece<'_>) -> Found {
        let unusable = |cause: String| Ok(Err(format!("{}: {cause}", path.display()).into()));
        if is_memory(path) {
            return piece.shown_by(read_memory(path));
        }
        let shot = match read_picture(path) {
            Ok(shot) => shot,
            Err(_) if is_lossy(path) => return unusable(LOSSY_CAUSE.into()),
            Err(error) => return Ok(Err(error.to_string().into())),
        };
        let Some(area) = self.crop else { return self.unframe(shot, piece) };
        match capture::crop(&shot, area) {
            // The scenes differ in size, so one rectangle may still leave a border.
            Some(cropped) => self.unframe(cropped, piece),
            None => unusable(format!(
                "is {}x{}, so the crop {},{},{},{} reaches outside it",
                shot.width(),
                shot.height(),
                area.x,
                area.y,
                area.width,
                area.height
            )),
        }
    }

    fn unframe(self, shot: Picture, piece: &Piece<'_>) -> Found {
        let Some((width, height)) = piece.size()? else { return Ok(Ok(shot)) };
        let (width, height) = (width.saturating_mul(self.scale), height.saturating_mul(self.scale));
        let room = (shot.width().checked_sub(width), shot.height().checked_sub(height));
        if matches!(room, (None, _) | (_, None) | (Some(0), Some(0))) {
            return Ok(Ok(shot));
        }
        let expected = piece.expected()?;
        let scaled = |size: u32| size * self.scale;
        let expected =
            capture::resize(&expected, scaled(expected.width()), scaled(expected.height()));
        let frame = capture::find_frame(&expected, &shot).and_then(|at| capture::crop(&shot, at));
        Ok(Ok(frame.unwrap_or(shot)))
    }
}

pub(crate) fn read_memory(path: &Path) -> Result<Memory, NoPicture> {
    let bytes = files::read(path, Memory::BYTES as u64).map_err(|error| error.to_string())?;
    let (path, size) = (path.display(), bytes.len());
    let short = || format!("{path}: has {size} bytes, not GS memory's {}", Memory::BYTES).into();
    Memory::from_bytes(&bytes).ok_or_else(short)
}
