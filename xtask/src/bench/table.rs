//! A table that is printed a row at a time, as each takes a while.

use glyphsynth::ui;

const NAME_WIDTH: usize = 19;

pub(super) struct Table {
    widths: Vec<usize>,
}

impl Table {
    /// Prints the headings that follow the dump's name.
    pub(super) fn start<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        let headings: Vec<_> = headings.into_iter().map(String::from).collect();
        let table = Self { widths: headings.iter().map(|heading| heading.len().max(9)).collect() };
        table.row("dump", headings);
        table
    }

    pub(super) fn row(&self, name: &str, cells: impl IntoIterator<Item = String>) {
        let cells =
            cells.into_iter().zip(&self.widths).map(|(cell, width)| format!("  {cell:>width$}"));
        ui::say(format_args!("{name:NAME_WIDTH$}{}", cells.collect::<String>()));
    }
}
