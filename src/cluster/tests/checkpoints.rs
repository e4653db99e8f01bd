//! Runs that are stopped or die at seeded points, and resume on other numbers of ranks.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::*;
use crate::cluster::rank::proven_rank;
use crate::error::Error;
use crate::lifting::Solver;
use crate::multimodular::{FIRST_PRIME, absolute_determinant};
use crate::testing::{from_fn, naive_p_part};

const NEVER: Duration = Duration::MAX;

/// What happens to the last rank after so many polls.
#[derive(Clone, Copy)]
enum Fate {
    Signal(u64),
    /// It unwinds past everything that would save.
    Death(u64),
}

/// The answer if the run gets to it, and the polls of the last rank.
fn attempt<T: Send>(
    (size, fate): (usize, Fate),
    (folder, path): (&Path, &Path),
    job: &(impl Fn(&Context, &Cluster, Input<'_>) -> Result<T> + Sync),
) -> (Result<T>, u64) {
    struct Killed;
    let polls = &*Box::leak(Box::new(AtomicU64::new(0)));
    let outcomes = threads::on_ranks(size, |transport| {
        let stop = &*Box::leak(Box::new(Stop::new()));
        let is_last = transport.rank() + 1 == size;
        let cluster = Cluster::on(Some(transport), stop);
        let ctx = Context::default().with_threads(1).with_cancel(move || {
            match (fate, is_last.then(|| polls.fetch_add(1, Ordering::Relaxed))) {
                (Fate::Signal(when), Some(now)) if now == when => stop.request(),
                (Fate::Death(when), Some(now)) if now == when => {
                    std::panic::resume_unwind(Box::new(Killed))
                }
                _ => {}
            }
            stop.is_due()
        });
        let interval = if let Fate::Signal(_) = fate {
            NEVER
        } else {
            Duration::ZERO
        };
        let run = || {
            cluster.keep_checkpoint(&ctx, (folder, interval), "test", input(path))?;
            job(&ctx, &cluster, input(path))
        };
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)) {
            Err(panic) if !panic.is::<Killed>() => std::panic::resume_unwind(panic),
            outcome => outcome.unwrap_or(Err(Error::Cancelled)),
        }
    });
    let is_its_own = |outcome: &Result<T>| outcome.as_ref().err() != Some(&threads::aborted());
    let outcome = outcomes.into_iter().find(is_its_own).unwrap();
    (outcome, polls.load(Ordering::Relaxed))
}

const UNHARMED: (usize, Fate) = (1, Fate::Signal(u64::MAX));

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

/// Interrupts runs until one finishes, some times over. Returns the kinds of files that they left.
fn interrupt_often<T: Send + PartialEq + std::fmt::Debug>(
    (name, a): (&str, &DenseMatrix),
    expected: T,
    job: impl Fn(&Context, &Cluster, Input<'_>) -> Result<T> + Sync,
) -> BTreeSet<String> {
    let (scratch, mut random) = (Scratch::new(name), Random::new(3));
    let (path, folder) = (scratch.file("a.txt", a), scratch.0.join("saved"));
    let (answer, all_polls) = attempt(UNHARMED, (&folder, &path), &job);
    assert_eq!(answer.as_ref(), Ok(&expected));
    let (again, polls) = attempt(UNHARMED, (&folder, &path), &job);
    assert!(again == answer && polls < all_polls);
    let mut kinds = BTreeSet::new();
    for fate in [Fate::Signal, Fate::Death] {
        fs::remove_dir_all(&folder).unwrap();
        for round in 2.. {
            let size = [1, 2, 3, 4, 6][random.below(5) as usize];
            let when = random.below(all_polls * round / 16);
            match attempt((size, fate(when)), (&folder, &path), &job).0 {
                Err(Error::Cancelled) => {}
                answer => {
                    assert_eq!(answer.as_ref(), Ok(&expected));
                    break;
                }
            }
            kinds.extend(
                names(&folder)
                    .iter()
                    .map(|name| name.split('-').next().unwrap().into()),
            );
        }
    }
    kinds
}

fn two_part(ctx: &Context, cluster: &Cluster, input: Input<'_>) -> Result<Option<Vec<usize>>> {
    cluster.p_part(ctx, input, &2.into(), None)
}

#[test]
fn a_p_part_resumes_at_any_valuation_and_at_any_precision() {
    let deep = |exponent| (big(2).pow(exponent), 6);
    let divisors = chain(&[
        (big(1), 70),
        (big(2), 20),
        deep(3),
        deep(19),
        deep(30),
        deep(70),
    ]);
    let a = mixed((114, 120), &divisors);
    let part = Some(naive_p_part(&divisors, &big(2)));
    let kinds = interrupt_often(("cluster-resume-part", &a), part, two_part);
    assert!(
        kinds.contains("block") && kinds.contains("results"),
        "{kinds:?}"
    );
}

#[test]
fn the_proof_of_the_rank_resumes() {
    let divisors = small_chain(&[(1, 12), (4, 8)]);
    let a = mixed((160, 170), &divisors);
    interrupt_often(("cluster-resume-rank", &a), Some(vec![8, 8]), two_part);
}

/// Only row 66 shows the second divisor, and it lies in another band on another number of ranks.
#[test]
fn a_saved_band_vouches_for_no_other_rows() {
    let scratch = Scratch::new("cluster-resume-band");
    let hidden = big(FIRST_PRIME).pow(40);
    let a = from_fn(200, 200, |i, j| &hidden * u8::from((i, j) == (66, 7)) + 1);
    let (path, folder) = (scratch.file("a.txt", &a), scratch.0.join("saved"));
    let job = |ctx: &Context, cluster: &Cluster, input: Input<'_>| {
        proven_rank(ctx, &cluster.0, input, (200, 200))
    };
    let run = |size, when| attempt((size, Fate::Signal(when)), (&folder, &path), &job);
    let polls = run(2, u64::MAX).1;
    for sixteenths in 1..8 {
        fs::remove_dir_all(&folder).unwrap();
        assert!(matches!(
            run(2, polls * sixteenths / 16).0,
            Err(Error::Cancelled) | Ok(2)
        ));
        assert_eq!(run(3, u64::MAX).0, Ok(2));
    }
}

/// Another version of edim may choose other precisions.
#[test]
fn a_saved_pass_gives_way_to_one_that_comes_before_it() {
    let scratch = Scratch::new("cluster-other-pass");
    let divisors = small_chain(&[(1, 30), (4, 10)]);
    let path = scratch.file("a.txt", &mixed((40, 40), &divisors));
    let folder = scratch.0.join("saved");
    for when in (0..).take_while(|_| !folder.join("remainder").exists()) {
        let outcome = attempt((1, Fate::Signal(when)), (&folder, &path), &two_part).0;
        assert_eq!(outcome, Err(Error::Cancelled));
    }
    let job = |ctx: &Context, cluster: &Cluster, input: Input<'_>| {
        cluster.rank_mod(ctx, input, &3.into())?;
        two_part(ctx, cluster, input)
    };
    assert_eq!(
        attempt(UNHARMED, (&folder, &path), &job).0,
        Ok(Some(vec![10, 10]))
    );
}

#[test]
fn the_proof_by_size_resumes_among_its_primes() {
    let a = mixed((260, 260), &small_chain(&[(1, 200), (6, 40), (3600, 20)]));
    let job = |ctx: &Context, cluster: &Cluster, input: Input<'_>| {
        cluster.with_whole(ctx, input, |_| {
            let is_integral = |scale: i64| {
                let solver = Solver::new(ctx, &a, FIRST_PRIME, 1)?.unwrap();
                let sample = solver.sample(ctx, 1)?;
                let check = solver.size_check(ctx, &a, &sample, (&big(scale), &Int::ONE))?;
                solver.passes(ctx, &check.unwrap(), None)
            };
            Ok([is_integral(3600)?, is_integral(1800)?])
        })
    };
    let kinds = interrupt_often(
        ("cluster-resume-size", &mixed((1, 1), &[])),
        [true, false],
        job,
    );
    assert!(kinds.contains("sums"), "{kinds:?}");
}

#[test]
fn a_determinant_resumes_among_its_primes() {
    let divisors = small_chain(&[(1, 40), (30, 20)]);
    let (a, expected) = (mixed((60, 60), &divisors), divisors.iter().product());
    let job = |ctx: &Context, cluster: &Cluster, input: Input<'_>| {
        cluster.with_whole(ctx, input, |_| {
            absolute_determinant(ctx, &a, &Int::ONE, 1000)
        })
    };
    assert!(interrupt_often(("cluster-resume-det", &a), expected, job).contains("results"));
}

#[test]
fn damaged_and_foreign_checkpoints_are_refused() {
    let scratch = Scratch::new("cluster-refusals");
    let divisors = chain(&[(big(1), 40), (big(2).pow(20), 30)]);
    let a = mixed((70, 70), &divisors);
    let (path, folder) = (scratch.file("a.txt", &a), scratch.0.join("saved"));
    let has = |kind: &str| names(&folder).iter().any(|name| name.starts_with(kind));
    for when in (0..).step_by(5) {
        if has("results") && has("remainder") {
            break;
        }
        let outcome = attempt((4, Fate::Signal(when)), (&folder, &path), &two_part).0;
        assert_eq!(outcome, Err(Error::Cancelled));
    }
    let refusal = |folder: &Path, path: &Path| {
        let outcome = attempt((2, UNHARMED.1), (folder, path), &two_part).0;
        outcome.unwrap_err().to_string()
    };

    let mut random = Random::new(6);
    for file in names(&folder)
        .iter()
        .filter(|name| *name != "lock")
        .map(|name| folder.join(name))
    {
        let intact = fs::read(&file).unwrap();
        for round in (0..6).filter(|_| !intact.is_empty()) {
            let (mut bytes, at) = (intact.clone(), random.below(intact.len() as u64) as usize);
            match round {
                0 => bytes.truncate(at),
                _ => bytes[at] ^= 1 << random.below(8),
            }
            fs::write(&file, bytes).unwrap();
            let message = refusal(&folder, &path);
            assert!(
                message.contains("is damaged")
                    || file.ends_with("manifest") && message.contains("the checkpoint"),
                "{message}"
            );
        }
        fs::write(&file, intact).unwrap();
    }

    let other = scratch.file("b.txt", &from_fn(70, 70, |i, j| a.entry(i ^ 1, j)));
    assert!(refusal(&folder, &other).ends_with("is of another input"));
    assert!(refusal(&scratch.0, &path).contains("holds files, but no checkpoint"));
    let manifest = fs::read_to_string(folder.join("manifest")).unwrap();
    for (from, to, message) in [
        ("format 1", "format 2", "has format 2"),
        ("job test", "job det", "another job: det"),
    ] {
        fs::write(folder.join("manifest"), manifest.replace(from, to)).unwrap();
        assert!(refusal(&folder, &path).contains(message));
    }
    fs::write(folder.join("manifest"), manifest).unwrap();
    let lock = fs::File::open(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    assert!(refusal(&folder, &path).contains("another run"));
    drop(lock);
    let answer = attempt(UNHARMED, (&folder, &path), &two_part).0;
    assert_eq!(answer, Ok(Some(naive_p_part(&divisors, &big(2)))));
}
