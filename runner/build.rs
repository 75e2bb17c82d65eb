//! Finds libsimavr, and compiles the C that talks to it.

fn main() {
    let find = |links| pkg_config::Config::new().cargo_metadata(links).probe("simavr");
    let simavr = find(false).unwrap_or_else(|cause| {
        eprintln!(
            "libsimavr is missing: apt-get install libsimavr-dev libelf-dev pkg-config\n{cause}"
        );
        std::process::exit(1);
    });
    println!("cargo::rerun-if-changed=src/mcu");
    let mut build = cc::Build::new();
    for folder in &simavr.include_paths {
        build.flag("-isystem").flag(folder);
    }
    build.opt_level(2).files(["core", "spi", "twi"].map(|name| format!("src/mcu/{name}.c")));
    build.compile("mcu");
    // The linker wants it after the code that uses it.
    find(true).expect("it was there a moment ago");
}
