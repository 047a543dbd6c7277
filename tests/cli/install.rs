use std::process::Command;

/// `cargo install --git` refuses to choose between two packages with binaries.
#[test]
fn the_repository_holds_one_package() {
    let listed = Command::new("git")
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["ls-files", "*/Cargo.toml"])
        .output();
    // Outside a checkout there is nothing to list.
    assert_eq!(listed.map(|listed| String::from_utf8(listed.stdout).unwrap()).unwrap_or_default(), "");
}
