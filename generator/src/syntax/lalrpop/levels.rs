//! Turns a rule with `#[precedence]` into a rule for each level, as LALRPOP does.
//!
//! ```text
//! Sum = {                                      Sum0 = Num;
//!     #[precedence(level="0")] Num,            Sum = { Sum "+" Sum0, Sum0 };
//!     #[precedence(level="1")] #[assoc(side="left")] Sum "+" Sum,
//! };
//! ```
//!
//! `%left` would be shorter, but it would accept other text wherever an operator is not plainly between two operands.

use std::collections::BTreeMap;

use super::ast::{Alternative, Key, Rule, Side, Symbol, SymbolKind, Visibility};
use crate::support::diagnostic::Diagnostic;
use crate::syntax::tree::Text;

pub fn expand(rules: Vec<Rule>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let mut expanded = Vec::new();
    for mut rule in rules {
        let has_levels =
            |alternative: &Alternative| alternative.level.is_some() || alternative.side.is_some();
        if !rule.alternatives.iter().any(has_levels) {
            expanded.push(rule);
            continue;
        }
        match by_level(std::mem::take(&mut rule.alternatives)) {
            Ok(levels) => expanded.extend(rules_of_levels(&rule, levels, diagnostics)),
            Err(error) => diagnostics.push(*error),
        }
    }
    expanded
}

/// An alternative with no level has that of the one before, and then its side too, unless it has its own.
fn by_level(
    alternatives: Vec<Alternative>,
) -> Result<BTreeMap<u32, Vec<Alternative>>, Box<Diagnostic>> {
    let mut levels: BTreeMap<u32, Vec<Alternative>> = BTreeMap::new();
    let mut last = None;
    // An alternative that `#[cfg]` leaves out passes nothing on. This is what holds if all of those are left out.
    let mut last_unconditional = None;
    let mut last_conditions = Vec::new();
    for mut alternative in alternatives {
        let inherit = |before: Option<(u32, Side)>| match alternative.level {
            Some(level) => Some((level, alternative.side.unwrap_or(Side::All))),
            None => before.map(|(level, side)| (level, alternative.side.unwrap_or(side))),
        };
        let Some((level, side)) = inherit(last) else {
            let message = "the first alternative needs a `#[precedence]`, as a later one has one";
            return Err(Diagnostic::error(alternative.span, message).into());
        };
        if inherit(last_unconditional) != Some((level, side))
            && alternative.conditions != last_conditions
        {
            let error = Diagnostic::error(
                alternative.span,
                "the precedence of this alternative depends on a `#[cfg]`",
            );
            return Err(error
                .help("give it a `#[precedence]` and an `#[assoc]` of its own")
                .into());
        }
        last = Some((level, side));
        last_conditions = alternative.conditions.clone();
        if alternative.conditions.is_empty() {
            last_unconditional = last;
        }
        alternative.side = Some(side);
        levels.entry(level).or_default().push(alternative);
    }
    Ok(levels)
}

/// The last and loosest level keeps the name of the rule.
fn rules_of_levels(
    rule: &Rule,
    levels: BTreeMap<u32, Vec<Alternative>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let count = levels.len();
    let mut rules: Vec<Rule> = Vec::new();
    for (level, mut alternatives) in levels {
        let mut own = rule.clone();
        if rules.len() + 1 < count {
            own.name.text += &level.to_string();
            own.visibility = Visibility::Private;
        }
        let tighter = rules.last().map(|tighter| &*tighter.name.text);
        for alternative in &mut alternatives {
            if tighter.is_none() && alternative.side != Some(Side::All) {
                let message = "the first level cannot have an `#[assoc]`";
                diagnostics.push(Diagnostic::error(alternative.span, message));
            }
            rename_operands(
                alternative,
                &rule.name.text,
                &own.name.text,
                tighter.unwrap_or_default(),
            );
        }
        if let Some(tighter) = tighter {
            alternatives.push(passing_on(tighter, rule));
        }
        own.alternatives = alternatives;
        rules.push(own);
    }
    rules
}

/// The alternative that is just the next tighter level.
fn passing_on(tighter: &str, rule: &Rule) -> Alternative {
    let span = rule.name.span;
    let mut symbol = Symbol::named(tighter, span);
    if !rule.parameters.is_empty() {
        let arguments = rule
            .parameters
            .iter()
            .map(|name| Symbol::named(&name.text, span));
        let text = tighter.to_string();
        symbol.kind = SymbolKind::Call(Text { text, span }, arguments.collect());
    }
    Alternative::plain(vec![symbol], span)
}

/// Has each use of the rule `name` stand for the alternative's `own` level or for the `tighter` one, as its side says.
fn rename_operands(alternative: &mut Alternative, name: &str, own: &str, tighter: &str) {
    let mut count = 0;
    for_each_use(&mut alternative.symbols, name, &mut |_| count += 1);
    let mut index = 0;
    for_each_use(&mut alternative.symbols, name, &mut |used| {
        let stays = match alternative.side {
            Some(Side::Left) => index == 0,
            Some(Side::Right) => index + 1 == count,
            Some(Side::None) => false,
            Some(Side::All) | None => true,
        };
        *used = if stays { own } else { tighter }.to_string();
        index += 1;
    });
}

fn for_each_use(symbols: &mut [Symbol], name: &str, visit: &mut dyn FnMut(&mut String)) {
    for symbol in symbols {
        match &mut symbol.kind {
            SymbolKind::Plain(spelling) => match &mut spelling.key {
                Key::Name(used) if used == name => visit(used),
                _ => {}
            },
            SymbolKind::Call(callee, _) if callee.text == name => visit(&mut callee.text),
            _ => {}
        }
        for_each_use(symbol.parts_mut(), name, visit);
    }
}
