//! `gif-count`

use gs::gif::{Descriptor, Mode, Tag};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Variant};

pub(super) static KIND: Kind = Kind {
    name: "gif-count",
    explanation: "A GIF tag is given more data than its NLOOP says, so the IMAGE tag after it is \
                  read as a register write and the upload is lost.",
    symptom: "No text at all, as its palette or glyphs never arrive.",
    rule: "A PACKED tag is followed by exactly NLOOP times NREG quadwords, and then the next tag.",
    proofs: &[
        Proof::isolating("gif-palette-after-writes", &["gif-palette-after-padding"]),
        Proof::isolating("gif-image-after-writes", &["gif-image-after-padding"]),
    ],
    variants: &[
        Variant {
            name: "small-palette",
            description: "the A+D tag before a 16-colour palette reads four quadwords too many",
            flaw: || Box::new(Overcount(|_, image| if image == 4 { 4 } else { 0 })),
        },
        Variant {
            name: "any-palette",
            description: "the A+D tag before 16 or 256 colours reads four quadwords too many",
            flaw: || Box::new(Overcount(|_, image| if matches!(image, 4 | 64) { 4 } else { 0 })),
        },
        Variant {
            name: "four-as-eight",
            description: "an A+D tag of four writes before an IMAGE tag reads eight",
            flaw: || Box::new(Overcount(|writes, _| if writes == 4 { 4 } else { 0 })),
        },
        Variant {
            name: "one-more",
            description: "every A+D tag before an IMAGE tag reads one quadword too many",
            flaw: || Box::new(Overcount(|_, _| 1)),
        },
    ],
};

/// The loops added to an A+D tag, given its NLOOP and that of the IMAGE tag after it.
struct Overcount(fn(u16, u16) -> u16);

impl Flaw for Overcount {
    fn bytes(&self, packet: &mut [u8]) {
        let (quadwords, _) = packet.as_chunks_mut();
        let mut at = 0;
        while let Some(mut tag) = quadwords.get(at).copied().map(Tag::from_bytes) {
            let next = at + 1 + tag.data_quadwords();
            let writes = tag.head.flg() == Mode::Packed && tag.descriptor(0) == Descriptor::A_D;
            if let Some(image) = quadwords.get(next).copied().map(Tag::from_bytes)
                && writes
                && image.head.flg() == Mode::Image
            {
                let loops = tag.head.nloop();
                tag.head = tag.head.with_nloop(loops + self.0(loops, image.head.nloop()));
                quadwords[at] = tag.to_bytes();
            }
            at = next;
        }
    }
}
