//! Values, and the functions that are built in. Types have been checked, so each gets what it takes.

use std::fmt;

#[derive(Clone)]
pub(crate) enum Value {
    Number(f64),
    Truth(bool),
    List(Vec<Value>),
    Matrix(Vec<Vec<f64>>),
}

use Value::{List, Matrix, Number, Truth};

/// `None` if the label is of a declared operator.
pub(crate) fn built_in(label: &str, operands: &[Value]) -> Option<Result<Value, String>> {
    Some(Ok(match (label, operands) {
        ("List", _) => List(operands.to_vec()),
        ("Add", [Number(one), Number(other)]) => Number(one + other),
        ("Multiply", [Number(one), Number(other)]) => Number(one * other),
        ("Less", [Number(one), Number(other)]) => Truth(one < other),
        ("Choose", [Truth(is_first), first, second]) => if *is_first { first } else { second }.clone(),
        ("Join", [List(one), List(other)]) => List([&one[..], other].concat()),
        ("Matrix", [List(rows)]) => return Some(matrix(rows)),
        ("Scale", [Number(factor), Matrix(rows)]) => {
            Matrix(rows.iter().map(|row| row.iter().map(|cell| factor * cell).collect()).collect())
        }
        ("Product", [Matrix(one), Matrix(other)]) => return Some(product(one, other)),
        _ => return None,
    }))
}

fn matrix(rows: &[Value]) -> Result<Value, String> {
    let number = |cell: &Value| if let Number(number) = cell { Some(*number) } else { None };
    let numbers =
        |row: &Value| if let List(cells) = row { cells.iter().filter_map(number).collect() } else { Vec::new() };
    let rows: Vec<Vec<f64>> = rows.iter().map(numbers).collect();
    if rows.is_empty() || rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err("a matrix needs rows of one length".to_owned());
    }
    Ok(Matrix(rows))
}

fn product(one: &[Vec<f64>], other: &[Vec<f64>]) -> Result<Value, String> {
    if one[0].len() != other.len() {
        return Err(format!("{} columns do not fit {} rows", one[0].len(), other.len()));
    }
    let cell = |row: &[f64], column: usize| row.iter().zip(other).map(|(own, theirs)| own * theirs[column]).sum();
    Ok(Matrix(one.iter().map(|row| (0..other[0].len()).map(|column| cell(row, column)).collect()).collect()))
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number(number) => write!(f, "{number}"),
            Truth(truth) => write!(f, "{truth}"),
            List(items) => write!(f, "[{}]", Vec::from_iter(items.iter().map(Value::to_string)).join(", ")),
            Matrix(rows) => {
                let row = |cells: &Vec<f64>| List(cells.iter().copied().map(Number).collect());
                write!(f, "matrix({})", List(rows.iter().map(row).collect()))
            }
        }
    }
}
