//! One field as an integer, exactly: no floating point is involved.

use crate::bigint::Int;

/// No floating-point type goes further, and a larger one could make a short field fill memory.
const MAX_EXPONENT: i64 = 5000;
/// Spreadsheets round long integers to this many digits.
const ROUNDED_DIGITS: usize = 6;

/// How far the way that numbers are spelled is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// The format prescribes that of C and Fortran.
    Standard,
    /// It may follow any locale, and a spreadsheet may have rounded.
    Unknown,
}

/// The value of `field`, or the rest of a sentence about it that says what is wrong.
pub(super) fn parse(field: &str, spelling: Spelling) -> Result<Int, &'static str> {
    const NOT_A_NUMBER: &str = "is not an integer";
    const FRACTION: &str = "is a fraction, not an integer";
    if let Ok(word) = field.parse::<i64>() {
        return Ok(word.into());
    }
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (sign, unsigned) = match field.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (-1, rest),
        None => (1, field.strip_prefix('+').unwrap_or(field)),
    };
    if let Some((above, below)) = unsigned.split_once('/') {
        let is_fraction = is_digits(above) && is_digits(below);
        return Err(if is_fraction { FRACTION } else { NOT_A_NUMBER });
    }
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E', 'd', 'D']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent)),
        None => (unsigned, None),
    };
    let (whole, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    if !is_digits(whole) || !is_digits(decimals) || whole.len() + decimals.len() == 0 {
        return Err(NOT_A_NUMBER);
    }
    let may_be_grouped = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    let locale_matters = spelling == Spelling::Unknown || mantissa.contains(',');
    if locale_matters && may_be_grouped && decimals.len() == 3 && exponent.is_none() {
        return Err("is ambiguous: write integers without decimals or thousands separators");
    }
    let exponent: i64 = exponent.map_or(Ok(0), str::parse).or(Err(NOT_A_NUMBER))?;
    if !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) {
        return Err("has too large an exponent");
    }
    let written = [whole, decimals].concat();
    let digits = written.trim_end_matches('0');
    if digits.is_empty() {
        return Ok(Int::ZERO);
    }
    let unwritten = exponent - decimals.len() as i64;
    let zeros = usize::try_from(unwritten + (written.len() - digits.len()) as i64);
    let zeros = zeros.or(Err(FRACTION))?;
    if spelling == Spelling::Unknown && unwritten > 0 && digits.len() >= ROUNDED_DIGITS {
        return Err("may have been rounded: write all its digits");
    }
    Ok(Int::from_decimal(digits).ok_or(NOT_A_NUMBER)? * (Int::from(10).pow(zeros) * sign))
}

/// Appends the values of a line, if it is nothing but integers of at most 18 digits with one kind
/// of separator. Otherwise, or when `words` is full, it returns false and may have appended some.
pub(super) fn parse_simple_line(line: &[u8], words: &mut Vec<i64>) -> bool {
    const POWERS: [i64; 9] = [
        1,
        10,
        100,
        1000,
        10_000,
        100_000,
        1_000_000,
        10_000_000,
        100_000_000,
    ];
    let line = line.trim_ascii_end();
    let (mut at, mut separator) = (0, None);
    loop {
        while line.get(at) == Some(&b' ') {
            at += 1;
        }
        let negative = line.get(at) == Some(&b'-');
        let start = at + usize::from(negative);
        let (mut value, mut len) = leading_digits(&line[start..]);
        at = start + len;
        while len == 8 {
            let more;
            (more, len) = leading_digits(&line[at..]);
            value = value.wrapping_mul(POWERS[len]).wrapping_add(more);
            at += len;
        }
        if !(1..=18).contains(&(at - start)) || (line[start] == b'0') & (at - start > 1) {
            return false;
        }
        if words.len() == words.capacity() {
            return false;
        }
        words.push(if negative { -value } else { value });
        let Some(&next) = line.get(at) else {
            return true;
        };
        if separator != Some(next)
            && (separator.replace(next).is_some() || !b" \t,;".contains(&next))
        {
            return false;
        }
        at += 1;
    }
}

/// The value and the number of the digits that `text` starts with, up to eight. They are handled
/// as one word, since a branch on each would be mispredicted once per number.
#[inline(always)]
fn leading_digits(text: &[u8]) -> (i64, usize) {
    const EACH: u64 = u64::MAX / 255;
    let bytes = match text.first_chunk() {
        Some(&chunk) => u64::from_le_bytes(chunk),
        None => text.iter().rfold(0, |word, &b| word << 8 | u64::from(b)),
    };
    let digits = bytes ^ (EACH * u64::from(b'0'));
    let above_nine = (digits | digits.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80);
    let len = above_nine.trailing_zeros() / 8;
    let digits = digits.unbounded_shl(64 - 8 * len);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let value = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32;
    (value.into(), len as usize)
}
