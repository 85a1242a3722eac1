//! What must be constant time, and two controls that are not.

use core::hint::black_box;

use fsm::digits::{
    booth_digit_le_bytes, booth_window_le_bytes, sign_and_magnitude, take_correction,
};

#[path = "../../../../examples/generated/dalek.rs"]
mod generated;

fsm::transducer! {
    const fn balance(carry: u8, digit: u8) -> (u8, i8) {
        let sum = (carry + digit) as i8;
        if sum > 4 { (1, sum - 8) } else { (0, sum) }
    }

    const fn scramble(state: u8, letter: u8) -> (u8, i64) {
        ((state * 3 + letter) % 7, ((state * letter) as i64) << 40)
    }

    const fn sum(carry: u8, (left, right): (u8, u8)) -> (u8, u8) {
        ((left + right + carry) / 2, (left + right + carry) % 2)
    }

    const fn parity(odd: bool, letter: u8) -> (bool, i8) {
        (odd ^ (letter > 5), if odd { (letter * letter) as i8 } else { -1 })
    }

    #[constant_time] machine Radix16<u8, i8> = signed_radix(4);
    #[constant_time] machine Radix32<u8, i8> = signed_radix(5);
    #[constant_time] machine Radix256<u8, i8> = signed_radix(8);
    #[constant_time] machine Radix1024<u16, i16> = signed_radix(10);
    #[constant_time] machine Octal<u8, i8> { input: 0..8, initial: 0, accept: [0], pad: 0, step: balance }
    #[constant_time] machine Booth1<u8, i8> = booth(1);
    #[constant_time] machine Booth5<u8, i8> = booth(5);
    #[constant_time] machine Regular<u8, i8> = regular(4);
    #[constant_time] machine Triple<u8, u8> = multiply(3, 2);
    #[constant_time] machine Parity<u8, i8> { input: 0..8, initial: false, accept: [false, true => [1]], step: parity }
    #[constant_time] machine ThreeHalves<u8, i8> = three_halves();
    #[constant_time] machine Scramble<u8, i64> { input: 0..4, initial: 0, accept: all, step: scramble }
    #[constant_time] #[fold_carry] machine Folded<u8, i8> = signed_radix(4);

    #[constant_time] machine Aligned2<(u8, u8), (i8, i8)> = sign_aligned();
    #[constant_time] machine Aligned4<(u8, u8, u8, u8), (i8, i8, i8, i8)> = sign_aligned::<4>();
    #[constant_time] machine Sum<(u8, u8), u8> { input: [(0..=1, 0..=1)], initial: 0, accept: [0, 1 => [1]], step: sum }

    machine Wnaf<u8, i8> = wnaf(5);
    #[table_budget(0)] machine Plain<u8, i8> = wnaf(5);
    machine Jsf<(u8, u8), (i8, i8)> = jsf();
    machine Fractional<u8, i8> = fractional_window(11);
    machine Large<u8, i16> = wnaf(11);

    const fn uncomment(is_inside: bool, byte: u8) -> (bool, Option<u8>) {
        match (is_inside, byte) { (false, b'#') | (true, b' '..) => (true, None), _ => (false, Some(byte)) }
    }
    const fn unescape(is_escaped: bool, byte: u8) -> (bool, Option<u8>) {
        match (is_escaped, byte) { (false, b'^') => (true, None), (false, _) => (false, Some(byte)), _ => (false, Some(!byte)) }
    }
    machine Uncomment<u8, u8> { input: all, initial: false, accept: all, step: uncomment }
    machine Unescape<u8, u8> { input: all, initial: false, accept: [false], step: unescape }
    #[table_budget(0)] machine PlainUnescape<u8, u8> { input: all, initial: false, accept: [false], step: unescape }
}

type Scalar = [u8; 32];

fn limbs(scalar: &Scalar) -> [u64; 4] {
    core::array::from_fn(|at| u64::from_le_bytes(scalar.as_chunks().0[at]))
}

fn limbs32(scalar: &Scalar) -> [u32; 8] {
    core::array::from_fn(|at| u32::from_le_bytes(scalar.as_chunks().0[at]))
}

macro_rules! subjects {
    ($($machine:ident),*) => {
        /// Every layout of every machine. The last call has lengths that the compiler cannot see.
        #[unsafe(no_mangle)]
        pub extern "C" fn constant_time(scalar: &Scalar) {
            $(#[inline(never)]
            #[allow(non_snake_case)]
            fn $machine(scalar: &Scalar) {
                const LEN: usize = $machine::recoded_len(256);
                black_box($machine::recode_le_bytes::<32, LEN>(scalar));
                black_box($machine::recode_be_bytes::<32, LEN>(scalar));
                black_box($machine::recode_le_limbs::<4, LEN>(&limbs(scalar)));
                black_box($machine::recode_le_limbs32::<8, LEN>(&limbs32(scalar)));
                let (mut short, mut digits) = (*scalar, [0; LEN]);
                short[20] &= 0x07;
                let _ = black_box($machine::recode_le_bytes_into(black_box(&short[..21]), black_box(163), black_box(&mut digits[..])));
            }
            $machine(scalar);)*
            several_scalars(scalar);
            from_a_file(scalar);
            helpers(scalar);
        }
    };
}
subjects!(
    Radix16,
    Radix32,
    Radix256,
    Radix1024,
    Octal,
    Booth1,
    Booth5,
    Regular,
    Triple,
    Parity,
    ThreeHalves,
    Scramble,
    Folded
);

#[inline(never)]
fn several_scalars(scalar: &Scalar) {
    let [a, b, c, d] = limbs(scalar);
    let mut columns = Aligned2::recode_pair_le_limbs::<2, 129>(&[a, b], &[c, d]);
    black_box((take_correction(&mut columns), &columns));
    black_box(Aligned4::recode_rows_le_limbs::<1, 65>(&[[a], [b], [c], [d]]));
    black_box(Sum::recode_rows_le_limbs::<2, 129>(&[[a, b], [c, d]]));
    let (first, second) = black_box(scalar.split_at(16));
    let _ = black_box(Aligned2::recode_pair_be_bytes_into(
        first,
        second,
        black_box(128),
        black_box(&mut columns[..]),
    ));
}

#[inline(never)]
fn from_a_file(scalar: &Scalar) {
    black_box(generated::Radix16::recode_le_bytes::<32, 64>(scalar));
    black_box(generated::Radix32::recode_le_bytes::<32, 52>(scalar));
    black_box(generated::Radix64::recode_le_bytes::<32, 43>(scalar));
    black_box(generated::Radix128::recode_le_bytes::<32, 37>(scalar));
    black_box(generated::Radix256::recode_le_bytes::<32, 33>(scalar));
}

#[inline(never)]
fn helpers(scalar: &Scalar) {
    let mut digits = scalar.map(u8::cast_signed);
    black_box((
        digits.map(sign_and_magnitude),
        digits.map(|digit| sign_and_magnitude(i16::from(digit) << 8)),
        take_correction(&mut digits),
    ));
    (0..53).for_each(|at| _ = black_box(booth_digit_le_bytes::<5>(scalar, black_box(at))));
    (0..20)
        .for_each(|at| _ = black_box(booth_window_le_bytes(scalar, black_box(13), black_box(at))));
}

/// Branches on the scalar.
#[unsafe(no_mangle)]
pub extern "C" fn leaks_by_branch(scalar: &Scalar) {
    black_box(Plain::recode_le_bytes_vartime::<32, 257>(scalar));
}

/// Loads from addresses that depend on the scalar.
#[unsafe(no_mangle)]
pub extern "C" fn leaks_by_address(scalar: &Scalar) {
    black_box(Wnaf::recode_le_bytes_vartime::<32, 257>(scalar));
}

/// The rest of the generated interface, so that the link shows it to be free of panics as well.
#[unsafe(no_mangle)]
pub extern "C" fn everything_else(scalar: &Scalar) {
    let (input, bits, mut digits, mut wide, mut pairs) =
        (black_box(&scalar[..]), black_box(256), [0; 300], [0; 300], [(0, 0); 300]);
    let (digits, wide, pairs) =
        (black_box(&mut digits[..]), black_box(&mut wide[..]), black_box(&mut pairs[..]));
    let _ = black_box((
        Wnaf::run(input, digits),
        Plain::run(input, digits),
        Large::run(input, wide),
        Triple::accepts(input),
        Large::accepts(input),
    ));
    let _ = black_box((
        Wnaf::recode_be_bytes_into_vartime(input, bits, digits),
        Plain::recode_le_bytes_into_vartime(input, bits, digits),
        Fractional::recode_le_bytes_into_vartime(input, bits, digits),
        Large::recode_le_bytes_into_vartime(input, bits, wide),
        Wnaf::new().feed(input, digits),
    ));
    let mut bytes = [0; 300];
    let bytes = black_box(&mut bytes[..]);
    let _ = black_box((
        Uncomment::run(input, bytes),
        Unescape::run(input, bytes),
        Unescape::accepts(input),
        PlainUnescape::run(input, bytes),
        PlainUnescape::accepts(input),
    ));
    let _ = black_box(Jsf::recode_pair_le_bytes_into_vartime(input, input, bits, pairs));
    black_box((
        Wnaf::iter(input.iter().copied()).count(),
        Wnaf::max_output_len(bits),
        Wnaf::resume(bits).map(Wnaf::state_name),
    ));
}
