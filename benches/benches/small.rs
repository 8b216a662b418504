//! Many different small inputs, from text to acceptance, against the released runtime. They are phrases of the real
//! files, so whatever a parse costs before its first token shows here.

use std::collections::HashSet;
use std::ops::Range;

use criterion::{Criterion, Throughput};
use lrgen_benches::race::{Contender, race};
use lrgen_benches::tables::Variant;
use lrgen_benches::{corpus, ours, released};
use lrrt::Parser;

/// A name, the lengths that it stands for, and the most inputs of that size.
const SIZES: [(&str, Range<usize>, usize); 2] = [("100 bytes", 70..130, 5000), ("2 KB", 1500..2600, 500)];

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    for name in ["JSON", "Lua"] {
        let language = name.to_lowercase();
        let files = corpus::files(&language);
        for (size, lengths, most) in SIZES {
            let texts = spread(phrases(&language, &files, &lengths), most);
            released::assert_same_trees(&language, &texts);
            let count = Throughput::Elements(texts.len() as u64);
            let title = format!("{name}, {} inputs of {size}", texts.len());

            let mut reused = Vec::from(ours::warm_and_first(&language, Variant::Default, &texts, ours::recognize));
            reused.extend(released::recognize(&language, &texts));
            print!("{}", race(criterion, &format!("{title}, one parser"), count.clone(), reused));

            let with_new_parser = |old: &mut Parser<'_>, text: &[u8]| Parser::new(old.table()).recognize(text).is_ok();
            let mut fresh: Vec<Contender<'_>> =
                ours::warm_and_first(&language, Variant::Default, &texts, with_new_parser).into();
            fresh.extend(released::recognize_with_new_parsers(&language, &texts));
            print!("{}", race(criterion, &format!("{title}, a parser each"), count, fresh));
        }
    }
}

/// The nodes of `files` that have one of the `lengths` and are sentences themselves. None overlaps or equals another.
fn phrases<'a>(language: &str, files: &'a [Vec<u8>], lengths: &Range<usize>) -> Vec<&'a [u8]> {
    let file = corpus::table(language);
    let mut parser = Parser::new(file.table());
    let (mut phrases, mut seen) = (Vec::new(), HashSet::new());
    for text in files {
        let tree = parser.parse_tree(text).expect("the corpus is valid");
        let mut free_until = text.len();
        // Backwards, a node comes before those inside it.
        for span in tree.postorder().rev().filter(|node| !node.is_token()).map(|node| node.span()) {
            let phrase = &text[span.clone()];
            // JSON's lone strings would time only the lexer.
            let fits = span.end <= free_until && lengths.contains(&span.len()) && !phrase.starts_with(b"\"");
            if fits && parser.recognize(phrase).is_ok() && seen.insert(phrase) {
                free_until = span.start;
                phrases.push(phrase);
            }
        }
    }
    phrases
}

/// At most `most` of `phrases`, evenly from all of them.
fn spread(phrases: Vec<&[u8]>, most: usize) -> Vec<Vec<u8>> {
    let count = most.min(phrases.len());
    (0..count).map(|index| phrases[index * phrases.len() / count].to_vec()).collect()
}
