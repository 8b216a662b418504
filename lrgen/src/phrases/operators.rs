//! User-defined operators: Aasa's distfix declarations, added to a grammar that is already loaded.

use std::sync::Arc;

use crate::base::diagnostic::{Diagnostic, FileId, SourceFile, Span};
use crate::base::text::count;
use crate::read::model::{self, Alternative, Group, Item, Literal, Model, RuleId, Term, literal_token};
use crate::read::{self, types::Type};
use crate::{Built, Diagnostics, Grammar, Options};

/// An operator to add to a rule, with [`Grammar::add_operator`].
#[derive(Clone, Debug)]
pub struct Operator {
    rule: String,
    shape: String,
    label: Option<String>,
    placement: Option<(Placement, String)>,
    associativity: Option<Associativity>,
    /// Those of the operands and then that of the result, or none.
    types: Vec<String>,
}

/// Which way a chain of operators on one level groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// `(a + b) + c`.
    Left,
    /// `a ^ (b ^ c)`.
    Right,
    /// A chain is a syntax error.
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Placement {
    Tighter,
    Same,
    Looser,
}

impl Operator {
    /// An operator of `rule`. Its `shape` is words and operands between blanks: `if _ then _ else _`, `_ !`, `| _ |`.
    pub fn new(rule: &str, shape: &str) -> Self {
        let shape = shape.split_whitespace().collect::<Vec<_>>().join(" ");
        Operator { rule: rule.to_owned(), shape, label: None, placement: None, associativity: None, types: Vec::new() }
    }

    /// Gives a type to each operand and to the result, such as `List<a>`. Operators whose types differ may have one
    /// shape, and then a later one needs no place.
    #[must_use]
    pub fn types(self, operands: &[&str], result: &str) -> Self {
        Operator { types: operands.iter().chain([&result]).map(|&written| written.to_owned()).collect(), ..self }
    }

    /// Names its nodes. The default is its shape.
    #[must_use]
    pub fn label(self, label: &str) -> Self {
        Operator { label: Some(label.to_owned()), ..self }
    }

    /// Puts it on a new level, just tighter than `other`: a label, or a shape such as `_ + _`.
    #[must_use]
    pub fn tighter_than(self, other: &str) -> Self {
        self.placed(Placement::Tighter, other)
    }

    /// Puts it on the level of `other`.
    #[must_use]
    pub fn beside(self, other: &str) -> Self {
        self.placed(Placement::Same, other)
    }

    /// Puts it on a new level, just looser than `other`.
    #[must_use]
    pub fn looser_than(self, other: &str) -> Self {
        self.placed(Placement::Looser, other)
    }

    /// An operator with an operand at each end needs this on a new level.
    #[must_use]
    pub fn associativity(self, associativity: Associativity) -> Self {
        Operator { associativity: Some(associativity), ..self }
    }

    fn placed(self, placement: Placement, other: &str) -> Self {
        Operator { placement: Some((placement, other.to_owned())), ..self }
    }

    fn add_to(&self, model: &mut Model, rule: RuleId, mut types: Vec<Type>, file: FileId) -> Result<(), Diagnostic> {
        let span = Span::new(file, 0..self.shape.len());
        if self.shape.split(' ').all(|word| word == "_" || word.is_empty()) && self.shape != "_ _" {
            return Err(Diagnostic::error(span, "an operator needs a word, or two operands side by side"));
        }
        let (result, operands) = (types.pop(), self.shape.split(' ').filter(|&word| word == "_").count());
        if result.is_some() && types.len() != operands {
            let given = count(types.len(), "type");
            return Err(Diagnostic::error(
                span,
                format!("this operator has {}, and {given} for them", count(operands, "operand")),
            ));
        }
        let is_twin = |other: &&Alternative| {
            other.result == result && other.items.iter().filter_map(|item| item.written_type.as_ref()).eq(&types)
        };
        if let Some(twin) = with_shape(model, rule, &self.shape).find(is_twin) {
            return Err(Diagnostic::error(span, "this operator exists already").label(twin.span, "here"));
        }
        let group = self.place(model, rule, span)?;
        let (mut start, mut types) = (0, types.into_iter());
        let item = |word: &str| {
            let span = Span::new(file, start..start + word.len());
            start = span.end + 1;
            if word == "_" {
                return Item { written_type: types.next(), ..Item::new(Term::Rule(rule), span) };
            }
            let known = model.tokens.iter().find(|(_, token)| is_spelled(token, word)).map(|(id, _)| id);
            let literal = Literal { text: word.to_owned(), ignores_case: false };
            Item::new(Term::Token(known.unwrap_or_else(|| model.tokens.push(literal_token(&literal, span)))), span)
        };
        let items = self.shape.split(' ').map(item).collect();
        let label = Some(self.label.clone().unwrap_or_else(|| self.shape.clone()));
        let alternatives = &mut model.rules[rule].alternatives;
        let at = alternatives.iter().position(|other| other.group > group).unwrap_or(alternatives.len());
        let order = at.checked_sub(1).map_or(0, |before| alternatives[before].order);
        alternatives.insert(at, Alternative { group, label, order, result, ..Alternative::new(items, span) });
        Ok(())
    }

    /// Finds or makes its group.
    fn place(&self, model: &mut Model, rule: RuleId, span: Span) -> Result<usize, Diagnostic> {
        let Some((placement, other)) = &self.placement else {
            if let Some(overloaded) = with_shape(model, rule, &self.shape).next() {
                return Ok(overloaded.group);
            }
            let types_decide = model.rules[rule].may_be_ambiguous && !model.rules[rule].has_precedence();
            if !types_decide && (self.shape.starts_with("_ ") || self.shape.ends_with(" _")) {
                let error =
                    Diagnostic::error(span, "an operator that starts or ends with an operand needs a precedence");
                return Err(error.help("place it tighter than, beside or looser than another"));
            }
            return Ok(0);
        };
        let alternatives = &model.rules[rule].alternatives;
        let labelled = alternatives.iter().find(|alternative| alternative.label.as_ref() == Some(other));
        let &Alternative { group, span: other_span, .. } =
            labelled.or_else(|| with_shape(model, rule, other).next()).ok_or_else(|| {
                Diagnostic::error(span, format!("`{}` has no operator `{other}` to place this by", self.rule))
                    .suggest(other, alternatives.iter().filter_map(|alternative| alternative.label.as_deref()))
            })?;
        let associativity = match self.associativity {
            Some(Associativity::Left) => model::Associativity::Left,
            Some(Associativity::Right) => model::Associativity::Right,
            Some(Associativity::Neither) => model::Associativity::Neither,
            None => model::Associativity::Unstated,
        };
        let rule = &mut model.rules[rule];
        if *placement == Placement::Same {
            let level = &mut rule.groups[group].associativity;
            if *level == model::Associativity::Unstated {
                *level = associativity;
            } else if self.associativity.is_some() && *level != associativity {
                return Err(Diagnostic::error(span, "operators on one level must associate alike")
                    .label(other_span, "this one associates otherwise"));
            }
            return Ok(group);
        }
        let group = group + usize::from(*placement == Placement::Looser);
        rule.groups.insert(group, Group { associativity, span });
        rule.alternatives.iter_mut().filter(|other| other.group >= group).for_each(|other| other.group += 1);
        Ok(group)
    }
}

fn is_spelled(token: &model::Token, word: &str) -> bool {
    token.literal().is_some_and(|literal| {
        literal.text == word || literal.ignores_case && literal.text.to_lowercase() == word.to_lowercase()
    })
}

/// The alternatives of `rule` that have this shape, or have it among their choices of words.
fn with_shape<'a>(model: &'a Model, rule: RuleId, shape: &'a str) -> impl Iterator<Item = &'a Alternative> {
    let fits = move |(item, word): (&Item, &str)| {
        let fits_alone = |item: &Item| match item.term {
            Term::Rule(operand) => operand == rule && word == "_",
            Term::Token(token) => is_spelled(&model.tokens[token], word),
            _ => false,
        };
        match &item.term {
            Term::Choice(choices) => {
                choices.iter().any(|branch| matches!(&branch.items[..], [only] if fits_alone(only)))
            }
            _ => fits_alone(item),
        }
    };
    let words: Vec<&str> = shape.split_whitespace().collect();
    let alternatives = model.rules[rule].alternatives.iter();
    alternatives
        .filter(move |known| known.items.len() == words.len() && known.items.iter().zip(words.clone()).all(fits))
}

impl Grammar {
    /// Adds `operator` and builds the new table. After an error, the grammar is as it was.
    ///
    /// ```
    /// use lrgen::{Grammar, Operator};
    /// let mut grammar = Grammar::from_source("e.lrg", r#"N = /[0-9]+/; e : N > %left e "+" e ;"#)?;
    /// let built = grammar.add_operator(&Operator::new("e", "_ !").label("Factorial").tighter_than("_ + _"))?;
    /// let table = built.table();
    /// let tree = lrrt::Parser::new(&table).parse_tree("1+2!")?;
    /// assert_eq!(tree.root().children().last().unwrap().name(), "Factorial");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_operator(&mut self, operator: &Operator) -> Result<Built, Diagnostics> {
        self.add_operator_with(operator, &Options::default())
    }

    /// As [`add_operator`](Self::add_operator), with `options`.
    pub fn add_operator_with(&mut self, operator: &Operator, options: &Options) -> Result<Built, Diagnostics> {
        self.add_operators_with(std::slice::from_ref(operator), options)
    }

    /// Adds all of `operators`, in order, or none, and builds one table.
    pub fn add_operators(&mut self, operators: &[Operator]) -> Result<Built, Diagnostics> {
        self.add_operators_with(operators, &Options::default())
    }

    /// As [`add_operators`](Self::add_operators), with `options`.
    pub fn add_operators_with(&mut self, operators: &[Operator], options: &Options) -> Result<Built, Diagnostics> {
        if self.model.dialect != model::Dialect::Lrg {
            return Err(Diagnostics::plain("operators are placed among precedence groups, and only .lrg has those"));
        }
        let (mut grown, mut errors) = (self.clone(), Vec::new());
        for operator in operators {
            let (rule, sources) = (self.rule(&operator.rule)?, Arc::make_mut(&mut grown.sources));
            let file = sources.push(SourceFile::new("<operator>", operator.shape.as_bytes()));
            let mut read = |text: &String| {
                let file = sources.push(SourceFile::new("<type>", text.as_bytes()));
                read::read_type(file, &sources[file], &options.limits, &mut errors)
            };
            let types = Vec::from_iter(operator.types.iter().filter_map(&mut read));
            if errors.is_empty() {
                errors.extend(operator.add_to(Arc::make_mut(&mut grown.model), rule, types, file).err());
            }
        }
        read::check_types(&grown.model, &mut errors);
        if errors.is_empty() { self.grow_into(grown, options) } else { Err(grown.diagnostics(errors)) }
    }
}
