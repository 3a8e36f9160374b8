//! A picture that can be zoomed and panned. Each of its pixels covers whole pixels of the display.

use egui::{
    Color32, ColorImage, Context, Event, MouseWheelUnit, Painter, Pos2, Rect, Sense, Stroke,
    StrokeKind, TextureFilter, TextureHandle, TextureOptions, Ui, Vec2, pos2, vec2,
};
use gs::{Picture, Rgba};

use super::theme;

/// Display pixels to a picture's pixel.
const ZOOMS: [f32; 16] =
    [0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 96.0];
const LARGEST_FIT: f32 = 24.0;
/// How far a touchpad scrolls for one step of zoom, in points.
const SCROLL_PER_STEP: f32 = 40.0;

/// A texture that is made again only when what it is made from changes.
pub(super) struct Image<K>(Option<(K, TextureHandle, Vec2)>);

impl<K> Default for Image<K> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq> Image<K> {
    /// Returns the texture and the picture's size.
    pub(super) fn get<P: std::borrow::Borrow<Picture>>(
        &mut self,
        context: &Context,
        key: K,
        picture: impl FnOnce() -> P,
        colour: impl Fn(Rgba) -> Color32,
    ) -> (egui::TextureId, Vec2) {
        self.0.take_if(|(old, ..)| *old != key);
        let (_, texture, size) = self.0.get_or_insert_with(|| {
            let picture = picture();
            let (width, height) = (picture.borrow().width(), picture.borrow().height());
            // A picture too large for the adapter is thinned out.
            let most = context.input(|input| input.max_texture_side) as u32;
            let step = width.max(height).div_ceil(most).max(1);
            let shown = gs::Rect::new(0, 0, width.div_ceil(step), height.div_ceil(step));
            let pixels =
                shown.pixels().map(|(x, y)| colour(picture.borrow().pixel(x * step, y * step)));
            let image =
                ColorImage::new([shown.width as usize, shown.height as usize], pixels.collect());
            let options =
                TextureOptions { minification: TextureFilter::Linear, ..TextureOptions::NEAREST };
            (
                key,
                context.load_texture("picture", image, options),
                vec2(width as f32, height as f32),
            )
        });
        (texture.id(), *size)
    }
}

/// The zoom and pan of one pane.
#[derive(Default)]
pub(super) struct Canvas {
    /// Until the user zooms or pans, the picture is fitted to the pane.
    manual: bool,
    zoom: f32,
    /// The place in the picture that lies in the middle of the pane.
    centre: Pos2,
    scrolled: f32,
}

/// A canvas as it was just drawn, to draw on top of. Places are in the picture's pixels.
pub(super) struct View {
    pub(super) painter: Painter,
    pub(super) hovered: Option<(u32, u32)>,
    pub(super) clicked: Option<(u32, u32)>,
    /// Points to a picture's pixel.
    pub(super) scale: f32,
    dragged: bool,
    origin: Pos2,
    size: Vec2,
}

impl Canvas {
    pub(super) fn fit(&mut self) {
        self.manual = false;
    }

    pub(super) fn zoom_by(&mut self, steps: i32) {
        for _ in 0..steps.abs() {
            let next = match steps > 0 {
                true => ZOOMS.into_iter().find(|&zoom| zoom > self.zoom),
                false => ZOOMS.into_iter().rfind(|&zoom| zoom < self.zoom),
            };
            (self.manual, self.zoom) = (true, next.unwrap_or(self.zoom));
        }
    }

    pub(super) fn controls(&mut self, ui: &mut Ui) {
        if ui.selectable_label(!self.manual, "Fit").clicked() {
            self.fit();
        }
        let steps =
            [("−", -1), ("+", 1)].map(|(name, step)| step * i32::from(ui.button(name).clicked()));
        self.zoom_by(steps.iter().sum());
        ui.add(egui::Label::new(format!("{:.0}%", self.zoom * 100.0)).extend());
    }

    /// Fills the rest of `ui`. Fitting shows `home`, or else the whole picture.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        (texture, size): (egui::TextureId, Vec2),
        home: Option<Rect>,
    ) -> View {
        let (response, painter) = ui.allocate_painter(
            ui.available_size().max(Vec2::splat(16.0)),
            Sense::CLICK | Sense::DRAG,
        );
        let (pane, density) = (response.rect, ui.pixels_per_point());
        let whole = Rect::from_min_size(Pos2::ZERO, size);
        let before = self.zoom;
        if !self.manual {
            self.fit_to(home.unwrap_or(whole), size, pane.size() * density);
        }
        if response.dragged() {
            self.manual = true;
            self.centre -= response.drag_delta() * density / self.zoom;
        }
        if let Some(pointer) = response.hover_pos() {
            let (offset, old) = ((pointer - pane.center()) * density, self.zoom);
            let steps = self.wheel_steps(ui);
            self.zoom_by(steps);
            self.centre += offset / old - offset / self.zoom;
        }
        self.centre = whole.clamp(self.centre);
        if self.zoom != before {
            // The controls above have shown the old zoom.
            ui.ctx().request_repaint();
        }

        let origin =
            (pane.center() * density - self.centre.to_vec2() * self.zoom).round() / density;
        let scale = self.zoom / density;
        let unit = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        painter.rect_filled(pane, 0, theme::MAT);
        painter.image(texture, Rect::from_min_size(origin, size * scale), unit, Color32::WHITE);
        let pixel = |pointer: Pos2| {
            let place = ((pointer - origin) / scale).floor();
            let inside = place.min_elem() >= 0.0 && place.x < size.x && place.y < size.y;
            inside.then_some((place.x as u32, place.y as u32))
        };
        let hovered = response.hover_pos().and_then(pixel);
        let clicked =
            response.interact_pointer_pos().and_then(pixel).filter(|_| response.clicked());
        View { painter, hovered, clicked, scale, dragged: response.dragged(), origin, size }
    }

    /// Shows a second picture at the zoom and the place that the first one has set.
    pub(super) fn show_again(&mut self, ui: &mut Ui, image: (egui::TextureId, Vec2)) -> View {
        let mut twin = Self { manual: true, ..*self };
        let view = twin.show(ui, image, None);
        self.scrolled = twin.scrolled;
        if view.dragged || twin.zoom != self.zoom {
            *self = twin;
        }
        view
    }

    /// `room` is in display pixels.
    fn fit_to(&mut self, home: Rect, size: Vec2, room: Vec2) {
        let exact = (room / home.size()).min_elem();
        self.zoom = if exact < 1.0 { exact } else { exact.floor().min(LARGEST_FIT) };
        // No room goes to waste beyond an edge while part of the picture is hidden.
        let half = (room / self.zoom).min(size) / 2.0;
        self.centre = home.center().max(half.to_pos2()).min((size - half).to_pos2());
    }

    fn wheel_steps(&mut self, ui: &Ui) -> i32 {
        let steps = |event: &Event| match *event {
            Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                delta.y / SCROLL_PER_STEP
            }
            Event::MouseWheel { delta, .. } => delta.y,
            Event::Zoom(factor) => factor.log2() * 3.0,
            _ => 0.0,
        };
        self.scrolled += ui.input(|input| input.events.iter().map(steps).sum::<f32>());
        let whole = self.scrolled.trunc();
        self.scrolled -= whole;
        whole as i32
    }
}

impl View {
    /// Where a place of the picture lies in the window.
    pub(super) fn place(&self, [x, y]: [f32; 2]) -> Pos2 {
        self.origin + vec2(x, y) * self.scale
    }

    /// The pixels that can be seen.
    pub(super) fn visible(&self) -> gs::Rect {
        let clip = self.painter.clip_rect();
        let within =
            |corner: Pos2| ((corner - self.origin) / self.scale).clamp(Vec2::ZERO, self.size);
        let (min, max) = (within(clip.min).floor(), within(clip.max).ceil());
        gs::Rect::new(min.x as u32, min.y as u32, (max.x - min.x) as u32, (max.y - min.y) as u32)
    }

    /// Lines every so many pixels, unless they would be less than `least` points apart.
    pub(super) fn grid(&self, (across, down): (u32, u32), colour: Color32, least: f32) {
        if (across.min(down) as f32) * self.scale < least {
            return;
        }
        let seen = self.visible();
        let (area, stroke) = (self.area(seen), self.hairline(colour));
        for x in (seen.x.next_multiple_of(across)..=seen.columns().end).step_by(across as usize) {
            self.painter.vline(self.place([x as f32, 0.0]).x, area.y_range(), stroke);
        }
        for y in (seen.y.next_multiple_of(down)..=seen.rows().end).step_by(down as usize) {
            self.painter.hline(area.x_range(), self.place([0.0, y as f32]).y, stroke);
        }
    }

    pub(super) fn area(&self, pixels: gs::Rect) -> Rect {
        let corner = |x: u32, y: u32| self.place([x as f32, y as f32]);
        Rect::from_min_max(
            corner(pixels.x, pixels.y),
            corner(pixels.columns().end, pixels.rows().end),
        )
    }

    pub(super) fn frame(&self, pixels: gs::Rect, colour: Color32) {
        self.painter.rect_stroke(self.area(pixels), 0, (1.0, colour), StrokeKind::Inside);
    }

    /// Rings a pixel, leaving it to be seen. The ring is large enough to find at any zoom.
    pub(super) fn light(&self, [x, y]: [f32; 2]) {
        let ring = Rect::from_center_size(
            self.place([x + 0.5, y + 0.5]),
            Vec2::splat(self.scale.max(3.0)),
        );
        self.painter.rect_stroke(ring, 0, (2.0, theme::LIT), StrokeKind::Outside);
    }

    pub(super) fn hairline(&self, colour: Color32) -> Stroke {
        Stroke::new(1.0 / self.painter.pixels_per_point(), colour)
    }
}
