//! Keeps `include/glasswork.h` current.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_what_cbindgen_writes() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs"));
    let mut fresh = Vec::new();
    builder.generate().unwrap().write(&mut fresh);
    let (fresh, path) = (String::from_utf8(fresh).unwrap(), root.join("include/glasswork.h"));
    if env::var_os("REGENERATE").is_some() {
        fs::write(&path, &fresh).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap().lines().eq(fresh.lines()),
        "the header is stale: REGENERATE=1 cargo test -p glasswork-c --test header"
    );
}
