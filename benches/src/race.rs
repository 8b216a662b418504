//! Times contenders against each other.
//!
//! Criterion times one after the other, which a noisy machine distorts. So the ratios come from rounds in which the
//! contenders take turns.
//!
//! `BENCH_ROUNDS=N` sets the most rounds; 1 only checks every contender. `BENCH_CRITERION=1` adds Criterion's own
//! measurements, which take far longer. An argument chooses the races that have it in their titles.

use std::sync::Once;
use std::time::Duration;

use criterion::{Criterion, Throughput};
use rustix::time::{ClockId, clock_gettime};

use crate::processor;

const MOST_ROUNDS: usize = 31;
const FEWEST_ROUNDS: usize = 3;
/// A contender that has had this many seconds, and its fewest rounds, sits out the rest.
const PATIENCE: f64 = 1.5;

/// A name, and one pass over the input that says whether the result was right.
pub struct Contender<'a> {
    name: String,
    pass: Box<dyn FnMut() -> bool + 'a>,
}

impl<'a> Contender<'a> {
    pub fn new(name: impl Into<String>, pass: impl FnMut() -> bool + 'a) -> Self {
        Contender { name: name.into(), pass: Box::new(pass) }
    }

    /// One that must accept each input. It owns them, so that it finds none in the cache from another's turn.
    pub fn each<T: 'a>(name: &str, mut inputs: Vec<T>, mut accepts: impl FnMut(&mut T) -> bool + 'a) -> Self {
        Contender::new(name, move || inputs.iter_mut().all(&mut accepts))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Makes one pass.
    pub fn passes(&mut self) -> bool {
        (self.pass)()
    }

    /// Makes one pass, which must be right.
    pub fn run(&mut self) {
        assert!(self.passes(), "{} got a wrong result", self.name);
    }
}

/// Has the contenders [take turns](take_turns), after Criterion has timed each if it was asked to.
pub fn race(criterion: &mut Criterion, title: &str, size: Throughput, mut contenders: Vec<Contender<'_>>) -> String {
    if std::env::var_os("BENCH_CRITERION").is_some() {
        let mut group = criterion.benchmark_group(title);
        group.throughput(size.clone()).sample_size(10);
        group.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
        for contender in &mut contenders {
            group.bench_function(contender.name.clone(), |bencher| bencher.iter(|| contender.run()));
        }
        group.finish();
    }
    take_turns(title, size, contenders)
}

/// Gives a table row for each contender: its speed, and its time over the first one's, as medians over the rounds.
pub fn take_turns(title: &str, size: Throughput, contenders: Vec<Contender<'_>>) -> String {
    take_turns_by(ClockId::Monotonic, title, size, contenders)
}

/// The same by this thread's processor time, which leaves out the turns of other programs.
pub fn take_turns_on_this_thread(title: &str, size: Throughput, contenders: Vec<Contender<'_>>) -> String {
    take_turns_by(ClockId::ThreadCPUTime, title, size, contenders)
}

fn take_turns_by(clock: ClockId, title: &str, size: Throughput, mut contenders: Vec<Contender<'_>>) -> String {
    static HEADING: Once = Once::new();
    if !is_chosen(title) {
        return String::new();
    }
    HEADING.call_once(|| println!("Processor: {}\n", processor::name()));
    let seconds = time_rounds(clock, &mut contenders);
    let row = |(contender, own): (&Contender<'_>, &Vec<f64>)| {
        let ratio = median(own.iter().zip(&seconds[0]).map(|(own, first)| own / first));
        format!("| {title} | {} | {} | {ratio:.2}× |\n", contender.name, speed(&size, median(own.iter().copied())))
    };
    contenders.iter().zip(&seconds).map(row).collect()
}

/// Whether the command line asks for the race called `title`.
pub fn is_chosen(title: &str) -> bool {
    let filter = std::env::args().nth(1).filter(|argument| !argument.starts_with('-'));
    filter.is_none_or(|filter| title.contains(&filter))
}

/// The seconds of each pass of each contender.
fn time_rounds(clock: ClockId, contenders: &mut [Contender<'_>]) -> Vec<Vec<f64>> {
    let wants_more = |own: &Vec<f64>| own.len() < FEWEST_ROUNDS || own.iter().sum::<f64>() < PATIENCE;
    let mut seconds = vec![Vec::new(); contenders.len()];
    for _ in 0..most_rounds() {
        if !seconds.iter().any(wants_more) {
            break;
        }
        for (index, (contender, own)) in contenders.iter_mut().zip(&mut seconds).enumerate() {
            // Every ratio needs the first one's time in the same round.
            if index == 0 || wants_more(own) {
                let start = clock_gettime(clock);
                contender.run();
                settle_the_heap();
                let taken = clock_gettime(clock) - start;
                own.push(taken.tv_sec as f64 + taken.tv_nsec as f64 / 1e9);
            }
        }
    }
    seconds
}

/// Glibc joins small freed blocks only when a large one is next asked for. A turn must pay for its own, and not leave
/// them to the next contender.
fn settle_the_heap() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(32 << 10)));
}

fn most_rounds() -> usize {
    let Ok(given) = std::env::var("BENCH_ROUNDS") else { return MOST_ROUNDS };
    given.parse().ok().filter(|&rounds| rounds > 0).expect("BENCH_ROUNDS is a positive number")
}

fn speed(size: &Throughput, seconds: f64) -> String {
    match *size {
        Throughput::Bytes(bytes) => format!("{:.1} MB/s", bytes as f64 / seconds / 1e6),
        Throughput::Elements(count @ 2..) => format!("{:.2} ns each", seconds * 1e9 / count as f64),
        _ => format!("{:.2?}", Duration::from_secs_f64(seconds)),
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
