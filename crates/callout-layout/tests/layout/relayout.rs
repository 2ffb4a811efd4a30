//! A layout that takes axes and legends from the one before it is the same as one that draws them anew.

use callout_base::{Document, Job};
use callout_data::Env;
use callout_layout::{Channel, Reach, Room, with_layout};
use callout_scene::{Fonts, Size, kurbo::Insets};
use serde_json::{Value, json};

/// All that a chart shows and records of its guides, when it is laid out with each of `rooms` in turn.
fn layouts(spec: &Value, rooms: &[Room], keeps: bool) -> Vec<String> {
    let job = Job::default();
    let document = Document::from_value(spec.clone());
    let all = with_layout(&document, &Env::new(job.clone()), &Fonts::new(&job), &Default::default(), |layout| {
        if keeps {
            layout.expect_several();
        }
        let describe = |room| {
            let chart = layout.chart(room)?;
            let axes: Vec<_> = chart.axes.iter().map(|axis| (axis.view, &axis.scale, &axis.ticks)).collect();
            Ok(format!("{:?} {axes:?} {:?}", chart.scene, chart.legends))
        };
        rooms.iter().map(describe).collect()
    });
    all.unwrap()
}

#[test]
fn kept_guides_follow_every_kind_of_room() {
    let mut rooms = vec![Room::default(); 6];
    rooms[1].reaches.push(Reach { mark: 0, channel: Channel::Y, value: 90.0 });
    rooms[2].margins.insert(0, Insets::uniform(20.0));
    rooms[3].sizes.insert(0, Size::new(150.0, 0.0));
    rooms[4].height = Some(160.0);

    let rows: Vec<_> = (0..6).map(|row| json!({"k": row % 3, "cell": row / 3, "v": 10 + 7 * row})).collect();
    let amount = json!({"field": "v", "type": "quantitative"});
    let encoding = json!({"x": {"field": "k", "axis": {"grid": true}}, "y": amount, "color": amount});
    let plain = json!({"data": {"values": rows}, "mark": "bar", "encoding": encoding});
    let mut cells = plain.clone();
    cells["encoding"]["column"] = json!({"field": "cell"});
    let mut asking = plain.clone();
    asking["encoding"]["x"]["axis"]["labelExpr"] = "datum.label + ' of ' + domain('y')[1]".into();

    for spec in [plain, cells, asking] {
        let anew = layouts(&spec, &rooms, false);
        assert!(anew[0] != anew[1] && anew[0] != anew[2]);
        assert!(layouts(&spec, &rooms, true) == anew, "{spec}");
    }
}
