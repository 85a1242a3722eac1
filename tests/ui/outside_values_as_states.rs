// Each of these names is a value that the macro would take for a new state.
#![allow(dead_code, non_upper_case_globals)]
enum Mode { Idle, Busy }
type Alias = Mode;
type Byte = u8;
const I: u8 = 0;
const Start: u8 = 0;
static first: (u8, u8) = (0, 0);
const REST: Mode = Mode::Idle;

fsm::transducer! {
    machine A<u8> { input: [0], initial: I, accept: all, table: { (_, 0) => 0 } }
    machine B<u8> { input: [0], initial: Start, accept: all, table: { (_, 0) => 0 } }
    machine C<u8> { input: [0], initial: first, accept: all, table: { (_, 0) => (0, 0) } }
    machine D<u8> { input: [0], initial: REST, accept: all, table: { (_, 0) => Mode::Idle } }
    machine E<u8> { input: [0], initial: Alias::Idle, accept: all, table: { (_, 0) => Mode::Idle } }
    machine F<u8> { input: [0], initial: Byte::MAX, accept: all, table: { (_, 0) => 255 } }
    // And this one is not the variant that it looks like.
    machine G<u8> { input: [0], initial: Busy, accept: all, table: { (_, 0) => Mode::Busy } }
}

fn main() {}
