//! `fsm run`.

use std::path::PathBuf;

use fsm_compiler::__private::{Datum, Inspected, fold_carry};
use fsm_compiler::Error;

use crate::input::{self, Bits, Reading};
use crate::machines::{Machines, is_automaton};
use crate::{att, terminal};

#[derive(clap::Args)]
#[command(override_usage = "fsm run [OPTIONS] <FILE> [MACHINE] <INPUT>")]
pub struct Arguments {
    /// A file that holds what a `transducer!` block holds, or AT&T text
    file: PathBuf,
    /// The machine to run; leave it out if the file has only one
    #[arg(value_name = "MACHINE", allow_hyphen_values = true)]
    first: String,
    /// A word such as `[1, 0, -1]`, a string, or a scalar such as `255` or `0xff`
    #[arg(value_name = "INPUT", allow_hyphen_values = true)]
    second: Option<String>,
    /// How to read INPUT [default: as suits the machine's letters]
    #[arg(long = "as", value_name = "KIND")]
    reading: Option<Reading>,
    /// The length of the scalar [default: the machine's `scalar_bits`, or else the scalar's own]
    #[arg(long, value_parser = clap::value_parser!(u64).range(..=1 << 20))]
    bits: Option<u64>,
    #[command(flatten)]
    att: att::Options,
}

fn output(inspected: &Inspected, word: &[Datum]) -> Result<Vec<Datum>, String> {
    let Inspected { name, machine, .. } = inspected;
    machine.run(word).map_err(|error| {
        let fsm_runtime::Error::Rejected { read, .. } = error else { return error.to_string() };
        let state = machine
            .process(word)
            .map(|run| format!(" in state `{}`", machine.state_name(run.state)));
        let state = state.unwrap_or_default();
        match word.get(read) {
            Some(letter) => format!(
                "`{name}` rejects the input: it refuses {letter:?} at position {read}{state}"
            ),
            None if state.is_empty() => {
                format!("`{name}` rejects the input: it ends in no final state")
            }
            None => format!("`{name}` rejects the input: it ends{state}, which is not final"),
        }
    })
}

/// The digits as the `recode_*` calls give them, without the zeros on top.
fn recode(inspected: &Inspected, text: &str, bits: Option<u64>) -> Result<Vec<Datum>, String> {
    let Inspected { name, machine, declared } = inspected;
    let letters = Bits::of(machine.input_alphabet())
        .ok_or_else(|| format!("`{name}` cannot read a scalar: its alphabet is not `0..2^k`"))?;
    let scalars = letters.scalars(text)?;
    let own = scalars.iter().map(|scalar| scalar.bits()).max().unwrap_or(0);
    let stated =
        declared.as_ref().and_then(|declared| declared.scalar_bits).map(|bits| bits as u64);
    let bits = bits.or(stated).unwrap_or(own.max(1));
    if own > bits {
        return Err(format!(
            "the scalar has {own} bits, and `{name}` is to read only {bits}\n`--bits {own}` reads them all"
        ));
    }
    let word = letters.letters(&scalars, bits);
    let mut digits = output(inspected, &word)?;
    if declared.as_ref().is_some_and(|declared| declared.folds_carry) {
        fold_carry(&mut digits, word.len(), letters.width as usize);
    }
    let is_zero = |digit: &Datum| digit.parts().iter().all(|part| part.number() == Some(0));
    while digits.len() > 1 && digits.last().is_some_and(is_zero) {
        digits.pop();
    }
    Ok(digits)
}

fn result(inspected: &Inspected, text: &str, arguments: &Arguments) -> Result<String, String> {
    let machine = &inspected.machine;
    let reading = arguments.reading.or(arguments.bits.map(|_| Reading::Scalar));
    let reading = reading.unwrap_or_else(|| Reading::guess(text, inspected));
    let written = match reading {
        Reading::Scalar => recode(inspected, text, arguments.bits)?,
        _ if arguments.bits.is_some() => return Err("`--bits` is for a scalar".into()),
        Reading::Word => output(inspected, &input::word(text, machine.input_alphabet())?)?,
        Reading::String => output(inspected, &input::string(text, machine.input_alphabet())?)?,
    };
    let writes_bytes = inspected
        .declared
        .as_ref()
        .is_some_and(|declared| declared.output.as_deref() == Some("u8"));
    let has_text = || {
        written
            .iter()
            .any(|letter| letter.number::<u8>().is_some_and(|byte| byte.is_ascii_graphic()))
    };
    Ok(if is_automaton(inspected) {
        "accepted".into()
    } else if input::are_symbols(machine.output_alphabet()) && reading != Reading::Word {
        written.iter().filter_map(input::symbol).collect()
    } else if reading == Reading::String && writes_bytes && has_text() {
        Vec::from_iter(written.iter().filter_map(Datum::number::<u8>)).escape_ascii().to_string()
    } else {
        format!("{written:?}")
    })
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let Arguments { file, first, second, att, .. } = arguments;
    let (machine, input) = second.as_ref().map_or((None, first), |input| (Some(&first[..]), input));
    let machines = Machines::load(file, att, input)?;
    if machine.is_none()
        && !att::is_att(file)
        && machines.all().iter().any(|machine| machine.name == *input)
    {
        return Err(Error::new(format!("give an input after `{input}`")));
    }
    let chosen = machines.choose(machine)?;
    let result =
        terminal::with_status("running", || result(chosen, input, arguments)).map_err(Error::new);
    machines.conclude(result.and_then(|text| terminal::print(&format!("{text}\n"))))
}
