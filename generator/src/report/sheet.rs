//! A table as aligned text, Markdown or CSV. Rows are made on demand, since there can be millions of cells.

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Csv,
}

/// A longer cell sticks out, and does not widen its column.
const WIDEST: usize = 70;

pub struct Sheet<'a> {
    pub header: Vec<String>,
    pub height: usize,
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

    /// The header first.
    pub fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        std::iter::once(self.header.clone()).chain((0..self.height).map(&self.row))
    }

    /// Each with its line end.
    pub fn lines(&self, format: Format) -> impl Iterator<Item = String> {
        let mut widths = vec![0; self.header.len()];
        for row in self.rows().take(if format == Format::Text {
            usize::MAX
        } else {
            0
        }) {
            widths
                .iter_mut()
                .zip(row)
                .for_each(|(width, cell)| *width = cell.chars().count().min(WIDEST).max(*width));
        }
        self.rows()
            .enumerate()
            .map(move |(index, row)| match format {
                Format::Text => {
                    let line: String = row
                        .iter()
                        .zip(&widths)
                        .map(|(cell, &width)| format!("{cell:width$}  "))
                        .collect();
                    format!("{}\n", line.trim_end())
                }
                Format::Markdown => {
                    let rule = if index == 0 {
                        format!("|{}\n", "---|".repeat(row.len()))
                    } else {
                        String::new()
                    };
                    format!(
                        "|{}\n{rule}",
                        row.iter()
                            .map(|cell| format!(" {} |", markdown(cell)))
                            .collect::<String>()
                    )
                }
                Format::Csv => {
                    row.iter()
                        .map(|cell| csv(cell))
                        .collect::<Vec<_>>()
                        .join(",")
                        + "\n"
                }
            })
    }
}

fn markdown(cell: &str) -> String {
    cell.chars()
        .flat_map(|c| {
            "\\`*_[]<|&~$"
                .contains(c)
                .then_some('\\')
                .into_iter()
                .chain([c])
        })
        .collect()
}

/// A spreadsheet would run a cell that starts like a formula. An apostrophe, which it hides, marks it as text.
fn csv(cell: &str) -> String {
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
