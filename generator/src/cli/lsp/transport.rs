//! Reads and writes messages. The reader of `lsp_server` gives up at the first that is not sound JSON, and an editor does
//! send such text: half of a surrogate pair, or bytes that are not UTF-8. So the frames are read here.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::Sender;
use std::thread;

use lsp_server::Message;

use super::events::Event;

/// Starts the thread that reads standard input.
pub fn listen(events: Sender<Event>) {
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(body)) = read_frame(&mut input) {
            let event = match parse(&body) {
                Ok(message) => Event::Message(message),
                Err(error) => Event::Garbled(error.to_string()),
            };
            if events.send(event).is_err() {
                return;
            }
        }
        _ = events.send(Event::Closed);
    });
}

/// If the client has gone, the reader will say so.
pub fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}

/// Says that a message could not be read. Its id is not known, which a `Response` cannot express.
pub fn refuse_garbled(cause: &str) {
    use std::io::Write;
    let error =
        serde_json::json!({ "code": lsp_server::ErrorCode::ParseError as i32, "message": cause });
    let body = serde_json::json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut output = io::stdout().lock();
    _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
        .and_then(|()| output.flush());
}

/// The body of the next message. Text that is no header is passed over, so a wrong length costs only a message or two.
fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        } else if line.trim().is_empty()
            && let Some(length) = length
        {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(body));
        }
    }
}

fn parse(body: &[u8]) -> serde_json::Result<Message> {
    let text = String::from_utf8_lossy(body);
    serde_json::from_str(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
}

/// Puts the replacement character for each, which is also one unit of UTF-16 long.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        mended.push_str(&rest[..start]);
        rest = &rest[start..];
        let length = match (unit(rest), rest.get(ESCAPE..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 2 * ESCAPE,
            (Some(0xd800..0xe000), _) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[ESCAPE..];
                continue;
            }
            _ if rest.starts_with(r"\\") => 2,
            _ => 1,
        };
        mended.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}
