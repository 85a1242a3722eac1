//! Programs on which release 6661eb8 was wrong. Those that must not compile are in `tests/ui`.

macro_rules! programs {
    ($($name:ident)*) => {$(
        mod $name {
            include!(concat!("once_wrong/", stringify!($name), ".rs"));

            #[test]
            fn passes() {
                main();
            }
        }
    )*};
}

programs! {
    first_word_of_a_nondeterministic_automaton
    moments_of_character_input
    nested_product
    run_on_a_silent_chain
    shannon_parry_with_a_bottleneck
    string_as_an_output
}
