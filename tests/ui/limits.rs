fsm::transducer! {
    const fn count(state: u64, bit: u8) -> (u64, u8) {
        (state + 1, bit)
    }
    #[limits(states = 5)]
    machine M<u8, u8> { input: 0..=1, initial: 0, accept: all, step: count }
    #[limits(letters = 9)]
    machine N<u8> = any_word(0..10);
    #[limits(sates = 9)]
    machine O<u8> = word([1]);
    #[table_budget(99_999_999)]
    machine P<u8> = word([1]);
}

fn main() {}
