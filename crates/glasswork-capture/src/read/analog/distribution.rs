//! Statistics of a channel's voltages.

/// (volts, samples), in rising order of volts.
#[derive(Clone, Copy)]
pub(super) struct Distribution<'a>(pub(super) &'a [(f64, f64)]);

impl Distribution<'_> {
    pub(super) fn count(self) -> f64 {
        self.0.iter().map(|bin| bin.1).sum()
    }

    /// The voltage that this share of the samples lies below.
    pub(super) fn quantile(self, share: f64) -> f64 {
        let mut rank = share * self.count();
        let reached = self.0.iter().find(|(_, count)| {
            rank -= count;
            rank <= 0.0
        });
        reached.or(self.0.last()).map_or(0.0, |bin| bin.0)
    }

    pub(super) fn median(self) -> f64 {
        self.quantile(0.5)
    }

    /// The middle of the quarter of the samples that lie closest together.
    pub(super) fn mode(self) -> f64 {
        let eighths = Vec::from_iter((0..=8).map(|n| self.quantile(f64::from(n) / 8.0)));
        let densest = eighths.windows(3).min_by(|a, b| (a[2] - a[0]).total_cmp(&(b[2] - b[0])));
        densest.map_or(0.0, |quarter| quarter[1])
    }

    /// The samples from `least` to `most` volts.
    pub(super) fn between(self, least: f64, most: f64) -> Self {
        let rest = &self.0[self.0.partition_point(|bin| bin.0 < least)..];
        Self(&rest[..rest.partition_point(|bin| bin.0 <= most)])
    }

    /// The samples up to `volts`, and those above.
    pub(super) fn split_at(self, volts: f64) -> (Self, Self) {
        let (below, above) = self.0.split_at(self.0.partition_point(|bin| bin.0 <= volts));
        (Self(below), Self(above))
    }

    /// Otsu's split: the one that explains most of the variance. `None` if all samples are alike.
    pub(super) fn best_split(self) -> Option<Split> {
        let all = self.0.iter().fold(Moments::default(), Moments::with);
        let mut below = Moments::default();
        let splits = self.0.split_last()?.1.iter().map(|bin| {
            below = below.with(bin);
            let above = all.without(below);
            let swing = above.mean() - below.mean();
            let noise = below.deviation().max(above.deviation());
            (below.count * above.count * swing * swing, Split { volts: bin.0, swing, noise })
        });
        splits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }
}

/// Two groups of samples.
#[derive(Clone, Copy)]
pub(super) struct Split {
    /// The highest in the lower group.
    pub(super) volts: f64,
    /// The distance between their means, and the greater of their standard deviations.
    pub(super) swing: f64,
    pub(super) noise: f64,
}

#[derive(Clone, Copy, Default)]
struct Moments {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Moments {
    fn with(self, &(volts, count): &(f64, f64)) -> Self {
        Self {
            count: self.count + count,
            sum: self.sum + volts * count,
            squares: self.squares + volts * volts * count,
        }
    }

    fn without(self, part: Self) -> Self {
        Self {
            count: self.count - part.count,
            sum: self.sum - part.sum,
            squares: self.squares - part.squares,
        }
    }

    fn mean(self) -> f64 {
        self.sum / self.count
    }

    fn deviation(self) -> f64 {
        (self.squares / self.count - self.mean().powi(2)).max(0.0).sqrt()
    }
}
