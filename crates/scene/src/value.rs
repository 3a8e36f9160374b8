//! The spellings of values that scene files and the command line share.
//!
//! Letter case and spaces around a value do not matter. An error says what was expected.

use gs::reg::Filter;
use gs::{Psm, Rgba};
use gs_text::{Point, Style};

use super::Tier;

pub(super) const STYLES: &[(&str, Style)] =
    &[("libpfont", Style::Libpfont), ("sprite", Style::Sprite)];
pub(super) const FILTERS: &[(&str, Filter)] =
    &[("nearest", Filter::Nearest), ("bilinear", Filter::Bilinear)];
pub(super) const TIERS: &[(&str, Tier)] = &[
    ("core", Tier::Core),
    ("console", Tier::Console),
    ("first", Tier::First),
    ("random", Tier::Random),
    ("upscale", Tier::Upscale),
];

/// `RRGGBBAA`, or `RRGGBB` with an alpha of 0x80. A leading `#` is allowed.
pub fn colour(text: &str) -> Result<Rgba, String> {
    let digits = text.trim();
    let digits = digits.strip_prefix('#').unwrap_or(digits);
    let is_hex = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    match (u32::from_str_radix(digits, 16), digits.len()) {
        (Ok(rgb), 6) if is_hex => Ok((rgb << 8 | 0x80).to_be_bytes().into()),
        (Ok(rgba), 8) if is_hex => Ok(rgba.to_be_bytes().into()),
        _ => Err("expected hex digits as RRGGBB or RRGGBBAA, such as 80402080".to_owned()),
    }
}

/// `WxH`, in pixels.
pub fn size(text: &str) -> Result<(u32, u32), String> {
    let sides = text.split_once(['x', 'X', '×']);
    let size = sides.and_then(|(w, h)| Some((w.trim().parse().ok()?, h.trim().parse().ok()?)));
    size.ok_or_else(|| "expected a width and a height, such as 640x448".to_owned())
}

/// A finite number.
pub fn number(text: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| "expected a number, such as 1.5".to_owned())
}

/// `X,Y`.
pub fn point(text: &str) -> Result<Point, String> {
    let pair = text.split_once(',').and_then(|(x, y)| number(x).ok().zip(number(y).ok()));
    let (x, y) = pair.ok_or("expected two numbers, such as 8,24.5")?;
    Ok(Point::new(x, y))
}

/// `X,Y`, or one number for both.
pub fn scale(text: &str) -> Result<[f64; 2], String> {
    let scale = number(text).map(|both| [both; 2]).or_else(|_| point(text).map(|p| [p.x, p.y]));
    scale.map_err(|_| "expected one or two numbers, such as 2 or 1.5,1".to_owned())
}

/// `libpfont` or `sprite`.
pub fn style(text: &str) -> Result<Style, String> {
    choice(STYLES, text)
}

/// `nearest` or `bilinear`.
pub fn filter(text: &str) -> Result<Filter, String> {
    choice(FILTERS, text)
}

/// The name of a pixel format, such as `t4` or `PSMCT32`.
pub(super) fn psm(text: &str) -> Result<Psm, String> {
    let lower = text.trim().to_ascii_lowercase();
    let names = Psm::ALL.map(|psm| (psm_name(psm), psm));
    choice(&names, lower.strip_prefix("psm").unwrap_or(&lower))
}

pub(super) fn psm_name(psm: Psm) -> String {
    psm.name().trim_start_matches("PSM").to_ascii_lowercase()
}

pub(super) fn choice<T: Copy>(choices: &[(impl AsRef<str>, T)], text: &str) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| name.as_ref().eq_ignore_ascii_case(text.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|(name, _)| name.as_ref()).collect();
        format!("expected one of {}", names.join(", "))
    })
}

pub(super) fn name_of<T: PartialEq>(choices: &[(&'static str, T)], value: T) -> &'static str {
    choices.iter().find(|(_, own)| *own == value).map_or("", |&(name, _)| name)
}

pub(super) fn hex(colour: Rgba) -> String {
    format!("{:08x}", u32::from_be_bytes(colour.to_array()))
}
