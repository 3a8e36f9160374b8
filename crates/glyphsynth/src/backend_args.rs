//! The `--backend` option, and the verdict of the cross-check.

use harness::{BackendChoice, Engine};

use crate::{Outcome, ui};

#[derive(clap::Args)]
pub(crate) struct BackendArgs {
    /// What draws: the software model, the GPU, or both, compared
    /// [default: both, or soft if there is no adapter]
    #[arg(long, value_name = "soft|wgpu|both")]
    backend: Option<BackendChoice>,
}

impl BackendArgs {
    /// Opens the chosen backend. Only the default may do without a GPU.
    pub(crate) fn open(&self) -> anyhow::Result<Engine> {
        let engine = self.backend.map_or_else(|| Ok(Engine::both_or_soft()), Engine::new)?;
        if let Some(why) = engine.fallback() {
            ui::warn(format_args!("only the software model runs: {why}"));
        }
        Ok(engine)
    }
}

/// Says what drew and, if both did, whether they agree. Read the engine's memory first.
pub(crate) fn report(engine: &Engine) -> Outcome {
    match engine.adapter() {
        Some(adapter) => ui::good("adapter", adapter),
        None => ui::good("backend", "soft (the software model)"),
    }
    if let Some(disagreement) = engine.disagreement() {
        ui::bad("backends differ:", disagreement);
        return Outcome::Failure;
    }
    if engine.choice() == BackendChoice::Both {
        ui::good("identical", "on soft and wgpu, in all 4 MiB of GS memory");
    }
    Outcome::Success
}
