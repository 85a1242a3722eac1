// Letters that meet must have one type.
fsm::transducer! {
    #[derive(Clone, Copy)]
    enum Header { Start }
    #[derive(Clone, Copy)]
    enum Body { Start }
    const fn number(_: Body) -> u8 { 1 }

    let bytes = identity(b'a'..=b'z');
    machine Declared<Body> = word([Header::Start]);
    machine Mapped<Header, u8> = map(number, [Header::Start]);
    let mixed = any_word([1, 'a']);
    let joined = word([Header::Start]).concat(word([Body::Start]));
    let composed = identity([Header::Start]).then(identity([Body::Start]));
    let paired = bytes.product(identity("ab"));
    let weighed = weight_with('a', 0..=1);
    let padded = bytes.pad(false);
    let typed = any_word::<u8>("ab");
    assert!(!bytes.is_equivalent(identity("ab")));
    assert!(!word([Some(1)]).accepts([1]));
    assert!(!word([(0, 1)]).accepts([(0, 1, 0)]));
    assert_ne!(bytes.run(b"ab"), "ab");
    assert_ne!(all(0..=1).run([(1, 1)]), [1]);
    assert_ne!(bytes.run(b"a"), 97);
}

fn main() {}
