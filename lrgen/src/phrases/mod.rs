//! Phrases with holes: patterns and templates in a language's own syntax (Aasa's conctypes), and printing.
//!
//! Inputs are parsed with the grammar's ordinary table. Quotations are parsed, and printed text is checked, with a
//! sentential one. Outside this module, every kind is the ordinary table's.

mod alignment;
mod ambiguity;
mod brackets;
mod census;
mod checkpoints;
mod draft;
mod filling;
mod holes;
mod lines;
mod margins;
mod matcher;
pub(crate) mod operators;
mod outline;
mod pattern;
mod quotation;
mod restrictions;
mod rewrite;
mod separators;
mod shapes;
mod spaces;
mod splice;
mod template;
mod typing;
mod widest;

use lrrt::{Kind, Node, Parser, Start, Table, Tree};

pub use pattern::{Match, Pattern};
pub use rewrite::{Loss, Rewritten};
pub use template::Template;

use crate::lower::lower;
use crate::lower::sentential::{self, Spelling};
use crate::pipeline::Output;
use crate::read::model::{Alternative, Model, RuleId, TokenId};
use crate::table::write::names::Names;
use crate::{Built, Diagnostics, Grammar, Options, pipeline};
use ambiguity::Choices;
use draft::{Draft, Flattened, Piece};
use margins::Offside;
use shapes::Shapes;

/// A grammar that is ready for patterns, templates and printing.
///
/// ```
/// let grammar = lrgen::Grammar::from_source("e.lrg", r#"
///     %skip / +/;  ID = /[a-z]+/;  NUM = /[0-9]+/;
///     e : ID | NUM | "twice" "[" e "]" | "(" e ")" %bracket > %left e "*" e > %left e "+" e ;
/// "#)?;
/// let language = lrgen::Language::new(&grammar)?;
/// let pattern = language.pattern("twice[$x:e]")?;
/// let template = language.template(&pattern, "$x * 2")?;
///
/// let (table, text) = (language.built().table(), "twice[a + b] + c");
/// let tree = lrrt::Parser::new(&table).parse_tree(text)?;
/// let matches = language.find_all(&pattern, &tree, text);
/// assert_eq!(matches[0].get("x").unwrap()[0].text(text), "a + b");
/// assert_eq!(language.replace(&tree, text, &matches, &template)?, b"(a + b) * 2 + c");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Language {
    grammar: Grammar,
    built: Built,
    fingerprint: u64,
    sentential: Vec<u8>,
    /// For each kind of the sentential table, the ordinary one. Holes and the roots of starts have none.
    kinds: Vec<Option<Kind>>,
    /// For each production of the sentential table, how many tokens it drops.
    dropped: Vec<usize>,
    rules: Vec<RuleId>,
    shapes: Shapes,
    offside: Option<Offside>,
}

impl Language {
    /// Builds the grammar's tables. It must have a lexer, or be in SDF2.
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostics> {
        Self::new_with(grammar, &Options::default())
    }

    /// As [`new`](Self::new), with `options`.
    pub fn new_with(grammar: &Grammar, options: &Options) -> Result<Self, Diagnostics> {
        let options = &Options { sentential: false, ..options.clone() };
        let (plain, (built, lowered)) = (&grammar.model, grammar.build_keeping_rules(options)?);
        if !built.table().has_lexer() {
            return Err(Diagnostics::plain("patterns are text, and this grammar has no lexer"));
        }
        let mut errors = Vec::new();
        let model = sentential::with_holes(plain, &lowered.bnf, Spelling::Marked);
        let output = pipeline::run(&model, options, &mut errors);
        let Output { bytes: sentential, lowered: with_holes, .. } =
            output.ok_or_else(|| grammar.diagnostics(errors))?;

        let names = Names::new(plain, &lowered).map_err(Diagnostics::plain)?;
        let rules = sentential::phrase_rules(plain, &lowered.bnf);
        let lowered = if plain.scannerless.is_some() {
            // The start of a sort stands for it, and most starts are no part of the ordinary table.
            let with_starts = Model { starts: model.starts.clone(), ..Model::clone(plain) };
            let mut errors = Vec::new();
            lower(&with_starts, &options.limits, &mut errors).ok_or_else(|| grammar.diagnostics(errors))?
        } else {
            lowered
        };
        let shapes = Shapes::new(plain, lowered, &names);
        let mut kinds: Vec<_> =
            model.tokens.ids().map(|id| (id.0 < plain.tokens.len() as u32).then_some(Kind(id.0))).collect();
        kinds.extend((plain.tokens.len()..).take(plain.skips.len()).map(|skip| Some(Kind(skip as u32))));
        for (id, rule) in model.rules.iter() {
            let alternatives = rule.alternatives.iter().enumerate();
            let is_ordinary = |known: &Alternative| !known.is_hole && (id.0 as usize) < plain.rules.len();
            kinds.extend(
                alternatives
                    .map(|(index, known)| is_ordinary(known).then(|| shapes.usual(Kind(names.kind_of(id, index))))),
            );
        }
        let drops =
            |marks: &[crate::lower::Mark]| marks.iter().filter(|&mark| *mark == crate::lower::Mark::Drop).count();
        Ok(Language {
            dropped: with_holes.meanings.values().map(|meaning| drops(&meaning.marks)).collect(),
            rules,
            shapes,
            offside: Offside::of(plain),
            fingerprint: names.fingerprint,
            grammar: grammar.clone(),
            built,
            sentential,
            kinds,
        })
    }

    /// The ordinary table. Trees must come from it, or from another with its fingerprint.
    pub fn built(&self) -> &Built {
        &self.built
    }

    /// `node`, of a tree of `text`, with the fewest `%bracket`s and blanks that make it parse to the same tree. Of an
    /// ambiguity it takes the first reading.
    pub fn print(&self, node: Node<'_>, text: impl AsRef<[u8]>) -> Result<Vec<u8>, Diagnostics> {
        self.require_own(node.tree())?;
        if node.is_token() {
            return Ok(node.bytes(text.as_ref()).to_vec());
        }
        let mut draft = Draft::of(node, (text.as_ref(), self.base(node, text.as_ref())), &Choices::default()).draft;
        let pieces = draft.pieces.into_iter().filter(|piece| !piece.is_layout());
        draft.pieces = pieces.flat_map(|piece| [Piece::Seam, piece]).collect();
        let rule = draft.first_kind().and_then(|kind| self.shapes.rule_of(kind));
        self.write(&self.sentential(), draft, rule)
    }

    fn write(&self, sentential: &Table<'_>, mut draft: Draft, rule: Option<RuleId>) -> Result<Vec<u8>, Diagnostics> {
        let mut parser = Parser::general(sentential);
        parser.set_start(self.start(sentential, rule.unwrap_or(self.grammar.model.starts[0])));
        // The root that stands for a start symbol is no node of the grammar's.
        draft
            .pieces
            .retain(|piece| !matches!(piece, Piece::Enter(kind) | Piece::Leave(kind) if self.shapes.is_root(*kind)));
        if self.is_scannerless() {
            // An empty lexical phrase has no place of its own in the text.
            draft.pieces.retain(|piece| piece.token().is_none_or(|(_, range)| !range.is_empty()));
            let draft = brackets::add(self, &parser, &draft).map_err(Diagnostics::plain)?;
            let mut tokens = Vec::from_iter(draft.pieces.iter().filter_map(Piece::token));
            return Ok(restrictions::join(&self.grammar.model, &draft.text, &mut tokens));
        }
        draft = brackets::add(self, &parser, &draft).map_err(Diagnostics::plain)?;
        if let Some(offside) = &self.offside {
            draft = margins::restore(offside, &draft);
        }
        spaces::join(self, &parser, &draft).map_err(Diagnostics::plain)
    }

    /// `node` as a draft whose parts can move. [`margins::lift`] explains `whole_lines`.
    fn flatten(&self, node: Node<'_>, text: &[u8], whole_lines: &[usize], choices: &Choices) -> Flattened {
        let flat = Draft::of(node, (text, self.base(node, text)), choices);
        match &self.offside {
            Some(offside) => margins::lift(offside, node.tree().table(), flat, whole_lines),
            None => flat,
        }
    }

    /// Where the text that a draft of `node` needs starts. Under `%indent` that is at the start of its line.
    fn base(&self, node: Node<'_>, text: &[u8]) -> usize {
        let start = if node == node.tree().root() { 0 } else { node.span().start.min(text.len()) };
        let line_start = || text[..start].iter().rposition(draft::is_break).map_or(0, |end| end + 1);
        if self.offside.is_some() { line_start() } else { start }
    }

    fn is_scannerless(&self) -> bool {
        self.grammar.model.scannerless.is_some()
    }

    /// Whether a token of a scannerless grammar is a terminal, and not a phrase that is parsed in parts.
    fn is_scanned(&self, kind: Kind) -> bool {
        self.grammar.model.scannerless.as_ref().is_some_and(|all| all.terminals[TokenId(kind.0)].is_some())
    }

    fn is_offside(&self, kind: Kind) -> bool {
        self.offside.as_ref().is_some_and(|offside| offside.has(kind))
    }

    /// This validates the bytes, so call it once for a whole job.
    fn sentential(&self) -> Table<'_> {
        Table::from_bytes(&self.sentential).expect("the generator writes valid tables")
    }

    fn start(&self, sentential: &Table<'_>, rule: RuleId) -> Start {
        sentential.start(&self.grammar.model.rules[rule].name).expect("every rule that makes phrases is a start")
    }

    fn dropped_by(&self, production: lrrt::Production) -> usize {
        self.dropped.get(production.0 as usize).copied().unwrap_or(0)
    }

    fn ordinary(&self, kind: Kind) -> Option<Kind> {
        self.kinds.get(kind.0 as usize).copied().flatten()
    }

    fn require_own(&self, tree: &Tree<'_>) -> Result<(), Diagnostics> {
        if tree.table().fingerprint() == self.fingerprint {
            return Ok(());
        }
        Err(Diagnostics::plain("the tree was made by another grammar's table, or by a sentential one"))
    }
}
