//! `doctor`: lists the adapters, and cross-checks each.

use crate::Outcome;

#[cfg(not(feature = "wgpu"))]
pub(super) fn run() -> anyhow::Result<Outcome> {
    harness::Engine::new(harness::BackendChoice::Both)?;
    Ok(Outcome::Success)
}

#[cfg(feature = "wgpu")]
pub(super) fn run() -> anyhow::Result<Outcome> {
    use gs_wgpu::{Adapter, Error};

    use crate::ui;

    ui::good("soft", "the software model needs no driver");
    let (mut outcome, mut default) = (Outcome::Success, None);
    for adapter in Adapter::all()? {
        let kind = if adapter.is_software() { "runs on the CPU" } else { "a GPU" };
        let details = [kind.to_owned(), adapter.driver()];
        ui::good(
            "adapter",
            format_args!("{adapter}: {}", details.join(", ").trim_end_matches(", ")),
        );
        let device = adapter.open().inspect(|_| _ = default.get_or_insert(adapter.to_string()));
        match device.map_err(Into::into).and_then(|device| harness::check_device(&device)) {
            Ok(None) => ui::good("  identical", "to the software model, in all 4 MiB of GS memory"),
            Ok(Some(disagreement)) => {
                ui::bad("  backends differ:", disagreement);
                outcome = Outcome::Failure;
            }
            Err(error) => {
                ui::bad("  unusable:", error);
                if default == Some(adapter.to_string()) {
                    outcome = Outcome::Failure;
                }
            }
        }
    }
    let default = default.ok_or_else(|| Error::NoAdapter("GPU".into()))?;
    ui::good("default", default);
    ui::say("WGPU_BACKEND (such as vulkan or gl) and WGPU_ADAPTER_NAME pick another.");
    Ok(outcome)
}
