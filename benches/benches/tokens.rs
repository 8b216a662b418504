//! From an array of tokens to acceptance, against Bison's parser of the same rules.
//!
//! Both sides get the tokens that our parser shifted, so C's typedef names and SQL's soft keywords are already
//! settled. The SQL is generated; the Lua and the C are real. Every contender gets only the files that the table for
//! speed was not trained on.

use criterion::{Criterion, Throughput};
use lrgen_benches::race::race;
use lrgen_benches::tables::Variant;
use lrgen_benches::{corpus, ours, with_bison};

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    for name in ["Lua", "SQL", "C11"] {
        let language = name.to_lowercase();
        let files = corpus::held_out(corpus::settled_kinds(&language));
        // Ratios are to the first row, so each table leads a race of its own.
        for (variant, title) in [(Variant::Default, "tokens"), (Variant::SpeedOnTokens, "tokens, for speed")] {
            let mut contenders = Vec::from(ours::warm_and_first(&language, variant, &files, ours::tokens));
            // SAFETY: the kinds are this language's.
            contenders.extend(unsafe { with_bison::tokens(&language, &files) });
            let size = Throughput::Elements(corpus::token_count(&files));
            print!("{}", race(criterion, &format!("{name} {title}"), size, contenders));
        }
    }
}
