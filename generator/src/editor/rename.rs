//! Gives a symbol another name, or a token another alias.
//!
//! The edited text is indexed again, and the edits are given only if each name in it stands for what it did before.

use super::Snapshot;
use super::index::{Index, Occurrence, Spelling, Symbol, SymbolKind};
use crate::support::edit::Edit;
use crate::support::hash::Map;
use crate::support::source::{Sources, Span};
use crate::syntax::literal;
use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::{DeclarationKind, Dialect, Setting};

/// Why there is no renaming, as a sentence for the user.
pub type Refusal = String;

/// The name or the alias that would be changed from an occurrence.
pub fn current_name<'a>(
    snapshot: &'a Snapshot,
    occurrence: &Occurrence,
) -> Result<&'a str, Refusal> {
    let symbol = &snapshot.index.symbols[occurrence.symbol];
    if snapshot
        .files
        .iter()
        .any(|file| file.dialect != Dialect::Menhir)
    {
        return Err("Only the names of a `.mly` grammar can be renamed.".to_string());
    }
    if snapshot.is_built_in(symbol) {
        return Err(format!(
            "`{}` comes with Trilith, and cannot be renamed.",
            symbol.name
        ));
    }
    match occurrence.spelling {
        Spelling::Alias => Ok(snapshot.sources.text(occurrence.span)),
        Spelling::Pun if symbol.name.starts_with("__pun") => Ok("~"),
        _ => Ok(&symbol.name),
    }
}

pub fn rename(
    snapshot: &Snapshot,
    target: &Occurrence,
    new_name: &str,
) -> Result<Vec<Edit>, Refusal> {
    let symbol = &snapshot.index.symbols[target.symbol];
    let is_alias = target.spelling == Spelling::Alias;
    let old_name = current_name(snapshot, target)?;
    let new_name = if is_alias {
        quoted(new_name)?
    } else {
        checked(snapshot, symbol, new_name)?
    };
    if new_name == old_name {
        return Ok(Vec::new());
    }
    if is_alias {
        check_alias_is_free(snapshot, target, &new_name)?;
    }
    check_unread(snapshot, symbol, old_name)?;

    let mut edits = Vec::new();
    for occurrence in snapshot.index.occurrences_of(target.symbol) {
        if (occurrence.spelling == Spelling::Alias) == is_alias {
            edits.push(edit(snapshot, occurrence, &new_name)?);
        }
    }
    if !is_alias {
        edits.extend(keep_puns(snapshot, &edits));
        edits.extend(keep_variant(snapshot, symbol));
    }
    edits.sort_by_key(|edit| edit.span);
    if shape(&apply(snapshot, &edits).index) != shape(&snapshot.index) {
        return Err(format!(
            "`{new_name}` already means something else where `{old_name}` is used."
        ));
    }
    Ok(edits)
}

/// An alias may be given with its quotes or without.
fn quoted(alias: &str) -> Result<String, Refusal> {
    let has_quotes = alias.len() > 1 && alias.starts_with('"') && alias.ends_with('"');
    let quoted = if has_quotes {
        alias.to_string()
    } else {
        format!("{alias:?}")
    };
    match rust::tokens_and_comments(&quoted)[..] {
        [only]
            if only.kind == Kind::Literal && quoted.len() > 2 && !quoted.contains(['\n', '\r']) =>
        {
            Ok(quoted)
        }
        _ => Err("An alias is some text in double quotes, on one line.".to_string()),
    }
}

fn check_alias_is_free(
    snapshot: &Snapshot,
    target: &Occurrence,
    alias: &str,
) -> Result<(), Refusal> {
    for other in &snapshot.index.occurrences {
        let is_other_alias = other.is_definition
            && other.spelling == Spelling::Alias
            && other.symbol != target.symbol;
        if is_other_alias && literal::key(snapshot.sources.text(other.span)) == literal::key(alias)
        {
            let owner = &snapshot.index.symbols[other.symbol].name;
            return Err(format!("`{alias}` is the alias of `{owner}` already."));
        }
    }
    Ok(())
}

fn checked(snapshot: &Snapshot, symbol: &Symbol, name: &str) -> Result<String, Refusal> {
    let name = name.strip_prefix("r#").unwrap_or(name);
    let is_word = matches!(rust::tokens_and_comments(name)[..], [only] if only.kind == Kind::Word && only.text == name);
    if !is_word || name.starts_with(|c: char| c.is_numeric()) || name.contains('#') {
        return Err(format!("`{name}` is not a name."));
    }
    let is_symbol = |kind| {
        matches!(
            kind,
            SymbolKind::Token | SymbolKind::Level | SymbolKind::Rule
        )
    };
    let is_reserved = match name {
        "let" | "mut" => true,
        "error" => is_symbol(symbol.kind),
        "text" | "lexer" => symbol.kind == SymbolKind::Variable,
        "main" => symbol.kind == SymbolKind::Mode,
        _ => rust::identifier(name).is_none(),
    };
    if is_reserved {
        return Err(format!("`{name}` is reserved."));
    }
    // Two rules may have one name if they are in different files.
    let clashes =
        |other: &Symbol| other.name == name && is_symbol(other.kind) && other.kind != symbol.kind;
    if is_symbol(symbol.kind) && snapshot.index.symbols.iter().any(clashes) {
        return Err(format!("The grammar already has a symbol `{name}`."));
    }
    Ok(name.to_string())
}

/// Refuses a name that may occur where the index cannot tell.
fn check_unread(snapshot: &Snapshot, symbol: &Symbol, name: &str) -> Result<(), Refusal> {
    let index = &snapshot.index;
    for &span in &index.unread {
        // A binding is seen only by the action that follows it.
        let is_in_between = |each: &Occurrence| {
            each.is_definition
                && symbol.home < each.span
                && each.span < span
                && index.symbols[each.symbol].kind == SymbolKind::Rule
        };
        let is_local = matches!(symbol.kind, SymbolKind::Binding | SymbolKind::Parameter);
        if is_local
            && (span < symbol.home
                || span.file != symbol.home.file
                || index.occurrences.iter().any(is_in_between))
        {
            continue;
        }
        if rust::has_word(snapshot.sources.text(span), name) {
            let place = snapshot.sources.place(span);
            return Err(format!(
                "`{name}` may be used in text that cannot be read, from {place} on."
            ));
        }
    }
    Ok(())
}

fn edit(snapshot: &Snapshot, occurrence: &Occurrence, name: &str) -> Result<Edit, Refusal> {
    let written = snapshot.sources.text(occurrence.span);
    let in_rust = rust::identifier(name).unwrap_or_default();
    let text = match occurrence.spelling {
        Spelling::Name | Spelling::Alias | Spelling::Pun | Spelling::Captured => name.to_string(),
        Spelling::Rust => in_rust,
        Spelling::Shorthand => format!("{written}: {in_rust}"),
        Spelling::Modifier => {
            let place = snapshot.sources.place(occurrence.span);
            return Err(format!(
                "The `{written}` at {place} stands for this rule, and needs its name."
            ));
        }
    };
    Ok(Edit::new(occurrence.span, text))
}

/// `~ = expr` binds `expr`. If the symbol gets another name and the action uses the old one, the `~` must become that.
fn keep_puns(snapshot: &Snapshot, renamings: &[Edit]) -> Vec<Edit> {
    let index = &snapshot.index;
    let is_renamed = |span: Span| {
        renamings
            .binary_search_by_key(&span, |edit| edit.span)
            .is_ok()
    };
    let mut edits = Vec::new();
    for pair in index.occurrences.windows(2) {
        let [pun, symbol] = [pair[0], pair[1]];
        if pun.spelling != Spelling::Pun || !is_renamed(symbol.span) || is_renamed(pun.span) {
            continue;
        }
        let name = &index.symbols[pun.symbol].name;
        let is_used = index
            .occurrences_of(pun.symbol)
            .any(|each| !each.is_definition);
        if is_used && index.symbols[symbol.symbol].name == *name {
            edits.push(Edit::new(pun.span, name));
        }
    }
    edits
}

/// Under `%external_tokens`, a token with no pattern is the variant of its name. It must go on matching that one.
fn keep_variant(snapshot: &Snapshot, symbol: &Symbol) -> Option<Edit> {
    let is_external = |kind: &DeclarationKind| {
        matches!(kind, DeclarationKind::Setting(Setting::ExternalTokens, _))
    };
    snapshot
        .declarations()
        .find(|declaration| is_external(&declaration.kind))?;
    let tokens = snapshot.tokens();
    let (token, ty) = tokens
        .iter()
        .find(|(token, _)| token.name.span == symbol.home)?;
    if token.pattern.is_some() {
        return None;
    }
    let end = token.alias.as_ref().unwrap_or(&token.name).span.at_end();
    let value = if ty.is_some() { "(<>)" } else { "" };
    Some(Edit::new(end, format!(" = {}{value}", symbol.name)))
}

fn apply(snapshot: &Snapshot, edits: &[Edit]) -> Snapshot {
    let mut edited = Sources::default();
    for (id, file) in snapshot.sources.files.entries() {
        if snapshot.sources.library != Some(id) {
            let own = edits.iter().filter(|edit| edit.span.file == id);
            let replacements = own.map(|edit| (edit.span.range(), edit.text.clone()));
            edited.add(&file.path, rust::splice(&file.text, replacements));
        }
    }
    Snapshot::new(edited, &snapshot.options, Some(snapshot))
}

/// For each occurrence, the number of the first one of its symbol. Two texts with the same shape differ only in names.
fn shape(index: &Index) -> Vec<usize> {
    let mut firsts = Map::default();
    let mut shape = Vec::new();
    for (number, occurrence) in index.occurrences.iter().enumerate() {
        shape.push(*firsts.entry(occurrence.symbol).or_insert(number));
    }
    shape
}
