//! The figures and their goals, as a table in Markdown.

/// A figure has this many digits, or more if they stand before the point.
const DIGITS: i32 = 3;

#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

impl Goal {
    fn is_met_by(self, figure: f64) -> bool {
        match self {
            Self::AtLeast(least) => figure >= least,
            Self::AtMost(most) => figure <= most,
        }
    }

    fn text(self) -> String {
        match self {
            Self::AtLeast(least) => format!("{least} or more"),
            Self::AtMost(0.0) => "none".into(),
            Self::AtMost(most) => format!("{most} or less"),
        }
    }
}

/// The two values of a ratio in one run.
#[derive(Clone, Copy)]
pub struct Pair {
    pub over: f64,
    pub under: f64,
}

#[derive(Default)]
pub struct Table {
    rows: Vec<[String; 5]>,
    notes: Vec<String>,
}

impl Table {
    /// With a pair in `unit` for each run. There are none if the row was not measured.
    pub fn ratio(&mut self, what: &str, goal: Goal, unit: &str, pairs: &[Pair]) {
        let ratios: Vec<f64> = pairs.iter().map(|pair| pair.over / pair.under).collect();
        let overs: Vec<f64> = pairs.iter().map(|pair| pair.over).collect();
        let unders: Vec<f64> = pairs.iter().map(|pair| pair.under).collect();
        let basis = format!("{} {unit} over {} {unit}", range(&overs), range(&unders));
        self.figure(what, goal, &ratios, &basis);
    }

    /// With a figure for each run, and what they come from.
    pub fn figure(&mut self, what: &str, goal: Goal, figures: &[f64], basis: &str) {
        if figures.is_empty() {
            self.rows.push([what, "not measured", &goal.text(), "", ""].map(String::from));
            return;
        }

        let holds = match figures.iter().filter(|figure| goal.is_met_by(**figure)).count() {
            0 => "no".into(),
            met if met == figures.len() => "yes".into(),
            met => format!("in {met} of {} runs", figures.len()),
        };
        self.rows.push([what.into(), range(figures), goal.text(), holds, basis.into()]);
    }

    /// A sentence below the table.
    pub fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    pub fn print(&self) {
        println!("| work | measured | goal | holds | from |");
        println!("| --- | --- | --- | --- | --- |");
        for cells in &self.rows {
            println!("| {} |", cells.join(" | "));
        }
        println!("\n{}", self.notes.join("\n"));
    }
}

/// From the least to the most.
fn range(figures: &[f64]) -> String {
    let least = rounded(figures.iter().copied().fold(f64::INFINITY, f64::min));
    let most = rounded(figures.iter().copied().fold(0.0, f64::max));
    if least == most { least } else { format!("{least} to {most}") }
}

fn rounded(figure: f64) -> String {
    if figure.fract() == 0.0 || !figure.is_finite() {
        return figure.to_string();
    }
    let before_the_point = figure.log10().floor() as i32 + 1;
    let decimals = (DIGITS - before_the_point).max(0) as usize;
    format!("{figure:.decimals$}")
}
