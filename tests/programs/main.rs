//! Programs that are generated, and then built as a user's would be.

#[allow(dead_code)]
#[path = "../support/model.rs"]
mod model;
#[path = "../support/scratch.rs"]
mod scratch;

mod generated_file;
mod interpreter;
mod kernels;
mod limits;
mod lost_rows;
mod oracle;
mod tables;
