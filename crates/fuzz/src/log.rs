//! The serial log of a PS2 program, spelt so that a fuzzer can change its lines.

use gs::display::Privileged;
use gs::{Block, Buffer, BufferWidth, Packet, Psm, Rect};
use ps2_elf::Scene;

const MARK: &[u8] = b"@GS1 ";
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Hands over the small scene that the seed's program draws, and whose picture is looked for.
pub fn with_scene<T>(use_it: impl FnOnce(Scene<'_>) -> T) -> T {
    let (frame, mut packet) = (Buffer::new(Block(0), BufferWidth(1), Psm::Ct32), Packet::new());
    packet.upload(frame, Rect::new(0, 0, 4, 2), &Psm::Ct32.pack(1..9));
    use_it(Scene::new("dots", packet.as_bytes(), Privileged::showing(frame, 8, 4)))
}

/// Adds the right check to each line that ends where that should begin. No fuzzer would find it.
pub fn sign(input: &[u8]) -> Vec<u8> {
    let mut log = Vec::new();
    for line in input.split(|&byte| byte == b'\n') {
        log.extend(line);
        if let Some(words) = line.strip_prefix(MARK).and_then(|rest| rest.strip_suffix(b"#")) {
            let add = |check: u32, &byte: &u8| check.wrapping_mul(261).wrapping_add(byte.into());
            let check = [MARK, words].concat().iter().fold(0, add);
            log.extend([18, 12, 6, 0].map(|shift| DIGITS[(check >> shift & 63) as usize]));
        }
        log.push(b'\n');
    }
    log
}
