//! One spec and its stored picture.

use std::{
    fmt, fs, io,
    path::{Path, PathBuf},
};

use callout_base::{Diagnostic, Job, Node};
use serde_json::{Value, json};

use super::{Comparison, Picture, Tolerance};
use crate::{
    Drawing, Error, Limits, Options, Origin, Renderer, Result, Rules, Spec, StagedFile, Warning, options::at_fault,
};

/// One picture of a [`Suite`](super::Suite).
///
/// Beside the keys of [`Options`], its `NAME.options.json` may have `spec`, the file to draw in place of `NAME.json`;
/// a file name as its `rules`; `"keep_places": true`, with which labels stay where they are in the stored picture, by the
/// report in `NAME.places`; and `"warnings": true`, without which a warning fails the case.
#[derive(Clone, Debug)]
pub struct Case {
    folder: PathBuf,
    name: String,
}

/// How a case came out. It prints as one sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The picture is as stored.
    Matched,
    /// The stored picture was written or replaced.
    Updated,
    /// No picture is stored.
    Missing,
    /// The picture is not as stored.
    Differed(Comparison),
    /// The chart has warnings that the case does not expect.
    Warned(Vec<Warning>),
    /// The chart could not be drawn, or a file could not be read or written.
    Failed(Error),
}

struct Setup {
    spec: Spec,
    options: Options,
    expects_warnings: bool,
    stores_places: bool,
}

impl Case {
    pub(super) fn new(folder: &Path, name: String) -> Self {
        Self { folder: folder.into(), name }
    }

    /// The file name that the spec and the picture share, without its extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Reads the spec, and the options with which it is drawn.
    pub fn load(&self) -> Result<(Spec, Options)> {
        self.setup(&Limits::default()).map(|setup| (setup.spec, setup.options))
    }

    /// Compares the chart with the stored picture. If they differ, it writes `NAME.actual.png` and `NAME.diff.png`
    /// to the folder `evidence`.
    pub fn check(&self, renderer: &Renderer, tolerance: Tolerance, evidence: impl AsRef<Path>) -> Verdict {
        let [actual_path, diff_path] = ["actual.png", "diff.png"].map(|ending| self.file(evidence.as_ref(), ending));
        // What an earlier run left would mislead, and as a rule there is nothing to remove.
        let _ = (fs::remove_file(&actual_path), fs::remove_file(&diff_path));
        self.judge(renderer, |_, _, png| {
            let (actual, stored) = (Picture::from_png(png)?, self.stored()?);
            let verdict = match stored.as_ref().map(|stored| stored.compare(&actual, tolerance)) {
                Some(comparison) if comparison.matches() => return Ok(Verdict::Matched),
                Some(comparison) => Verdict::Differed(comparison),
                None => Verdict::Missing,
            };
            fs::create_dir_all(evidence.as_ref())?;
            StagedFile::with_bytes(actual_path, png)?.commit()?;
            if let Some(stored) = stored {
                StagedFile::with_bytes(diff_path, &stored.difference(&actual, tolerance)?.to_png()?)?.commit()?;
            }
            Ok(verdict)
        })
    }

    /// Stores the chart's picture, unless the stored one matches already.
    pub fn update(&self, renderer: &Renderer, tolerance: Tolerance) -> Verdict {
        self.judge(renderer, |mut setup, drawing, png| {
            let actual = Picture::from_png(png)?;
            let lacks_places = setup.stores_places && setup.options.keep_places.is_none();
            let matches =
                self.stored().ok().flatten().is_some_and(|stored| stored.compare(&actual, tolerance).matches());
            if matches && !lacks_places {
                return Ok(Verdict::Matched);
            }
            if !setup.stores_places {
                StagedFile::with_bytes(self.file(&self.folder, "png"), png)?.commit()?;
                return Ok(Verdict::Updated);
            }
            let report = drawing.report();
            let places = format!("{:#}\n", json!(report));
            // The picture is drawn again from the new places, just as each later check will draw it.
            setup.options.keep_places = Some(report);
            let png = renderer.draw_with(&setup.spec, &setup.options)?.png()?;
            let places = StagedFile::with_bytes(self.file(&self.folder, "places"), places.as_bytes())?;
            StagedFile::with_bytes(self.file(&self.folder, "png"), &png)?.commit()?;
            places.commit()?;
            Ok(Verdict::Updated)
        })
    }

    fn judge(&self, renderer: &Renderer, judge_png: impl FnOnce(Setup, &Drawing, &[u8]) -> Result<Verdict>) -> Verdict {
        let verdict = self.setup(renderer.limits()).and_then(|setup| {
            let drawing = renderer.draw_with(&setup.spec, &setup.options)?;
            let png = drawing.png()?;
            // What a remark tells of is in the picture, and so was accepted with it.
            let mut warnings = drawing.warnings();
            warnings.retain(|warning| !warning.is_remark());
            if warnings.is_empty() || setup.expects_warnings {
                judge_png(setup, &drawing, &png)
            } else {
                Ok(Verdict::Warned(warnings))
            }
        });
        verdict.unwrap_or_else(Verdict::Failed)
    }

    fn setup(&self, limits: &Limits) -> Result<Setup> {
        let text = read_if_there(&self.file(&self.folder, "options.json"))?;
        let parsed = Spec::parse(text.unwrap_or_else(|| b"{}".into()));
        let mut json = parsed.map_err(|error| at_fault(error.into_diagnostic()))?.to_json();
        let job = Job::default();
        let node = Node::root(&json, &job);
        let spec_file = node.child("spec").map(|name| name.string()).transpose().map_err(at_fault)?;
        let expects_warnings =
            node.child("warnings").map(|flag| flag.bool()).transpose().map_err(at_fault)? == Some(true);
        let stores_places = json["keep_places"] == true;
        if let Some(members) = json.as_object_mut() {
            members.retain(|key, value| !is_own_key(key, value));
        }
        let mut options = Options::from_json(&json)?;
        if stores_places && let Some(text) = read_if_there(&self.file(&self.folder, "places"))? {
            let unsound =
                |error| Diagnostic::data(format!("{}.places is spoiled; delete it and update: {error}", self.name));
            options.read_places(text).map_err(unsound)?;
        }
        if let Some(Value::String(file)) = json.get("rules") {
            options.rules = Some(Rules::parse(read(&self.folder.join(file))?)?);
        }
        let spec_path = spec_file.map_or_else(|| self.file(&self.folder, "json"), |file| self.folder.join(file));
        Ok(Setup { spec: Spec::parse_within(read(&spec_path)?, limits)?, options, expects_warnings, stores_places })
    }

    fn stored(&self) -> Result<Option<Picture>> {
        read_if_there(&self.file(&self.folder, "png"))?.map(|png| Picture::from_png(&png)).transpose()
    }

    fn file(&self, folder: &Path, ending: &str) -> PathBuf {
        folder.join(format!("{}.{ending}", self.name))
    }
}

impl Verdict {
    /// Whether the stored picture is now right.
    pub fn passed(&self) -> bool {
        matches!(self, Self::Matched | Self::Updated)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Matched => f.write_str("the picture is as stored"),
            Self::Updated => f.write_str("the picture was stored"),
            Self::Missing => f.write_str("no picture is stored"),
            Self::Differed(comparison) => comparison.fmt(f),
            Self::Warned(warnings) => {
                let warnings: Vec<String> = warnings.iter().map(ToString::to_string).collect();
                write!(f, "unexpected warning: {}", warnings.join("; "))
            }
            Self::Failed(error) => match (error.location(), error.origin()) {
                (Some(at), Origin::Spec) => write!(f, "line {} of the spec: {error}", at.line),
                (Some(at), Origin::Rules) => write!(f, "line {} of the rules: {error}", at.line),
                (Some(at), Origin::Options) => write!(f, "line {} of the options: {error}", at.line),
                (None, _) => error.fmt(f),
            },
        }
    }
}

/// Whether a member of an options file is the case's, and none of [`Options`]. There, `keep_places` is a report.
fn is_own_key(key: &str, value: &Value) -> bool {
    matches!(key, "spec" | "warnings") || (key == "keep_places" && value.is_boolean())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    read_if_there(path)?.ok_or_else(|| Diagnostic::data(format!("cannot read {}: no such file", path.display())).into())
}

fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Diagnostic::data(format!("cannot read {}: {error}", path.display())).into()),
    }
}
