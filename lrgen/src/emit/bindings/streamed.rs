//! Actions for a stream, whose text does not last.
//!
//! The one evaluator serves, over an empty text. Its actions are a wrapper, which gives each lexeme its text from a
//! store and then calls the user's. Those must work for every lifetime, so none can keep the text.

use super::Subject;
use super::types::{Types, tuple};
use crate::lower::Helper;
use crate::read::model::{Item, RuleId, Term};

pub(super) fn write(subject: &Subject<'_>, types: &Types<'_>) -> String {
    let rules = || subject.useful_rules().map(|(id, _)| &types.names.rules[id]).enumerate();
    let parameters: String = rules().map(|(number, _)| format!(", T{number}")).collect();
    let bounds: String = rules().map(|(number, name)| format!(", {name} = T{number}")).collect();
    let members: String = rules().map(|(number, name)| format!("type {name} = T{number};\n")).collect();
    let methods: String =
        subject.all_useful_alternatives().into_iter().map(|(rule, index)| method(types, rule, index)).collect();
    let holders = holders(subject, types);
    format!(
        "/// [`Actions`] for a [`Stream`](::lrrt::Stream). A token's text lasts for one call, so their types cannot borrow it.
        pub struct Streamed<A> {{
            actions: A,
            texts: ::lrrt::typed::Texts,
        }}
        impl<A> Streamed<A> {{
            /// Wraps `actions`.
            pub fn new(actions: A) -> Self {{ Self {{ actions, texts: ::core::default::Default::default() }} }}
            /// Gives the actions back.
            pub fn into_inner(self) -> A {{ self.actions }}
            /// The sink to give to the stream. Its `finish_` methods give the value.
            pub fn evaluator(&mut self) -> StreamEvaluator<'_, Self> where Self: Actions<'static> {{ StreamEvaluator(Evaluator::new(\"\", self)) }}
        }}
        impl<A, E{parameters}> Actions<'static> for Streamed<A> where A: for<'s> Actions<'s, Error = E{bounds}> {{
            type Error = E;
            {members}
            fn locate(&mut self, span: ::core::ops::Range<usize>) {{ <A as Actions<'_>>::locate(&mut self.actions, span) }}
            {methods}
        }}
        /// The sink that runs [`Streamed`] actions.
        pub struct StreamEvaluator<'a, S: Actions<'static>>(Evaluator<'static, 'a, S>);
        impl<A> StreamEvaluator<'_, Streamed<A>> where Streamed<A>: Actions<'static> {{
            /// The actions, between two chunks.
            pub fn actions(&mut self) -> &mut A {{ &mut self.0.actions.actions }}
        }}
        impl<'a, S: Actions<'static>> ::core::ops::Deref for StreamEvaluator<'a, S> {{
            type Target = Evaluator<'static, 'a, S>;
            fn deref(&self) -> &Self::Target {{ &self.0 }}
        }}
        impl<S: Actions<'static>> ::core::ops::DerefMut for StreamEvaluator<'_, S> {{
            fn deref_mut(&mut self) -> &mut Self::Target {{ &mut self.0 }}
        }}
        impl<A> ::lrrt::Sink for StreamEvaluator<'_, Streamed<A>> where Streamed<A>: Actions<'static> {{
            type Error = Error<<Streamed<A> as Actions<'static>>::Error>;
            #[inline]
            fn wants_trivia(&self) -> bool {{ false }}
            fn begin(&mut self, start: ::lrrt::Start) {{
                self.0.actions.texts.clear();
                ::lrrt::Sink::begin(&mut self.0, start);
            }}
            fn shift(&mut self, token: ::lrrt::Token) -> Result<(), Self::Error> {{
                self.0.actions.texts.shift(token, None);
                ::lrrt::Sink::shift(&mut self.0, token)
            }}
            #[inline]
            fn shift_text(&mut self, token: ::lrrt::Token, text: ::lrrt::TokenText<'_>) -> Result<(), Self::Error> {{
                self.0.actions.texts.shift(token, Some(text));
                ::lrrt::Sink::shift(&mut self.0, token)
            }}
            fn reduce(&mut self, production: ::lrrt::Production, length: usize) -> Result<(), Self::Error> {{
                let result = ::lrrt::Sink::reduce(&mut self.0, production, length);
                self.0.actions.texts.reduce(length, matches!(production.0, {holders}), result)
            }}
        }}\n"
    )
}

/// A pattern for the productions whose values hold text. Those that the generator added pass any value on.
fn holders(subject: &Subject<'_>, types: &Types<'_>) -> String {
    let lowered = &subject.lowered;
    let holding = lowered.meanings.ids().filter(|&number| match lowered.helpers.get(&lowered.production(number).lhs) {
        Some(Helper::List(list)) => types.holds_text(&list.element),
        Some(Helper::Tail(items)) => items.iter().any(|item| types.holds_text(item)),
        Some(Helper::Words) => true,
        None => lowered.meanings[number].alternative.is_none(),
    });
    holding.map(|number| format!("{} | ", number.0)).chain([format!("{}..", lowered.meanings.len())]).collect()
}

fn method(types: &Types<'_>, rule: RuleId, index: usize) -> String {
    let items = &types.model.rules[rule].alternatives[index].items;
    let kept = || items.iter().filter(|item| types.is_kept(item)).enumerate();
    let of = |item| types.of(item, "Self").replace("<'s>", "<'static>");
    let parameters: String = kept().map(|(number, item)| format!(", v{number}: {}", of(item))).collect();
    let arguments: String =
        kept().map(|(number, item)| format!(", {}", lend(types, item, &format!("v{number}")))).collect();
    let (name, value) = (&types.names.methods[rule][index], &types.names.rules[rule]);
    format!(
        "fn {name}(&mut self{parameters}) -> Result<Self::{value}, E> {{ <A as Actions<'_>>::{name}(&mut self.actions{arguments}) }}\n"
    )
}

/// An expression for the `value` of `item`, with the text of each lexeme in it.
fn lend(types: &Types<'_>, item: &Item, value: &str) -> String {
    match &item.term {
        Term::Token(_) => format!("self.texts.lend({value})"),
        Term::Optional(inner) if types.holds_text(item) => format!("{value}.map(|v| {})", lend(types, inner, "v")),
        Term::List(list) if types.holds_text(item) => {
            format!("{value}.into_iter().map(|v| {}).collect::<Vec<_>>()", lend(types, &list.element, "v"))
        }
        Term::Choice(branches) if types.holds_text(item) => match types.of_choice(branches, "A").len() {
            1 => lend_group(types, &branches[0].items, value),
            count => {
                let arms = branches.iter().zip(1..).map(|(branch, number)| {
                    let variant = format!("OneOf{count}::Choice{number}");
                    format!("{variant}(v) => {variant}({}), ", lend_group(types, &branch.items, "v"))
                });
                format!("match {value} {{ {}}}", arms.collect::<String>())
            }
        },
        _ => value.to_owned(),
    }
}

/// The same for a sequence, whose value is shaped as `Types::group` says.
fn lend_group(types: &Types<'_>, items: &[Item], value: &str) -> String {
    let kept: Vec<&Item> = items.iter().filter(|item| types.is_kept(item)).collect();
    match (&kept[..], items.first()) {
        (&[only], _) | (&[], Some(only)) => lend(types, only, value),
        (&[], None) => value.to_owned(),
        _ => tuple(
            &kept
                .iter()
                .enumerate()
                .map(|(part, item)| lend(types, item, &format!("{value}.{part}")))
                .collect::<Vec<_>>(),
        ),
    }
}
