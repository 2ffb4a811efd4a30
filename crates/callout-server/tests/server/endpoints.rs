//! What the endpoints answer.

use callout::{Format, Options, Renderer, Spec, golden::Picture};
use serde_json::json;

use crate::client::{Client, bars};

#[test]
fn each_format_has_the_librarys_bytes() {
    let client = Client::start(|_| {});
    let drawing = Renderer::new().draw(&bars().into()).unwrap();
    for (name, format) in [("svg", Format::Svg), ("png", Format::Png), ("pdf", Format::Pdf), ("jpeg", Format::Jpeg)] {
        for request in [
            bars(),
            json!({"spec": bars(), "vl_version": "6.4", "theme": null, "bundle": true, "google_fonts": ["Inter"], "vega_plugin": null}),
            json!({"spec": bars().to_string()}),
        ] {
            let answer = client.post(&format!("/vegalite/{name}"), &request);
            assert_eq!(
                (answer.header("content-type"), answer.header("x-callout-warnings")),
                (format.media_type(), "0")
            );
            assert!(answer.body == drawing.encode(format).unwrap(), "{name}");
        }
    }
}

#[test]
fn options_come_in_the_body_or_the_query() {
    let client = Client::start(|_| {});
    let request = json!({"spec": bars(), "width": 200, "height": 150, "background": "red"});
    let picture = Picture::from_png(&client.post("/vegalite/png?scale=2&width=50", &request).body).unwrap();
    assert_eq!((picture.size(), picture.pixel(0, 0)), ((400, 300), Some([255, 0, 0, 255])));
    assert!(client.post("/vegalite/svg?format_locale=de-DE", &bars()).text().contains(">1.000<"));
}

#[test]
fn a_report_can_be_sent_back_to_keep_its_places() {
    let client = Client::start(|_| {});
    let spec = |sides: serde_json::Value| {
        json!({
            "data": {"values": [{"x": 0, "y": 0}, {"x": 5, "y": 5}, {"x": 9, "y": 9}]}, "mark": "circle",
            "encoding": {"x": {"field": "x", "type": "quantitative"}, "y": {"field": "y", "type": "quantitative"}},
            "annotations": [{"target": {"type": "data-index", "indices": [1]}, "text": {"text": "Here", "sides": sides}}],
        })
    };
    let below = client.post("/report", &spec(json!(["bottom"]))).json(200);
    let either = spec(json!(["top", "bottom"]));
    assert_ne!(client.post("/report", &either).json(200)["annotations"], below["annotations"]);
    let kept = client.post("/report", &json!({"spec": either, "keep_places": below})).json(200);
    assert_eq!(kept["annotations"], below["annotations"]);
}

#[test]
fn a_bare_facet_is_not_taken_for_a_request() {
    let facet = json!({"data": bars()["data"], "facet": {"field": "day"}, "spec": {"mark": "point"}});
    assert!(Client::start(|_| {}).post("/vegalite/svg", &facet).text().contains(">Wed<"));
}

#[test]
fn an_error_has_its_status_its_path_and_its_line() {
    let client = Client::start(|_| {});
    let broken = client.ask("POST", "/vegalite/png", &[], "{\n\"mark\": }".into()).json(400);
    assert_eq!([&broken["kind"], &broken["line"]], [&json!("syntax"), &json!(2)]);
    assert_eq!(client.post("/vegalite/png", &json!({"spec": bars(), "scale": -1})).json(400)["path"], "/scale");
    assert_eq!(client.post("/vegalite/png", &json!({"spec": bars(), "strict": 3})).json(400)["path"], "/strict");
    assert_eq!(
        client.post("/vegalite/png", &json!({"spec": bars(), "sacle": 2})).json(400)["help"],
        "did you mean \"scale\"?"
    );
    assert_eq!(client.post("/vegalite/png", &json!({"spec": bars(), "scale": 500})).json(422)["kind"], "limit");

    let mut request = json!({"spec": bars()});
    request["spec"]["encoding"]["y"]["field"] = "rian".into();
    let line = format!("{request:#}").lines().position(|line| line.contains("rian")).unwrap() + 1;
    let error = client.post("/vegalite/png", &request).json(422);
    assert!(error["error"].as_str().unwrap().contains("no field \"rian\""));
    assert_eq!([&error["path"], &error["line"]], [&json!("/encoding/y/field"), &json!(line)]);
    client.get("/absent").json(404);
    client.get("/vegalite/png").json(405);
}

#[test]
fn warnings_are_counted_and_fail_a_strict_request() {
    let client = Client::start(|_| {});
    let mut spec = bars();
    spec["titel"] = "Rain".into();
    assert_eq!(client.post("/vegalite/svg", &spec).header("x-callout-warnings"), "1");
    assert_eq!(client.post("/vegalite/svg?strict=true", &spec).json(422)["warnings"][0]["path"], "/titel");
}

#[test]
fn report_suggest_and_adapt_give_the_librarys_results() {
    let (client, renderer, spec) = (Client::start(|_| {}), Renderer::new(), Spec::from(bars()));
    assert_eq!(client.post("/report", &bars()).json(200), json!(renderer.draw(&spec).unwrap().report()));
    assert_eq!(
        client.post("/suggest?count=2", &bars()).json(200),
        json!(renderer.suggest(&spec, &Options::default(), 2).unwrap())
    );
    let adapted = client.post("/adapt", &json!({"spec": bars(), "width": 200, "count": 1, "picture": true})).json(200);
    let ruled = client.post("/vegalite/svg", &json!({"spec": bars(), "width": 200, "rules": adapted[0]["rules"]}));
    assert_eq!(adapted[0]["svg"], ruled.text());
    assert_eq!(client.post("/adapt", &bars()).json(400)["error"], "\"adapt\" needs a width");
}

#[test]
fn the_editors_examples_draw_in_every_theme_without_a_warning() {
    let client = Client::start(|_| {});
    let themes = client.get("/themes").json(200);
    for (name, spec) in client.get("/editor/examples.json").json(200).as_object().unwrap() {
        for theme in themes.as_array().unwrap().iter().chain([&json!(null)]) {
            let report = client.post("/report", &json!({"spec": spec, "theme": theme})).json(200);
            // Some of Vega's themes name fonts that are not bundled.
            let is_of_font =
                |warning: &&serde_json::Value| warning.as_str().unwrap().starts_with("no font of the family");
            let others = report["warnings"].as_array().unwrap().iter().find(|warning| !is_of_font(warning));
            assert_eq!(others, None, "{name} in {theme}");
        }
    }
}

#[test]
fn every_documented_endpoint_answers_and_is_counted() {
    let client = Client::start(|_| {});
    for (route, methods) in client.get("/openapi.json").json(200)["paths"].as_object().unwrap() {
        let answer = match methods.get("post") {
            Some(_) => client.post(route, &json!({"spec": bars(), "width": 300})),
            None => client.get(&route.replace("{name}", "dark")),
        };
        assert_eq!(answer.status, 200, "{route}");
    }
    client.wait_for_metric("callout_requests_total{route=\"/themes/{name}\",status=\"200\"} 1");
    client.wait_for_metric("callout_request_duration_seconds_bucket{route=\"/vegalite/png\",le=\"+Inf\"} 1");
}
