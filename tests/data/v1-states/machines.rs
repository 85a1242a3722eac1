// The machines whose runs release 6661eb8 saved in `saved.txt`.

#[derive(Clone, Copy, Debug, PartialEq)]
enum Event {
    Open,
    Close,
    Knock,
}

fsm::transducer! {
    const fn times_seven(carry: u8, digit: u8) -> (u8, u8) {
        ((7 * digit + carry) / 4, (7 * digit + carry) % 4)
    }

    #[derive(serde::Serialize, serde::Deserialize)]
    machine Door<Event> {
        input: [Event::Knock, Event::Close, Event::Open],
        initial: Shut,
        accept: [Shut],
        table: {
            (Shut, Event::Open) => Ajar, (Shut, Event::Knock) => Asked, (Asked, Event::Open) => Wide,
            (Ajar, Event::Close) => Shut, (Wide, Event::Close) => Ajar, (Wide, Event::Knock) => Wide,
        },
    }
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Seven<u8, u8> { input: [2, 0, 3, 1], initial: 0, accept: [0], pad: 0, step: times_seven }
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Words<char> = (word("tea") | word("ten") | word("a").star()).concat(word("s").star());
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Composed<u8, i8> = multiply(3, 2).then(wnaf(3));
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Wnaf<u8, i8> = wnaf(5);
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Sliding<u8, i8> = sliding_window(4);
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Radix<u8, i8> = signed_radix(4);
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Booth<u8, i8> = booth(3);
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Regular<u8, i8> = regular(3);
    #[derive(serde::Serialize, serde::Deserialize)]
    machine Jsf<(u8, u8), (i8, i8)> = jsf();
}

macro_rules! each_machine {
    ($function:ident) => {
        each_machine!($function: Door Seven Words Composed Wnaf Sliding Radix Booth Regular Jsf)
    };
    ($function:ident: $($machine:ident)*) => {
        $($function::<$machine>(stringify!($machine));)*
    };
}
