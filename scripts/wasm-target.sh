# shellcheck shell=bash
# Finds a Rust that builds for the browser: the machine's own if it can, or else one of two fallbacks.

WASM=wasm32-unknown-unknown
# What `for_wasm` adds to the environment.
WASM_SETTINGS=()

use_own_rust() {
  [[ -d $(rustc --print sysroot)/lib/rustlib/$WASM ]] || rustup target add "$WASM" 2>/dev/null
}

# A standard library fits one compiler only, so the compiler comes with it.
use_conda_rust() {
  local prefix=$CACHE/conda/rust least
  least=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  if [[ ! -d $prefix/lib/rustlib/$WASM ]]; then
    conda_install "$prefix" "rust>=$least" "rust-std-$WASM" || return 1
  fi
  put_first conda-rust "$prefix"/bin/{cargo,cargo-clippy,rustc}
}

# The last resort, as it is slow and takes unstable flags. Debian has the source where rustup cannot fetch it.
use_std_source() {
  local debian=(rustc-web cargo-web rust-web-src rust-web-clippy lld)
  if [[ ! -d $(rustc --print sysroot)/lib/rustlib/src/rust/library ]] && ! rustup component add rust-src 2>/dev/null; then
    dpkg -s "${debian[@]}" >/dev/null 2>&1 || install_packages "Rust's browser target is needed: rustup target add $WASM" "${debian[@]}"
    put_first debian-rust /usr/bin/{cargo,cargo-clippy,rustc}
  fi
  if [[ ! -x $(dirname "$(for_wasm rustc --print target-libdir)")/bin/rust-lld ]]; then
    has wasm-ld || install_packages "a WebAssembly linker is needed: install lld" lld
    WASM_SETTINGS+=(CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld)
  fi
  WASM_SETTINGS+=(RUSTC_BOOTSTRAP=1 'CARGO_UNSTABLE_BUILD_STD=std,panic_abort')
  for_wasm cargo fetch --quiet --locked --target "$WASM"
}

# put_first NAME PROGRAM...: has `for_wasm` take these programs, and not the rest of their folder.
put_first() {
  local folder=$CACHE/$1
  shift
  mkdir -p "$folder"
  ln -sf "$@" "$folder"
  WASM_SETTINGS+=("PATH=$folder:$PATH" "RUSTC=$folder/rustc" "CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/web")
}

need_wasm_target() {
  WASM_SETTINGS=()
  use_own_rust || use_conda_rust || use_std_source
}

# Runs a command that builds for the browser. Bash 3 takes an empty array for an unset one.
for_wasm() { env ${WASM_SETTINGS[@]+"${WASM_SETTINGS[@]}"} "$@"; }
