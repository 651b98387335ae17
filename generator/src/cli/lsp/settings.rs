//! What the user has chosen. A setting that is missing or of the wrong type has its default.

use serde_json::Value;

#[derive(Default, PartialEq)]
pub struct Settings {
    /// Whether to run `cargo check`, and with it the project's code.
    pub check_on_save: bool,
    pub features: Vec<String>,
    /// The files of some grammars, from a folder of the workspace.
    pub grammars: Vec<Vec<String>>,
}

impl Settings {
    /// Takes an object with the settings, which may be under the key `trilith`.
    pub fn read(value: &Value) -> Settings {
        let value = value.get("trilith").unwrap_or(value);
        let grammars = value["grammars"].as_array().into_iter().flatten();
        Settings {
            check_on_save: value["checkOnSave"] == true,
            features: strings(&value["features"]),
            grammars: grammars.map(strings).collect(),
        }
    }

    /// Whether a value says anything about them. Some clients send an empty one when they start.
    pub fn are_in(value: &Value) -> bool {
        ["trilith", "checkOnSave", "features", "grammars"]
            .iter()
            .any(|key| value.get(key).is_some())
    }
}

fn strings(value: &Value) -> Vec<String> {
    let items = value.as_array().into_iter().flatten();
    items
        .filter_map(Value::as_str)
        .map(str::to_string)
        .collect()
}
