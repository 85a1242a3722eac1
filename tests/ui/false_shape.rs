fsm::transducer! {
    #[derive(Clone, Copy)]
    enum Event { Dial, Answer, HangUp }
    use Event::*;

    #[allow(lost_rows)]
    machine Phone<Event> {
        input: all,
        initial: Idle,
        accept: [Idle],
        table: {
            (Idle, Dial) => Ringing,
            (Ringing, Answer) => Talking,
            (Ringing | Parked, HangUp) => Idle,
        },
    }
    assert!(Phone.has_no_dead_end());
    assert!(Phone.has_no_unreachable_state());
    assert!(Phone.can_always_reach(Ringing));
    assert!(Phone.can_always_reach(Nowhere));
    assert!(Phone.is_complete());
    assert!(Phone.is_finite());
    assert!(Phone.is_empty());
    assert!(word([Dial]).concat(word([Answer]).star()).concat(word([Answer])).remove_epsilon().is_deterministic());

    const fn count(so_far: u8, bit: u8) -> u8 { if so_far < 2 { so_far + bit } else { 2 } }
    machine Few<u8> { input: 0..=1, initial: 0, accept: [0, 1], step: count }
    assert!(Few.has_no_dead_end());
}

fn main() {}
