//! A calculator with typed actions: `cargo run -p calculator -- '2 * max(3, pi)'`. With no formula, it is a
//! [prompt].

mod prompt;

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

use std::error::Error;

use lrrt::typed::Lexeme;

struct Arithmetic;

impl<'s> calc::Actions<'s> for Arithmetic {
    type Error = String;
    type Expr = f64;

    fn num(&mut self, num: Lexeme<'s>) -> Result<f64, String> {
        num.text.parse().map_err(|error| format!("{error}"))
    }

    fn var(&mut self, id: Lexeme<'s>) -> Result<f64, String> {
        if id.text == "pi" { Ok(std::f64::consts::PI) } else { Err(format!("`{}` is unknown", id.text)) }
    }

    fn call(&mut self, name: Lexeme<'s>, args: Vec<f64>) -> Result<f64, String> {
        match (name.text, &args[..]) {
            ("sqrt", [x]) => Ok(x.sqrt()),
            ("max", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::max)),
            _ => Err(format!("there is no `{}` of {} arguments", name.text, args.len())),
        }
    }

    fn pow(&mut self, left: f64, right: f64) -> Result<f64, String> {
        Ok(left.powf(right))
    }

    fn neg(&mut self, operand: f64) -> Result<f64, String> {
        Ok(-operand)
    }

    fn mul(&mut self, left: f64, right: f64) -> Result<f64, String> {
        Ok(left * right)
    }

    fn div(&mut self, left: f64, right: f64) -> Result<f64, String> {
        if right == 0.0 { Err("division by zero".to_owned()) } else { Ok(left / right) }
    }

    fn add(&mut self, left: f64, right: f64) -> Result<f64, String> {
        Ok(left + right)
    }

    fn sub(&mut self, left: f64, right: f64) -> Result<f64, String> {
        Ok(left - right)
    }
}

fn evaluate(formula: &str) -> Result<f64, Box<dyn Error>> {
    let table = calc::table()?;
    Ok(calc::parse_expr(&mut lrrt::Parser::new(&table), formula, &mut Arithmetic)?)
}

fn main() -> std::process::ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let result = if words.is_empty() {
        prompt::run(std::io::stdin().lock(), std::io::stdout())
    } else {
        evaluate(&words.join(" ")).map(|value| println!("{value}"))
    };
    if let Err(error) = result {
        eprintln!("{error}");
        return std::process::ExitCode::FAILURE;
    }
    std::process::ExitCode::SUCCESS
}

#[test]
fn formulas_have_values_and_failures_have_places() {
    assert_eq!(evaluate("-2 ^ 2 + max(1, sqrt(9), 2) * (8 - 4 - 2)").unwrap(), 2.0);
    assert_eq!(evaluate("1 +\n 2 / (3 - 3)").unwrap_err().to_string(), "2:2: division by zero");
    assert!(evaluate("1 +").unwrap_err().to_string().starts_with("1:4: unexpected end of input"));
}
