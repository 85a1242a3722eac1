//! For each call that a machine has, the statement that has `driver` check it.
//!
//! The statements stand beside the user's items, so their variables start with `__`.

use fsm_frontend::build::SpelledLetters;

use super::{Numbers, scalars, words};
use crate::kernels::list;
use crate::plan::{Call, Group, Item, Plan};

/// A closure that tells whether a value is the one at a place among the `values`. An enum may lack `==`.
fn is_at_place(ty: &str, values: &[String]) -> String {
    let arms =
        values.iter().enumerate().map(|(place, value)| format!("{value} => __place == {place},\n"));
    format!(
        "|__value: {ty}, __place: usize| match __value {{ {} _ => false }}",
        String::from_iter(arms)
    )
}

/// An expression for `driver::Letters`.
fn letters(SpelledLetters { ty, letters, integers, .. }: &SpelledLetters) -> String {
    match integers.is_some() || ty == "char" {
        true => format!("__fsm::Letters::<{ty}>::plain(&{})", list(letters)),
        false => {
            format!("__fsm::Letters::<{ty}>::new(&{}, {})", list(letters), is_at_place(ty, letters))
        }
    }
}

/// The checks of the calls that read letters or show states.
fn check_runs(plan: &Plan, cases: &mut Numbers) -> Result<String, String> {
    let (spelled, built) = (&plan.spelled, &plan.spelled.built);
    let (name, strangers) = (&built.name, words::strangers(spelled));
    let on_words = [Item::Accepts, Item::AcceptsStr, Item::Feed, Item::Iter, Item::MaxOutputLen];
    let words = match on_words.iter().any(|item| plan.items.contains(item)) {
        true => words::words(spelled, strangers.len())?,
        false => Vec::new(),
    };
    words::push_states(cases, spelled, strangers.len());
    words::push_words(cases, &spelled.numbered, &words);

    let mut text = format!(
        "let __runs = __fsm::Runs::<{}, _>::read(&mut __cases, &{}, {});\n",
        built.inputs.ty,
        list(built.inputs.letters.iter().chain(&strangers)),
        built
            .outputs
            .as_ref()
            .map_or("__fsm::Letters::<crate::NoOutput>::plain(&[])".into(), letters),
    );
    if plan.items.contains(&Item::New) {
        text += &format!(
            "let __states = __fsm::States {{
                make: |__number| {name} {{ state: __number as _ }},
                number: |__machine: {name}| __machine.state as usize,
            }};\n"
        );
    }
    let (state_type, values) = match &built.named_states {
        Some(named) => (&named.ty[..], &named.values[..]),
        None => ("", &[][..]),
    };
    for &item in plan.items.iter().filter(|item| Item::OF_RUNS.contains(item)) {
        let call = format!("{name}::{}", item.name());
        let arguments = match item {
            Item::Iter => format!("|__word| {call}(__word).collect()"),
            Item::Current => format!("&__states, {call}, {}", is_at_place(state_type, values)),
            Item::At => format!("&__states, {call}, {}", list(values)),
            Item::States | Item::Accepts | Item::AcceptsStr | Item::Run | Item::MaxOutputLen => {
                call
            }
            _ => format!("&__states, {call}"),
        };
        text += &format!("__runs.check_{}({arguments});\n", item.name().to_lowercase());
    }
    Ok(text)
}

/// A call's arguments for its scalars. `scalar` gives the expression for a reference to one of them.
fn scalar_arguments(call: Call, rows: usize, scalar: impl Fn(usize) -> String) -> String {
    let all = Vec::from_iter((0..rows).map(scalar));
    match call.group {
        Group::Single | Group::Pair => all.join(", "),
        Group::Rows if call.into => format!("&[{}]", all.join(", ")),
        Group::Rows => format!("&[*{}]", all.join(", *")),
    }
}

fn check_recoding(plan: &Plan, cases: &mut Numbers) -> Result<String, String> {
    let Some(recoding) =
        plan.recoding.as_ref().ok().filter(|_| plan.items.contains(&Item::RecodedLen))
    else {
        return Ok(String::new());
    };
    let (name, rows) = (&plan.spelled.built.name, recoding.recoder.rows);
    let scalars::Pushed { sizes, digits } = scalars::push_scalars(cases, &plan.spelled, recoding)?;
    let mut text = format!(
        "let __scalars = __fsm::Scalars::<{}>::read(&mut __cases, &{}, {name}::recoded_len);\n",
        recoding.recoder.digit_type(),
        list(digits.iter().map(|digit| format!("{digit:?}")))
    );
    for item in &plan.items {
        let Item::Recode(call) = *item else { continue };
        let (method, layout, unit) = (call.name(), call.layout.name(), call.layout.unit_bits() / 8);
        if call.into {
            let scalars = scalar_arguments(call, rows, |row| format!("&__rows[{row}][..]"));
            text += &format!(
                "__scalars.check_buffer({method:?}, __fsm::{layout}, |__rows, __bits, __digits| {name}::{method}({scalars}, __bits, __digits));\n"
            );
            continue;
        }
        let scalars = scalar_arguments(call, rows, |row| format!("__fsm::array(&__rows[{row}])"));
        for (size, bits) in sizes.iter().filter(|(size, _)| size % unit == 0) {
            let generics = format!("{}, {{ {name}::recoded_len({bits}) }}", size / unit);
            text += &format!(
                "__scalars.check_array({method:?}, __fsm::{layout}, ({size}, {bits}), |__rows| {name}::{method}::<{generics}>({scalars}).to_vec());\n"
            );
        }
    }
    Ok(text)
}

/// A block that checks all calls of the machine. It reads the `cases` from the file called `data`.
pub fn check(plan: &Plan, data: &str, cases: &mut Numbers) -> Result<String, String> {
    let has_runs = plan.items.iter().any(|item| Item::OF_RUNS.contains(item));
    let runs = if has_runs { check_runs(plan, cases)? } else { String::new() };
    let (name, recoding) = (&plan.spelled.built.name, check_recoding(plan, cases)?);
    Ok(format!("{{\nlet mut __cases = __fsm::Cases::open({name:?}, {data:?});\n{runs}{recoding}}}"))
}
