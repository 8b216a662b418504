//! A table that owns its bytes, with its names as Python strings, so that reading a name makes no object.

use std::collections::HashMap;

use lrrt::{Field, Kind, LoadError, Table};
use pyo3::prelude::*;
use pyo3::types::PyString;

self_cell::self_cell!(
    struct OwnedTable {
        owner: Box<[u8]>,
        #[covariant]
        dependent: Table,
    }
);

/// What a Python `Table` shares with its trees.
pub(crate) struct Loaded {
    table: OwnedTable,
    kinds: Vec<KindNames>,
    fields: Vec<Py<PyString>>,
    /// Several alternatives can have one label. The first of their kinds stands for them all.
    first_by_name: HashMap<String, Kind>,
}

pub(crate) struct KindNames {
    pub(crate) name: Py<PyString>,
    pub(crate) rule: Option<Py<PyString>>,
    pub(crate) first_namesake: Kind,
}

impl Loaded {
    pub(crate) fn new(py: Python<'_>, bytes: &[u8]) -> Result<Self, LoadError> {
        let owned = OwnedTable::try_new(bytes.into(), |bytes| Table::from_bytes(bytes))?;
        let table = owned.borrow_dependent();
        let string = |name: &str| PyString::intern(py, name).unbind();
        let mut first_by_name = HashMap::new();
        let mut kinds = Vec::new();
        for kind in table.kinds() {
            let name = table.name(kind);
            let first_namesake = *first_by_name.entry(name.to_owned()).or_insert(kind);
            kinds.push(KindNames { name: string(name), rule: table.rule_name(kind).map(string), first_namesake });
        }
        let fields = table.fields().map(|field| string(table.field_name(field))).collect();
        Ok(Loaded { table: owned, kinds, fields, first_by_name })
    }

    pub(crate) fn table(&self) -> &Table<'_> {
        self.table.borrow_dependent()
    }

    pub(crate) fn names(&self, kind: Kind) -> Option<&KindNames> {
        self.kinds.get(kind.0 as usize)
    }

    pub(crate) fn field_name(&self, field: Field) -> Option<&Py<PyString>> {
        self.fields.get(field.0 as usize)
    }

    pub(crate) fn first_named(&self, name: &str) -> Option<Kind> {
        self.first_by_name.get(name).copied()
    }
}
