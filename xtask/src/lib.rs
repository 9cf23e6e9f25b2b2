//! Project tasks: reproduce, bench, docs and ci.
