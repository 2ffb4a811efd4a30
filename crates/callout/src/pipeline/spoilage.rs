//! Tells when a width that is only imposed on a chart spoils it.

use callout_annotate::{Fault, FaultKind};
use callout_base::{Diagnostic, ErrorKind, Result};
use callout_responsive::Target;

use super::Run;
use crate::Drawing;

impl Run {
    /// Warns of faults that `drawing` has and the chart at its own size has not.
    pub(super) fn warn_if_spoiled(&self, drawing: &Drawing) -> Result<()> {
        let Some(width) = self.options().width.filter(|_| drawing.rules.is_empty()) else { return Ok(()) };
        let faults = drawing.report().faults;
        if faults.is_empty() {
            return Ok(());
        }
        let quiet = self.fork();
        let own = quiet.plan_for(&Target::default()).and_then(|plan| quiet.draw_unchecked(&plan));
        self.job().checkpoint()?;
        // Two drawings may be too much for the budget, and the first must not suffer for that.
        if own.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            return Ok(());
        }
        let before = own.map(|own| own.report().faults).unwrap_or_default();

        let count = |all: &[Fault], like: &Fault| all.iter().filter(|fault| fault.kind == like.kind).count();
        let is_new = |fault: &&Fault| before.iter().all(|old| old.message != fault.message);
        let new = faults.iter().filter(is_new).filter(|fault| count(&faults, fault) > count(&before, fault));
        // Bars that have merged are the cause of whatever else they cover.
        if let Some(first) = new.min_by_key(|fault| fault.kind != FaultKind::MergedMarks) {
            let warning = Diagnostic::spec(format!("a width of {width} px spoils the chart: {}", first.message));
            let help = "add --adapt, or the option \"adapt\", to rearrange the chart for this width";
            self.job().warn(warning.with_help(help).into_remark());
        }
        Ok(())
    }
}
