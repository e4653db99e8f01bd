use super::*;
use crate::matrix::{DenseMatrix, SparseMatrix};
use crate::normal_forms::{cokernel, product};
use crate::random::Random;
use crate::sparse::tests::{matching_boundary, sparse};
use crate::testing::{big, from_fn, naive_divisors, naive_product, to_rows};

fn dense(a: &Matrix) -> DenseMatrix {
    a.to_dense(&Context::default()).unwrap().into_owned()
}

/// The orders of the summands, as [`generators`] lists them.
fn orders(group: &Group) -> Vec<Int> {
    [group.torsion.clone(), vec![big(0); group.rank]].concat()
}

/// The rows are cycles, their multiples are boundaries, and with these they span a direct summand
/// of the rank of all cycles.
fn check_generators(maps: &[&Matrix], k: usize, group: &Group) {
    let ctx = &Context::default();
    let (found, cycles) = generators(ctx, maps, k, &Theory::default()).unwrap();
    assert_eq!(found, orders(group));
    let (cells, cycles) = (cycles.cols(), Matrix::from(cycles));
    let mut rank = cells;
    if k > 0 {
        let images = to_rows(&dense(&product(ctx, &cycles, maps[k - 1]).unwrap()));
        assert!(images.concat().iter().all(Int::is_zero));
        rank -= crate::divisors::rank(ctx, maps[k - 1]).unwrap();
    }
    let boundaries = maps.get(k).map_or(vec![], |a| to_rows(&dense(a)));
    let cycles = dense(&cycles);
    let quotient = |factor: &dyn Fn(usize) -> Int| {
        let both = from_fn(cycles.rows() + boundaries.len(), cells, |i, j| {
            match i.checked_sub(cycles.rows()) {
                Some(i) => boundaries[i][j].clone(),
                None => cycles.entry(i, j) * factor(i),
            }
        });
        cokernel(ctx, &both.into()).unwrap().0
    };
    assert_eq!(quotient(&|_| big(1)), vec![big(0); cells - rank]);
    assert_eq!(quotient(&|i| found[i].clone()), quotient(&|_| big(0)));
}

/// A sum of complexes with one map each, in bases that hide it.
fn planted_complex(random: &mut Random, size: u64) -> (Vec<DenseMatrix>, Vec<Group>) {
    let top = 1 + random.below(4) as usize;
    let mut count = |_| random.below(size) as usize;
    let (mut ranks, free): (Vec<_>, Vec<_>) = (0..=top).map(|k| (count(k), count(k) / 4)).unzip();
    ranks[0] = 0;
    ranks.push(0);
    let cells = |k: usize| ranks[k] + ranks[k + 1] + free[k];
    let mut maps = Vec::new();
    for k in 1..=top {
        let mut entry = || big([1, 1, 1, 1, 1, 2, 3, 12][random.below(8) as usize]);
        let map = from_fn(cells(k), cells(k - 1), |i, j| {
            if i < ranks[k] && j == ranks[k - 1] + i {
                entry()
            } else {
                big(0)
            }
        });
        maps.push(map);
    }
    let group = |k: usize| {
        let mut torsion = maps.get(k).map_or(vec![], naive_divisors);
        torsion.retain(|d| !d.is_one());
        Group {
            rank: free[k],
            torsion,
        }
    };
    let groups = (0..=top).map(group).collect();
    for k in (0..=top).filter(|&k| cells(k) > 1) {
        for _ in 0..2 * cells(k) {
            let [a, b] = [(); 2].map(|()| random.below(cells(k) as u64) as usize);
            let shear = |sign: i32| {
                from_fn(cells(k), cells(k), |i, j| {
                    big(if i == j {
                        1
                    } else {
                        sign * i32::from((i, j) == (a, b))
                    })
                })
            };
            if k > 0 {
                maps[k - 1] = naive_product(&shear(1), &maps[k - 1]);
            }
            if k < top {
                maps[k] = naive_product(&maps[k], &shear(-1));
            }
        }
    }
    (maps, groups)
}

#[test]
fn planted_complexes_show_their_groups_and_generators() {
    let (ctx, mut random) = (&Context::default(), Random::new(1));
    for case in 0..120 {
        let (maps, groups) = planted_complex(&mut random, [3, 6, 9][case % 3]);
        let stored = |a: &DenseMatrix| Matrix::from(SparseMatrix::from_dense(ctx, a).unwrap());
        let maps: Vec<_> = maps.iter().map(stored).collect();
        let maps: Vec<_> = maps.iter().collect();
        assert_eq!(
            homology(ctx, &maps, &Theory::default()).unwrap(),
            groups,
            "case {case}"
        );
        (groups.iter().enumerate()).for_each(|(k, group)| check_generators(&maps, k, group));
    }
}

#[test]
fn matching_complexes_have_their_known_homology() {
    let three = |count| vec![big(3); count];
    for (points, rank, torsion) in [(9, 42, three(8)), (11, 0, vec![])] {
        let maps = (2..=points as usize / 2).map(|size| matching_boundary(points, size).into());
        let maps: Vec<Matrix> = maps.collect();
        let maps: Vec<_> = maps.iter().collect();
        let groups = homology(&Context::default(), &maps, &Theory::default()).unwrap();
        assert_eq!(groups[2], Group { rank, torsion });
        if points == 9 {
            check_generators(&maps, 2, &groups[2]);
        } else {
            assert_eq!((groups[3].rank, &groups[3].torsion), (1188, &three(45)));
        }
    }
}

#[test]
fn a_product_that_vanishes_only_modulo_a_word_is_refused() {
    for bits in [31, 32, 64] {
        let map = |rows, cols| Matrix::from(from_fn(rows, cols, |_, _| big(1) << bits));
        let error = homology(
            &Context::default(),
            &[&map(4, 1), &map(1, 4)],
            &Theory::default(),
        )
        .unwrap_err();
        assert!(error.to_string().ends_with("map 2 times map 1 is not zero"));
    }
}

#[test]
fn other_theories_follow_from_universal_coefficients() {
    let (ctx, mut random) = (&Context::default(), Random::new(2));
    for case in 0..60 {
        let (maps, groups) = planted_complex(&mut random, 7);
        let stored = |a: &DenseMatrix| Matrix::from(SparseMatrix::from_dense(ctx, a).unwrap());
        let maps: Vec<_> = maps.iter().map(stored).collect();
        let (maps, p) = (Vec::from_iter(&maps), big([2, 3, 5][case % 3]));
        let torsion = |k: Option<usize>| k.map_or(&[][..], |k| &groups[k].torsion);
        let multiples = |k| torsion(k).iter().filter(|d| d.is_multiple_of(&p)).count();
        for (modulus, cohomology) in [
            (None, true),
            (Some(p.clone()), false),
            (Some(p.clone()), true),
        ] {
            let theory = &Theory {
                modulus,
                cohomology,
            };
            for (k, found) in homology(ctx, &maps, theory)
                .unwrap()
                .into_iter()
                .enumerate()
            {
                let (rank, below) = (groups[k].rank, k.checked_sub(1));
                let (orders_found, cycles) = generators(ctx, &maps, k, theory).unwrap();
                if theory.modulus.is_none() {
                    assert_eq!((found.rank, &found.torsion[..]), (rank, torsion(below)));
                    assert_eq!(orders_found, orders(&found));
                    continue;
                }
                assert_eq!(found.rank, rank + multiples(Some(k)) + multiples(below));
                assert_eq!(orders_found, vec![p.clone(); found.rank]);
                let map = |k: Option<usize>| k.and_then(|k| maps.get(k)).map(|a| dense(a));
                let flipped = |a: Option<DenseMatrix>| a.map(|a| a.transposed(ctx).unwrap());
                let (outgoing, incoming) = match cohomology {
                    true => (flipped(map(Some(k))), flipped(map(below))),
                    false => (map(below), map(Some(k))),
                };
                let cycles = cycles.to_dense(ctx).unwrap();
                let rank = |a: &DenseMatrix| crate::modular::rank(ctx, a, &p).unwrap().unwrap();
                assert!(outgoing.is_none_or(|map| rank(&naive_product(&cycles, &map)) == 0));
                let incoming = incoming.unwrap_or(from_fn(0, cycles.cols(), |_, _| big(0)));
                let both = crate::matrix::assembly::stacked(ctx, cycles, incoming.clone()).unwrap();
                assert_eq!(rank(&both), rank(&incoming) + found.rank);
            }
        }
    }
}

#[test]
fn maps_need_to_form_a_complex_only_modulo_the_prime() {
    for entry in [big(1), big(1) << 70] {
        let map = |rows, cols| Matrix::from(from_fn(rows, cols, |_, _| entry.clone()));
        let modulo = |p| {
            let theory = Theory {
                modulus: Some(big(p)),
                cohomology: false,
            };
            homology(&Context::default(), &[&map(3, 1), &map(2, 3)], &theory)
        };
        assert_eq!(modulo(3).unwrap()[1].rank, 1);
        assert!(modulo(5).unwrap_err().to_string().ends_with("is not zero"));
        assert!(
            modulo(9)
                .unwrap_err()
                .to_string()
                .ends_with("must be a prime")
        );
    }
}

#[test]
fn the_valence_gives_the_divisors_of_matching_complexes() {
    let ctx = &Context::default();
    for (vertices, top) in [(7, 2), (13, 2), (7, 3), (8, 3), (9, 4), (10, 4)] {
        let maps = Vec::from_iter((2..=top).map(|size| matching_boundary(vertices, size)));
        let (maps, last) = (Vec::from_iter(&maps), maps[top - 2].clone().into());
        let expected = crate::divisors::elementary_divisors(ctx, &last).unwrap();
        assert_eq!(
            divisors_by_valence(ctx, &maps).unwrap(),
            Some(expected),
            "{vertices}"
        );
    }
}

#[test]
fn the_valence_needs_all_eigenvalues_and_reaches_deep_divisors() {
    let ctx = &Context::default();
    let sparse = |rows: &[[i32; 2]]| {
        SparseMatrix::from_dense(ctx, &from_fn(rows.len(), 2, |i, j| big(rows[i][j]))).unwrap()
    };
    let a = sparse(&[[8, 0], [0, 3]]);
    assert_eq!(
        divisors_by_valence(ctx, &[&a]).unwrap(),
        Some(vec![big(1), big(24)])
    );
    let gram = crate::sparse::Gram::of(ctx, &a).unwrap().unwrap();
    assert_eq!(
        valence::divisors_by_spectrum(ctx, (&a, &[]), &gram, &[0, 64]).unwrap(),
        None
    );
    // The eigenvalues of the first are irrational, and those of the second too large.
    for rows in [[[1, 1], [0, 1]], [[12, 0], [0, 1]]] {
        assert_eq!(divisors_by_valence(ctx, &[&sparse(&rows)]).unwrap(), None);
    }
}

#[test]
fn the_valence_checks_every_generator_and_extends_it() {
    let ctx = &Context::default();
    let refuses = |map: &SparseMatrix, lower: &[&SparseMatrix], roots: &[i32]| {
        let gram = crate::sparse::Gram::of(ctx, map).unwrap().unwrap();
        let found = valence::divisors_by_spectrum(ctx, (map, lower), &gram, roots);
        found.unwrap().is_none()
    };
    for odd in [0, 20, 530, 599, 600] {
        let map = sparse(
            600,
            600,
            (0..600).map(|i| (i, i, big(2 + u8::from(i == odd)))),
        );
        assert_eq!(refuses(&map, &[], &[0, 4]), odd < 600);
    }
    // The prime that is taken for the rank divides two divisors, so another finds more than that rank.
    let map = sparse(
        3,
        3,
        [2, 3, 3].iter().enumerate().map(|(i, &x)| (i, i, big(x))),
    );
    assert!(refuses(&map, &[], &[0, 4]));
    // The extended chain is an eigenvector, and a single cell is none.
    let lower = sparse(2, 1, [(0, 0, big(1)), (1, 0, big(1))]);
    let map = sparse(1, 2, [(0, 0, big(2)), (0, 1, big(-2))]);
    assert!(refuses(&map, &[&lower], &[0]) && !refuses(&map, &[&lower], &[8]));
}

#[test]
fn any_map_that_lacks_memory_goes_by_its_valence() {
    let (ctx, theory) = (&Context::default(), &Theory::default());
    let maps = Vec::from_iter((2..=4).map(|size| Matrix::from(matching_boundary(9, size))));
    let maps = Vec::from_iter(&maps);
    for lacking in 1..8 {
        let calls = std::cell::Cell::new(0);
        let eliminate = |a: &SparseMatrix| {
            if lacking >> calls.replace(calls.get() + 1) & 1 == 1 {
                ctx.require_memory(usize::MAX)?;
            }
            divisors_with_pivots(ctx, a)
        };
        let groups = by_pairing(ctx, &maps, theory, &eliminate).unwrap();
        assert_eq!(groups, homology(ctx, &maps, theory).unwrap());
    }
}
