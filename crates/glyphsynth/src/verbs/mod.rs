//! One module a verb. Each has its `Args` and a `run` that calls the libraries and reports.

mod check;
mod completions;
mod doctor;
mod draws;
mod explain;
mod export;
mod font;
mod reduce;
mod render;
mod replay;
mod simulate;
mod textures;
mod trim;
mod view;

/// How a verb ended, when it could do its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Status 0.
    Success,
    /// Status 1: a comparison failed, or a rule is broken.
    Failure,
}

/// The verbs of `glyphsynth`.
#[derive(clap::Subcommand)]
#[non_exhaustive]
pub enum Verb {
    /// Draw text through the GS, and write it as a PNG
    Render(Box<render::Args>),
    /// Play a PCSX2 GS dump, and write its memory or its pictures
    Replay(replay::Args),
    /// List each draw and transfer of a dump, and mark the text
    Draws(Box<draws::Args>),
    /// Cut a dump down to some of its frames or draws
    Trim(trim::Args),
    /// Tell how one pixel of a scene or a dump got its colour, with the numbers
    Explain(explain::Args),
    /// Write each distinct texture and palette that a dump draws with
    Textures(textures::Args),
    /// Run scenes with known answers on an emulator, and name what it gets wrong
    Check(Box<check::Args>),
    /// Cut a dump down to the one draw that an emulator gets wrong
    Reduce(Box<reduce::Args>),
    /// Write the suite as dumps and expected pictures, to run elsewhere
    Export(export::Args),
    /// Play a dump as an emulator with the given faults would
    Simulate(simulate::Args),
    /// Open a window onto the GS: live text, draws, memory and pixels
    View(view::Args),
    /// Inspect, convert and check font files
    Font(font::Args),
    /// List the GPU adapters, cross-check each, and say what to install
    Doctor,
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Verb {
    /// Does what the verb says. An error means status 2.
    pub fn run(self) -> anyhow::Result<Outcome> {
        crate::signals::install();
        // A window lives on, and its user may save over a file that was open earlier.
        if !matches!(self, Self::View(_)) {
            files::guard_inputs();
        }
        match self {
            Self::Render(args) => render::run(*args),
            Self::Replay(args) => replay::run(args),
            Self::Draws(args) => draws::run(*args),
            Self::Trim(args) => trim::run(args),
            Self::Explain(args) => explain::run(args),
            Self::Textures(args) => textures::run(args),
            Self::Check(args) => check::run(*args),
            Self::Reduce(args) => reduce::run(*args),
            Self::Export(args) => export::run(args),
            Self::Simulate(args) => simulate::run(args),
            Self::View(args) => view::run(args),
            Self::Font(args) => font::run(args),
            Self::Doctor => doctor::run(),
            Self::Completions(args) => completions::run(args),
        }
    }
}
