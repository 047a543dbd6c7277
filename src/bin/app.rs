//! The page.

fn main() {
    xhaul::run_page();
}
