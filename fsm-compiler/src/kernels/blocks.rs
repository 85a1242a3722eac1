//! The loops that read long input a block at a time, out of [`runs`](super::runs) and
//! [`bytes`](super::bytes).
//!
//! Each stops before a block that it cannot take: one with a refusal, one whose output may not fit, or,
//! without tables, one that is no run. That is left to `step`, so both ways give the same errors and write
//! the same places.

use super::bytes::{Bytes, PrintedWalk};
use super::printer::{Helpers, PUT, PUT_BLOCK};
use super::runs::{self, Effect, Run};
use super::{Stepper, WrongStep};

/// The letters of a block. Without output a step is so quick that only a long block is worth testing.
pub const BLOCK: usize = 16;
const LONG_BLOCK: usize = 64;

#[derive(Default)]
pub struct Blocks {
    pub bytes: Option<Bytes>,
    /// The runs of `accepts`, and those of `feed`.
    pub skipped: Vec<Run>,
    pub passed: Vec<Run>,
}

impl Blocks {
    pub fn recognise(machine: &Stepper, accepts: bool, feeds: bool, budget: usize) -> Self {
        let runs = |is_wanted: bool, effects| {
            if is_wanted { runs::recognise(machine, effects) } else { Vec::new() }
        };
        Self {
            bytes: (accepts || feeds).then(|| Bytes::recognise(machine, feeds, budget)).flatten(),
            skipped: runs(accepts, &[Effect::Ignored]),
            passed: runs(feeds, &[Effect::Copied, Effect::Dropped]),
        }
    }

    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        self.bytes.iter().try_for_each(|bytes| bytes.prove(machine))?;
        self.skipped.iter().chain(&self.passed).try_for_each(|run| run.prove(machine))
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        let runs = self.skipped.iter_mut().chain(&mut self.passed).flat_map(Run::entries);
        runs.chain(self.bytes.iter_mut().flat_map(Bytes::entries)).collect()
    }

    /// Prints what `accepts` and `feed` share.
    pub fn printer<'a>(
        &'a self,
        machine: &'a Stepper<'a>,
        stem: &'a str,
        helpers: &mut Helpers,
    ) -> BlockPrinter<'a> {
        let walk = self.bytes.as_ref().map(|bytes| bytes.print(machine, stem, helpers));
        BlockPrinter { blocks: self, machine, stem, walk }
    }
}

pub struct BlockPrinter<'a> {
    blocks: &'a Blocks,
    machine: &'a Stepper<'a>,
    stem: &'a str,
    walk: Option<PrintedWalk>,
}

impl BlockPrinter<'_> {
    fn byte(&self) -> &'static str {
        if self.machine.input_type == "u8" { "block[at]" } else { "block[at] as u8" }
    }

    /// The condition that `block` goes on with the run.
    fn is_run(&self, run: &Run, walk: Option<&PrintedWalk>, helpers: &mut Helpers) -> String {
        let is_in = walk.map_or_else(
            || format!("self.state == {}", run.state),
            |walk| walk.is_in("cursor", run.state),
        );
        match &run.print(self.machine, self.stem, helpers)[..] {
            "true" => is_in,
            stays => format!("{is_in} && {stays}"),
        }
    }

    /// The body of `fn(&mut self, input) -> usize`, which reads whole blocks and writes nothing.
    pub fn skip(&self, helpers: &mut Helpers) -> Option<String> {
        let runs =
            self.blocks.skipped.iter().map(|run| self.is_run(run, self.walk.as_ref(), helpers));
        let runs: Vec<_> = runs.map(|condition| format!("({condition})")).collect();
        let is_run = runs.join("\n|| ");
        let Some(walk) = &self.walk else {
            return (!runs.is_empty()).then(|| {
                format!(
                    "let mut rest = input;
                    // Passes over each block that leaves the state as it is.
                    while let Some((block, later)) = rest.split_first_chunk::<{BLOCK}>() {{
                        let (stays, _) = ({is_run}, block);
                        if !stays {{
                            break;
                        }}
                        rest = later;
                    }}
                    input.len() - rest.len()"
                )
            });
        };
        let pass = match runs.is_empty() {
            true => String::new(),
            false => format!("let stays = {is_run};\nif stays {{\nrest = later;\ncontinue;\n}}\n"),
        };
        Some(format!(
            "let (mut rest, mut cursor) = (input, {});
            // Takes each block without a branch for its letters, and stops before one with a refusal.
            while let Some((block, later)) = rest.split_first_chunk::<{LONG_BLOCK}>() {{
                {pass}let (mut ahead, mut at) = (cursor, 0);
                while at < {LONG_BLOCK} {{
                    ahead = {}(ahead, {}).0;
                    at += 1;
                }}
                if {} {{
                    break;
                }}
                (rest, cursor) = (later, ahead);
            }}
            self.state = {};
            input.len() - rest.len()",
            walk.enter,
            walk.function,
            self.byte(),
            walk.is_refusal("ahead"),
            walk.state("cursor"),
        ))
    }

    /// The statements that take `block` if it is a run, and write it to `target` at `count`.
    fn take_runs(
        &self,
        walk: Option<&PrintedWalk>,
        target: &str,
        count: &str,
        helpers: &mut Helpers,
    ) -> String {
        let take = |run: &Run| {
            let condition = self.is_run(run, walk, helpers);
            let copy = match run.effect {
                Effect::Copied => {
                    format!(
                        "kernels::{}({target}, {count}, block);\n{count} += {BLOCK};\n",
                        helpers.need(&PUT_BLOCK, "")
                    )
                }
                Effect::Dropped | Effect::Ignored => String::new(),
            };
            format!("if {condition} {{\n{copy}rest = later;\ncontinue;\n}}\n")
        };
        self.blocks.passed.iter().map(take).collect()
    }

    /// The body of `fn(&mut self, input, output) -> (usize, usize)`, which reads whole blocks and gives
    /// the letters read and written.
    pub fn feed(&self, helpers: &mut Helpers) -> Option<String> {
        let bytes = self.blocks.bytes.as_ref().filter(|bytes| bytes.writes());
        let Some((bytes, walk)) = bytes.zip(self.walk.as_ref()) else {
            return self.feed_without_tables(helpers);
        };
        let (width, filler) = (bytes.width, &self.machine.output_texts[0]);
        let (most, room) = (BLOCK * width, (2 * BLOCK * width).max(256));
        let (put, put_block) = (helpers.need(&PUT, ""), helpers.need(&PUT_BLOCK, ""));
        Some(format!(
            "// For each entry: its word, filled up with any letter, and its length.
            {}
            if input.len() < {BLOCK} {{
                return (0, 0);
            }}
            let (mut rest, mut written, mut cursor) = (input, 0, {});
            // Words are stored whole, so they go to a stage first, and only what counts goes on to `output`.
            let mut stage = [{filler}; {room} + {width}];
            loop {{
                let (unread, mut staged) = (rest.len(), 0);
                let free = output.len().saturating_sub(written);
                // Takes blocks for as long as their output is sure to fit.
                while staged + {most} <= {room} && staged + {most} <= free {{
                    let Some((block, later)) = rest.split_first_chunk::<{BLOCK}>() else {{ break }};
                    {}let (mut ahead, mut end, mut at) = (cursor, staged, 0);
                    while at < {BLOCK} {{
                        let (next, entry) = {}(ahead, {});
                        // Only a refusal can lead outside the table.
                        let (word, len) = &WRITTEN[if entry < WRITTEN.len() {{ entry }} else {{ 0 }}];
                        kernels::{put_block}(&mut stage, end % {room}, word);
                        (ahead, end, at) = (next, end + *len as usize, at + 1);
                    }}
                    if {} {{
                        break;
                    }}
                    (rest, cursor, staged) = (later, ahead, end);
                }}
                if rest.len() == unread {{
                    self.state = {};
                    return (input.len() - rest.len(), written);
                }}
                if let Some((word, _)) = stage.split_at_checked(staged) {{
                    kernels::{put}(output, written, word);
                }}
                written += staged;
            }}",
            bytes.print_written(self.machine),
            walk.enter,
            self.take_runs(Some(walk), "&mut stage", "staged", helpers),
            walk.function,
            self.byte(),
            walk.is_refusal("ahead"),
            walk.state("cursor"),
        ))
    }

    fn feed_without_tables(&self, helpers: &mut Helpers) -> Option<String> {
        // A machine that writes nothing feeds as it accepts.
        let is_silent = self.machine.numbered.words.len() == 1;
        match self.walk.as_ref().filter(|_| is_silent).and_then(|_| self.skip(helpers)) {
            Some(skip) => Some(format!("let _ = output;\nlet read = {{\n{skip}\n}};\n(read, 0)")),
            None => self.feed_runs(helpers),
        }
    }

    fn feed_runs(&self, helpers: &mut Helpers) -> Option<String> {
        let copies = self.blocks.passed.iter().any(|run| run.effect == Effect::Copied);
        let (count, room) = match copies {
            true => (
                "mut written",
                format!("if output.len().saturating_sub(written) < {BLOCK} {{\nbreak;\n}}"),
            ),
            false => ("written", "let _ = (&output, block);".into()),
        };
        (!self.blocks.passed.is_empty()).then(|| {
            format!(
                "let (mut rest, {count}) = (input, 0);
                // Takes each block that leaves the state as it is.
                while let Some((block, later)) = rest.split_first_chunk::<{BLOCK}>() {{
                    {room}
                    {}break;
                }}
                (input.len() - rest.len(), written)",
                self.take_runs(None, "output", "written", helpers)
            )
        })
    }
}
