# shellcheck shell=bash
# Finds or installs the tools that ./dev uses. Each `need_` function is quick when there is nothing to do.
# Tools that take long to build go to the user's cache folder, so that a fresh clone finds them.

WASM=wasm32-unknown-unknown
# The page is built with flags that are not stable yet, so its compiler is pinned.
WASM_RUST=1.96.0
TRUNK_VERSION=0.21.14
DEBIAN_RUST=(rustc-web cargo-web rust-web-src rust-web-clippy)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/xhaul-planner
TOOLS=$CACHE/tools
VENV=$CACHE/python
export PATH="$TOOLS/bin:$VENV/bin:$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

step() { printf '\n== %s\n' "$*" >&2; }

fail() {
  printf 'dev: %s\n' "$*" >&2
  exit 1
}

has() { command -v "$1" >/dev/null; }

can_use_apt() { has apt-get && [[ $(id -u) == 0 ]]; }

# install_packages ADVICE PACKAGE...: installs Debian packages, or else gives the advice and stops.
install_packages() {
  local advice=$1
  shift
  can_use_apt || fail "$advice"
  step "Installing $*"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends ca-certificates "$@"
}

need_rust() {
  has cc || install_packages "a C compiler is needed, to link Rust programs" build-essential
  has cargo || install_packages "Rust is needed: see https://rustup.rs" "${DEBIAN_RUST[@]}" rustfmt-web
}

need_rust_components() {
  if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
    rustup component add rustfmt clippy || fail "rustfmt and clippy are needed"
  fi
}

has_debian_rust() { dpkg -s "${DEBIAN_RUST[@]}" >/dev/null 2>&1; }

# The page's standard library is built from source, for size. Where rustup cannot fetch it, Debian has it.
need_wasm_compiler() {
  local install=(rustup toolchain install "$WASM_RUST" --no-self-update --profile minimal --component 'rust-src,clippy')
  if has_debian_rust || [[ -d $(RUSTUP_AUTO_INSTALL=0 rustc "+$WASM_RUST" --print sysroot 2>/dev/null)/lib/rustlib/src ]]; then
    return
  fi
  if ! { has rustup && "${install[@]}"; }; then
    install_packages "the page's compiler is needed: ${install[*]}" "${DEBIAN_RUST[@]}"
  fi
}

wasm_linker() {
  local rustups
  rustups=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
  if [[ -x $rustups ]]; then
    echo "$rustups"
  else
    has wasm-ld || install_packages "a WebAssembly linker is needed" lld >&2
    echo wasm-ld
  fi
}

# Runs a command with the compiler that builds for the browser. It has a target folder of its own.
for_wasm() (
  export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/web
  export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
  if has_debian_rust; then
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(wasm_linker)
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER RUSTC=/usr/bin/rustc
    # Debian's cargo and clippy must come first, but not the rest of /usr/bin, which may hold an older Node.
    mkdir -p "$CACHE/debian-rust"
    [[ -e $CACHE/debian-rust/cargo ]] || ln -sf /usr/bin/{cargo,cargo-clippy,rustc} "$CACHE/debian-rust"
    PATH=$CACHE/debian-rust:$PATH
  else
    export RUSTUP_TOOLCHAIN=$WASM_RUST
  fi
  "$@"
)

# The same, with the library's small sorts and with panics that trap at once and carry no message.
for_small_wasm() (
  export CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Zunstable-options -Cpanic=immediate-abort"
  for_wasm "$@"
)

# Unoptimised, these tools build in a third of the time and are fast enough.
install_tool() {
  step "Building $1; this happens once"
  cargo install "$@" --debug --force --root "$TOOLS" --config profile.dev.debug=false
}

need_trunk() {
  [[ $(trunk --version 2>/dev/null) == "trunk $TRUNK_VERSION" ]] || install_tool trunk --version "$TRUNK_VERSION" --locked
}

need_wasm_bindgen() {
  local version package optimised=()
  version=$(grep -A 1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  if [[ $(wasm-bindgen --version 2>/dev/null) != "wasm-bindgen $version" ]]; then
    # These do the work on every build.
    for package in walrus wasmparser wasm-encoder wasm-bindgen-cli-support; do
      optimised+=(--config "profile.dev.package.$package.opt-level=1")
    done
    install_tool wasm-bindgen-cli --version "$version" --bin wasm-bindgen "${optimised[@]}"
  fi
}

need_node_modules() {
  has npm || install_packages "Node.js 20 or later is needed, with npm: see https://nodejs.org" nodejs npm
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    step "Installing Node packages"
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock
  fi
}

need_page_tools() {
  need_rust
  need_wasm_compiler
  need_trunk
  need_wasm_bindgen
  need_node_modules
  # Trunk builds offline, so the crates must be here before it starts: ours, and the standard library's.
  for_wasm cargo fetch --quiet --locked
  for_wasm cargo fetch --quiet --locked --target "$WASM"
}

need_python_tools() {
  if ! cmp -s requirements-dev.txt "$VENV/.installed-requirements"; then
    python3 -c 'import ensurepip' 2>/dev/null || install_packages "Python 3 is needed, with venv" python3 python3-venv
    step "Installing Python packages"
    [[ -x $VENV/bin/pip ]] || python3 -m venv "$VENV"
    "$VENV/bin/pip" install --quiet --requirement requirements-dev.txt
    cp requirements-dev.txt "$VENV/.installed-requirements"
    hash -r
  fi
}

# The tests take the browser that CHROMIUM names, or one on the PATH, or else Playwright's own.
need_browser() {
  if [[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome; then
    return
  elif can_use_apt; then
    install_packages "" chromium fonts-inter
  else
    playwright install chromium
  fi
}
