//! The `xhaul` command's entry point.

fn main() -> std::process::ExitCode {
    xhaul::run_command_line()
}
