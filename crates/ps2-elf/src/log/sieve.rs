//! Picking a program's lines out of all that an emulator prints.

use crate::line::{self, MARK};

/// Room for one of our lines, with the emulator's own words before it and in it.
const MAX_LINE: usize = 8 << 10;
/// How many of the emulator's lines may come between the two parts of one of ours.
const MAX_INTERRUPTION: u32 = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Sieve {
    line: Vec<u8>,
    /// A line that failed its check, and the number of lines since.
    broken: Option<(Vec<u8>, u32)>,
}

impl Sieve {
    /// Hands the words of each sound line to `found`.
    pub(super) fn feed(&mut self, bytes: &[u8], found: &mut impl FnMut(&str)) {
        // Without its zeros, the UTF-16 that PowerShell writes is ASCII.
        for &byte in bytes.iter().filter(|&&byte| byte != 0) {
            if matches!(byte, b'\r' | b'\n') {
                self.end_line(found);
            } else {
                if self.line.len() == MAX_LINE {
                    self.line.drain(..MAX_LINE / 2);
                }
                self.line.push(byte);
            }
        }
    }

    fn end_line(&mut self, found: &mut impl FnMut(&str)) {
        let line = std::mem::take(&mut self.line);
        let mut marks = (0..line.len()).filter(|&at| line[at..].starts_with(MARK.as_bytes()));
        let mut found = |text: &[u8]| {
            let words = text.get(MARK.len()..).and_then(|words| str::from_utf8(words).ok());
            found(words.unwrap_or_default().trim_end());
        };
        if let Some(start) = marks.next_back() {
            let ours = &line[start..];
            self.broken = sound(ours).map(&mut found).is_none().then(|| (ours.to_vec(), 0));
        } else if let Some((head, lines)) = self.broken.take() {
            match mend(&head, &line) {
                Some(text) => found(&text),
                None => self.broken = (lines < MAX_INTERRUPTION).then_some((head, lines + 1)),
            }
        }
    }
}

/// The text before a line's check, if that is right. Anything may follow the check.
fn sound(line: &[u8]) -> Option<&[u8]> {
    let end = line.iter().position(|&byte| byte == line::CHECK)?;
    let check = line::number(line[end + 1..].first_chunk::<4>()?)?;
    (line[..end].iter().copied().fold(0, line::add_to_check) == check).then_some(&line[..end])
}

/// An emulator that prints a byte at a time can break into a line with a message of its own.
/// The check shows where in `head` that began.
fn mend(head: &[u8], tail: &[u8]) -> Option<Vec<u8>> {
    const LONGEST: usize = 300;
    if tail.is_empty() || tail.len() > LONGEST {
        return None;
    }
    let has_check = tail.contains(&line::CHECK);
    let cuts = MARK.len()..=head.len().min(LONGEST);
    let near_check = |&cut: &usize| head[cut - 4..cut].contains(&line::CHECK);
    cuts.filter(|cut| has_check || near_check(cut))
        .find_map(|cut| sound(&[&head[..cut], tail].concat()).map(<[u8]>::to_vec))
}
