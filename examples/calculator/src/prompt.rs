//! Reads formulas line by line, and asks for another line while one is incomplete.

use std::error::Error;
use std::io::{BufRead, Write};

use lrrt::{Parser, Status, Stream};

use crate::{Arithmetic, calc};

pub(crate) fn run(input: impl BufRead, mut output: impl Write) -> Result<(), Box<dyn Error>> {
    let table = calc::table()?;
    let mut stream = Stream::new(Parser::new(&table));
    let mut actions = calc::Streamed::new(Arithmetic);
    let mut evaluator = actions.evaluator();
    let (mut lines, mut is_inside) = (input.lines(), false);
    loop {
        write!(output, "{} ", if is_inside { '.' } else { '>' })?;
        output.flush()?;
        let wants_more = match lines.next().transpose()? {
            None if !is_inside => return Ok(writeln!(output)?),
            Some(line) if !is_inside && line.trim().is_empty() => continue,
            Some(line) => stream.feed(line + "\n", &mut evaluator).map(|()| stream.status() == Status::Incomplete),
            None => Ok(false),
        };
        is_inside = wants_more == Ok(true);
        if is_inside {
            continue;
        }
        match wants_more.and_then(|_| stream.finish(&mut evaluator)).and_then(|()| evaluator.finish_expr()) {
            Ok(value) => writeln!(output, "{value}")?,
            Err(error) => writeln!(output, "{error}")?,
        }
        stream.reset();
    }
}

#[test]
fn an_incomplete_formula_goes_on_in_the_next_line() {
    let mut output = Vec::new();
    run("1 + 2\n\nmax(1,\n 7) *\n2\n1 +\n 2 / 0\n1 2\n(".as_bytes(), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    let lines: Vec<&str> = output.lines().map(|line| line.split(';').next().unwrap()).collect();
    let wanted = [
        "> 3",
        "> > . . 14",
        "> . 2:2: division by zero",
        "> 1:3: unexpected NUM",
        "> . 2:1: unexpected end of input",
        "> ",
    ];
    assert_eq!(lines, wanted);
}
