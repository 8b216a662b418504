//! From Python's standard library in memory to trees, against CPython's `ast.parse` and tree-sitter. All three
//! allocate and free each tree.
//!
//! The work is not quite the same: `ast.parse` also decodes literals, and its nodes are Python objects.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use criterion::Criterion;
use lrgen_benches::corpus;
use lrgen_benches::race::{Contender, race};
use lrrt::Parser;
use peers::tree_sitter::TreeSitter;

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let file = corpus::table("python");
    let mut parser = Parser::new(file.table());
    let mut tree_sitter = TreeSitter::python();
    // Tree-sitter would be timed recovering from what it takes for errors.
    let (files, refused): (Vec<_>, Vec<_>) =
        corpus::files("python").into_iter().partition(|text| tree_sitter.accepts(text));
    let mut cpython = CPython::start(&files);
    let version = cpython.answer();
    let contenders = vec![
        Contender::new("lrrt", || files.iter().all(|text| std::hint::black_box(parser.parse_tree(text)).is_ok())),
        Contender::new("ast.parse", || cpython.parse_all() == files.len()),
        Contender::new("tree-sitter", || files.iter().all(|text| tree_sitter.accepts(text))),
    ];
    let rows = race(criterion, "Python tree", corpus::bytes(&files), contenders);
    println!(
        "Python: {} files of {} bytes, and CPython {version}. Tree-sitter refuses {} more, which all sides leave out.",
        files.len(),
        files.iter().map(Vec::len).sum::<usize>(),
        refused.len(),
    );
    print!("\n{rows}");
}

/// Reads the files, says its version, and then makes one pass for each line of input. Without the cycle collector,
/// which finds nothing here, `ast.parse` is quicker.
const SERVER: &str = "
import ast, gc, platform, sys
gc.disable()
pipe = sys.stdin.buffer
files = [pipe.read(int(pipe.readline())) for _ in range(int(pipe.readline()))]
print(platform.python_version(), flush=True)
for _ in pipe:
    print(sum(isinstance(ast.parse(text), ast.Module) for text in files), flush=True)
";

/// One `python3` for all passes, so that neither its start nor reading the files is timed.
struct CPython {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl CPython {
    fn start(files: &[Vec<u8>]) -> Self {
        let mut command = Command::new("python3");
        command.args(["-W", "ignore", "-c", SERVER]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().expect("python3 starts");
        let answers = BufReader::new(process.stdout.take().expect("the output is piped"));
        let mut cpython = CPython { process, answers };
        cpython.send(format!("{}\n", files.len()));
        for text in files {
            cpython.send(format!("{}\n", text.len()));
            cpython.send(text);
        }
        cpython
    }

    /// Says how many files it parsed.
    fn parse_all(&mut self) -> usize {
        self.send("\n");
        self.answer().parse().expect("python3 accepts the corpus")
    }

    fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.process.stdin.as_mut().expect("the input is piped").write_all(bytes.as_ref()).expect("python3 reads");
    }

    fn answer(&mut self) -> String {
        let mut line = String::new();
        self.answers.read_line(&mut line).expect("python3 answers");
        line.trim_end().to_owned()
    }
}

impl Drop for CPython {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}
