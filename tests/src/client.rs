//! A client of the language server, which keeps its own copy of each text as an editor does. The benchmark uses it too.
//!
//! A place is given as a piece of the text with a `‸` in it, and is where that piece first occurs.

use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// A server that says nothing for this long is taken to hang.
const PATIENCE: Duration = Duration::from_secs(300);

/// The requests about a file or a place, each of which comes after `textDocument/`.
pub const METHODS: [&str; 12] = [
    "definition",
    "references",
    "documentHighlight",
    "hover",
    "completion",
    "prepareRename",
    "rename",
    "documentSymbol",
    "foldingRange",
    "semanticTokens/full",
    "formatting",
    "codeAction",
];

pub struct Client {
    server: Child,
    messages: Receiver<Value>,
    root: PathBuf,
    /// The text and the version of each open file, by its name.
    open: BTreeMap<String, (String, i64)>,
    /// The last diagnostics of each URI.
    published: BTreeMap<String, Value>,
    /// The responses and other messages that nothing has asked for yet.
    pub inbox: VecDeque<Value>,
    pub capabilities: Value,
    last_id: i64,
}

impl Client {
    /// Starts a server, and says nothing to it.
    pub fn connect(command: &mut Command, root: &Path) -> Client {
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                _ = sender.send(message);
            }
        });
        Client {
            server,
            messages,
            root: root.to_path_buf(),
            open: BTreeMap::new(),
            published: BTreeMap::new(),
            inbox: VecDeque::new(),
            capabilities: Value::Null,
            last_id: 0,
        }
    }

    pub fn initialize(mut self, capabilities: Value, settings: Value) -> Client {
        let parameters = json!({ "rootUri": self.uri(""), "capabilities": capabilities, "initializationOptions": settings });
        self.capabilities = self.request("initialize", parameters).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    /// Sends `exit`, and gives the exit status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        let input = self.server.stdin.as_mut().unwrap();
        input
            .write_all(bytes)
            .and_then(|()| input.flush())
            .expect("the server has ended");
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(
            &[
                format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(),
                body,
            ]
            .concat(),
        );
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send_body(
            json!({ "jsonrpc": "2.0", "method": method, "params": parameters })
                .to_string()
                .as_bytes(),
        );
    }

    /// Sends a request, and gives its id.
    pub fn send(&mut self, method: &str, parameters: Value) -> i64 {
        self.last_id += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": parameters });
        self.send_body(request.to_string().as_bytes());
        self.last_id
    }

    pub fn response(&mut self, id: i64) -> Result<Value, Value> {
        let mut response =
            self.message(|message| message["id"] == id && message.get("method").is_none());
        match response.get("error") {
            Some(error) => Err(error.clone()),
            None => Ok(response["result"].take()),
        }
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, Value> {
        let id = self.send(method, parameters);
        self.response(id)
    }

    /// Waits for a message that passes a test.
    pub fn message(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.inbox.iter().position(&test) {
                return self.inbox.remove(index).unwrap();
            }
            self.receive();
        }
    }

    /// Waits for diagnostics that pass a test. Those of an open file must be for its present text.
    pub fn diagnostics_where(&mut self, name: &str, test: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        let version = json!(self.open.get(name).map(|(_, version)| version));
        loop {
            if let Some(last) = self.published.get(&self.uri(name))
                && last["version"] == version
                && test(last["diagnostics"].as_array().unwrap())
            {
                return last["diagnostics"].as_array().unwrap().clone();
            }
            self.receive();
        }
    }

    /// The diagnostics of an open file once its checks have ended, which a request for all its fixes waits for.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.all_fixes(name);
        self.diagnostics_where(name, |_| true)
    }

    fn receive(&mut self) {
        let Ok(mut message) = self.messages.recv_timeout(PATIENCE) else {
            panic!(
                "the server has fallen silent, after these diagnostics: {:#?}",
                self.published
            );
        };
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = message["params"]["uri"].as_str().unwrap().to_string();
            self.published.insert(uri, message["params"].take());
        } else {
            self.inbox.push_back(message);
        }
    }

    /// A name with a scheme is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_string();
        }
        format!("file://{}", self.root.join(name).display()).replace(' ', "%20")
    }

    pub fn name(&self, uri: &Value) -> String {
        let uri = uri.as_str().unwrap();
        uri.strip_prefix(&self.uri(""))
            .map_or(uri.to_string(), |name| name.replace("%20", " "))
    }

    /// The text of a file, open or not.
    pub fn text(&self, name: &str) -> String {
        match self.open.get(name) {
            Some((text, _)) => text.clone(),
            None => std::fs::read_to_string(self.root.join(name)).unwrap(),
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open.insert(name.to_string(), (text.to_string(), 1));
        let item =
            json!({ "uri": self.uri(name), "languageId": "trilith", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.notify("textDocument/didClose", self.about(name));
    }

    pub fn save(&mut self, name: &str) {
        std::fs::write(self.root.join(name), self.text(name)).unwrap();
        self.notify("textDocument/didSave", self.about(name));
    }

    /// Replaces the first occurrence of some text.
    pub fn edit(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text
            .find(old)
            .unwrap_or_else(|| panic!("no {old:?} in {text}"));
        let range = json!({ "start": self.position(&text, start), "end": self.position(&text, start + old.len()) });
        self.apply_to(name, &[json!({ "range": range, "newText": new })]);
    }

    /// Makes the edits of a `WorkspaceEdit`. A file that is not open is changed on disk.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().into_iter().flatten() {
            self.apply_to(&self.name(&json!(uri)), edits.as_array().unwrap());
        }
        for change in edit["documentChanges"].as_array().into_iter().flatten() {
            let name = self.name(&change["textDocument"]["uri"]);
            assert_eq!(
                change["textDocument"]["version"],
                json!(self.open.get(&name).map(|(_, version)| version))
            );
            self.apply_to(&name, change["edits"].as_array().unwrap());
        }
    }

    /// The edits must be in order.
    pub fn apply_to(&mut self, name: &str, edits: &[Value]) {
        let mut text = self.text(name);
        let mut changes = Vec::new();
        for edit in edits.iter().rev() {
            let range = self.offsets(&text, &edit["range"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
            changes.push(json!({ "range": edit["range"], "text": edit["newText"] }));
        }
        let uri = self.uri(name);
        let Some(document) = self.open.get_mut(name) else {
            return std::fs::write(self.root.join(name), text).unwrap();
        };
        *document = (text, document.1 + 1);
        let identifier = json!({ "uri": uri, "version": document.1 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": identifier, "contentChanges": changes }),
        );
    }

    /// The parameters of a request about a whole file.
    pub fn about(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) }, "options": { "tabSize": 4, "insertSpaces": true } })
    }

    /// The parameters of any request about a place.
    pub fn at(&self, name: &str, place: &str) -> Value {
        let text = self.text(name);
        let start = text
            .find(&place.replace('‸', ""))
            .unwrap_or_else(|| panic!("no {place:?} in {text}"));
        self.at_position(name, self.position(&text, start + place.find('‸').unwrap()))
    }

    pub fn at_position(&self, name: &str, position: Value) -> Value {
        let mut parameters = self.about(name);
        parameters["range"] = json!({ "start": position, "end": position });
        parameters["position"] = position;
        parameters["context"] =
            json!({ "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 });
        parameters["newName"] = json!("renamed");
        parameters
    }

    /// Asks `textDocument/` and `method` about a place.
    pub fn ask(&mut self, method: &str, name: &str, place: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, place))
            .unwrap()
    }

    pub fn all_fixes(&mut self, name: &str) -> Vec<Value> {
        let mut parameters = self.at(name, "‸");
        parameters["range"]["end"]["line"] = json!(i32::MAX);
        let fixes = self.request("textDocument/codeAction", parameters).unwrap();
        fixes.as_array().cloned().unwrap_or_default()
    }

    /// Renames and makes the edits, or gives the server's reason not to.
    pub fn rename(&mut self, name: &str, place: &str, new_name: &str) -> Result<(), String> {
        let mut parameters = self.at(name, place);
        parameters["newName"] = json!(new_name);
        let edit = self.request("textDocument/rename", parameters);
        self.apply(&edit.map_err(|error| error["message"].as_str().unwrap().to_string())?);
        Ok(())
    }

    /// The text in the `range` of something.
    pub fn marked(&self, name: &str, item: &Value) -> String {
        let text = self.text(name);
        text[self.offsets(&text, &item["range"])].to_string()
    }

    /// Each location as its file, its line from 1, and its text.
    pub fn describe(&self, locations: &Value) -> Vec<String> {
        let describe = |location: &Value| {
            let name = self.name(&location["uri"]);
            let line = location["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{name}:{line} {}", self.marked(&name, location))
        };
        locations
            .as_array()
            .into_iter()
            .flatten()
            .map(describe)
            .collect()
    }

    fn width(&self, text: &str) -> usize {
        match self.capabilities["positionEncoding"].as_str().unwrap() {
            "utf-8" => text.len(),
            "utf-16" => text.encode_utf16().count(),
            _ => text.chars().count(),
        }
    }

    pub fn position(&self, text: &str, offset: usize) -> Value {
        let starts = line_starts(&text[..offset]);
        json!({ "line": starts.len() - 1, "character": self.width(&text[starts[starts.len() - 1]..offset]) })
    }

    /// The range must lie in the text, and between its characters.
    pub fn offsets(&self, text: &str, range: &Value) -> std::ops::Range<usize> {
        let starts = line_starts(text);
        let offset = |position: &Value| {
            let start = starts[position["line"].as_u64().unwrap() as usize];
            let line = text[start..].split(['\r', '\n']).next().unwrap();
            let mut ends = line
                .char_indices()
                .map(|(index, _)| index)
                .chain([line.len()]);
            let column = ends.find(|&end| position["character"] == self.width(&line[..end]));
            start + column.unwrap_or_else(|| panic!("{position} is not in {line:?}"))
        };
        offset(&range["start"])..offset(&range["end"])
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let mut starts = vec![0];
    for (index, end) in text.match_indices(['\r', '\n']) {
        if end == "\n" || !text[index + 1..].starts_with('\n') {
            starts.push(index + 1);
        }
    }
    starts
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length = header
        .trim()
        .strip_prefix("Content-Length: ")?
        .parse()
        .ok()?;
    output.read_line(&mut header).ok()?;
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
