//! From nothing to one parsed line of Lua. We open, map and validate a table file, which is in the page cache.
//! LALRPOP compiles the regular expressions of its own lexer; with logos it has nothing to do at start-up.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use lrgen_benches::race::{Contender, race};
use lrgen_benches::released;
use lrgen_benches::tables::Variant;

const LINE: &str = r#"local total = price * (1 + rates["vat"]) -- gross"#;
/// One start is too short to time, and would pay for the caches that the contender before it emptied.
const STARTS: u64 = 100;

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let mut contenders = Vec::from([Variant::Default, Variant::SpeedOnText, Variant::Size].map(ours));
    if let Some(path) = released::table_path("lua") {
        contenders.push(starts(released::NAME, move |line| {
            let file = lrrt_released::MappedTable::open(&path);
            file.is_ok_and(|file| lrrt_released::Parser::new(file.table()).recognize(line).is_ok())
        }));
    }
    contenders.push(starts("LALRPOP, own lexer", peers::lalrpop::lua_with_own_lexer));
    print!("{}", race(criterion, "Lua start-up", Throughput::Elements(STARTS), contenders));
}

fn ours(variant: Variant) -> Contender<'static> {
    let path = variant.path("lua");
    starts(variant.label(), move |line| {
        let file = lrrt::MappedTable::open(&path).expect("run `make bench-tables` first");
        lrrt::Parser::new(file.table()).recognize(line).is_ok()
    })
}

fn starts(name: &str, accepts: impl Fn(&str) -> bool + 'static) -> Contender<'static> {
    Contender::new(name, move || (0..STARTS).all(|_| accepts(black_box(LINE))))
}
