//! The server knows a file by its path, since clients spell one URI in several ways. Any other URI, such as that of an
//! unsaved buffer, is taken whole as a relative path.

use std::path::{Component, Path, PathBuf};

use gen_lsp_types::Uri;

pub fn to_path(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.0.strip_prefix("file:") else {
        return PathBuf::from(&uri.0);
    };
    let rest = rest.strip_prefix("//localhost").unwrap_or(rest);
    let rest = rest
        .strip_prefix("//")
        .filter(|path| path.starts_with('/'))
        .unwrap_or(rest);
    let mut path = decode(rest);
    if cfg!(windows) && path.starts_with('/') && path.get(2..3) == Some(":") {
        path = path[1..2].to_ascii_uppercase() + &path[2..];
    }
    tidy(Path::new(&path))
}

pub fn from_path(path: &Path) -> Uri {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path.replace('\\', "/");
    }
    let mut uri = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    }
    .to_string();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    Uri(uri)
}

/// Takes out each `.` and `..`. Links are not followed, since the client must know the path again.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = tidied.pop(),
            _ => tidied.push(component),
        }
    }
    tidied
}

fn decode(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).map(|digits| u8::from_str_radix(digits, 16)) {
            Some(Ok(byte)) => {
                bytes.push(byte);
                bytes.extend(part[2..].bytes());
            }
            _ => bytes.extend(format!("%{part}").bytes()),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
