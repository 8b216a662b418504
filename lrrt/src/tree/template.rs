//! Works out once what a cached step does to a tree, for the [press](super::press) to stamp.
//!
//! A template is read off a trial of the step's events, on a builder that has one token for each older stack entry.

use super::TreeBuilder;
use super::entry::Entry;
use super::press::Press;
use crate::sink::Replay;
use crate::warm::notes::{MOST_NODES, NewNode, Template, form};
use crate::warm::step::SHIFT;
use crate::{Kind, ParseError, Sink, Table, Token};

/// With its form. `None` if the step is of a rarer one.
fn template(table: &Table<'_>, step: &Replay<'_>, kind: Kind) -> Option<(Template, u16)> {
    let (mut height, mut lowest) = (0isize, 0);
    for &event in step.events() {
        height -= if event == SHIFT { 0 } else { isize::from(event as u8) };
        (lowest, height) = (lowest.min(height), height + 1);
    }
    let taken = u8::try_from(lowest.unsigned_abs()).ok()?;
    let mut trial = TreeBuilder::new(table);
    (0..taken).try_for_each(|_| trial.shift(Token::new(Kind::END, 0..0))).ok()?;
    trial.replay_slowly(step, Token::new(kind, 0..0)).ok()?;

    let (older, new) = trial.tree.entries.split_at_checked(taken.into())?;
    let first_end = match trial.firsts[..] {
        [] | [_] => trial.claimed,
        [_, second] => second,
        _ => return None,
    };
    let mut template = Template {
        taken,
        left: trial.firsts.len() as u8,
        first_end: first_end.checked_sub(taken.into())? as u8,
        entry_count: new.len() as u8,
        ..Template::default()
    };
    // The last is left zero, since a stamp may read one node too many.
    let mut nodes = template.nodes.iter_mut().take(MOST_NODES - 1);
    for entry in new {
        if table.is_token(entry.kind()) {
            (!template.shifts).then_some(())?;
            (template.token_head, template.shifts) = (entry.head, true);
            continue;
        }
        let from = entry.first.min(taken.into());
        *nodes.next()? = NewNode { head: entry.head, taken: from as u16, beyond: (entry.first - from) as u16 };
        template.before_count += u8::from(!template.shifts);
    }
    for (entry, index) in older.iter().zip(0..).filter(|(entry, _)| entry.head != 0) {
        // With a kind, the step renames an older token.
        *template.marks.get_mut(usize::from(template.mark_count))? =
            (entry.kind() == Kind::END).then_some(entry.head + index)?;
        template.mark_count += 1;
    }
    let keeps_older = template.mark_count == 0 && trial.firsts.iter().copied().eq(0..=taken.into());
    let is_around_token = |node: &Entry| node.first == u32::from(taken);
    let is_simple = keeps_older
        && template.shifts
        && template.before_count == 0
        && new.len() <= 2
        && new.iter().skip(1).all(is_around_token);
    Some((template, if is_simple { new.len() as u16 } else { form::GENERAL }))
}

#[cold]
#[inline(never)]
fn note(table: &Table<'_>, replay: &mut Replay<'_>, kind: Kind) {
    let index = u16::try_from(replay.notes.templates.len() * usize::from(form::FORMS)).ok();
    replay.step.note = form::FORMS + form::NONE;
    if let (Some(index), Some((template, form))) = (index, template(table, replay, kind)) {
        replay.step.note = index + form;
        replay.notes.templates.push(template);
    }
}

impl TreeBuilder<'_> {
    /// Also gives the step its note, if it has none yet.
    #[inline(always)]
    pub(super) fn note_and_replay(&mut self, mut replay: Replay<'_>, token: Token) -> Result<(), ParseError> {
        if replay.step.note == 0 {
            note(self.tree.table, &mut replay, token.kind);
        }
        if token.start <= token.end && u32::try_from(token.end).is_ok() {
            let mut press = Press::new(self);
            let is_stamped =
                press.replay(Replay { step: replay.step, words: replay.words, notes: replay.notes }, token);
            press.finish();
            if is_stamped? {
                return Ok(());
            }
        }
        self.replay_slowly(&replay, token)
    }

    #[inline(never)]
    fn replay_slowly(&mut self, step: &Replay<'_>, token: Token) -> Result<(), ParseError> {
        step.tell(self, token)
    }
}
