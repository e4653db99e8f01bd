//! The benchmark group `rates`: each prediction of the cost model beside the time that it predicts.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::bigint::{Int, cheap_factors, rational_reconstruction};
use crate::context::{Context, costs};
use crate::divisors::torsion;
use crate::error::Result;
use crate::lifting::{Rhs, Solver};
use crate::matmul::{ModMatrix, Modulus, Radix, TILE_COLS, sub_product};
use crate::matrix::{DenseMatrix, SparseMatrix};
use crate::modular::{self, HowellOptions, Keep, Pluq};
use crate::multimodular::{Cramer, Denominator, FIRST_PRIME, absolute_determinant};
use crate::random::Random;
use crate::testing::{back_ends, big, mersenne, random_integer, random_matrix};
use crate::{exact, float, normal_forms};

/// The best time of some runs, in nanoseconds. Short work is timed in batches.
fn measure<T>(mut work: impl FnMut() -> Result<T>) -> f64 {
    let (start, mut best, mut batch) = (Instant::now(), f64::INFINITY, 1);
    while start.elapsed() < Duration::from_millis(400) {
        let before = Instant::now();
        (0..batch).for_each(|_| _ = black_box(work().unwrap()));
        let nanos = before.elapsed().as_nanos() as f64;
        best = best.min(nanos / f64::from(batch));
        batch *= if nanos < 1e5 { 2 } else { 1 };
    }
    best
}

fn report<T>(name: &str, predicted: f64, work: impl FnMut() -> Result<T>) {
    let measured = measure(work);
    let [predicted, measured, ratio] = [predicted / 1e3, measured / 1e3, measured / predicted];
    println!("| {name} | {predicted:.2} | {measured:.2} | {ratio:.2} |");
}

fn square(n: usize, bits: u64) -> DenseMatrix {
    random_matrix(&mut Random::new(bits), n, n, bits)
}

/// The row of the table of rates that this back end would have.
fn measured_rates(ctx: &Context) -> Result<[f64; 3]> {
    let (n, a, prime) = (2000, square(2000, 12), big(FIRST_PRIME));
    let products = f64::powi(n as f64, 3) / 3.0;
    let passes = costs::elimination(ctx, (n, n)) - products / ctx.rates().elimination;
    let elimination = products / (measure(|| modular::rank(ctx, &a, &prime)) - passes);

    let (n, radix) = (1000, Radix::new(ctx, FIRST_PRIME));
    let right = radix.pack_residues(
        ctx,
        ModMatrix::of(ctx, Modulus::new(prime, 1), &square(n, 12))?,
    )?;
    let [product, thin_product] = [64, 4].map(|rows| {
        let (left, mut sums) = (vec![1; rows * n], vec![vec![0; n + TILE_COLS]; rows]);
        let mut sums = Vec::from_iter(sums.iter_mut().map(Vec::as_mut_slice));
        right.multiply_adds(rows) as f64 / measure(|| right.apply(ctx, &left, n, &mut sums))
    });
    Ok([elimination, product, thin_product])
}

fn modular_primitives(ctx: &Context) -> Result<()> {
    let odd = |bits: u64| Modulus::new(3, (bits as f64 / 3f64.log2()) as usize);
    for (n, bits) in [
        (100, 12),
        (1500, 12),
        (700, 16),
        (700, 24),
        (500, 60),
        (300, 200),
        (100, 2000),
    ] {
        let (a, predicted) = (
            square(n, bits),
            costs::elimination_modulo(ctx, (n, n), bits),
        );
        report(
            &format!("elimination, {n} rows, {bits} bits"),
            predicted,
            || Pluq::of(ctx, &a, odd(bits), Keep::Pivots),
        );
    }
    let (a, shape) = (square(1000, 12), (1000, 1000));
    let residues = || ModMatrix::of(ctx, Modulus::new(FIRST_PRIME, 1), &a);
    let (left, mut target) = (residues()?, residues()?);
    let right = left.all().pack(ctx)?;
    report("product, 1000 rows", costs::product(ctx, 1e9), || {
        sub_product(ctx, target.all_mut(), left.all(), &right)
    });
    report("inverse, 1000 rows", costs::inverse(ctx, 1000), || {
        modular::inverse_modulo_prime(ctx, residues()?)
    });
    report(
        "Cholesky bound, 1000 rows",
        costs::cholesky(ctx, 1000),
        || float::sharp_determinant_bits(ctx, &a),
    );
    report("conversion, 1000 rows", costs::CONVERSION * 1e6, || {
        SparseMatrix::from_dense(ctx, &a)
    });
    for bits in [12, 40] {
        let predicted = costs::howell_form(ctx, shape, bits);
        report(
            &format!("Howell form, 1000 rows, {bits} bits"),
            predicted,
            || modular::howell(ctx, &a, &odd(bits).value, HowellOptions::default()),
        );
    }
    let a = square(3000, 1);
    report(
        "rank modulo 2, 3000 rows",
        costs::binary_rank((3000, 3000)),
        || modular::rank(ctx, &a, &big(2)),
    );
    for (n, m) in [
        (4, big(FIRST_PRIME)),
        (10, big(FIRST_PRIME)),
        (40, (big(1) << 60) - 93),
    ] {
        let (a, bits) = (square(n, 12), m.bits());
        let predicted = costs::word_pluq((n, n), [12, bits], 0);
        report(
            &format!("PLUQ in words, {n} rows, {bits} bits"),
            predicted,
            || modular::rank(ctx, &a, &m),
        );
    }
    let a = square(40, 12);
    for (base, precision, bits) in [(2, 60, 60), (3, 19, 31), (3, 39, 62)] {
        let predicted = costs::word_smith_form((40, 40), base == 2, bits);
        report(
            &format!("local Smith form in words, 40 rows, {base}^{precision}"),
            predicted,
            || Ok(modular::valuations_in_words(ctx, &a, base, precision)),
        );
    }
    Ok(())
}

fn integer_primitives(ctx: &Context) -> Result<()> {
    let random = &mut Random::new(1);
    for bits in [500, 5000, 500_000] {
        let [x, y] = [(); 2].map(|()| random_integer(random, bits));
        report(
            &format!("integer product, {bits} bits"),
            costs::integer_product(bits as f64),
            || Ok(&x * &y),
        );
    }
    let modulus = big(FIRST_PRIME).pow(400);
    let x = random_integer(random, 6000).mod_floor(&modulus);
    report(
        "rational reconstruction, 5000 bits",
        costs::reconstruction(400, 5000.0),
        || rational_reconstruction(ctx, &x, &modulus),
    );
    report("trial division, 127 bits", costs::TRIAL_DIVISION, || {
        cheap_factors(ctx, vec![mersenne(127)])
    });
    for (n, bits) in [(10, 10), (10, 1000), (40, 100)] {
        let (a, b) = (square(n, bits), random_matrix(random, 2, n, bits));
        let name = |method: &str| format!("{method}, {n} rows, {bits} bits");
        report(
            &name("fraction-free solving"),
            costs::fraction_free_solve(n, bits, 2),
            || exact::solve(ctx, &a, &b),
        );
        report(
            &name("multimodular solving"),
            costs::multimodular_solve(n, bits, 2),
            || Cramer::Multimodular.solve(ctx, &a, &b, Denominator::Determinant),
        );
    }
    for (n, bits) in [(30, 100), (300, 7)] {
        let a = square(n, bits);
        let (length, name) = (float::hadamard_bits(ctx, &a)?, |work: &str| {
            format!("{work}, {n} rows, {bits} bits")
        });
        report(
            &name("determinant"),
            costs::determinant(ctx, n, bits, length),
            || absolute_determinant(ctx, &a, &Int::ONE, length),
        );
        let solver = || Ok(Solver::new(ctx, &a, FIRST_PRIME, 8)?.expect("it is invertible"));
        report(
            &name("8 samples"),
            costs::sampling(ctx, n, 8, length),
            || solver()?.sample(ctx, 8),
        );
        let digits = (n * n) as f64 * (bits as f64 / 12.0 + 1.0);
        let predicted = costs::lifting(ctx, (n, digits), length as f64, n);
        report(&name("lifted inverse"), predicted, || {
            solver()?.solve(ctx, Rhs::Identity(n))
        });
        let predicted = costs::divisors_of_block(ctx, (n, n), bits as f64, bits as usize);
        report(&name("all divisors"), predicted, || torsion(ctx, &a));
        let (predicted, a) = (
            costs::lifted_hermite_form((n, n), bits as usize),
            a.clone().into(),
        );
        report(&name("Hermite form"), predicted, || {
            normal_forms::hermite(ctx, &a)
        });
    }
    Ok(())
}

#[test]
#[ignore = "a benchmark: make bench FILTER=rates"]
fn predicted_times() -> Result<()> {
    println!("| back end | elimination | product | thin product |\n| --- | --- | --- | --- |");
    for ctx in back_ends() {
        let (ctx, name) = (
            &Context::default().with_threads(1).with_simd(ctx.simd())?,
            ctx.simd().name(),
        );
        let (table, [elimination, product, thin]) = (ctx.rates(), measured_rates(ctx)?);
        println!(
            "| {name}, table | {} | {} | {} |",
            table.elimination, table.product, table.thin_product
        );
        println!("| {name}, measured | {elimination:.0} | {product:.0} | {thin:.0} |");
    }
    println!("\n| work | predicted, µs | measured, µs | ratio |\n| --- | --- | --- | --- |");
    let ctx = &Context::default().with_threads(1);
    modular_primitives(ctx)?;
    integer_primitives(ctx)
}
