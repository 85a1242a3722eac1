//! Owned machines: against SageMath's answers, against brute force, and on bad input.

#[path = "../support/drawn.rs"]
mod drawn;
#[allow(dead_code)]
#[path = "../support/model.rs"]
mod model;

mod algebra;
mod alphabets;
mod analysis;
mod att;
mod att_dialects;
mod att_released;
mod claims;
mod early;
mod edges;
mod hopeless;
mod lightest;
mod manual;
mod moments;
mod oracle;
mod paper;
mod picture_labels;
mod picture_layout;
mod pictures;
mod precision;
mod recoders;
mod repetition;
mod residues;
mod shape;
mod widths;
