//! The `glyphsynth` command.

fn main() -> std::process::ExitCode {
    glyphsynth::main()
}
