//! Turns the command line's files and flags into the library's specs, renderers and options.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use callout::{Error, HostWorld, Limits, Options, Origin, Renderer, Rules, Spec, Warning};
use serde_json::Value;

use crate::{
    args::{ChartArgs, ImageArgs},
    failure::{Failure, Result},
    files_read::FilesRead,
    messages::{self, Severity, Source},
    streams,
    vl_convert::Access,
    world::NotingWorld,
};

/// What all the specs of one command share.
pub struct Session<'a> {
    pub options: Options,
    pub world: HostWorld,
    pub access: Access,
    pub refuses_missing_fonts: bool,
    pub hides_warnings: bool,
    args: &'a ChartArgs,
    limits: Limits,
    files: FilesRead,
}

/// One spec, with a renderer that resolves its URLs.
pub struct Chart<'a> {
    pub spec: Spec,
    pub renderer: Renderer,
    name: String,
    missing_family: Arc<OnceLock<String>>,
    session: &'a Session<'a>,
}

impl<'a> Session<'a> {
    pub fn new(args: &'a ChartArgs, image: &ImageArgs) -> Result<Self> {
        Self::noting(args, image, FilesRead::default())
    }

    pub fn noting(args: &'a ChartArgs, image: &ImageArgs, files: FilesRead) -> Result<Self> {
        let session = Self {
            options: Options::default(),
            world: args.access.trusting_world()?,
            access: Access::default(),
            refuses_missing_fonts: false,
            hides_warnings: false,
            args,
            limits: args.access.limits(Limits::default()),
            files,
        };
        let mut options = Options::default();
        args.apply(&mut options);
        image.apply(&mut options);
        options.theme = args.theme.as_ref().and_then(|name| name.parse().ok());
        options.rules = args.rules.as_deref().map(|path| session.parse(path, Rules::parse)).transpose()?;
        options.config = args.config.as_deref().map(|path| session.json(path)).transpose()?;
        options.format_locale = session.locale(args.format_locale.as_deref())?;
        options.time_format_locale = session.locale(args.time_format_locale.as_deref())?;
        Ok(Self { options, ..session })
    }

    pub fn open(&self, path: &Path) -> Result<Chart<'_>> {
        let mut spec = self.parse(path, |bytes| Spec::parse_within(bytes, &self.limits))?;
        if let Some(data) = &self.args.data {
            spec = spec.with_data_url(&data_url(data)?)?;
        }
        let named_base = self.args.base.as_deref().or(self.access.base_folder.as_deref());
        let base = named_base.or(path.parent()).unwrap_or(Path::new(""));
        let missing_family = Arc::<OnceLock<String>>::default();
        let world = NotingWorld {
            host: self.access.open(self.world.clone(), base),
            access: self.access.clone(),
            base: base.into(),
            files: self.files.clone(),
            missing_family: missing_family.clone(),
        };
        let renderer = Renderer::new().with_world(world).with_limits(self.limits.clone());
        Ok(Chart { spec, renderer, name: streams::name(path), missing_family, session: self })
    }

    fn parse<T>(&self, path: &Path, parse: impl FnOnce(Vec<u8>) -> callout::Result<T>) -> Result<T> {
        self.files.note(path.into());
        self.parse_unwatched(path, parse)
    }

    /// The options, with the places of the report at `path`. A watch passes that file over, since a run may write it.
    pub fn options_keeping(&self, path: &Path) -> Result<Options> {
        let mut options = self.options.clone();
        self.parse_unwatched(path, |bytes| options.read_places(bytes))?;
        Ok(options)
    }

    fn parse_unwatched<T>(&self, path: &Path, parse: impl FnOnce(Vec<u8>) -> callout::Result<T>) -> Result<T> {
        parse(streams::read(path, &self.limits)?).map_err(|error| {
            // The parser keeps the text, which may be huge, so the excerpt needs a second reading.
            let text = path.is_file().then(|| std::fs::read_to_string(path).ok()).flatten().unwrap_or_default();
            let source = Source { name: &streams::name(path), text: text.trim_start_matches('\u{feff}') };
            Failure::Fault(messages::describe(Severity::Error, &error, Some(source)))
        })
    }

    pub fn json(&self, path: &Path) -> Result<Value> {
        self.parse(path, Spec::parse).map(|json| json.to_json())
    }

    /// A locale is given by name, as a file, or as JSON.
    pub fn locale(&self, argument: Option<&str>) -> Result<Option<Value>> {
        let read = |text: &str| match text {
            _ if text.starts_with('{') => Ok(Spec::parse(text)?.to_json()),
            _ if text.ends_with(".json") => self.json(Path::new(text)),
            name => Ok(name.into()),
        };
        argument.map(read).transpose()
    }
}

/// `--data` is relative to the working folder, as the other arguments are, and not to the spec.
fn data_url(argument: &str) -> Result<String> {
    if argument.contains("://") {
        return Ok(argument.into());
    }
    let path = std::path::absolute(argument).map_err(|error| Failure::usage(format!("--data: {error}")))?;
    Ok(path.to_string_lossy().into_owned())
}

impl Chart<'_> {
    /// Calls one of the renderer's methods, and tells of an error with the file and line that it is in.
    pub fn run<T>(&self, method: impl FnOnce(&Renderer, &Spec, &Options) -> callout::Result<T>) -> Result<T> {
        method(&self.renderer, &self.spec, &self.session.options).map_err(|error| {
            let message = self.describe(Severity::Error, &error);
            match error.origin() {
                Origin::Options if !is_in_config(&error) => Failure::Usage(message),
                _ => Failure::Fault(message),
            }
        })
    }

    /// Fails under `--missing-fonts error`, if the chart has asked for a family that was not found.
    pub fn check_fonts(&self) -> Result {
        match self.missing_family.get().filter(|_| self.session.refuses_missing_fonts) {
            Some(family) => Err(Failure::fault(format!("no font of the family \"{family}\" is available"))),
            None => Ok(()),
        }
    }

    pub fn describe_warnings(&self, warnings: &[Warning]) -> String {
        if self.session.hides_warnings {
            return String::new();
        }
        warnings.iter().map(|warning| self.describe(Severity::Warning, warning)).collect()
    }

    fn describe(&self, severity: Severity, error: &Error) -> String {
        let Session { args, options, .. } = self.session;
        let (name, text) = match (error.origin(), args.rules.as_deref().zip(options.rules.as_ref())) {
            (Origin::Spec, _) => (self.name.clone(), self.spec.text()),
            (Origin::Rules, Some((path, rules))) => (streams::name(path), rules.text()),
            _ => (
                args.config.as_deref().filter(|_| is_in_config(error)).map_or("the command line".into(), streams::name),
                "",
            ),
        };
        messages::describe(severity, error, Some(Source { name: &name, text }))
    }
}

fn is_in_config(error: &Error) -> bool {
    error.path().is_some_and(|path| path.starts_with("/config"))
}
