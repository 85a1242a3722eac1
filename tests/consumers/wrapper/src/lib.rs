//! Re-exports the macro and exports definitions, under the strictest lints.

#![no_std]
#![forbid(unsafe_code, missing_docs, unused_qualifications, clippy::pedantic)]
#![deny(
    warnings,
    rust_2018_idioms,
    missing_debug_implementations,
    trivial_numeric_casts,
    unreachable_pub
)]

pub use fsm::transducer;

transducer! {
    /// The bits of a window.
    #[export]
    pub const WIDTH: u32 = 5;

    /// What is carried to the next digit.
    #[export]
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Carry {
        /// Nothing.
        Clear,
        /// One.
        Set,
    }

    /// Adds the carry to a bit.
    #[export]
    #[must_use]
    pub const fn increment(carry: Carry, bit: u8) -> (Carry, u8) {
        let sum = bit + carry as u8;
        (if sum > 1 { Carry::Set } else { Carry::Clear }, sum % 2)
    }

    /// Adds one.
    #[export]
    #[constant_time]
    pub machine Successor<u8, u8> { input: 0..=1, initial: Carry::Set, accept: [Carry::Clear], pad: 0, step: increment }

    /// The largest ready-made recoder.
    pub machine Wnaf12<u8, i16> = wnaf(12);

    /// A recoder with a look-ahead table.
    pub machine Wnaf<u8, i8> = wnaf(WIDTH);
    assert!(Wnaf.preserves_value(2));
    assert_eq!(Wnaf.then(weight(-15..=15)).expectation(), 1 / 6);

    /// The non-adjacent form.
    pub machine Naf<u8, i8> {
        input: 0..=1,
        initial: Start,
        accept: [0],
        pad: 0,
        table: {
            (Start, 0) => (0, []), (Start, 1) => (1, []),
            (0, 0) => (0, [0]), (0, 1) => (1, [0]),
            (1, 0) => (0, [1]), (1, 1) => (2, [-1]),
            (2, 0) => (1, [0]), (2, 1) => (2, [0]),
        },
    }
    assert!(Naf.is_total());
    assert!(Naf.has_minimal_weight(-1..=1, 2));
    assert_eq!(Naf.then(weight(-1..=1)).expectation(), 1 / 3);

    /// Two scalars at once.
    pub machine Jsf<(u8, u8), (i8, i8)> = jsf();

    /// Letters that mean something in HTML or Markdown.
    pub machine Markup<char, Carry> {
        input: ['<', '|', '`', '[', '\n', 'a'..='z'],
        initial: Outside,
        accept: all,
        table: { (Outside, '<' | '[') => (Inside, [Carry::Set]), (Inside, c) if c != 'x' => (Outside, []) },
    }

    /// Tuples that share a transition.
    #[exhaustive]
    pub machine Pairs<(bool, Carry)> {
        input: [(false, Carry::Clear), (false, Carry::Set), (true, Carry::Clear), (true, Carry::Set)],
        initial: 0,
        accept: all,
        table: { (0, (true, Carry::Set)) => 1, (0, _) => 0 },
    }

    /// Options that share a transition.
    pub machine Options<Option<i8>> { input: [None, Some(-1), Some(1)], initial: 0, accept: all, table: { (0, None) => 1, (0, _) => 0 } }

    /// Only its users are warned.
    #[deprecated = "use `Naf`"]
    pub machine Old<u8, i8> = wnaf(2);

    /// The same, in some builds.
    #[cfg_attr(debug_assertions, deprecated)]
    pub machine Older<u8> = word([0]);

    machine Unused<u8> = word([1]);
    assert!(Unused.accepts([1]));
}
