//! `doctor`, and `replay` on the GPU.

use std::io::Write;

use crate::sandbox::{Run, Sandbox, testdata};

/// Without an adapter a test fails in CI, and is loudly skipped elsewhere.
fn has_gpu() -> bool {
    let skip = |error| {
        assert!(std::env::var_os("CI").is_none(), "{error}");
        _ = writeln!(std::io::stderr(), "SKIPPED, as there is no GPU: {error}");
    };
    gs_wgpu::Device::shared().map_err(skip).is_ok()
}

#[test]
fn doctor_checks_each_adapter_and_no_driver_makes_a_noise() {
    if !has_gpu() {
        return;
    }
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["doctor"]);
    for variable in ["XDG_RUNTIME_DIR", "DISPLAY", "WAYLAND_DISPLAY", "WGPU_BACKEND"] {
        command.env_remove(variable);
    }
    let run = Run::of(&mut command);
    let lines = |label| run.stdout.lines().filter(|line| line.trim().starts_with(label)).count();
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{run:#?}");
    assert!(lines("identical") > 0 && lines("default") == 1, "{run:#?}");
    assert_eq!(lines("adapter"), lines("identical") + lines("unusable"), "{run:#?}");
}

#[test]
fn a_setting_that_rules_out_every_adapter_is_named() {
    if !has_gpu() {
        return;
    }
    let (sandbox, dump) = (Sandbox::new(), testdata("reference/bench/uploads.gs.zst"));
    for (variable, value) in [("WGPU_BACKEND", "glide"), ("WGPU_ADAPTER_NAME", "Voodoo")] {
        for args in [&["doctor"][..], &["replay", &dump, "--backend", "wgpu"]] {
            let run = Run::of(sandbox.command(args).env(variable, value));
            assert_eq!(run.status, Some(2), "{run:#?}");
            assert!(run.stderr.contains(variable) && run.stderr.contains(value), "{run:#?}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_driver_we_say_what_to_install() {
    let sandbox = Sandbox::new();
    let no_drivers = ["VK_ICD_FILENAMES", "VK_DRIVER_FILES", "__EGL_VENDOR_LIBRARY_FILENAMES"]
        .map(|variable| (variable, sandbox.path("none.json")));
    for (args, status) in
        [(&["doctor"][..], 2), (&["render", "A", "--backend", "both"], 2), (&["render", "A"], 0)]
    {
        let run = Run::of(sandbox.command(args).envs(no_drivers.clone()));
        assert_eq!(run.status, Some(status), "{run:#?}");
        assert!(run.stderr.contains("mesa-vulkan-drivers"), "{run:#?}");
    }
}

#[test]
fn replay_gives_the_same_memory_on_each_backend() {
    if !has_gpu() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.ok(&["render", "Hello", "--backend", "soft", "--dump", "hello.gs"]);
    let [soft, wgpu, both] = ["soft", "wgpu", "both"].map(|backend| {
        let run = sandbox.ok(&[
            "replay",
            "hello.gs",
            "--backend",
            backend,
            "--vram",
            backend,
            "--loops",
            "2",
        ]);
        assert_eq!(run.stdout.contains("identical"), backend == "both", "{run:#?}");
        assert_eq!(run.stdout.contains("dispatches"), backend != "soft", "{run:#?}");
        std::fs::read(sandbox.path(backend)).unwrap()
    });
    assert!(soft.iter().any(|&byte| byte != 0) && soft == wgpu && soft == both);
}
