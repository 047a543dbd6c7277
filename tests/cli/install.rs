use std::process::Command;

/// `cargo install --git` refuses to choose between two packages with binaries.
#[test]
fn the_repository_holds_one_package() {
    let listed = Command::new("git")
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["ls-files", "Cargo.toml", "*/Cargo.toml"])
        .output()
        .expect("git should start");
    assert!(listed.status.success(), "git failed: {}", String::from_utf8_lossy(&listed.stderr));
    assert_eq!(String::from_utf8_lossy(&listed.stdout), "Cargo.toml\n");
}
