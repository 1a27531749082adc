//! A report as chapters of text, tables and figures. Each table and figure is a file as well.

use crate::output::{Bundle, Table};
use crate::report::draw::Figure;
use std::sync::Arc;

pub enum Block {
    Heading(String),
    Text(String),
    List(Vec<String>),
    Table {
        table: Table,
        /// The file that holds all of it, if one does.
        file: Option<String>,
    },
    Figure {
        figure: Figure,
        /// The number of further ones of its kind that are only files.
        more: usize,
    },
}

struct CsvFile {
    name: String,
    /// Shared with the bundle that writes it.
    table: Arc<Table>,
}

/// No list or table among its blocks is empty.
#[derive(Default)]
pub struct Chapter {
    pub title: String,
    pub blocks: Vec<Block>,
    files: Vec<CsvFile>,
    /// Written, but not shown.
    spare_figures: Vec<Figure>,
}

impl Chapter {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn heading(&mut self, heading: impl Into<String>) {
        self.blocks.push(Block::Heading(heading.into()));
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = String>) {
        let items: Vec<_> = items.into_iter().collect();
        if !items.is_empty() {
            self.blocks.push(Block::List(items));
        }
    }

    /// A table that is no file.
    pub fn table(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table { table, file: None });
        }
    }

    /// A file that the report does not show.
    pub fn file(&mut self, name: &str, table: Table) {
        self.files.push(CsvFile { name: name.into(), table: Arc::new(table) });
    }

    /// A file, and what the report shows of it. The file is written even with no rows.
    pub fn shown_file(&mut self, name: &str, shown: Table, whole: Table) {
        if !shown.rows.is_empty() {
            self.blocks.push(Block::Table { table: shown, file: Some(name.into()) });
        }
        self.file(name, whole);
    }

    /// A file, and these of its columns in the report. A table with no rows is neither.
    pub fn filed_columns(&mut self, name: &str, table: Table, columns: &str) {
        if !table.rows.is_empty() {
            self.shown_file(name, table.select(columns), table);
        }
    }

    /// The same with every column that holds anything.
    pub fn filed_table(&mut self, name: &str, table: Table) {
        let columns = table.columns.join(",");
        self.filed_columns(name, table, &columns);
    }

    pub fn figure(&mut self, figure: Figure) {
        self.blocks.push(Block::Figure { figure, more: 0 });
    }

    /// Shows the first `most`. All are written.
    pub fn first_figures(&mut self, figures: impl IntoIterator<Item = Figure>, most: usize) {
        let mut figures = figures.into_iter();
        for figure in figures.by_ref().take(most) {
            self.figure(figure);
        }

        let spare_before = self.spare_figures.len();
        self.spare_figures.extend(figures);
        if let Some(Block::Figure { more, .. }) = self.blocks.last_mut() {
            *more += self.spare_figures.len() - spare_before;
        }
    }

    /// The same for a report that stands one folder above its files.
    pub fn filed_in(mut self, folder: &str) -> Self {
        for block in &mut self.blocks {
            if let Block::Table { file: Some(name), .. } = block {
                *name = format!("{folder}/{name}");
            }
        }
        self
    }

    pub fn add_files_to(&self, bundle: &mut Bundle) {
        for file in &self.files {
            bundle.table(&file.name, file.table.clone());
        }
        for block in &self.blocks {
            if let Block::Figure { figure, .. } = block {
                bundle.svg(&figure.name, &figure.svg);
            }
        }
        for figure in &self.spare_figures {
            bundle.svg(&figure.name, &figure.svg);
        }
    }
}
