//! Makes the function that starts the module the only symbol that it exports.
//!
//! Rust would also export the library's C ABI, which could then be confused with that of a
//! `libplr.so` in the same process. The linker can hide whatever comes from an archive, GMP
//! included. Link-time optimisation would defeat this, as it takes the library out of its archive.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Apple's linker lacks the option, but binds each symbol to its own library anyway.
    if std::env::var("CARGO_CFG_TARGET_VENDOR").as_deref() != Ok("apple") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,--exclude-libs,ALL");
    }
}
