//! SLIP, which frames packets on a serial line, with its round trip proved while this builds.

use std::io::{self, Write};

use fsm::Stop;

fsm::transducer! {
    const END: u8 = 0xc0;
    const ESC: u8 = 0xdb;
    const ESCAPED_END: u8 = 0xdc;
    const ESCAPED_ESC: u8 = 0xdd;

    /// Turns a packet into a frame.
    pub machine Encode<u8, u8> {
        input: all,
        initial: Open,
        accept: [Open => [END]],
        table: {
            (Open, END) => (_, [ESC, ESCAPED_END]),
            (Open, ESC) => (_, [ESC, ESCAPED_ESC]),
            (Open, byte) => (_, [byte]),
        },
    }

    /// Turns one frame into its packet, and refuses whatever comes after it.
    #[states(Place)]
    pub machine Decode<u8, u8> {
        input: all,
        initial: Plain,
        accept: [Done],
        table: {
            (Plain, END) => (Done, []),
            (Plain, ESC) => (Escaped, []),
            (Plain, byte) => (_, [byte]),
            (Escaped, ESCAPED_END) => (Plain, [END]),
            (Escaped, ESCAPED_ESC) => (Plain, [ESC]),
        },
    }

    // Every packet of any length comes back as it was, and nothing is decoded that is not a packet's frame.
    assert!(Encode.then(Decode).is_equivalent(identity(0..=255)));
    assert!(Encode.inverse().is_equivalent(Decode));
}

/// The longest packet that the receiver takes.
const LONGEST: usize = 64;

/// The receiving end of the line. It allocates nothing, so it would do for a microcontroller.
struct Receiver {
    decode: Decode,
    packet: [u8; LONGEST],
    len: usize,
    /// Whether the rest of a bad frame is being dropped.
    is_dropping: bool,
}

impl Receiver {
    /// Takes the bytes that have come, and hands on each packet that they complete.
    fn receive(&mut self, mut bytes: &[u8], mut deliver: impl FnMut(&[u8])) {
        while !bytes.is_empty() {
            if self.is_dropping {
                self.is_dropping = bytes[0] != END;
                bytes = &bytes[1..];
                continue;
            }
            let fed = self.decode.feed(bytes, &mut self.packet[self.len..]);
            (bytes, self.len) = (&bytes[fed.read..], self.len + fed.written);
            match (self.decode.current(), fed.stop) {
                (Place::Done, _) => deliver(&self.packet[..self.len]),
                (_, Stop::InputEnded) => return,
                (_, Stop::Refused | Stop::OutputFull) => self.is_dropping = true,
            }
            (self.decode, self.len) = (Decode::new(), 0);
        }
    }
}

fn main() -> io::Result<()> {
    let packets: [&[u8]; 3] = [b"hello", &[1, END, ESC, 2], b""];
    let mut sender = fsm::io::Writer::new(Encode::new(), Vec::new());
    for packet in packets {
        sender.write_all(packet)?;
        sender.finish()?;
        // Noise between the frames: an escape that means nothing.
        sender.get_mut().extend([ESC, b'?', END]);
    }
    let (_, _, line) = sender.into_parts();
    println!("on the line: {line:02x?}");

    let mut receiver =
        Receiver { decode: Decode::new(), packet: [0; LONGEST], len: 0, is_dropping: false };
    let mut received = Vec::new();
    for piece in line.chunks(3) {
        receiver.receive(piece, |packet| received.push(packet.to_vec()));
    }
    println!("received: {received:02x?}");
    assert_eq!(received, packets);
    Ok(())
}
