// The comparisons of `tests.rs`. This file is part of the program that it generates.

fn random(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    *seed ^ *seed >> 32
}

/// All short scalars, and some of every length, with their bits.
fn scalars() -> Vec<([u64; 4], usize)> {
    let seed = &mut 1;
    let short = (0..=10).flat_map(|bits| (0..1 << bits).map(move |scalar| ([scalar, 0, 0, 0], bits)));
    let mut long = |bits: usize| {
        let limb = |at: usize| random(seed) & u64::MAX.checked_shr(64 - bits.saturating_sub(64 * at).min(64) as u32).unwrap_or(0);
        (std::array::from_fn(limb), bits)
    };
    short.chain((0..900).map(|round| long(round % 300))).collect()
}

/// Several scalars out of one, none longer than it.
fn rows<const ROWS: usize>(scalar: &[u64; 4]) -> [[u64; 4]; ROWS] {
    std::array::from_fn(|row| scalar.map(|limb| limb >> (3 * row) ^ limb >> (5 * row + 1)))
}

macro_rules! recodes {
    ($untouched:ident, $tampered:ident, $call:ident, |$scalar:ident| $argument:expr) => {
        for ($scalar, bits) in scalars() {
            let (mut expected, mut found) = (vec![Default::default(); 2 * bits + 9], vec![Default::default(); 2 * bits + 9]);
            let len = $untouched::M::$call($argument, bits, &mut expected).unwrap();
            assert_eq!($tampered::M::$call($argument, bits, &mut found), Ok(len), stringify!($tampered));
            assert!(expected == found, "{} on {:x?}", stringify!($tampered), $scalar);
        }
    };
}

macro_rules! runs {
    ($untouched:ident, $tampered:ident) => {
        let (seed, letters) = (&mut 1, $untouched::M::TABLE.input_alphabet().len() as u64);
        for len in 0..1500 {
            // Mostly letters that can be read, so that long inputs get past the first blocks.
            let (mut input, mut run) = (Vec::new(), $untouched::M::new());
            for _ in 0..len % 300 {
                let letter = (random(seed) % [letters + 1, 30, 256][len % 3]) as u8;
                input.extend((run.step(letter).is_ok() || random(seed) % 3000 == 0).then_some(letter));
            }
            let (mut expected, mut found) = ([0; 400], [0; 400]);
            assert_eq!($untouched::M::run(&input, &mut expected), $tampered::M::run(&input, &mut found), stringify!($tampered));
            assert!(expected == found, stringify!($tampered));
            assert_eq!($untouched::M::accepts(&input), $tampered::M::accepts(&input), stringify!($tampered));
            assert_eq!($untouched::M::max_output_len(len), $tampered::M::max_output_len(len), stringify!($tampered));
        }
    };
}
