//! Prints a comparison in each format.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Compared, Measured};
use crate::base::text::escape_controls;
use crate::cli::arguments::CompareFormat;
use crate::cli::chart;
use crate::{Method, Statistics};

pub(super) fn print(out: &mut impl Write, format: CompareFormat, all: &[Compared]) -> io::Result<()> {
    let records =
        || all.iter().flat_map(|compared| compared.results.iter().map(move |result| record(compared, result)));
    match format {
        CompareFormat::Table => table(out, all),
        CompareFormat::Json => writeln!(out, "{:#}", Value::Array(records().collect())),
        CompareFormat::Csv => {
            writeln!(out, "{}", COLUMNS.join(","))?;
            records()
                .try_for_each(|record| writeln!(out, "{}", COLUMNS.map(|column| csv_field(&record[column])).join(",")))
        }
        CompareFormat::Svg => {
            let series = |compared: &Compared| {
                let name = std::path::Path::new(&compared.name)
                    .file_name()
                    .map_or(compared.name.clone(), |name| name.to_string_lossy().into_owned());
                (name, compared.results.iter().map(|result| (result.method, result.statistics)).collect())
            };
            out.write_all(chart::sizes(&all.iter().map(series).collect::<Vec<_>>()).as_bytes())
        }
    }
}

const COLUMNS: [&str; 12] = [
    "grammar",
    "method",
    "states",
    "rows",
    "bytes",
    "shift_reduce",
    "reduce_reduce",
    "seconds",
    "states_ratio",
    "bytes_ratio",
    "differs_from_lr1",
    "example",
];

impl Compared {
    /// Against LALR, or else against the first method.
    fn ratio(&self, result: &Measured, measure: fn(Statistics) -> usize) -> Option<f64> {
        let base = self.results.iter().find(|other| other.method == Method::Lalr).unwrap_or(&self.results[0]);
        Some(measure(result.statistics?) as f64 / measure(base.statistics?) as f64)
    }

    fn ratios(&self, result: &Measured) -> [Option<f64>; 2] {
        [self.ratio(result, |statistics| statistics.states), self.ratio(result, |statistics| statistics.bytes)]
    }
}

fn record(compared: &Compared, result: &Measured) -> Value {
    let count = |measure: fn(Statistics) -> usize| result.statistics.map(measure);
    let rounded = |value: f64| (value * 1e4).round() / 1e4;
    let [states_ratio, bytes_ratio] = compared.ratios(result).map(|ratio| ratio.map(rounded));
    let difference = compared.difference.as_ref().filter(|_| result.method == Method::Lalr);
    json!({
        "grammar": compared.name,
        "method": result.method.to_string(),
        "states": count(|statistics| statistics.states),
        "rows": count(|statistics| statistics.rows),
        "bytes": count(|statistics| statistics.bytes),
        "shift_reduce": count(|statistics| statistics.shift_reduce),
        "reduce_reduce": count(|statistics| statistics.reduce_reduce),
        "seconds": (result.seconds * 1e6).round() / 1e6,
        "states_ratio": states_ratio,
        "bytes_ratio": bytes_ratio,
        "differs_from_lr1": difference.is_some(),
        "example": difference.and_then(|difference| difference.input.as_ref()).map(|input| input.join(" ")),
        "explanation": difference.map(|difference| &difference.explanation),
        "note": result.statistics.is_none().then_some("stopped at the state limit"),
    })
}

/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
fn csv_field(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => {
            let text = format!("{}{text}", if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" });
            if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
        }
        other => other.to_string(),
    }
}

fn table(out: &mut impl Write, all: &[Compared]) -> io::Result<()> {
    let times = |ratio: Option<f64>| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}×"));
    let mut lines = vec![
        ["grammar", "method", "states", "ratio", "rows", "bytes", "ratio", "s/r", "r/r", "seconds"].map(String::from),
    ];
    for compared in all {
        for (index, result) in compared.results.iter().enumerate() {
            let counts = result.statistics.map(|own| {
                [own.states, own.rows, own.bytes, own.shift_reduce, own.reduce_reduce].map(|count| count.to_string())
            });
            let [states, rows, bytes, shifts, reductions] =
                counts.unwrap_or(["over limit", "", "", "", ""].map(String::from));
            let (name, [by_states, by_bytes]) = (
                if index == 0 { escape_controls(&compared.name) } else { String::new() },
                compared.ratios(result).map(times),
            );
            lines.push([
                name,
                result.method.to_string(),
                states,
                by_states,
                rows,
                bytes,
                by_bytes,
                shifts,
                reductions,
                format!("{:.3}", result.seconds),
            ]);
        }
    }
    for (index, result) in
        all.first().filter(|_| all.len() > 1).into_iter().flat_map(|first| first.results.iter().enumerate())
    {
        let mean = |which: usize| {
            let logarithms: Vec<f64> = all
                .iter()
                .filter_map(|compared| compared.ratios(&compared.results[index])[which])
                .map(f64::ln)
                .collect();
            times((!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()))
        };
        lines.push(
            [
                if index == 0 { "geometric mean" } else { "" },
                &result.method.to_string(),
                "",
                &mean(0),
                "",
                "",
                &mean(1),
                "",
                "",
                "",
            ]
            .map(String::from),
        );
    }
    let widths: [usize; 10] =
        std::array::from_fn(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0));
    for line in lines.iter().filter(|_| !all.is_empty()) {
        let cell = |(column, (text, width)): (usize, (&String, usize))| {
            if column < 2 { format!("{text:<width$}") } else { format!("{text:>width$}") }
        };
        writeln!(out, "{}", line.iter().zip(widths).enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end())?;
    }
    for (name, difference) in all.iter().filter_map(|compared| Some((&compared.name, compared.difference.as_ref()?))) {
        writeln!(out, "\n{}: LALR behaves differently from LR(1)", escape_controls(name))?;
        if let Some(input) = &difference.input {
            writeln!(out, "  input: {}", escape_controls(&input.join(" ")))?;
        }
        writeln!(out, "  {}", escape_controls(&difference.explanation))?;
    }
    Ok(())
}
