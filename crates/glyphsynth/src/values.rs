//! Values that the options of several verbs take.

/// `X,Y`.
pub(crate) fn pixel(text: &str) -> Result<(u32, u32), &'static str> {
    let number = |part: &str| part.trim().parse().ok();
    let both = text.split_once(',').and_then(|(x, y)| number(x).zip(number(y)));
    both.ok_or("expected two whole numbers from 0, such as 12,9")
}
