//! One file for each kind of mistake, with the errors that it must give.

#[test]
fn mistakes() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
