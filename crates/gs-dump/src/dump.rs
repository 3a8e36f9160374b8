//! The contents of a dump.

use std::io::Read;

use gs::display::Privileged;
use gs::{Memory, Path, Profile, State};

use crate::{Error, Player, Reader};

/// The GS as it stood when the recording began.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Start {
    /// The version of the saved state, from 1 to 9.
    pub version: u32,
    /// The game's serial number, which the old header lacks.
    pub serial: String,
    /// The game's CRC. PCSX2 chooses a game's fixes by this and the serial number.
    pub crc: u32,
    /// The registers, and the transfers under way.
    pub state: State,
    /// Local memory.
    pub memory: Memory,
    /// The display registers.
    pub privileged: Privileged,
}

/// One packet of a dump.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Record {
    /// GIF data arrives on a path.
    Transfer(Path, Vec<u8>),
    /// A frame is displayed.
    Vsync,
    /// The host takes this many quadwords of a download.
    ReadFifo(u32),
    /// The display registers change.
    Registers(Privileged),
}

/// A whole dump in memory, to play more than once. [`Reader`] needs no such room.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Dump {
    /// The state before the first record.
    pub start: Start,
    /// The records, in order.
    pub records: Vec<Record>,
    /// As [`Reader::cut_short`].
    pub cut_short: Option<u64>,
}

impl Dump {
    /// The most memory that [`read`](Self::read) lets a dump's records take.
    pub const MAX_BYTES: usize = 1 << 30;

    /// Reads all of a dump.
    pub fn read(input: impl Read) -> Result<Self, Error> {
        let (start, mut reader) = Reader::new(input)?;
        let (mut records, mut bytes) = (Vec::new(), 0);
        for record in &mut reader {
            let record = record?;
            bytes += record.bytes();
            if bytes > Self::MAX_BYTES {
                return Err(Error::TooLarge);
            }
            records.push(record);
        }
        Ok(Self { start, records, cut_short: reader.cut_short() })
    }

    /// Plays every record on `backend`.
    pub fn play<B: gs::Backend>(&self, backend: B, profile: Profile) -> Result<Player<B>, Error> {
        let mut player = Player::new(backend, profile, &self.start);
        self.records.iter().try_for_each(|record| player.play(record))?;
        Ok(player)
    }
}

impl Record {
    /// The memory that this record takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + if let Self::Transfer(_, data) = self { data.len() } else { 0 }
    }
}

/// The first byte of each kind of packet.
pub(crate) mod kind {
    pub(crate) const TRANSFER: u8 = 0;
    pub(crate) const VSYNC: u8 = 1;
    pub(crate) const READ_FIFO: u8 = 2;
    pub(crate) const REGISTERS: u8 = 3;
}
