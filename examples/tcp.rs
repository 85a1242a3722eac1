//! The life of a TCP connection, with its shape and an ordering rule proved while this builds.
//!
//! Take a row out of the table, or let `SynReceived` deliver `Data`, to see what the compiler says.

fsm::transducer! {
    /// A call of the application, a segment from the peer, or the end of a wait.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Event { PassiveOpen, ActiveOpen, Close, Syn, SynAck, Ack, Fin, Data, Timeout }

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Action { SendSyn, SendSynAck, SendAck, SendFin, Connected, Deliver, Disconnected }

    use Action::*;
    use Event::*;

    /// One end of a connection, without resets and retransmissions.
    #[states(TcpState)]
    pub machine Tcp<Event, Action> {
        input: all,
        initial: Closed,
        accept: [Closed],
        table: {
            (Closed, PassiveOpen) => (Listen, []),
            (Closed, ActiveOpen) => (SynSent, [SendSyn]),
            (Listen | SynSent, Syn) => (SynReceived, [SendSynAck]),
            (Listen | SynSent, Close) => (Closed, []),
            (SynSent, SynAck) => (Established, [SendAck, Connected]),
            (SynReceived, Ack) => (Established, [Connected]),
            (Established | FinWait1 | FinWait2, Data) => (_, [Deliver, SendAck]),
            (Established, Close) => (FinWait1, [SendFin]),
            (Established, Fin) => (CloseWait, [SendAck]),
            (FinWait1, Ack) => (FinWait2, []),
            (FinWait1, Fin) => (Closing, [SendAck]),
            (FinWait2, Fin) => (TimeWait, [SendAck]),
            (Closing, Ack) => (TimeWait, []),
            (CloseWait, Close) => (LastAck, [SendFin]),
            (TimeWait, Timeout) | (LastAck, Ack) => (Closed, [Disconnected]),
        },
    }

    // Whatever has happened, the connection can still be closed, and be opened again.
    assert!(Tcp.can_always_reach(Closed));
    assert!(Tcp.can_always_reach(Established));

    /// The ordering rule: data is never delivered before `Connected`, or after `Disconnected`.
    machine DeliversOnlyWhenConnected<Action> {
        input: all,
        initial: Down,
        accept: all,
        table: {
            (Down, Connected) => Up,
            (Up, Disconnected) => Down,
            (Up, Deliver) | (_, SendSyn | SendSynAck | SendAck | SendFin) => _,
        },
    }
    assert!(Tcp.outputs().is_subset(DeliversOnlyWhenConnected));
}

fn main() {
    let mut tcp = Tcp::new();
    for event in [ActiveOpen, Data, SynAck, Data, Close, Ack, Fin, Timeout] {
        let before = tcp.current();
        match tcp.step(event) {
            Ok(actions) => println!("{event:?}: {before:?} -> {:?}, {actions:?}", tcp.current()),
            Err(_) => println!("{event:?}: refused in {before:?}"),
        }
    }
    assert_eq!(tcp.current(), TcpState::Closed);
}
