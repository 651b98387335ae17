//! Moves some productions of a rule to a new rule of the same type, with their actions and their comments.

use crate::explain::fixes::subject::Subject;
use crate::grammar::NonterminalId;
use crate::support::edit::Edit;
use crate::support::order::Order;
use crate::support::source::Span;
use crate::syntax::concrete::Kind;
use crate::syntax::rust;
use crate::syntax::tree::{Action, DeclarationKind, Rule};

/// The text of a rule, in pieces.
pub struct Layout<'a> {
    subject: Subject<'a>,
    definition: &'a Rule,
    rule: NonterminalId,
    /// One for each group of productions that share an action. It has the comments above them and beside them.
    pub pieces: Vec<Span>,
}

impl<'a> Layout<'a> {
    pub fn of(subject: Subject<'a>, rule: NonterminalId) -> Option<Layout<'a>> {
        let definition = subject
            .definition(rule)
            .filter(|own| own.parameters.is_empty())?;
        let node = subject.node(definition)?;
        let head = node.children().take_while(|part| part.kind() != Kind::Body);
        let mut start = head
            .filter(|part| !part.kind().is_trivia())
            .last()?
            .span()
            .at_end();
        let body = node.child(Kind::Body)?.children();
        let mut productions = body.filter(|part| part.kind() == Kind::Production);
        let mut pieces = Vec::new();
        for group in &definition.body.groups {
            let last = productions
                .nth(group.productions.len() - 1)?
                .span_of_content();
            let mut piece = start.to(subject.line_after(last));
            if subject.sources.text(piece).ends_with('\n') {
                piece.end -= 1;
            }
            pieces.push(piece);
            start = piece.at_end();
        }
        Some(Layout {
            subject,
            definition,
            rule,
            pieces,
        })
    }

    /// Moves the pieces for which `moves` holds to the rule `name`, and leaves a production that is just that rule.
    /// `edits` are made too, whether their text moves or not.
    pub fn move_out(&self, moves: &[bool], name: &str, mut edits: Vec<Edit>) -> Option<Vec<Edit>> {
        if moves.iter().all(|&each| each == moves[0]) {
            return None;
        }
        edits.order_by_key(|edit| edit.span);
        edits.dedup();
        let mut body = String::new();
        for (index, &piece) in self.pieces.iter().enumerate() {
            let (old_start, new_start) = self.start_in_new_company(moves, index);
            if moves[index] {
                body += &new_start;
                body += &self.take_text(piece, &mut edits)[old_start..];
                edits.push(Edit::new(piece, ""));
            } else if old_start > 0 || !new_start.is_empty() {
                edits.push(Edit::new(piece.part(0..old_start), new_start));
            }
        }
        let end = self.pieces[self.pieces.len() - 1].at_end();
        let link = self.link(moves, name);
        edits.push(Edit::new(end, format!("{link}\n{}{body}", self.head(name))));
        Some(edits)
    }

    /// The text of a piece after those of `edits` that are in it, which are taken from the list.
    fn take_text(&self, piece: Span, edits: &mut Vec<Edit>) -> String {
        let start = piece.start as usize;
        let inside = edits.extract_if(.., |edit| piece.contains(edit.span));
        let replacements = inside.map(|edit| {
            let range = edit.span.range();
            (range.start - start..range.end - start, edit.text)
        });
        rust::splice(self.subject.sources.text(piece), replacements)
    }

    /// A piece that has lost the one before it on its line needs a line of its own, or in a rule of one line, to be rid
    /// of its bar if it now comes first. Gives how many bytes to take from its start, and what to put there.
    fn start_in_new_company(&self, moves: &[bool], index: usize) -> (usize, String) {
        let text = self.subject.sources.text(self.pieces[index]);
        let content = text.trim_start_matches(' ');
        if index == 0 || moves[index - 1] == moves[index] || !content.starts_with('|') {
            return (0, String::new());
        }
        let spaces = text.len() - content.len();
        let is_first = !moves[..index].contains(&moves[index]);
        let is_empty = self.definition.body.groups[index].productions[0]
            .producers
            .is_empty();
        match self.indentation() {
            Some(indentation) => (spaces, format!("\n{indentation}")),
            None if is_first && !is_empty => (spaces + "|".len(), String::new()),
            None => (0, String::new()),
        }
    }

    /// What stands before the bars, unless the rule is on one line.
    fn indentation(&self) -> Option<&'a str> {
        let whole = self.pieces[0].to(self.pieces[self.pieces.len() - 1]);
        let text = self.subject.sources.text(whole);
        if !text.contains('\n') && !text.contains("//") {
            return None;
        }
        let mut lines = text.lines().skip(1).filter_map(|line| line.split_once('|'));
        let first = lines.find(|(before, _)| before.trim().is_empty());
        Some(first.map_or("  ", |(before, _)| before))
    }

    /// The production that leads to the new rule. In a rule of several lines it has one of its own, and a blank one follows.
    fn link(&self, moves: &[bool], name: &str) -> String {
        let groups = &self.definition.body.groups;
        let last_kept = moves.iter().rposition(|moves| !moves).unwrap_or_default();
        let needs_action = !self.is_let() && !matches!(groups[last_kept].action, Action::Unit);
        let production = if needs_action {
            format!("| x = {name} {{ x }}")
        } else {
            format!("| {name}")
        };
        match self.indentation() {
            Some(indentation) => format!("\n{indentation}{production}\n"),
            None => format!(" {production}"),
        }
    }

    fn is_let(&self) -> bool {
        self.subject.let_before(self.definition).is_some()
    }

    fn head(&self, name: &str) -> String {
        let ty = self
            .written_type()
            .map(|ty| format!(" -> {}", ty.trim()))
            .unwrap_or_default();
        if self.is_let() {
            format!("let {name}{ty} :=")
        } else {
            format!("{name}{ty}:")
        }
    }

    /// The type of the rule, if the grammar states it.
    fn written_type(&self) -> Option<&'a str> {
        if let Some(ty) = &self.definition.body.ty {
            return Some(&ty.text);
        }
        let span = self.subject.grammar.nonterminals[self.rule]
            .ty
            .as_ref()
            .ok()?
            .span;
        let mut declarations = self
            .subject
            .files
            .iter()
            .flat_map(|file| &file.declarations);
        declarations.find_map(|declaration| match &declaration.kind {
            DeclarationKind::Type { ty, .. } | DeclarationKind::Start { ty: Some(ty), .. } => {
                (ty.span == span).then_some(&*ty.text)
            }
            _ => None,
        })
    }
}
