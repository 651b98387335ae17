//! Builds the abstract tree of a declaration.

use super::errors;
use super::rules::Builder;
use crate::support::diagnostic::Diagnostic;
use crate::syntax::concrete::{Kind, Node};
use crate::syntax::tree::{
    Allowance, Associativity, Declaration, DeclarationKind, Lexing, Setting, Text, Token,
    TokenPattern, Transition,
};
use crate::syntax::{literal, rust};

/// Returns nothing for a declaration that is too broken to mean anything.
pub fn build(builder: &mut Builder<'_>, node: Node<'_>) -> Option<Declaration> {
    let first = node.children().next()?;
    let kind = match first.kind() {
        Kind::Header => DeclarationKind::Header(builder.text(first).inside(2)),
        Kind::Attribute => DeclarationKind::Foreign,
        _ => after_keyword(builder, builder.spelling(first), node)?,
    };
    Some(Declaration {
        kind,
        span: node.span_of_content(),
    })
}

fn after_keyword(
    builder: &mut Builder<'_>,
    keyword: &str,
    node: Node<'_>,
) -> Option<DeclarationKind> {
    let ty = node.child(Kind::Angled);
    let ty = ty.map(|angled| builder.text(angled).inside(1));
    if let Some(ty) = &ty
        && ty.text.trim().is_empty()
        && keyword != "%derive"
    {
        let error = Diagnostic::error(ty.span, "expected a type between `<` and `>`");
        builder.diagnostics.push(error);
        return None;
    }
    let mut symbols = builder.symbols(node);
    if let Some(associativity) = Associativity::from_keyword(keyword) {
        return Some(DeclarationKind::Precedence {
            associativity,
            symbols,
        });
    }
    if let Some(setting) = Setting::from_keyword(keyword) {
        return Some(DeclarationKind::Setting(setting, ty?));
    }
    let kind = match keyword {
        "%token" => DeclarationKind::Tokens {
            ty,
            tokens: tokens(builder, node),
        },
        "%start" => DeclarationKind::Start {
            ty,
            symbols,
            is_crate_private: node.child(Kind::Visibility).is_some(),
        },
        "%type" => DeclarationKind::Type {
            ty: ty?,
            symbols: builder.actuals(node),
        },
        "%on_error_reduce" => DeclarationKind::OnErrorReduce(builder.actuals(node)),
        "%mode" => DeclarationKind::Modes(symbols),
        "%glr" => DeclarationKind::Glr(symbols),
        "%contextual" => DeclarationKind::Contextual(symbols),
        "%fallback" if !symbols.is_empty() => DeclarationKind::Fallback {
            target: symbols.remove(0),
            keywords: symbols,
        },

        // The rest are not lists of symbols, so nothing is left of a broken one.
        _ if node.child(Kind::Error).is_some() => return None,
        "%parameter" => {
            let (name, ty) = variable(builder, &ty?, "%parameter <names: &mut Vec<String>>")?;
            DeclarationKind::Parameter { name, ty }
        }
        "%state" => {
            let (name, ty) = variable(builder, &ty?, "%state <depth: usize>")?;
            let initial = node.child(Kind::Action);
            let initial = initial.map(|block| builder.text(block).inside(1));
            DeclarationKind::State { name, ty, initial }
        }
        "%pattern" => DeclarationKind::Pattern {
            name: symbols.pop()?,
            regex: between_quotes(&builder.text(node.child(Kind::Regex)?))?,
        },
        "%split" if !symbols.is_empty() => DeclarationKind::Split {
            token: symbols.remove(0),
            parts: symbols,
        },
        "%layout" => {
            let (tokens, brackets) = symbols.split_first_chunk()?;
            DeclarationKind::Layout {
                tokens: tokens.clone(),
                brackets: brackets.to_vec(),
            }
        }
        "%at_end" => DeclarationKind::AtEnd {
            token: symbols.pop(),
            lexing: lexing(builder, node, None),
        },
        "%tree" => DeclarationKind::Tree,
        "%lalrpop_recovery" => DeclarationKind::LalrpopRecovery,
        "%bytes" => DeclarationKind::Bytes,
        "%skip" => DeclarationKind::Lexing {
            token: None,
            lexing: lexing(builder, node, symbols.pop()),
        },
        "%match" => {
            let mut symbols = symbols.into_iter();
            DeclarationKind::Lexing {
                token: Some(symbols.next()?),
                lexing: lexing(builder, node, symbols.next()),
            }
        }
        "%insert" => DeclarationKind::Insert {
            token: symbols.pop()?,
            value: builder.text(node.child(Kind::Action)?).inside(1),
        },
        "%merge" => DeclarationKind::Merge {
            rule: symbols.pop()?,
            function: builder.text(node.child(Kind::Action)?).inside(1),
        },
        "%label" => label(builder, node, symbols)?,
        "%case_insensitive" => DeclarationKind::CaseInsensitive,
        "%no_default_prec" => DeclarationKind::NoDefaultPrec,
        "%eof" => DeclarationKind::Eof(symbols.pop()?),
        "%expect" => {
            let digits = builder.spelling(node.child(Kind::Number)?);
            DeclarationKind::Expect(digits.parse().unwrap_or(usize::MAX))
        }
        "%allow" => DeclarationKind::Allow(allowances(builder, node)),
        "%attribute" => DeclarationKind::Foreign,
        _ => return None,
    };
    Some(kind)
}

/// The last of the symbols of a `%label` is its words.
fn label(
    builder: &mut Builder<'_>,
    node: Node<'_>,
    mut symbols: Vec<Text>,
) -> Option<DeclarationKind> {
    let words = symbols.pop().filter(|last| last.text.starts_with('"'));
    let message = match words {
        None => "`%label` must end with words in double quotes",
        Some(_) if symbols.is_empty() => "`%label` needs a rule or a token before its words",
        Some(words) if literal::unquote(&words.text).trim().is_empty() => {
            "this `%label` has no words"
        }
        Some(words) => return Some(DeclarationKind::Label { symbols, words }),
    };
    let mut error = Diagnostic::error(node.span_of_content(), message);
    error.help.extend(errors::usage("%label"));
    builder.diagnostics.push(error);
    None
}

fn tokens(builder: &Builder<'_>, declaration: Node<'_>) -> Vec<Token> {
    let mut tokens = Vec::new();
    for node in declaration.children() {
        if node.kind() == Kind::Token {
            tokens.extend(token(builder, node));
        }
    }
    tokens
}

fn token(builder: &Builder<'_>, node: Node<'_>) -> Option<Token> {
    let mut token = Token::named(builder.text(node.child(Kind::Name)?));
    token.lexing = lexing(builder, node, None);
    for part in node.children() {
        match part.kind() {
            Kind::Alias => token.alias = Some(builder.text(part)),
            Kind::VariantPattern => token.pattern = Some(TokenPattern::Variant(builder.text(part))),
            Kind::Action => token.pattern = Some(TokenPattern::Whole(builder.text(part).inside(1))),
            _ => {}
        }
    }
    Some(token)
}

/// The lexing rule among the children of `node`. Only the caller knows which alias is its `literal`.
fn lexing(builder: &Builder<'_>, node: Node<'_>, literal: Option<Text>) -> Lexing {
    let mut lexing = Lexing {
        literal,
        names: builder.name_attributes(node),
        ..Lexing::default()
    };
    for part in node.children() {
        match part.kind() {
            Kind::Regex => lexing.regex = between_quotes(&builder.text(part)),
            Kind::LexerAction => lexing.action = Some(builder.text(part).inside(1)),
            Kind::Transition if builder.spelling(part) == "join" => lexing.join = Some(part.span()),
            Kind::Transition => lexing.transition = transition(builder, part),
            _ => {}
        }
    }
    lexing
}

/// The inside of a raw string, such as `r#"..."#`.
fn between_quotes(raw: &Text) -> Option<Text> {
    let opening = raw.text.find('"')?;
    let closing = raw.text.rfind('"')?;
    Some(raw.part(opening + 1..closing))
}

fn transition(builder: &Builder<'_>, node: Node<'_>) -> Option<Transition<Text>> {
    let mode = builder.symbols(node).pop();
    match builder.spelling(node.child(Kind::Keyword)?) {
        "push" => mode.map(Transition::Push),
        "switch" => mode.map(Transition::Switch),
        _ => Some(Transition::Pop),
    }
}

fn allowances(builder: &Builder<'_>, declaration: Node<'_>) -> Vec<Allowance> {
    let mut allowances = Vec::new();
    for node in declaration.children() {
        if node.kind() == Kind::Allowance {
            let mut symbols = builder.symbols(node);
            let lint = symbols.remove(0);
            allowances.push(Allowance { lint, symbols });
        }
    }
    allowances
}

/// Splits the `name: Type` of a `%parameter` or a `%state`, which may have a `mut` before it.
fn variable(builder: &mut Builder<'_>, inside: &Text, example: &str) -> Option<(Text, Text)> {
    let mut tokens = rust::tokens(&inside.text);
    if tokens.first().is_some_and(|first| first.text == "mut") {
        tokens.remove(0);
    }
    if let [name, colon, ty, ..] = &tokens[..]
        && name.kind == rust::Kind::Word
        && colon.text == ":"
    {
        let ty = inside.part(ty.start..inside.text.len());
        return Some((inside.part(name.range()), ty));
    }
    let error = Diagnostic::error(inside.span, "expected a name, `:` and a type")
        .help(format!("as in `{example}`"));
    builder.diagnostics.push(error);
    None
}
