//! How a scene goes into an emulator and its picture comes out, as the command's words say.

/// The placeholders that a command has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    pub(super) dump: bool,
    pub(super) elf: bool,
    pub(super) gif: bool,
    /// `{png}` or `{dir}`.
    pub(super) screenshot: bool,
    pub(super) vram: bool,
    log: bool,
}

impl Route {
    pub(super) fn of(words: &[String]) -> Self {
        let has = |name: &str| words.iter().any(|word| word.contains(name));
        Self {
            dump: has("{dump}"),
            elf: has("{elf}"),
            gif: has("{gif}"),
            screenshot: has("{png}") || has("{dir}"),
            vram: has("{vram}"),
            log: has("{log}"),
        }
    }

    /// The pixels come from what the program prints.
    pub(super) fn is_serial(self) -> bool {
        self.elf && !self.screenshot && !self.vram
    }

    /// The emulator is told nothing of the display.
    pub(super) fn is_bare(self) -> bool {
        self.gif && !self.dump && !self.elf
    }

    pub(super) fn warnings(self, has_crop: bool) -> impl Iterator<Item = &'static str> {
        let writes = self.screenshot || self.vram;
        let warnings = [
            (
                !self.dump && !self.elf && !self.gif,
                "the command has no {dump}, {elf} or {gif} to read",
            ),
            (!self.elf && !writes, "the command has no {png}, {vram} or {dir} to write"),
            (
                self.is_bare() && self.screenshot && !self.vram,
                "{gif} does not say which frame is displayed, so write {vram} rather than a picture",
            ),
            (self.log && !self.elf, "{log} is read only for what the program {elf} prints"),
            (
                has_crop && !self.screenshot,
                "only screenshots are cropped, and the command has no {png} or {dir}",
            ),
        ];
        warnings.into_iter().filter_map(|(applies, text)| applies.then_some(text))
    }
}
