//! Scenes and pictures for the tests.

use gs::{Memory, Packet, Picture, Profile, Rect, Rgba};
use program::Program;
use suite::Case;
use upscale::{Ideal, Kind, Scale};

pub(crate) fn scale(times: u32) -> Scale {
    Scale::new(times).unwrap()
}

pub(crate) fn program(name: &str) -> Program {
    Case::named(name).unwrap_or_else(|| panic!("no scene {name}")).program().clone()
}

/// A scene of the suite, with more drawn after it.
pub(crate) fn extended(name: &str, more: impl FnOnce(&mut Packet)) -> Program {
    let mut program = program(name);
    more(&mut program.packet);
    program
}

pub(crate) fn ideal(program: &Program, scale: Scale) -> Ideal {
    Ideal::of_program(program, &Memory::new(), Profile::Ideal, scale).unwrap()
}

pub(crate) fn kinds(ideal: &Ideal, actual: &Picture) -> Vec<Kind> {
    ideal.judge(actual).unwrap().iter().map(|flaw| flaw.kind()).collect()
}

/// `picture` with the output pixels of `area` changed.
pub(crate) fn retouched(picture: &Picture, area: Rect, change: impl Fn(Rgba) -> Rgba) -> Picture {
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        if area.contains(x, y) { change(picture.pixel(x, y)) } else { picture.pixel(x, y) }
    })
}

pub(crate) fn whole(picture: &Picture) -> Rect {
    Rect::new(0, 0, picture.width(), picture.height())
}

pub(crate) fn grey(level: u8) -> Rgba {
    Rgba::new(level, level, level, 255)
}
