//! The loops that read long input a block at a time, out of [`runs`](super::runs) and
//! [`bytes`](super::bytes).
//!
//! Each stops before a block that it cannot take: one with a refusal, one whose output may not fit, or,
//! without tables, one that is no run. That is left to `step`, so both ways give the same errors and write
//! the same places.

use fsm_runtime::__private::Collect;

use super::bytes::{Bytes, PrintedWalk};
use super::printer::{Helpers, PUT, PUT_BLOCK};
use super::runs::{self, Effect, Run};
use super::{Stepper, WrongStep};

/// The letters of a block. Without output a step is so quick that only a long block is worth testing, and
/// only in a long one is it worth looking for the end of a run.
pub const BLOCK: usize = 16;
const LONG_BLOCK: usize = 64;
/// A search for a run takes about as long as walking this many letters.
const SEARCH_COST: usize = 20;
/// The most that earlier runs can pay for, so that searches soon get rare when the runs end.
const MOST_CREDIT: usize = 256;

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

    /// Whether one of the first `states` has a run, and the letters between runs are left to `step`.
    pub fn steps_between_runs_in(&self, states: usize) -> bool {
        self.bytes.is_none()
            && self.skipped.iter().chain(&self.passed).any(|run| run.state < states)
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
        runs.chain(self.bytes.iter_mut().flat_map(Bytes::entries)).collect_vec()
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
                conditions.into_iter().flatten().collect_vec().join(" && "),
            )
        };
        runs.iter().map(take).collect()
    }

    /// A loop that takes a run of `feed` from `rest`, up to its last letter. A block is staged whole, but
    /// only the letters of the run count.
    fn stage_run(&self, run: &Run, walk: &PrintedWalk, helpers: &mut Helpers) -> String {
        let is_copied = run.effect == Effect::Copied;
        let count = |len| if is_copied { format!("staged += {len};\n") } else { String::new() };
        let (verb, fits, copy) = match is_copied {
            true => (
                "Copies",
                " && staged < STAGE && staged + LONG_BLOCK <= free",
                format!("kernels::{}(&mut stage, staged, block);\n", helpers.need(&PUT_BLOCK, "")),
            ),
            false => ("Passes over", "", String::new()),
        };
        let last_block = match run.print(self.machine, self.stem, helpers) {
            Some(stays) => format!(
                "if !{stays} {{
                    let len = {};
                    {}rest = rest.split_at(len).1;
                    break;
                }}
                ",
                run.print_first_stop(self.machine, self.stem, helpers),
                count("len"),
            ),
            None => String::new(),
        };
        format!(
            "// {verb} the letters that leave state {state} as it is.
            while let Some(({block}, later)) = rest.split_first_chunk::<LONG_BLOCK>() {{
                let goes_on = {is_in}{fits};
                if !goes_on {{
                    break;
                }}
                {copy}{last_block}{count}rest = later;
            }}
            ",
            state = run.state,
            block = if is_copied || !last_block.is_empty() { "block" } else { "_" },
            is_in = walk.is_in("cursor", run.state),
            count = count("LONG_BLOCK"),
        )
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

    /// Statements that walk `block` and stage its words. They leave the cursor after it in `ahead`, and the
    /// number of staged letters in `end`.
    fn stage_words(&self, walk: &PrintedWalk, helpers: &mut Helpers) -> String {
        format!(
            "let (mut ahead, mut end, mut halves) = (cursor, staged, block.as_slice());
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
                    kernels::{}(&mut stage, end % STAGE, word);
                    (ahead, end, at) = (next, end + *len as usize, at + 1);
                }}
                halves = other_half;
            }}",
            walk.function,
            self.byte("half"),
            helpers.need(&PUT_BLOCK, ""),
        )
    }

    /// Likewise for a filter, which stages the block's own letters.
    fn stage_copies(&self, walk: &PrintedWalk) -> String {
        format!(
            "let (_, places) = stage.split_at_mut(staged % STAGE);
            let (mut ahead, mut kept, mut at) = (cursor, 0, 0);
            // Stores every letter. One that is dropped is overwritten by the next.
            while at < BLOCK {{
                let (next, len) = {}(ahead, {});
                places[kept % BLOCK] = block[at];
                (ahead, kept, at) = (next, kept + len, at + 1);
            }}
            let end = staged + kept;",
            walk.function,
            self.byte("block"),
        )
    }

    fn feed_by_tables(&self, bytes: &Bytes, walk: &PrintedWalk, helpers: &mut Helpers) -> String {
        let (table, most, stage_block) = match bytes.is_filter() {
            true => (String::new(), "BLOCK", self.stage_copies(walk)),
            false => (
                bytes.print_written(self.machine),
                "BLOCK * WIDTH",
                self.stage_words(walk, helpers),
            ),
        };
        let walk_block = format!(
            "let Some((block, later)) = rest.split_first_chunk::<BLOCK>() else {{ break 'blocks }};
            if staged + {most} > room {{
                break 'blocks;
            }}
            {stage_block}
            if {} {{
                break 'blocks;
            }}
            (rest, cursor, staged) = (later, ahead, end);",
            walk.is_refusal("ahead"),
        );
        let mut runs = String::new();
        for run in &self.blocks.passed {
            runs += &self.stage_run(run, walk, helpers);
        }
        let (declarations, turn) = take_turns(&runs, &walk_block);
        // The most letters that are stored at once, which may reach beyond `STAGE`.
        let (long_block, overhang) = match runs.is_empty() {
            true => (String::new(), if bytes.is_filter() { "BLOCK" } else { "WIDTH" }),
            false => (format!("const LONG_BLOCK: usize = {LONG_BLOCK};\n"), "LONG_BLOCK"),
        };
        format!(
            "{table}const BLOCK: usize = {BLOCK};
            {long_block}const STAGE: usize = {stage};
            {declarations}if input.len() < BLOCK {{
                return (0, 0);
            }}
            let (mut rest, mut written, mut cursor) = (input, 0, {enter});
            // Words are stored whole, so they go to a stage first, and only what counts goes on to `output`.
            let mut stage = [{filler}; STAGE + {overhang}];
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
            put = helpers.need(&PUT, ""),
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
        "const SEARCH_COST: usize = {SEARCH_COST};
        const MOST_CREDIT: usize = {MOST_CREDIT};
        // A search for a run is paid for by the letters that earlier ones have found, and by one for each
        // block that is walked. So searches take little time on input that has no runs.
        let mut credit = 3 * SEARCH_COST;
        "
    );
    let turn = format!(
        "if credit >= SEARCH_COST {{
            let before = rest.len();
            {runs}let earned = credit - SEARCH_COST + (before - rest.len());
            credit = if earned < MOST_CREDIT {{ earned }} else {{ MOST_CREDIT }};
        }}
        // Walks at least one block, and goes on until the next search is paid for.
        loop {{
            {walk_block}
            credit += 1;
            if credit >= SEARCH_COST {{
                break;
            }}
        }}"
    );
    (declarations, turn)
}
