//! Which primitives belong together, and which of them make a flat quad.

use gs::{DrawState, Rect, Shape, Vertex};

/// A vertex in pixels and texels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Corner {
    pub(super) at: [f64; 2],
    pub(super) texel: [f64; 2],
}

/// How U and V, the outer index, change for a pixel across and a pixel down.
pub(super) type Gradient = [[f64; 2]; 2];

/// What a figure is, for the purpose of upscaling it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// A sprite, or triangles that could be one. U runs down the screen if it is `turned`.
    Upright { turned: bool },
    /// A flat textured quad that is rotated or slanted.
    Tilted,
    /// Some other flat shape without a texture.
    Plain,
    /// Anything else made of triangles: 3D.
    Solid,
    /// Points and lines.
    Thin,
}

/// A sprite, or a run of triangles that join up and share a depth and a mapping.
pub(super) struct Figure<'a> {
    pub(super) state: &'a DrawState,
    pub(super) vertices: &'a [Vertex],
    pub(super) form: Form,
}

/// Splits a draw into figures.
pub(super) fn figures<'a>(
    state: &'a DrawState,
    mut rest: &'a [Vertex],
) -> impl Iterator<Item = Figure<'a>> {
    std::iter::from_fn(move || {
        let (count, form) = match state.shape() {
            _ if rest.is_empty() => return None,
            Shape::Point | Shape::Line => (rest.len(), Form::Thin),
            Shape::Sprite => (2, Form::Upright { turned: false }),
            Shape::Triangle => leading_triangles(state, rest),
        };
        Some(Figure { state, vertices: rest.split_off(..count)?, form })
    })
}

impl Figure<'_> {
    /// The native pixels that hold it, if the scissor leaves any.
    pub(super) fn area(&self) -> Option<Rect> {
        let [columns, rows] = [0, 1].map(|axis| {
            let (least, most) = extent(self.corners().map(|corner| corner.at[axis]));
            least.ceil() as i32..most.ceil() as i32
        });
        self.state.scissor.area().clip(columns, rows)
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = Corner> + Clone {
        // A sprite has one Q, its second vertex's, and so has any flat figure.
        let last = &self.vertices[self.vertices.len() - 1];
        self.vertices.iter().map(|vertex| corner(self.state, vertex, last.rgbaq.q()))
    }
}

fn corner(state: &DrawState, vertex: &Vertex, q: f32) -> Corner {
    let (x, y) = state.window(vertex);
    let texel = match (state.prim.tme(), state.prim.fst()) {
        (false, _) => [0.0; 2],
        (true, true) => [vertex.u, vertex.v].map(|sixteenths| f64::from(sixteenths) / 16.0),
        (true, false) => {
            let ([width, height], q) = (st_unit(state), f64::from(q));
            [f64::from(vertex.st.s()) / q * width, f64::from(vertex.st.t()) / q * height]
        }
    };
    // Far beyond any texture, and yet safe to count in whole numbers.
    let tame = |at: f64| if at.is_nan() { 0.0 } else { at.clamp(-1e6, 1e6) };
    Corner { at: [x, y].map(|sixteenths| f64::from(sixteenths) / 16.0), texel: texel.map(tame) }
}

/// The texels that an S and a T of 1 stand for.
pub(super) fn st_unit(state: &DrawState) -> [f64; 2] {
    [state.tex0.tw(), state.tex0.th()].map(|log2| f64::from(1u32 << log2))
}

/// The least and greatest of some numbers.
pub(super) fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), at| (least.min(at), most.max(at)))
}

/// The number of vertices in the first figure of `vertices`, and its form.
fn leading_triangles(state: &DrawState, vertices: &[Vertex]) -> (usize, Form) {
    let perspective = state.prim.tme() && !state.prim.fst();
    let depth = |at: &Vertex| (at.xyz.z(), perspective.then(|| at.rgbaq.q().to_bits()));
    let mut triangles: Vec<[Corner; 3]> = Vec::new();
    // The gradient of the largest triangle, which rounding of the vertices harms the least.
    let (mut largest, mut gradient) = (0.0, Gradient::default());
    for triangle in vertices.as_chunks::<3>().0 {
        if triangle.iter().any(|vertex| depth(vertex) != depth(&vertices[0])) {
            break;
        }
        let corners = triangle.each_ref().map(|vertex| corner(state, vertex, vertex.rgbaq.q()));
        let shared = |last: &[Corner; 3]| corners.iter().filter(|at| last.contains(at)).count();
        let (size, own) = (area(corners.map(|corner| corner.at)), gradient_of(corners));
        let bends = size > 0.0 && largest > 0.0 && !alike(own, gradient);
        if bends || triangles.last().is_some_and(|last| shared(last) < 2) {
            break;
        }
        if size > largest {
            (largest, gradient) = (size, own);
        }
        triangles.push(corners);
    }
    (3 * triangles.len().max(1), form(state, &triangles, gradient))
}

fn form(state: &DrawState, triangles: &[[Corner; 3]], [du, dv]: Gradient) -> Form {
    let fills_box = |place: fn(Corner) -> [f64; 2], share: f64| {
        let side = |axis: usize| {
            let (least, most) = extent(triangles.iter().flatten().map(|&at| place(at)[axis]));
            most - least
        };
        let covered: f64 = triangles.iter().map(|corners| area(corners.map(place))).sum();
        covered >= side(0) * side(1) * share
    };
    let slight = |a: f64, b: f64| a.abs().max(b.abs()) < 1e-4;
    match state.prim.tme() {
        _ if triangles.is_empty() => Form::Solid,
        false if fills_box(|corner| corner.at, 1.0) => Form::Upright { turned: false },
        false => Form::Plain,
        true if triangles.len() < 2 => Form::Solid,
        true if slight(du[1], dv[0]) => Form::Upright { turned: false },
        true if slight(du[0], dv[1]) => Form::Upright { turned: true },
        // Some of libpfont's fans lack a corner.
        true if fills_box(|corner| corner.texel, 0.6) => Form::Tilted,
        true => Form::Solid,
    }
}

fn cross([a, b, c]: [[f64; 2]; 3]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
}

fn area(points: [[f64; 2]; 3]) -> f64 {
    cross(points).abs() / 2.0
}

/// Not a number if the triangle has no area.
fn gradient_of(corners: [Corner; 3]) -> Gradient {
    let whole = cross(corners.map(|corner| corner.at));
    [0, 1].map(|axis| {
        let across = cross(corners.map(|corner| [corner.texel[axis], corner.at[1]]));
        let down = cross(corners.map(|corner| [corner.at[0], corner.texel[axis]]));
        [across / whole, down / whole]
    })
}

/// Whether two gradients differ by no more than a sixteenth of a pixel does to a thin triangle.
fn alike(a: Gradient, b: Gradient) -> bool {
    (0..2).all(|i| (a[i][0] - b[i][0]).hypot(a[i][1] - b[i][1]) <= b[i][0].hypot(b[i][1]) / 4.0)
}
