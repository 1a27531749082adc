//! The files of a job, in memory.

use crate::errors::detached;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use railvolt::Column;
use std::path::PathBuf;

#[pyclass(frozen, module = "railvolt._native")]
pub struct Results {
    pub inner: railvolt::Results,
}

#[derive(IntoPyObject)]
enum Values {
    /// The bytes of `float64`s, which NumPy takes over in one piece.
    Numbers(Vec<u8>),
    Text(Vec<String>),
}

#[pymethods]
impl Results {
    #[staticmethod]
    fn unpack(py: Python<'_>, packed: &[u8]) -> PyResult<Self> {
        Ok(Self { inner: detached(py, || railvolt::Results::unpack(packed))? })
    }

    fn pack(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || self.inner.pack())
    }

    fn table_names(&self) -> Vec<&str> {
        self.inner.table_names().collect()
    }

    /// Each column under its heading.
    fn table(&self, py: Python<'_>, name: &str) -> PyResult<Vec<(String, Values)>> {
        let table = detached(py, || self.inner.table(name))?;
        let values_of = |column: &Column| match column {
            Column::Numbers(numbers) => {
                Ok(Values::Numbers(numbers.iter().flat_map(|own| own.to_ne_bytes()).collect()))
            }
            Column::Text(texts) => Ok(Values::Text(texts.clone())),
            _ => Err(PyTypeError::new_err("the table has a column of an unknown kind")),
        };
        table.columns().map(|(heading, column)| Ok((heading.into(), values_of(column)?))).collect()
    }

    fn figure_names(&self) -> Vec<&str> {
        self.inner.figure_names().collect()
    }

    fn figure(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        detached(py, || self.inner.figure(name))
    }

    fn file(&self, name: &str) -> Option<&[u8]> {
        self.inner.file(name)
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        detached(py, || self.inner.write(folder))
    }
}
