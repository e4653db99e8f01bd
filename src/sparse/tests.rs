//! The reduction for divisors, and each of its methods.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::markowitz::Limits;
use super::pivoting::shortest;
use super::round::Round;
use super::schur::Schur;
use super::tuning::TINY_ORDER;
use super::*;
use crate::bigint::Int;
use crate::context::Context;
use crate::divisors::last_divisor;
use crate::error::Error;
use crate::matrix::{DenseMatrix, SparseMatrix, Work};
use crate::random::Random;
use crate::testing::{back_ends, big, from_fn, naive_divisors, planted, random_integer, to_rows};

pub(crate) fn sparse(
    rows: usize,
    cols: usize,
    entries: impl IntoIterator<Item = (usize, usize, Int)>,
) -> SparseMatrix {
    let entries = entries.into_iter().map(|(i, j, x)| (i, j, (&x).into()));
    SparseMatrix::from_entries(&Context::default(), rows, cols, entries).unwrap()
}

fn sparse_of(a: &DenseMatrix) -> SparseMatrix {
    SparseMatrix::from_dense(&Context::default(), a).unwrap()
}

/// The elementary divisors of a diagonal matrix.
fn chain(mut diagonal: Vec<Int>) -> Vec<Int> {
    diagonal.sort();
    for i in diagonal.partition_point(Int::is_one)..diagonal.len() {
        for j in i + 1..diagonal.len() {
            let common = diagonal[i].gcd_by_num(&diagonal[j]);
            diagonal[j] = &diagonal[i] * &diagonal[j] / &common;
            diagonal[i] = common;
        }
    }
    diagonal
}

fn divisors_of(reduction: Reduction) -> Vec<Int> {
    let mut diagonal = reduction.diagonal;
    assert!(diagonal.iter().all(|entry| *entry > big(1)));
    diagonal.extend(vec![big(1); reduction.units]);
    for Block { scale, matrix } in reduction.blocks {
        assert!(scale.is_positive());
        diagonal.extend(
            naive_divisors(&matrix)
                .iter()
                .map(|divisor| divisor * &scale),
        );
    }
    chain(diagonal)
}

fn for_divisors() -> Purpose<'static> {
    crate::divisors::purpose(Work::Lifting, Choice::Any)
}

fn reduced(a: &SparseMatrix) -> Reduction {
    reduce(&Context::default(), a, for_divisors()).unwrap()
}

/// Mostly small entries, among them some at the limits of each kind of lane.
fn random_matrix(random: &mut Random, size: u64, bits: u64) -> DenseMatrix {
    let [rows, cols] = [(); 2].map(|()| random.below(size) as usize);
    let per_row = 1 + random.below(6);
    let (unit_share, factor) = (random.below(5), [1, 1, 1, 6][random.below(4) as usize]);
    from_fn(rows, cols, |_, _| {
        let sign = 1 - 2 * random.below(2) as i32;
        if random.below(cols as u64) >= per_row {
            return big(0);
        }
        big(factor)
            * match random.below(16) {
                0 => ((big(1) << bits) - random.below(2)) * sign,
                1 => random_integer(random, bits),
                kind if kind < 2 + 4 * unit_share => big(sign),
                _ => big(random.within(4)),
            }
    })
}

fn piece_of(a: &DenseMatrix) -> SparseRows {
    SparseRows::new(&Context::default(), &sparse_of(a)).unwrap()
}

pub(super) fn schur_of(ctx: &Context, piece: &SparseRows) -> Schur {
    let pivots = shortest(ctx, (&piece.rows, piece.cols)).unwrap();
    Schur::new(ctx, (&piece.rows, piece.cols), &pivots).unwrap()
}

pub(super) fn divisors_after(round: Round) -> Vec<Int> {
    let SparseRows { rows, cols } = round.rest;
    assert!(
        rows.iter()
            .all(|row| row.iter().is_sorted_by(|a, b| a.0 < b.0))
    );
    assert!(rows::entries_of(&rows).all(|(.., value)| !value.is_zero()));
    let mut diagonal = naive_divisors(&rows::to_dense(&Context::default(), &rows, cols).unwrap());
    diagonal.extend(vec![big(1); round.units]);
    diagonal.extend(round.diagonal.iter().map(Int::abs));
    chain(diagonal)
}

fn laplacian(vertices: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> SparseMatrix {
    let (mut degrees, mut entries) = (vec![0; vertices], Vec::new());
    for (a, b) in edges {
        degrees[a] += 1;
        degrees[b] += 1;
        entries.extend([(a, b, big(-1)), (b, a, big(-1))]);
    }
    entries.extend((0..vertices).map(|i| (i, i, big(degrees[i]))));
    sparse(vertices, vertices, entries)
}

/// The boundary map from sets of `size` disjoint edges of a complete graph to smaller sets.
pub(crate) fn matching_boundary(vertices: u32, size: usize) -> SparseMatrix {
    let edges: Vec<u32> = (0..1 << vertices)
        .filter(|edge: &u32| edge.count_ones() == 2)
        .collect();
    let (mut faces, mut lower) = (vec![Vec::new()], Vec::new());
    for _ in 0..size {
        lower = std::mem::take(&mut faces);
        for face in &lower {
            let fits = |&&edge: &&u32| face.iter().all(|&other| other < edge && other & edge == 0);
            faces.extend(
                edges
                    .iter()
                    .filter(fits)
                    .map(|&edge| [&face[..], &[edge]].concat()),
            );
        }
    }
    let entries = (0..faces.len() * size).map(|k| {
        let mut side = faces[k / size].clone();
        side.remove(k % size);
        (
            k / size,
            lower.binary_search(&side).unwrap(),
            big([1, -1][k % size % 2]),
        )
    });
    sparse(faces.len(), lower.len(), entries)
}

#[test]
fn random_matrices_keep_their_divisors() {
    let mut random = Random::new(1);
    for case in 0..1500 {
        let bits = [1, 3, 15, 31, 63, 130][case % 6];
        let a = random_matrix(&mut random, if bits < 4 { 40 } else { 16 }, bits);
        assert_eq!(
            divisors_of(reduced(&sparse_of(&a))),
            naive_divisors(&a),
            "{a:?}"
        );
    }
}

#[test]
fn each_method_keeps_the_divisors_through_overflow() {
    let (mut random, contexts) = (Random::new(2), back_ends());
    let mut substituted = 0;
    for case in 0..1000 {
        let a = random_matrix(&mut random, 18, [2, 7, 15, 30, 70][case % 5]);
        let (piece, expected) = (piece_of(&a), naive_divisors(&a));
        let (ctx, mut results) = (&contexts[case % contexts.len()], Vec::new());
        let limits = Limits {
            count: 20,
            budget: random.below(2000) as f64,
        };
        let round = markowitz::eliminate(ctx, piece.copied(ctx).unwrap(), limits, None);
        results.push(divisors_after(round.unwrap()));
        for (choice, work) in [
            (Choice::Any, Work::Lifting),
            (Choice::Short, Work::BinaryRank),
        ] {
            let rows = piece.copied(ctx).unwrap().tall(ctx).unwrap();
            let lu = SparseLu::without_factors(ctx, Domain::Integers, rows, choice, work);
            let left = lu.unwrap().into_leftover();
            substituted += left.units;
            results.push(divisors_after(Round::of_units(left.units, left.rest)));
        }
        assert!(results.iter().all(|result| *result == expected), "{a:?}");
        if !piece.is_short() {
            continue;
        }
        results.push(divisors_after(
            dense::eliminate::<i32>(ctx, &piece).unwrap(),
        ));
        if a.bits() < 16 {
            results.push(divisors_after(
                dense::eliminate::<i16>(ctx, &piece).unwrap(),
            ));
        }
        let schur = schur_of(ctx, &piece);
        let rest = sampling::SampledSchur::new(ctx, &schur).unwrap();
        results.extend(rest.written_out(0).unwrap().map(divisors_after));
        results.extend(
            rest.eliminate(Some(&last_divisor))
                .unwrap()
                .map(divisors_after),
        );
        for (method, result) in results.iter().enumerate() {
            assert_eq!(*result, expected, "method {method} on {a:?}");
        }
    }
    assert!(substituted > 1000);
}

#[test]
fn larger_matrices_show_their_planted_divisors() {
    let mut random = Random::new(3);
    for case in 0..24 {
        let shape = [(); 2].map(|()| 100 + random.below(150) as usize);
        let choices = [
            [1, 1, 1, 1, 3],
            [1, 1, 2, 4, 12],
            [2, 2, 6, 6, 6],
            [2, 3, 5, 7, 9],
        ][case % 4];
        let diagonal: Vec<_> = (0..95)
            .map(|_| big(choices[random.below(5) as usize]))
            .collect();
        let a = sparse_of(&planted(&mut random, shape.into(), &diagonal, 1 + case % 3));
        assert_eq!(divisors_of(reduced(&a)), chain(diagonal), "case {case}");
    }
}

#[test]
fn tall_matrices_are_finished_by_sampling() {
    let (mut random, contexts) = (Random::new(7), back_ends());
    let mut finished = 0;
    for case in 0..60 {
        let ctx = &contexts[case % contexts.len()];
        let choices = [
            [1, 1, 1, 3],
            [1, 2, 4, 12],
            [1, 1, 1031, 9],
            [1, 1, 1, 7919],
        ][case % 4];
        let entry = |_| big(choices[random.below(4) as usize]);
        let diagonal: Vec<_> = (0..40).map(entry).collect();
        let a = planted(
            &mut random,
            (400, 40 + case % 3 * 20),
            &diagonal,
            2 + case % 5,
        );
        let schur = schur_of(ctx, &piece_of(&a));
        let rest = sampling::SampledSchur::new(ctx, &schur).unwrap();
        if let Some(round) = rest.eliminate(Some(&last_divisor)).unwrap() {
            finished += usize::from(round.rest.nonzeros() == 0);
            assert_eq!(divisors_after(round), chain(diagonal), "case {case}");
        }
    }
    assert!(finished >= 30, "{finished}");
}

#[test]
fn subsets_have_the_divisors_of_wilsons_theorem() {
    let subsets = |size| (0..1u32 << 13).filter(move |set| set.count_ones() == size);
    let entries = subsets(6).enumerate().flat_map(|(i, large)| {
        let inside = subsets(3)
            .enumerate()
            .filter(move |(_, small)| small & !large == 0);
        inside.map(move |(j, _)| (i, j, big(1)))
    });
    let diagonal = [(20, 1), (10, 12), (4, 65), (1, 208)].map(|(d, count)| vec![big(d); count]);
    let reduction = reduced(&sparse(1716, 286, entries));
    assert!(reduction.blocks.is_empty());
    assert_eq!(divisors_of(reduction), chain(diagonal.concat()));
}

#[test]
fn a_laplacian_leaves_a_nonsingular_block() {
    let pairs = (0..12).flat_map(|a| (0..a).map(move |b| (a, b)));
    let (ctx, a) = (&Context::default(), laplacian(12, pairs));
    let mut piece = piece_of(&a.to_dense(ctx).unwrap());
    assert!(piece.reduce_laplacian(ctx).unwrap());
    assert_eq!(piece.nonzeros(), 11 * 11);
    // With a weight on one row, only a column can go.
    let mut piece = piece_of(&from_fn(2, 2, |i, j| big([[2, -2], [-3, 3]][i][j])));
    assert!(piece.reduce_laplacian(ctx).unwrap());
    assert_eq!(divisors_after(Round::of_units(0, piece)), [big(1)]);
}

#[test]
fn dense_rounds_in_both_widths_add_up() {
    let mut random = Random::new(6);
    for case in (0..40).step_by(7) {
        let diagonal = [vec![big(1); 20 + case], vec![big(3); 10]].concat();
        let a = planted(&mut random, (90, 70), &diagonal, 4 + case % 10);
        assert_eq!(
            divisors_of(reduced(&sparse_of(&a))),
            diagonal,
            "case {case}"
        );
    }
}

#[test]
fn homology_leaves_no_block_on_any_back_end_or_thread_count() {
    let a = matching_boundary(10, 4);
    for (ctx, threads) in back_ends().into_iter().zip([3, 1, 2]) {
        let reduction = reduce(&ctx.with_threads(threads), &a, for_divisors()).unwrap();
        assert_eq!((reduction.units, reduction.diagonal), (2563, vec![big(3)]));
        assert!(reduction.blocks.is_empty());
    }
}

#[test]
fn the_dense_phase_depends_on_neither_threads_nor_back_end() {
    let mut random = Random::new(4);
    let a = from_fn(1500, 300, |_, _| big(random.within(4) / 4));
    let rest = |ctx: Context| {
        let rest = dense::eliminate::<i16>(&ctx, &piece_of(&a)).unwrap().rest;
        Vec::from_iter(rest.short_rows().map(<[_]>::to_vec))
    };
    let expected = rest(Context::default().with_threads(1));
    assert!(!expected.is_empty());
    for ctx in back_ends() {
        assert!(rest(ctx.with_threads(3)) == expected);
    }
}

#[test]
fn a_wheel_has_lucas_numbers_as_divisors() {
    let n = 301;
    let wheel = laplacian(n + 1, (0..n).flat_map(|i| [(i, (i + 1) % n), (i, n)]));
    let (lucas, _) = (0..n).fold((big(2), big(1)), |(a, b), _| (b.clone(), a + b));
    let expected = [vec![big(1); n - 2], vec![lucas; 2]].concat();
    assert_eq!(divisors_of(reduced(&wheel)), expected);
}

#[test]
fn a_grid_shrinks_to_about_its_side() {
    let n = 40;
    let across = (0..n * n).filter(|i| i % n > 0).map(|i| (i - 1, i));
    let grid = laplacian(n * n, across.chain((n..n * n).map(|i| (i - n, i))));
    assert!(reduced(&grid).units >= n * n - 2 * n);
}

#[test]
fn a_band_without_units_is_finished_although_its_entries_grow() {
    let n = 3000usize;
    let entries = (0..2 * n - 1).map(|k| (k / 2, k.div_ceil(2), big(2 + k % 2)));
    let reduction = reduced(&sparse(n, n, entries));
    assert!(reduction.units >= n - TINY_ORDER);
    assert_eq!(
        divisors_of(reduction)[n - 2..],
        [big(1), big(1) << n as u64]
    );
}

#[test]
fn declared_dimensions_cost_nothing() {
    let n = 1 << 31;
    let a = sparse(
        n,
        n,
        [
            (0, n - 1, big(4)),
            (n - 1, 7, big(-6)),
            (n - 1, n - 1, big(2)),
        ],
    );
    assert_eq!(divisors_of(reduced(&a)), [big(2), big(12)]);
    assert!(divisors_of(reduced(&sparse(n, n, []))).is_empty());
}

#[test]
fn multiples_and_diagonals_need_no_dense_engine() {
    let (boundary, factor) = (matching_boundary(7, 3), big(10).pow(30));
    let multiple = boundary
        .entries()
        .map(|(i, j, value)| (i, j, Int::from(&value) * &factor));
    let diagonal = (0..5000).map(|i| (200 + i, 200 + i, -big(i + 2)));
    let mut reduction = reduced(&sparse(6000, 6000, multiple.chain(diagonal)));
    reduction.diagonal.sort();
    let expected = (2..5002)
        .map(big)
        .chain(vec![factor.clone(); 84])
        .chain([factor * 3]);
    assert_eq!(reduction.diagonal, expected.collect::<Vec<_>>());
    assert_eq!((reduction.units, reduction.blocks.len()), (0, 0));
}

#[test]
fn a_block_has_no_zero_or_duplicate_line() {
    let mut random = Random::new(5);
    let core = from_fn(40, 30, |_, _| random_integer(&mut random, 20));
    let sign = |copy| [1, -1, 0][copy];
    let a = from_fn(120, 90, |i, j| {
        core.entry(i % 40, j % 30) * sign(i / 40) * sign(j / 30)
    });
    let blocks = reduced(&sparse_of(&a)).blocks;
    assert_eq!(to_rows(&blocks[0].matrix), to_rows(&core));
    assert!(!core.entry(0, 0).is_zero() && blocks.len() == 1);
}

#[test]
fn cancelling_works_at_any_moment() {
    let a = matching_boundary(9, 4);
    let outcome = |polls| {
        let seen = AtomicUsize::new(0);
        let cancel = move || seen.fetch_add(1, Ordering::Relaxed) >= polls;
        reduce(&Context::default().with_cancel(cancel), &a, for_divisors()).err()
    };
    let errors: Vec<_> = (0..).step_by(5).map_while(outcome).collect();
    assert!(errors.len() > 10 && errors.iter().all(|error| *error == Error::Cancelled));
}

/// With `count` entries up to `bound` in each row, some of them in one place. The last columns repeat
/// the first, times `factor`.
pub(crate) fn scattered_rows(
    seed: u64,
    (rows, cols): (usize, usize),
    [count, bound, factor]: [i64; 3],
) -> SparseMatrix {
    let (mut random, mut entries) = (Random::new(seed), std::collections::BTreeMap::new());
    for i in (0..rows).flat_map(|i| std::iter::repeat_n(i, count as usize)) {
        let (j, value) = (random.below(cols as u64 - 5) as usize, random.within(bound));
        entries.insert((i, j), value);
        if j < 5 {
            entries.insert((i, cols - 5 + j), value + factor * (i as i64 % 3));
        }
    }
    sparse(
        rows,
        cols,
        entries.into_iter().map(|((i, j), x)| (i, j, big(x))),
    )
}

#[test]
fn a_complement_beyond_the_black_box_is_substituted() {
    // A chain of units doubles its values at first, and the last row multiplies them by 2^30.
    let (ctx, n) = (&Context::default(), 3000);
    let links = (0..n - 1).flat_map(|i| [(i, i, big(1)), (i, i + 1, big(-1 - i32::from(i < 5)))]);
    let a = sparse(
        n,
        n,
        links.chain([(n - 1, 0, big(1 << 30)), (n - 1, n - 1, big(3))]),
    );
    let rows = SparseRows::new(ctx, &a).unwrap();
    let lu = SparseLu::without_factors(ctx, Domain::Integers, rows, Choice::Any, Work::Lifting);
    let left = lu.unwrap().into_leftover();
    assert_eq!(left.units, n - 1);
    assert_eq!(
        divisors_after(Round::of_units(0, left.rest)),
        [big((1i64 << 35) + 3)]
    );
}
