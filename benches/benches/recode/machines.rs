//! The machines that race. `Naf` and `Wnaf5` are written as a user would write them.

use fsm::{Word, transducer};

transducer! {
    pub machine Naf<u8, i8> {
        input: 0..=1,
        initial: I,
        accept: [0],
        pad: 0,
        table: {
            (I, 0) => (0, []), (I, 1) => (1, []),
            (0, 0) => (0, [0]), (0, 1) => (1, [0]),
            (1, 0) => (0, [1]), (1, 1) => (2, [-1]),
            (2, 0) => (1, [0]), (2, 1) => (2, [0]),
        },
    }

    const fn slide<const W: u32>((value, bits): (i32, u32), bit: u8) -> ((i32, u32), Word<i8, 8>) {
        let (value, mut digits) = (value + ((bit as i32) << bits), Word::new());
        if value % 2 == 1 && bits + 1 < W {
            return ((value, bits + 1), digits);
        }
        let digit = if value % 2 == 0 { 0 } else if value > 1 << (W - 1) { value - (1 << W) } else { value };
        digits.push(digit as i8);
        while digit != 0 && digits.len() < W as usize {
            digits.push(0);
        }
        (((value - digit) >> digits.len(), 0), digits)
    }

    pub machine Wnaf5<u8, i8> { input: 0..=1, initial: (0, 0), accept: [(0, 0)], pad: 0, step: slide::<5> }
    pub machine Wnaf8<u8, i8> = wnaf(8);

    #[table_budget(0)] pub machine Bare2<u8, i8> = Naf;
    #[table_budget(0)] pub machine Bare3<u8, i8> = wnaf(3);
    #[table_budget(0)] pub machine Bare4<u8, i8> = wnaf(4);
    #[table_budget(0)] pub machine Bare5<u8, i8> = Wnaf5;
    #[table_budget(0)] pub machine Bare6<u8, i8> = wnaf(6);
    #[table_budget(0)] pub machine Bare7<u8, i8> = wnaf(7);
    #[table_budget(0)] pub machine Bare8<u8, i8> = Wnaf8;

    #[constant_time] pub machine Radix16<u8, i8> = signed_radix(4);
    #[constant_time] pub machine Radix32<u8, i8> = signed_radix(5);
    #[constant_time] pub machine Booth5<u8, i8> = booth(5);
    #[constant_time] pub machine Regular5<u8, i8> = regular(5);
    #[constant_time] pub machine NafSliced<u8, i8> = Naf;
    #[constant_time] pub machine ThreeHalves<u8, i8> = three_halves();
    pub machine Sliding5<u8, i8> = sliding_window(5);
    pub machine Fractional11<u8, i8> = fractional_window(11);
    pub machine Jsf<(u8, u8), (i8, i8)> = jsf();
    pub machine Eisenstein3<(u8, u8), (i8, i8)> = eisenstein(3);
    #[constant_time] pub machine Aligned2<(u8, u8), (i8, i8)> = sign_aligned();
    #[constant_time] pub machine Aligned4<(u8, u8, u8, u8), (i8, i8, i8, i8)> = sign_aligned::<4>();
}
