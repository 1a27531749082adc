//! A user's program, written against what release 4df6bf7 added.

#[test]
fn the_built_in_catalogue_is_text_in_toml() {
    let catalogue: String = railvolt::built_in_catalogue();
    assert!(catalogue.contains("[[material]]"));
}
