//! One core's peak rate of f64 multiply-adds.

use std::hint::black_box;

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

/// Multiply-adds in one call of [`saturate`].
pub const MULTIPLY_ADDS: usize = 48 * 4 * 5_000_000;

/// Runs independent chains in registers: twelve vectors of them, enough to hide the latency.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
pub fn saturate() {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    const CHAINS: usize =
        match (target_cfg_f!(target_feature = "avx512f"), target_cfg_f!(target_feature = "avx2")) {
            (true, _) => 96,
            (_, true) => 48,
            _ => 24,
        };
    let (mut chains, factor, term) = black_box(([1.0_f64; CHAINS], 0.5, 0.25));
    for _ in 0..MULTIPLY_ADDS / CHAINS {
        for chain in &mut chains {
            *chain = if FUSED { chain.mul_add(factor, term) } else { *chain * factor + term };
        }
    }
    // The array is kept whole: a sum over it here stops the compiler from vectorising the loop.
    black_box(chains);
}
