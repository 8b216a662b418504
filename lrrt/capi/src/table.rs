//! `lrrt_table`: one reference to a loaded table, and the names that it lends.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::ffi::c_char;

use lrrt::{Field, Kind, Table};

use crate::boundary::{Name, Out, answer, guard, items, required};
use crate::error::{Error, explain};
use crate::mapped::Mapped;
use crate::names::Names;
use crate::status::Status;

/// What a handle shares with its parsers.
pub(crate) enum Loaded {
    Mapped(Mapped),
    /// The caller keeps the bytes for as long as this lives.
    Borrowed(Table<'static>),
}

impl Loaded {
    pub(crate) fn table(&self) -> &Table<'_> {
        match self {
            Loaded::Mapped(mapped) => mapped.table(),
            Loaded::Borrowed(table) => table,
        }
    }
}

pub(crate) struct TableHandle {
    pub(crate) loaded: Arc<Loaded>,
    kinds: Names,
    displays: Names,
    fields: Names,
}

// The header lets threads share a table.
const _: fn(&TableHandle) -> &(dyn Send + Sync) = |handle| handle;

impl TableHandle {
    fn new(loaded: Loaded) -> Self {
        let (kinds, fields) = (loaded.table().kinds().count() as u32, loaded.table().fields().count() as u32);
        let loaded = Arc::new(loaded);
        TableHandle { loaded, kinds: Names::new(kinds), displays: Names::new(kinds), fields: Names::new(fields) }
    }
}

fn table_of(handle: Option<&TableHandle>) -> Result<&Table<'_>, Status> {
    Ok(required(handle)?.loaded.table())
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_open(path: Name, table: Out<*mut TableHandle>, error: Out<*mut Error>) -> Status {
    explain(error, || {
        let table = table.cleared()?;
        table.give(TableHandle::new(Loaded::Mapped(Mapped::open(path.get()?)?)));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lrrt_table_from_bytes(
    data: *const u8,
    length: usize,
    table: Out<*mut TableHandle>,
    error: Out<*mut Error>,
) -> Status {
    explain(error, || {
        let table = table.cleared()?;
        // SAFETY: the header has the caller keep the bytes until the table and its parsers are gone.
        let data = unsafe { items(data, length) }?;
        table.give(TableHandle::new(Loaded::Borrowed(Table::from_bytes(data)?)));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_close(table: Option<Box<TableHandle>>) {
    drop(table);
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_fingerprint(table: Option<&TableHandle>, fingerprint: Out<u64>) -> Status {
    answer(fingerprint, || Ok(table_of(table)?.fingerprint()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_require_fingerprint(table: Option<&TableHandle>, fingerprint: u64) -> Status {
    guard(|| Ok(table_of(table)?.require_fingerprint(fingerprint)?))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_has_lexer(table: Option<&TableHandle>, has_lexer: Out<bool>) -> Status {
    answer(has_lexer, || Ok(table_of(table)?.has_lexer()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_is_general(table: Option<&TableHandle>, is_general: Out<bool>) -> Status {
    answer(is_general, || Ok(table_of(table)?.is_general()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_kind_count(table: Option<&TableHandle>, count: Out<u32>) -> Status {
    answer(count, || Ok(required(table)?.kinds.count()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_field_count(table: Option<&TableHandle>, count: Out<u32>) -> Status {
    answer(count, || Ok(required(table)?.fields.count()))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_is_token(table: Option<&TableHandle>, kind: u32, is_token: Out<bool>) -> Status {
    answer(is_token, || {
        if kind >= required(table)?.kinds.count() {
            return Err(Status::INVALID_ARGUMENT);
        }
        Ok(table_of(table)?.is_token(Kind(kind)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_renamed_kind(table: Option<&TableHandle>, production: u32, kind: Out<u32>) -> Status {
    answer(kind, || Ok(table_of(table)?.renamed_kind(lrrt::Production(production)).map_or(crate::NONE, |kind| kind.0)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_kind_name(table: Option<&TableHandle>, kind: u32, name: Out<*const c_char>) -> Status {
    answer(name, || required(table)?.kinds.get(kind, table_of(table)?.name(Kind(kind))))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_display_name(table: Option<&TableHandle>, kind: u32, name: Out<*const c_char>) -> Status {
    answer(name, || required(table)?.displays.get(kind, table_of(table)?.display_name(Kind(kind))))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_field_name(table: Option<&TableHandle>, field: u32, name: Out<*const c_char>) -> Status {
    answer(name, || required(table)?.fields.get(field, table_of(table)?.field_name(Field(field))))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_find_token(table: Option<&TableHandle>, name: Name, kind: Out<u32>) -> Status {
    answer(kind, || table_of(table).and_then(|table| Ok(name.find(|name| table.token(name))?.0)))
}

#[unsafe(no_mangle)]
extern "C" fn lrrt_table_find_field(table: Option<&TableHandle>, name: Name, field: Out<u32>) -> Status {
    answer(field, || table_of(table).and_then(|table| Ok(name.find(|name| table.field(name))?.0)))
}
