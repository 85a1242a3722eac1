use fsm::{Machine, RunErrorKind, transducer};

transducer! {
    #[derive(Debug, PartialOrd, serde::Serialize, serde::Deserialize)]
    #[cfg_attr(test, derive(Clone, Ord))]
    #[repr(transparent)]
    pub machine Naf<u8, i8> = wnaf(2);

    machine Bits<u8, u8> { input: [1, 0], initial: Even, accept: [Even], table: { (Even, 1) => (Odd, [1, 1]), (Odd, 1) => (Even, []), (_, 0) => (_, [0]) } }

    #[cfg(any())]
    machine Absent<u8> = word([1]);
}

const OUTPUT: ([u8; 3], bool) = {
    let mut output = [9; 3];
    (
        if let Ok(3) = Bits::run(&[1, 0, 1], &mut output) { output } else { [0; 3] },
        Bits::accepts(&[1]),
    )
};

#[test]
fn runs_in_a_const() {
    assert_eq!(OUTPUT, ([1, 1, 0], false));
}

#[test]
fn errors_say_what_and_where() {
    let fault = |input: &[u8], room: usize| {
        Bits::run(input, &mut vec![0; room]).map_err(|error| (error.kind(), error.position()))
    };
    assert_eq!(fault(&[0, 2], 9), Err((RunErrorKind::Refused, Some(1))));
    assert_eq!(fault(&[0, 1], 9), Err((RunErrorKind::Unfinished, Some(2))));
    assert_eq!(fault(&[0, 1, 1], 2), Err((RunErrorKind::BufferTooSmall, Some(1))));
    let items: Vec<_> =
        Bits::iter([0, 7, 0]).map(|item| item.map_err(|error| error.to_string())).collect();
    assert_eq!(items, [Ok(0), Err("the machine refuses the letter at position 1".into())]);
}

#[test]
fn a_run_is_saved_and_resumed() {
    let mut run = Naf::default();
    run.step(1).unwrap();
    let before = run;
    assert!(run.step(2).is_err() && run == before);
    let stored = serde_json::to_string(&run).unwrap();
    assert_eq!(
        (Naf::resume(run.state()), serde_json::from_str(&stored).ok()),
        (Some(run), Some(run))
    );
    assert_eq!(Naf::resume(Naf::STATES), None);

    let mut forged: Naf = serde_json::from_str(r#"{"state":200}"#).unwrap();
    assert!(forged.step(0).is_err() && forged.finish().is_err() && forged.state_name().is_empty());
}

/// Users store these numbers, and the serde form, so they must never change.
#[test]
fn states_are_numbered_breadth_first_in_alphabet_order() {
    let names: Vec<_> =
        (0..Naf::STATES).map(|state| Naf::resume(state).unwrap().state_name()).collect();
    assert_eq!(names, ["(0, 0)", "(1, 1)", "(1, 0)"]);
    assert_eq!(serde_json::to_string(&Naf::resume(2)).unwrap(), r#"{"state":2}"#);
    assert_eq!(Bits::TABLE.transition(0, 0), Some((1, &[1, 1][..])));
}

#[test]
fn generic_code_and_endless_input() {
    fn first_three<M: Machine>(letter: M::Input) -> Vec<M::Output> {
        M::iter(std::iter::repeat(letter)).take(3).map(Result::unwrap).collect()
    }
    assert_eq!(first_three::<Naf>(1), [-1, 0, 0]);
    assert_eq!(
        (Naf::max_output_len(usize::MAX), Naf::recoded_len(usize::MAX)),
        (usize::MAX, usize::MAX)
    );
}

#[test]
fn ten_megabytes_in_a_debug_build() {
    let input = vec![1; 10_000_000];
    let mut output = vec![0; Naf::max_output_len(input.len())];
    assert_eq!(Naf::run(&input, &mut output), Ok(10_000_002));
    assert_eq!((output[0], output[10_000_000], Naf::accepts(&input)), (-1, 1, true));
}
