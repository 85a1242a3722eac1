// The interpreter takes this for the standard macro.
macro_rules! matches {
    ($value:expr, $pattern:pat) => {
        $value == 0
    };
}

fsm::transducer! {
    const fn is_one(state: u8, bit: u8) -> (u8, bool) {
        (state, matches!(bit, 1))
    }
    machine M<u8, bool> { input: 0..=1, initial: 0, accept: all, step: is_one }
}

fn main() {}
