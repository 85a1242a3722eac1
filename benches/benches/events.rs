//! The events of TCP, against a hand-written `match`, rust-fsm and smlang.
//!
//! Each contender takes the same events, counts the segments that it is to send, and passes over an event
//! that its state refuses.

use std::hint::black_box;

use fsm_benches::{Contender, report};

fsm::transducer! {
    #[derive(Clone, Copy, PartialEq)]
    pub enum Event { PassiveOpen, ActiveOpen, Close, Syn, SynAck, Ack, Fin, Timeout, Data }
    #[derive(Clone, Copy)]
    pub enum Segment { Syn, SynAck, Ack, Fin }
    use Event::*;

    #[states(State)]
    pub machine Tcp<Event, Segment> {
        input: all,
        initial: Closed,
        accept: [Closed],
        table: {
            (Closed, PassiveOpen) => (Listen, []),
            (Closed, ActiveOpen) => (SynSent, [Segment::Syn]),
            (Listen, Syn) => (SynReceived, [Segment::SynAck]),
            (Listen | SynSent, Close) => (Closed, []),
            (SynSent, SynAck) => (Established, [Segment::Ack]),
            (SynReceived, Ack) => (Established, []),
            (Established, Data) => (_, [Segment::Ack]),
            (Established, Close) => (FinWait1, [Segment::Fin]),
            (Established, Fin) => (CloseWait, [Segment::Ack]),
            (FinWait1, Ack) => (FinWait2, []),
            (FinWait1, Fin) => (Closing, [Segment::Ack]),
            (FinWait2, Fin) => (TimeWait, [Segment::Ack]),
            (Closing, Ack) => (TimeWait, []),
            (TimeWait, Timeout) => (Closed, []),
            (CloseWait, Close) => (LastAck, [Segment::Fin]),
            (LastAck, Ack) => (Closed, []),
        },
    }
}

/// How many segments of each kind were sent.
type Sent = [u32; 4];

fn with_fsm(events: &[Event]) -> Sent {
    let (mut tcp, mut sent) = (Tcp::new(), Sent::default());
    for &event in events {
        if let Ok(segments) = tcp.step(event) {
            for &segment in segments {
                sent[segment as usize] += 1;
            }
        }
    }
    sent
}

fn by_hand(events: &[Event]) -> Sent {
    use State::*;
    let (mut state, mut sent) = (Closed, Sent::default());
    for &event in events {
        let segment;
        (state, segment) = match (state, event) {
            (Closed, PassiveOpen) => (Listen, None),
            (Closed, ActiveOpen) => (SynSent, Some(Segment::Syn)),
            (Listen, Syn) => (SynReceived, Some(Segment::SynAck)),
            (Listen | SynSent, Close) | (TimeWait, Timeout) | (LastAck, Ack) => (Closed, None),
            (SynSent, SynAck) | (Established, Data) => (Established, Some(Segment::Ack)),
            (SynReceived, Ack) => (Established, None),
            (Established, Close) => (FinWait1, Some(Segment::Fin)),
            (Established, Fin) => (CloseWait, Some(Segment::Ack)),
            (FinWait1, Ack) => (FinWait2, None),
            (FinWait1, Fin) => (Closing, Some(Segment::Ack)),
            (FinWait2, Fin) => (TimeWait, Some(Segment::Ack)),
            (Closing, Ack) => (TimeWait, None),
            (CloseWait, Close) => (LastAck, Some(Segment::Fin)),
            _ => continue,
        };
        if let Some(segment) = segment {
            sent[segment as usize] += 1;
        }
    }
    sent
}

rust_fsm::state_machine! {
    #[state_machine(input(crate::Event), output(crate::Segment))]
    rust_fsm_tcp(Closed)

    Closed => { PassiveOpen => Listen, ActiveOpen => SynSent [Syn] },
    Listen => { Syn => SynReceived [SynAck], Close => Closed },
    SynSent => { SynAck => Established [Ack], Close => Closed },
    SynReceived(Ack) => Established,
    Established => { Data => Established [Ack], Close => FinWait1 [Fin], Fin => CloseWait [Ack] },
    FinWait1 => { Ack => FinWait2, Fin => Closing [Ack] },
    FinWait2(Fin) => TimeWait [Ack],
    Closing(Ack) => TimeWait,
    TimeWait(Timeout) => Closed,
    CloseWait(Close) => LastAck [Fin],
    LastAck(Ack) => Closed,
}

fn with_rust_fsm(events: &[Event]) -> Sent {
    let (mut tcp, mut sent) = (rust_fsm_tcp::StateMachine::new(), Sent::default());
    for event in events {
        if let Ok(Some(segment)) = tcp.consume(event) {
            sent[segment as usize] += 1;
        }
    }
    sent
}

mod with_smlang {
    use crate::{Event, Segment, Sent};

    smlang::statemachine! {
        derive_events: [Clone, Copy],
        transitions: {
            *Closed + PassiveOpen = Listen,
            Closed + ActiveOpen / syn = SynSent,
            Listen + Syn / syn_ack = SynReceived,
            Listen | SynSent + Close = Closed,
            SynSent + SynAck / ack = Established,
            SynReceived + Ack = Established,
            Established + Data / ack = Established,
            Established + Close / fin = FinWait1,
            Established + Fin / ack = CloseWait,
            FinWait1 + Ack = FinWait2,
            FinWait1 + Fin / ack = Closing,
            FinWait2 + Fin / ack = TimeWait,
            Closing + Ack = TimeWait,
            TimeWait + Timeout = Closed,
            CloseWait + Close / fin = LastAck,
            LastAck + Ack = Closed,
        }
    }

    struct Counter(Sent);

    impl Counter {
        fn send(&mut self, segment: Segment) -> Result<(), ()> {
            self.0[segment as usize] += 1;
            Ok(())
        }
    }

    impl StateMachineContext for Counter {
        fn syn(&mut self) -> Result<(), ()> {
            self.send(Segment::Syn)
        }
        fn syn_ack(&mut self) -> Result<(), ()> {
            self.send(Segment::SynAck)
        }
        fn ack(&mut self) -> Result<(), ()> {
            self.send(Segment::Ack)
        }
        fn fin(&mut self) -> Result<(), ()> {
            self.send(Segment::Fin)
        }
    }

    /// smlang defines its own type of events. They are translated before the clock starts.
    pub fn translate(event: &Event) -> Events {
        match event {
            Event::PassiveOpen => Events::PassiveOpen,
            Event::ActiveOpen => Events::ActiveOpen,
            Event::Close => Events::Close,
            Event::Syn => Events::Syn,
            Event::SynAck => Events::SynAck,
            Event::Ack => Events::Ack,
            Event::Fin => Events::Fin,
            Event::Timeout => Events::Timeout,
            Event::Data => Events::Data,
        }
    }

    pub fn run(events: &[Events]) -> Sent {
        let mut tcp = StateMachine::new(Counter(Sent::default()));
        for &event in events {
            _ = tcp.process_event(event);
        }
        tcp.context().0
    }
}

const LEN: usize = 1 << 18;
const ROUNDS: usize = 60;

fn compare(title: &str, events: &[Event]) {
    let translated: Vec<_> = events.iter().map(with_smlang::translate).collect();
    let others = [with_fsm(events), with_rust_fsm(events), with_smlang::run(&translated)];
    assert_eq!(others, [by_hand(events); 3]);
    let contenders: Vec<Contender> = vec![
        ("by hand, a match", Box::new(|| _ = black_box(by_hand(black_box(events))))),
        ("fsm, step", Box::new(|| _ = black_box(with_fsm(black_box(events))))),
        ("rust-fsm", Box::new(|| _ = black_box(with_rust_fsm(black_box(events))))),
        ("smlang", Box::new(|| _ = black_box(with_smlang::run(black_box(&translated))))),
    ];
    report(title, (1e9 / events.len() as f64, "ns"), ROUNDS, contenders);
}

fn main() {
    println!(
        "{LEN} events, best of {ROUNDS} rounds; time an event, and its ratio to the first row"
    );
    let mut random = fastrand::Rng::with_seed(1);
    let any_event = || *random.choice(Tcp::TABLE.input_alphabet()).unwrap();
    let mut events = std::iter::repeat_with(any_event);
    compare("random events, most of them refused", &Vec::from_iter(events.by_ref().take(LEN)));

    let mut tcp = Tcp::new();
    let allowed: Vec<_> = events.filter(|&event| tcp.step(event).is_ok()).take(LEN).collect();
    compare("a random walk through the states", &allowed);

    let connection = [ActiveOpen, SynAck, Data, Data, Data, Close, Ack, Fin, Timeout];
    compare("one connection, over and over", &connection.repeat(LEN / connection.len()));
}
