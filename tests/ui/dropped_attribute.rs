fsm::transducer! {
    machine Row<u8> { input: 0..=1, initial: A, accept: all, table: { #[cfg(any())] (A, 0) => A } }
    machine Final<u8> { input: [0], initial: A, accept: [#[cfg(any())] A], table: {} }
    machine Written<u8, u8> { input: [0], initial: A, accept: all, table: { (A, 0) => (A, [#[cfg(test)] 1]) } }
    let argument = any_word([0, #[cfg_attr(all(), cfg(any()))] 1]);
    let generic = word([1]).star::<u8>();
    let own = mine::wnaf(2);
    assert!(word([1]).accepts([#[cfg(any())] 1]));
}

fn main() {}
