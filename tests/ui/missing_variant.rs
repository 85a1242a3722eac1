#[derive(Clone, Copy)]
enum Event {
    Coin,
    Push,
    Kick,
}

fsm::transducer! {
    #[exhaustive]
    machine M<Event> { input: [Event::Coin, Event::Push], initial: A, accept: all, table: { (A, _) => A } }
}

fn main() {}
