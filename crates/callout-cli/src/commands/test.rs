//! `callout test`.

use std::{
    path::PathBuf,
    sync::atomic::{AtomicUsize, Ordering},
};

use callout::{
    Limits, Renderer,
    golden::{Case, Suite, Verdict},
};
use clap::Args;

use super::{batch, diff::ToleranceArgs};
use crate::{
    args::AccessArgs,
    failure::{Failure, Result},
    messages::{self, Severity},
    streams,
};

pub const EXAMPLES: &str = "\
Examples:
  callout test charts --update     store NAME.png beside each NAME.json
  callout test charts              fail if a picture has changed";

#[derive(Args)]
pub struct TestArgs {
    /// A folder of NAME.json specs, each with its NAME.png
    dir: PathBuf,
    /// Store the pictures that are missing or have changed
    #[arg(long)]
    update: bool,
    /// Only the specs whose name contains this
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Where a failure leaves NAME.actual.png and NAME.diff.png
    #[arg(long, value_name = "DIR", default_value = "target/golden")]
    out: PathBuf,
    #[command(flatten)]
    tolerance: ToleranceArgs,
    #[command(flatten)]
    access: AccessArgs,
}

pub fn run(args: &TestArgs) -> Result {
    let suite = Suite::open(&args.dir)?;
    let is_chosen = |case: &&Case| args.filter.as_ref().is_none_or(|text| case.name().contains(text));
    let cases: Vec<&Case> = suite.cases().iter().filter(is_chosen).collect();
    if cases.is_empty() {
        return Err(Failure::fault(format!("no spec to test in {}", args.dir.display())));
    }
    let world = args.access.trusting_world()?.with_files(&args.dir);
    let renderer = Renderer::new().with_world(world).with_limits(args.access.limits(Limits::default()));
    let (passed, tolerance) = (AtomicUsize::new(0), args.tolerance.get());
    let test_one = |case: &&Case, log: &mut String| {
        let name = case.name();
        let verdict =
            if args.update { case.update(&renderer, tolerance) } else { case.check(&renderer, tolerance, &args.out) };
        if let Verdict::Updated = verdict {
            *log += &format!("stored {}.png\n", args.dir.join(name).display());
        }
        if verdict.passed() {
            passed.fetch_add(1, Ordering::Relaxed);
            return Ok(());
        }
        let evidence = args.out.join(name).display().to_string();
        let help = match verdict {
            Verdict::Differed(_) => format!("  help: see {evidence}.diff.png; if the change is right, add --update\n"),
            Verdict::Missing => format!("  help: see {evidence}.actual.png; if it is right, add --update\n"),
            Verdict::Warned(_) => {
                format!("  help: if that is intended, put {{\"warnings\": true}} in {name}.options.json\n")
            }
            _ => String::new(),
        };
        Err(Failure::Fault(messages::headline(Severity::Error, format!("{name}: {verdict}")) + &help))
    };
    let result = batch::run(&cases, |case| case.name().into(), test_one);
    let passed = passed.into_inner();
    result.and(streams::print(format!("{passed} passed, {} failed\n", cases.len() - passed)))
}
