//! A scene reduced to what the GS sees.

use std::io::{self, Write};

use gs::display::Privileged;
use gs::{Backend, BackendError, Buffer, Gs, Memory, Packet, Path, Picture, Profile, Rect};
use gs_text::CacheUse;

/// Self-contained GIF data, and the frame that it draws.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Program {
    /// Everything that is sent to the GS.
    pub packet: Packet,
    /// Where the picture lies afterwards.
    pub frame: Buffer,
    /// The picture's width.
    pub width: u32,
    /// The picture's height.
    pub height: u32,
    /// What the scene's author should be told, such as each code that a font lacks.
    pub warnings: Vec<String>,
    /// What the glyph cache did, and how it was cut into cells.
    pub cache: CacheUse,
    /// The display registers, if the picture is what they show and not simply the frame.
    pub screen: Option<Privileged>,
}

impl Program {
    /// A program whose picture is the top left `width` by `height` pixels of `frame`.
    pub fn new(packet: Packet, frame: Buffer, width: u32, height: u32) -> Self {
        let (warnings, cache) = Default::default();
        Self { packet, frame, width, height, warnings, cache, screen: None }
    }

    /// Draws the picture on `backend`, starting from memory full of zeros.
    pub fn run(
        &self,
        mut backend: impl Backend,
        profile: Profile,
    ) -> Result<Picture, BackendError> {
        backend.load(&Memory::new());
        Ok(self.picture(self.play(backend, profile)?.memory()?))
    }

    /// Sends the packet to `backend` as it stands, and returns the GS for inspection.
    pub fn play<B: Backend>(&self, backend: B, profile: Profile) -> Result<Gs<B>, gs::Error> {
        let mut gs = Gs::with_profile(backend, profile);
        gs.transfer(Path::Three, self.packet.as_bytes())?;
        gs.vsync();
        Ok(gs)
    }

    /// The frame as it lies in `memory`, or what the [`screen`](Self::screen) shows of that, opaque.
    pub fn picture(&self, memory: &Memory) -> Picture {
        let frame = || memory.picture(self.frame, Rect::new(0, 0, self.width, self.height));
        self.screen.and_then(|screen| screen.picture(memory)).unwrap_or_else(frame).opaque()
    }

    /// The display registers that show the picture.
    pub fn display(&self) -> Privileged {
        self.screen.unwrap_or_else(|| Privileged::showing(self.frame, self.width, self.height))
    }

    /// Writes an uncompressed PCSX2 dump.
    pub fn write_dump(&self, output: impl Write) -> io::Result<()> {
        gs_dump::write(output, self.packet.as_bytes(), &self.display())
    }

    /// Writes an uncompressed PCSX2 dump that starts with `memory`.
    pub fn write_dump_from(&self, memory: &Memory, output: impl Write) -> io::Result<()> {
        let mut writer = gs_dump::Writer::with_memory(output, &self.display(), memory)?;
        writer.transfer(self.packet.as_bytes())?;
        writer.finish().map(drop)
    }
}
