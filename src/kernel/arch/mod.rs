//! The CPU back ends, and the choice among them at run time.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod doubles;
mod floats;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod limbs;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod residues;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use floats::FloatEnvironment;
pub(crate) use limbs::{LimbFormat, LimbTask, Limbs};
pub(crate) use residues::{
    LIMB_BITS, MAX_PRODUCT, MAX_PRODUCTS_IN_TOTAL, MAX_SUMMED_PRODUCT, MAX_VALUE, ResidueTask,
    Residues, residue_bound,
};
pub(crate) use vector::{MAX_LANES, Simd, SimdTask, Vectors};

#[cfg(target_arch = "x86_64")]
use self::vector::Instructions;
use crate::error::{Error, Result};
use crate::names::named_choices;

/// A set of CPU instructions that the kernel can run on. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Any CPU.
    Portable,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2,
    /// x86-64 with AVX-512 F, BW, DQ and VL. It uses IFMA too, where the CPU has that.
    Avx512,
    /// 64-bit ARM with NEON.
    Neon,
}

named_choices!(Backend, "back end", {
    Portable => "portable",
    Avx2 => "avx2",
    Avx512 => "avx512",
    Neon => "neon",
});

/// The board routines on one back end. Holding a value proves that the CPU has that back end.
///
/// ```
/// let kernel = plr::Kernel::detect()?;
/// let path = kernel.label("110/011".parse()?);
/// assert_eq!(path, kernel.label("101/110".parse()?));
/// assert_eq!(path.automorphisms, 2);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Kernel(Proof);

#[derive(Clone, Copy, Debug)]
enum Proof {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512, Multiplier),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
}

/// Skylake has AVX-512 without its 52-bit multiplier.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
enum Multiplier {
    Avx2(avx2::Avx2),
    Ifma(ifma::Ifma),
}

/// Runs a task on the back end of a kernel, with its instructions.
macro_rules! on_back_end {
    ($kernel:expr, $task:ident) => {
        match $kernel.0 {
            Proof::Portable => $task.run(portable::Portable),
            #[cfg(target_arch = "x86_64")]
            Proof::Avx2(simd) => simd.enable(
                #[inline(always)]
                move || $task.run(simd),
            ),
            #[cfg(target_arch = "x86_64")]
            Proof::Avx512(simd, _) => simd.enable(
                #[inline(always)]
                move || $task.run(simd),
            ),
            #[cfg(target_arch = "aarch64")]
            Proof::Neon(simd) => $task.run(simd),
        }
    };
}

impl Kernel {
    /// The kernel on `backend`.
    ///
    /// # Errors
    /// If this CPU lacks that back end.
    pub fn new(backend: Backend) -> Result<Self> {
        Self::if_present(backend).ok_or_else(|| {
            let present: Vec<_> = Self::available().map(|k| k.backend().name()).collect();
            Error::invalid(format!(
                "this CPU cannot run the {backend} back end: choose from {}",
                present.join(", ")
            ))
        })
    }

    /// The kernel that the environment variable `PLR_BACKEND` names, or else the fastest one.
    ///
    /// # Errors
    /// If `PLR_BACKEND` names a back end that is unknown, or that this CPU lacks.
    pub fn detect() -> Result<Self> {
        match std::env::var_os("PLR_BACKEND").filter(|name| !name.is_empty()) {
            Some(name) => (name.to_string_lossy().parse().and_then(Self::new))
                .map_err(|error| Error::invalid(format!("PLR_BACKEND: {error}"))),
            None => Ok(Self::available().last().unwrap_or(Self(Proof::Portable))),
        }
    }

    /// A kernel for each back end that this CPU has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        Backend::ALL.iter().copied().filter_map(Self::if_present)
    }

    /// The back end that this kernel runs on.
    pub fn backend(self) -> Backend {
        match self.0 {
            Proof::Portable => Backend::Portable,
            #[cfg(target_arch = "x86_64")]
            Proof::Avx2(_) => Backend::Avx2,
            #[cfg(target_arch = "x86_64")]
            Proof::Avx512(..) => Backend::Avx512,
            #[cfg(target_arch = "aarch64")]
            Proof::Neon(_) => Backend::Neon,
        }
    }

    fn if_present(backend: Backend) -> Option<Self> {
        let proof = match backend {
            Backend::Portable => Some(Proof::Portable),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => avx2::Avx2::detect().map(Proof::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => {
                let narrow = Multiplier::Avx2(avx2::Avx2::detect()?);
                let multiplier = ifma::Ifma::detect().map_or(narrow, Multiplier::Ifma);
                Some(Proof::Avx512(avx512::Avx512::detect()?, multiplier))
            }
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => neon::Neon::detect().map(Proof::Neon),
            _ => None,
        };
        proof.map(Self)
    }

    /// Runs `task`, compiled for this back end.
    pub(crate) fn run<T: SimdTask>(self, task: T) -> T::Output {
        on_back_end!(self, task)
    }

    /// Runs `task`, compiled for this back end's multiplier.
    pub(crate) fn multiply<T: LimbTask>(self, task: T) -> T::Output {
        match self.0 {
            Proof::Portable => task.run(portable::Portable),
            #[cfg(target_arch = "x86_64")]
            Proof::Avx2(limbs) | Proof::Avx512(_, Multiplier::Avx2(limbs)) => limbs.multiply(task),
            #[cfg(target_arch = "x86_64")]
            Proof::Avx512(_, Multiplier::Ifma(limbs)) => limbs.multiply(task),
            #[cfg(target_arch = "aarch64")]
            Proof::Neon(limbs) => task.run(limbs),
        }
    }

    /// Runs `task`, compiled for this back end's arithmetic modulo primes.
    pub(crate) fn with_residues<T: ResidueTask>(self, task: T) -> T::Output {
        on_back_end!(self, task)
    }

    /// The shorts in a vector of this back end.
    pub(crate) fn short_lanes(self) -> usize {
        struct LanesQuery;
        impl SimdTask for LanesQuery {
            type Output = usize;

            fn run<S: Simd>(self, _: S) -> usize {
                S::LANES / 2
            }
        }
        self.run(LanesQuery)
    }

    pub(crate) fn limb_format(self) -> LimbFormat {
        struct FormatQuery;
        impl LimbTask for FormatQuery {
            type Output = LimbFormat;

            fn run<L: Limbs>(self, _: L) -> LimbFormat {
                L::FORMAT
            }
        }
        self.multiply(FormatQuery)
    }
}

/// Starts to bring `value` into the cache.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has SSE, and a prefetch changes no state.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every 64-bit ARM CPU has this instruction, which never faults and changes no state.
    unsafe {
        std::arch::asm!(
            "prfm pldl1keep, [{address}]",
            address = in(reg) std::ptr::from_ref(value),
            options(readonly, nostack, preserves_flags),
        );
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = value;
}
