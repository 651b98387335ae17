//! A LALRPOP grammar that is ready to be analysed or ported.

use super::ast::Grammar;
use super::names::{Names, Style};
use super::terminals::Terminal;
use super::terms::Helpers;

pub struct Model {
    /// It has a rule for each level of precedence and for each helper, and the literals of each guard.
    pub grammar: Grammar,
    pub terminals: Vec<Terminal>,
    pub helpers: Helpers,
}

impl Model {
    pub fn names(&self, style: Style) -> Names {
        Names::new(&self.grammar, &self.terminals, &self.helpers, style)
    }
}
