//! The `efsc` command.

#[global_allocator]
static ALLOCATOR: efsc::cli::CountingAllocator = efsc::cli::CountingAllocator;

fn main() -> std::process::ExitCode {
    efsc::cli::main()
}
