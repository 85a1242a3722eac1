#[derive(Clone, Copy, PartialEq)]
enum Event {
    Coin,
    Push,
}

impl Event {
    const USUAL: Self = Self::Coin;
}

fsm::transducer! {
    machine Letters<Event> = word([Event::Coin]);
    assert!(!Letters.accepts([Event::USUAL]));

    machine States<u8> {
        input: 0..=1,
        initial: Event::USUAL,
        accept: all,
        table: { (Event::Coin, _) => Event::Push, (_, _) => Event::Coin },
    }
}

fn main() {}
