//! From tokens to the items of a block. An item that cannot be parsed is skipped, so that the others
//! are still checked.

mod attributes;
mod fields;
mod groups;
mod options;
mod text;

use fsm_interpreter::Limits;
use fsm_runtime::__private::Collect;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Item, Result, Token, Type, Visibility};

pub use attributes::{cfg, conditions};
pub use fields::{Ending, Fields, Row, Steps};
pub use options::Options;
pub use text::source_text;

/// What the entry macros pass on.
pub struct Invocation {
    /// The path of the procedural macro, for calling it again.
    pub entry: TokenStream,
    pub runtime: TokenStream,
    pub imports: TokenStream,
    pub body: TokenStream,
}

#[derive(Default)]
pub struct Block {
    pub items: Vec<Item>,
    /// The Rust items that are marked for export.
    pub exports: Vec<Export>,
    pub definitions: Vec<Definition>,
    pub claims: Vec<Claim>,
    pub errors: Vec<Error>,
    /// Those set for the whole block.
    pub options: Options,
}

pub struct Export {
    pub vis: Visibility,
    pub name: Ident,
    pub cfg: TokenStream,
}

/// A `machine` or a `let`.
pub struct Definition {
    pub name: Ident,
    pub options: Options,
    /// `None` for a `let`.
    pub header: Option<Header>,
    pub body: Result<Body>,
}

pub struct Header {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub input: Type,
    /// `None` for an automaton.
    pub output: Option<Type>,
}

pub enum Body {
    Fields(Box<Fields>),
    Expr(Box<Expr>),
}

pub struct Claim {
    pub call: syn::Macro,
    pub arguments: Vec<Expr>,
    pub limits: Limits,
}

impl Claim {
    /// Whether it is `assert!(name.method(..))`.
    pub fn is_about(&self, name: &Ident) -> bool {
        let Some(Expr::MethodCall(call)) = self.arguments.first().map(fsm_interpreter::plain)
        else {
            return false;
        };
        matches!(&*call.receiver, Expr::Path(path) if path.path.is_ident(name))
    }

    /// The claim as it is written.
    pub fn text(&self) -> String {
        let name = source_text(quote::ToTokens::to_token_stream(&self.call.path));
        format!("{name}!({})", source_text(self.call.tokens.clone()))
    }
}

/// Adds an error to those found so far.
pub fn gather(errors: &mut Result<()>, error: Error) {
    match errors {
        Ok(()) => *errors = Err(error),
        Err(first) => first.combine(error),
    }
}

/// syn parses recursively, and is not optimised here.
const DEEPEST: usize = 96;

fn check_depth(tokens: TokenStream, depth: usize) -> Result<()> {
    let mut prefixes = 0;
    for token in tokens {
        prefixes = if matches!(token, TokenTree::Punct(_)) { prefixes + 1 } else { 0 };
        if depth + prefixes > DEEPEST {
            return Err(Error::new(
                token.span(),
                format!("this is nested more than {DEEPEST} deep; split it up"),
            ));
        }
        if let TokenTree::Group(group) = token {
            check_depth(group.stream(), depth + 1)?;
        }
    }
    Ok(())
}

impl Invocation {
    pub fn parse(input: TokenStream) -> Result<Self> {
        let groups = input.into_iter().filter_map(|token| {
            if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
        });
        let [entry, runtime, imports, body] =
            <[_; 4]>::try_from(groups.collect_vec()).map_err(|_| {
                Error::new(proc_macro2::Span::call_site(), "call `transducer!` instead")
            })?;
        check_depth(body.clone(), 0)?;
        let body = groups::parenthesize(body.clone()).unwrap_or(body);
        Ok(Self { entry, runtime, imports, body })
    }
}

/// Goes past the next `;` or `{ ... }`.
fn skip_item(input: ParseStream) -> Result<()> {
    while !input.is_empty() {
        match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == ';' => break,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                return input.parse::<Option<Token![;]>>().map(drop);
            }
            _ => {}
        }
    }
    Ok(())
}

/// Parses something that ends an item. If that fails, skips the rest of the item.
fn or_skip<T>(input: ParseStream, parse: impl FnOnce(ParseStream) -> Result<T>) -> Result<T> {
    let fork = input.fork();
    let parsed = parse(&fork);
    if parsed.is_ok() {
        input.advance_to(&fork)
    } else {
        skip_item(input)?
    }
    parsed
}

fn expression_body(input: ParseStream) -> Result<Body> {
    let (_, expr, _): (Token![=], _, Token![;]) = (input.parse()?, input.parse()?, input.parse()?);
    attributes::refuse_inner(&expr)?;
    Ok(Body::Expr(expr))
}

impl Block {
    pub fn parse(tokens: TokenStream) -> Self {
        let mut block = Self::default();
        let parser = |input: ParseStream| {
            let mut inner = input.call(Attribute::parse_inner)?;
            block.options = block.options.with(&mut inner, Options::OF_BLOCK)?;
            block.options.take_lints(&mut inner);
            for attr in &inner {
                let message = "a block takes only `#![limits]`, `#![table_budget]`, `#![replay_in_test]` and `#![allow(lost_rows)]`";
                block.errors.push(Error::new_spanned(attr, message));
            }
            while !input.is_empty() {
                if let Err(error) = or_skip(input, |input| block.entry(input)) {
                    block.errors.push(error);
                }
            }
            Ok(())
        };
        if let Err(error) = parser.parse2(tokens) {
            block.errors.push(error);
        }
        if block.errors.is_empty()
            && block.items.is_empty()
            && block.definitions.is_empty()
            && block.claims.is_empty()
        {
            let hint = "the block is empty; start with `machine Name<In, Out> { input: ..., initial: ..., accept: ..., table: { ... } }`";
            block.errors.push(Error::new(proc_macro2::Span::call_site(), hint));
        }
        block
    }

    fn entry(&mut self, input: ParseStream) -> Result<()> {
        let ahead = input.fork();
        let (mut attrs, vis) = (ahead.call(Attribute::parse_outer)?, ahead.parse::<Visibility>()?);
        let word = ahead.fork().parse::<Ident>().ok();
        if word.as_ref().is_some_and(|word| word == "machine") {
            input.advance_to(&ahead);
            return self.machine(input, attrs, vis);
        }
        if ahead.parse::<Option<Token![let]>>()?.is_some() {
            input.advance_to(&ahead);
            let (name, options) = (input.parse()?, self.options.only_limits(&mut attrs)?);
            return self.define(Definition {
                name,
                options,
                header: None,
                body: or_skip(input, expression_body),
            });
        }
        match word {
            Some(_) if ahead.peek2(Token![!]) && !ahead.peek3(syn::Ident) => {
                input.advance_to(&ahead);
                let call: syn::Macro = input.parse()?;
                input.parse::<Token![;]>()?;
                attributes::refuse_inner(&call.tokens)?;
                let arguments = call
                    .parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?
                    .into_iter()
                    .collect_vec();
                self.claims.push(Claim {
                    call,
                    arguments,
                    limits: self.options.only_limits(&mut attrs)?.limits,
                });
                Ok(())
            }
            Some(word) if ahead.peek2(syn::Ident) && word != "union" && word != "auto" => {
                let hint = fsm_interpreter::suggest::did_you_mean(
                    &word.to_string(),
                    ["machine", "const", "struct", "enum", "let"],
                );
                Err(Error::new(
                    word.span(),
                    format!("expected a machine, a claim or a Rust item{hint}"),
                ))
            }
            _ => self.item(input.parse()?),
        }
    }

    fn define(&mut self, definition: Definition) -> Result<()> {
        if self.definitions.iter().any(|known| known.name == definition.name) {
            self.errors.push(Error::new(
                definition.name.span(),
                format!("`{}` is defined twice in this block", definition.name),
            ));
        } else {
            self.definitions.push(definition);
        }
        Ok(())
    }

    fn machine(
        &mut self,
        input: ParseStream,
        mut attrs: Vec<Attribute>,
        vis: Visibility,
    ) -> Result<()> {
        let (_, name): (Ident, Ident) = (input.parse()?, input.parse()?);
        let mut header =
            Header { attrs: Vec::new(), vis, input: syn::parse_quote!(()), output: None };
        let body = or_skip(input, |input| {
            if input.parse::<Option<Token![<]>>()?.is_none() {
                return Err(Error::new(
                    name.span(),
                    format!(
                        "give the letter types: `{name}<In, Out>`, or `{name}<In>` for an automaton"
                    ),
                ));
            }
            header.input = input.parse()?;
            if input.parse::<Option<Token![,]>>()?.is_some() && !input.peek(Token![>]) {
                header.output = Some(input.parse()?);
                input.parse::<Option<Token![,]>>()?;
            }
            input.parse::<Token![>]>()?;
            if !input.peek(syn::token::Brace) {
                return expression_body(input).map(Ok);
            }
            let braces: Group = input.parse()?;
            input.parse::<Option<Token![;]>>()?;
            let fields =
                attributes::refuse_inner(&braces).and_then(|()| Fields::parse(&name, &braces));
            Ok(fields.map(|fields| Body::Fields(fields.into())))
        });
        let mut options = self.options.with(&mut attrs, Options::OF_MACHINE);
        if let Ok(options) = &mut options {
            options.take_lints(&mut attrs);
        }
        header.attrs = attrs;
        let body = options.clone().and(body.and_then(|body| body));
        self.define(Definition {
            name,
            options: options.unwrap_or_default(),
            header: Some(header),
            body,
        })
    }

    fn item(&mut self, mut item: Item) -> Result<()> {
        let (attrs, vis, name) = match &mut item {
            Item::Fn(item) => (&mut item.attrs, &item.vis, &item.sig.ident),
            Item::Const(item) => (&mut item.attrs, &item.vis, &item.ident),
            Item::Enum(item) => (&mut item.attrs, &item.vis, &item.ident),
            Item::Struct(item) => (&mut item.attrs, &item.vis, &item.ident),
            Item::Type(item) => (&mut item.attrs, &item.vis, &item.ident),
            _ => {
                self.items.push(item);
                return Ok(());
            }
        };
        if self.options.with(attrs, &["export"])?.export.is_some() {
            self.exports.push(Export { vis: vis.clone(), name: name.clone(), cfg: cfg(attrs) });
        }
        self.items.push(item);
        Ok(())
    }
}
