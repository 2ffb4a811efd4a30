//! Takes tables out of the capsules of the Arrow PyCapsule interface, without copying their buffers.

use arrow_array::{
    RecordBatchReader,
    cast::AsArray,
    ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi},
    ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader},
    make_array,
};
use callout::{Limit, Limits};
use callout_base::Diagnostic;
use pyo3::{prelude::*, types::PyCapsule};

use super::column::ArrowColumn;
use crate::{
    extension::fault::{OrRaise, check_signals},
    worker::catch_panic,
};

pub fn read_stream(capsule: &Bound<'_, PyCapsule>, limits: &Limits) -> PyResult<Vec<ArrowColumn>> {
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: a capsule of this name holds an `ArrowArrayStream`. Moving it out leaves one that is marked as released.
    let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.cast().as_ptr()) };
    // A database runs its query now, and its threads may need the GIL.
    capsule.py().detach(|| catch_panic(|| drain(stream, limits)).map_err(unreadable).or_raise()?)
}

fn drain(stream: FFI_ArrowArrayStream, limits: &Limits) -> PyResult<Vec<ArrowColumn>> {
    let batches = RecordBatchStreamReader::try_new(stream).map_err(unreadable).or_raise()?;
    let schema = batches.schema();
    let names = schema.fields().iter().map(|field| field.name().clone());
    let mut columns: Vec<_> = names.map(|name| ArrowColumn { name, chunks: Vec::new() }).collect();
    let mut rows = 0;
    for batch in batches {
        check_signals()?;
        let batch = batch.map_err(unreadable).or_raise()?;
        // A stream need not end, so the limit is checked on the way.
        rows += batch.num_rows() as u64;
        limits.check(Limit::Rows, rows).or_raise()?;
        for (column, chunk) in columns.iter_mut().zip(batch.columns()) {
            column.chunks.push(chunk.clone());
        }
    }
    Ok(columns)
}

pub fn read_struct(schema: &Bound<'_, PyCapsule>, array: &Bound<'_, PyCapsule>) -> PyResult<Vec<ArrowColumn>> {
    let schema = schema.pointer_checked(Some(c"arrow_schema"))?.cast::<FFI_ArrowSchema>();
    let array = array.pointer_checked(Some(c"arrow_array"))?.cast::<FFI_ArrowArray>();
    // SAFETY: capsules of these names hold a schema and an array that fits it. The schema's outlives this call.
    let import = || unsafe { from_ffi(FFI_ArrowArray::from_raw(array.as_ptr()), schema.as_ref()) }.map(make_array);
    let array = catch_panic(import).map_err(unreadable).or_raise()?.map_err(unreadable).or_raise()?;
    let table = array.as_struct_opt().ok_or_else(|| unreadable("it is one column, and not a table")).or_raise()?;
    let columns = table.fields().iter().zip(table.columns());
    Ok(columns.map(|(field, chunk)| ArrowColumn { name: field.name().clone(), chunks: vec![chunk.clone()] }).collect())
}

fn unreadable(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::data(format!("the table cannot be read through Arrow: {cause}"))
}
