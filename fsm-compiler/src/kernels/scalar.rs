//! The layouts of a scalar, and the printed code that reads its bits.
//!
//! Every branch and address here depends on lengths and positions only. All is inlined, so that the
//! layout and a fixed length are folded away.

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

    fn variant(self) -> &'static str {
        ["LeBytes", "BeBytes", "LeLimbs", "LeLimbs32"][self as usize]
    }

    /// The body of a function that gives bits `64 * index` and up of `scalar`.
    fn reader(self) -> &'static str {
        match self {
            Self::LeBytes => {
                "let Some((_, mut rest)) = scalar.split_at_checked(index.saturating_mul(8)) else { return 0 };
                if let Some(whole) = rest.first_chunk() {
                    return u64::from_le_bytes(*whole);
                }
                let mut limb = 0;
                while let [lower @ .., top] = rest {
                    (limb, rest) = ((limb << 8) | *top as u64, lower);
                }
                limb"
            }
            Self::BeBytes => {
                "let (mut rest, _) = scalar.split_at(scalar.len().saturating_sub(index.saturating_mul(8)));
                if let Some(whole) = rest.last_chunk() {
                    return u64::from_be_bytes(*whole);
                }
                let mut limb = 0;
                while let [top, lower @ ..] = rest {
                    (limb, rest) = ((limb << 8) | *top as u64, lower);
                }
                limb"
            }
            Self::LeLimbs => "if index < scalar.len() { scalar[index] } else { 0 }",
            Self::LeLimbs32 => {
                "match scalar.split_at_checked(index.saturating_mul(2)) {
                    Some((_, [low, high, ..])) => ((*high as u64) << 32) | *low as u64,
                    Some((_, [low])) => *low as u64,
                    _ => 0,
                }"
            }
        }
    }
}

/// The layouts that the calls of one block take. With only one, a scalar is just a slice.
#[derive(Default)]
pub struct Layouts(Vec<Layout>);

impl Layouts {
    pub fn insert(&mut self, layout: Layout) {
        if let Err(place) = self.0.binary_search(&layout) {
            self.0.insert(place, layout);
        }
    }

    /// An expression for the slice as a `Scalar`.
    pub fn wrap(&self, layout: Layout, slice: &str) -> String {
        if self.0.len() == 1 {
            slice.into()
        } else {
            format!("kernels::Scalar::{}({slice})", layout.variant())
        }
    }

    /// The type `Scalar`, and the function `stored` that reads it, if any call takes a scalar.
    pub fn print(&self) -> Option<String> {
        if self.0.is_empty() {
            return None;
        }
        let function = |name: &str, ty: &str, layout: Layout| {
            format!(
                "/// Bits `64 * index` and up of {}. Past the end they are zero.
                #[inline(always)]
                const fn {name}(scalar: {ty}, index: usize) -> u64 {{
                    {}
                }}",
                layout.description(),
                layout.reader()
            )
        };
        let slice = |layout: Layout| format!("[u{}]", layout.unit_bits());
        if let [only] = self.0[..] {
            let stored = function("stored", "Scalar<'_>", only);
            return Some(format!("pub(super) type Scalar<'a> = &'a {};\n\n{stored}", slice(only)));
        }
        let (mut variants, mut arms, mut functions) = (String::new(), String::new(), String::new());
        for &layout in &self.0 {
            let (variant, name) = (layout.variant(), layout.name());
            variants += &format!("{variant}(&'a {}),\n", slice(layout));
            arms += &format!("Scalar::{variant}(scalar) => {name}(scalar, index),\n");
            functions += &format!("\n\n{}", function(name, &format!("&{}", slice(layout)), layout));
        }
        Some(format!(
            "#[derive(Clone, Copy)]
            pub(super) enum Scalar<'a> {{
                {variants}}}

            #[inline(always)]
            const fn stored(scalar: Scalar<'_>, index: usize) -> u64 {{
                match scalar {{
                    {arms}}}
            }}{functions}"
        ))
    }
}

pub const LOW_BITS: Helper = Helper {
    name: "low_bits",
    needs: &[],
    text: "
/// The bits of limb `index` that lie below bit number `end`.
#[inline(always)]
const fn low_bits(end: usize, index: usize) -> u64 {
    let count = end.saturating_sub(index.saturating_mul(64));
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}",
};

pub const LIMB: Helper = Helper {
    name: "limb",
    needs: &[&LOW_BITS],
    text: "
/// Bits `64 * index` and up of the scalar's low `bits` bits.
#[inline(always)]
const fn limb(scalar: Scalar<'_>, bits: usize, index: usize) -> u64 {
    stored(scalar, index) & low_bits(bits, index)
}",
};

pub const BITS_AT: Helper = Helper {
    name: "bits_at",
    needs: &[&LIMB],
    text: "
/// The 64 bits from `position` up of the scalar's low `bits` bits.
#[inline(always)]
pub(super) const fn bits_at(scalar: Scalar<'_>, bits: usize, position: usize) -> u64 {
    let (index, shift) = (position / 64, position % 64);
    (limb(scalar, bits, index) >> shift) | (limb(scalar, bits, index + 1) << 1 << (63 - shift))
}",
};

pub const FITS: Helper = Helper {
    name: "fits",
    needs: &[&LOW_BITS],
    text: "
/// Whether a scalar that fills `limbs` limbs has no bit set from `bits` up. Only those are looked at.
#[inline]
pub(super) const fn fits(scalar: Scalar<'_>, limbs: usize, bits: usize) -> bool {
    let (mut excess, mut index) = (0, bits / 64);
    while index < limbs {
        excess |= stored(scalar, index) & !low_bits(bits, index);
        index += 1;
    }
    excess == 0
}",
};
