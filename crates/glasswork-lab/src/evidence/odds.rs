//! The constants that detection judges by. Each names the test in `tests/bus` that fails without it.

/// Odds, as the bits that it takes to state something: 1 in 2 to the power of this.
pub(crate) type Bits = f32;

/// A habit of about one host in four, such as padding frames to whole bytes.
/// Test: `a_slow_clock_that_rests_high_speaks_against_spi`.
pub(crate) const SOMETIMES: Bits = 2.0;

/// A habit of about one host in thirty, such as setting don't-care bits. It is also the chance that an
/// unnamed bus is a display's at all. Test: `a_few_cycles_need_names`.
pub(crate) const SELDOM: Bits = 5.0;

/// An explanation wins if it is eight times as likely as the next.
/// Test: `two_families_that_fit_equally_are_both_named`.
pub(crate) const CLEAR_LEAD: Bits = 3.0;

/// A habit holds if no more than one case in this many breaks it: interrupts and glitches break a few.
/// Test: `a_few_damaged_frames_are_excused`.
pub(crate) const EXCEPTIONS: usize = 5;

/// Intervals from one routine differ by less than one part in this many, and a sample.
/// Test: `an_uneven_clock_speaks_against_a_bus`.
pub(crate) const JITTER: i64 = 4;

/// A clock period in nanoseconds. The segment controllers take 1 MHz at most, and their hosts seldom
/// go much over; other SPI devices mostly run faster. Test: `a_slow_clock_that_rests_high_speaks_against_spi`.
pub(crate) const SLOW_CLOCK: i64 = 600;

/// Pauses on a bus are this many times its usual period, or more. A host turns to a chip, and then speaks
/// to it, without one. Test: `a_line_that_switches_in_the_pauses_is_no_select`.
pub(crate) const PAUSE_PERIODS: i64 = 8;

/// So many bytes make the smallest picture, two characters. Test: `a_few_cycles_need_names`.
pub(crate) const SMALLEST_PICTURE: usize = 12;

/// So many of anything are a pattern and no accident: a select's switches after the same delay, or a
/// UART's bytes. Test: `a_line_that_switches_at_random_is_no_select`.
pub(crate) const PATTERN: usize = 3;

/// Hosts wait for milliseconds after a reset, while a select rises just before its cycle. In nanoseconds.
/// Test: `a_reset_line_is_found_but_a_line_that_drops_later_is_not`.
pub(crate) const RESET_RECOVERY: i64 = 100_000;

/// The same instructions take the same time, to one part in this many of a cycle, and a sample.
/// Test: `a_line_that_switches_at_random_is_no_select`.
pub(crate) const RHYTHM: i64 = 64;

/// So many changes hold several clocks or cycles of any host.
/// Test: `floating_lines_break_no_rule_and_do_not_hide_the_bus`.
pub(crate) const WINDOW: usize = 48;

/// On a driven bus at least one change in this many ends a pulse as long as a recent one. On floating
/// lines fewer do. Test: `floating_lines_break_no_rule_and_do_not_hide_the_bus`.
pub(crate) const IN_TIME: usize = 6;

/// A serial bus has no more lines that are busy with its bits, so its clock is among so many of the busiest.
/// Test: `other_clocked_buses_are_not_called_spi`.
pub(crate) const SERIAL_LINES: usize = 4;

/// Two probes on one line differ by less, in nanoseconds. Test: `a_line_recorded_twice_is_one_line`.
pub(crate) const SKEW: i64 = 1000;

/// Whether `part` of `whole` is more than half.
pub(crate) fn most(part: usize, whole: usize) -> bool {
    part * 2 > whole
}

/// Whether `part` of `whole` leaves only [`EXCEPTIONS`].
pub(crate) fn nearly_all(part: usize, whole: usize) -> bool {
    whole.saturating_sub(part) * EXCEPTIONS <= whole
}

/// The bits that it takes to pick one of `count` things.
pub(crate) fn one_of(count: usize) -> Bits {
    (count.max(1) as Bits).log2()
}
