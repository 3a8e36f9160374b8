//! Counting frames and draws, as every message does.

use gs::Command;

/// How far a dump or a scene has played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The frame under way, from 1. Each vsync ends one.
    pub frame: u64,
    /// The draws so far in all frames, which is the number of the latest.
    pub draws: u64,
    /// The commands so far, of every kind.
    pub commands: u64,
}

impl Position {
    /// Before the first command.
    pub const START: Self = Self { frame: 1, draws: 0, commands: 0 };

    /// Counts a command.
    pub fn advance(&mut self, command: &Command<'_>) {
        self.commands += 1;
        self.draws += u64::from(matches!(command, Command::Draw(_)));
    }

    /// Places a command that is no draw, and so has no number of its own.
    pub(super) fn between_draws(self) -> String {
        match self.draws {
            0 => "before the first draw".to_owned(),
            draw => format!("after draw {draw}"),
        }
    }
}
