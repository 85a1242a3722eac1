//! Sorting items into classes by a key.

use fsm_runtime::__private::Interner;

/// Items with equal keys share a class. Classes are numbered in the order of their first items.
pub struct Classes {
    keys: Interner<u64>,
    /// The class of each item.
    pub of_item: Vec<usize>,
    /// The first item of each class.
    pub firsts: Vec<usize>,
}

impl Classes {
    pub fn new() -> Self {
        Self { keys: Interner::new(), of_item: Vec::new(), firsts: Vec::new() }
    }

    /// Adds the next item, and gives its class.
    pub fn add(&mut self, key: &[u64]) -> usize {
        let (class, is_new) = self.keys.intern(key);
        if is_new {
            self.firsts.push(self.of_item.len());
        }
        self.of_item.push(class);
        class
    }
}
