//! The settings `EDIM_NUM_THREADS` and `EDIM_SIMD`.

use super::simd::Simd;
use super::state::Context;
use crate::error::{Error, Result};

impl Context {
    /// The default, changed by `EDIM_NUM_THREADS` and `EDIM_SIMD` where they are set.
    pub fn from_env() -> Result<Self> {
        Ok(Self::with_settings(threads()?, simd()?))
    }

    /// [`Self::from_env`] for a host whose own code must not fail on our settings. They are read
    /// once, and an unfit one is passed to `warn` and left at its default.
    pub(crate) fn from_env_once(warn: impl Fn(&Error)) -> Self {
        static SETTINGS: std::sync::OnceLock<(usize, Option<Simd>)> = std::sync::OnceLock::new();
        let &(threads, simd) = SETTINGS.get_or_init(|| {
            let threads = threads().inspect_err(&warn).unwrap_or_default();
            (threads, simd().inspect_err(&warn).unwrap_or_default())
        });
        Self::with_settings(threads, simd)
    }

    fn with_settings(threads: usize, checked_simd: Option<Simd>) -> Self {
        let mut ctx = Self::default().with_threads(threads);
        ctx.simd = checked_simd.unwrap_or(ctx.simd);
        ctx
    }
}

fn setting(name: &str) -> Option<String> {
    let value = std::env::var_os(name)?;
    let value = value.to_string_lossy().trim().to_lowercase();
    (!value.is_empty()).then_some(value)
}

/// The number of threads, or 0 if it is not set.
fn threads() -> Result<usize> {
    let Some(value) = setting("EDIM_NUM_THREADS") else {
        return Ok(0);
    };
    value.parse().map_err(|_| {
        let problem = format!("must be a number of threads, not '{value}'");
        Error::argument("EDIM_NUM_THREADS", problem)
    })
}

fn simd() -> Result<Option<Simd>> {
    let Some(value) = setting("EDIM_SIMD") else {
        return Ok(None);
    };
    let Some(simd) = Simd::ALL.into_iter().find(|simd| simd.name() == value) else {
        let names = Simd::ALL.map(Simd::name).join(", ");
        let problem = format!("must be one of {names}, not '{value}'");
        return Err(Error::argument("EDIM_SIMD", problem));
    };
    simd.checked().map(Some)
}
