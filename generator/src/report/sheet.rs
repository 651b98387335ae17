//! A table as aligned text, Markdown or CSV. Rows are made on demand, since there can be millions of cells.

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Csv,
}

/// A longer cell sticks out, and does not widen its column.
const WIDEST_COLUMN: usize = 70;

pub struct Sheet<'a> {
    pub header: Vec<String>,
    /// How many rows there are below the header.
    pub height: usize,
    /// Makes the row with this index.
    pub row: Box<dyn Fn(usize) -> Vec<String> + 'a>,
}

impl Sheet<'_> {
    pub fn new(header: &[&str], rows: Vec<Vec<String>>) -> Sheet<'static> {
        Sheet {
            header: header.iter().map(ToString::to_string).collect(),
            height: rows.len(),
            row: Box::new(move |index| rows[index].clone()),
        }
    }

    pub fn cells(&self) -> usize {
        self.height.saturating_mul(self.header.len())
    }

    /// The rows below the header.
    pub fn body(&self) -> impl Iterator<Item = Vec<String>> {
        (0..self.height).map(&self.row)
    }

    /// The header, and then the other rows.
    pub fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        std::iter::once(self.header.clone()).chain(self.body())
    }

    /// The text of each row, with its line end.
    pub fn lines(&self, format: Format) -> impl Iterator<Item = String> {
        let widths = match format {
            Format::Text => self.column_widths(),
            Format::Markdown | Format::Csv => Vec::new(),
        };
        let rows = self.rows().enumerate();
        rows.map(move |(index, row)| match format {
            Format::Text => aligned_row(&row, &widths),
            Format::Markdown if index == 0 => markdown_header(&row),
            Format::Markdown => markdown_row(&row),
            Format::Csv => csv_row(&row),
        })
    }

    fn column_widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.header.len()];
        for row in self.rows() {
            for (width, cell) in widths.iter_mut().zip(row) {
                let needed = cell.chars().count().min(WIDEST_COLUMN);
                *width = needed.max(*width);
            }
        }
        widths
    }
}

fn aligned_row(row: &[String], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, &width) in row.iter().zip(widths) {
        line += &format!("{cell:width$}  ");
    }
    format!("{}\n", line.trim_end())
}

fn markdown_header(row: &[String]) -> String {
    format!("{}|{}\n", markdown_row(row), "---|".repeat(row.len()))
}

fn markdown_row(row: &[String]) -> String {
    let mut line = "|".to_string();
    for cell in row {
        line.push(' ');
        for character in cell.chars() {
            if "\\`*_[]<|&~$".contains(character) {
                line.push('\\');
            }
            line.push(character);
        }
        line += " |";
    }
    line + "\n"
}

fn csv_row(row: &[String]) -> String {
    let cells: Vec<String> = row.iter().map(|cell| csv_cell(cell)).collect();
    cells.join(",") + "\n"
}

/// A spreadsheet would run a cell that starts like a formula. An apostrophe, which it hides, marks it as text.
fn csv_cell(cell: &str) -> String {
    let cell = if cell.trim_start().starts_with(['=', '+', '-', '@', '\'']) {
        format!("'{cell}")
    } else {
        cell.to_string()
    };
    if cell.contains([',', ';', '"', '\n', '\t']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
