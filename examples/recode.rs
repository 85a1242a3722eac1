//! Recodes a scalar of up to 521 bits: `cargo run -p recode -- 0xdeadbeef`.

use std::process::ExitCode;

use fsm::analysis::BigUint;

fsm::transducer! {
    machine Naf<u8, i8> = wnaf(2);
    machine Wnaf5<u8, i8> = wnaf(5);
    assert!(Naf.preserves_value(2));
    assert!(Wnaf5.preserves_value(2));
}

const MOST_BITS: usize = 521;

fn parse(text: &str) -> Result<BigUint, String> {
    let (digits, radix, name) = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => (digits, 16, "hexadecimal"),
        None => (text, 10, "decimal"),
    };
    if let Some(bad) = digits.chars().find(|&c| !c.is_digit(radix) && c != '_') {
        return Err(format!("{bad:?} is not a {name} digit; a scalar is a whole number from 0 up"));
    }
    let scalar = BigUint::parse_bytes(digits.replace('_', "").as_bytes(), radix)
        .ok_or("there are no digits")?;
    if scalar.bits() > MOST_BITS as u64 {
        return Err(format!("the scalar has {} bits, and the most is {MOST_BITS}", scalar.bits()));
    }
    Ok(scalar)
}

fn show(name: &str, digits: &[i8]) {
    let len = digits.iter().rposition(|&digit| digit != 0).map_or(1, |top| top + 1);
    let weight = digits.iter().filter(|&&digit| digit != 0).count();
    println!("{name:<7} weight {weight:<3} {:?}", &digits[..len]);
}

fn main() -> ExitCode {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let parsed = match &args[..] {
        [text] => parse(text.to_string_lossy().trim()),
        _ => Err(format!("expected one scalar, found {} arguments", args.len())),
    };
    let scalar = match parsed {
        Ok(scalar) => scalar,
        Err(reason) => {
            eprintln!("error: {reason}\nusage: recode <decimal or 0x scalar>");
            return ExitCode::from(2);
        }
    };
    let mut bytes = [0; MOST_BITS.div_ceil(8)];
    bytes.iter_mut().zip(scalar.to_bytes_le()).for_each(|(place, byte)| *place = byte);

    const LEN: usize = Naf::recoded_len(8 * MOST_BITS.div_ceil(8));
    println!("{scalar}, least significant digit first:");
    show("binary", &scalar.to_radix_le(2).iter().map(|&bit| bit as i8).collect::<Vec<_>>());
    show("NAF", &Naf::recode_le_bytes_vartime::<_, LEN>(&bytes));
    show("wNAF-5", &Wnaf5::recode_le_bytes_vartime::<_, LEN>(&bytes));
    ExitCode::SUCCESS
}
