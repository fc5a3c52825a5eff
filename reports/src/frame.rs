//! Tables as polars data frames, and from there as CSV and Parquet.

use polars::prelude::{Column, CsvWriter, DataFrame, ParquetCompression, ParquetWriter, PolarsError, SerWriter};

use crate::Error;
use crate::records::Cell;
use crate::table::Table;

impl Table {
    /// The table as CSV.
    pub fn into_csv(self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        CsvWriter::new(&mut bytes).finish(&mut self.defused().frame()?).map_err(refused)?;
        Ok(bytes)
    }

    /// The table as Parquet.
    pub fn parquet(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        let writer = ParquetWriter::new(&mut bytes).with_compression(ParquetCompression::Snappy);
        writer.finish(&mut self.frame()?).map_err(refused)?;
        Ok(bytes)
    }

    fn frame(&self) -> Result<DataFrame, Error> {
        let columns = self.columns.iter().map(|(name, cells)| typed_column(name, cells)).collect();
        DataFrame::new(self.height(), columns).map_err(refused)
    }
}

/// A column of the narrowest type that holds every cell.
fn typed_column(name: &str, cells: &[Cell]) -> Column {
    fn all<T>(cells: &[Cell], read: impl Fn(&Cell) -> Option<T>) -> Option<Vec<Option<T>>> {
        cells.iter().map(|cell| if cell.is_empty() { Some(None) } else { read(cell).map(Some) }).collect()
    }
    let name = name.into();
    if cells.iter().any(|cell| !cell.is_empty()) {
        if let Some(counts) = all(cells, |cell| if let Cell::Integer(count) = cell { Some(*count) } else { None }) {
            return Column::new(name, counts);
        }
        if let Some(reals) = all(cells, |cell| matches!(cell, Cell::Integer(_) | Cell::Real(_)).then(|| cell.number()))
        {
            return Column::new(name, reals);
        }
        if let Some(flags) = all(cells, |cell| if let Cell::Flag(flag) = cell { Some(*flag) } else { None }) {
            return Column::new(name, flags);
        }
    }
    Column::new(name, cells.iter().map(|cell| (!cell.is_empty()).then(|| cell.to_string())).collect::<Vec<_>>())
}

fn refused(error: PolarsError) -> Error {
    Error::Table(error.to_string())
}
