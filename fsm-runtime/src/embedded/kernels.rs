//! What every machine's loops need to read a scalar, to store digits and to fill tables.
//!
//! The macro's code imports these. A generated file has a copy of each function that it calls, for which
//! the compiler cuts this text at its empty lines.
//!
//! Every branch and address here depends on lengths and positions only. The readers are inlined, so that the
//! layout and a fixed length are folded away.

/// A non-negative integer in one of the layouts that the calls take. Its bits go on as zeros for ever.
#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    LeBytes(&'a [u8]),
    BeBytes(&'a [u8]),
    LeLimbs(&'a [u64]),
    LeLimbs32(&'a [u32]),
}

#[inline(always)]
const fn stored(scalar: Scalar<'_>, index: usize) -> u64 {
    match scalar {
        Scalar::LeBytes(scalar) => le_bytes(scalar, index),
        Scalar::BeBytes(scalar) => be_bytes(scalar, index),
        Scalar::LeLimbs(scalar) => le_limbs(scalar, index),
        Scalar::LeLimbs32(scalar) => le_limbs32(scalar, index),
    }
}

/// Bits `64 * index` and up of little-endian bytes. Past the end they are zero.
#[inline(always)]
const fn le_bytes(scalar: &[u8], index: usize) -> u64 {
    let Some((_, mut rest)) = scalar.split_at_checked(index.saturating_mul(8)) else { return 0 };
    if let Some(whole) = rest.first_chunk() {
        return u64::from_le_bytes(*whole);
    }
    let mut limb = 0;
    while let [lower @ .., top] = rest {
        (limb, rest) = ((limb << 8) | *top as u64, lower);
    }
    limb
}

/// Bits `64 * index` and up of big-endian bytes. Past the end they are zero.
#[inline(always)]
const fn be_bytes(scalar: &[u8], index: usize) -> u64 {
    let (mut rest, _) = scalar.split_at(scalar.len().saturating_sub(index.saturating_mul(8)));
    if let Some(whole) = rest.last_chunk() {
        return u64::from_be_bytes(*whole);
    }
    let mut limb = 0;
    while let [top, lower @ ..] = rest {
        (limb, rest) = ((limb << 8) | *top as u64, lower);
    }
    limb
}

/// Bits `64 * index` and up of 64-bit limbs, the least significant first. Past the end they are zero.
#[inline(always)]
const fn le_limbs(scalar: &[u64], index: usize) -> u64 {
    if index < scalar.len() { scalar[index] } else { 0 }
}

/// Bits `64 * index` and up of 32-bit limbs, the least significant first. Past the end they are zero.
#[inline(always)]
const fn le_limbs32(scalar: &[u32], index: usize) -> u64 {
    match scalar.split_at_checked(index.saturating_mul(2)) {
        Some((_, [low, high, ..])) => ((*high as u64) << 32) | *low as u64,
        Some((_, [low])) => *low as u64,
        _ => 0,
    }
}

/// The bits of limb `index` that lie below bit number `end`.
#[inline(always)]
pub const fn low_bits(end: usize, index: usize) -> u64 {
    let count = end.saturating_sub(index.saturating_mul(64));
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}

/// Bits `64 * index` and up of the scalar's low `bits` bits.
#[inline(always)]
pub const fn limb(scalar: Scalar<'_>, bits: usize, index: usize) -> u64 {
    stored(scalar, index) & low_bits(bits, index)
}

/// The 64 bits from `position` up of the scalar's low `bits` bits.
#[inline(always)]
pub const fn bits_at(scalar: Scalar<'_>, bits: usize, position: usize) -> u64 {
    let (index, shift) = (position / 64, position % 64);
    let all = (stored(scalar, index) >> shift) | (stored(scalar, index + 1) << 1 << (63 - shift));
    all & low_bits(bits.saturating_sub(position), 0)
}

/// Whether a scalar that fills `limbs` limbs has no bit set from `bits` up. Only those are looked at.
#[inline]
pub const fn fits(scalar: Scalar<'_>, limbs: usize, bits: usize) -> bool {
    let (mut excess, mut index) = (0, bits / 64);
    while index < limbs {
        excess |= stored(scalar, index) & !low_bits(bits, index);
        index += 1;
    }
    excess == 0
}

/// Copies as much of `word` as fits to `output[at..]`.
#[inline(always)]
pub const fn put<T: Copy>(output: &mut [T], at: usize, word: &[T]) {
    let Some((_, free)) = output.split_at_mut_checked(at) else { return };
    let mut done = 0;
    while done < word.len() && done < free.len() {
        free[done] = word[done];
        done += 1;
    }
}

/// Like `put`, with one store if all of `word` fits.
#[inline(always)]
pub const fn put_block<T: Copy, const N: usize>(output: &mut [T], at: usize, word: &[T; N]) {
    let Some((_, free)) = output.split_at_mut_checked(at) else { return };
    match free.first_chunk_mut() {
        Some(place) => *place = *word,
        None => put(free, 0, word),
    }
}

/// Fails the build if an array of `len` digits is shorter than is `needed`.
#[track_caller]
pub const fn require_room(len: usize, needed: usize) {
    assert!(
        len >= needed,
        "the array is too short for the digits; give it `recoded_len(bits)` places"
    );
}

/// A table that starts with these entries, and goes on with the last of them.
pub const fn repeat_last<T: Copy, const N: usize>(entries: &[T]) -> [T; N] {
    let (mut table, mut at) = ([entries[entries.len() - 1]; N], 0);
    while at < entries.len() {
        table[at] = entries[at];
        at += 1;
    }
    table
}
