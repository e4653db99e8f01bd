//! LLL in exact arithmetic: Lenstra, Lenstra and Lovász, "Factoring polynomials with rational
//! coefficients" (1982). The integer arithmetic is de Weger's, "Solving exponential Diophantine
//! equations using lattice basis reduction algorithms" (1987).

use std::mem::{swap, take};

use super::delta::Delta;
use crate::bigint::{ExactDivisor, Int};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::exact::{IntMatrix, IntRow};
use crate::matrix::DenseMatrix;

/// A row of the transform.
#[derive(Default)]
pub(super) struct Combination {
    pub factors: IntRow,
    /// The Gram-Schmidt coefficient on each (earlier) basis row `j`, times `gram[j + 1]`.
    lambda: IntRow,
}

impl Combination {
    pub fn negate(&mut self) {
        self.factors.negate();
        self.lambda.negate();
    }

    /// `self -= q * other`; returns the work done.
    pub fn sub_mul(&mut self, q: &Int, other: &Self) -> usize {
        self.factors.sub_mul(q, &other.factors, 0) + self.lambda.sub_mul(q, &other.lambda, 0)
    }
}

/// The Gram determinant of the first few basis rows.
struct Gram {
    value: Int,
    divisor: ExactDivisor,
}

impl From<Int> for Gram {
    fn from(value: Int) -> Self {
        let divisor = (&value).into();
        Self { value, divisor }
    }
}

/// What a swap of the basis rows `k - 1` and `k` does to the coefficients of later rows.
struct Exchange {
    k: usize,
    lambda: Int,
    before: Int,
    between: Gram,
    after: Int,
}

impl Exchange {
    /// Returns the work done.
    fn apply(&self, row: &mut Combination, [x, y]: &mut [Int; 2]) -> usize {
        let [first, second] = &mut row.lambda[self.k - 1..=self.k] else {
            unreachable!("the range has two entries");
        };
        x.clear();
        x.add_mul(&self.before, second);
        x.add_mul(&self.lambda, first);
        x.divide_exactly(&self.between.divisor);
        y.clear();
        y.add_mul(&self.after, first);
        y.sub_mul(&self.lambda, second);
        y.divide_exactly(&self.between.divisor);
        swap(first, x);
        swap(second, y);
        self.after.limbs() * first.limbs()
    }
}

/// A basis with its Gram-Schmidt data in integers.
pub(super) struct ExactBasis {
    pub rows: Vec<Combination>,
    /// A Gram determinant for each number of rows, from none to all.
    gram: Vec<Gram>,
    delta: Delta,
    scratch: [Int; 2],
}

impl ExactBasis {
    /// An empty basis for the standard scalar product.
    pub fn new(delta: Delta) -> Self {
        Self {
            delta,
            rows: Vec::new(),
            gram: vec![Int::from(1).into()],
            scratch: Default::default(),
        }
    }

    /// A reduced basis for the symmetric matrix `form`, with Gram-Schmidt coefficients of at most
    /// 1/2, or `None` if `form` is not positive definite.
    pub fn reduced(ctx: &Context, form: &DenseMatrix, delta: &Delta) -> Result<Option<Self>> {
        let (mut basis, meter) = (Self::new(delta.clone()), &mut Meter::new(ctx));
        IntMatrix::require_room(ctx, form.rows(), 2 * form.rows())?;
        for (k, products) in form.nonempty_rows().enumerate() {
            ctx.advance_untimed("exact Gram-Schmidt", k as f64 / form.rows() as f64)?;
            let (mut lambda, scratch) = (IntRow(Vec::with_capacity(k)), &mut basis.scratch[0]);
            for (j, on) in basis.rows.iter().enumerate() {
                let known = [&lambda, &on.lambda];
                let next = project(meter, products.get(j), known, &basis.gram, scratch)?;
                lambda.push(next);
            }
            let minor = project(meter, products.get(k), [&lambda; 2], &basis.gram, scratch)?;
            if !minor.is_positive() {
                return Ok(None);
            }
            let factors = IntRow::unit(k);
            basis.gram.push(minor.into());
            basis.rows.push(Combination { factors, lambda });
        }
        basis.reduce_from(meter, 1, 0)?;
        Ok(Some(basis))
    }

    /// The Gram determinant of the first `count` rows.
    pub fn minor(&self, count: usize) -> &Int {
        &self.gram[count].value
    }

    /// The Gram-Schmidt coefficient of row `i` on row `j < i`, times `minor(j + 1)`.
    pub fn lambda(&self, i: usize, j: usize) -> &Int {
        &self.rows[i].lambda[j]
    }

    /// Removes the rows, and keeps their Gram-Schmidt data.
    pub fn take_transform(&mut self, ctx: &Context) -> Result<DenseMatrix> {
        let order = self.rows.len();
        let rows = self.rows.iter_mut().map(|row| take(&mut row.factors));
        IntMatrix::new(rows.collect(), order).into_dense(ctx)
    }

    /// Row `index` of the identity, which must be orthogonal to the basis so far.
    pub fn unit(&self, index: usize) -> Combination {
        Combination {
            factors: IntRow::unit(index),
            lambda: IntRow::zeros(self.rows.len()),
        }
    }

    /// Makes `row` short by subtracting basis rows.
    pub fn reduce(&self, meter: &mut Meter, row: &mut Combination) -> Result<()> {
        size_reduce(meter, row, &self.rows, &self.gram, 0)
    }

    /// Adds a row, reduces the basis again, and keeps the coefficients of `others` up to date.
    pub fn insert(
        &mut self,
        meter: &mut Meter,
        row: Combination,
        others: &mut [&mut Combination],
    ) -> Result<()> {
        let (last, width) = (self.rows.len(), row.factors.len());
        let [scratch, _] = &mut self.scratch;
        let gram = next_lambda(meter, &row, &row, &self.gram, scratch)?;
        for other in others.iter_mut() {
            let lambda = next_lambda(meter, other, &row, &self.gram, scratch)?;
            other.lambda.push(lambda);
        }
        self.gram.push(gram.into());
        self.rows.push(row);

        // Beyond this many swaps, computing the coefficients anew is cheaper than following them.
        let worth_following = last * (4 * last + width) / 16;
        let exchanges = self.reduce_from(meter, last.max(1), worth_following)?;
        for other in others {
            if let Some(exchanges) = &exchanges {
                for exchange in exchanges {
                    meter.spend(exchange.apply(other, &mut self.scratch))?;
                }
                continue;
            }
            other.lambda.clear();
            for row in &self.rows {
                let lambda = next_lambda(meter, other, row, &self.gram, &mut self.scratch[0])?;
                other.lambda.push(lambda);
            }
        }
        Ok(())
    }

    /// Reduces a basis whose first `k` rows are reduced. Returns the swaps, if there are at most
    /// `most`.
    fn reduce_from(
        &mut self,
        meter: &mut Meter,
        mut k: usize,
        most: usize,
    ) -> Result<Option<Vec<Exchange>>> {
        let mut exchanges = Some(Vec::new());
        while k < self.rows.len() {
            let (earlier, later) = self.rows.split_at_mut(k);
            size_reduce(meter, &mut later[0], earlier, &self.gram, k - 1)?;
            if let Some(exchange) = self.swap_if_shorter(meter, k)? {
                exchanges.take_if(|list| list.len() >= most);
                if let Some(list) = &mut exchanges {
                    list.push(exchange);
                }
                k = (k - 1).max(1);
            } else {
                let (earlier, later) = self.rows.split_at_mut(k);
                size_reduce(meter, &mut later[0], &earlier[..k - 1], &self.gram, 0)?;
                k += 1;
            }
        }
        Ok(exchanges)
    }

    /// Swaps the rows `k - 1` and `k` unless Lovász's condition holds.
    fn swap_if_shorter(&mut self, meter: &mut Meter, k: usize) -> Result<Option<Exchange>> {
        let [before, between, after] = [k - 1, k, k + 1].map(|j| &self.gram[j]);
        let [swapped, excess] = &mut self.scratch;
        let lambda = &self.rows[k].lambda[k - 1];
        meter.spend(between.value.limbs().pow(2))?;
        swapped.clear();
        swapped.add_mul(&before.value, &after.value);
        swapped.add_mul(lambda, lambda);
        swapped.divide_exactly(&between.divisor);
        excess.clear();
        excess.add_mul(&self.delta.denominator, swapped);
        excess.sub_mul(&self.delta.numerator, &between.value);
        if !excess.is_negative() {
            return Ok(None);
        }
        let exchange = Exchange {
            k,
            lambda: lambda.clone(),
            before: before.value.clone(),
            after: after.value.clone(),
            between: std::mem::replace(&mut self.gram[k], swapped.clone().into()),
        };
        let lambda = self.rows[k].lambda.pop();
        self.rows.swap(k - 1, k);
        self.rows[k].lambda.extend(lambda);
        for row in &mut self.rows[k + 1..] {
            meter.spend(exchange.apply(row, &mut self.scratch))?;
        }
        Ok(Some(exchange))
    }
}

/// Subtracts from `row` the nearest multiples of `basis[lowest..]`, from the last one down.
fn size_reduce(
    meter: &mut Meter,
    row: &mut Combination,
    basis: &[Combination],
    gram: &[Gram],
    lowest: usize,
) -> Result<()> {
    for j in (lowest..basis.len()).rev() {
        let q = row.lambda[j].nearest_quotient(&gram[j + 1].value);
        if !q.is_zero() {
            row.lambda[j].sub_mul(&q, &gram[j + 1].value);
            meter.spend(row.sub_mul(&q, &basis[j]))?;
        }
    }
    meter.spend(basis.len() - lowest)
}

/// The coefficient of `row` on the basis row `on`, given those on all earlier ones.
fn next_lambda(
    meter: &mut Meter,
    row: &Combination,
    on: &Combination,
    gram: &[Gram],
    scratch: &mut Int,
) -> Result<Int> {
    let product = row.factors.dot(&on.factors);
    meter.spend(on.factors.len() * product.limbs())?;
    project(meter, product, [&row.lambda, &on.lambda], gram, scratch)
}

/// [`next_lambda`] from the scalar `product` of two rows and their known coefficients.
fn project(
    meter: &mut Meter,
    mut product: Int,
    [row, on]: [&IntRow; 2],
    gram: &[Gram],
    scratch: &mut Int,
) -> Result<Int> {
    for (j, (x, y)) in row.iter().zip(on.iter()).enumerate() {
        scratch.clear();
        scratch.add_mul(&gram[j + 1].value, &product);
        scratch.sub_mul(x, y);
        scratch.divide_exactly(&gram[j].divisor);
        swap(scratch, &mut product);
        meter.spend(product.limbs() * gram[j].value.limbs())?;
    }
    Ok(product)
}
