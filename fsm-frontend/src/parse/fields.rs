//! The fields of a machine.

use fsm_runtime::__private::Collect;
use proc_macro2::{Group, Ident, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Pat, Result, Token};

use super::gather;

pub struct Fields {
    pub input: Expr,
    pub initial: Expr,
    pub ending: Ending,
    pub pad: Option<Expr>,
    pub steps: Steps,
}

pub enum Ending {
    All,
    /// States, each with its final output if it has one.
    Listed(Vec<(Expr, Option<Expr>)>),
    Finish(Box<Expr>),
}

pub enum Steps {
    Table(Vec<Row>),
    Function(Box<Expr>),
}

pub struct Row {
    /// Both patterns.
    pub key: syn::PatTuple,
    pub guard: Option<Expr>,
    pub result: Expr,
}

/// Parses entries separated by commas. After a faulty one, it goes on at the next comma.
fn entries<T>(group: &Group, mut entry: impl FnMut(ParseStream) -> Result<T>) -> Result<Vec<T>> {
    let (mut all, mut errors) = (Vec::new(), Ok(()));
    // Inside brackets, an error at the end points at the closing one rather than at the whole macro.
    let mut bracketed = Group::new(proc_macro2::Delimiter::Bracket, group.stream());
    bracketed.set_span(group.span_close());
    let parser = |outer: ParseStream| {
        let input;
        syn::bracketed!(input in outer);
        while !input.is_empty() {
            let fork = input.fork();
            match entry(&fork).and_then(|value| {
                if fork.is_empty() { Ok(value) } else { fork.parse::<Token![,]>().map(|_| value) }
            }) {
                Ok(value) => {
                    input.advance_to(&fork);
                    all.push(value);
                }
                Err(error) => {
                    gather(&mut errors, error);
                    while !input.is_empty()
                        && !matches!(input.parse()?, TokenTree::Punct(comma) if comma.as_char() == ',')
                    {
                    }
                }
            }
        }
        Ok(())
    };
    if let Err(error) = parser.parse2(TokenTree::from(bracketed).into()) {
        gather(&mut errors, error);
    }
    errors.map(|()| all)
}

/// `a | b => result` is a row for each of `a` and `b`.
fn rows(input: ParseStream) -> Result<Vec<Row>> {
    let keys = match Pat::parse_multi_with_leading_vert(input)? {
        Pat::Or(or) => or.cases.into_iter().collect_vec(),
        only => vec![only],
    };
    let guard: Option<Expr> =
        input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    let (_, result): (Token![=>], Expr) = (input.parse()?, input.parse()?);
    let row = |key| match key {
        Pat::Tuple(key) if key.elems.len() == 2 => {
            Ok(Row { key, guard: guard.clone(), result: result.clone() })
        }
        other => Err(Error::new_spanned(other, "a row starts with `(state, letter)`")),
    };
    keys.into_iter().map(row).try_collect_vec()
}

fn accept(input: ParseStream) -> Result<Ending> {
    let expected = "expected `all` or a list of states, such as `[0, 1 => [1]]`";
    // Parsed as tokens, since a list with `=>` is no expression. `$list:expr` comes in a group of its own.
    let mut token: TokenTree = input.parse().map_err(|_| input.error(expected))?;
    while let TokenTree::Group(group) = &token {
        if group.delimiter() != proc_macro2::Delimiter::None {
            break;
        }
        token = syn::parse2(group.stream())?;
    }
    match token {
        TokenTree::Ident(word) if word == "all" => Ok(Ending::All),
        TokenTree::Group(list) if list.delimiter() == proc_macro2::Delimiter::Bracket => {
            let state = |input: ParseStream| {
                let state = input.parse()?;
                if let Expr::Range(range) = state {
                    let advice = "`accept` takes no range; list the states, or say which are final with a `finish` function";
                    return Err(Error::new_spanned(range, advice));
                }
                Ok((
                    state,
                    input.parse::<Option<Token![=>]>>()?.map(|_| input.parse()).transpose()?,
                ))
            };
            entries(&list, state).map(Ending::Listed)
        }
        other => Err(Error::new(other.span(), expected)),
    }
}

fn table(input: ParseStream) -> Result<Steps> {
    if !input.peek(syn::token::Brace) {
        return Err(
            input.error("expected rows in braces: `{ (state, letter) => (next, [outputs]), ... }`")
        );
    }
    let mut all = Vec::new();
    for rows in &mut entries(&input.parse()?, rows)? {
        all.append(rows);
    }
    Ok(Steps::Table(all))
}

const NAMES: &[&str] = &["input", "initial", "accept", "finish", "pad", "table", "step"];

impl Fields {
    pub fn parse(machine: &Ident, braces: &Group) -> Result<Self> {
        fn set<T>(slot: &mut Option<(Ident, T)>, name: Ident, value: T) -> Result<()> {
            match slot.replace((name.clone(), value)) {
                Some((first, _)) if first == name => {
                    Err(Error::new(name.span(), format!("`{name}` is given twice")))
                }
                Some((first, _)) => Err(Error::new(
                    name.span(),
                    format!("give either `{first}` or `{name}`, not both"),
                )),
                None => Ok(()),
            }
        }
        let (mut input, mut initial, mut ending, mut pad, mut steps) =
            (None, None, None, None, None);
        entries(braces, |stream| {
            let (name, _): (Ident, Token![:]) = (stream.parse()?, stream.parse()?);
            match &name.to_string()[..] {
                "input" => set(&mut input, name, stream.parse()?),
                "initial" => set(&mut initial, name, stream.parse()?),
                "accept" => set(&mut ending, name, accept(stream)?),
                "finish" => set(&mut ending, name, Ending::Finish(stream.parse()?)),
                "pad" => set(&mut pad, name, stream.parse()?),
                "table" => set(&mut steps, name, table(stream)?),
                "step" => set(&mut steps, name, Steps::Function(stream.parse()?)),
                _ => Err(fsm_interpreter::suggest::unknown("field", &name, NAMES)),
            }
        })?;
        let absent = [input.is_none(), initial.is_none(), ending.is_none(), steps.is_none()];
        let (Some((_, input)), Some((_, initial)), Some((_, ending)), Some((_, steps))) =
            (input, initial, ending, steps)
        else {
            let needed = ["`input`", "`initial`", "`accept` or `finish`", "`table` or `step`"]
                .into_iter()
                .zip(absent);
            let needed = needed.filter_map(|(field, absent)| absent.then_some(field)).collect_vec();
            return Err(Error::new(
                machine.span(),
                format!("`{machine}` still needs {}", needed.join("; ")),
            ));
        };
        Ok(Self { input, initial, ending, pad: pad.map(|(_, pad)| pad), steps })
    }
}
