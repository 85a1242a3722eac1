//! OpenFST's symbol tables.

use alloc::{format, string::String};
use std::collections::HashMap;

use super::fault;
use super::fields::{Record, Separator, records};
use super::text::decode;
use crate::Error;

/// The number of the empty label, whatever its symbol.
pub(super) const EMPTY: u64 = 0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct SymbolTable {
    symbols: HashMap<u64, String>,
    numbers: HashMap<String, u64>,
}

impl SymbolTable {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let mut table = Self::default();
        for Record { line, fields } in records(&decode(bytes)?, Separator::Blanks) {
            let malformed = || fault(line, "a symbol table's line is a symbol and a number");
            let [symbol, number] = fields[..] else { return Err(malformed()) };
            let number = number.parse().map_err(|_| malformed())?;
            if table.symbols.insert(number, symbol.into()).is_some() {
                return Err(fault(line, format!("the symbol table has the number {number} twice")));
            }
            // OpenFST keeps the first number of a symbol that has two.
            table.numbers.entry(symbol.into()).or_insert(number);
        }
        Ok(table)
    }

    pub fn symbol(&self, number: u64) -> Option<&str> {
        self.symbols.get(&number).map(String::as_str)
    }

    pub fn number(&self, symbol: &str) -> Option<u64> {
        self.numbers.get(symbol).copied()
    }
}
