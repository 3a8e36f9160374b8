//! Comparing the emulator with the model at the end of a frame, in every buffer that was written.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use experiment::{Damage, Lab, Leeway, Run, Specimen, View};
use gs::reg::{Address, Scissor, Test, XyOffset, Xyz, Zbuf};
use gs::{Block, Buffer, BufferWidth, Memory, Page, Picture, Psm, Rect};
use play::NoPicture;
use program::script::{Op, Work};

use crate::parts::{End, Part};

/// The buffers of one frame that are looked at, where each look costs a run.
const MOST_LOOKS: usize = 4;

/// A place where the emulator is wrong.
pub(crate) struct Lead {
    pub(crate) part: Rc<Part>,
    /// The steps of the frame.
    pub(crate) steps: Range<usize>,
    pub(crate) frame: u64,
    pub(crate) view: View,
    pub(crate) seen: Result<Picture, NoPicture>,
    pub(crate) damage: Damage,
    /// The pixels of the view that the user asked about.
    pub(crate) region: Option<Rect>,
}

impl Lead {
    pub(crate) fn run(&self) -> Run {
        let specimen = self.part.whole.keep(|step| step < self.steps.end).with_view(self.view);
        Run::judged(specimen, self.seen.clone(), self.damage.clone())
    }
}

/// Compares what `steps` of `part` leave. `None` if the emulator could not be asked.
pub(crate) fn look(
    lab: &Lab<'_>,
    leeway: &Leeway,
    part: &Rc<Part>,
    (steps, end): (Range<usize>, End),
    region: Option<Rect>,
) -> Option<Vec<Lead>> {
    let specimen = part.whole.keep(|step| step < steps.end);
    let shown = end.display.frame();
    let written = Written::by(&specimen, steps.start);
    let mut views: Vec<View> =
        shown.iter().map(|&(buffer, area)| View::onto(buffer, area)).collect();
    if region.is_none() {
        views.extend(
            written.targets.iter().filter(|it| shown.is_none_or(|at| at.0.base != it.frame.base)),
        );
    }
    let region =
        region.zip(shown).map(|(at, (_, area))| Rect { x: at.x + area.x, y: at.y + area.y, ..at });
    let lead = |view, seen, damage| Lead {
        part: part.clone(),
        steps: steps.clone(),
        frame: end.frame,
        view,
        seen,
        damage,
        region,
    };

    let first = *views.first().unwrap_or(&specimen.view);
    let mut seen: Vec<(View, Picture)> = Vec::new();
    match lab.memory(&specimen.with_view(first)) {
        Some(Err(nothing)) => return Some(vec![lead(first, Err(nothing), Damage::default())]),
        Some(Ok(memory)) => {
            if region.is_none() {
                views.extend(
                    written.stray_page(&memory, &specimen.memory_after(leeway.profiles[0])),
                );
            }
            seen.extend(views.iter().map(|view| (*view, view.picture(&memory))));
        }
        None => {
            for &view in views.iter().chain(&written.uploads).take(if region.is_some() {
                1
            } else {
                MOST_LOOKS
            }) {
                match lab.picture(&specimen.with_view(view)) {
                    Some(Ok(picture)) => seen.push((view, picture)),
                    Some(Err(nothing)) => {
                        return Some(vec![lead(view, Err(nothing), Damage::default())]);
                    }
                    None => {}
                }
            }
            if seen.is_empty() && !views.is_empty() {
                return None;
            }
        }
    }
    let pairs: Vec<_> = seen.iter().map(|(view, picture)| (*view, picture)).collect();
    let judged = leeway.judge_views(&specimen, &pairs).into_iter().zip(seen);
    let leads = judged.filter_map(|(mut damage, (view, picture))| {
        damage.pixels.retain(|&((x, y), _)| region.is_none_or(|region| region.contains(x, y)));
        (damage.count(1) > 0).then(|| lead(view, Ok(picture), damage))
    });
    Some(leads.collect())
}

/// What a script writes.
#[derive(Default)]
struct Written {
    /// The buffers that the frame draws or copies to and that are not reused, the latest first.
    targets: Vec<View>,
    /// Likewise for its uploads.
    uploads: Vec<View>,
    /// Every page whose content may differ freely: those of frames and Z buffers.
    drawn: BTreeSet<Page>,
}

impl Written {
    /// The frame begins at step `first`.
    fn by(specimen: &Specimen, first: usize) -> Self {
        // Each buffer and its extent, in the order of their last use, with that step and its work.
        let mut buffers: Vec<(Buffer, Rect, usize, Option<Work>)> = Vec::new();
        let mut number = 0;
        specimen.script.each_step(|step, settings| {
            let mut note = |buffer: Buffer, mut area: Rect, work| {
                if let Some(at) = buffers.iter().rposition(|it| (it.0, it.3) == (buffer, work)) {
                    let (_, old, ..) = buffers.remove(at);
                    let far = |of: fn(Rect) -> Range<u32>| of(old).end.max(of(area).end);
                    area = Rect::new(0, 0, far(Rect::columns), far(Rect::rows));
                }
                buffers.push((buffer, area, number, work));
            };
            match step.work {
                Work::Primitive => {
                    let offset = XyOffset(settings.selected(Address::XYOFFSET_1));
                    let vertex = |at: usize| {
                        if let Op::Write(it) = &specimen.script.ops[at] {
                            Xyz(it.value)
                        } else {
                            Xyz(0)
                        }
                    };
                    let far = |of: fn(Xyz) -> u16, offset: u16| {
                        step.ops()
                            .map(|at| u32::from(of(vertex(at)).saturating_sub(offset)).div_ceil(16))
                            .into_iter()
                            .fold(1, u32::max)
                    };
                    let scissor = Scissor(settings.selected(Address::SCISSOR_1)).area();
                    let (right, bottom) = (far(Xyz::x, offset.ofx()), far(Xyz::y, offset.ofy()));
                    let area = Rect::new(
                        0,
                        0,
                        right.min(scissor.columns().end),
                        bottom.min(scissor.rows().end),
                    );
                    note(settings.frame(), area, Some(step.work));
                    if Test(settings.selected(Address::TEST_1)).zte()
                        && !Zbuf(settings.selected(Address::ZBUF_1)).zmsk()
                    {
                        note(settings.depth_buffer(), area, None);
                    }
                }
                Work::Upload | Work::Copy => {
                    note(settings.destination().0, settings.destination().1, Some(step.work))
                }
                _ => {}
            }
            number += 1;
        });
        let mut written = Self::default();
        let mut later: BTreeSet<Page> =
            buffers.iter().filter(|it| it.3.is_none()).flat_map(|it| pages(it.0, it.1)).collect();
        for &(buffer, area, number, work) in buffers.iter().rev() {
            let (view, own) = (View::onto(buffer, area), pages(buffer, area));
            if work != Some(Work::Upload) {
                written.drawn.extend(&own);
            }
            if number >= first && work.is_some() && own.is_disjoint(&later) {
                if work == Some(Work::Upload) {
                    &mut written.uploads
                } else {
                    &mut written.targets
                }
                .push(view);
            }
            if work != Some(Work::Upload) {
                later.extend(own);
            }
        }
        written
    }

    /// A view of the page that differs most among those that nothing draws to.
    fn stray_page(&self, actual: &Memory, right: &Memory) -> Option<View> {
        let words = Page::BLOCKS * Block::WORDS;
        let both =
            (0..).map(Page).zip(actual.words().chunks(words).zip(right.words().chunks(words)));
        let wrong = both.filter(|(page, _)| !self.drawn.contains(page)).map(|(page, (a, b))| {
            // A picture does not show a word's top byte.
            (a.iter().zip(b).filter(|&(a, b)| (a ^ b) << 8 != 0).count(), page)
        });
        let (_, page) = wrong
            .filter(|it| it.0 > 0)
            .max_by_key(|&(count, page)| (count, std::cmp::Reverse(page)))?;
        Some(View::onto(
            Buffer::new(page.block(), BufferWidth(1), Psm::Ct32),
            Rect::new(0, 0, 64, 32),
        ))
    }
}

/// The pages from the start of `buffer` to the far corner of `area`.
fn pages(buffer: Buffer, area: Rect) -> BTreeSet<Page> {
    let (across, down) = buffer.psm.page_size();
    let rows = area.rows().end.div_ceil(down).max(1);
    let count = (rows - 1) * buffer.pages_per_row() + area.columns().end.div_ceil(across);
    let count = count + u32::from(buffer.base != buffer.base.page().block());
    (0..count).map(|n| buffer.base.offset(n * Page::BLOCKS as u32).page()).collect()
}
