//! The helicity command: small-x helicity evolution without writing Rust.
