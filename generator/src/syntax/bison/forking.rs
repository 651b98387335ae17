//! `%dprec` and `%merge`, which count only in a file that has `%glr-parser`.

use super::remarks::Remarks;
use crate::support::hash::Set;
use crate::syntax::tree::{Declaration, DeclarationKind, File, Text};

#[derive(Default)]
pub struct Forking {
    pub is_on: bool,
    /// For each `%merge` on a production, the name of its rule and that of the function.
    pub merges: Vec<(Text, Text)>,
}

impl Forking {
    /// Gives a `%merge` to each rule that has one on any of its productions, or drops all that has no effect.
    pub fn finish(self, file: &mut File, remarks: &mut Remarks) {
        if !self.is_on {
            for production in file.productions_mut() {
                if let Some(rank) = production.rank.take() {
                    remarks.warn(rank.span, "`%dprec` has no effect without `%glr-parser`");
                }
            }
            for (_, function) in self.merges {
                remarks.warn(
                    function.span,
                    "`%merge` has no effect without `%glr-parser`",
                );
            }
            return;
        }
        let mut seen = Set::default();
        for (rule, function) in self.merges {
            if seen.insert(rule.text.clone()) {
                let span = function.span.at_start();
                let kind = DeclarationKind::Merge { rule, function };
                file.declarations.push(Declaration { kind, span });
            }
        }
    }
}
