//! `stale-texture`

use std::collections::HashMap;

use gs::{Block, Buffer, Command, DrawState, Location, Memory};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "stale-texture",
    explanation: "A decoded copy of a texture is used again after its memory has been written.",
    symptom: "The first letter repeats along the line, or old letters linger.",
    rule: "After TEXFLUSH, a draw samples memory as the uploads, copies and draws before it left \
           it, even if TEX0 is the same.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("cache-replaced-by-upload", &["cache-second-by-upload"]),
        Proof::new("cache-replaced-t4", &["cache-second-by-upload", "texture-t4"]),
        Proof::new("cache-replaced-by-copy", &["cache-second-by-copy"]),
        Proof::new("cache-replaced-by-draw", &["cache-second-by-draw"]),
        Proof::new("cache-replaced-in-part", &["cache-second-by-upload", "upload-offset"]),
        Proof::new("cache-replaced-as-ct32", &["cache-second-by-upload", "reread-ct32-as-t8"]),
    ],
    variants: &[
        Variant {
            name: "always",
            description: "no write to a texture is noticed",
            suspects: &["TEXFLUSH", "TEX0.TBP0", "BITBLTBUF.DBP"],
            flaw: || cache(|_| false),
        },
        Variant {
            name: "copies-and-draws",
            description: "uploads are noticed, but copies and draws are not",
            suspects: &["TEXFLUSH", "TRXDIR.XDIR", "FRAME.FBP"],
            flaw: || cache(|command| matches!(command, Command::Upload(_))),
        },
    ],
};

fn cache(empties: fn(&Command<'_>) -> bool) -> Box<dyn Flaw> {
    Box::new(Cache { empties, textures: Vec::new(), bound: 0 })
}

type Blocks = HashMap<Block, [u32; Block::WORDS]>;

struct Cache {
    empties: fn(&Command<'_>) -> bool,
    /// Each texture's buffer and size, and its memory when it was first drawn.
    textures: Vec<(Buffer, (u32, u32), Blocks)>,
    bound: usize,
}

impl Flaw for Cache {
    fn affects(&self, state: &DrawState) -> bool {
        state.prim.tme()
    }

    fn observe(&mut self, command: &Command<'_>, memory: &Memory) {
        if (self.empties)(command) {
            self.textures.clear();
        }
        if let Command::Draw(draw) = command
            && draw.state.prim.tme()
        {
            let key = (draw.state.tex0.buffer(), draw.state.texture_size(0));
            let known = self.textures.iter().position(|&(buffer, size, _)| (buffer, size) == key);
            self.bound = known.unwrap_or_else(|| {
                self.textures.push((key.0, key.1, snapshot(draw.state, memory)));
                self.textures.len() - 1
            });
        }
    }

    fn read_texel(&self, address: Location) -> Option<u32> {
        let words = self.textures[self.bound].2.get(&address.block())?;
        Some((words[address.word() % Block::WORDS] & address.mask()) >> address.shift())
    }
}

fn snapshot(state: &DrawState, memory: &Memory) -> Blocks {
    let (buffer, (width, height)) = (state.tex0.buffer(), state.texture_size(0));
    let (across, down) = buffer.psm.block_size();
    let (blocks, _) = memory.words().as_chunks();
    (0..height)
        .step_by(down as usize)
        .flat_map(|y| (0..width).step_by(across as usize).map(move |x| buffer.block(x, y)))
        .map(|block| (block, blocks[usize::from(block.0)]))
        .collect()
}
