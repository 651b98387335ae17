//! A tree of XML elements. A long sum is a deep tree, so nothing here recurses.

use std::fmt::{self, Display, Formatter};

pub struct Element {
    name: &'static str,
    attributes: String,
    children: Vec<Element>,
}

impl Element {
    pub fn new(name: &'static str) -> Element {
        Element {
            name,
            attributes: String::new(),
            children: Vec::new(),
        }
    }

    pub fn set(mut self, key: &str, value: &str) -> Element {
        let value = value
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('"', "&quot;");
        self.attributes += &format!(
            " {key}=\"{}\"",
            value.replace(|c| c < ' ' && c != '\t', "\u{fffd}")
        );
        self
    }

    pub fn with(mut self, children: impl IntoIterator<Item = Element>) -> Element {
        self.children.extend(children);
        self
    }
}

impl Display for Element {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut work = vec![(self, 0, false)];
        while let Some((element, depth, is_done)) = work.pop() {
            let (
                Element {
                    name,
                    attributes,
                    children,
                },
                indent,
            ) = (element, "  ".repeat(depth.min(50)));
            if is_done {
                writeln!(formatter, "{indent}</{name}>")?;
            } else if children.is_empty() {
                writeln!(formatter, "{indent}<{name}{attributes}/>")?;
            } else {
                writeln!(formatter, "{indent}<{name}{attributes}>")?;
                work.push((element, depth, true));
                work.extend(children.iter().rev().map(|child| (child, depth + 1, false)));
            }
        }
        Ok(())
    }
}

impl Drop for Element {
    fn drop(&mut self) {
        while let Some(mut child) = self.children.pop() {
            self.children.append(&mut child.children);
        }
    }
}
