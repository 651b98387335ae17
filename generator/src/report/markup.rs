//! Puts text into HTML and XML.

/// Keeps a text from being read as markup. XML has no way to write most control characters.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' | '\r' => escaped += &format!("&#{};", u32::from(c)),
            '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// HTML for a text in which backquotes mark code. If they do not pair up, they are left as they are.
pub fn prose(text: &str) -> String {
    if !text.matches('`').count().is_multiple_of(2) {
        return escape(text);
    }
    let mut html = String::new();
    let mut is_code = false;
    for part in text.split('`') {
        if is_code {
            html += &format!("<code>{}</code>", escape(part));
        } else {
            html += &escape(part);
        }
        is_code = !is_code;
    }
    html
}
