//! Any number of ranks finds the planted divisors.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::error::Error;
use crate::matrix::SparseMatrix;
use crate::testing::{
    any_small_matrix, from_fn, mersenne, naive_divisors, naive_p_part, random_matrix,
};

fn check_at(path: &std::path::Path, size: usize, divisors: &[Int], p: &Int) {
    let found = on_cluster(size, |ctx, cluster| {
        let part = cluster.p_part(ctx, input(path), &p.into(), None)?;
        Ok((part, cluster.rank_mod(ctx, input(path), &p.into())?))
    });
    let rank = divisors.iter().filter(|d| !d.is_multiple_of(p)).count();
    let expected = (Some(naive_p_part(divisors, p)), vec![(p.into(), rank)]);
    assert_eq!(found, expected, "{size} ranks at {p}");
}

#[test]
fn small_matrices_leave_some_ranks_without_rows_or_columns() {
    let (scratch, mut random) = (Scratch::new("cluster-small"), Random::new(1));
    for round in 0..60 {
        let a = any_small_matrix(&mut random);
        let path = scratch.file("a.mtx", &a);
        let p = big([2, 3, 5, 7, 65537][round % 5]);
        check_at(&path, SIZES[round % 6], &naive_divisors(&a), &p);
    }
}

#[test]
fn ragged_and_singular_matrices_of_several_panels() {
    let scratch = Scratch::new("cluster-ragged");
    let divisors = small_chain(&[(1, 290), (2, 31), (6, 262), (24, 1), (48, 15)]);
    for (shape, size, p) in [((599, 631), 4, 2), ((650, 599), 6, 3), ((600, 601), 1, 2)] {
        check_at(
            &scratch.file("a.txt", &mixed(shape, &divisors)),
            size,
            &divisors,
            &big(p),
        );
    }
}

#[test]
fn high_valuations_pass_through_every_kind_of_ring() {
    let scratch = Scratch::new("cluster-deep");
    for (p, size) in [
        (big(2), 4),
        (big(3), 6),
        (big(1_000_003), 2),
        (mersenne(89), 4),
    ] {
        let exponents = if p.bits() < 8 {
            [1, 17, 18, 70, 150]
        } else {
            [1, 2, 2, 3, 5]
        };
        let runs = exponents.map(|exponent| (p.pow(exponent), 1 + exponent % 4));
        let divisors = [vec![Int::ONE; 24], chain(&runs)].concat();
        let n = divisors.len();
        for shape in [(n, n + 3), (n + 2, n + 1)] {
            check_at(
                &scratch.file("a.txt", &mixed(shape, &divisors)),
                size,
                &divisors,
                &p,
            );
        }
    }
}

/// Windows then hold few pivots, and some ranks run out of columns early.
#[test]
fn pivots_may_lie_anywhere() {
    let (scratch, n) = (Scratch::new("cluster-structured"), 300);
    let entries: [&dyn Fn(usize, usize) -> i64; 3] = [
        &|i, j| i64::from(j == 7 * i % n),
        &|i, j| i64::from(j + i >= n - 1),
        &|i, j| i64::from(j <= i),
    ];
    let divisors = small_chain(&[(1, 200), (4, 100)]);
    for (entry, size) in entries.into_iter().zip([4, 9, 6]) {
        let a = from_fn(n, n, |i, j| {
            big(entry(i, j) * if i % 3 == 1 { 4 } else { 1 })
        });
        check_at(&scratch.file("a.txt", &a), size, &divisors, &big(2));
    }
}

#[test]
fn sparse_files_and_composite_moduli() {
    let (scratch, ctx) = (Scratch::new("cluster-sparse"), &Context::default());
    let divisors = small_chain(&[(1, 40), (6, 30)]);
    let full = scratch.file("full.sms", &mixed((70, 75), &divisors));
    let diagonal = divisors
        .iter()
        .enumerate()
        .map(|(i, d)| (i, 2 * i, d.into()));
    let thin = scratch.0.join("thin.sms");
    let a = SparseMatrix::from_entries(ctx, 90, 200, diagonal);
    write_matrix(ctx, &thin, &a.unwrap().into()).unwrap();
    for path in [&full, &thin] {
        check_at(path, 1, &divisors, &big(3));
        check_at(path, 4, &divisors, &big(3));
        let ranks = on_cluster(2, |ctx, cluster| {
            cluster.rank_mod(ctx, input(path), &35.into())
        });
        assert!(ranks.iter().all(|(_, rank)| *rank == 70));
    }
    for (path, size, is_distributed) in [(&full, 1, true), (&thin, 1, false), (&thin, 2, true)] {
        let found = on_cluster(size, |ctx, cluster| {
            cluster.on_blocks(ctx, input(path), |_| Ok(true), |_| Ok(false))
        });
        assert_eq!(found, is_distributed);
    }
}

#[test]
fn a_wrong_rank_ends_the_search() {
    let scratch = Scratch::new("cluster-claim");
    let divisors = chain(&[(big(1), 30), (big(2).pow(20), 4)]);
    let path = scratch.file("a.txt", &mixed((40, 41), &divisors));
    for (claim, expected) in [
        (34, Some(naive_p_part(&divisors, &big(2)))),
        (35, None),
        (32, None),
        (50, None),
    ] {
        let part = on_cluster(4, |ctx, cluster| {
            cluster.p_part(ctx, input(&path), &2.into(), Some(claim))
        });
        assert_eq!(part, expected, "{claim}");
    }
}

#[test]
fn divisors_determinants_and_ranks_are_those_of_one_process() {
    let (scratch, ctx) = (Scratch::new("cluster-whole"), &Context::default());
    let divisors = small_chain(&[(1, 100), (6, 100), (30, 60), (3600, 40)]);
    let inputs = [
        mixed((300, 300), &divisors),
        mixed((400, 400), &divisors),
        random_matrix(&mut Random::new(2), 150, 150, 20),
    ];
    for (a, size) in inputs.into_iter().zip([3, 4, 2]) {
        let all = |ctx: &Context, a: &crate::Matrix| {
            Ok((
                crate::elementary_divisors(ctx, a)?,
                crate::determinant(ctx, a)?,
                crate::rank(ctx, a)?,
            ))
        };
        let path = scratch.file("a.txt", &a);
        let found = on_cluster(size, |ctx, cluster| {
            cluster.with_whole(ctx, input(&path), |a| all(ctx, a))
        });
        assert!(a.rows() == 150 || found.0 == exported(&divisors));
        assert_eq!(found, all(ctx, &a.into()).unwrap());
    }
}

#[test]
fn each_shared_task_runs_on_one_rank() {
    let runs = [const { AtomicUsize::new(0) }; 10];
    let results = on_cluster(3, |ctx, cluster| {
        let mine = AtomicUsize::new(0);
        let results = crate::cluster::replicated::run(ctx, &cluster.0, || {
            ctx.share(usize::MAX / 2, Some(&|_| ()), runs.len(), |index| {
                runs[index].fetch_add(1, Ordering::Relaxed);
                mine.fetch_add(1, Ordering::Relaxed);
                Ok(vec![7; index])
            })
        });
        assert!((3..=4).contains(&mine.into_inner()));
        results
    });
    assert_eq!(results, Vec::from_iter((0..10).map(|index| vec![7; index])));
    assert_eq!(runs.map(AtomicUsize::into_inner), [1; 10]);
}

#[test]
fn ranks_that_work_on_different_matrices_give_no_answer() {
    let scratch = Scratch::new("cluster-differing");
    let a = mixed((300, 300), &small_chain(&[(1, 100), (6, 100), (30, 100)]));
    let swapped = from_fn(300, 300, |i, j| a.entry(i ^ 1, j));
    let (path, matrices) = (scratch.file("a.txt", &a), [a.into(), swapped.into()]);
    let error = on_cluster(2, |ctx, cluster| {
        let mine = &matrices[cluster.world().rank()];
        Ok(cluster
            .with_whole(ctx, input(&path), |_| crate::determinant(ctx, mine))
            .unwrap_err())
    });
    assert!(
        matches!(error, Error::Argument { name: "ranks", .. }),
        "{error}"
    );
}
