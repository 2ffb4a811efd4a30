//! The routes that the editor's page calls. The page itself is tested in a browser, from `editor/`.

use serde_json::json;

use crate::client::{Client, bars};

#[test]
fn a_question_is_answered_with_the_picture_that_the_other_routes_give() {
    let client = Client::start(|_| {});
    let asked = json!({"spec": bars(), "width": 300, "question": {"about": "picture"}});
    let drawn = client.post("/vegalite/svg", &json!({"spec": bars(), "width": 300}));
    assert_eq!(client.post("/editor/ask", &asked).json(200)["svg"], drawn.text());
}

#[test]
fn a_faulty_question_is_refused() {
    let client = Client::start(|_| {});
    let ask = |question| client.post("/editor/ask", &json!({"spec": bars(), "question": question}));
    assert_eq!(client.post("/editor/ask", &bars()).json(400)["path"], "/question");
    ask(json!({"about": "nothing"})).json(400);
    for pointer in [
        json!({"kind": "mark", "mark": 0, "item": 3}),
        json!({"kind": "series", "mark": 9, "item": 0}),
        json!({"kind": "legend-entry", "legend": 0, "entry": 0}),
        json!({"kind": "tick", "axis": 0, "tick": 99}),
    ] {
        assert_eq!(
            ask(json!({"about": "choices", "pointer": pointer})).json(422)["error"],
            "the chart has no such part"
        );
    }
    ask(json!({"about": "choices", "pointer": {"kind": "range", "from": [-1e308, 1e308], "to": [1e308, 0]}})).json(200);
    ask(json!({"about": "move", "path": "/mark", "instance": 0, "by": [1, 1], "slack": 1})).json(422);
}

#[test]
fn the_page_needs_no_token_and_its_questions_do() {
    let client = Client::start(|config| config.token = Some("invented".into()));
    for file in ["/", "/editor/editor.js", "/editor/schema.json", "/editor/licences.txt"] {
        assert_eq!(client.get(file).status, 200, "{file}");
    }
    client.post("/editor/ask", &bars()).json(401);
    client.post("/editor/file", &bars()).json(401);
}
