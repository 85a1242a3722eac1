mod defined {
    fsm::transducer! {
        #[export]
        #[allow(lost_rows)]
        pub machine Stuck<u8> { input: 0..=1, initial: A, accept: [A], table: { (A, 0) => A, (A, 1) => B } }
    }
}

fsm::transducer! {
    use defined::Stuck;

    assert!(Stuck.has_no_dead_end());
    assert!(wnaf(2).has_minimal_weight([true], 2));
}

fn main() {}
