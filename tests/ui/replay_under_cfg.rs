// The interpreter confuses the two `x`. Each use of the disabled machine must still have it replayed.
macro_rules! define {
    ($bit:ident) => {
        fsm::transducer! {
            const fn step(state: u8, $bit: u8) -> (u8, u8) { let x = 1; (state, $bit * x) }
            #[cfg(any())]
            machine Inner<u8, u8> { input: 0..=1, initial: 0, accept: all, step: step }
            assert_eq!(Inner.run([0]), [1]);
        }
    };
}
define!(x);
fn main() {}
