//! Walks parsed TOML, so that every complaint has its line and its key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Something wrong in the text of a scene file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub message: String,
}

pub(super) type Result<T> = std::result::Result<T, SyntaxError>;

/// A value, with the key that it stands under and its place in the file.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) key: &'a str,
    pub(super) value: &'a DeValue<'a>,
    source: &'a str,
    offset: usize,
}

/// Parses `source` and hands its top level to `read`.
pub(super) fn document<T>(source: &str, read: impl FnOnce(Entry<'_>) -> Result<T>) -> Result<T> {
    let table = DeTable::parse(source).map_err(|error| {
        let line = line_at(source, error.span().map_or(0, |span| span.start));
        let mut message = format!("not valid TOML: {}", error.message());
        if source.lines().nth(line - 1).is_some_and(|line| line.contains('\\')) {
            message += "; put text with backslashes, such as \\u{D803}, in 'single quotes'";
        }
        SyntaxError { line, message }
    })?;
    read(Entry { key: "", value: &DeValue::Table(table.into_inner()), source, offset: 0 })
}

fn line_at(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

impl<'a> Entry<'a> {
    pub(super) fn error(self, message: impl Display) -> SyntaxError {
        let key = if self.key.is_empty() { String::new() } else { format!("`{}`: ", self.key) };
        SyntaxError { line: line_at(self.source, self.offset), message: format!("{key}{message}") }
    }

    pub(super) fn expected(self, what: impl Display) -> SyntaxError {
        self.error(format_args!("expected {what}"))
    }

    /// Complains that this key is none of `known`, and suggests the nearest.
    pub(super) fn unknown(self, kind: &str, known: &[&str]) -> SyntaxError {
        let key: String = self.key.chars().take(64).collect();
        let likeness = |name: &str| strsim::jaro_winkler(&key.to_lowercase(), &name.to_lowercase());
        let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let advice = match nearest.filter(|name| likeness(name) > 0.7) {
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("expected one of {}", known.join(", ")),
        };
        Self { key: "", ..self }.error(format_args!("unknown {kind} `{key}`; {advice}"))
    }

    /// The entries of a table, in the order written.
    pub(super) fn entries(self) -> Result<Vec<Self>> {
        let table = self.value.as_table().ok_or_else(|| self.expected("a table"))?;
        let entries = table.iter().map(|(key, value)| Self {
            key: key.get_ref(),
            value: value.get_ref(),
            offset: key.span().start,
            ..self
        });
        let mut entries: Vec<Self> = entries.collect();
        entries.sort_by_key(|entry| entry.offset);
        Ok(entries)
    }

    /// Refuses a table with a key that is not in `known`.
    pub(super) fn only(self, known: &[&str]) -> Result<()> {
        let stranger = self.entries()?.into_iter().find(|entry| !known.contains(&entry.key));
        stranger.map_or(Ok(()), |entry| Err(entry.unknown("key", known)))
    }

    pub(super) fn get(self, key: &'a str) -> Option<Self> {
        self.value.get(key).map(|value| Self { key, ..self.child(value) })
    }

    /// The value of `key` as `read` takes it, if the table has one.
    pub(super) fn optional<T>(
        self,
        key: &'a str,
        read: impl FnOnce(Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub(super) fn require(self, key: &'a str) -> Result<Self> {
        self.get(key).ok_or_else(|| self.error(format_args!("`{key}` is missing")))
    }

    pub(super) fn items(self) -> Result<impl ExactSizeIterator<Item = Self>> {
        let array = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(array.iter().map(move |item| self.child(item)))
    }

    pub(super) fn pair<T>(self, read: impl Fn(Self) -> Result<T>) -> Result<[T; 2]> {
        match self.value.as_array().map(|array| &array[..]) {
            Some([x, y]) => Ok([read(self.child(x))?, read(self.child(y))?]),
            _ => Err(self.expected("two numbers, such as [8, 24]")),
        }
    }

    pub(super) fn string(self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("a string in quotes"))
    }

    /// A string, as `parse` takes it.
    pub(super) fn parsed<T, E: Display>(
        self,
        parse: impl FnOnce(&'a str) -> std::result::Result<T, E>,
    ) -> Result<T> {
        parse(self.string()?).map_err(|error| self.error(error))
    }

    pub(super) fn flag(self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub(super) fn number(self) -> Result<f64> {
        let float = self.value.as_float().and_then(|float| float.as_str().parse().ok());
        let number = float.or_else(|| self.whole().map(|whole| whole as f64));
        number.filter(|number| number.is_finite()).ok_or_else(|| self.expected("a number"))
    }

    pub(super) fn integer<T>(self, range: RangeInclusive<T>) -> Result<T>
    where
        T: TryFrom<i128> + PartialOrd + Display,
    {
        let integer = self.whole().and_then(|whole| T::try_from(whole).ok());
        integer.filter(|integer| range.contains(integer)).ok_or_else(|| {
            self.expected(format_args!("a whole number from {} to {}", range.start(), range.end()))
        })
    }

    fn whole(self) -> Option<i128> {
        let integer = self.value.as_integer()?;
        i128::from_str_radix(integer.as_str(), integer.radix()).ok()
    }

    fn child(self, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { value: value.get_ref(), offset: value.span().start, ..self }
    }
}
