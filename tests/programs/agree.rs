// The checks of `kernels.rs`. This file is part of the program that it generates.

use fsm::Machine;

fn random(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    *seed >> 33
}

fn stepped<M: Machine>(input: &[M::Input]) -> Result<Vec<M::Output>, usize> {
    let (mut run, mut output) = (M::new(), Vec::new());
    for (at, &letter) in input.iter().enumerate() {
        output.extend(run.step(letter).map_err(|_| at)?);
    }
    output.extend(run.finish().map_err(|_| input.len())?);
    Ok(output)
}

/// `step`, `run`, `iter`, `accepts` and the table agree with the table's source, `original`.
pub fn runs<M: Machine<Input = u8, Output = i8>>(original: &fsm::Transducer<u8, i8>) {
    let (table, seed) = (M::TABLE.to_transducer(), &mut 1);
    assert!(table.is_equivalent(original).unwrap().holds());
    for round in 0..120 {
        // Mostly letters that can be read, so that long inputs get past the first blocks.
        let (mut input, mut run) = (Vec::new(), M::new());
        for _ in 0..[round % 10, random(seed) % 300][round as usize % 2] {
            let letter = random(seed) as u8 % (M::TABLE.input_alphabet().len() as u8 + 1);
            input.extend((run.step(letter).is_ok() || random(seed) % 300 == 0).then_some(letter));
        }
        let expected = stepped::<M>(&input);
        assert_eq!(expected.as_ref().ok(), original.run(&input).ok().as_ref());
        assert_eq!(M::iter(input.clone()).collect::<Result<Vec<_>, _>>().map_err(|error| error.position().unwrap()), expected);
        assert_eq!(M::accepts(&input), expected.is_ok());
        let mut output = vec![99; M::max_output_len(input.len())];
        let len = M::run(&input, &mut output).map_err(|error| error.position().unwrap());
        assert_eq!(len.map(|len| output[..len].to_vec()), expected);
        if let Ok(len @ 1..) = len {
            assert!(output[len..].iter().all(|&letter| letter == 99));
            assert_eq!(M::run(&input, &mut output[..len - 1]).unwrap_err().kind(), fsm::RunErrorKind::BufferTooSmall);
        }
    }
}

fn digits<M: Machine<Input = u8, Output = i8>>(scalar: &[u8], bits: usize) -> Vec<i8> {
    let width = M::TABLE.input_alphabet().len().ilog2() as usize;
    let bit = |at: usize| scalar.get(at / 8).map_or(0, |byte| byte >> (at % 8) & 1);
    let letters: Vec<u8> = (0..bits.div_ceil(width)).map(|at| (0..width).map(|place| bit(at * width + place) << place).sum()).collect();
    let mut digits = stepped::<M>(&letters).unwrap();
    while digits.pop_if(|top| *top == 0).is_some() {}
    digits
}

/// `recoded_len` is exact: for short scalars by trying all, and for long ones by a longest path.
pub fn lengths<M: Machine<Input = u8, Output = i8>>(recoded_len: fn(usize) -> usize) {
    for bits in 0..=9 {
        assert_eq!((0..1u16 << bits).map(|scalar| digits::<M>(&scalar.to_le_bytes(), bits).len()).max(), Some(recoded_len(bits)));
    }
    let top = |word: &[i8], before: usize| word.iter().rposition(|&digit| digit != 0).map_or(0, |at| before + at + 1);
    let letters = M::TABLE.input_alphabet().len();
    let (mut written, mut highest, mut longest) = (vec![None; M::STATES], 0, 0);
    written[0] = Some(0);
    for count in 0..400 {
        let mut next = vec![None; M::STATES];
        let (mut ended, before) = (highest, std::mem::take(&mut written));
        for (state, len) in before.iter().enumerate().filter_map(|(state, len)| Some((state, (*len)?))) {
            let last = M::TABLE.final_output(state).unwrap();
            (ended, longest) = (ended.max(top(last, len)), longest.max(len + last.len()));
            for (to, word) in (0..letters).map(|letter| M::TABLE.transition(state, letter).unwrap()) {
                (highest, next[to]) = (highest.max(top(word, len)), next[to].max(Some(len + word.len())));
            }
        }
        assert_eq!((recoded_len(count * letters.ilog2() as usize), M::max_output_len(count)), (ended, longest));
        written = next;
    }
}

type IntoBuffer<T> = fn(&[T], usize, &mut [i8]) -> Result<usize, fsm::RunError>;

/// All layouts, arrays and buffers give the digits of `step`.
pub fn recodes<M: Machine<Input = u8, Output = i8>, const N: usize>(array: fn(&[u8; 19]) -> [i8; N], into: (IntoBuffer<u8>, IntoBuffer<u8>, IntoBuffer<u64>)) {
    let seed = &mut 2;
    for bits in (0..70).chain([127, 128, 129, 152, 152, 152, 255, 256, 521]) {
        let bit = |seed: &mut u64, at: usize| u8::from(at < bits && random(seed) % 8 < [4, 7, 1][bits % 3]);
        let little: Vec<u8> = (0..bits.div_ceil(8)).map(|byte| (0..8).map(|at| bit(seed, 8 * byte + at) << at).sum()).collect();
        let big: Vec<_> = little.iter().rev().copied().collect();
        let limbs: Vec<_> = little.chunks(8).map(|bytes| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte))).collect();
        let expected = digits::<M>(&little, bits);
        let padded = |len: usize| expected.iter().copied().chain(std::iter::repeat(0)).take(len.max(expected.len())).collect::<Vec<_>>();
        let mut roomy = vec![99; 3 * bits + 20];
        let len = into.0(&little, bits, &mut roomy).unwrap();
        let (mut second, mut third) = (vec![99; len], vec![99; len + 1]);
        assert_eq!((into.1(&big, bits, &mut second), into.2(&limbs, bits, &mut third)), (Ok(len), Ok(len)));
        assert_eq!([roomy, second, third], [3 * bits + 20, len, len + 1].map(padded), "{} {little:?}", std::any::type_name::<M>());
        if bits == 152 {
            assert_eq!(array(&little.try_into().unwrap()).to_vec(), padded(N));
        }
    }
}
