//! Choosing commands by their buffers and registers.

use std::str::FromStr;

use gs::reg::Field;
use gs::{Block, Command, DrawState};

use crate::texture::last_used_level;

/// What a command must have. The default takes every draw, upload and copy.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// The first block of the frame that it draws to, or of the buffer that it transfers to.
    pub target: Option<Block>,
    /// The first block of any mipmap level that it samples, or of the buffer that it copies from.
    pub texture: Option<Block>,
    /// Values of register fields. Only a draw has any.
    pub conditions: Vec<Condition>,
}

impl Search {
    /// Whether `command` has all that is asked for.
    pub fn matches(&self, command: &Command<'_>) -> bool {
        let (target, source) = match command {
            Command::Draw(draw) => return self.matches_draw(draw.state),
            Command::Upload(upload) => (upload.buffer.base, None),
            Command::Copy(copy) => (copy.destination.base, Some(copy.source.base)),
            _ => return false,
        };
        self.target.is_none_or(|wanted| wanted == target)
            && self.texture.is_none_or(|wanted| Some(wanted) == source)
            && self.conditions.is_empty()
    }

    /// Whether a draw under `state` has.
    pub fn matches_draw(&self, state: &DrawState) -> bool {
        let samples = |wanted| {
            let mut levels = 0..=last_used_level(state);
            state.prim.tme() && levels.any(|level| state.texture_buffer(level).base == wanted)
        };
        self.target.is_none_or(|wanted| wanted == state.frame.buffer().base)
            && self.texture.is_none_or(samples)
            && self.conditions.iter().all(|it| read(it.field, state) == Some(it.value))
    }
}

/// A block address, in hexadecimal after `0x` and otherwise in decimal.
pub fn parse_block(text: &str) -> Result<Block, &'static str> {
    let block = number(text).filter(|&block| block < Block::COUNT as u64);
    block.map(|block| Block(block as u16)).ok_or("expected a block address from 0 to 0x3fff")
}

fn number(text: &str) -> Option<u64> {
    let text = text.trim().to_lowercase();
    text.strip_prefix("0x").map_or(text.parse().ok(), |hex| u64::from_str_radix(hex, 16).ok())
}

/// The value of `field` in the draw's own context, if it is one that decides how a draw is done.
pub(super) fn read(field: Field, state: &DrawState) -> Option<u64> {
    let wanted = field.address(state.prim.ctxt());
    let found = state.registers().into_iter().find(|&(address, _)| address == wanted);
    found.map(|(_, bits)| field.read(bits))
}

/// A field and its value, parsed from such as `TEX0.PSM=PSMT4` or `TEST.AREF=0x40`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    field: Field,
    value: u64,
}

impl Condition {
    /// The field of this name, which must be one that a draw has.
    pub fn field(name: &str) -> Result<Field, String> {
        let name = name.trim().to_uppercase();
        let of_draws = |field: &Field| read(*field, &DrawState::default()).is_some();
        Field::named(&name).filter(of_draws).ok_or_else(|| {
            let distance = |field: &Field| strsim::levenshtein(&name, &field.to_string());
            let nearest = Field::all().filter(of_draws).min_by_key(distance);
            let hint = nearest.map(|field| format!("; did you mean {field}?")).unwrap_or_default();
            format!("a draw has no such register field{hint}")
        })
    }
}

impl FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or("expected such as TEX0.PSM=PSMT4")?;
        let (field, value) = (Self::field(name)?, value.trim());
        let names = || (0..=field.max().min(63)).filter_map(|n| Some((n, field.value_name(n)?)));
        let is_it = |name: &str| {
            [name, name.trim_start_matches("PSM")].iter().any(|it| it.eq_ignore_ascii_case(value))
        };
        let named = || names().find(|(_, name)| is_it(name)).map(|(n, _)| n);
        let value =
            number(value).or_else(named).filter(|&n| n <= field.max()).ok_or_else(|| {
                let names: String = names().map(|(_, name)| format!(", or {name}")).collect();
                format!("{field} takes a number up to {}{names}", field.max())
            })?;
        Ok(Self { field, value })
    }
}
