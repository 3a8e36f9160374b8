//! From a script to a bare scene that sends it.

use gs::gif::{Descriptor, Mode, QUADWORD, Tag};
use gs::reg::{Address, BitBltBuf, Direction, TrxDir};
use gs::{Buffer, Packet};
use program::script::{Script, Settings, Write};

use super::{Scene, Step};

/// The numbers of noise that are looked for in an upload.
const SEEDS: u8 = 16;
const VERTEX_ATTRIBUTES: [Address; 4] = [Address::ST, Address::UV, Address::FOG, Address::RGBAQ];

impl Scene {
    /// A bare scene that sends `script`, and shows the top left `size` of `frame`. Whatever is not
    /// plain A+D is kept quadword for quadword.
    pub fn from_script(script: &Script, frame: Buffer, size: (u32, u32)) -> Self {
        let (show, steps) = (Some((frame.base.page(), frame.width)), steps(&script.encode()));
        Self { canvas: Some(size), frame: frame.psm, show, steps, ..Self::default() }
    }

    /// A scene that draws the same and reads better, with uploads and vertices in their own words.
    /// Its packet differs a little, which an emulator may notice.
    #[must_use]
    pub fn tidied(&self) -> Self {
        let (mut settings, mut steps) = (Settings::default(), Vec::new());
        for (at, step) in self.steps.iter().enumerate() {
            match *step {
                Step::Write(address, value) => {
                    settings.apply(&Write::new(address, value));
                    // Each upload ends with one.
                    let follows_upload =
                        matches!(steps.last(), Some(Step::Upload(..) | Step::Noise(..)));
                    if address == Address::XYZ2 && self.has_plain_vertices() {
                        restate_attributes(&mut steps, &settings);
                    }
                    if address != Address::TEXFLUSH || !follows_upload {
                        steps.push(step.clone());
                    }
                }
                Step::Gif(tag, ref data) if tag.head.flg() == Mode::Image => {
                    match upload(&steps, &settings, data).filter(|_| !self.copies_after(at)) {
                        Some((writes, upload)) => {
                            steps.truncate(steps.len() - writes);
                            steps.push(upload);
                        }
                        None => steps.push(step.clone()),
                    }
                }
                _ => steps.push(step.clone()),
            }
        }
        Self { steps, ..self.clone() }
    }

    /// Whether every vertex is an XYZ2 step, so that no other depends on the attributes' writes.
    fn has_plain_vertices(&self) -> bool {
        self.steps.iter().all(|step| match *step {
            Step::Write(address, value) => {
                address == Address::XYZ2 || !Write::new(address, value).is_vertex()
            }
            Step::Gif(tag, _) => tag.head.flg() == Mode::Image,
            _ => true,
        })
    }

    /// Whether a later transfer may read the source fields, which an upload step sets to zero.
    fn copies_after(&self, at: usize) -> bool {
        let later = self.steps[at..]
            .iter()
            .take_while(|step| !matches!(step, Step::Write(Address::BITBLTBUF, _)));
        later.into_iter().any(|step| {
            matches!(*step, Step::Write(Address::TRXDIR, bits) if TrxDir(bits).xdir() != Direction::Upload)
        })
    }
}

fn steps(packet: &Packet) -> Vec<Step> {
    let (mut rest, mut steps) = (packet.as_bytes(), Vec::new());
    while let Some((&tag, after)) = rest.split_first_chunk() {
        let tag = Tag::from_bytes(tag);
        let data;
        (data, rest) = after.split_at(QUADWORD * tag.data_quadwords());
        let items = data.as_chunks().0.iter().map(|&item| u128::from_le_bytes(item));
        let is_plain = tag == Tag::new(Mode::Packed, tag.head.nloop(), &[Descriptor::A_D]);
        if is_plain && !data.is_empty() && items.clone().all(|item| item >> 72 == 0) {
            steps.extend(items.map(|item| Step::Write(Address((item >> 64) as u8), item as u64)));
        } else {
            steps.push(Step::Gif(tag, data.to_vec()));
        }
    }
    steps
}

/// Puts just before a vertex the attributes that it uses, in the order of a `vertices` list.
fn restate_attributes(steps: &mut Vec<Step>, settings: &Settings) {
    let is_vertex = |step: &Step| matches!(step, Step::Write(Address::XYZ2, _));
    let mut since = steps.split_off(steps.iter().rposition(is_vertex).map_or(0, |at| at + 1));
    since.retain(
        |step| !matches!(step, Step::Write(address, _) if VERTEX_ATTRIBUTES.contains(address)),
    );
    if !settings.uses_prmode()
        && !since.iter().any(|step| matches!(step, Step::Write(Address::PRMODECONT, 0)))
    {
        // Nothing comes between PRIM and its vertices.
        since.sort_by_key(|step| matches!(step, Step::Write(Address::PRIM, _)));
    }
    steps.append(&mut since);
    let prim = settings.prim();
    let used = [prim.tme() && !prim.fst(), prim.tme() && prim.fst(), prim.fge(), true];
    let used = VERTEX_ATTRIBUTES.into_iter().zip(used).filter(|&(_, used)| used);
    steps.extend(used.map(|(address, _)| Step::Write(address, settings.at(address))));
}

/// The step for an upload whose data is all here, and how many of the last writes it replaces.
fn upload(steps: &[Step], settings: &Settings, data: &[u8]) -> Option<(usize, Step)> {
    let Step::Write(Address::TRXDIR, 0) = steps.last()? else { return None };
    let (buffer, area) = settings.destination();
    let bytes = (area.area() * u64::from(buffer.psm.bits())).div_ceil(8) as usize;
    let dpsm = BitBltBuf(settings.at(Address::BITBLTBUF)).0 >> 56 & 0x3F;
    let fits = bytes > 0 && area.width.max(area.height) <= 2048 && dpsm == buffer.psm as u64;
    (fits && data.len() == bytes.next_multiple_of(QUADWORD)).then_some(())?;
    let pixels: Vec<u32> =
        (0..area.area() as usize).map(|at| buffer.psm.unpack(data, at)).collect();
    let is_noise =
        |&seed: &u8| program::noise_pixels(seed, buffer, area).eq(pixels.iter().copied());
    let step = match (0..SEEDS).find(is_noise) {
        Some(seed) => Step::Noise(buffer, area, seed),
        None if pixels.iter().all(|&pixel| pixel == pixels[0]) => {
            Step::Upload(buffer, area, vec![pixels[0]])
        }
        None => Step::Upload(buffer, area, pixels),
    };
    let own = [Address::BITBLTBUF, Address::TRXPOS, Address::TRXREG, Address::TRXDIR];
    let is_own = |step: &&Step| matches!(step, Step::Write(address, _) if own.contains(address));
    Some((steps.iter().rev().take(own.len()).take_while(is_own).count(), step))
}
