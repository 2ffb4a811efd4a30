//! The playground's files, which are part of the binary.

use axum::{Router, http::header::CONTENT_TYPE, routing::get};
use callout_fonts::FACES;

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let files: [(&str, &str, &[u8]); 8] = [
        ("/", "text/html; charset=utf-8", include_bytes!("../playground/index.html")),
        ("/playground.css", "text/css; charset=utf-8", include_bytes!("../playground/playground.css")),
        ("/playground.js", "text/javascript; charset=utf-8", include_bytes!("../playground/playground.js")),
        ("/examples.json", "application/json", include_bytes!("../playground/examples.json")),
        ("/fonts/regular.ttf", "font/ttf", FACES[0]),
        ("/fonts/bold.ttf", "font/ttf", FACES[1]),
        ("/fonts/italic.ttf", "font/ttf", FACES[2]),
        ("/fonts/bold-italic.ttf", "font/ttf", FACES[3]),
    ];
    files.into_iter().fold(Router::new(), |router, (path, media_type, bytes)| {
        router.route(path, get(async move || ([(CONTENT_TYPE, media_type)], bytes)))
    })
}
