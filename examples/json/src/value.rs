//! A JSON value.

#[derive(Debug, PartialEq)]
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    pub fn describe(&self) -> String {
        match self {
            Value::Null => "null".to_string(),
            Value::Bool(value) => value.to_string(),
            Value::Number(number) => format!("the number {number}"),
            Value::String(text) => format!("the string {text:?}"),
            Value::Array(items) => format!("an array of length {}", items.len()),
            Value::Object(members) => format!("an object of size {}", members.len()),
        }
    }

    fn move_children(&mut self, to: &mut Vec<Value>) {
        match self {
            Value::Array(items) => to.append(items),
            Value::Object(members) => to.extend(members.drain(..).map(|(_, value)| value)),
            _ => {}
        }
    }
}

/// The parser takes any depth of nesting, but the drop that Rust derives would recurse that deep.
impl Drop for Value {
    fn drop(&mut self) {
        let mut waiting = Vec::new();
        self.move_children(&mut waiting);
        while let Some(mut value) = waiting.pop() {
            value.move_children(&mut waiting);
        }
    }
}
