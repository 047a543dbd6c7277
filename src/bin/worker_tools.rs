//! The web worker for import, MILP export and the packet simulation.

fn main() {
    xhaul::run_tools_worker();
}
