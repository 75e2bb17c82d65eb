//! Evidence in bits: the better explanation is the one that describes the capture more briefly.

/// Tables of logarithms for up to some number of screens.
pub(super) struct Odds {
    /// log2 of n!, and of (1/2)(3/2)...(n - 1/2).
    factorials: Vec<(f64, f64)>,
}

impl Odds {
    pub(super) fn new(screens: usize) -> Self {
        let mut factorials = vec![(0.0, 0.0)];
        for n in 1..=screens {
            let (whole, half) = factorials[n - 1];
            factorials.push((whole + (n as f64).log2(), half + (n as f64 - 0.5).log2()));
        }
        Self { factorials }
    }

    /// The bits needed to pick `some` out of `all`.
    pub(super) fn choose(&self, all: usize, some: usize) -> f64 {
        self.factorials[all].0 - self.factorials[some].0 - self.factorials[all - some].0
    }

    /// The bits needed for so many noes and yeses, learning their ratio on the way
    /// (the Krichevsky-Trofimov estimator).
    pub(super) fn answers(&self, [no, yes]: [usize; 2]) -> f64 {
        self.factorials[no + yes].0 - self.factorials[no].1 - self.factorials[yes].1
    }
}
