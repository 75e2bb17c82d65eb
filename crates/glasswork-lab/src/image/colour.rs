//! Which colours are lit.

/// Whether a grey, or a red, green and blue, is nearer black than white.
pub(super) fn is_dark(colour: &[usize], white: usize) -> bool {
    let luma = match *colour {
        [red, green, blue] => 299 * red + 587 * green + 114 * blue,
        _ => 1000 * colour[0],
    };
    luma < 500 * white
}
