//! Checks a libpfont file against every rule of the format, where the reader is lenient.

mod block;
mod tables;

use std::fmt::{self, Display};
use std::ops::Range;

use super::layout::{BlockHeader, Header, Maxima, QWORD, Section};
use super::maxima::Extremes;
use super::packed;
use crate::error::Result;
use crate::reader::Field;

/// Findings that are listed. The rest are only counted.
const MOST_FINDINGS: usize = 10_000;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// A rule of the format is broken.
    Error,
    /// The format allows it, but it draws badly or is not what the manual shows.
    Warning,
}

/// One fault. Reads as `left bearing at 0x9a54: is 2, but must be at most 0`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it breaks a rule.
    pub severity: Severity,
    /// The field's name.
    pub field: &'static str,
    /// Where the field starts. In a packed file, this counts unpacked bytes.
    pub offset: usize,
    /// What is wrong with it.
    pub problem: String,
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:#x}: {}", self.field, self.offset, self.problem)
    }
}

/// The faults of a libpfont file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lint {
    /// Up to 10,000 findings, by offset.
    pub findings: Vec<Finding>,
    /// How many rules are broken, listed or not.
    pub errors: usize,
    /// How many warnings there are, listed or not.
    pub warnings: usize,
}

impl Lint {
    /// Checks what is known to be a libpfont file.
    pub(crate) fn check(data: &[u8]) -> Result<Self> {
        // The reader also enforces the limits, which bound the work below.
        super::read(data)?;
        let unpacked = packed::is_packed(data).then(|| packed::unpack(data)).transpose()?;
        let data = unpacked.as_deref().unwrap_or(data);
        let mut linter = Linter { data, lint: Self::default(), patience: 2 * data.len() };
        linter.file()?;
        linter.lint.findings.sort_by_key(|finding| finding.offset);
        Ok(linter.lint)
    }
}

struct Linter<'a> {
    data: &'a [u8],
    lint: Lint,
    /// Bytes of padding that may still be searched. Blocks that share their bytes are reported
    /// for that, and must not have them searched thousands of times.
    patience: usize,
}

/// A stretch of the file, and the field that places it.
struct Part {
    name: &'static str,
    field: Field<i32>,
    bytes: Range<usize>,
}

impl Linter<'_> {
    fn file(&mut self) -> Result<()> {
        let header = Header::read(self.data)?;
        let size = header.section.size;
        self.section(&header.section);
        if usize::try_from(size.value) != Ok(self.data.len()) {
            self.error(
                &size,
                format!("is {}, but the file has {} bytes", size.value, self.data.len()),
            );
        }
        self.string(&header.name);
        self.string(&header.comment);

        let (mut parts, mut extremes) = (Vec::new(), Vec::new());
        for &field in &header.block_offsets {
            let block = BlockHeader::read(self.data, field)?;
            self.aligned(&field);
            let (found, end) = self.block(&block)?;
            extremes.push((found, block.scale.map(|scale| scale.value)));
            parts.push(Part { name: "block", field, bytes: block.start..end });
        }
        self.layout(Header::BYTES + 4 * header.block_offsets.len(), parts, self.data.len());
        let [low, high] =
            [f32::floor, f32::ceil].map(|round| Extremes::overall(extremes.iter().copied(), round));
        self.maxima(&header.maxima, low, high, "the blocks, once scaled,");
        Ok(())
    }

    fn report<T>(&mut self, severity: Severity, field: &Field<T>, problem: impl Display) {
        let lint = &mut self.lint;
        let count = if severity == Severity::Error { &mut lint.errors } else { &mut lint.warnings };
        *count += 1;
        // Each kind has its own share, so that warnings cannot crowd out errors.
        if *count <= MOST_FINDINGS / 2 {
            let Field { name, offset, .. } = *field;
            lint.findings.push(Finding {
                severity,
                field: name,
                offset,
                problem: problem.to_string(),
            });
        }
    }

    fn error<T>(&mut self, field: &Field<T>, problem: impl Display) {
        self.report(Severity::Error, field, problem);
    }

    fn warn<T>(&mut self, field: &Field<T>, problem: impl Display) {
        self.report(Severity::Warning, field, problem);
    }

    /// Reports a value that fails `rule`, which reads as "must be ...".
    fn demand<T: Copy + Into<i64>>(
        &mut self,
        field: &Field<T>,
        holds: impl Fn(i64) -> bool,
        rule: impl Display,
    ) {
        let value = field.value.into();
        if !holds(value) {
            self.error(field, format_args!("is {value}, but must be {rule}"));
        }
    }

    fn zero<T: Copy + Into<i64>>(&mut self, field: &Field<T>) {
        self.demand(field, |value| value == 0, "0");
    }

    fn aligned(&mut self, offset: &Field<i32>) {
        self.demand(offset, |value| value % QWORD as i64 == 0, "aligned to 16 bytes");
    }

    fn section(&mut self, section: &Section) {
        [section.id, section.version, section.reserved].iter().for_each(|field| self.zero(field));
    }

    fn string(&mut self, field: &Field<[u8; 32]>) {
        let Some(length) = field.value.iter().position(|&byte| byte == 0) else {
            return self.error(field, "has no closing NUL in its 32 bytes");
        };
        if str::from_utf8(&field.value[..length]).is_err() {
            self.error(field, "is not UTF-8");
        }
        self.padding(field.offset + length..field.offset + field.value.len());
    }

    fn padding(&mut self, bytes: Range<usize>) {
        let Some(patience) = self.patience.checked_sub(bytes.len()) else { return };
        self.patience = patience;
        let stray =
            self.data.get(bytes.clone()).and_then(|gap| gap.iter().position(|&byte| byte != 0));
        if let Some(offset) = stray.map(|index| bytes.start + index) {
            self.zero(&Field { name: "padding", offset, value: self.data[offset] });
        }
    }

    /// After a header that ends at `start`, parts must not overlap, and the gaps up to `end` are zero.
    fn layout(&mut self, start: usize, mut parts: Vec<Part>, end: usize) {
        parts.sort_by_key(|part| part.bytes.start);
        let (mut reached, mut previous) = (start, "header");
        for Part { name, field, bytes } in parts {
            if bytes.start < reached {
                let start = bytes.start;
                self.error(
                    &field,
                    format!(
                        "the {name} at {start:#x} would overlap the {previous}, up to {reached:#x}"
                    ),
                );
            }
            self.padding(reached..bytes.start);
            if bytes.end > reached {
                (reached, previous) = (bytes.end, name);
            }
        }
        self.padding(reached..end);
    }

    /// Each maximum must lie between its `low` and `high` rounding.
    fn maxima(&mut self, stated: &Maxima, low: Extremes, high: Extremes, source: &str) {
        let each = [
            (stated.ascent, low.ascent, high.ascent),
            (stated.descent, high.descent, low.descent),
            (stated.width, low.width, high.width),
        ];
        for (field, least, most) in each {
            if !(least..=most).contains(&field.value.into()) {
                let actual = if most > 0 { most } else { least };
                self.error(&field, format!("is {}, but {source} reach {actual}", field.value));
            }
        }
        self.zero(&stated.reserved);
    }
}
