//! Inputs that meet the bounds of this folder, and primes that would fool a weaker proof. The answers on
//! ordinary inputs are held against GAP's library, in tst/compiled.

use super::echelon::{semi_echelon_vectors, semi_echelon_with_weights};
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::DenseMatrix;
use crate::multimodular::Primes;
use crate::testing::*;

/// A matrix of integers over the field.
fn embedded(field: &Field, rows: &[&[Int]]) -> DenseMatrix {
    let n = field.conductor;
    from_fn(rows.len(), n * rows[0].len(), |i, j| {
        &rows[i][j / n] * u8::from(j % n == 0)
    })
}

#[test]
fn primes_that_agree_on_a_wrong_profile_prove_nothing() {
    let (ctx, one) = (&Context::default(), || Int::ONE);
    for (n, count) in [1, 4]
        .into_iter()
        .flat_map(|n| (1..8).map(move |count| (n, count)))
    {
        let field = &Field::new(n).unwrap();
        let decoy: Int = match n {
            1 => Primes::word().take(count).product(),
            _ => Primes::split(4, 1 << 60).take(count).product(),
        };
        // Modulo the first primes, the second row is the first.
        let a = embedded(field, &[&[one(), one()], &[one(), &decoy + 1u32]]);
        let a = &CycMatrix::new(ctx, field, &a).unwrap();
        for form in [relations, semi_echelon_vectors, semi_echelon_with_weights] {
            assert_eq!(form(ctx, a).unwrap().pivots, [Some(0), Some(1)]);
        }
        // There the pivot comes a column late, and then an entry looks short.
        for row in [[decoy.clone(), one()], [one(), &decoy + 1u32]] {
            let a = embedded(field, &[&row]);
            let found =
                semi_echelon_vectors(ctx, &CycMatrix::new(ctx, field, &a).unwrap()).unwrap();
            assert_eq!(found.pivots, [Some(0)]);
            assert_eq!(
                found.numerators.entry(0, n) * &row[0],
                &found.denominators[0] * &row[1]
            );
        }
    }
}

#[test]
fn determinants_as_long_as_their_bound() {
    let (ctx, field) = (&Context::default(), &Field::new(105).unwrap());
    // In the basis, 1 is minus the sum of the 48 primitive roots.
    for bits in 16..64 {
        let x = mersenne(bits);
        let a = from_fn(1, 105, |_, j| &x * u8::from(j == 0));
        let a = CycMatrix::new(ctx, field, &a).unwrap();
        let found = determinant(ctx, &a).unwrap();
        assert_eq!(found.row(0).iter().filter(|y| *y == -&x).count(), 48);
    }
}
