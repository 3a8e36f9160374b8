//! All that the front end holds, which is more than a dump saves.

use super::progress::Transfer;
use super::{Gs, State};
use crate::{Block, Vertex};

/// The front end between two packets.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// What a dump saves.
    pub state: State,
    /// The vertex queue, oldest first. If it is full, its primitive has been drawn.
    pub queue: Vec<Vertex>,
    /// CBP0 and CBP1.
    pub clut_tags: [Block; 2],
    /// The bytes received of a 24-bit pixel that the upload has not yet stored.
    pub partial_pixel: Vec<u8>,
}

impl<B> Gs<B> {
    /// The front end as it stands.
    pub fn snapshot(&self) -> Snapshot {
        let front = &self.front;
        let (upload, partial_pixel) = match front.transfer {
            Transfer::Upload(progress, partial) => {
                (Some(progress), partial.bytes[..partial.len].to_vec())
            }
            _ => (None, Vec::new()),
        };
        let state = State { registers: front.registers.clone(), gif: self.gif.clone(), upload };
        Snapshot {
            state,
            queue: front.queue.held().to_vec(),
            clut_tags: front.clut_tags.0,
            partial_pixel,
        }
    }
}
