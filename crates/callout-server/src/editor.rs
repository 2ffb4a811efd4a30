//! The editor's files, which are part of the binary, and the routes that only its page calls.

use axum::{
    Router,
    extract::Request,
    http::header::{CACHE_CONTROL, CONTENT_TYPE},
    routing::get,
};
use callout::editor::{self, Question};
use callout_fonts::FACES;

use crate::{
    failure::Failure,
    routes::{Answer, Received, bytes_on_pool, json, on_pool},
    service::Shared,
};

const JSON: &str = "application/json";

/// `npm run build` makes the bundle from `editor/`. It is committed, so that building callout needs no Node.js.
pub fn files<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let files: [(&str, &str, &[u8]); 10] = [
        ("/", "text/html; charset=utf-8", include_bytes!("../editor/index.html")),
        ("/editor/editor.css", "text/css; charset=utf-8", include_bytes!("../editor/bundle/editor.css")),
        ("/editor/editor.js", "text/javascript; charset=utf-8", include_bytes!("../editor/bundle/editor.js")),
        ("/editor/examples.json", JSON, include_bytes!("../editor/bundle/examples.json")),
        ("/editor/vega-lite.json", JSON, include_bytes!("../editor/bundle/vega-lite.json")),
        ("/editor/licences.txt", "text/plain; charset=utf-8", include_bytes!("../editor/bundle/licences.txt")),
        ("/fonts/regular.ttf", "font/ttf", FACES[0]),
        ("/fonts/bold.ttf", "font/ttf", FACES[1]),
        ("/fonts/italic.ttf", "font/ttf", FACES[2]),
        ("/fonts/bold-italic.ttf", "font/ttf", FACES[3]),
    ];
    let schema = Router::new().route("/editor/schema.json", get(async || json(&callout::schema())));
    files.into_iter().fold(schema, |router, (path, media_type, bytes)| {
        // A page from an earlier release would not understand this one's answers.
        router.route(path, get(async move || ([(CONTENT_TYPE, media_type), (CACHE_CONTROL, "no-cache")], bytes)))
    })
}

/// Answers the `question` that comes beside a spec and its options.
pub async fn ask(service: Shared, request: Request) -> Answer {
    on_pool(service, request, |renderer, spec, mut members| {
        let missing = || Failure::Member("question", "\"question\" is missing".into());
        let question: Question = members.take("question")?.ok_or_else(missing)?;
        Ok(json(&editor::answer(renderer, spec, &members.into_options()?, &question)?))
    })
    .await
}

/// Reads the body as a data file, whose `name` is in the query.
pub async fn file(service: Shared, request: Request) -> Answer {
    bytes_on_pool(service, request, |renderer, Received { body, query, cancel }| {
        let name = query.iter().find(|(key, _)| key == "name").map_or("the file", |(_, name)| name);
        Ok(json(&editor::read_file(name, body, renderer.limits(), cancel)))
    })
    .await
}
