//! The kinds of mistake. Each is a row of the table.

use crate::languages::Language;

#[derive(Clone, Copy, PartialEq)]
pub enum Mistake {
    EndMissing,
    EndExtra,
    SemicolonMissing,
    ParenthesisMissing,
    KeywordMisspelt,
    BracketMissing,
    ColonMissing,
    BracketExtra,
    StrayTokens,
    SeparatorMissing,
    TwoPlaces,
    StringUnclosed,
}

use Mistake::*;

impl Mistake {
    pub const ALL: [Mistake; 12] = [
        EndMissing,
        EndExtra,
        SemicolonMissing,
        ParenthesisMissing,
        KeywordMisspelt,
        BracketMissing,
        ColonMissing,
        BracketExtra,
        StrayTokens,
        SeparatorMissing,
        TwoPlaces,
        StringUnclosed,
    ];

    /// Its name on the command line.
    pub fn flag(self) -> &'static str {
        match self {
            EndMissing => "end-missing",
            EndExtra => "end-extra",
            SemicolonMissing => "semicolon",
            ParenthesisMissing => "parenthesis",
            KeywordMisspelt => "keyword",
            BracketMissing => "bracket-missing",
            ColonMissing => "colon",
            BracketExtra => "bracket-extra",
            StrayTokens => "stray",
            SeparatorMissing => "separator",
            TwoPlaces => "two",
            StringUnclosed => "string",
        }
    }

    /// Its name in the table.
    pub fn title(self, language: &Language) -> String {
        let end = language.blocks.as_ref().map_or("", |blocks| blocks.end);
        match self {
            EndMissing => format!("`{end}` missing"),
            EndExtra => format!("`{end}` too many"),
            SemicolonMissing => "`;` missing".into(),
            ParenthesisMissing => "`)` missing".into(),
            KeywordMisspelt => "a keyword misspelt".into(),
            BracketMissing => "`)`, `]` or `}` missing".into(),
            ColonMissing => "`:` missing".into(),
            BracketExtra => "`)` or `]` too many".into(),
            StrayTokens => "stray tokens in a row".into(),
            SeparatorMissing => "`=` or `,` missing".into(),
            TwoPlaces => "edits in two places".into(),
            StringUnclosed => "a string not closed".into(),
        }
    }

    pub fn applies_to(self, language: &Language) -> bool {
        match self {
            EndMissing | EndExtra => language.blocks.is_some(),
            SemicolonMissing => language.has_semicolons,
            _ => true,
        }
    }
}
