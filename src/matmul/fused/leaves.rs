//! Strassen's product ("Gaussian elimination is not optimal", 1969), unrolled over its levels: each
//! *leaf* multiplies a signed sum of parts of the left factor by one of the right factor, and
//! counts in some parts of the result.

use std::sync::OnceLock;

/// With two levels, a factor of a leaf has at most four terms.
pub(super) const MAX_LEVELS: usize = 2;

/// A part by its row and column, and whether it is subtracted.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    pub row: usize,
    pub col: usize,
    pub is_negative: bool,
}

/// One product of signed sums. The first term of each factor is positive.
pub(super) struct Leaf {
    pub left: Vec<Term>,
    /// The parts of the transposed right factor.
    pub right: Vec<Term>,
    pub result: Vec<Term>,
}

/// For each of the seven products: the quarters of the left factor, of the transposed right one and
/// of the result. Each is named by its row and column, as in `A21`.
#[rustfmt::skip]
const PRODUCTS: [[&[i8]; 3]; 7] = [
    [&[11, 22], &[11, 22], &[11, 22]],
    [&[21, 22], &[11], &[21, -22]],
    [&[11], &[21, -22], &[12, 22]],
    [&[22], &[12, -11], &[11, 21]],
    [&[11, 12], &[22], &[-11, 12]],
    [&[21, -11], &[11, 21], &[22]],
    [&[12, -22], &[12, 22], &[11]],
];

pub(super) fn leaves(levels: usize) -> &'static [Leaf] {
    static KNOWN: [OnceLock<Vec<Leaf>>; MAX_LEVELS + 1] = [const { OnceLock::new() }; _];
    KNOWN[levels].get_or_init(|| unrolled(levels))
}

fn unrolled(levels: usize) -> Vec<Leaf> {
    if levels == 0 {
        let [left, right, result] = [(); 3].map(|()| vec![Term::default()]);
        return vec![Leaf {
            left,
            right,
            result,
        }];
    }
    let finer = leaves(levels - 1).iter().flat_map(|leaf| {
        PRODUCTS.map(|[left, right, result]| Leaf {
            left: refined(&leaf.left, left),
            right: refined(&leaf.right, right),
            result: refined(&leaf.result, result),
        })
    });
    finer.collect()
}

fn refined(terms: &[Term], quarters: &[i8]) -> Vec<Term> {
    let within = |term: Term, quarter: i8| Term {
        row: 2 * term.row + usize::from(quarter.unsigned_abs() / 10 - 1),
        col: 2 * term.col + usize::from(quarter.unsigned_abs() % 10 - 1),
        is_negative: term.is_negative != (quarter < 0),
    };
    let terms = terms
        .iter()
        .flat_map(|&term| quarters.iter().map(move |&quarter| within(term, quarter)));
    terms.collect()
}
