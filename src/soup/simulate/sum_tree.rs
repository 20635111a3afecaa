//! A sum tree: weights that can be changed and drawn from in logarithmic time.

/// A binary tree of sums. Each sum is recomputed from its two parts, so rounding never builds up.
#[derive(Clone, Debug, Default)]
pub struct SumTree {
    /// The root is at 1, and the weights fill the second half.
    sums: Vec<f64>,
}

impl SumTree {
    /// The sum of the weights.
    #[inline]
    pub fn total(&self) -> f64 {
        self.sums.get(1).copied().unwrap_or(0.0)
    }

    /// A weight. Those that were never set are 0.
    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        self.sums.get(self.sums.len() / 2 + index).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, weight: f64) {
        if index >= self.sums.len() / 2 {
            self.grow(index);
        }
        let sums = self.sums.as_mut_slice();
        let mut node = sums.len() / 2 + index;
        let mut sum = weight;
        sums[node] = sum;
        while node > 1 {
            sum += sums[node ^ 1];
            node /= 2;
            sums[node] = sum;
        }
    }

    #[cold]
    fn grow(&mut self, index: usize) {
        let size = (index + 1).next_power_of_two();
        let weights = self.sums.split_off(self.sums.len() / 2);
        self.sums = vec![0.0; 2 * size];
        self.sums[size..][..weights.len()].copy_from_slice(&weights);
        for node in (1..size).rev() {
            self.sums[node] = self.sums[2 * node] + self.sums[2 * node + 1];
        }
    }

    /// The weight that a share of the way through the total falls in. It is never one of 0.
    #[inline]
    pub fn find(&self, share: f64) -> usize {
        let mut node = 1;
        let mut left = share * self.total();
        while node < self.sums.len() / 2 {
            node *= 2;
            // Arithmetic in place of a branch, which would be guessed wrong half the time.
            let beyond = (left >= self.sums[node]) & (self.sums[node + 1] > 0.0);
            left -= self.sums[node] * f64::from(u8::from(beyond));
            node += usize::from(beyond);
        }
        node - self.sums.len() / 2
    }

    /// The places of the weights above 0, in order.
    pub fn positive(&self) -> impl Iterator<Item = usize> {
        let mut waiting = Vec::from_iter((self.total() > 0.0).then_some(1));
        std::iter::from_fn(move || {
            loop {
                let node = waiting.pop()?;
                if node >= self.sums.len() / 2 {
                    return Some(node - self.sums.len() / 2);
                }
                waiting.extend([2 * node + 1, 2 * node].into_iter().filter(|&child| self.sums[child] > 0.0));
            }
        })
    }
}
