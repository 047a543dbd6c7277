# shellcheck shell=bash
# Gives the machine's own Rust a standard library for the browser.

WASM=wasm32-unknown-unknown

has_wasm_target() { [[ -d $(rustc --print sysroot)/lib/rustlib/$WASM ]]; }

rust_version() { rustc --version | cut -d ' ' -f 2; }

# conda-forge repackages the Rust project's own builds, so its library fits rustup's compiler of that version.
use_conda_std() {
  local prefix
  prefix=$CACHE/conda/std-$(rust_version)
  if [[ ! -d $prefix/lib/rustlib/$WASM ]]; then
    has micromamba || return 1
    step "Fetching Rust's standard library for $WASM"
    micromamba create --quiet --yes --no-deps --prefix "$prefix" --override-channels --channel conda-forge \
      "rust-std-$WASM==$(rust_version)" >&2 || return 1
  fi
  # A distribution's compiler has the same version and cannot read it.
  rustc - --crate-type lib --emit metadata -o "$prefix/probe" --target "$WASM" --sysroot "$prefix" </dev/null 2>/dev/null || return 1
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot=$prefix"
}

has_std_source() { [[ -d $(rustc --print sysroot)/lib/rustlib/src/rust/library ]]; }

# Debian's compiler, unlike rustup's, has its source in the distribution. It takes over from here on.
use_debian_rust() {
  local packages=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld)
  dpkg -s "${packages[@]}" >/dev/null 2>&1 ||
    install_packages "Rust's browser target is needed: rustup target add $WASM" "${packages[@]}"
  # Not all of /usr/bin, which may hold an older Node.
  mkdir -p "$CACHE/debian-rust"
  ln -sf /usr/bin/{cargo,cargo-clippy,cargo-fmt,clippy-driver,rustc,rustdoc,rustfmt} "$CACHE/debian-rust"
  export PATH=$CACHE/debian-rust:$PATH CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld
  hash -r
}

# The last resort, as it is slow and unstable. `for_wasm` turns it on.
use_std_source() {
  has_std_source || rustup component add rust-src 2>/dev/null || use_debian_rust
  STD_FROM_SOURCE=1
  for_wasm cargo fetch --quiet --locked --target "$WASM"
}

need_wasm_target() {
  has_wasm_target || rustup target add "$WASM" 2>/dev/null || use_conda_std || use_std_source
}

# Runs a command that builds for the browser.
for_wasm() {
  if [[ -n ${STD_FROM_SOURCE:-} ]]; then
    RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort "$@"
  else
    "$@"
  fi
}
