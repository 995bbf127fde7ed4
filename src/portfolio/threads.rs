//! Threads.
use super::Context;
impl Context<'_> {
    pub(super) fn solve_in_parallel(
        self,
        formula: crate::formula::Formula,
    ) -> crate::budget::Limited<super::satisfy::Answer> {
        self.search(formula)()
    }
}
