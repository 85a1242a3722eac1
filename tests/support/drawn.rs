//! Machines that people draw.

use fsm::Transducer;

pub type Bytes = Transducer<u8, u8>;

const END: u8 = 0xc0;
const ESC: u8 = 0xdb;

/// A machine on all bytes, with the initial state first and every state that `accepts` final.
fn on_bytes(
    states: &[&'static str],
    accepts: &[&'static str],
    step: impl Fn(&'static str, u8) -> Option<(&'static str, Vec<u8>)>,
) -> Bytes {
    let mut transitions = Vec::new();
    for &from in states {
        for byte in 0..=255 {
            transitions.extend(step(from, byte).map(|(to, written)| (from, to, [byte], written)));
        }
    }
    Transducer::from_transitions(transitions, [states[0]], accepts.iter().map(|&state| (state, [])))
}

pub fn slip_encoder() -> Bytes {
    let mut machine = on_bytes(&["Frame"], &[], |state, byte| match byte {
        END => Some((state, vec![ESC, 0xdc])),
        ESC => Some((state, vec![ESC, 0xdd])),
        _ => Some((state, vec![byte])),
    });
    machine.set_final(machine.initial_states()[0], [END]).unwrap();
    machine
}

pub fn slip_decoder() -> Bytes {
    on_bytes(&["Plain", "Escaped", "Done"], &["Done"], |state, byte| match (state, byte) {
        ("Plain", END) => Some(("Done", vec![])),
        ("Plain", ESC) => Some(("Escaped", vec![])),
        ("Plain", _) => Some(("Plain", vec![byte])),
        ("Escaped", 0xdc) => Some(("Plain", vec![END])),
        ("Escaped", 0xdd) => Some(("Plain", vec![ESC])),
        _ => None,
    })
}

/// Unquotes fields, and puts the unit separator between them.
pub fn csv() -> Bytes {
    let states = ["Start", "Field", "Quoted", "Quote"];
    on_bytes(&states, &["Start", "Field", "Quote"], |state, byte| match (state, byte) {
        ("Start", b'"') => Some(("Quoted", vec![])),
        ("Quoted", b'"') => Some(("Quote", vec![])),
        ("Quoted", _) | ("Quote", b'"') => Some(("Quoted", vec![byte])),
        (_, b',') => Some(("Start", vec![0x1f])),
        (_, b'\n') => Some(("Start", vec![byte])),
        ("Quote", _) => None,
        _ => Some(("Field", vec![byte])),
    })
}

/// Strips a terminal's escape sequences.
pub fn ansi() -> Bytes {
    on_bytes(&["Text", "Escape", "Csi", "Osc"], &["Text"], |state, byte| {
        Some(match (state, byte) {
            (_, 0x1b) => ("Escape", vec![]),
            ("Text", _) => ("Text", vec![byte]),
            ("Escape", b'[') => ("Csi", vec![]),
            ("Escape", b']') => ("Osc", vec![]),
            ("Escape", _) | ("Csi", 0x40..=0x7e) | ("Osc", 0x07) => ("Text", vec![]),
            _ => (state, vec![]),
        })
    })
}

pub fn signed_radix_16() -> Transducer<i8, i8> {
    let step = |&carry: &i8, &digit: &i8| {
        let next = (digit + carry + 8) / 16;
        Some((next, [digit + carry - 16 * next]))
    };
    Transducer::from_fn(0..16, 0, step, |&carry| Some([carry])).unwrap()
}

pub fn tcp() -> Transducer<&'static str, &'static str> {
    let rows: [(_, _, _, &[_]); 17] = [
        ("Closed", "PassiveOpen", "Listen", &[]),
        ("Closed", "ActiveOpen", "SynSent", &["SendSyn"]),
        ("Listen", "Syn", "SynReceived", &["SendSynAck"]),
        ("Listen", "Close", "Closed", &[]),
        ("SynSent", "Close", "Closed", &[]),
        ("SynSent", "SynAck", "Established", &["SendAck"]),
        ("SynReceived", "Ack", "Established", &[]),
        ("Established", "Data", "Established", &["Deliver", "SendAck"]),
        ("Established", "Close", "FinWait1", &["SendFin"]),
        ("Established", "Fin", "CloseWait", &["SendAck"]),
        ("FinWait1", "Ack", "FinWait2", &[]),
        ("FinWait1", "Fin", "Closing", &["SendAck"]),
        ("FinWait2", "Fin", "TimeWait", &["SendAck"]),
        ("Closing", "Ack", "TimeWait", &[]),
        ("TimeWait", "Timeout", "Closed", &[]),
        ("CloseWait", "Close", "LastAck", &["SendFin"]),
        ("LastAck", "Ack", "Closed", &[]),
    ];
    let transitions = rows.map(|(from, read, to, written)| (from, to, [read], written.to_vec()));
    Transducer::from_transitions(transitions, ["Closed"], [("Closed", [])])
}

pub fn plural() -> Transducer<char, char> {
    fsm::transducer! {
        machine Plural<char, char> = from_att("examples/plural/plural.att", ' '..='~');
    }
    Plural::TABLE.to_transducer()
}
