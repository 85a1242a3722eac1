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
/// Each time that this many tests in a row have found no run, one more block is walked between two tests,
/// up to the longest pause. That bounds what the tests cost on input that has no runs.
const PATIENCE: usize = 4;
const LONGEST_PAUSE: usize = 32;

#[derive(Default)]
pub struct Blocks {
    pub bytes: Option<Bytes>,
    /// The runs of `accepts`, and those of `feed`.
    pub skipped: Vec<Run>,
    pub passed: Vec<Run>,
}

fn is_silent(machine: &Stepper) -> bool {
    machine.numbered.words.iter().all(Vec::is_empty)
}

impl Blocks {
    pub fn recognise(machine: &Stepper, accepts: bool, feeds: bool, budget: usize) -> Self {
        let runs = |is_wanted: bool, effects| {
            if is_wanted { runs::recognise(machine, effects) } else { Vec::new() }
        };
        Self {
            bytes: (accepts || feeds).then(|| Bytes::recognise(machine, feeds, budget)).flatten(),
            skipped: runs(accepts || (feeds && is_silent(machine)), &[Effect::Ignored]),
            passed: runs(feeds, &[Effect::Copied, Effect::Dropped]),
        }
    }

    pub fn prove(&self, machine: &Stepper) -> Result<(), WrongStep> {
        for run in self.skipped.iter().chain(&self.passed) {
            run.prove(machine)?;
        }
        self.bytes.as_ref().map_or(Ok(()), |bytes| bytes.prove(machine))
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
    /// The letter at `at` in these, as a byte.
    fn byte(&self, letters: &str) -> String {
        format!("{letters}[at]{}", if self.machine.input_type == "u8" { "" } else { " as u8" })
    }

    /// For each of the `runs`, a loop that takes its blocks from `rest`. `copy` has the condition that a
    /// block's letters fit, and the statements that write them.
    fn take_runs(
        &self,
        runs: &[Run],
        walk: Option<&PrintedWalk>,
        (fits, copy): (&str, &str),
        helpers: &mut Helpers,
    ) -> String {
        let take = |run: &Run| {
            let is_in = walk.map_or_else(
                || format!("self.state == {}", run.state),
                |walk| walk.is_in("cursor", run.state),
            );
            let stays = run.print(self.machine, self.stem, helpers);
            let is_copied = run.effect == Effect::Copied;
            let block = if is_copied || stays.is_some() { "block" } else { "_" };
            let conditions = [Some(is_in), is_copied.then(|| fits.into()), stays];
            let (verb, copy) = if is_copied { ("Copies", copy) } else { ("Passes over", "") };
            format!(
                "// {verb} each block that leaves state {} as it is.
                while let Some(({block}, later)) = rest.split_first_chunk::<BLOCK>() {{
                    let goes_on = {};
                    if !goes_on {{
                        break;
                    }}
                    {copy}rest = later;
                }}
                ",
                run.state,
                conditions.into_iter().flatten().collect::<Vec<_>>().join(" && "),
            )
        };
        runs.iter().map(take).collect()
    }

    /// The body of `fn(&mut self, input) -> usize`, which reads whole blocks and writes nothing.
    pub fn skip(&self, helpers: &mut Helpers) -> Option<String> {
        let runs = self.take_runs(&self.blocks.skipped, self.walk.as_ref(), ("", ""), helpers);
        let Some(walk) = &self.walk else {
            return (!runs.is_empty()).then(|| {
                format!("const BLOCK: usize = {BLOCK};\nlet mut rest = input;\n{runs}input.len() - rest.len()")
            });
        };
        let walk_block = format!(
            "let Some((block, later)) = rest.split_first_chunk::<BLOCK>() else {{ break 'blocks }};
            let (mut ahead, mut at) = (cursor, 0);
            // Reads the block without a branch for its letters.
            while at < BLOCK {{
                ahead = {}(ahead, {}).0;
                at += 1;
            }}
            if {} {{
                break 'blocks;
            }}
            (rest, cursor) = (later, ahead);",
            walk.function,
            self.byte("block"),
            walk.is_refusal("ahead"),
        );
        let (declarations, turn) = take_turns(&runs, &walk_block);
        Some(format!(
            "const BLOCK: usize = {LONG_BLOCK};
            {declarations}let (mut rest, mut cursor) = (input, {enter});
            // Takes blocks, and stops before one with a refusal.
            'blocks: loop {{
                {turn}
            }}
            self.state = {state};
            input.len() - rest.len()",
            enter = walk.enter,
            state = walk.state("cursor"),
        ))
    }

    /// The body of `fn(&mut self, input, output) -> (usize, usize)`, which reads whole blocks and gives
    /// the letters read and written.
    pub fn feed(&self, helpers: &mut Helpers) -> Option<String> {
        match self.blocks.bytes.as_ref().zip(self.walk.as_ref()) {
            Some((bytes, walk)) if bytes.writes() => {
                Some(self.feed_by_tables(bytes, walk, helpers))
            }
            // A machine that writes nothing feeds as it accepts.
            Some(_) if is_silent(self.machine) => Some(format!(
                "let _ = output;\nlet read = {{\n{}\n}};\n(read, 0)",
                self.skip(helpers)?
            )),
            _ => self.feed_runs(helpers),
        }
    }

    fn feed_by_tables(&self, bytes: &Bytes, walk: &PrintedWalk, helpers: &mut Helpers) -> String {
        let (put, put_block) = (helpers.need(&PUT, ""), helpers.need(&PUT_BLOCK, ""));
        let copy = format!("kernels::{put_block}(&mut stage, staged, block);\nstaged += BLOCK;\n");
        let runs = self.take_runs(
            &self.blocks.passed,
            Some(walk),
            ("staged + BLOCK <= room", &copy),
            helpers,
        );
        let walk_block = format!(
            "let Some((block, later)) = rest.split_first_chunk::<BLOCK>() else {{ break 'blocks }};
            if staged + BLOCK * WIDTH > room {{
                break 'blocks;
            }}
            let (mut ahead, mut end, mut halves) = (cursor, staged, block.as_slice());
            // Reads the block in two halves, each of which is short enough for the compiler to unroll.
            while let Some((half, other_half)) = halves.split_first_chunk::<{{ BLOCK / 2 }}>() {{
                let mut at = 0;
                while at < half.len() {{
                    let (next, entry) = {}(ahead, {});
                    // Only a refusal can lead outside the table.
                    if entry >= WRITTEN.len() {{
                        break 'blocks;
                    }}
                    let (word, len) = &WRITTEN[entry];
                    kernels::{put_block}(&mut stage, end % STAGE, word);
                    (ahead, end, at) = (next, end + *len as usize, at + 1);
                }}
                halves = other_half;
            }}
            if {} {{
                break 'blocks;
            }}
            (rest, cursor, staged) = (later, ahead, end);",
            walk.function,
            self.byte("half"),
            walk.is_refusal("ahead"),
        );
        let (declarations, turn) = take_turns(&runs, &walk_block);
        format!(
            "// For each entry: its word, filled up to `WIDTH` with any letter, and its length.
            {table}
            const WIDTH: usize = {width};
            const BLOCK: usize = {BLOCK};
            const STAGE: usize = {stage};
            {declarations}if input.len() < BLOCK {{
                return (0, 0);
            }}
            let (mut rest, mut written, mut cursor) = (input, 0, {enter});
            // Words are stored whole, so they go to a stage first, and only what counts goes on to `output`.
            let mut stage = [{filler}; STAGE + WIDTH];
            loop {{
                let (unread, mut staged) = (rest.len(), 0);
                let free = output.len().saturating_sub(written);
                let room = if free < STAGE {{ free }} else {{ STAGE }};
                // Takes blocks for as long as their output is sure to fit, and none has a refusal.
                'blocks: loop {{
                    {turn}
                }}
                if rest.len() == unread {{
                    self.state = {state};
                    return (input.len() - rest.len(), written);
                }}
                if let Some((word, _)) = stage.split_at_checked(staged) {{
                    kernels::{put}(output, written, word);
                }}
                written += staged;
            }}",
            table = bytes.print_written(self.machine),
            width = bytes.width,
            stage = (2 * BLOCK * bytes.width).max(256),
            filler = self.machine.output_texts[0],
            enter = walk.enter,
            state = walk.state("cursor"),
        )
    }

    fn feed_runs(&self, helpers: &mut Helpers) -> Option<String> {
        let runs = &self.blocks.passed;
        if runs.is_empty() {
            return None;
        }
        let (start, copy) = match runs.iter().any(|run| run.effect == Effect::Copied) {
            true => (
                "let (mut rest, mut written) = (input, 0);",
                format!(
                    "kernels::{}(output, written, block);\nwritten += BLOCK;\n",
                    helpers.need(&PUT_BLOCK, "")
                ),
            ),
            false => ("let (mut rest, written, _) = (input, 0, output);", String::new()),
        };
        let runs = self.take_runs(runs, None, ("written + BLOCK <= output.len()", &copy), helpers);
        Some(format!(
            "const BLOCK: usize = {BLOCK};\n{start}\n{runs}(input.len() - rest.len(), written)"
        ))
    }
}

/// The body of a loop that takes turns between the loops for `runs` and the walk of a block, after the
/// declarations that it needs.
fn take_turns(runs: &str, walk_block: &str) -> (String, String) {
    if runs.is_empty() {
        return (String::new(), walk_block.into());
    }
    let declarations = format!(
        "const PATIENCE: usize = {PATIENCE};
        const LONGEST_PAUSE: usize = {LONGEST_PAUSE};
        let mut misses = 0;
        "
    );
    let turn = format!(
        "let before = rest.len();
        {runs}if rest.len() < before {{
            misses = 0;
        }} else if misses < PATIENCE * LONGEST_PAUSE {{
            misses += 1;
        }}
        // The longer no such block was found, the more blocks go by the tables before the next try.
        let mut due = 1 + misses / PATIENCE;
        while due > 0 {{
            {walk_block}
            due -= 1;
        }}"
    );
    (declarations, turn)
}
