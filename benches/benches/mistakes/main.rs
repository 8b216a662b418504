//! What errors say and how recovery goes on, after the mistakes that people make in real Lua, Python and JSON.
//!
//! `cargo bench --bench mistakes -- [COUNT]`. With `MISTAKES_SHOWN=1` it prints those that went wrong.

mod damage;

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use damage::{Damaged, MISTAKES, Mistake, Sample};
use lrgen_benches::corpus;
use lrrt::{Edit, Parser, Position, Repair, Table};

const SEED: u64 = 1;
/// Larger files would only take longer.
const MOST_BYTES: usize = 200_000;

#[derive(Default)]
struct Tally {
    count: usize,
    one_error: usize,
    over_three: usize,
    as_wanted: usize,
    with_opener: usize,
    by_luac: usize,
    seconds: f64,
}

fn main() {
    let count = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(500);
    println!(
        "| Language | Mistake | One error | Over three | As wanted | Mean time | Notes |\n|---|---|---|---|---|---|---|"
    );
    for language in ["lua", "python", "json"] {
        let (file, texts) = (corpus::table(language), corpus::files(language));
        let table = file.table();
        let samples: Vec<Sample<'_>> =
            texts.iter().filter(|text| text.len() <= MOST_BYTES).filter_map(|text| Sample::new(table, text)).collect();
        for mistake in MISTAKES {
            let (mut rng, mut tally) = (fastrand::Rng::with_seed(SEED), Tally::default());
            while tally.count < count {
                if let Some(damaged) = samples[rng.usize(..samples.len())].damage(table, mistake, &mut rng) {
                    tally.add(table, language, mistake, &damaged);
                }
            }
            tally.print(language, mistake);
        }
    }
}

impl Tally {
    fn add(&mut self, table: &Table<'_>, language: &str, mistake: Mistake, damaged: &Damaged) {
        let (mut parser, start) = (Parser::new(table), Instant::now());
        let (_, repairs) = parser.recover_tree(&damaged.text).expect("no limit is reached");
        let Some(first) = repairs.first().map(Repair::error) else { return };
        self.seconds += start.elapsed().as_secs_f64();
        let (line, is_one) = (Position::of(&damaged.text, damaged.at).line, repairs.len() == 1);
        let is_in_line = |landmark: Option<&lrrt::Landmark>| {
            landmark.and_then(lrrt::Landmark::position).is_some_and(|place| place.line == line)
        };
        parser.find_openers();
        let plain = parser.recognize(&damaged.text).expect_err("recovery found an error");
        let as_wanted = match mistake {
            Mistake::UnclosedString => {
                is_one && is_in_line(first.unfinished()) && first.message().to_string().contains("STRING")
            }
            Mistake::BadEscape => is_one && first.span().start == damaged.at,
            Mistake::MissingCloser => is_in_line(plain.opener()),
            Mistake::CutShort => is_one && repairs[0].edits().iter().all(|edit| matches!(edit, Edit::Insert(_))),
            Mistake::MisspelledKeyword => is_one && first.span().start == damaged.at,
            Mistake::DeletedLine | Mistake::OneToken => repairs.len() <= 3,
        };
        let lacks_opener = mistake == Mistake::MissingCloser && plain.opener().is_none();
        if (!as_wanted || repairs.len() > 3) && std::env::var_os("MISTAKES_SHOWN").is_some() {
            let source = String::from_utf8_lossy(&damaged.text);
            let shown: String = source.lines().nth(line - 1).unwrap_or("").chars().take(110).collect();
            let repairs: Vec<String> =
                repairs.iter().map(|repair| format!("{:.50} => {repair}", repair.error().to_string())).collect();
            eprintln!(
                "{language} {mistake:?} {lacks_opener} {line}: {shown}\n    {} {:?}",
                repairs.len(),
                &repairs[..repairs.len().min(3)]
            );
        }
        self.count += 1;
        self.one_error += usize::from(is_one);
        self.over_three += usize::from(repairs.len() > 3);
        self.as_wanted += usize::from(as_wanted);
        self.with_opener += usize::from(!lacks_opener);
        self.by_luac += usize::from(
            language == "lua" && mistake == Mistake::MissingCloser && opener_by_luac(&damaged.text) == Some(line),
        );
    }

    fn print(&self, language: &str, mistake: Mistake) {
        let share = |part: usize| format!("{:.1}%", 100.0 * part as f64 / self.count as f64);
        let notes = match (mistake, language) {
            (Mistake::MissingCloser, "lua") => {
                format!("{} have an opener; luac's is right in {}", share(self.with_opener), share(self.by_luac))
            }
            (Mistake::MissingCloser, _) => format!("{} have an opener", share(self.with_opener)),
            _ => String::new(),
        };
        let shares = [self.one_error, self.over_three, self.as_wanted].map(share).join(" | ");
        println!(
            "| {language} | {mistake:?} | {shares} | {:.2} ms | {notes} |",
            self.seconds * 1e3 / self.count as f64
        );
    }
}

/// The line that `luac` blames: that of "to close … at line", which it leaves out if that is the error's own.
fn opener_by_luac(text: &[u8]) -> Option<usize> {
    let luac = Command::new("luac5.4").args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut luac = luac.expect("install lua5.4");
    // It stops reading at the error.
    let _ = luac.stdin.take()?.write_all(text);
    let message = String::from_utf8_lossy(&luac.wait_with_output().ok()?.stderr).into_owned();
    let (_, after) = message.split_once(" at line ").or_else(|| message.split_once("stdin:"))?;
    after.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
}
