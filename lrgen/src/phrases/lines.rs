//! Parses a quotation under `%indent`, where it is not a whole input: it may be indented, an expression may have a
//! line break after it, and a hole for statements stands on a line of its own though they bring their line ends.

use lrrt::{ErrorKind, Forest, ForestBuilder, Lexer, ParseError, Parser};

use super::holes::Marked;
use super::margins::Offside;

/// The forest, and the offsets of the holes whose line break was passed over.
pub(super) fn parse<'t>(
    offside: &Offside,
    mut parser: Parser<'t>,
    marked: &Marked,
) -> Result<(Forest<'t>, Vec<usize>), ParseError> {
    let table = parser.table();
    let (mut lexer, mut builder) = (Lexer::new(table, &marked.text), ForestBuilder::new(table));
    let (mut whole_lines, mut previous, mut depth) = (Vec::new(), None, 0_usize);
    // Without the last `NEWLINE`, no block would be closed.
    while let Some(token) = lexer.next_with(|kind| kind == offside.newline || parser.expects(kind)) {
        let token = token?;
        let is_passed_over = if token.kind == offside.indent {
            let is_margin = previous.is_none() && !parser.expects(token.kind);
            depth += usize::from(!is_margin);
            is_margin
        } else if token.kind == offside.dedent {
            let is_margin = depth == 0;
            depth = depth.saturating_sub(1);
            is_margin
        } else if token.kind == offside.newline && !parser.expects(token.kind) {
            let hole = previous.filter(|start| marked.starts.contains(start));
            whole_lines.extend(hole);
            let is_idle = |later: lrrt::Token| table.is_trivia(later.kind) || later.kind == offside.dedent;
            hole.is_some() || lexer.clone().all(|later| later.is_ok_and(is_idle))
        } else {
            table.is_trivia(token.kind)
        };
        if !is_passed_over {
            parser.push(token, &mut builder)?;
            previous = Some(token.start);
        }
    }
    parser.finish(marked.text.len(), &mut builder)?;
    Ok((builder.finish().ok_or_else(|| ParseError::new(ErrorKind::BadTable, 0..0))?, whole_lines))
}
