//! The web worker that holds the solver.

fn main() {
    xhaul::run_worker();
}
