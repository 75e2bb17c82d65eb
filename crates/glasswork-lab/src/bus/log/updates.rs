//! Where the updates end in a log that has no times. An end in the wrong place would show a screen
//! that is half drawn, so one is taken only where the host repeats itself or has long stopped writing.

/// So many frames with no write among them are not part of one update.
const IDLE_FRAMES: usize = 8;

/// What a frame does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// With its header as a number, which rises with the address.
    Write(u16),
    Command,
    Read,
    Other,
}

/// The frames that end an update, in order, and how many frames no later one can make a difference to.
/// If the log `is_over`, that is all of them.
pub(super) fn ends(roles: &[Role], is_over: bool) -> (Vec<usize>, usize) {
    let header = |(n, role): (usize, &Role)| {
        if let Role::Write(header) = *role { Some((n, header)) } else { None }
    };
    let writes: Vec<_> = roles.iter().enumerate().filter_map(header).collect();
    let is_idle = |last: usize, next: usize| next - last > IDLE_FRAMES;
    let sweeps: Vec<_> = writes.chunk_by(|a, b| a.1 < b.1 && !is_idle(a.0, b.0)).collect();
    let last_of = |sweep: &[(usize, u16)]| sweep[sweep.len() - 1].0;
    let rests = sweeps.last().is_none_or(|&sweep| is_idle(last_of(sweep), roles.len()));

    let mut ends = Vec::new();
    for (n, &sweep) in sweeps.iter().enumerate() {
        let (last, next) = (last_of(sweep), sweeps.get(n + 1));
        let until = next.map_or(roles.len(), |next| next[0].0);
        let is_same =
            |next: &[(usize, u16)]| next.iter().map(|w| w.1).eq(sweep.iter().map(|w| w.1));
        // A TM1650's closing command looks like a write below its digits, and so opens the next sweep.
        let is_repeated =
            next.is_some_and(|next| is_same(next) || sweep.len() > 2 && is_same(&next[1..]));
        // Scattered writes may fall into the same sweep twice by chance, but hardly three times.
        let around = n.checked_sub(1).map(|before| sweeps[before]).zip(sweeps.get(n + 2));
        let is_chance = sweep.len() > 1 && around.is_some_and(|(a, b)| !is_same(a) && !is_same(b));
        // The command that turns the display on follows the data. If it lies within the sweep instead,
        // the update may well end there.
        let command = |from: usize, to: usize| (from..to).find(|&n| roles[n] == Role::Command);
        let is_split = command(sweep[0].0, last).is_some() && command(last, until).is_none();
        if is_repeated && !is_chance && !is_split || is_idle(last, until) {
            ends.push(command(last, until).unwrap_or(last));
        }
    }
    // The last sweep may go on, and the one before is compared with it.
    let open = sweeps.get(sweeps.len().saturating_sub(2)).filter(|_| !is_over && !rests);
    (ends, open.map_or(roles.len(), |sweep| sweep[0].0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends_of(frames: &str, is_over: bool) -> (Vec<usize>, usize) {
        let role = |c: char| match c.to_digit(10) {
            Some(address) => Role::Write(address as u16),
            None if c == 'c' => Role::Command,
            None => Role::Read,
        };
        ends(&Vec::from_iter(frames.chars().map(role)), is_over)
    }

    #[test]
    fn an_update_ends_where_the_same_sweep_follows() {
        assert_eq!(ends_of("0c0c0c", true), (vec![1, 3], 6));
        assert_eq!(ends_of("2301230123", true).0, [5]);
        assert_eq!(ends_of("1234012340", true).0, [3]);
        assert_eq!(ends_of("01230123012", false), (vec![3], 4));
    }

    #[test]
    fn no_end_is_guessed_among_scattered_writes() {
        assert_eq!(ends_of("323", true).0, [0; 0]);
        assert_eq!(ends_of("32131310", true).0, [0; 0]);
        assert_eq!(ends_of("32103210", true).0, [0; 0]);
        assert_eq!(ends_of("20c20c20c20c", true).0, [0; 0]);
        assert_eq!(ends_of("3kkkkkkkk23kkkkkkkk", false), (vec![0, 10], 19));
    }
}
