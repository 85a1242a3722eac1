fsm::transducer! {
    #[states(Stuck)]
    machine DeadEnd<bool> {
        input: all,
        initial: Idle,
        accept: [Idle],
        table: { (Idle, true) => Busy, (Busy, false) => Broken, (Busy, true) => Idle, (Broken, _) => _ },
    }

    #[states(Apart)]
    machine Unreachable<bool> { input: all, initial: Idle, accept: all, table: { (Idle | Island, _) => Idle } }

    #[states(Built)]
    machine FromAnExpression<u8> = word([1]);

    const fn toggle(state: u8, _: bool) -> u8 { 1 - state }
    #[states(u16)]
    machine WrongType<bool> { input: all, initial: 0, accept: all, step: toggle }

    #[states(Numbers)]
    machine NoNames<bool> { input: all, initial: 0, accept: all, table: { (0, _) => 1, (1, _) => 0 } }

    machine TooMany<char> { input: all, initial: Only, accept: all, table: { (_, _) => _ } }
}

fn main() {}
