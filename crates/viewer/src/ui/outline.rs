//! The outlines of primitives, on the picture and on their texture.

use gs::{Draw, Shape, Vertex};

use super::canvas::View;
use super::theme;

/// A draw with more primitives has only its last so many outlined.
const MAX_PRIMITIVES: usize = 4096;
/// Further out than this, a place is of no use and may not be drawable.
const FAR: f32 = 1e5;

/// `corners` gives the place of each vertex of a primitive, in the view's pixels.
pub(super) fn primitives(
    view: &View,
    draw: &Draw<'_>,
    corners: impl Fn(&[Vertex]) -> Vec<[f32; 2]>,
) {
    // Many lines would hide what they are about.
    let alpha = if draw.primitives().len() > 1 { 0.55 } else { 1.0 };
    let stroke = egui::Stroke::new(1.0, theme::OUTLINE.gamma_multiply(alpha));
    for vertices in draw.primitives().rev().take(MAX_PRIMITIVES) {
        let mut corners = corners(vertices);
        if !corners.as_flattened().iter().all(|n| n.abs() < FAR) {
            continue;
        }
        if let (Shape::Sprite, &[[left, top], [right, bottom]]) = (draw.state.shape(), &corners[..])
        {
            corners = vec![[left, top], [right, top], [right, bottom], [left, bottom]];
        }
        let points: Vec<_> = corners.into_iter().map(|corner| view.place(corner)).collect();
        match points[..] {
            [point] => _ = view.painter.circle_stroke(point, 4.0, stroke),
            _ => {
                for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
                    view.painter.line_segment([from, to], stroke);
                }
            }
        }
    }
}
