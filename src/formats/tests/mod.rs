mod fuzz;
mod reading;
mod writing;

use super::*;
use crate::matrix::DenseMatrix;

fn read(bytes: impl AsRef<[u8]>) -> Result<Matrix> {
    read_stream(&Context::default(), bytes.as_ref())
}

fn read_stream(ctx: &Context, bytes: impl Read) -> Result<Matrix> {
    Ok(ReadOptions::default().read(ctx, "f", bytes)?.0)
}

fn dense(matrix: Result<Matrix>) -> DenseMatrix {
    let matrix = matrix.unwrap();
    matrix.to_dense(&Context::default()).unwrap().into_owned()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(bytes, flate2::Compression::fast());
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

/// One matrix in each format.
const SAMPLES: [&str; 6] = [
    "1 0 -3\n0 50 6\n",
    "2 3\n1 0 -3\n0 50 6\n",
    "2 3 M\n2 3 6\n1 1 1\n1 2 0\n1 3 -3\n2 2 50\n0 0 0\n",
    "%%MatrixMarket matrix coordinate integer general\n2 3 4\n2 2 50\n1 1 1\n1 3 -3\n2 3 6\n",
    "%%MatrixMarket matrix array integer general\n2 3\n1\n0\n0\n50\n-3\n6\n",
    "%%MatrixMarket matrix array real general\n2 3\n1.000\n-.0\n0e-7\n.5D+2\n-300e-2\n+6.\n",
];
