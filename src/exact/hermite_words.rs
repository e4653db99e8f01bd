//! The Hermite form and the divisors of a small matrix in machine words, as far as they reach.
//!
//! The steps are Kannan and Bachem's, as in `hermite.rs`. All arithmetic is checked, and a row that
//! overflows is left as it was.

use num_integer::Integer;

/// Makes the first rows of a matrix their own Hermite form, as many as words allow, and returns
/// their number. The rows lie one after the other, and `cols` is not 0.
pub(crate) fn reduce_first_rows(words: &mut [i64], cols: usize) -> usize {
    let rows = words.len() / cols;
    let mut basis = Basis {
        entries: Vec::with_capacity((rows.min(cols) + 1) * cols),
        pivots: Vec::with_capacity(rows.min(cols)),
        cols,
    };
    for i in 0..rows {
        let row = i * cols..(i + 1) * cols;
        let fits = |&x: &i128| i64::try_from(x).is_ok();
        if basis.insert(&words[row.clone()]).is_none() || !basis.entries.iter().all(fits) {
            return i;
        }
        words[row].fill(0);
        (words.iter_mut().zip(&basis.entries)).for_each(|(word, &x)| *word = x as i64);
    }
    rows
}

/// The nonzero elementary divisors, by Hermite forms of the rows and of the columns in turn.
pub(crate) fn divisors_in_words(words: &mut [i64], mut cols: usize) -> Option<Vec<i64>> {
    loop {
        let rows = words.len() / cols;
        if reduce_first_rows(words, cols) < rows {
            return None;
        }
        let pivot = |row: &[i64]| row.iter().copied().find(|&x| x != 0);
        let mut pivots: Vec<_> = words.chunks(cols).map_while(pivot).collect();
        // Pivots that divide their rows clear them, from the top down.
        let divides = |(row, &d): (&[i64], &i64)| d == 1 || row.iter().all(|x| x % d == 0);
        if words.chunks(cols).zip(&pivots).all(divides) {
            for i in 0..pivots.len() {
                for j in i + 1..pivots.len() {
                    if pivots[i] > 1 && pivots[j] % pivots[i] != 0 {
                        let gcd = pivots[i].gcd(&pivots[j]);
                        (pivots[i], pivots[j]) = (gcd, pivots[j].checked_mul(pivots[i] / gcd)?);
                    }
                }
            }
            return Some(pivots);
        }
        let form = words.to_vec();
        (words.iter_mut().enumerate()).for_each(|(k, x)| *x = form[k % rows * cols + k / rows]);
        cols = rows;
    }
}

/// A Hermite basis. Within a step, its entries are products of two minors.
struct Basis {
    entries: Vec<i128>,
    /// The column of each row's pivot.
    pivots: Vec<usize>,
    cols: usize,
}

impl Basis {
    fn insert(&mut self, row: &[i64]) -> Option<()> {
        let (cols, len) = (self.cols, self.entries.len());
        self.entries.extend(row.iter().map(|&x| i128::from(x)));
        let (mut place, mut changed) = (0, 0);
        for col in 0..cols {
            let (basis, row) = self.entries.split_at_mut(len);
            let row = &mut row[col..];
            if row[0] == 0 {
                continue;
            }
            place += (self.pivots[place..].iter().take_while(|&&j| j < col)).count();
            if self.pivots.get(place) != Some(&col) {
                if row[0] < 0 {
                    (row.iter_mut()).try_for_each(|x| x.checked_neg().map(|y| *x = y))?;
                }
                self.pivots.insert(place, col);
                self.entries[place * cols..].rotate_right(cols);
                changed = place + 1;
                break;
            }
            let pivot_row = &mut basis[place * cols..][col..cols];
            reduce(pivot_row, row)?;
            if row[0] != 0 {
                take_gcd(pivot_row, row)?;
                changed = place + 1;
            }
        }
        self.entries.truncate(self.pivots.len() * cols);
        for i in (0..changed).rev() {
            let (row, below) = self.entries[i * cols..].split_at_mut(cols);
            for (k, &col) in self.pivots[i + 1..].iter().enumerate() {
                reduce(&below[k * cols..][col..cols], &mut row[col..])?;
            }
        }
        Some(())
    }
}

#[inline(always)]
fn product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

/// Leaves the first entry of `row` in `0..pivot`.
#[inline(always)]
pub(super) fn reduce(pivot_row: &[i128], row: &mut [i128]) -> Option<()> {
    let (entry, pivot) = (row[0], pivot_row[0]);
    if (0..pivot).contains(&entry) {
        return Some(());
    }
    let quotient = match (i64::try_from(entry), i64::try_from(pivot)) {
        (_, Ok(1)) => entry,
        (Ok(entry), Ok(pivot)) => entry.div_euclid(pivot).into(),
        // One division, where `div_euclid` takes two.
        _ if entry < 0 => !(!entry / pivot),
        _ => entry / pivot,
    };
    for (x, &y) in row.iter_mut().zip(pivot_row).filter(|pair| *pair.1 != 0) {
        *x = x.checked_sub(product(quotient, y)?)?;
    }
    Some(())
}

/// Makes the pivot its gcd with the positive first entry of `row`, and that entry 0.
pub(super) fn take_gcd(pivot_row: &mut [i128], row: &mut [i128]) -> Option<()> {
    let a = i64::try_from(row[0]).ok()?;
    let b = i64::try_from(pivot_row[0]).ok()?;
    let euclid = b.extended_gcd(&a);
    let [s, t, a, b] = [euclid.x, euclid.y, a / euclid.gcd, b / euclid.gcd].map(i128::from);
    for (x, y) in pivot_row.iter_mut().zip(row) {
        (*x, *y) = (
            product(s, *x)?.checked_add(product(t, *y)?)?,
            product(b, *y)?.checked_sub(product(a, *x)?)?,
        );
    }
    Some(())
}
