//! The page's web worker.

fn main() {
    xhaul::run_worker();
}
