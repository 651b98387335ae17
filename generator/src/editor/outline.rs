//! The parts of a file: what it defines, and what can be folded away.

use super::Snapshot;
use super::hover::plain_type;
use super::index::SymbolKind;
use crate::support::source::{FileId, Span};
use crate::syntax::concrete::Kind;
use crate::syntax::tree::{DeclarationKind, Rule, Text};

pub struct Heading<'a> {
    pub name: &'a Text,
    pub kind: SymbolKind,
    pub detail: Option<String>,
    /// All of the definition, with its name.
    pub extent: Span,
}

pub struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

/// In the order of the text.
pub fn headings(snapshot: &Snapshot, file: FileId) -> Vec<Heading<'_>> {
    let mut headings = Vec::new();
    let mut add = |name, kind, detail, extent| {
        headings.push(Heading {
            name,
            kind,
            detail,
            extent,
        });
    };
    for (token, ty) in snapshot.tokens() {
        let alias = token.alias.as_ref().map(|alias| alias.text.clone());
        add(
            &token.name,
            SymbolKind::Token,
            ty.map(|ty| plain_type(&ty.text)).or(alias),
            token.name.span,
        );
    }
    for declaration in snapshot.declarations() {
        match &declaration.kind {
            DeclarationKind::Pattern { name, .. } => {
                add(name, SymbolKind::Pattern, None, declaration.span)
            }
            DeclarationKind::Parameter { name, ty } | DeclarationKind::State { name, ty, .. } => {
                add(
                    name,
                    SymbolKind::Variable,
                    Some(plain_type(&ty.text)),
                    declaration.span,
                );
            }
            _ => {}
        }
    }
    for rule in snapshot.rules() {
        let ty = rule.body.ty.as_ref().map(|ty| plain_type(&ty.text));
        add(&rule.name, SymbolKind::Rule, ty, extent(rule));
    }
    // The readers of other dialects make up some names.
    headings.retain(|heading| {
        let span = heading.name.span;
        span.file == file
            && heading.extent.contains(span)
            && snapshot.sources.text(span) == heading.name.text
    });
    headings.sort_by_key(|heading| heading.name.span);
    headings
}

fn extent(rule: &Rule) -> Span {
    let mut span = rule.name.span;
    for group in &rule.body.groups {
        for production in &group.productions {
            span = span.to(production.span);
        }
        if let Some(action) = group.action.span() {
            span = span.to(action);
        }
    }
    span
}

/// What takes several lines, in the order of the text.
pub fn folds(snapshot: &Snapshot, file: FileId) -> Vec<Fold> {
    let source = &snapshot.sources.files[file];
    let mut folds: Vec<Fold> = Vec::new();
    let Some(tree) = snapshot.tree(file) else {
        let rules = headings(snapshot, file)
            .into_iter()
            .map(|heading| heading.extent);
        let long = rules.filter(|span| source.line(span.start) < source.line(span.end));
        return long
            .map(|span| Fold {
                span,
                is_comment: false,
            })
            .collect();
    };
    for node in tree.root().descendants() {
        let mut span = node.span();
        span.end = span.start + source.text[span.range()].trim_end().len() as u32;
        let is_comment = node.kind() == Kind::Comment;
        // Comments on lines that follow each other fold together.
        if let Some(last) = folds.last_mut()
            && is_comment
            && last.is_comment
            && source.line(last.span.end) + 1 == source.line(span.start)
            && source.text[last.span.range().end..span.range().start]
                .trim()
                .is_empty()
        {
            last.span.end = span.end;
        } else if is_comment
            || matches!(
                node.kind(),
                Kind::Declaration | Kind::Rule | Kind::Action | Kind::LexerAction | Kind::Trailer
            )
        {
            folds.push(Fold { span, is_comment });
        }
    }
    folds.retain(|fold| source.line(fold.span.start) < source.line(fold.span.end));
    // An editor shows one fold for each line, which is to be the widest.
    folds.dedup_by_key(|fold| source.line(fold.span.start));
    folds
}
