//! `gif-count`

use gs::gif::{Descriptor, Mode, Tag};

use crate::flaw::Flaw;
use crate::{Kind, Proof, Sight, Variant};

pub(super) static KIND: Kind = Kind {
    name: "gif-count",
    explanation: "A GIF tag is given more data than its NLOOP says, so the IMAGE tag after it is \
                  read as a register write and the upload is lost.",
    symptom: "No text at all, as its palette or glyphs never arrive.",
    rule: "A PACKED tag is followed by exactly NLOOP times NREG quadwords, and then the next tag.",
    sight: Sight::Text,
    proofs: &[
        Proof::new("gif-palette-after-writes", &["gif-palette-after-padding"]),
        Proof::new("gif-image-after-writes", &["gif-image-after-padding"]),
    ],
    variants: &[
        Variant {
            name: "small-palette",
            description: "the A+D tag before a 16-colour palette reads four quadwords too many",
            suspects: &["GIF.NLOOP", "GIF.IMAGE"],
            flaw: || Box::new(Overcount(|_, image| if image == 4 { 4 } else { 0 })),
        },
        Variant {
            name: "any-palette",
            description: "the A+D tag before 16 or 256 colours reads four quadwords too many",
            suspects: &["GIF.NLOOP", "GIF.IMAGE"],
            flaw: || Box::new(Overcount(|_, image| if matches!(image, 4 | 64) { 4 } else { 0 })),
        },
        Variant {
            name: "four-as-eight",
            description: "an A+D tag of four writes before an IMAGE tag reads eight",
            suspects: &["GIF.NLOOP", "GIF.IMAGE"],
            flaw: || Box::new(Overcount(|writes, _| if writes == 4 { 4 } else { 0 })),
        },
        Variant {
            name: "one-more",
            description: "every A+D tag before an IMAGE tag reads one quadword too many",
            suspects: &["GIF.NLOOP", "GIF.IMAGE"],
            flaw: || Box::new(Overcount(|_, _| 1)),
        },
    ],
};

/// The loops added to an A+D tag, given its NLOOP and that of the IMAGE tag after it.
struct Overcount(fn(u16, u16) -> u16);

impl Flaw for Overcount {
    fn bytes(&self, stream: &[u8]) -> Option<Vec<u8>> {
        let mut misread = stream.to_vec();
        let (quadwords, _) = misread.as_chunks_mut();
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
        (misread != stream).then_some(misread)
    }
}
