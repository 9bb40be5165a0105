// A double click opens no console. The subcommands join the one that they were typed in.
#![windows_subsystem = "windows"]

// Compiling makes many small allocations, on several threads at once.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    plainsong::run()
}
