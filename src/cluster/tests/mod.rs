mod answers;
mod checkpoints;
mod proofs;
mod threads;

use std::fs;
use std::path::PathBuf;

use num_bigint::BigInt;

use super::stop::Stop;
use super::{Cluster, Input};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::formats::{ReadOptions, write_matrix};
use crate::matrix::DenseMatrix;
use crate::random::Random;
use crate::testing::{big, planted};

/// Numbers of ranks.
const SIZES: [usize; 6] = [1, 2, 3, 4, 6, 9];

/// A folder that is removed at the end of a test.
struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str) -> Self {
        let path = std::env::temp_dir().join(format!("edim-{name}-{}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn file(&self, name: &str, a: &DenseMatrix) -> PathBuf {
        let path = self.0.join(name);
        write_matrix(&Context::default(), &path, &a.clone().into()).unwrap();
        path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn input(path: &std::path::Path) -> Input<'_> {
    Input {
        path,
        options: ReadOptions::default(),
    }
}

/// The answer, which all ranks must give.
fn on_cluster<T: Send + PartialEq + std::fmt::Debug>(
    size: usize,
    job: impl Fn(&Context, &Cluster) -> Result<T> + Sync,
) -> T {
    static NEVER: Stop = Stop::new();
    let mut answers = threads::on_ranks(size, |transport| {
        let cluster = Cluster::on(Some(transport), &NEVER);
        let ctx = cluster
            .settle(Context::default().with_threads(1 + size % 2), true)
            .unwrap();
        job(&ctx, &cluster).unwrap()
    });
    answers.dedup();
    assert_eq!(answers.len(), 1, "{answers:?}");
    answers.remove(0)
}

/// So many of each divisor.
fn chain(runs: &[(Int, usize)]) -> Vec<Int> {
    runs.iter()
        .flat_map(|(divisor, count)| vec![divisor.clone(); *count])
        .collect()
}

fn small_chain(runs: &[(i64, usize)]) -> Vec<Int> {
    chain(&Vec::from_iter(
        runs.iter().map(|&(divisor, count)| (big(divisor), count)),
    ))
}

fn mixed(shape: (usize, usize), divisors: &[Int]) -> DenseMatrix {
    planted(&mut Random::new(shape.0 as u64), shape, divisors, 4)
}

fn exported(values: &[Int]) -> Vec<BigInt> {
    values.iter().map(BigInt::from).collect()
}
