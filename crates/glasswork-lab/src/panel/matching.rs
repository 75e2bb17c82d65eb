//! Gives strokes a bit each.

/// Gives as many as possible of `count` strokes one of their `options`, and no bit to two of them.
pub(crate) fn assign<T, I>(count: usize, options: impl Fn(usize) -> I) -> Vec<Option<T>>
where
    T: Copy + PartialEq,
    I: Iterator<Item = T>,
{
    let mut given = vec![None; count];
    for stroke in 0..count {
        find(stroke, &options, &mut given, &mut Vec::new());
    }
    given
}

/// Takes a free bit, or one whose holder can find another.
fn find<T: Copy + PartialEq, I: Iterator<Item = T>>(
    stroke: usize,
    options: &impl Fn(usize) -> I,
    given: &mut [Option<T>],
    tried: &mut Vec<T>,
) -> bool {
    let free = options(stroke).find(|&bit| !given.contains(&Some(bit)));
    for bit in free.into_iter().chain(options(stroke)) {
        if !tried.contains(&bit) {
            tried.push(bit);
            let holder = given.iter().position(|&held| held == Some(bit));
            if holder.is_none_or(|holder| find(holder, options, given, tried)) {
                given[stroke] = Some(bit);
                return true;
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_choice_gives_way() {
        let options = [vec![1, 2], vec![1], vec![1]];
        assert_eq!(assign(3, |n| options[n].iter().copied()), [Some(2), Some(1), None]);
    }
}
