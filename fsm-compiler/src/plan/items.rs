//! The items that a machine can have, and what each needs. `#[only(..)]` picks from these.

use crate::kernels::{Layout, Timing};

/// How a call takes its scalars.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Single,
    /// As two arguments.
    Pair,
    /// As an array of two to four.
    Rows,
}

/// One of the `recode_*` calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub timing: Timing,
    pub group: Group,
    pub layout: Layout,
    /// Whether it fills a buffer, or else gives an array.
    pub into: bool,
}

/// In the order in which they are printed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    States,
    Table,
    New,
    Step,
    Finish,
    Accepts,
    AcceptsStr,
    Feed,
    Run,
    Iter,
    MaxOutputLen,
    State,
    Resume,
    StateName,
    Current,
    At,
    RecodedLen,
    Recode(Call),
    MachineTrait,
    RecoderTrait(Timing),
}

/// A set of items, in their order.
#[derive(Clone, Default)]
pub struct Items(Vec<Item>);

impl Items {
    /// Whether the item is new.
    pub fn insert(&mut self, item: Item) -> bool {
        let Err(place) = self.0.binary_search(&item) else { return false };
        self.0.insert(place, item);
        true
    }

    /// The `recode_*` calls of one timing.
    pub fn calls(&self, timing: Timing) -> Vec<Call> {
        let mut calls = Vec::new();
        for item in self {
            match *item {
                Item::Recode(call) if call.timing == timing => calls.push(call),
                _ => {}
            }
        }
        calls
    }
}

impl std::ops::Deref for Items {
    type Target = [Item];

    fn deref(&self) -> &[Item] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Items {
    type Item = &'a Item;
    type IntoIter = std::slice::Iter<'a, Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Group {
    /// Those of a recoder of so many scalars.
    pub fn of(rows: usize) -> &'static [Self] {
        match rows {
            1 => &[Self::Single],
            2 => &[Self::Pair, Self::Rows],
            _ => &[Self::Rows],
        }
    }
}

impl Call {
    pub fn all(timing: Timing, groups: &[Group]) -> Vec<Self> {
        let mut calls = Vec::new();
        for &group in groups {
            for &layout in &Layout::ALL {
                calls.push(Self { timing, group, layout, into: false });
                calls.push(Self { timing, group, layout, into: true });
            }
        }
        calls
    }

    /// Those of the trait for this timing.
    pub fn of_trait(timing: Timing) -> [Self; 4] {
        Layout::ALL.map(|layout| Self { timing, group: Group::Single, layout, into: true })
    }

    pub fn name(self) -> String {
        let group = ["", "pair_", "rows_"][self.group as usize];
        let into = if self.into { "_into" } else { "" };
        let timing = if self.timing == Timing::Variable { "_vartime" } else { "" };
        format!("recode_{group}{}{into}{timing}", self.layout.name())
    }
}

impl Item {
    /// Those that run the machine letter by letter, or show its states.
    pub const OF_RUNS: [Self; 16] = [
        Self::States,
        Self::Table,
        Self::New,
        Self::Step,
        Self::Finish,
        Self::Accepts,
        Self::AcceptsStr,
        Self::Feed,
        Self::Run,
        Self::Iter,
        Self::MaxOutputLen,
        Self::State,
        Self::Resume,
        Self::StateName,
        Self::Current,
        Self::At,
    ];

    /// Every item that any machine can have.
    pub fn all() -> Vec<Self> {
        let mut all = Self::OF_RUNS.to_vec();
        all.extend_from_slice(&[
            Self::RecodedLen,
            Self::MachineTrait,
            Self::RecoderTrait(Timing::Variable),
            Self::RecoderTrait(Timing::Constant),
        ]);
        for timing in [Timing::Variable, Timing::Constant] {
            for &call in &Call::all(timing, &[Group::Single, Group::Pair, Group::Rows]) {
                all.push(Self::Recode(call));
            }
        }
        all
    }

    pub fn name(self) -> String {
        match self {
            Self::States => "STATES",
            Self::Table => "TABLE",
            Self::New => "new",
            Self::Step => "step",
            Self::Finish => "finish",
            Self::Accepts => "accepts",
            Self::AcceptsStr => "accepts_str",
            Self::Feed => "feed",
            Self::Run => "run",
            Self::Iter => "iter",
            Self::MaxOutputLen => "max_output_len",
            Self::State => "state",
            Self::Resume => "resume",
            Self::StateName => "state_name",
            Self::Current => "current",
            Self::At => "at",
            Self::RecodedLen => "recoded_len",
            Self::Recode(call) => return call.name(),
            Self::MachineTrait => "Machine",
            Self::RecoderTrait(Timing::Variable) => "Recoder",
            Self::RecoderTrait(Timing::Constant) => "ConstantTimeRecoder",
        }
        .into()
    }

    /// Whether its code comes from the runtime, which a generated file does without.
    pub fn needs_runtime(self) -> bool {
        matches!(self, Self::Table | Self::MachineTrait | Self::RecoderTrait(_))
    }

    fn needs(self, has_runtime: bool) -> Vec<Self> {
        use Item::{
            Accepts, Feed, Finish, MachineTrait, MaxOutputLen, New, RecodedLen, Resume, Run, State,
            StateName, States, Step, Table,
        };
        match self {
            States | Table | MaxOutputLen | RecodedLen => vec![],
            // `Debug` shows the state's name, and `Default` is `new`.
            New => vec![StateName],
            StateName | Step | Finish | State | Self::Current | Self::At => vec![New],
            Resume => vec![New, States],
            Feed => vec![Step],
            Run => vec![Feed, Finish],
            Self::Iter if has_runtime => vec![MachineTrait],
            Accepts | Self::AcceptsStr | Self::Iter => vec![Step, Finish],
            Self::Recode(_) => vec![RecodedLen],
            MachineTrait => vec![Table, Accepts, Run, MaxOutputLen, State, Resume],
            Self::RecoderTrait(timing) => {
                let mut needed = vec![match timing {
                    Timing::Constant => Self::RecoderTrait(Timing::Variable),
                    Timing::Variable => MachineTrait,
                }];
                for &call in &Call::of_trait(timing) {
                    needed.push(Self::Recode(call));
                }
                needed
            }
        }
    }

    /// Adds this item and all that it needs.
    pub fn add_to(self, items: &mut Items, has_runtime: bool) {
        if items.insert(self) {
            for needed in &self.needs(has_runtime) {
                needed.add_to(items, has_runtime);
            }
        }
    }
}
