//! The best hand-written recoders that we know.

fn limbs(scalar: &[u8; 32]) -> [u64; 5] {
    let chunks = scalar.as_chunks::<8>().0;
    core::array::from_fn(|at| chunks.get(at).map_or(0, |chunk| u64::from_le_bytes(*chunk)))
}

/// wNAF that skips each run of zero digits with `trailing_zeros`.
pub fn skipping<const W: usize>(scalar: &[u8; 32]) -> [i8; 257] {
    let [a, b, c, d, _] = limbs(scalar);
    let limbs = [a, b, c, d, 0, 0];
    let bits_at = |at: usize| {
        ((u128::from(limbs[at / 64 + 1]) << 64 | u128::from(limbs[at / 64])) >> (at % 64)) as u64
    };
    let (mut digits, mut place, mut carry) = ([0; 257], 0, 0u64);
    while place <= 256 {
        let bits = bits_at(place);
        let zeros = (bits ^ carry.wrapping_neg()).trailing_zeros() as usize;
        if zeros > 64 - W {
            place += 64 - W;
            continue;
        }
        place += zeros;
        let window = (bits >> zeros & ((1 << W) - 1)) + carry;
        carry = window >> (W - 1);
        if let Some(digit) = digits.get_mut(place) {
            *digit = window.wrapping_sub(carry << W) as i8;
        }
        place += W;
    }
    digits
}

/// Eight bits, one to a byte.
fn spread(bits: u8) -> u64 {
    static TABLE: [u64; 256] = {
        let (mut table, mut at) = ([0; 256], 1);
        while at < 256 {
            table[at] = table[at >> 1] << 8 | at as u64 & 1;
            at += 1;
        }
        table
    };
    TABLE[usize::from(bits)]
}

/// The NAF from 3n XOR n: its digits are those of 3n/2 minus those of n/2.
pub fn triple_xor(scalar: &[u8; 32]) -> [i8; 257] {
    let (n, mut digits, mut carry) = (limbs(scalar), [0; 257], 0);
    for (at, block) in digits.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        let half = n[at] >> 1 | n[at + 1] << 63;
        let sum = u128::from(n[at]) + u128::from(half) + carry;
        carry = sum >> 64;
        let (plus, minus) =
            ((sum as u64 & !half).to_le_bytes(), (half & !(sum as u64)).to_le_bytes());
        for (byte, eight) in block.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            *eight = (spread(plus[byte]) | (spread(minus[byte]) * 0xff))
                .to_le_bytes()
                .map(|digit| digit as i8);
        }
    }
    digits[256] = carry as i8;
    digits
}

/// Signed radix 2^W as curve libraries write it: one carry after another.
pub fn carry_loop<const W: usize, const N: usize>(scalar: &[u8; 32]) -> [i8; N] {
    let (limbs, mut digits) = (limbs(scalar), [0; N]);
    if W == 4 {
        for (pair, byte) in digits.as_chunks_mut::<2>().0.iter_mut().zip(scalar) {
            *pair = [(byte & 15) as i8, (byte >> 4) as i8];
        }
    } else {
        for (at, digit) in digits.iter_mut().enumerate() {
            let (limb, shift) = (at * W / 64, at * W % 64);
            *digit = ((limbs[limb] >> shift | limbs[limb + 1] << 1 << (63 - shift))
                & ((1 << W) - 1)) as i8;
        }
    }
    for at in 0..N - 1 {
        let carry = (digits[at] + (1 << (W - 1))) >> W;
        digits[at] -= carry << W;
        digits[at + 1] += carry;
    }
    digits
}

/// Adds half the radix to every window at once.
fn add_halves<const W: usize>(scalar: &[u8; 32]) -> [u8; 40] {
    let halves = const {
        let (mut halves, mut bit) = ([0u64; 5], W - 1);
        while bit < 256usize.next_multiple_of(W) {
            halves[bit / 64] |= 1 << (bit % 64);
            bit += W;
        }
        halves
    };
    let (mut sum, mut carry) = ([0; 40], false);
    for ((bytes, limb), half) in
        sum.as_chunks_mut::<8>().0.iter_mut().zip(limbs(scalar)).zip(halves)
    {
        let total;
        (total, carry) = limb.carrying_add(half, carry);
        *bytes = total.to_le_bytes();
    }
    sum
}

/// Signed radix 16 by one wide addition.
pub fn wide_addition_16(scalar: &[u8; 32]) -> [i8; 65] {
    let (sum, mut digits) = (add_halves::<4>(scalar), [0; 65]);
    for at in 0..32 {
        (digits[2 * at], digits[2 * at + 1]) = ((sum[at] & 15) as i8 - 8, (sum[at] >> 4) as i8 - 8);
    }
    digits[64] = sum[32] as i8;
    digits
}

/// Signed radix 32 by one wide addition.
pub fn wide_addition_32(scalar: &[u8; 32]) -> [i8; 52] {
    let (sum, mut digits) = (add_halves::<5>(scalar), [0; 52]);
    for (at, group) in digits.chunks_mut(8).enumerate() {
        let bits = u64::from_le_bytes(*sum[5 * at..].first_chunk().unwrap());
        let bits = bits & 0xf_ffff | (bits >> 20 & 0xf_ffff) << 32;
        let bits = bits & 0x3ff_0000_03ff | (bits >> 10 & 0x3ff_0000_03ff) << 16;
        let bits = bits & 0x001f_001f_001f_001f | (bits >> 5 & 0x001f_001f_001f_001f) << 8;
        let signed = (bits + 0x7070_7070_7070_7070) ^ 0x8080_8080_8080_8080;
        group.iter_mut().zip(signed.to_le_bytes()).for_each(|(digit, byte)| *digit = byte as i8);
    }
    digits
}

/// Sign-aligned columns for an odd first scalar, one column after another and without a branch.
pub fn sign_aligned<const LIMBS: usize, const ROWS: usize, const N: usize>(
    scalars: &[[u64; LIMBS]; ROWS],
) -> [[i8; ROWS]; N] {
    let bit = |row: usize, at: usize| {
        scalars[row].get(at / 64).map_or(0, |limb| (limb >> (at % 64)) as i8 & 1)
    };
    let (mut columns, mut carries) = ([[0; ROWS]; N], [0; ROWS]);
    for (at, column) in columns.iter_mut().enumerate() {
        let negative = if at == N - 1 { 0 } else { bit(0, at + 1) - 1 };
        column[0] = negative | 1;
        for row in 1..ROWS {
            let sum = bit(row, at) + carries[row];
            column[row] = ((sum & 1) ^ negative) - negative;
            carries[row] = (sum - column[row]) >> 1;
        }
    }
    columns
}

/// Only reads the scalar and writes as many digits as a recoder does.
pub fn floor<const N: usize>(scalar: &[u8; 32]) -> [i8; N] {
    let mut digits = [0; N];
    for block in digits.chunks_mut(32) {
        block.iter_mut().zip(scalar).for_each(|(digit, &byte)| *digit = byte as i8);
    }
    digits
}
