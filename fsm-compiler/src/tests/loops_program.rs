// The checks of `loops.rs`. This file is part of the program that it generates.
#![allow(warnings)]

use std::fmt::Debug;

use fsm_runtime::Table;

/// All scalars of up to so many bits are tried, counting those of all rows together.
const ALL_UP_TO: usize = 20;
/// Across each boundary, all patterns of so many bits are tried.
const ACROSS: usize = 12;

const LIMBS: usize = 12;
type Scalar = [u64; LIMBS];

/// An integer, or a tuple of them.
trait Parts: Copy + Default + PartialEq + Debug + 'static {
    fn parts(self) -> [i128; 4];
}

macro_rules! parts {
    ($($ty:ty)*) => {$(
        impl Parts for $ty {
            fn parts(self) -> [i128; 4] { [self as i128, 0, 0, 0] }
        }
        impl Parts for ($ty, $ty) {
            fn parts(self) -> [i128; 4] { [self.0 as i128, self.1 as i128, 0, 0] }
        }
        impl Parts for ($ty, $ty, $ty, $ty) {
            fn parts(self) -> [i128; 4] { [self.0 as i128, self.1 as i128, self.2 as i128, self.3 as i128] }
        }
    )*};
}
parts!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize);

fn le_bytes(scalar: &Scalar, bits: usize, units: &mut Vec<u8>) {
    units.extend((0..bits.div_ceil(8)).map(|at| (scalar[at / 8] >> (at % 8 * 8)) as u8));
}

fn be_bytes(scalar: &Scalar, bits: usize, units: &mut Vec<u8>) {
    le_bytes(scalar, bits, units);
    units.reverse();
}

fn le_limbs(scalar: &Scalar, bits: usize, units: &mut Vec<u64>) {
    units.extend(&scalar[..bits.div_ceil(64)]);
}

fn le_limbs32(scalar: &Scalar, bits: usize, units: &mut Vec<u32>) {
    units.extend((0..bits.div_ceil(32)).map(|at| (scalar[at / 2] >> (at % 2 * 32)) as u32));
}

/// The lowest `count` bits of `pattern` from `start` up, with zeros or ones below them.
fn placed(pattern: usize, start: usize, count: usize, below: bool) -> Scalar {
    let mut scalar = [0; LIMBS];
    scalar[..start / 64].fill(if below { u64::MAX } else { 0 });
    let filling = if below { (1 << (start % 64)) - 1 } else { 0 };
    let two = (pattern as u128 & ((1 << count) - 1)) << (start % 64) | filling;
    (scalar[start / 64], scalar[start / 64 + 1]) = (two as u64, (two >> 64) as u64);
    scalar
}

/// Calls `try_one` with the scalars and their number of bits.
fn each_input<const ROWS: usize>(letter_bits: usize, try_one: &mut dyn FnMut(&[Scalar; ROWS], usize)) {
    let mut all = |start: usize, count: usize, below: bool, bits: usize| {
        for pattern in 0..1usize << (count * ROWS) {
            try_one(&std::array::from_fn(|row| placed(pattern >> (row * count), start, count, below)), bits);
        }
    };
    (0..=ALL_UP_TO / ROWS).for_each(|bits| all(0, bits, false, bits));
    // The ends of limbs, and of the first 64 letters. The scalar ends with the pattern, or goes on past it.
    let count = ACROSS / ROWS;
    for boundary in [32, 64, 128, 64 * letter_bits] {
        for (below, above) in [(false, 0), (true, 0), (true, 9)] {
            all(boundary - count / 2, count, below, boundary - count / 2 + count + above);
        }
        (boundary - 8..=boundary + 8).for_each(|end| all(end - count / 2, count / 2, end % 2 == 0, end));
    }
    let mut seed = 1u64;
    for bits in (0..64 * (LIMBS - 1)).chain([256; 2000]) {
        let ones = placed(0, bits, 0, true);
        let mut random = |mask: u64| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed ^ seed >> 32) & mask
        };
        try_one(&std::array::from_fn(|_| ones.map(&mut random)), bits);
    }
}

/// The size of the arrays that hold a scalar of so many bits. Filling it up with zeros changes no digit of
/// the machines that have a loop for arrays.
fn array_bits(bits: usize) -> usize {
    [64, 192, 704].into_iter().find(|&size| size >= bits).unwrap()
}

fn arrays<U: Copy, const LEN: usize, const ROWS: usize>(scalars: [&[U]; ROWS]) -> [[U; LEN]; ROWS] {
    scalars.map(|scalar| scalar.try_into().unwrap())
}

/// Fills the buffer with the array's digits, and gives its length. What does not fit must be zero.
fn copy<D: Parts>(array: &[D], digits: &mut [D]) -> usize {
    let (head, rest) = array.split_at(array.len().min(digits.len()));
    assert!(rest.iter().all(|&digit| digit == D::default()));
    digits.fill(D::default());
    digits[..head.len()].copy_from_slice(head);
    digits.len()
}

fn check<L: Parts, D: Parts, U, const ROWS: usize>(
    name: &str,
    table: &Table<L, D>,
    folds: bool,
    layout: fn(&Scalar, usize, &mut Vec<U>),
    stored_bits: fn(usize) -> usize,
    recode: fn([&[U]; ROWS], usize, &mut [D]) -> usize,
) {
    let alphabet = table.input_alphabet();
    let width = alphabet.len().ilog2() as usize / ROWS;
    // The transitions by the bits of their letters.
    let mut steps = vec![(0, &[][..]); table.state_count() * alphabet.len()];
    for (place, letter) in alphabet.iter().enumerate() {
        let code: usize = (0..ROWS).map(|row| (letter.parts()[row] as usize) << (row * width)).sum();
        for state in 0..table.state_count() {
            steps[state * alphabet.len() + code] = table.transition(state, place).unwrap();
        }
    }
    let (mut units, mut expected, mut found) = ([(); ROWS].map(|()| Vec::new()), Vec::new(), Vec::new());
    each_input::<ROWS>(width, &mut |scalars, bits| {
        let mut state = 0;
        expected.clear();
        for at in (0..bits).step_by(width) {
            let part = |scalar: &Scalar| ((scalar[at / 64 + 1] as u128) << 64 | scalar[at / 64] as u128) >> (at % 64);
            let code: usize = (0..ROWS).map(|row| (part(&scalars[row]) as usize % (1 << width)) << (row * width)).sum();
            let (next, word) = steps[state * alphabet.len() + code];
            word.iter().for_each(|&digit| expected.push(digit));
            state = next;
        }
        let ending = table.final_output(state).unwrap();
        for (units, scalar) in units.iter_mut().zip(scalars) {
            units.clear();
            layout(scalar, stored_bits(bits), units);
        }
        found.resize(2 * bits + 4, D::default());
        let len = recode(std::array::from_fn(|row| &units[row][..]), bits, &mut found);
        if folds && bits > 0 {
            let carry = ending.first().map_or(0, |digit| digit.parts()[0]);
            let top = expected[len - 1].parts()[0] + (carry << width);
            assert_eq!(found[len - 1].parts()[0], top, "{name}, {bits} bits: {scalars:x?}");
            expected[len - 1] = found[len - 1];
        } else {
            expected.extend_from_slice(ending);
        }
        expected.resize(found.len(), D::default());
        let ends_in_zeros = found[len..].iter().all(|&digit| digit == D::default());
        assert!(expected == found && ends_in_zeros, "{name}, {bits} bits: {scalars:x?}");
    });
    println!("{name}");
}

fn main() {
    std::thread::scope(|scope| {
        for half in 0..2 {
            scope.spawn(move || CHECKS.iter().skip(half).step_by(2).for_each(|check| check()));
        }
    });
}
