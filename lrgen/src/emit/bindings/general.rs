//! What the module of an `%ambiguous` or SDF2 grammar has beside the rest. It needs `lrrt`'s feature `general`.

use super::Subject;
use super::identifiers::Identifiers;
use crate::read::model::Dialect;

/// A yacc file gets none of it, since programs that use its plain table may lack that feature.
pub(super) fn write(subject: &Subject<'_>, names: &Identifiers) -> Option<String> {
    let model = Some(subject.model).filter(|model| model.is_general() && model.dialect != Dialect::Yacc)?;
    let replays: String =
        model.starts.iter().zip(&names.starts).map(|(&id, name)| replay(&names.rules[id], name)).collect();
    Some(format!(
        "/// A parser that follows every side of the grammar's conflicts. The `parse_` functions get its first tree.
        pub fn parser<'t>(table: &'t ::lrrt::Table<'t>) -> ::lrrt::Parser<'t> {{ ::lrrt::Parser::general(table) }}
        {replays}"
    ))
}

fn replay(rule: &str, name: &str) -> String {
    format!(
        "/// The value of one tree in `forest`, which is `text` parsed as `{rule}`. `choose` picks each reading.
        pub fn forest_to_{name}<'s, 'f, A: Actions<'s>>(
            forest: &'f ::lrrt::Forest<'_>, text: &'s str, choose: impl FnMut(::lrrt::Phrase<'f>) -> usize, actions: &mut A,
        ) -> Result<A::{rule}, Error<A::Error>> {{
            if forest.table().fingerprint() != FINGERPRINT {{
                return Err(::lrrt::ParseError::new(::lrrt::ErrorKind::WrongGrammar, 0..0).into());
            }}
            let mut evaluator = Evaluator::new(text, actions);
            forest.replay(&mut evaluator, choose).map_err(|error| match error {{
                Error::Parse(error) => Error::Parse(error.located(text.as_bytes())),
                other => other,
            }})?;
            evaluator.finish_{name}()
        }}\n"
    )
}
