//! Embeds a text-rewriting rule that foma compiled: `cargo run --example plural -- "the fly+s and fox+s"`.

fsm::transducer! {
    /// Spells English plurals. `plural.foma` has the rules; they copy any other letter of the alphabet.
    machine Plural<char, char> = from_att("examples/plural/plural.att", ' '..='~');
    assert!(Plural.is_total());
    assert_eq!(Plural.run("city+s"), "cities");
}

fn main() -> Result<(), String> {
    let mut texts: Vec<_> =
        std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned()).collect();
    if texts.is_empty() {
        texts.push("the fly+s, fox+s and dish+s of other day+s".into());
    }
    for text in texts {
        let spelled: Result<String, _> = Plural::iter(text.chars()).collect();
        println!(
            "{}",
            spelled.map_err(|error| format!("{error}; the rules take printable ASCII"))?
        );
    }
    Ok(())
}
