//! Simulated upscalers. Like a GPU, and unlike the ideal picture, they draw larger primitives.

use gs::reg::{Filter, PrimKind, Scissor, St, Wrap, XyOffset, Xyz};
use gs::{Backend, BackendError, Command, Draw, DrawState, Memory, Picture, Profile, Rect, Vertex};
use gs_soft::Soft;
use program::Program;
use upscale::Scale;

/// Room left of and above the frame for vertices, in output pixels.
const GUARD: f64 = 256.0;

/// The default is a plain upscaler: the native sample is the first of each pixel's.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Renderer {
    /// "Half-pixel offset": the samples lie around the native one.
    pub(crate) centred: bool,
    /// "Round sprite": samples keep to the texels that the GS reads.
    pub(crate) confined: bool,
    /// "Align sprite": a quad covers just the native pixels that it does on the GS.
    pub(crate) aligned: bool,
    /// Native pixels added to each textured vertex.
    pub(crate) pixels: [f64; 2],
    /// Texels added to each coordinate.
    pub(crate) texels: [f64; 2],
}

impl Renderer {
    pub(crate) const PLAIN: Self = Self {
        centred: false,
        confined: false,
        aligned: false,
        pixels: [0.0; 2],
        texels: [0.0; 2],
    };
    pub(crate) const HALF_PIXEL: Self = Self { centred: true, ..Self::PLAIN };
    pub(crate) const ROUND_SPRITE: Self = Self { confined: true, ..Self::PLAIN };
    pub(crate) const CAREFUL: Self = Self { aligned: true, centred: true, ..Self::ROUND_SPRITE };

    pub(crate) fn draw(self, program: &Program, scale: Scale) -> Picture {
        self.draw_with((program.width, program.height), scale, |part| {
            program.picture(program.play(part, Profile::Ideal).unwrap().memory().unwrap())
        })
    }

    /// Draws the large picture one native-size part at a time, so memory is laid out as ever.
    pub(crate) fn draw_with(
        self,
        (width, height): (u32, u32),
        scale: Scale,
        play: impl Fn(&mut dyn Backend) -> Picture,
    ) -> Picture {
        let (n, mut soft) = (scale.get(), Soft::new());
        let part = |(x, y): (u32, u32)| {
            let window = Rect::new(x * width, y * height, width, height);
            play(&mut Part { renderer: self, n, window, soft: &mut soft })
        };
        let parts: Vec<Picture> = Rect::new(0, 0, n, n).pixels().map(part).collect();
        Picture::from_fn(n * width, n * height, |x, y| {
            parts[(y / height * n + x / width) as usize].pixel(x % width, y % height)
        })
    }
}

/// The native picture with each pixel repeated.
pub(crate) fn enlarged(native: &Picture, scale: Scale) -> Picture {
    let n = scale.get();
    Picture::from_fn(n * native.width(), n * native.height(), |x, y| native.pixel(x / n, y / n))
}

/// The native picture, stretched with a bilinear filter.
pub(crate) fn smoothed(native: &Picture, scale: Scale) -> Picture {
    let (n, width, height) = (scale.get(), native.width(), native.height());
    let taps = |at: u32, size: u32| {
        let place = ((at as f32 + 0.5) / n as f32 - 0.5).max(0.0);
        [(place as u32, 1.0 - place.fract()), ((place as u32 + 1).min(size - 1), place.fract())]
    };
    Picture::from_fn(n * width, n * height, |x, y| {
        let mut sum = [0.5; 4];
        for ((x, across), (y, down)) in
            taps(x, width).into_iter().flat_map(|x| taps(y, height).map(|y| (x, y)))
        {
            let colour = native.pixel(x, y).to_array();
            (0..4).for_each(|i| sum[i] += f32::from(colour[i]) * across * down);
        }
        sum.map(|level| level as u8).into()
    })
}

struct Part<'a> {
    renderer: Renderer,
    n: u32,
    window: Rect,
    soft: &'a mut Soft,
}

impl Backend for Part<'_> {
    fn load(&mut self, memory: &Memory) {
        self.soft.load(memory);
    }

    fn execute(&mut self, command: &Command<'_>) {
        match command {
            Command::Draw(draw) => draw.primitives().for_each(|it| self.draw(*draw.state, it)),
            other => self.soft.execute(other),
        }
    }

    fn memory(&mut self) -> Result<&Memory, BackendError> {
        self.soft.memory()
    }
}

impl Part<'_> {
    fn draw(&mut self, mut state: DrawState, vertices: &[Vertex]) {
        let size = [state.tex0.tw(), state.tex0.th()].map(|log2| f64::from(1u32 << log2));
        let [across, down] = [0, 1].map(|axis| {
            let one = |vertex: &Vertex| {
                let at = <[i32; 2]>::from(state.window(vertex))[axis];
                let texel = match state.prim.fst() {
                    true => f64::from([vertex.u, vertex.v][axis]) / 16.0,
                    false => f64::from([vertex.st.s(), vertex.st.t()][axis]) * size[axis],
                };
                (f64::from(at) / 16.0, texel)
            };
            let corners = vertices.iter().map(one).collect();
            self.along(&mut state, axis, corners)
        });
        let place = |at: f64| (16.0 * (at + GUARD)).round() as u16;
        let moved = vertices.iter().zip(across.iter().zip(&down)).map(|(&vertex, (x, y))| {
            let mut vertex = vertex;
            vertex.xyz = Xyz::at(place(x.0), place(y.0)).with_z(vertex.xyz.z());
            vertex.st = St::at((x.1 / size[0]) as f32, (y.1 / size[1]) as f32);
            vertex.rgbaq = vertex.rgbaq.with_q(1.0);
            vertex
        });
        let (window, scissor, n) = (self.window, state.scissor.area(), self.n);
        let span = |range: std::ops::Range<u32>, origin: u32| {
            (range.start * n) as i32 - origin as i32..(range.end * n) as i32 - origin as i32
        };
        let whole = Rect::new(0, 0, window.width, window.height);
        let Some(scissor) =
            whole.clip(span(scissor.columns(), window.x), span(scissor.rows(), window.y))
        else {
            return;
        };
        state.scissor = Scissor::around(scissor);
        state.xyoffset =
            XyOffset(0).with_ofx(place(window.x.into())).with_ofy(place(window.y.into()));
        state.prim = state.prim.with_fst(false);
        self.soft.execute(&Command::Draw(Draw::new(&state, &moved.collect::<Vec<_>>())));
    }

    /// Takes one axis of each vertex from native pixels and texels to output pixels and texels.
    fn along(
        &self,
        state: &mut DrawState,
        axis: usize,
        corners: Vec<(f64, f64)>,
    ) -> Vec<(f64, f64)> {
        let (Renderer { centred, confined, aligned, pixels, texels }, n) =
            (self.renderer, f64::from(self.n));
        let by_place = |a: &&(f64, f64), b: &&(f64, f64)| a.0.total_cmp(&b.0);
        let (low, high) =
            (*corners.iter().min_by(by_place).unwrap(), *corners.iter().max_by(by_place).unwrap());
        let texel = |at: f64| low.1 + (at - low.0) * (high.1 - low.1) / (high.0 - low.0);
        let is_quad = state.prim.kind() != PrimKind::TriangleFan && low.0 < high.0;
        let (first, last) = (texel(low.0.ceil()), texel(high.0.ceil() - 1.0));
        let (least, most) = match state.tex1.mmag() {
            Filter::Nearest => (first.min(last), first.max(last)),
            Filter::Bilinear => (first.min(last) - 0.5, (first.max(last) - 0.5).ceil()),
        };
        if confined && is_quad {
            let (clamp, least, most) = (state.clamp, least as u16, most as u16);
            state.clamp = match axis {
                0 => clamp.with_wms(Wrap::RegionClamp).with_minu(least).with_maxu(most),
                _ => clamp.with_wmt(Wrap::RegionClamp).with_minv(least).with_maxv(most),
            };
        }
        // Unfiltered texels that start on whole pixels are in the right place as they are.
        let is_on_edge = state.tex1.mmag() == Filter::Nearest && first.fract() == 0.0;
        let one = |(mut at, mut coordinate): (f64, f64)| {
            if aligned && is_quad {
                coordinate = texel(at.ceil() - if is_on_edge { 0.0 } else { 0.5 });
                at = at.ceil() - 0.5;
            }
            at += if state.prim.tme() { pixels[axis] } else { 0.0 };
            (at * n + if centred { (n - 1.0) / 2.0 } else { 0.0 }, coordinate + texels[axis])
        };
        corners.into_iter().map(one).collect()
    }
}
