//! When to go back to level 0: when the latest learned clauses are worse than usual, which shows
//! that the decisions at hand are poor (Audemard and Simon, 2012; Biere and Fröhlich, 2015).

/// A run has at least so many conflicts, since a theory pays for each value that it sets again.
const SHORTEST_RUN: u32 = 30;
/// The latest clauses are about so many.
const RECENT_WINDOW: f64 = 32.0;
/// What is usual is taken over about so many clauses.
const USUAL_WINDOW: f64 = 8192.0;
/// The latest clauses count as worse if their glue is higher by this factor.
const MARGIN: f64 = 1.1;

/// Moving averages of the glue of learned clauses.
#[derive(Default)]
pub(super) struct Restarts {
    recent: f64,
    usual: f64,
    /// The clauses so far. Until there are a window's worth, an average is the plain one.
    count: f64,
    /// The clauses since the last restart.
    run: u32,
}

impl Restarts {
    /// Counts a learned clause.
    pub fn note_glue(&mut self, glue: u32) {
        self.count += 1.0;
        self.run = self.run.saturating_add(1);
        self.recent += (f64::from(glue) - self.recent) / self.count.min(RECENT_WINDOW);
        self.usual += (f64::from(glue) - self.usual) / self.count.min(USUAL_WINDOW);
    }

    /// Whether the run should end.
    pub fn is_due(&self) -> bool {
        self.run >= SHORTEST_RUN && self.recent > MARGIN * self.usual
    }

    /// Starts the next run.
    pub fn start_run(&mut self) {
        self.run = 0;
        self.recent = self.usual;
    }
}
