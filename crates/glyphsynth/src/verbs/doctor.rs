//! `doctor`: lists the adapters, and cross-checks each.

use crate::Outcome;

#[cfg(not(feature = "wgpu"))]
pub(super) fn run() -> anyhow::Result<Outcome> {
    // The error says how to get a GPU backend.
    harness::Engine::new(harness::BackendChoice::Both)?;
    Ok(Outcome::Success)
}

/// An adapter that gives other bits means status 1. One that fails matters only if it is the
/// default, which is the first that opens.
#[cfg(feature = "wgpu")]
pub(super) fn run() -> anyhow::Result<Outcome> {
    use gs_wgpu::{Adapter, Error};

    use crate::ui;

    const CHOOSING: &str = "WGPU_BACKEND (such as vulkan or gl) and WGPU_ADAPTER_NAME pick another";

    ui::good("soft", "the software model needs no driver");
    let (mut outcome, mut default) = (Outcome::Success, None);
    for adapter in Adapter::all()? {
        let kind = if adapter.is_software() { "a software driver" } else { "a GPU" };
        ui::good(
            "adapter",
            format!("{adapter}, {kind}: {}", adapter.driver()).trim_end_matches(": "),
        );
        let verdict = adapter.open().map_err(Into::into).and_then(|device| {
            let verdict = harness::check_device(&device);
            default.get_or_insert((adapter.to_string(), verdict.is_ok()));
            verdict
        });
        match verdict {
            Ok(None) => ui::good("  identical", "to the software model, in all 4 MiB of GS memory"),
            Ok(Some(disagreement)) => {
                ui::bad("  backends differ:", disagreement);
                outcome = Outcome::Failure;
            }
            Err(error) => ui::bad("  unusable:", error),
        }
    }
    let (default, works) = default.ok_or_else(|| Error::NoAdapter("usable".into()))?;
    anyhow::ensure!(works, "the default adapter, {default}, is unusable. {CHOOSING}");
    ui::good("default", format_args!("{default}. {CHOOSING}"));
    Ok(outcome)
}
