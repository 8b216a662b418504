//! The flags of POSIX yacc, and those of Bison that builds use.

use std::path::PathBuf;

use clap::Args;

#[derive(Args)]
#[command(args_override_self = true, version)]
pub(crate) struct Yacc {
    /// A yacc or Bison file, whatever its name
    pub(super) grammar: PathBuf,
    /// Also write the header, y.tab.h
    #[arg(short = 'd')]
    writes_header: bool,
    /// Also write the header, to FILE if that is given; --defines is the same
    #[arg(short = 'H', long, alias = "defines", value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    header: Option<String>,
    /// Write no #line
    #[arg(short = 'l', long)]
    no_lines: bool,
    /// Compile the traces in, for yydebug to turn on
    #[arg(short = 't', long)]
    debug: bool,
    /// Also describe the states, in y.output
    #[arg(short, long)]
    verbose: bool,
    /// The same as -v, whatever THINGS are
    #[arg(short, long, value_name = "THINGS")]
    report: Option<String>,
    /// Describe the states in FILE
    #[arg(long, value_name = "FILE")]
    report_file: Option<String>,
    /// Start the files' names with PREFIX, in place of y
    #[arg(short = 'b', long, value_name = "PREFIX")]
    file_prefix: Option<String>,
    /// Start the external names with PREFIX, in place of yy
    #[arg(short = 'p', long, value_name = "PREFIX")]
    name_prefix: Option<String>,
    /// Write the parser to FILE, and the rest beside it
    #[arg(short, long, value_name = "FILE")]
    output: Option<String>,
    /// Define a macro for each token, even if the grammar has %define or %code
    #[arg(short, long)]
    yacc: bool,
    /// As %define, but it wins over the grammar's
    #[arg(short = 'D', long, short_alias = 'F', alias = "force-define", value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// As %locations
    #[arg(long)]
    locations: bool,
    /// As %token-table
    #[arg(short = 'k', long)]
    token_table: bool,
    /// Choose warnings: none, all, error, counterexamples, and [no-]conflicts-sr, conflicts-rr, lalr or other
    #[arg(short = 'W', long, value_name = "CATEGORY", value_delimiter = ',')]
    pub(super) warnings: Vec<String>,
    #[arg(short = 'L', long, hide = true)]
    language: Option<String>,
    #[arg(short = 'S', long, hide = true)]
    skeleton: Option<String>,
    /// Bison's pictures of the automaton. No build needs them, so their lack is only a warning.
    #[arg(short = 'g', long, short_alias = 'x', aliases = ["html", "xml"], hide = true, num_args = 0..=1, require_equals = true, default_missing_value = "")]
    pub(super) graph: Option<String>,
    /// Bison's features only change how its messages look.
    #[arg(short = 'f', long, hide = true)]
    feature: Vec<String>,
}

impl Yacc {
    /// The flags as the variables that the grammar's directives set.
    pub(super) fn variables(&self) -> Vec<(String, String)> {
        let flags = [
            ("header", self.writes_header),
            ("no-lines", self.no_lines),
            ("parse.trace", self.debug),
            ("report", self.verbose || self.report.as_deref().is_some_and(|things| things != "none")),
            ("yacc", self.yacc),
            ("locations", self.locations),
            ("token-table", self.token_table),
        ];
        let values = [
            ("header", &self.header),
            ("report", &self.report_file),
            ("file-prefix", &self.file_prefix),
            ("name-prefix", &self.name_prefix),
            ("output", &self.output),
            ("language", &self.language),
            ("skeleton", &self.skeleton),
        ];
        let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| (name, ""));
        let values = values.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)));
        let defined = self.define.iter().map(|definition| definition.split_once('=').unwrap_or((definition, "")));
        flags.chain(values).chain(defined).map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
    }
}
