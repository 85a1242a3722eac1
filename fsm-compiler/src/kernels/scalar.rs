//! The layouts of a scalar, and the functions of the runtime that read its bits.

use super::printer::Helper;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layout {
    LeBytes,
    BeBytes,
    LeLimbs,
    LeLimbs32,
}

impl Layout {
    pub const ALL: [Self; 4] = [Self::LeBytes, Self::BeBytes, Self::LeLimbs, Self::LeLimbs32];

    /// As it stands in the names of calls.
    pub fn name(self) -> &'static str {
        ["le_bytes", "be_bytes", "le_limbs", "le_limbs32"][self as usize]
    }

    pub fn description(self) -> &'static str {
        [
            "little-endian bytes",
            "big-endian bytes",
            "64-bit limbs, the least significant first",
            "32-bit limbs, the least significant first",
        ][self as usize]
    }

    /// The bits of one element.
    pub fn unit_bits(self) -> usize {
        [8, 8, 64, 32][self as usize]
    }

    pub fn variant(self) -> &'static str {
        ["LeBytes", "BeBytes", "LeLimbs", "LeLimbs32"][self as usize]
    }
}

/// The layouts that the type `Scalar` has. With only one, a scalar is just a slice.
pub struct Layouts(Vec<Layout>);

impl Layouts {
    pub fn that(is_wanted: impl Fn(Layout) -> bool) -> Self {
        let mut layouts = Layout::ALL.to_vec();
        layouts.retain(|&layout| is_wanted(layout));
        Self(layouts)
    }

    /// An expression for the slice as a `Scalar`.
    pub fn wrap(&self, layout: Layout, slice: &str) -> String {
        if self.0.len() == 1 {
            slice.into()
        } else {
            format!("kernels::Scalar::{}({slice})", layout.variant())
        }
    }

    #[cfg(feature = "generate")]
    pub fn all(&self) -> &[Layout] {
        &self.0
    }
}

const LOW_BITS: Helper = Helper::of_runtime("low_bits", &[]);
pub const LIMB: Helper = Helper::of_runtime("limb", &[&LOW_BITS]);
pub const BITS_AT: Helper = Helper::of_runtime("bits_at", &[&LOW_BITS]);
pub const FITS: Helper = Helper::of_runtime("fits", &[&LOW_BITS]);
