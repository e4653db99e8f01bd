//! The library calls of the subcommands that run on one rank.

use std::path::{Path, PathBuf};

use edim::{BigInt, Context, Matrix, SparseMatrix};

use crate::answer::Answer;
use crate::arguments::{Files, Job, Polynomial};
use crate::failure::{Failure, Result};
use crate::input::{self, Reader};

pub fn other(ctx: &Context, reader: &Reader, job: &Job) -> Result<Answer> {
    let read = |files: &Files| reader.matrix(&files.input.file);
    Ok(match job {
        Job::Hermite {
            files,
            transform,
            small,
        } => hermite(ctx, &read(files)?, &files.output.path, transform, *small)?,
        Job::Smith {
            files,
            left,
            right,
            small,
        } => smith(ctx, &read(files)?, &files.output.path, left, right, *small)?,
        Job::Kernel { files, small } => {
            let kernel = if *small {
                edim::small_kernel
            } else {
                edim::kernel
            };
            Answer::matrix(kernel(ctx, &read(files)?)?, &files.output.path)
        }
        Job::Lll(job) => job.run(ctx, reader)?,
        Job::ShortVectors(job) => job.run(ctx, reader)?,
        Job::Cokernel {
            input,
            generators,
            projection,
        } => cokernel(ctx, &reader.matrix(&input.file)?, generators, projection)?,
        Job::Solve {
            a,
            b,
            integer,
            small,
            output,
        } => solve(
            ctx,
            reader,
            [a.clone(), b.clone()],
            *integer,
            *small,
            &output.path,
        )?,
        Job::Inverse(files) => {
            let file = &files.input.file;
            let inverse = edim::inverse(ctx, &*read(files)?.to_dense(ctx)?).map_err(blame(file))?;
            let singular = || Failure::about(input::name(file), "the matrix is singular");
            Answer::fractions(inverse.ok_or_else(singular)?, &files.output.path)
        }
        Job::Charpoly(Polynomial { file, prime }) | Job::Minpoly(Polynomial { file, prime }) => {
            let a = &reader.matrix(file)?;
            let coefficients = match (job, prime) {
                (Job::Charpoly(_), None) => edim::charpoly(ctx, a),
                (Job::Charpoly(_), Some(p)) => edim::charpoly_mod(ctx, a, p),
                (_, None) => edim::minpoly(ctx, a),
                (_, Some(p)) => edim::minpoly_mod(ctx, a, p),
            };
            Answer::polynomial(&coefficients.map_err(blame(file))?)
        }
        Job::Homology { boundaries } => {
            let maps = reader.matrices(boundaries)?;
            Answer::homology(&edim::homology(ctx, &maps.iter().collect::<Vec<_>>())?)
        }
        Job::Convert(files) => Answer::matrix(read(files)?, &files.output.path),
        Job::Info(input) => {
            let (a, format) = reader.matrix_and_format(&input.file)?;
            Answer::info(&a, format)
        }
    })
}

/// Names `file` in an error about the shape of its matrix.
pub fn blame(file: &Path) -> impl Fn(edim::Error) -> Failure {
    |error| Failure::with_matrix(&input::name(file), error)
}

fn hermite(
    ctx: &Context,
    a: &Matrix,
    output: &Path,
    transform: &Option<PathBuf>,
    small: bool,
) -> Result<Answer> {
    if transform.is_none() {
        return Ok(Answer::matrix(edim::hermite_form(ctx, a)?, output));
    }
    let (h, l) = match small {
        true => {
            edim::small_hermite_form_with_transform(ctx, a).map(|found| (found.form, found.left))?
        }
        false => edim::hermite_form_with_transform(ctx, a)?,
    };
    Ok(Answer::matrix(h, output).with("transform", l, transform))
}

fn smith(
    ctx: &Context,
    a: &Matrix,
    output: &Path,
    left: &Option<PathBuf>,
    right: &Option<PathBuf>,
    small: bool,
) -> Result<Answer> {
    if left.is_none() && right.is_none() {
        let divisors = edim::elementary_divisors(ctx, a)?.into_iter();
        let diagonal = divisors.enumerate().map(|(i, divisor)| (i, i, divisor));
        let s = SparseMatrix::from_entries(ctx, a.rows(), a.cols(), diagonal)?;
        return Ok(Answer::matrix(s, output));
    }
    let (s, l, r) = match small {
        true => edim::small_smith_form_with_transforms(ctx, a)
            .map(|found| (found.form, found.left, found.right))?,
        false => edim::smith_form_with_transforms(ctx, a)?,
    };
    let answer = Answer::matrix(s, output);
    Ok(answer.with("left", l, left).with("right", r, right))
}

fn cokernel(
    ctx: &Context,
    a: &Matrix,
    generators: &Option<PathBuf>,
    projection: &Option<PathBuf>,
) -> Result<Answer> {
    if generators.is_none() && projection.is_none() {
        let divisors = edim::elementary_divisors(ctx, a)?;
        let ones = divisors.partition_point(|divisor| *divisor == BigInt::from(1));
        return Ok(Answer::group(&divisors[ones..], a.cols() - divisors.len()));
    }
    let group = edim::cokernel(ctx, a)?;
    let orders = &group.invariants;
    let (torsion, free) = orders.split_at(orders.partition_point(|order| *order != BigInt::ZERO));
    Ok(Answer::group(torsion, free.len())
        .with("generators", group.generators, generators)
        .with("projection", group.projection, projection))
}

fn solve(
    ctx: &Context,
    reader: &Reader,
    files: [PathBuf; 2],
    integer: bool,
    small: bool,
    output: &Path,
) -> Result<Answer> {
    let matrices = reader.matrices(&files)?;
    let (a, b, b_file) = (&matrices[0], &matrices[1], &files[1]);
    let (answer, solvable, kind) = if integer {
        let solve = if small {
            edim::small_solve_integral
        } else {
            edim::solve_integral
        };
        let (x, solvable) = solve(ctx, a, b).map_err(blame(b_file))?;
        (Answer::matrix(x, output), solvable, "integer")
    } else {
        let solutions = edim::solve_any(ctx, &*a.to_dense(ctx)?, &*b.to_dense(ctx)?);
        let (x, solvable) = solutions.map_err(blame(b_file))?;
        (Answer::fractions(x, output), solvable, "rational")
    };
    match solvable.iter().position(|solvable| !solvable) {
        None => Ok(answer),
        Some(row) => {
            let problem = format!("row {} has no {kind} solution", row + 1);
            Err(Failure::about(input::name(b_file), problem))
        }
    }
}
