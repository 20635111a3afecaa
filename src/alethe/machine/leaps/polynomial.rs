//! Integer-valued polynomials in the binomial basis: numbers that depend on how many turns some loops have made.
//!
//! One is c₀ + c₁·C(i,1) + c₂·C(i,2) + …, where i counts the turns of one loop, C is the binomial coefficient, and
//! each c is a polynomial in the counters of the loops around that one. In this basis every coefficient is whole, and summing
//! over turns only shifts them along.

use std::rc::Rc;

/// The highest degree of a polynomial in any one counter.
const DEGREE_LIMIT: usize = 8;

/// Which loop a counter belongs to. The outermost that is being proved is 1, and 0 is for constants.
pub type Level = u8;

/// A polynomial is too large, in a coefficient or in its degree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overflow;

/// A polynomial in the counters of loops.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// Its value with every counter at 0, which is what the real run holds.
    pub present: i128,
    /// The rest of it.
    pub drift: Drift,
}

/// How a polynomial departs from its present value. Polynomials that differ by a constant have equal drifts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drift(Option<Rc<Series>>);

#[derive(Debug, PartialEq, Eq)]
struct Series {
    level: Level,
    /// The drift of c₀.
    lower: Drift,
    /// c₁, c₂, …, of which the last is not 0.
    slope: Vec<Polynomial>,
}

impl Drift {
    /// Whether it is that of a constant.
    pub fn is_none(&self) -> bool {
        self.0.is_none()
    }
}

impl From<i128> for Polynomial {
    fn from(present: i128) -> Polynomial {
        Polynomial { present, drift: Drift::default() }
    }
}

impl Polynomial {
    /// The polynomial with some coefficients in the counter of a level. They must be of lower levels.
    pub fn of(level: Level, mut coefficients: Vec<Polynomial>) -> Result<Polynomial, Overflow> {
        while coefficients.last().is_some_and(Polynomial::is_zero) {
            coefficients.pop();
        }
        if coefficients.len() <= 1 {
            return Ok(coefficients.pop().unwrap_or_default());
        }
        if coefficients.len() > DEGREE_LIMIT + 1 {
            return Err(Overflow);
        }
        let Polynomial { present, drift: lower } = coefficients.remove(0);
        Ok(Polynomial { present, drift: Drift(Some(Rc::new(Series { level, lower, slope: coefficients }))) })
    }

    /// Its coefficients in the counter of a level, which must be its own or a higher one. There is at least c₀.
    pub fn coefficients(&self, level: Level) -> Vec<Polynomial> {
        match self.drift.0.as_deref() {
            Some(series) if series.level == level => {
                let first = Polynomial { present: self.present, drift: series.lower.clone() };
                std::iter::once(first).chain(series.slope.iter().cloned()).collect()
            }
            _ => vec![self.clone()],
        }
    }

    fn level(&self) -> Level {
        self.drift.0.as_ref().map_or(0, |series| series.level)
    }

    /// Whether it is 0 at every turn.
    pub fn is_zero(&self) -> bool {
        self.present == 0 && self.drift.is_none()
    }

    /// The number that it is, if it depends on no counter.
    pub fn as_constant(&self) -> Option<i128> {
        self.drift.is_none().then_some(self.present)
    }

    /// Whether something holds of every whole number that it is made of.
    pub fn all(&self, test: &impl Fn(i128) -> bool) -> bool {
        let mut drift = &self.drift;
        while let Some(series) = &drift.0 {
            if !series.slope.iter().all(|coefficient| coefficient.all(test)) {
                return false;
            }
            drift = &series.lower;
        }
        test(self.present)
    }

    /// Its value with the counter of a level at 1, and the others at 0.
    pub fn after_one_turn(&self, level: Level) -> i128 {
        let series = self.drift.0.as_deref().filter(|series| series.level == level);
        self.present.saturating_add(series.map_or(0, |series| series.slope[0].present))
    }

    pub fn offset(&self, constant: i128) -> Result<Polynomial, Overflow> {
        Ok(Polynomial { present: self.present.checked_add(constant).ok_or(Overflow)?, drift: self.drift.clone() })
    }

    pub fn plus(&self, other: &Polynomial) -> Result<Polynomial, Overflow> {
        if let Some(constant) = other.as_constant() {
            return self.offset(constant);
        }
        if let Some(constant) = self.as_constant() {
            return other.offset(constant);
        }
        let level = self.level().max(other.level());
        let mut sum = self.coefficients(level);
        for (degree, coefficient) in other.coefficients(level).into_iter().enumerate() {
            match sum.get_mut(degree) {
                Some(so_far) => *so_far = so_far.plus(&coefficient)?,
                None => sum.push(coefficient),
            }
        }
        Polynomial::of(level, sum)
    }

    pub fn minus(&self, other: &Polynomial) -> Result<Polynomial, Overflow> {
        if self.drift == other.drift {
            return self.present.checked_sub(other.present).map(Polynomial::from).ok_or(Overflow);
        }
        self.plus(&other.negated()?)
    }

    /// 0 minus it.
    pub fn negated(&self) -> Result<Polynomial, Overflow> {
        self.map(&i128::checked_neg)
    }

    /// The quotient by a positive number that divides all that it is made of.
    pub fn divided(&self, divisor: i128) -> Result<Polynomial, Overflow> {
        self.map(&|number| number.checked_div(divisor))
    }

    fn scaled(&self, factor: i128) -> Result<Polynomial, Overflow> {
        self.map(&|number| number.checked_mul(factor))
    }

    fn map(&self, change: &impl Fn(i128) -> Option<i128>) -> Result<Polynomial, Overflow> {
        if let Some(constant) = self.as_constant() {
            return change(constant).map(Polynomial::from).ok_or(Overflow);
        }
        let mut coefficients = self.coefficients(self.level());
        for coefficient in &mut coefficients {
            *coefficient = coefficient.map(change)?;
        }
        Polynomial::of(self.level(), coefficients)
    }

    /// The product with another, by C(i,p)·C(i,q) = Σ C(r,p)·C(p,r−q)·C(i,r), for r from max(p,q) to p + q.
    pub fn times(&self, other: &Polynomial) -> Result<Polynomial, Overflow> {
        if let Some(constant) = other.as_constant() {
            return self.scaled(constant);
        }
        if let Some(constant) = self.as_constant() {
            return other.scaled(constant);
        }
        let level = self.level().max(other.level());
        let ours = self.coefficients(level);
        let theirs = other.coefficients(level);
        let mut product = vec![Polynomial::default(); ours.len() + theirs.len() - 1];
        for (p, left) in ours.iter().enumerate() {
            for (q, right) in theirs.iter().enumerate() {
                let both = left.times(right)?;
                for (r, so_far) in product.iter_mut().enumerate().take(p + q + 1).skip(p.max(q)) {
                    *so_far = so_far.plus(&both.scaled(binomial(r, p) * binomial(p, r - q))?)?;
                }
            }
        }
        Polynomial::of(level, product)
    }

    /// Its sum over as many turns as the counter of a level has counted.
    pub fn running_total(&self, level: Level) -> Result<Polynomial, Overflow> {
        let mut coefficients = self.coefficients(level);
        coefficients.insert(0, Polynomial::default());
        Polynomial::of(level, coefficients)
    }

    /// Its sum over the first `turns` turns of the loop at a level.
    pub fn total(&self, level: Level, turns: &Polynomial) -> Result<Polynomial, Overflow> {
        let mut coefficients = self.coefficients(level);
        coefficients.insert(0, Polynomial::default());
        evaluate(&coefficients, turns)
    }
}

/// The value of the polynomial with some coefficients, where its counter is `turn`.
pub fn evaluate(coefficients: &[Polynomial], turn: &Polynomial) -> Result<Polynomial, Overflow> {
    let mut value = coefficients[0].clone();
    let mut choices = Polynomial::from(1);
    for (coefficient, degree) in coefficients[1..].iter().zip(1..) {
        choices = if degree == 1 { turn.clone() } else { choices.times(&turn.offset(1 - degree)?)?.divided(degree)? };
        value = value.plus(&coefficient.times(&choices)?)?;
    }
    Ok(value)
}

fn binomial(from: usize, chosen: usize) -> i128 {
    (0..chosen).fold(1, |ways, taken| ways * (from - taken) as i128 / (taken + 1) as i128)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A polynomial in two counters.
    fn polynomial() -> impl Strategy<Value = Polynomial> {
        let outer = prop::collection::vec((-5..6i128).prop_map(Polynomial::from), 1..3);
        let outer = outer.prop_map(|coefficients| Polynomial::of(1, coefficients).unwrap());
        prop::collection::vec(outer, 1..4).prop_map(|coefficients| Polynomial::of(2, coefficients).unwrap())
    }

    fn value(polynomial: &Polynomial, outer: i128, inner: i128) -> i128 {
        let lower = evaluate(&polynomial.coefficients(2), &inner.into()).unwrap();
        evaluate(&lower.coefficients(1), &outer.into()).unwrap().as_constant().unwrap()
    }

    proptest! {
        #![proptest_config(crate::tests::seeded(200))]

        #[test]
        fn arithmetic_on_polynomials_is_arithmetic_on_their_values(a in polynomial(), b in polynomial(), i in 0..9i128, j in 0..9i128) {
            let at = |polynomial: Result<Polynomial, Overflow>| value(&polynomial.unwrap(), i, j);
            prop_assert_eq!(at(a.plus(&b)), value(&a, i, j) + value(&b, i, j));
            prop_assert_eq!(at(a.minus(&b)), value(&a, i, j) - value(&b, i, j));
            prop_assert_eq!(at(a.times(&b)), value(&a, i, j) * value(&b, i, j));
            prop_assert_eq!(at(a.running_total(2)), (0..j).map(|turn| value(&a, i, turn)).sum::<i128>());
            prop_assert_eq!(a.plus(&b).unwrap().minus(&b).unwrap(), a);
        }
    }

    #[test]
    fn a_polynomial_that_grows_too_large_overflows() {
        let counter = Polynomial::from(1).running_total(1).unwrap();
        assert_eq!(counter.scaled(i128::MAX).unwrap().scaled(2), Err(Overflow));
        assert_eq!((0..DEGREE_LIMIT).try_fold(counter.clone(), |power, _| power.times(&counter)), Err(Overflow));
    }
}
