//! The native half of the Python package: tables, trees and nodes. `lrrt/_lrrt.pyi` has its types.

mod error;
mod forest;
mod loaded;
mod node;
mod sexp;
mod source;
mod table;
mod tree;

use pyo3::prelude::*;

#[pymodule]
fn _lrrt(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<table::Table>()?;
    module.add_class::<tree::Tree>()?;
    module.add_class::<node::Node>()
}
