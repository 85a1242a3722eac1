//! Codecs of byte streams, against plain loops, the standard library and the base64 crate.

mod by_hand;
mod inputs;
mod machines;
mod utf8;

use std::hint::black_box;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use fsm::{Machine, Stop};
use fsm_benches::{Contender, report};

use machines::{FromBase64, Slip, StripAnsi, ToBase64};
use utf8::Utf8;

const ROUNDS: usize = 100;

/// Writes to a buffer, and gives the number of bytes written.
type Codec = fn(&[u8], &mut [u8]) -> Option<usize>;

fn run<M: Machine<Input = u8, Output = u8>>(input: &[u8], output: &mut [u8]) -> Option<usize> {
    M::run(input, output).ok()
}

fn feed<M: Machine<Input = u8, Output = u8>>(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let (mut machine, mut written) = (M::new(), 0);
    for piece in input.chunks(1024) {
        let fed = machine.feed(piece, &mut output[written..]);
        if fed.stop != Stop::InputEnded {
            return None;
        }
        written += fed.written;
    }
    let ending = machine.finish().ok()?;
    output.get_mut(written..written + ending.len())?.copy_from_slice(ending);
    Some(written + ending.len())
}

fn step<M: Machine<Input = u8, Output = u8>>(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let (mut machine, mut written) = (M::new(), 0);
    for &letter in input {
        for &byte in machine.step(letter).ok()? {
            *output.get_mut(written)? = byte;
            written += 1;
        }
    }
    let ending = machine.finish().ok()?;
    output.get_mut(written..written + ending.len())?.copy_from_slice(ending);
    Some(written + ending.len())
}

fn iter<M: Machine<Input = u8, Output = u8>>(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let mut written = 0;
    for byte in M::iter(input.iter().copied()) {
        *output.get_mut(written)? = byte.ok()?;
        written += 1;
    }
    Some(written)
}

fn read<M: Machine<Input = u8, Output = u8>>(input: &[u8], output: &mut [u8]) -> Option<usize> {
    let (mut reader, mut written) = (fsm::io::Reader::new(M::new(), input), 0);
    loop {
        match reader.read(&mut output[written..]).ok()? {
            0 => return Some(written),
            count => written += count,
        }
    }
}

/// Every way to run a machine.
fn ways<M: Machine<Input = u8, Output = u8>>() -> [(&'static str, Codec); 5] {
    [
        ("fsm, run", run::<M>),
        ("fsm, feed in pieces of 1 KiB", feed::<M>),
        ("fsm, io::Reader", read::<M>),
        ("fsm, a loop of step", step::<M>),
        ("fsm, iter", iter::<M>),
    ]
}

/// The base64 crate's other engine, which it has for these processors only.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
const SIMD: Option<[Codec; 2]> = {
    use base64::engine::{Simd, general_purpose::PAD};
    Some([
        |input, output| Simd::standard(PAD).encode_slice(input, output).ok(),
        |input, output| Simd::standard(PAD).decode_slice(input, output).ok(),
    ])
};
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
const SIMD: Option<[Codec; 2]> = None;

fn per_byte(input: &[u8]) -> (f64, &'static str) {
    (1e9 / input.len() as f64, "ns")
}

fn transducing(
    title: &str,
    peer: (&'static str, Codec),
    ours: &[(&'static str, Codec)],
    input: &[u8],
) {
    let mut expected = vec![0; 2 * input.len()];
    let len = peer.1(input, &mut expected).unwrap();
    let contender = |&(name, codec): &(&'static str, Codec)| -> Contender {
        let mut output = vec![0; expected.len()];
        assert_eq!(codec(input, &mut output), Some(len), "{name}");
        assert!(output[..len] == expected[..len], "{name}");
        (name, Box::new(move || _ = black_box(codec(black_box(input), &mut output))))
    };
    report(title, per_byte(input), ROUNDS, [peer].iter().chain(ours).map(contender).collect());
}

fn validating(title: &str, input: &[u8]) {
    let broken = [input, &[0xff]].concat();
    assert!(std::str::from_utf8(input).is_ok() && Utf8::accepts(input) && !Utf8::accepts(&broken));
    let contenders: Vec<Contender> = vec![
        ("str::from_utf8", Box::new(|| _ = black_box(std::str::from_utf8(black_box(input))))),
        ("fsm, accepts", Box::new(|| _ = black_box(Utf8::accepts(black_box(input))))),
    ];
    report(title, per_byte(input), ROUNDS, contenders);
}

fn main() {
    println!(
        "1 MiB of input, best of {ROUNDS} rounds; time a byte, and its ratio to the first row"
    );

    let (peer, ours) = (("by hand", by_hand::slip as Codec), ways::<Slip>());
    transducing("SLIP: random bytes", peer, &ours, &inputs::slip_of_random_bytes());
    for gaps in [0..1, 0..16, 0..64] {
        let title = format!("SLIP, against the block scan: {gaps:?} bytes between escapes");
        transducing(&title, peer, &ours[..1], &inputs::slip_with_gaps(gaps));
    }

    validating("UTF-8: ASCII", &inputs::ascii());
    validating("UTF-8: characters of every length", &inputs::mixed_text());
    let title = "UTF-8, against the block scan: 0..256 ASCII characters between the others";
    validating(title, &inputs::text_with_gaps(0..256));

    let (peer, ours) = (("by hand", by_hand::strip_ansi as Codec), ways::<StripAnsi>());
    for gaps in [0..400, 0..80, 0..40, 0..16] {
        let title = format!("stripping ANSI escapes: {gaps:?} characters between them");
        transducing(&title, peer, &ours[..2], &inputs::coloured_text(gaps));
    }

    let bytes = inputs::random_bytes();
    let encode: Codec = |input, output| STANDARD.encode_slice(input, output).ok();
    let mut ours = ways::<ToBase64>().to_vec();
    ours.extend(SIMD.map(|[encode, _]| ("the base64 crate, with unsafe SIMD", encode)));
    transducing("base64: encoding", ("the base64 crate", encode), &ours, &bytes);
    let decode: Codec = |input, output| STANDARD.decode_slice(input, output).ok();
    let text = STANDARD.encode(&bytes).into_bytes();
    let mut ours = ways::<FromBase64>().to_vec();
    ours.extend(SIMD.map(|[_, decode]| ("the base64 crate, with unsafe SIMD", decode)));
    transducing("base64: decoding", ("the base64 crate", decode), &ours, &text);
}
