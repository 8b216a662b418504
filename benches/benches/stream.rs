//! A stream beside the same text in memory: in chunks, and through a pipe from another thread.

use std::io::Write;

use lrgen_benches::corpus;
use lrgen_benches::race::{Contender, take_turns};
use lrrt::{Parser, Stream};

/// Enough to make the start of a thread count for nothing.
const COPIES: usize = 10;

fn main() {
    let documents = corpus::files("json").join(&b","[..]);
    let text = [b"[", &vec![documents; COPIES].join(&b","[..])[..], b"]"].concat();
    let file = corpus::table("json");
    let stream = || Stream::new(Parser::new(file.table()));
    let in_chunks = |length: usize| {
        let mut stream = stream();
        text.chunks(length).all(|chunk| stream.feed(chunk, &mut ()).is_ok()) && stream.finish(&mut ()).is_ok()
    };
    let through_a_pipe = || {
        let (reader, mut writer) = std::io::pipe().expect("a pipe opens");
        std::thread::scope(|scope| {
            let text = &text;
            scope.spawn(move || writer.write_all(text));
            stream().read_from(reader, &mut ()).is_ok()
        })
    };
    let contenders = vec![
        Contender::new("in memory", || Parser::new(file.table()).recognize(&text).is_ok()),
        Contender::new("chunks of 64 KiB", || in_chunks(64 << 10)),
        Contender::new("chunks of 4 KiB", || in_chunks(4 << 10)),
        Contender::new("a pipe", through_a_pipe),
    ];
    print!("{}", take_turns("JSON stream", corpus::bytes(std::slice::from_ref(&text)), contenders));
}
