//! Searches and rewrites one file.

use lrrt::{Forest, ParseError, Parser, Position, Table};

use super::paths::Found;
use super::{diff, listing};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::files::write_file;
use crate::base::text::escape_controls;
use crate::cli::Status;
use crate::cli::arguments::{MatchFormat, Search};
use crate::cli::parse::input::{Input, InputFile};
use crate::cli::parse::refusal::Refusal;
use crate::cli::parse::typing::Typing;
use crate::{Diagnostics, Language, Loss, Match, Pattern, Template};

/// How many nodes an input's readings may add to its tree.
const MOST_READING_NODES: usize = 1 << 22;
/// How many characters of a lost comment are shown.
const MOST_SHOWN: usize = 200;

pub(super) struct Searcher<'a> {
    pub(super) command: &'a Search,
    pub(super) language: &'a Language,
    pub(super) table: &'a Table<'a>,
    pub(super) pattern: Pattern,
    pub(super) template: Option<Template>,
    pub(super) typing: Option<Typing<'a>>,
    pub(super) colour: bool,
}

#[derive(Default)]
pub(super) struct Counts {
    pub(super) files: usize,
    pub(super) matching: usize,
    pub(super) matches: usize,
    pub(super) changed: usize,
    pub(super) losses: usize,
    pub(super) failed: usize,
    pub(super) binary: usize,
}

impl Counts {
    pub(super) fn add(&mut self, other: &Counts) {
        self.files += other.files;
        self.matching += other.matching;
        self.matches += other.matches;
        self.changed += other.changed;
        self.losses += other.losses;
        self.failed += other.failed;
        self.binary += other.binary;
    }
}

pub(super) struct Answer {
    pub(super) output: Vec<u8>,
    pub(super) complaints: String,
    pub(super) status: Status,
    pub(super) counts: Counts,
}

/// What ends the work on a file, rendered.
type Complaint = (Status, String);

/// A file that has been read.
struct Task<'a> {
    found: &'a Found,
    file: &'a InputFile,
    answer: &'a mut Answer,
}

impl<'s> Searcher<'s> {
    pub(super) fn answer(&self, listed: &Result<Found, Diagnostics>) -> Answer {
        let counts = Counts { files: 1, ..Counts::default() };
        let mut answer = Answer { output: Vec::new(), complaints: String::new(), status: Status::Success, counts };
        let result = listed.as_ref().map_err(|error| self.complaint(error)).and_then(|found| {
            let file =
                InputFile::read(&found.path, self.command.max_input_bytes).map_err(|error| self.complaint(&error))?;
            self.search(Task { found, file: &file, answer: &mut answer })
        });
        if let Err((status, text)) = result {
            (answer.status, answer.counts.failed) = (status, 1);
            answer.complaints += &text;
        }
        answer
    }

    fn complaint(&self, error: &Diagnostics) -> Complaint {
        (Status::of(error), error.render(self.colour))
    }

    fn warning(&self, input: Input<'_>, Position { line, column }: Position, message: &str) -> String {
        let warning = Diagnostic::new(Severity::Warning, format!("{}:{line}:{column}: {message}", input.name));
        Diagnostics::new(&Default::default(), vec![warning]).render(self.colour)
    }

    fn parser(&self) -> Parser<'s> {
        let mut parser = Parser::general(self.table);
        parser.find_openers();
        parser
    }

    fn search(&self, task: Task<'_>) -> Result<(), Complaint> {
        let input = task.file.whole();
        if self.table.is_general() || self.typing.is_some() {
            return match self.parser().parse_forest(input.text) {
                Ok(forest) => self.search_forest(task, &forest),
                Err(error) => self.refuse_unless_binary(task, error),
            };
        }
        match self.parser().parse_tree(input.text) {
            Ok(tree) => self.report(task, &self.language.find_all(&self.pattern, &tree, input.text)),
            Err(error) => self.refuse_unless_binary(task, error),
        }
    }

    fn refuse_unless_binary(&self, task: Task<'_>, error: ParseError) -> Result<(), Complaint> {
        let input = task.file.whole();
        if task.found.is_from_folder && input.text.contains(&0) {
            task.answer.counts = Counts { binary: 1, ..Counts::default() };
            return Ok(());
        }
        Err(self.refusal(error, input))
    }

    fn refusal(&self, error: ParseError, input: Input<'_>) -> Complaint {
        (Status::Refused, Refusal::new(error, input, None).render(input, self.colour))
    }

    /// In the tree that has a type. Without types, in every reading, or else in the first tree.
    fn search_forest(&self, task: Task<'_>, forest: &Forest<'s>) -> Result<(), Complaint> {
        let input = task.file.whole();
        match self.typing.as_ref().map(|typing| typing.check(forest, input.text)) {
            Some(Ok(typed)) => {
                return self.report(task, &self.language.find_typed(&self.pattern, &typed, input.text));
            }
            Some(Err(error)) => {
                return Err((Status::Refused, Refusal::of_types(&error, input).render(input, self.colour)));
            }
            None => {}
        }
        let tree = forest.tree_with_ambiguities(MOST_READING_NODES).or_else(|error| {
            let message = "too many readings, so only the input's first tree is searched";
            task.answer.complaints += &self.warning(input, Position::of(input.text, error.span().start), message);
            forest.tree()
        });
        let tree = tree.map_err(|error| self.refusal(error, input))?;
        self.report(task, &self.language.find_all(&self.pattern, &tree, input.text))
    }

    fn report(&self, task: Task<'_>, matches: &[Match<'_>]) -> Result<(), Complaint> {
        let (input, format) = (task.file.whole(), self.command.format);
        (task.answer.counts.matches, task.answer.counts.matching) = (matches.len(), usize::from(!matches.is_empty()));
        match (&self.template, format) {
            (Some(template), MatchFormat::Text) => self.rewrite(task, matches, template),
            (template, _) => {
                let filled = template.as_ref().map(|template| self.language.fill_all(template, matches, input.text));
                let replacements = filled.transpose().map_err(|error| self.unwritable(input, &cause(&error)))?;
                task.answer.output =
                    listing::lines(format, &self.pattern, matches, &replacements.unwrap_or_default(), input);
                Ok(())
            }
        }
    }

    fn unwritable(&self, input: Input<'_>, cause: &str) -> Complaint {
        self.complaint(&Diagnostics::plain(format!("{} is not rewritten: {cause}", input.name)))
    }

    fn rewrite(&self, task: Task<'_>, matches: &[Match<'_>], template: &Template) -> Result<(), Complaint> {
        let (input, is_printed) = (task.file.whole(), !self.command.write && !self.command.diff);
        let rewrite = |first: &Match<'_>| self.language.rewrite(first.node().tree(), input.text, matches, template);
        let rewritten =
            matches.first().map(rewrite).transpose().map_err(|error| self.unwritable(input, &cause(&error)))?;
        let Some(rewritten) = rewritten.filter(|rewritten| rewritten.text != input.text) else {
            if is_printed {
                task.answer.output = task.file.encoded_alike(input.text.to_vec());
            }
            return Ok(());
        };
        if let Some(error) = self.type_error(&rewritten.text) {
            return Err(self.unwritable(input, &format!("in the new text, {error}")));
        }
        if !is_printed && task.file.is_damaged() {
            return Err(self.unwritable(input, "its UTF-16 has a unit that is no character, which would be lost"));
        }
        let new = task.file.encoded_alike(rewritten.text);
        if self.command.write {
            write_file(&task.found.path, &new).map_err(|error| self.complaint(&error))?;
        } else if self.command.diff {
            task.answer.output = diff::unified(&task.found.path, &task.file.encoded_alike(input.text.to_vec()), &new);
        } else {
            task.answer.output = new;
        }
        (task.answer.counts.changed, task.answer.counts.losses) = (1, rewritten.losses.len());
        task.answer.complaints += &self.warn_of(&rewritten.losses, input);
        Ok(())
    }

    fn type_error(&self, text: &[u8]) -> Option<String> {
        let (typing, forest) = (self.typing.as_ref()?, self.parser().parse_forest(text).ok()?);
        typing.check(&forest, text).err().map(|error| error.message().to_owned())
    }

    fn warn_of(&self, losses: &[Loss], input: Input<'_>) -> String {
        let (mut warnings, mut offset, mut position) = (String::new(), 0, Position::START);
        for loss in losses {
            (offset, position) = (loss.span().start, position.advance(input.text, offset..loss.span().start));
            let message = match loss {
                Loss::Comment(span) => {
                    let shown: String =
                        String::from_utf8_lossy(&input.text[span.clone()]).chars().take(MOST_SHOWN).collect();
                    format!("the new text has no place for this comment: {}", escape_controls(&shown))
                }
                Loss::Brackets(_) => "the new text has no place for the brackets in this match".to_owned(),
                Loss::TemplateComment(_) => "the template's comment has no place here".to_owned(),
            };
            warnings += &self.warning(input, position, &message);
        }
        warnings
    }
}

fn cause(error: &Diagnostics) -> String {
    error.iter().map(|error| error.message()).collect()
}
