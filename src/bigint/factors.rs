//! Taking integers apart as far as that is cheap. Nothing here needs a complete factorisation.

use std::collections::BTreeSet;

use super::primes::{is_prime, small_primes};
use super::{Int, check_if_long, gcd, residue};
use crate::context::Context;
use crate::error::Result;

/// Divides the nonzero `n` by `factor >= 2` as often as possible, and says how often.
pub(crate) fn remove_factor(n: &mut Int, factor: &Int) -> usize {
    if factor.word() == Some(2) {
        let twos = n.trailing_zeros().expect("not zero");
        *n = &*n >> twos;
        return twos as usize;
    }
    let (quotient, remainder) = n.div_rem(factor);
    if !remainder.is_zero() {
        return 0;
    }
    *n = quotient;
    let squares = remove_factor(n, &(factor * factor));
    let (quotient, remainder) = n.div_rem(factor);
    if remainder.is_zero() {
        *n = quotient;
    }
    1 + 2 * squares + usize::from(remainder.is_zero())
}

/// How often `factor >= 2` divides the nonzero `n`.
pub(crate) fn valuation(n: &Int, factor: &Int) -> usize {
    remove_factor(&mut n.clone(), factor)
}

/// The part of the positive `n` at the primes below `bound`, which is at most 2^16.
pub(crate) fn smooth_part(n: &Int, bound: u64) -> Int {
    let primes = small_primes().iter().take_while(|&&prime| prime < bound);
    n / part_coprime_to(n, &primes.copied().product())
}

/// The nonzero `n` without the primes of `other`.
pub(crate) fn part_coprime_to(n: &Int, other: &Int) -> Int {
    let (mut rest, mut common) = (n.clone(), gcd(n, other));
    while !common.is_one() {
        remove_factor(&mut rest, &common);
        common = gcd(&rest, &common);
    }
    rest
}

/// Pairwise coprime numbers above 1, ascending, of whose powers each of the nonzero `numbers` is a
/// product, up to sign. Primes below 2^16 stand alone.
pub(crate) fn coprime_base(
    ctx: &Context,
    numbers: impl IntoIterator<Item = Int>,
) -> Result<Vec<Int>> {
    let (mut primes, mut pending) = (BTreeSet::new(), BTreeSet::new());
    for number in numbers {
        pending.insert(divide_out_small_primes(ctx, number.abs(), &mut primes)?);
    }
    let mut pending: Vec<_> = pending.into_iter().collect();
    // The product spares most numbers a gcd with each member.
    let (mut base, mut product) = (Vec::<Int>::new(), Int::ONE);
    while let Some(number) = pending.pop() {
        ctx.check()?;
        let shared = gcd(&number, &product);
        if number.is_one() {
            continue;
        } else if shared.is_one() {
            product *= &number;
            base.push(number);
            continue;
        }
        let index = base
            .iter()
            .position(|member| !gcd(member, &shared).is_one());
        let member = base.swap_remove(index.expect("the product has no other factors"));
        product /= &member;
        let common = gcd(&member, &number);
        for mut part in [member, number] {
            remove_factor(&mut part, &common);
            pending.push(part);
        }
        pending.push(common);
    }
    base.extend(primes.into_iter().map(Int::from));
    base.sort_unstable();
    Ok(base)
}

fn divide_out_small_primes(ctx: &Context, mut n: Int, found: &mut BTreeSet<u64>) -> Result<Int> {
    for primes in small_primes().chunks(4) {
        if n.to::<u64>().is_some_and(|n| n < primes[0] * primes[0]) {
            break;
        }
        check_if_long(ctx, &n)?;
        let rest = (n.to::<u64>()).unwrap_or_else(|| residue(&n, primes.iter().product()));
        for &prime in primes.iter().filter(|&&prime| rest.is_multiple_of(prime)) {
            remove_factor(&mut n, &prime.into());
            found.insert(prime);
        }
    }
    ctx.check()?;
    // The loop stops at the square root, which may leave one small prime.
    match n.to::<u16>() {
        Some(prime) if prime > 1 => {
            found.insert(prime.into());
            Ok(Int::ONE)
        }
        _ => Ok(n),
    }
}

/// [`coprime_base`], split further by roots and a short run of Pollard's rho ("A Monte Carlo
/// method for factorization", 1975).
pub(crate) fn cheap_factors(ctx: &Context, numbers: Vec<Int>) -> Result<Vec<Int>> {
    const MAX_BITS: u64 = 1024;
    let base = coprime_base(ctx, numbers)?;
    for member in &base {
        if member.bits() > MAX_BITS || is_prime(ctx, member)? {
            continue;
        }
        if let Some(factor) = root(member).or_else(|| rho(member)) {
            return cheap_factors(ctx, [base, vec![factor]].concat());
        }
    }
    Ok(base)
}

/// A proper root of `n`, which has no primes below 2^16.
fn root(n: &Int) -> Option<Int> {
    (2..=n.bits() as usize / 16).find_map(|k| Some(n.nth_root(k)).filter(|root| root.pow(k) == *n))
}

fn rho(n: &Int) -> Option<Int> {
    const STEPS: usize = 4096;
    let next = |x: &Int| (x * x + 1u32) % n;
    let (mut slow, mut fast) = (Int::from(2), Int::from(2));
    let common = (0..STEPS).find_map(|_| {
        (slow, fast) = (next(&slow), next(&next(&fast)));
        Some(gcd(&(&slow - &fast), n)).filter(|common| !common.is_one())
    });
    common.filter(|common| common != n)
}
