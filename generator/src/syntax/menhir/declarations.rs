//! The part of a `.mly` file before `%%`.

use super::{Builder, Pair, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::rust;
use crate::syntax::tree::{
    Allowance, Associativity, Declaration, DeclarationKind, Lexing, Setting, Text, Token,
    TokenPattern, Transition,
};

/// Each keyword, and the rule for what follows it.
const KEYWORDS: [(&str, Rule); 23] = [
    ("%token", Rule::token_declaration),
    ("%left", Rule::precedence_declaration),
    ("%right", Rule::precedence_declaration),
    ("%nonassoc", Rule::precedence_declaration),
    ("%precedence", Rule::precedence_declaration),
    ("%type", Rule::type_declaration),
    ("%start", Rule::start_declaration),
    ("%on_error_reduce", Rule::actuals_declaration),
    ("%attribute", Rule::actuals_declaration),
    ("%parameter", Rule::angled_declaration),
    ("%generics", Rule::angled_declaration),
    ("%error", Rule::angled_declaration),
    ("%location", Rule::angled_declaration),
    ("%external_tokens", Rule::angled_declaration),
    ("%derive", Rule::angled_declaration),
    ("%eof", Rule::symbol_declaration),
    ("%expect", Rule::number_declaration),
    ("%allow", Rule::allow_declaration),
    ("%skip", Rule::skip_declaration),
    ("%match", Rule::match_declaration),
    ("%insert", Rule::insert_declaration),
    ("%mode", Rule::mode_declaration),
    ("%case_insensitive", Rule::bare_declaration),
];

fn starts_declaration(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t']);
    line.starts_with('%')
        && !["%}", "%prec ", "%inline", "%public"]
            .iter()
            .any(|other| line.starts_with(other))
}

impl<'a> Builder<'a, '_> {
    /// Returns whether it found the `%%`.
    pub(super) fn declarations(&mut self, declarations: &mut Vec<Declaration>) -> bool {
        loop {
            let start = self.step(Rule::declaration_start, starts_declaration);
            let before = self.diagnostics.len();
            let Some(pair) = start.and_then(|pair| pair.into_inner().next()) else {
                if self.steps.at_end() {
                    return false;
                }
                continue;
            };
            let mut span = self.steps.span(&pair);
            let kind = match pair.as_rule() {
                Rule::separator => return true,
                Rule::header => Some(DeclarationKind::Header(self.steps.inside(&pair, 2))),
                Rule::grammar_attribute => Some(DeclarationKind::Foreign),
                _ => self.declaration(pair.as_str(), &mut span),
            };
            declarations.extend(kind.map(|kind| Declaration { kind, span }));
            if self.steps.at_end() && self.diagnostics.len() > before {
                return false;
            }
        }
    }

    /// Reads what follows `keyword`, and stretches `span` over it.
    fn declaration(&mut self, keyword: &str, span: &mut Span) -> Option<DeclarationKind> {
        let Some(&(_, rule)) = KEYWORDS.iter().find(|(known, _)| *known == keyword) else {
            let error = Diagnostic::error(*span, format!("unknown declaration `{keyword}`"));
            self.diagnostics.push(match keyword {
                "%inline" | "%public" => error.help("rules come after a line with `%%`"),
                _ => error.suggest(keyword, KEYWORDS.map(|(known, _)| known)),
            });
            self.steps
                .resume_after(self.steps.offset, starts_declaration);
            return None;
        };
        let mut pairs: Vec<Pair<'a>> = self.step(rule, starts_declaration)?.into_inner().collect();
        *span = pairs
            .last()
            .map_or(*span, |last| span.to(self.extent(last)));
        let has_type = pairs
            .first()
            .is_some_and(|pair| pair.as_rule() == Rule::angled);
        let ty = has_type.then(|| self.steps.inside(&pairs.remove(0), 1));
        if let Some(ty) = ty
            .as_ref()
            .filter(|ty| ty.text.trim().is_empty() && keyword != "%derive")
        {
            self.diagnostics.push(Diagnostic::error(
                ty.span,
                "expected a type between `<` and `>`",
            ));
            return None;
        }
        let texts = |builder: &Self| {
            pairs
                .iter()
                .map(|pair| builder.steps.text(pair))
                .collect::<Vec<_>>()
        };
        if let Some(&associativity) = Associativity::ALL
            .iter()
            .find(|known| known.keyword() == keyword)
        {
            return Some(DeclarationKind::Precedence {
                associativity,
                symbols: texts(self),
            });
        }
        if let Some(&setting) = Setting::ALL.iter().find(|known| known.keyword() == keyword) {
            return Some(DeclarationKind::Setting(setting, ty?));
        }
        Some(match keyword {
            "%token" => DeclarationKind::Tokens {
                ty,
                tokens: pairs
                    .into_iter()
                    .filter_map(|pair| self.token(pair))
                    .collect(),
            },
            "%start" => DeclarationKind::Start {
                ty,
                symbols: texts(self),
            },
            "%type" => DeclarationKind::Type {
                ty: ty?,
                symbols: self.actuals(pairs),
            },
            "%on_error_reduce" => DeclarationKind::OnErrorReduce(self.actuals(pairs)),
            "%parameter" => self.parameter(&ty?)?,
            "%skip" => DeclarationKind::Lexing {
                token: None,
                lexing: self.lexing(&pairs),
            },
            "%match" => DeclarationKind::Lexing {
                token: Some(self.steps.text(&pairs[0])),
                lexing: self.lexing(&pairs[1..]),
            },
            "%insert" => DeclarationKind::Insert {
                token: self.steps.text(&pairs[0]),
                value: self.steps.inside(&pairs[1], 1),
            },
            "%mode" => DeclarationKind::Modes(texts(self)),
            "%case_insensitive" => DeclarationKind::CaseInsensitive,
            "%eof" => DeclarationKind::Eof(texts(self).pop()?),
            "%expect" => DeclarationKind::Expect(pairs[0].as_str().parse().unwrap_or(usize::MAX)),
            "%allow" => DeclarationKind::Allow(
                pairs
                    .into_iter()
                    .filter_map(|pair| self.allowance(pair))
                    .collect(),
            ),
            _ => DeclarationKind::Foreign,
        })
    }

    fn token(&self, pair: Pair<'a>) -> Option<Token> {
        let mut parts = pair.into_inner();
        let mut token = Token::named(self.steps.text(&parts.next()?));
        token.lexing = Lexing {
            literal: None,
            ..self.lexing(&parts.clone().collect::<Vec<_>>())
        };
        for part in parts {
            match part.as_rule() {
                Rule::alias => token.alias = Some(self.steps.text(&part)),
                Rule::variant_pattern => {
                    token.pattern = Some(TokenPattern::Variant(self.steps.text(&part)))
                }
                Rule::action => {
                    token.pattern = Some(TokenPattern::Whole(self.steps.inside(&part, 1)))
                }
                _ => {}
            }
        }
        Some(token)
    }

    fn lexing(&self, parts: &[Pair<'a>]) -> Lexing {
        let mut lexing = Lexing::default();
        for part in parts {
            let mode = || {
                part.clone()
                    .into_inner()
                    .next()
                    .map(|name| self.steps.text(&name))
            };
            match part.as_rule() {
                Rule::regex => {
                    let text = part.as_str();
                    let inside =
                        text.find('"').map_or(0, |quote| quote + 1)..text.rfind('"').unwrap_or(0);
                    lexing.regex = Some(Text {
                        text: text[inside.clone()].to_string(),
                        span: self.steps.span(part).part(inside),
                    });
                }
                Rule::alias => lexing.literal = Some(self.steps.text(part)),
                Rule::lexer_action => lexing.action = Some(self.steps.inside(part, 1)),
                Rule::pop => lexing.transition = Some(Transition::Pop),
                Rule::push => lexing.transition = mode().map(Transition::Push),
                Rule::switch => lexing.transition = mode().map(Transition::Switch),
                _ => {}
            }
        }
        lexing
    }

    fn allowance(&self, pair: Pair<'a>) -> Option<Allowance> {
        let words = pair
            .into_inner()
            .filter(|part| matches!(part.as_rule(), Rule::name | Rule::alias));
        let mut words = words.map(|part| self.steps.text(&part));
        Some(Allowance {
            lint: words.next()?,
            symbols: words.collect(),
        })
    }

    fn parameter(&mut self, inside: &Text) -> Option<DeclarationKind> {
        let part = |range: std::ops::Range<usize>| Text {
            text: inside.text[range.clone()].to_string(),
            span: inside.span.part(range),
        };
        let tokens = rust::tokens(&inside.text);
        let tokens = if tokens.first().is_some_and(|first| first.text == "mut") {
            &tokens[1..]
        } else {
            &tokens[..]
        };
        if let [name, colon, ty, ..] = tokens
            && name.kind == rust::Kind::Word
            && colon.text == ":"
        {
            return Some(DeclarationKind::Parameter {
                name: part(name.range()),
                ty: part(ty.start..inside.text.len()),
            });
        }
        let error = Diagnostic::error(inside.span, "expected a name, `:` and a type");
        self.diagnostics
            .push(error.help("as in `%parameter <names: &mut Vec<String>>`"));
        None
    }
}
