//! The playground's files, which are part of the binary.

use axum::{Router, http::header::CONTENT_TYPE, routing::get};

const FILES: [(&str, &str, &str); 4] = [
    ("/", "text/html; charset=utf-8", include_str!("../playground/index.html")),
    ("/playground.css", "text/css; charset=utf-8", include_str!("../playground/playground.css")),
    ("/playground.js", "text/javascript; charset=utf-8", include_str!("../playground/playground.js")),
    ("/examples.json", "application/json", include_str!("../playground/examples.json")),
];

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    FILES.into_iter().fold(Router::new(), |router, (path, media_type, text)| {
        router.route(path, get(async move || ([(CONTENT_TYPE, media_type)], text)))
    })
}
