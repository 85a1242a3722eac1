//! `fsm draw`.

use std::path::{Path, PathBuf};

use fsm_compiler::__private::{Inspected, Machine, write};
use fsm_compiler::Error;
use fsm_runtime::__private::summary;
use fsm_runtime::formats::{Dialect, Notation, Picture};

use crate::machines::{Machines, is_automaton};
use crate::{att, terminal};

/// Laying out more states takes long, and no one could read the picture.
const MOST_PLACED: usize = 2000;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Svg,
    /// For Graphviz
    Dot,
    /// A `tikzpicture` for LaTeX
    Tikz,
    Mermaid,
    /// AT&T text
    Att,
    /// The symbol table that OpenFST needs beside that
    Symbols,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Integers {
    /// 192
    Decimal,
    /// 0xc0
    Hexadecimal,
    /// b'a'
    Bytes,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds what a `transducer!` block holds, or AT&T text
    file: PathBuf,
    /// The machine to draw, unless the file has only one
    machine: Option<String>,
    /// [default: by the extension of the output, or else svg]
    #[arg(short, long, ignore_case = true)]
    format: Option<Format>,
    /// The file to write [default: standard output]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// How a picture shows letters that are integers [default: as they are written]
    #[arg(long)]
    notation: Option<Integers>,
    /// For TikZ: write a whole LaTeX document
    #[arg(long)]
    standalone: bool,
    /// The tool to write AT&T text for [default: as `--dialect`, or else openfst]
    #[arg(long, value_name = "DIALECT", value_parser = att::dialects())]
    output_dialect: Option<Dialect>,
    #[command(flatten)]
    att: att::Options,
}

fn format_of(path: &Path) -> Result<Format, Error> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(match &extension[..] {
        "svg" => Format::Svg,
        "dot" | "gv" => Format::Dot,
        "tex" | "tikz" => Format::Tikz,
        "mmd" | "mermaid" => Format::Mermaid,
        "att" => Format::Att,
        "syms" => Format::Symbols,
        _ => {
            return Err(Error::new(format!(
                "the name `{}` does not tell the format\ngive `--format`, or end it in .svg, .dot, .tex, .mmd, .att or .syms",
                path.display()
            )));
        }
    })
}

fn picture(machine: &Machine, arguments: &Arguments) -> Picture {
    let notation = match arguments.notation {
        None => Notation::Debug,
        Some(Integers::Decimal) => Notation::Decimal,
        Some(Integers::Hexadecimal) => Notation::Hexadecimal,
        Some(Integers::Bytes) => Notation::ByteCharacters,
    };
    machine
        .picture()
        .input_notation(notation)
        .output_notation(notation)
        .standalone(arguments.standalone)
}

/// The text, and for a picture a sentence on its notation.
fn drawing(
    inspected: &Inspected,
    format: Format,
    arguments: &Arguments,
) -> Result<(String, Option<String>), Error> {
    let Inspected { name, machine, .. } = inspected;
    // In AT&T text, an automaton is the transducer that copies its words.
    let copying =
        || if is_automaton(inspected) { machine.inputs().echo() } else { machine.clone() };
    let render = match format {
        Format::Symbols => return Ok((copying().att_symbols(), None)),
        Format::Att => {
            let dialect =
                arguments.output_dialect.or(arguments.att.dialect).unwrap_or(Dialect::OpenFst);
            let text =
                copying().to_att_for(dialect).map_err(|error| Error::new(error.to_string()))?;
            return Ok((text, None));
        }
        Format::Svg | Format::Tikz if machine.state_count() > MOST_PLACED => {
            return Err(Error::new(format!(
                "`{name}` has {} states, and at most {MOST_PLACED} are laid out\n`--format dot` leaves that to Graphviz",
                machine.state_count()
            )));
        }
        Format::Svg => Picture::to_svg,
        Format::Tikz => Picture::to_tikz,
        Format::Dot => Picture::to_dot,
        Format::Mermaid => Picture::to_mermaid,
    };
    let picture = picture(machine, arguments);
    Ok((format!("{}\n", render(&picture).trim_end()), summary::legend(&picture)))
}

pub fn draw(arguments: &Arguments) -> Result<(), Error> {
    let Arguments { file, machine, output, .. } = arguments;
    let format = match (arguments.format, output) {
        (Some(format), _) => format,
        (None, Some(output)) => format_of(output)?,
        (None, None) => Format::Svg,
    };
    // With no AT&T text to read, the dialect is that of the output.
    let mut options = arguments.att.clone();
    options.dialect.take_if(|_| format == Format::Att && !att::is_att(file));
    let machines = Machines::load(file, &options, "")?;
    let chosen = machines.choose(machine.as_deref())?;
    let drawing = terminal::with_status("drawing", || drawing(chosen, format, arguments));
    machines.conclude(drawing.and_then(|(text, legend)| {
        match output {
            Some(output) => write(output, &text, std::slice::from_ref(file))?,
            None => terminal::print(&text)?,
        }
        if let Some(legend) = legend {
            terminal::remark(&legend);
        }
        Ok(())
    }))
}
