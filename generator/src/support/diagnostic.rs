//! Errors and warnings as data. Stages collect them; `render` turns them into text.

use super::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A warning that `%allow` can switch off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    /// One that Bison gives. It is not in `ALL`, since a `.y` file has no `%allow`.
    Bison,
    /// A port differs from its original. It is not in `ALL` either.
    #[cfg(feature = "cli")]
    Port,
    UnusedToken,
    UnusedPrecedence,
    UnreachableRule,
    EmptyLanguage,
    NeverReduced,
    UnlexedToken,
    UnusedFallback,
    UnusedSplit,
    UnskippedNewline,
    ShadowedPattern,
    SwallowedToken,
    UnknownEncoding,
    UnknownEscape,
    QuotedRegex,
    RedundantMessage,
    Ambiguity,
}

impl Lint {
    pub const ALL: [Lint; 16] = [
        Lint::UnusedToken,
        Lint::UnusedPrecedence,
        Lint::UnreachableRule,
        Lint::EmptyLanguage,
        Lint::NeverReduced,
        Lint::UnlexedToken,
        Lint::UnusedFallback,
        Lint::UnusedSplit,
        Lint::UnskippedNewline,
        Lint::ShadowedPattern,
        Lint::SwallowedToken,
        Lint::UnknownEncoding,
        Lint::UnknownEscape,
        Lint::QuotedRegex,
        Lint::RedundantMessage,
        Lint::Ambiguity,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Lint::Bison => "bison",
            #[cfg(feature = "cli")]
            Lint::Port => "port",
            Lint::UnusedToken => "unused_token",
            Lint::UnusedPrecedence => "unused_precedence",
            Lint::UnreachableRule => "unreachable_rule",
            Lint::EmptyLanguage => "empty_language",
            Lint::NeverReduced => "never_reduced",
            Lint::UnlexedToken => "unlexed_token",
            Lint::UnusedFallback => "unused_fallback",
            Lint::UnusedSplit => "unused_split",
            Lint::UnskippedNewline => "unskipped_newline",
            Lint::ShadowedPattern => "shadowed_pattern",
            Lint::SwallowedToken => "swallowed_token",
            Lint::UnknownEncoding => "unknown_encoding",
            Lint::UnknownEscape => "unknown_escape",
            Lint::QuotedRegex => "quoted_regex",
            Lint::RedundantMessage => "redundant_message",
            Lint::Ambiguity => "ambiguity",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// A "did you mean".
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    /// It stands within the primary span.
    pub written: String,
    pub meant: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The warning's name, and the symbol that it is about.
    pub lint: Option<(Lint, String)>,
    pub message: String,
    pub primary: Label,
    pub secondary: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    pub suggestion: Option<Suggestion>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            lint: None,
            message: message.into(),
            primary: Label {
                span,
                text: String::new(),
            },
            secondary: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            suggestion: None,
        }
    }

    pub fn warning(
        lint: Lint,
        subject: &str,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        let lint = Some((lint, subject.to_string()));
        Diagnostic {
            severity: Severity::Warning,
            lint,
            ..Diagnostic::error(span, message)
        }
    }

    /// Sets the text under the caret.
    pub fn label(mut self, text: impl Into<String>) -> Diagnostic {
        self.primary.text = text.into();
        self
    }

    /// Points at another place.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.secondary.push(Label {
            span,
            text: text.into(),
        });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.help.push(text.into());
        self
    }

    /// Adds "did you mean", if one of `known` is close to `name`.
    pub fn suggest<'a>(
        mut self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let Some(close) = super::words::closest(name, known) else {
            return self;
        };
        self.suggestion = Some(Suggestion {
            written: name.to_string(),
            meant: close.to_string(),
        });
        self.help(format!("did you mean `{close}`?"))
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
