//! Each recoder of both versions, as a function that keeps its name in the binary.

/// Writes a scalar's digits to the start of the buffer.
pub type Subject = extern "C" fn(&[u8; 32], &mut [i8; 256]);

macro_rules! subject {
    ($version:ident, $name:literal, $($probe:tt)*) => {{
        #[unsafe(export_name = concat!(stringify!($version), "_", $name))]
        #[inline(never)]
        extern "C" fn subject(scalar: &[u8; 32], digits: &mut [i8; 256]) {
            *digits.first_chunk_mut().unwrap() = $version::probes::$($probe)*(scalar);
        }
        subject
    }};
}

macro_rules! both {
    ($name:literal, $($probe:tt)*) => {
        ($name, [subject!(original, $name, $($probe)*), subject!(replaced, $name, $($probe)*)])
    };
}

pub const SUBJECTS: [(&str, [Subject; 2]); 7] = [
    both!("naf_5", naf::<5>),
    both!("naf_8", naf::<8>),
    both!("radix_16", radix_16),
    both!("radix_32", radix::<5>),
    both!("radix_64", radix::<6>),
    both!("radix_128", radix::<7>),
    both!("radix_256", radix::<8>),
];
