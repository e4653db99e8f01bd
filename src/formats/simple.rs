//! The quick way through the usual lines. Whatever it declines goes to `fields.rs` and `number.rs`.

const POWERS: [u64; 20] = {
    let (mut powers, mut k) = ([1; 20], 1);
    while k < powers.len() {
        powers[k] = 10 * powers[k - 1];
        k += 1;
    }
    powers
};

/// Appends the values of a line, if it is nothing but integers of at most 18 digits with one kind
/// of separator. Otherwise, or when `words` is full, it returns false and may have appended some.
pub(super) fn row(line: &[u8], words: &mut Vec<i64>) -> bool {
    let line = line.trim_ascii_end();
    let (mut at, mut separator) = (0, None);
    loop {
        while line.get(at) == Some(&b' ') {
            at += 1;
        }
        let Some((value, end)) = integer(line, at).filter(|_| words.len() < words.capacity())
        else {
            return false;
        };
        words.push(value);
        let Some(&next) = line.get(end) else {
            return true;
        };
        if separator != Some(next)
            && (separator.replace(next).is_some() || !b" \t,;".contains(&next))
        {
            return false;
        }
        at = end + 1;
    }
}

/// The values of the line at `at` and where the next one starts, if they are `N` words between
/// blanks. They may be whole `decimals`.
#[inline(always)]
pub(super) fn line<const N: usize>(
    text: &[u8],
    mut at: usize,
    decimals: bool,
) -> Option<([i64; N], usize)> {
    let mut values = [0; N];
    for (index, value) in values.iter_mut().enumerate() {
        if index > 0 {
            at += matches!(text.get(at)?, b' ' | b'\t').then_some(1)?;
        }
        while *text.get(at)? == b' ' {
            at += 1;
        }
        let start = at;
        (*value, at) = integer(text, at)?;
        if decimals && *text.get(at)? > b' ' {
            let (size, end) = whole_decimal(text, at, value.unsigned_abs())?;
            (*value, at) = (if text[start] == b'-' { -size } else { size }, end);
        }
    }
    match text[at..] {
        [b'\n', ..] => Some((values, at + 1)),
        [b'\r' | b' ', b'\n', ..] => Some((values, at + 2)),
        _ => None,
    }
}

/// The same in half the steps, for indices and a value of at most eight digits each,
/// with single spaces between them.
#[inline(always)]
pub(super) fn short_line<const N: usize>(text: &[u8], start: usize) -> Option<([i64; N], usize)> {
    // Within a window of known length, no index needs a check.
    let (window, mut values, mut at) = (text[start..].first_chunk::<32>()?, [0; N], 0);
    for (index, value) in values.iter_mut().enumerate() {
        let negative = index + 1 == N && window[at] == b'-';
        at += usize::from(negative);
        let (size, len) = leading_digits(&window[at..at + 8]);
        at += len + 1;
        if len == 0 || window[at - 1] != if index + 1 == N { b'\n' } else { b' ' } {
            return None;
        }
        *value = if negative {
            -(size as i64)
        } else {
            size as i64
        };
    }
    Some((values, start + at))
}

/// The integer at `at` and its end, if it has at most 18 digits and no leading zero.
#[inline(always)]
pub(super) fn integer(text: &[u8], at: usize) -> Option<(i64, usize)> {
    let negative = text.get(at) == Some(&b'-');
    let start = at + usize::from(negative);
    let (value, end) = digits(text, start);
    if !(1..=18).contains(&(end - start)) || (text[start] == b'0') & (end - start > 1) {
        return None;
    }
    Some((
        if negative {
            -(value as i64)
        } else {
            value as i64
        },
        end,
    ))
}

/// Goes on after the digits of `whole` with decimals or an exponent, if all that is a word.
fn whole_decimal(text: &[u8], mut at: usize, whole: u64) -> Option<(i64, usize)> {
    let (mut value, mut exponent) = (whole, 0);
    if text[at] == b'.' {
        let (decimals, end) = digits(text, at + 1);
        let count = end - at - 1;
        value = (whole.checked_mul(*POWERS.get(count)?)?).checked_add(decimals)?;
        (exponent, at) = (-(count as i64), end);
    }
    if matches!(text.get(at)?, b'e' | b'E') {
        let sign = *text.get(at + 1)?;
        let start = at + 1 + usize::from(matches!(sign, b'+' | b'-'));
        let (size, end) = digits(text, start);
        let size = (1..=3).contains(&(end - start)).then_some(size as i64)?;
        (exponent, at) = (exponent + if sign == b'-' { -size } else { size }, end);
    }
    let power = *POWERS.get(exponent.unsigned_abs() as usize)?;
    let value = match exponent {
        0.. => value.checked_mul(power)?,
        _ => value.is_multiple_of(power).then_some(value / power)?,
    };
    Some((value.try_into().ok()?, at))
}

/// The value of the digits at `at`, which is right for up to 19 of them, and their end.
#[inline(always)]
fn digits(text: &[u8], mut at: usize) -> (u64, usize) {
    let (mut value, mut len) = leading_digits(&text[at..]);
    at += len;
    while len == 8 {
        let more;
        (more, len) = leading_digits(&text[at..]);
        value = value.wrapping_mul(POWERS[len]).wrapping_add(more);
        at += len;
    }
    (value, at)
}

/// The value and the number of the digits that `text` starts with, up to eight. They are handled
/// as one word, since a branch on each would be mispredicted once per number.
#[inline(always)]
fn leading_digits(text: &[u8]) -> (u64, usize) {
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
