//! Reads the attributes that shape a tree. Without `%tree` they are ignored, as all attributes are.

use crate::support::diagnostic::Diagnostic;
use crate::syntax::rust;
use crate::syntax::tree::Text;

/// The `call` of `[@name call]`, among the attributes of that form that a production or a `%skip` has.
pub fn name(attributes: &[Text], diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
    let (first, others) = attributes.split_first()?;
    if let Some(second) = others.first() {
        let error = Diagnostic::error(second.span, "this has a name already");
        diagnostics.push(error.also(first.span, "it is given here"));
    }
    match &rust::tokens(&first.text)[..] {
        [_, _, _, name, _] if name.kind == rust::Kind::Word => Some(name.text.to_string()),
        _ => {
            let error = Diagnostic::error(first.span, "`[@name ...]` takes one name");
            diagnostics.push(error.help("as in `[@name call]`"));
            None
        }
    }
}
