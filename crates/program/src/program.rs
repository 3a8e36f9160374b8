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
}

impl Program {
    /// A program whose picture is the top left `width` by `height` pixels of `frame`.
    pub fn new(packet: Packet, frame: Buffer, width: u32, height: u32) -> Self {
        Self { packet, frame, width, height, warnings: Vec::new(), cache: CacheUse::default() }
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

    /// The frame as it lies in `memory`, opaque.
    pub fn picture(&self, memory: &Memory) -> Picture {
        memory.picture(self.frame, Rect::new(0, 0, self.width, self.height)).opaque()
    }

    /// The display registers that show the frame pixel for pixel.
    pub fn display(&self) -> Privileged {
        Privileged::showing(self.frame, self.width, self.height)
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
