//! One cross-check that tells whether an adapter can be trusted.

use gs::{BackendError, Rect};
use gs_text::Style;
use gs_wgpu::Device;

use play::{Disagreement, Engine};
use scene::{Fonts, Scene, Step, TextRun};

/// Draws text on `device` and on the software model, and says where they differ, if they do. It
/// takes every shader: uploads, a CLUT load, fans, sprites and a local copy.
pub fn check_device(device: &Device) -> Result<Option<Disagreement>, BackendError> {
    let run = |style| {
        let mut run = TextRun::new("Sphinx of black quartz");
        run.options.style = style;
        Step::Text(run)
    };
    let mut scene = Scene::default();
    scene.steps = vec![run(Style::Libpfont), run(Style::Sprite)];
    let mut program = scene.build(&mut Fonts::new())?;
    let (frame, area) = (program.frame, Rect::new(5, 3, program.width / 2, program.height / 2));
    program.packet.copy(frame, area, frame, (0, 0));

    let mut engine = Engine::both_on(device);
    program.run(&mut engine, scene.profile)?;
    Ok(engine.disagreement().cloned())
}
