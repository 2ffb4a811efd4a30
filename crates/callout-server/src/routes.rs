//! What each endpoint answers.

use axum::{
    extract::{Path, Query, Request, State},
    http::header::CONTENT_TYPE,
    response::{IntoResponse, Response},
};
use callout::{Adaptation, Cancel, Format, Preferences, Renderer, Spec, Theme, Warning};
use serde_json::{Value, json};

use crate::{
    failure::Failure,
    request::{self, Members},
    service::Shared,
};

const WARNINGS_HEADER: &str = "x-callout-warnings";
const USUAL_SUGGESTIONS: usize = 5;

pub type Answer = Result<Response, Failure>;

pub fn json(value: &Value) -> Response {
    ([(CONTENT_TYPE, "application/json")], value.to_string()).into_response()
}

/// A request that has been read to its end.
pub struct Received {
    pub body: Vec<u8>,
    pub query: Vec<(String, String)>,
    pub cancel: Cancel,
}

/// Reads the request, and then does all that takes time on the pool.
pub async fn bytes_on_pool(
    State(service): Shared,
    request: Request,
    work: impl FnOnce(&Renderer, Received) -> Answer + Send + 'static,
) -> Answer {
    let Query(query) = Query::try_from_uri(request.uri()).map_err(|_| Failure::Unreadable)?;
    let (body, share) = service.bodies.read(request.into_body()).await?;
    let renderer = service.renderer.clone();
    let hold_and_work = move |cancel| {
        let _held = share;
        work(&renderer, Received { body, query, cancel })
    };
    service.pool.run(hold_and_work).await
}

/// The same for a body that has a spec, which is parsed on the pool too.
pub async fn on_pool(
    service: Shared,
    request: Request,
    work: impl FnOnce(&Renderer, &Spec, Members) -> Answer + Send + 'static,
) -> Answer {
    bytes_on_pool(service, request, |renderer, Received { body, query, cancel }| {
        let (spec, members) = request::parse(body, query, renderer.limits(), cancel)?;
        work(renderer, &spec, members)
    })
    .await
}

/// Adds the count of warnings to an answer, or under `strict` fails with them.
fn with_warnings(warnings: Vec<Warning>, strict: bool, answer: impl IntoResponse) -> Answer {
    match strict && !warnings.is_empty() {
        true => Err(Failure::Strict(warnings)),
        false => Ok(([(WARNINGS_HEADER, warnings.len().to_string())], answer).into_response()),
    }
}

pub async fn picture(service: Shared, request: Request, format: Format) -> Answer {
    on_pool(service, request, move |renderer, spec, mut members| {
        let strict = members.flag("strict")?;
        let mut options = members.into_options()?;
        options.paper |= format == Format::Pdf;
        let drawing = renderer.draw_with(spec, &options)?;
        let image = drawing.encode(format)?;
        with_warnings(drawing.warnings(), strict, ([(CONTENT_TYPE, format.media_type())], image))
    })
    .await
}

pub async fn report(service: Shared, request: Request) -> Answer {
    on_pool(service, request, |renderer, spec, mut members| {
        let (strict, with_picture) = (members.flag("strict")?, members.flag("picture")?);
        let drawing = renderer.draw_with(spec, &members.into_options()?)?;
        let svg = with_picture.then(|| drawing.svg()).transpose()?;
        let mut report = json!(drawing.report());
        if let Some(svg) = svg {
            report["svg"] = svg.into();
            report["rules"] = json!(drawing.rules());
            report["diagnostics"] = json!(drawing.warnings());
        }
        with_warnings(drawing.warnings(), strict, json(&report))
    })
    .await
}

pub async fn suggest(service: Shared, request: Request) -> Answer {
    on_pool(service, request, |renderer, spec, mut members| {
        let count = members.take("count")?.unwrap_or(USUAL_SUGGESTIONS);
        Ok(json(&json!(renderer.suggest(spec, &members.into_options()?, count)?)))
    })
    .await
}

pub async fn adapt(service: Shared, request: Request) -> Answer {
    on_pool(service, request, |renderer, spec, mut members| {
        let mut preferences = Preferences::default();
        preferences.count = members.take::<u8>("count")?.map_or(preferences.count, usize::from);
        preferences.avoid = members.take("avoid")?.unwrap_or_default();
        preferences.omit = members.take("omit")?;
        let (strict, with_picture) = (members.flag("strict")?, members.flag("picture")?);
        let adaptations = renderer.adapt(spec, &members.into_options()?, &preferences)?;
        let warnings = adaptations.first().map(Adaptation::warnings).unwrap_or_default();
        let mut results = Vec::new();
        for adaptation in adaptations {
            let mut result = json!(adaptation);
            if with_picture {
                result["svg"] = adaptation.draw()?.svg()?.into();
            }
            results.push(result);
        }
        with_warnings(warnings, strict, json(&results.into()))
    })
    .await
}

pub async fn themes() -> Response {
    json(&Theme::ALL.iter().map(|theme| theme.name()).collect())
}

pub async fn theme(Path(name): Path<String>) -> Answer {
    Ok(json(&name.parse::<Theme>().map_err(|_| Failure::NotFound)?.config()))
}

pub async fn health() -> Response {
    json(&json!({"status": "ok"}))
}

pub async fn readiness(State(service): Shared) -> Answer {
    if service.pool.is_full() { Err(Failure::Overloaded) } else { Ok(health().await) }
}

pub async fn metrics(State(service): Shared) -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/plain; version=0.0.4")], service.metrics.exposition(&service.pool))
}

pub async fn openapi() -> impl IntoResponse {
    ([(CONTENT_TYPE, "application/json")], include_str!("../openapi.json"))
}
