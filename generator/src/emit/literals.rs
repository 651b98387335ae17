//! Writes data as the constants that the runtime reads: lists of strings, `Numbers` and `Matrix`.

use super::code::Code;
use super::packing::{self, Row};

/// A matrix with no more cells than this is written out in full, which saves a load at each step.
const DENSE_CELLS: usize = 16 << 10;

const STRINGS_ON_A_LINE: usize = 6;

/// A byte string goes on to the next line after this many characters.
const LINE_WIDTH: usize = 114;

/// The fields of a struct expression.
#[derive(Default)]
pub struct Fields(Code);

impl Fields {
    pub fn value(&mut self, name: &str, value: impl std::fmt::Display) {
        self.0.line(format!("{name}: {value},"));
    }

    pub fn slice(&mut self, name: &str, elements: Code) {
        self.0.array(&format!("{name}: &"), elements, ",");
    }

    pub fn strings(&mut self, name: &str, texts: &[&str]) {
        self.slice(name, strings(texts));
    }

    /// Each number takes as many bytes as the largest needs.
    pub fn numbers(&mut self, name: &str, values: &[u32]) {
        let mut bits = 0;
        for &value in values {
            bits |= value;
        }
        let width = match bits {
            0..=0xff => 1,
            0x100..=0xffff => 2,
            _ => 4,
        };
        let bytes = byte_string(values, width);
        self.0.line(format!(
            "{name}: __rt::Numbers {{ width: {width}, bytes: {bytes} }},"
        ));
    }

    pub fn matrix(&mut self, name: &str, rows: Vec<Row>, width: usize) {
        let stride = (width + 1).next_power_of_two();
        let (variant, fields) = if rows.len() * stride > DENSE_CELLS {
            ("Sparse", sparse(rows, width))
        } else {
            ("Dense", dense(rows, width, stride))
        };
        let head = format!("{name}: __rt::Matrix::{variant}");
        self.0.block(head, fields.0).tail(",");
    }

    /// A field that is `Some` struct of the type `ty`.
    pub fn optional_structure(&mut self, name: &str, ty: &str, fields: Fields) {
        self.0
            .block(format!("{name}: __rt::Option::Some({ty}"), fields.0)
            .tail("),");
    }

    /// Takes all other fields from `base`. It must come last.
    pub fn rest(&mut self, base: &str) {
        self.0.line(format!("..{base}"));
    }

    /// The constant `name`, of the struct `ty` with these fields.
    pub fn into_constant(self, name: &str, ty: &str) -> Code {
        let mut code = Code::new();
        code.block(format!("const {name}: {ty} = {ty}"), self.0)
            .tail(";");
        code
    }

    /// As `into_constant`, for a reference to the struct.
    pub fn into_reference(self, name: &str, ty: &str) -> Code {
        let mut code = Code::new();
        code.block(format!("const {name}: &'static {ty} = &{ty}"), self.0)
            .tail(";");
        code
    }
}

/// The elements of an array of strings.
pub fn strings(texts: &[&str]) -> Code {
    let mut elements = Code::new();
    for line in texts.chunks(STRINGS_ON_A_LINE) {
        let quoted: Vec<String> = line.iter().map(|text| format!("{text:?},")).collect();
        elements.line(quoted.join(" "));
    }
    elements
}

fn sparse(rows: Vec<Row>, width: usize) -> Fields {
    let packed = packing::pack(rows, width);
    // A gap needs a column that no row has. One that is written as `~~` keeps the source short.
    let mut largest = width as u32;
    for &[_, value] in packed.cells.iter().flatten() {
        if value > largest {
            largest = value;
        }
    }
    let gap = [0x7e, 0xff, 0x7e7e, 0xffff]
        .into_iter()
        .find(|&gap| gap >= largest)
        .unwrap_or(0x7e7e_7e7e);
    let cells: Vec<[u32; 2]> = packed
        .cells
        .iter()
        .map(|cell| cell.unwrap_or([gap; 2]))
        .collect();

    let mut fields = Fields::default();
    fields.numbers("rows", packed.rows.as_flattened());
    fields.numbers("cells", cells.as_flattened());
    fields
}

/// The last cell of a row that needs no column repeats its default.
fn dense(rows: Vec<Row>, width: usize, stride: usize) -> Fields {
    let mut cells = vec![0; rows.len() * stride];
    for (row, slots) in rows.into_iter().zip(cells.chunks_mut(stride)) {
        slots[..width].fill(row.default);
        let Some(exceptions) = row.cells else {
            slots[stride - 1] = row.default;
            continue;
        };
        for (column, value) in exceptions {
            slots[column as usize] = value;
        }
    }
    let mut fields = Fields::default();
    fields.value("stride", stride);
    fields.numbers("cells", &cells);
    fields
}

/// Numbers of `width` bytes each, the lowest first. rustc reads a byte string much faster than an
/// array of numbers.
pub fn byte_string(values: &[u32], width: usize) -> String {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let mut text: Vec<u8> = Vec::with_capacity(values.len() * width * 4);
    text.extend_from_slice(b"b\"");
    let mut line_end = 0;
    for &value in values {
        if text.len() >= line_end {
            text.extend_from_slice(b"\\\n");
            line_end = text.len() + LINE_WIDTH;
        }
        let mut bytes = value;
        let mut remaining = width;
        while remaining > 0 {
            match bytes as u8 {
                0 => text.extend_from_slice(b"\\0"),
                // A digit after `\0` would look like an octal escape.
                byte @ b'0'..=b'9' if !text.ends_with(b"\\0") => text.push(byte),
                byte @ (b'!' | b'#'..=b'/' | b':'..=b'[' | b']'..=b'~') => text.push(byte),
                // A space at the start of a line would be skipped.
                b' ' if !text.ends_with(b"\n") => text.push(b' '),
                byte @ (b'"' | b'\\') => text.extend_from_slice(&[b'\\', byte]),
                b'\r' => text.extend_from_slice(b"\\r"),
                b'\t' => text.extend_from_slice(b"\\t"),
                b'\n' => text.extend_from_slice(b"\\n"),
                byte => text.extend_from_slice(&[
                    b'\\',
                    b'x',
                    HEX[(byte >> 4) as usize],
                    HEX[(byte & 15) as usize],
                ]),
            }
            bytes >>= 8;
            remaining -= 1;
        }
    }
    text.push(b'"');
    String::from_utf8(text).expect("it is ASCII")
}
