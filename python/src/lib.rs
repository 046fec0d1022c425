//! `seqcmp._native`: what the Python package cannot do in Python.

mod cli;
mod error;
mod matrix;
mod pair;
mod record;
mod settings;
mod text;
mod work;

#[pyo3::pymodule]
mod _native {
    use numpy::{PyArray1, PyArrayMethods};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::record::Record;
    #[pymodule_export]
    use crate::settings::{Settings, flags, matrices};
    #[pymodule_export]
    use crate::text::{edit_distance, lcs};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // The first use of an array runs Python code, and panics if a waiting Ctrl-C stops that.
        module.py().import("numpy")?;
        PyArray1::<f64>::zeros(module.py(), 0, false).try_readwrite()?;
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
