//! `clut-readback`

use std::collections::HashMap;

use gs::{ClutLoad, Command, DrawState, Location, Memory, Psm};
use gs_soft::{Hardware, Stages};

use crate::flaw::{Flaw, samples};
use crate::pages::{PAGE_WORDS, Pages};
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "clut-readback",
    explanation: "A palette that was drawn on the GPU is not read back before it is loaded.",
    symptom: "Text is ruined: it has the colours that the palette's memory held before, or none.",
    rule: "A CLUT load reads memory as the draws before it left it, so a GPU renderer must first \
           copy them back, or load from its own copy of the frame.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("clut-second-draw", &["clut-second-upload"]),
        Proof::new("clut-reload-draw", &["clut-reload-upload"]),
    ],
    variants: &[
        Variant {
            name: "stale",
            description: "a palette load sees what uploads and copies left, but no draws",
            suspects: &["TEX0.CBP", "FRAME.FBP", "TEX0.CLD"],
            flaw: || Box::new(Host::new(false)),
        },
        Variant {
            name: "cleared",
            description: "a palette entry that was drawn is loaded as zero",
            suspects: &["TEX0.CBP", "FRAME.FBP", "TEX0.CLD"],
            flaw: || Box::new(Host::new(true)),
        },
    ],
};

/// What the host knows of memory.
struct Host {
    cleared: bool,
    /// Its own copy of each page that has been drawn to.
    pages: HashMap<usize, Vec<u32>>,
    /// For each slot of the CLUT buffer, what was loaded in place of the right entry.
    loaded: [Option<u32>; 512],
}

impl Host {
    fn new(cleared: bool) -> Self {
        Self { cleared, pages: HashMap::new(), loaded: [None; 512] }
    }

    fn write(&mut self, at: Location, value: u32) {
        if let Some(page) = self.pages.get_mut(&(at.word() / PAGE_WORDS)) {
            let word = &mut page[at.word() % PAGE_WORDS];
            *word = *word & !at.mask() | value << at.shift() & at.mask();
        }
    }

    fn load(&mut self, load: &ClutLoad, memory: &Memory) {
        for index in 0..load.entries() {
            let at = Hardware.palette_address(load, index);
            let page = self.pages.get(&(at.word() / PAGE_WORDS));
            let own = page.map(|page| (page[at.word() % PAGE_WORDS] & at.mask()) >> at.shift());
            let stale = own.filter(|&own| own != memory.read(at));
            let slot = wrap(load.tex0.clut_psm(), 16 * u32::from(load.tex0.csa()) + index);
            self.loaded[slot] = stale.map(|own| if self.cleared { 0 } else { own });
        }
    }
}

fn wrap(psm: Psm, slot: u32) -> usize {
    slot as usize % if psm == Psm::Ct32 { 256 } else { 512 }
}

impl Flaw for Host {
    fn affects(&self, state: &DrawState) -> bool {
        samples(state, Psm::is_indexed)
    }

    fn observe(&mut self, command: &Command<'_>, memory: &Memory) {
        match command {
            Command::Draw(_) => {
                let (mut drawn, (pages, _)) =
                    (Pages::new(), memory.words().as_chunks::<PAGE_WORDS>());
                drawn.add(command);
                for page in drawn.iter() {
                    self.pages.entry(page).or_insert_with(|| pages[page].to_vec());
                }
            }
            Command::Upload(upload) => {
                upload
                    .pixels()
                    .for_each(|((x, y), value)| self.write(upload.buffer.locate(x, y), value));
            }
            Command::Copy(copy) => {
                for (from, to) in copy.pixels() {
                    let value = memory.read(copy.source.locate(from.0, from.1));
                    self.write(copy.destination.locate(to.0, to.1), value);
                }
            }
            Command::LoadClut(load) => self.load(load, memory),
            _ => {}
        }
    }

    fn read_clut(&self, state: &DrawState, slot: u32) -> Option<u32> {
        self.loaded[wrap(state.tex0.clut_psm(), slot)]
    }
}
