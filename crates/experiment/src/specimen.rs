//! What is put to the emulator: a script, the memory that it starts from, and where to look.

use std::sync::Arc;

use gs::display::Privileged;
use gs::reg::{Address, Scissor};
use gs::{Buffer, BufferWidth, Memory, Picture, Profile, Psm, Rect};
use program::Program;
use program::script::{Script, Settings, Step, Work};

use crate::model;

/// The part of memory that is shown as the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// A frame in a colour format.
    pub frame: Buffer,
    /// The picture's width.
    pub width: u32,
    /// The picture's height.
    pub height: u32,
    /// The display registers, where they are under test.
    pub screen: Option<Privileged>,
}

impl View {
    /// The top left of `frame`, up to the far corner of `area`. Any buffer can be shown, if only as
    /// the 32-bit words of its pages.
    pub fn onto(buffer: Buffer, area: Rect) -> Self {
        let (mut right, mut bottom) = (area.columns().end, area.rows().end);
        let mut frame = Buffer { base: buffer.base.page().block(), ..buffer };
        if frame != buffer || buffer.psm.is_indexed() || buffer.psm.is_depth() {
            let (across, down) = buffer.psm.page_size();
            (right, bottom) = (64 * right.div_ceil(across), 32 * bottom.div_ceil(down));
            (frame.width, frame.psm) = (BufferWidth(buffer.pages_per_row() as u8), Psm::Ct32);
        }
        frame.width.0 = frame.width.0.clamp(1, 32);
        let width = right.next_multiple_of(64).clamp(64, frame.width.pixels());
        // No more rows than memory holds, or a display can count.
        let most = (Memory::WORDS as u32 / frame.width.pixels()).min(1024);
        Self { frame, width, height: bottom.next_multiple_of(32).clamp(32, most), screen: None }
    }

    /// What the display registers show, if anything.
    pub fn through(screen: Privileged) -> Option<Self> {
        let ((frame, _), (width, height)) = screen.frame().zip(screen.size())?;
        Some(Self { frame, width, height, screen: Some(screen) })
    }

    /// A view of what a step writes, if it writes memory.
    pub fn of_step(step: Step, settings: &Settings) -> Option<Self> {
        match step.work {
            Work::Primitive => {
                let scissor = Scissor(settings.selected(Address::SCISSOR_1));
                Some(Self::onto(settings.frame(), scissor.area()))
            }
            Work::Upload | Work::Copy => {
                let (buffer, area) = settings.destination();
                Some(Self::onto(buffer, area))
            }
            _ => None,
        }
    }

    /// What it shows of `memory`.
    pub fn picture(&self, memory: &Memory) -> Picture {
        self.program(gs::Packet::new()).picture(memory)
    }

    pub(crate) fn area(&self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    fn program(&self, packet: gs::Packet) -> Program {
        let mut program = Program::new(packet, self.frame, self.width, self.height);
        program.screen = self.screen;
        program
    }
}

/// A program that can be edited, with the memory that it starts from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Specimen {
    /// What is sent.
    pub script: Arc<Script>,
    /// What memory holds before. `None` is [`program::noise`].
    memory: Option<Arc<Memory>>,
    /// Where to look afterwards.
    pub view: View,
}

impl Specimen {
    /// `script`, played from `memory`.
    pub fn new(script: Script, memory: Arc<Memory>, view: View) -> Self {
        Self { script: script.into(), memory: Some(memory), view }
    }

    /// A program, played from a `memory` that many share.
    pub fn of(program: &Program, memory: &'static Memory) -> Self {
        static ZEROS: std::sync::LazyLock<Arc<Memory>> = std::sync::LazyLock::new(Arc::default);
        let Program { frame, width, height, screen, .. } = *program;
        let memory = match memory.words()[0] {
            0 if *memory == **ZEROS => Some(ZEROS.clone()),
            _ if std::ptr::eq(memory, program::noise()) || memory == program::noise() => None,
            _ => Some(Arc::new(memory.clone())),
        };
        let script = Script::decode(program.packet.as_bytes()).into();
        Self { script, memory, view: View { frame, width, height, screen } }
    }

    /// What memory holds before.
    pub fn memory(&self) -> &Memory {
        self.memory.as_deref().unwrap_or_else(|| program::noise())
    }

    /// The same, with another script.
    #[must_use]
    pub fn with_script(&self, script: Script) -> Self {
        Self { script: script.into(), ..self.clone() }
    }

    /// The same, looking somewhere else.
    #[must_use]
    pub fn with_view(&self, view: View) -> Self {
        Self { view, ..self.clone() }
    }

    pub(crate) fn with_memory(&self, memory: Option<Memory>) -> Self {
        Self { memory: memory.map(Arc::new), ..self.clone() }
    }

    /// Only the steps that `wanted` accepts.
    #[must_use]
    pub fn keep(&self, wanted: impl Fn(usize) -> bool) -> Self {
        self.with_script(self.script.keep(wanted))
    }

    /// It, ready to play.
    pub fn program(&self) -> Program {
        self.view.program(self.script.encode())
    }

    /// What the model draws.
    pub fn draw(&self, profile: Profile) -> Picture {
        model::play(&self.script.encode(), self.memory(), profile, |memory| {
            self.view.picture(memory)
        })
    }

    /// What the model leaves in memory.
    pub fn memory_after(&self, profile: Profile) -> Memory {
        model::play(&self.script.encode(), self.memory(), profile, Memory::clone)
    }

    /// The registers at its last primitive, if that is drawn into the view.
    pub(crate) fn last_draw(&self) -> Option<Settings> {
        let mut last = None;
        self.script.each_step(|step, settings| {
            if step.work == Work::Primitive && settings.frame().base == self.view.frame.base {
                last = Some(settings.clone());
            }
        });
        last
    }
}
