//! `--expect` and `--assume`.

use lrrt::{Checker, Forest, Table, TypeError, Typed};

use crate::base::OrderedMap;
use crate::cli::Failure;
use crate::cli::arguments::Types;

pub(in crate::cli) struct Typing<'t> {
    checker: Checker<'t>,
    assumed: OrderedMap<&'t [u8], Vec<String>>,
}

impl<'t> Typing<'t> {
    /// There is none for a table without types.
    pub(in crate::cli) fn new(table: &'t Table<'t>, command: &'t Types) -> Result<Option<Self>, Failure> {
        if !table.has_types() {
            let refusal = || Failure::Usage("`--expect` and `--assume` need a grammar with `%typed`".to_owned());
            return if command.expect.is_some() || !command.assume.is_empty() { Err(refusal()) } else { Ok(None) };
        }
        let (mut checker, mut assumed) = (Checker::new(table), OrderedMap::<_, Vec<String>>::default());
        let misused = |error: TypeError| Failure::Usage(error.message().to_owned());
        for assumption in &command.assume {
            let malformed =
                || Failure::Usage(format!("`--assume` takes a text and a type, as in `x:Int`, and not `{assumption}`"));
            let (text, own) = assumption.rsplit_once(':').ok_or_else(malformed)?;
            checker.set_expected(Some(own)).map_err(misused)?;
            assumed.entry(text.trim().as_bytes()).or_default().push(own.to_owned());
        }
        checker.set_expected(command.expect.as_deref()).map_err(misused)?;
        command.max_types.into_iter().for_each(|types| checker.set_type_limit(types));
        Ok(Some(Typing { checker, assumed }))
    }

    pub(in crate::cli) fn check<'a>(&self, forest: &'a Forest<'t>, text: &[u8]) -> Result<Typed<'a, 't>, TypeError> {
        self.checker.check_with(forest, text, |token| self.assumed.get(text.get(token.span())?).cloned())
    }
}
