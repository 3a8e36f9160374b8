//! Chooses a palette for coloured glyphs: splits along the greatest variance, then k-means.
//!
//! Colours are compared by how they look once blended over black and over white, so faint texels
//! do not spend entries on their hue. It is all integers, so every machine picks the same palette.

use std::collections::{BTreeMap, HashMap};

use crate::color::GsColor;

/// Distinct colours, ascending, each with its number of pixels.
pub(super) type Histogram = Vec<(GsColor, u64)>;

/// Rounds of k-means. Few fonts still change after this many.
const ROUNDS: usize = 8;
/// Beyond this many colours, similar ones are merged first, which bounds the work.
const MOST_SAMPLES: usize = 8192;

/// A colour over black, then what it adds to or takes from white. Each is scaled by 128.
type Look = [i64; 6];

/// At most `entries` colours, of which the first is clear, and the entry for each colour of the
/// histogram. If they all fit, all are kept.
pub(super) fn choose(
    histogram: &Histogram,
    entries: usize,
) -> (Vec<GsColor>, HashMap<GsColor, u8>) {
    let (clear, ink): (Histogram, Histogram) =
        histogram.iter().partition(|(color, _)| color.alpha() == 0);
    let commonest = clear.iter().max_by_key(|&&(_, count)| count);
    let mut palette = vec![commonest.map_or(GsColor(0x00FF_FFFF), |&(color, _)| color)];
    let mut indices: HashMap<_, _> = clear.iter().map(|&(color, _)| (color, 0)).collect();
    if ink.len() < entries {
        // The bilinear filter sees the colour of clear texels too, so they get the spare entries.
        let others = clear.iter().filter(|&other| Some(other) != commonest);
        for &(color, _) in ink.iter().chain(others).take(entries - 1) {
            indices.insert(color, palette.len() as u8);
            palette.push(color);
        }
        return (palette, indices);
    }

    let (mask, samples) = merge_similar(&ink);
    palette.extend(split(samples.values().copied().collect(), entries - 1));
    for _ in 0..ROUNDS {
        refine(&mut palette, samples.values());
    }
    palette[1..].sort_by_key(|color| (color.alpha(), *color));
    let looks: Vec<Look> = palette.iter().copied().map(look).collect();
    let entry_of: BTreeMap<u32, u8> =
        samples.iter().map(|(&key, sample)| (key, nearest(&looks, sample.look) as u8)).collect();
    indices.extend(ink.iter().map(|&(color, _)| (color, entry_of[&(color.0 & mask)])));
    (palette, indices)
}

fn look(color: GsColor) -> Look {
    let [r, g, b, a] = color.channels().map(i64::from);
    [r, g, b, r - 255, g - 255, b - 255].map(|channel| channel * a)
}

fn nearest(looks: &[Look], to: Look) -> usize {
    let distance = |look: &Look| (0..6).map(|axis| (look[axis] - to[axis]).pow(2)).sum::<i64>();
    (0..looks.len()).min_by_key(|&entry| distance(&looks[entry])).unwrap_or(0)
}

/// A look and how many pixels have it.
#[derive(Clone, Copy)]
struct Sample {
    look: Look,
    count: i64,
}

/// The sum of some samples.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: Look,
    count: i64,
}

impl Total {
    fn of(samples: &[Sample]) -> Self {
        let mut total = Self::default();
        samples.iter().for_each(|sample| total.add(sample));
        total
    }

    fn add(&mut self, sample: &Sample) {
        (0..6).for_each(|axis| self.sum[axis] += sample.look[axis] * sample.count);
        self.count += sample.count;
    }

    fn mean(&self) -> Sample {
        Sample { look: self.sum.map(|sum| sum / self.count.max(1)), count: self.count }
    }

    /// The colour that has the mean look, if there is a sample.
    fn color(&self) -> Option<GsColor> {
        let alpha_sum = (self.sum[0] - self.sum[3]) / 255;
        let ratio = |sum: i64, by: i64| ((sum + by / 2) / by).clamp(0, 255) as u8;
        (alpha_sum > 0).then(|| {
            let [r, g, b] = [0, 1, 2].map(|axis| ratio(self.sum[axis], alpha_sum));
            GsColor::new([r, g, b, ratio(alpha_sum, self.count)])
        })
    }
}

/// Drops low bits until few enough colours differ. Gives the mask and each masked colour's mean.
fn merge_similar(ink: &Histogram) -> (u32, BTreeMap<u32, Sample>) {
    let mut masks = [0xFFFF_FFFF, 0xFFFE_FEFE, 0xFEFC_FCFC, 0xFCF8_F8F8, 0xF8F0_F0F0].into_iter();
    let few_enough = |&mask: &u32| {
        let mut seen = std::collections::HashSet::new();
        ink.iter().all(|(color, _)| !seen.insert(color.0 & mask) || seen.len() <= MOST_SAMPLES)
    };
    let mask = masks.find(few_enough).unwrap_or(0xF0F0_F0F0);
    let mut totals = BTreeMap::<u32, Total>::new();
    for &(color, count) in ink {
        let sample = Sample { look: look(color), count: count as i64 };
        totals.entry(color.0 & mask).or_default().add(&sample);
    }
    (mask, totals.into_iter().map(|(key, total)| (key, total.mean())).collect())
}

/// Samples that will share an entry, with the axis along which they differ most.
struct Cluster {
    samples: Vec<Sample>,
    axis: usize,
    squared_error: i128,
}

impl Cluster {
    fn new(samples: Vec<Sample>) -> Self {
        let mean = Total::of(&samples).mean().look;
        let error_along = |axis: usize| {
            let error =
                |s: &Sample| i128::from((s.look[axis] - mean[axis]).pow(2)) * i128::from(s.count);
            (samples.iter().map(error).sum(), axis)
        };
        let (squared_error, axis) = (0..6).map(error_along).max().unwrap_or_default();
        Self { samples, axis, squared_error }
    }
}

/// Cuts the worst cluster at its mean until there are `entries`.
fn split(samples: Vec<Sample>, entries: usize) -> Vec<GsColor> {
    let mut clusters = vec![Cluster::new(samples)];
    while clusters.len() < entries {
        clusters.sort_by_key(|cluster| cluster.squared_error);
        let Some(worst) = clusters.pop_if(|cluster| cluster.squared_error > 0) else { break };
        let (total, axis) = (Total::of(&worst.samples), worst.axis);
        let is_low = |sample: &Sample| sample.look[axis] * total.count <= total.sum[axis];
        let (low, high): (Vec<_>, Vec<_>) = worst.samples.into_iter().partition(is_low);
        clusters.extend([Cluster::new(low), Cluster::new(high)]);
    }
    clusters.iter().filter_map(|cluster| Total::of(&cluster.samples).color()).collect()
}

/// Moves each entry but the clear one to the mean of the samples nearest to it.
fn refine<'a>(palette: &mut [GsColor], samples: impl Iterator<Item = &'a Sample>) {
    let looks: Vec<Look> = palette.iter().copied().map(look).collect();
    let mut totals = vec![Total::default(); palette.len()];
    for sample in samples {
        totals[nearest(&looks, sample.look)].add(sample);
    }
    for (color, total) in palette.iter_mut().zip(totals).skip(1) {
        *color = total.color().unwrap_or(*color);
    }
}
