//! A small picture drawn with the terminal's characters.

use std::io::{IsTerminal, Write};

use anstyle::{Ansi256Color, Color, RgbColor, Style};
use gs::{Picture, Rect};

use crate::ui;

const MAX_COLUMNS: u32 = 160;
const MAX_ROWS: u32 = 20;

type Rgb = [u8; 3];

/// The colours that a terminal can show.
#[derive(Clone, Copy)]
enum Depth {
    None,
    Palette,
    Direct,
}

/// Shows `picture`, if standard output is a terminal.
pub(crate) fn show(picture: &Picture) {
    let stdout = std::io::stdout();
    if !stdout.is_terminal() {
        return;
    }
    let depth = if anstream::AutoStream::choice(&stdout) == anstream::ColorChoice::Never {
        Depth::None
    } else if std::env::var("COLORTERM").is_ok_and(|value| value == "truecolor" || value == "24bit")
    {
        Depth::Direct
    } else {
        Depth::Palette
    };
    let columns = u32::from(console::Term::stdout().size().1).clamp(1, MAX_COLUMNS);
    // The picture is in its file; losing the preview is no failure.
    let _ = ui::stdout().write_all(draw(picture, columns, depth).as_bytes());
}

/// Each character shows two pixels, one above the other.
fn draw(picture: &Picture, columns: u32, depth: Depth) -> String {
    let rows = shrink(picture, columns);
    let background = rows[0][0];
    let mut text = String::new();
    for pair in rows.chunks(2) {
        for (&upper, &lower) in pair[0].iter().zip(&pair[pair.len() - 1]) {
            text += &match depth {
                Depth::None => shade(upper, lower, background).to_string(),
                Depth::Palette => half_block(nearest_of_256(upper), nearest_of_256(lower)),
                Depth::Direct => half_block(direct(upper), direct(lower)),
            };
        }
        text += if matches!(depth, Depth::None) { "\n" } else { "\x1b[0m\n" };
    }
    text
}

/// Averages squares of pixels, of the smallest size that makes the picture fit.
fn shrink(picture: &Picture, columns: u32) -> Vec<Vec<Rgb>> {
    let (width, height) = (picture.width(), picture.height());
    let step = width.div_ceil(columns).max(height.div_ceil(2 * MAX_ROWS));
    let mean = |x: u32, y: u32| {
        let square = Rect::new(x, y, step.min(width - x), step.min(height - y));
        [0, 1, 2].map(|channel| {
            let values = square.pixels().map(|(x, y)| picture.pixel(x, y).to_array()[channel]);
            (values.map(u64::from).sum::<u64>() / square.area()) as u8
        })
    };
    let starts = |side: u32| (0..side).step_by(step as usize);
    starts(height).map(|y| starts(width).map(|x| mean(x, y)).collect()).collect()
}

fn half_block(upper: Color, lower: Color) -> String {
    format!("{}▀", Style::new().fg_color(Some(upper)).bg_color(Some(lower)))
}

fn direct([r, g, b]: Rgb) -> Color {
    RgbColor(r, g, b).into()
}

/// xterm's palette has a 6x6x6 cube from 16 and 24 greys from 232.
fn nearest_of_256(rgb: Rgb) -> Color {
    let (least, most) = (rgb[0].min(rgb[1]).min(rgb[2]), rgb[0].max(rgb[1]).max(rgb[2]));
    let [r, g, b] = rgb.map(|level| if level < 48 { 0 } else { (level.max(75) - 35) / 40 });
    let grey = 232 + (least.midpoint(most).saturating_sub(3) / 10).min(23);
    Ansi256Color(if most - least < 32 { grey } else { 16 + 36 * r + 6 * g + b }).into()
}

/// Without colour, ink is whatever stands out from the background.
fn shade(upper: Rgb, lower: Rgb, background: Rgb) -> char {
    let is_ink =
        |pixel: Rgb| (0..3).any(|channel| pixel[channel].abs_diff(background[channel]) > 64);
    match (is_ink(upper), is_ink(lower)) {
        (false, false) => ' ',
        (true, false) => '▀',
        (false, true) => '▄',
        (true, true) => '█',
    }
}

#[cfg(test)]
mod tests {
    use gs::Rgba;

    use super::*;

    fn diagonal(width: u32, height: u32) -> Picture {
        let level = |x, y| if x == y + 1 { 255 } else { 0 };
        Picture::from_fn(width, height, |x, y| Rgba::new(level(x, y), 0, 0, 255))
    }

    #[test]
    fn each_depth_shows_two_pixels_a_character() {
        assert_eq!(draw(&diagonal(4, 3), 80, Depth::None), " ▀▄ \n   █\n");
        assert!(
            draw(&diagonal(2, 2), 80, Depth::Direct).contains("38;2;255;0;0m\x1b[48;2;0;0;0m▀")
        );
        assert!(draw(&diagonal(2, 2), 80, Depth::Palette).contains("38;5;196m"));
    }

    #[test]
    fn any_picture_fits_the_terminal() {
        for (width, height) in [(1, 1), (2048, 1), (1, 2048), (641, 449)] {
            let text = draw(&diagonal(width, height), 80, Depth::None);
            assert!((1..=MAX_ROWS as usize).contains(&text.lines().count()));
            assert!(text.lines().all(|line| (1..=80).contains(&line.chars().count())));
        }
    }
}
