//! Under the feature `gap`, compiles the glue that makes the library a GAP kernel module.
//!
//! `make` does not use this: it links the glue with the static library.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "gap")]
    compile_glue();
}

#[cfg(feature = "gap")]
fn compile_glue() {
    use std::env::var;

    println!("cargo::rerun-if-changed=src/glue");
    println!("cargo::rerun-if-changed=include/edim.h");
    println!("cargo::rerun-if-env-changed=EDIM_GAP_CFLAGS");
    println!("cargo::rerun-if-env-changed=EDIM_WERROR");
    let Some(flags) = var("EDIM_GAP_CFLAGS").ok().and_then(|f| shlex::split(&f)) else {
        println!("cargo::error=EDIM_GAP_CFLAGS must hold GAP's C flags: run ./configure and make");
        return;
    };

    let mut build = cc::Build::new();
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        // As system headers, GAP's own are exempt from our warnings.
        match flag.strip_prefix("-I") {
            Some("") => build.flag("-isystem").flags(flags.next()),
            Some(folder) => build.flag("-isystem").flag(folder),
            None => build.flag(flag),
        };
    }
    let files = std::fs::read_dir("src/glue").expect("the crate holds the glue");
    let paths = files.flatten().map(|file| file.path());
    build
        .files(paths.filter(|path| path.extension().is_some_and(|it| it == "c")))
        .define("Init__Dynamic", "edim_gap_module")
        .include("include")
        .extra_warnings(true)
        .warnings_into_errors(var("EDIM_WERROR").is_ok_and(|value| value == "1"))
        .compile("glue");

    // GAP's symbols come from the process that loads the module.
    if var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}
