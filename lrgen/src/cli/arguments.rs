//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::{Form, Limits, Method, Optimize};

const MOST_INPUT_BYTES: u64 = 8 << 30;

/// An LR parser generator: the behaviour of canonical LR(1), in binary tables smaller than LALR's.
#[derive(Parser)]
#[command(
    name = "lrgen",
    version,
    after_help = "Exit status: 0 success; 1 a grammar, table or input was refused; 2 wrong usage or an I/O failure."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    /// Also look for SDF2 modules under this folder
    #[arg(short = 'I', long = "include", global = true, value_name = "DIR")]
    pub(super) folders: Vec<PathBuf>,
    /// The top module of an SDF2 definition [default: Main, or else the first]
    #[arg(long, global = true, value_name = "NAME", hide_short_help = true)]
    pub(super) module: Option<String>,
    #[command(flatten)]
    pub(super) limits: LimitArguments,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Build a grammar's table
    Build(Build),
    /// Say what is wrong with grammars, and which class each is in
    Check(Check),
    /// Parse inputs with a table or a grammar
    Parse(Parse),
    /// Compare the sizes of LALR, canonical LR(1) and NF3 tables
    Compare(Compare),
    /// Describe a table
    Inspect(Inspect),
    /// Write a grammar in another form
    Transform(Transform),
    /// Find phrases that fit a pattern with holes, and rewrite them
    Search(Search),
    /// Write a web page of diagrams, conflicts, sizes and classes
    Report(Report),
    /// Write a Rust module of typed actions and views, and its table beside it
    Rust(Rust),
    /// Write a parser in C from a yacc file and its actions, as yacc and Bison do
    Yacc(Box<super::yacc::Yacc>),
    /// Write a C header of a grammar's token and rule numbers
    Header(Header),
    /// Print a script that completes this command in a shell
    Completions(Completions),
    /// Print the manual page, in roff
    Man,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitArguments {
    /// How many bytes a grammar's file may have
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().grammar_bytes, hide_short_help = true)]
    max_grammar_bytes: u64,
    /// How deeply a grammar's groups and parameters may nest
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().nesting, hide_short_help = true)]
    max_nesting: usize,
    /// How many symbols a grammar may expand to
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().expansion, hide_short_help = true)]
    max_expansion: usize,
    /// How many states the lexer may have
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().lexer_states, hide_short_help = true)]
    max_lexer_states: usize,
    /// How many states the parser may have
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().states, hide_short_help = true)]
    max_states: usize,
    /// How many words of several tokens `%lookahead` may study
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().lookahead_words, hide_short_help = true)]
    max_lookahead_words: usize,
    /// How many reports of conflicts get an example
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().examples, hide_short_help = true)]
    max_examples: usize,
}

impl From<LimitArguments> for Limits {
    fn from(given: LimitArguments) -> Self {
        Limits {
            grammar_bytes: given.max_grammar_bytes,
            nesting: given.max_nesting,
            expansion: given.max_expansion,
            lexer_states: given.max_lexer_states,
            states: given.max_states,
            lookahead_words: given.max_lookahead_words,
            examples: given.max_examples,
        }
    }
}

#[derive(Args)]
pub(super) struct Build {
    /// A grammar file
    pub(super) grammar: PathBuf,
    /// Where to write the table [default: the grammar's name with .lrt]
    #[arg(short, long, value_name = "TABLE")]
    pub(super) output: Option<PathBuf>,
    /// The construction
    #[arg(long, default_value_t)]
    pub(super) method: Method,
    /// Favour a small table or a fast one
    #[arg(long, value_enum, value_name = "FOR", default_value_t)]
    pub(super) optimize: Optimize,
    /// Typical input for `--optimize speed` to learn from: a file, or a folder of them
    #[arg(long, value_name = "PATH")]
    pub(super) train: Vec<PathBuf>,
    /// A start symbol beside the grammar's own; the first becomes the default
    #[arg(long, value_name = "RULE")]
    pub(super) start: Vec<String>,
    /// Also take `$name:rule` for any phrase of a rule, and make every rule a start
    #[arg(long)]
    pub(super) sentential: bool,
}

#[derive(Args)]
pub(super) struct Search {
    /// A grammar file
    pub(super) grammar: PathBuf,
    /// A phrase with holes: `$name`, `$name:rule`, `$name...` for a run of a list, `$_` for anything, `$$` for a `$`
    #[arg(allow_hyphen_values = true)]
    pub(super) pattern: String,
    /// Files, and folders less what .gitignore names; none, or -, is standard input
    #[arg(value_name = "PATH")]
    pub(super) files: Vec<PathBuf>,
    /// In folders, search only the files that match this, or with `!` before it, not those
    #[arg(long, value_name = "GLOB")]
    pub(super) glob: Vec<String>,
    /// Read the pattern as this rule, and match only where it can stand
    #[arg(long = "as", value_name = "RULE")]
    pub(super) rule: Option<String>,
    /// Print each input with this in place of the matches; `$name` is what a hole took
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    pub(super) replace: Option<String>,
    /// Print the changes as a unified diff instead
    #[arg(long, requires = "replace", conflicts_with_all = ["write", "format"])]
    pub(super) diff: bool,
    /// Change the files instead
    #[arg(long, requires = "replace", requires = "files", conflicts_with = "format")]
    pub(super) write: bool,
    /// How to print the matches
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: MatchFormat,
    #[command(flatten)]
    pub(super) types: Types,
    /// How many bytes an input may have
    #[arg(long, value_name = "N", default_value_t = MOST_INPUT_BYTES, help_heading = "Limits", hide_short_help = true)]
    pub(super) max_input_bytes: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum MatchFormat {
    /// `file:line:column: text`
    Text,
    /// One object a match
    Json,
}

#[derive(Args)]
pub(super) struct Types {
    /// For a grammar with `%typed`: the type that each input must have
    #[arg(long, value_name = "TYPE")]
    pub(super) expect: Option<String>,
    /// Give the tokens with this text this type; give it again for another type
    #[arg(long, value_name = "TEXT:TYPE")]
    pub(super) assume: Vec<String>,
    /// How many types a phrase may have [default: 256]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    pub(super) max_types: Option<usize>,
}

#[derive(Args)]
pub(super) struct Check {
    /// Grammar files
    #[arg(required = true, value_name = "GRAMMAR")]
    pub(super) grammars: Vec<PathBuf>,
    /// Say why each misses the next simpler class
    #[arg(long)]
    pub(super) why: bool,
}

#[derive(Args)]
pub(super) struct Parse {
    /// A table, or a grammar to build one from
    #[arg(value_name = "TABLE|GRAMMAR")]
    pub(super) parser: PathBuf,
    /// The inputs, or folders of them; none, or -, is standard input
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Start at this rule: any of a grammar's, or one of a table's start symbols
    #[arg(long, value_name = "RULE")]
    pub(super) start: Option<String>,
    /// How to print the trees [default: tree, or sexp with --lines]
    #[arg(long)]
    pub(super) format: Option<TreeFormat>,
    /// The input is token names separated by blanks, spelled as in the grammar
    #[arg(long)]
    pub(super) tokens: bool,
    /// Each line is an input of its own
    #[arg(long)]
    pub(super) lines: bool,
    #[command(flatten)]
    pub(super) types: Types,
    /// Go on after syntax errors: report each with its repair, and print the tree
    #[arg(long)]
    pub(super) recover: bool,
    /// Show each step: the stack, the next token and the action
    #[arg(long)]
    pub(super) trace: bool,
    /// Parse by recursive descent over the grammar's third normal form, and not by the table
    #[arg(long, conflicts_with = "recover")]
    pub(super) top_down: bool,
    /// How many files to parse at once; the output is the same [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    pub(super) jobs: Option<NonZeroUsize>,
    /// How deep the parser's stack may grow [default: 16777216]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    pub(super) max_depth: Option<usize>,
    /// How many nodes a general parser may make while its stacks disagree [default: 33554432]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    pub(super) max_forest_nodes: Option<usize>,
    /// How many nodes may be printed beyond those of the forest, where shared phrases are written out
    #[arg(long, value_name = "N", default_value_t = 2_000_000, help_heading = "Limits", hide_short_help = true)]
    pub(super) max_printed_nodes: usize,
    /// How long a token may be where the input is streamed [default: as long as an input]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    pub(super) max_token_bytes: Option<usize>,
    /// How many bytes an input may have
    #[arg(long, value_name = "N", default_value_t = MOST_INPUT_BYTES, help_heading = "Limits", hide_short_help = true)]
    pub(super) max_input_bytes: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TreeFormat {
    /// One node a line, indented
    Tree,
    /// One line an input
    Sexp,
    /// One object an input
    Json,
    /// The number of trees
    Count,
    /// Abstract syntax, one line an input
    Aterm,
    /// For SDF2: the parse tree with every character, one line an input
    Asfix,
    /// Only the exit status and the errors
    None,
}

#[derive(Args)]
pub(super) struct Inspect {
    /// A table file
    pub(super) table: PathBuf,
}

#[derive(Args)]
pub(super) struct Transform {
    /// A grammar file
    pub(super) grammar: PathBuf,
    /// The form to write
    #[arg(long)]
    pub(super) to: Form,
    /// Keep only this start symbol, and what it needs
    #[arg(long, value_name = "RULE")]
    pub(super) start: Option<String>,
}

#[derive(Args)]
pub(super) struct Compare {
    /// Grammar files
    #[arg(required = true, value_name = "GRAMMAR")]
    pub(super) grammars: Vec<PathBuf>,
    /// The constructions to compare
    #[arg(long, value_delimiter = ',', default_value = "lalr,lr1,nf3")]
    pub(super) methods: Vec<Method>,
    /// Favour a small table or a fast one
    #[arg(long, value_enum, value_name = "FOR", default_value_t)]
    pub(super) optimize: Optimize,
    /// How to print the comparison
    #[arg(long, default_value = "table")]
    pub(super) format: CompareFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum CompareFormat {
    Table,
    Json,
    Csv,
    Svg,
}

#[derive(Args)]
pub(super) struct Rust {
    /// A grammar file
    pub(super) grammar: PathBuf,
    /// Where to write the module [default: the grammar's name with .rs]
    #[arg(short, long, value_name = "FILE.rs")]
    pub(super) output: Option<PathBuf>,
    /// Favour a small table or a fast one
    #[arg(long, value_enum, value_name = "FOR", default_value_t)]
    pub(super) optimize: Optimize,
    /// Typical input for `--optimize speed` to learn from: a file, or a folder of them
    #[arg(long, value_name = "PATH")]
    pub(super) train: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct Header {
    /// A grammar file
    pub(super) grammar: PathBuf,
    /// Where to write the header [default: the grammar's name with .h]
    #[arg(short, long, value_name = "FILE.h")]
    pub(super) output: Option<PathBuf>,
    /// What each name starts with [default: the grammar's name]
    #[arg(long)]
    pub(super) prefix: Option<String>,
}

#[derive(Args)]
pub(super) struct Completions {
    pub(super) shell: clap_complete::Shell,
}

#[derive(Args)]
pub(super) struct Report {
    /// A grammar file
    pub(super) grammar: PathBuf,
    /// Where to write the page [default: the grammar's name with .html]
    #[arg(short, long, value_name = "FILE.html")]
    pub(super) output: Option<PathBuf>,
}
