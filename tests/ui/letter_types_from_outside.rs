// The macro cannot see these types, so it has rustc compare them.
#![allow(dead_code)]
mod a {
    #[derive(Clone, Copy)]
    pub enum Kind { Start }

    fsm::transducer! {
        #[export]
        pub machine Exported<(u8, Kind)> = word([(0, Kind::Start)]);
    }
}
mod b {
    #[derive(Clone, Copy)]
    pub enum Kind { Start, Stop }

    impl Kind {
        pub const FIRST: Self = Self::Start;
    }
}
type Alias = b::Kind;

fsm::transducer! {
    assert!(word([a::Kind::Start]).accepts([b::Kind::Start]));
    assert!(a::Exported.accepts([(0, b::Kind::Start)]));
    assert!(!word([b::Kind::Start]).accepts([Alias::FIRST]));
}

fn main() {}
