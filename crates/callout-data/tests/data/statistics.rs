//! The expected numbers are Vega's output for the same data.

use callout_data::{Column, Env, Op, Table};
use serde_json::{Value as Json, json};

use crate::pipeline::{assert_near, run, transformed, warnings};

fn fitted(transforms: Json) -> Table {
    transformed(json!("x,y\n1,2\n2,3.5\n3,3\n4,9\n5,6\n6,7.5"), transforms)
}

#[test]
fn densities_are_estimated_and_accumulated() {
    assert_near(
        &fitted(json!([{"density": "y", "steps": 3}])),
        "density",
        &[0.0918394, 0.1086474, 0.0964102, 0.0697864],
    );
    assert_near(
        &fitted(
            json!([{"density": "y", "steps": 2, "bandwidth": 1, "cumulative": true, "counts": true, "extent": [0, 6]}]),
        ),
        "density",
        &[0.0243327, 1.6512356, 3.5605659],
    );
}

#[test]
fn loess_follows_the_trend() {
    assert_near(
        &fitted(json!([{"loess": "y", "on": "x", "bandwidth": 0.9}])),
        "y",
        &[2.2307554, 2.9714322, 3.0000000, 4.5000000, 6.0000000, 7.5000000],
    );
}

#[test]
fn quantiles_lie_in_the_middle_of_their_steps() {
    assert_near(
        &fitted(json!([{"quantile": "y", "step": 0.25}])),
        "value",
        &[2.6250000, 3.4375000, 6.1875000, 8.0625000],
    );
}

#[test]
fn a_line_has_two_ends_and_a_curve_more_points_where_it_bends() {
    assert_near(&fitted(json!([{"regression": "y", "on": "x", "extent": [0, 10]}])), "y", &[1.0666667, 12.7809524]);
    assert_eq!(fitted(json!([{"regression": "y", "on": "x", "method": "exp"}])).len(), 26);
    assert_eq!(fitted(json!([{"density": "y", "resolve": "independent"}])).len(), 83);
}

#[test]
fn each_regression_has_its_coefficients() {
    for (method, coefficients, r_squared) in [
        ("linear", &[1.0666667, 1.1714286][..], 0.6264596),
        ("log", &[1.5203907, 3.3252501], 0.6332890),
        ("exp", &[2.2715461, 0.2268982], 0.5490506),
        ("pow", &[1.9393452, 0.7712591], 0.6309400),
        ("quad", &[-0.6000000, 2.4214286, -0.1785714], 0.6575155),
        ("poly", &[2.6666667, -1.6878307, 1.1825397, -0.1296296], 0.6859213),
    ] {
        let table =
            fitted(json!([{"regression": "y", "on": "x", "method": method, "params": true}, {"flatten": ["coef"]}]));
        assert_near(&table, "coef", coefficients);
        assert_near(&table.take(&[0]), "rSquared", &[r_squared]);
    }
}

#[test]
fn a_curve_through_dates_is_exact() {
    let values = json!("t,y\n2024-01-01,0\n2024-01-02,1\n2024-01-03,8\n2024-01-04,27\n2024-01-05,64");
    let table = transformed(values, json!([{"regression": "y", "on": "t", "method": "poly"}]));
    assert_near(&table.take(&[0, table.len() as u32 - 1]), "y", &[0.0, 64.0]);
}

#[test]
fn a_group_too_small_to_fit_is_a_warning() {
    let env = Env::default();
    let spec = json!({"data": {"values": [1]}, "transform": [{"regression": "data", "on": "data"}]});
    assert!(run(spec, &[], &env).unwrap().is_empty());
    assert_eq!(warnings(&env), ["a group has too few points for this regression, and gets no line"]);
}

#[test]
fn the_confidence_interval_is_two_standard_errors_wide_on_each_side() {
    for count in [400, 40_000] {
        let column: Column = (0..count).map(|index| index % 10).collect();
        let [low, high, error] = [Op::Ci0, Op::Ci1, Op::Stderr].map(|op| op.of(&column).to_number());
        assert!([4.5 - low, high - 4.5].iter().all(|reach| (1.75..2.15).contains(&(reach / error))), "{low} {high}");
    }
}

#[test]
fn exponential_means_need_a_rate() {
    let values = serde_json::json!([{"v": 1}, {"v": 10}, {"v": 100}, {"v": 1000}]);
    let transforms = serde_json::json!([
        {"window": [{"op": "exponential", "param": 0.25, "field": "v", "as": "moving"}], "frame": [-1, 0]},
        {"joinaggregate": [{"op": {"exponential": 0.25}, "field": "v"}, {"op": {"exponentialb": 0.25}, "field": "v"}]}
    ]);
    let table = transformed(values, transforms);
    assert_near(&table, "moving", &[1.0, 8.2, 82.0, 820.0]);
    assert_near(&table, "exponential_v", &[772.247_058_823; 4]);
    assert_near(&table, "exponentialb_v", &[769.230_468_75; 4]);
}

#[test]
fn loess_takes_fifty_thousand_rows() {
    let spec = serde_json::json!({
        "data": {"sequence": {"stop": 50_000, "as": "x"}},
        "transform": [{"calculate": "3 * datum.x + 1", "as": "y"}, {"loess": "y", "on": "x"}, {"filter": "datum.x == 12345"}]
    });
    assert_near(&crate::pipeline::run(spec, &[], &callout_data::Env::default()).unwrap(), "y", &[37_036.0]);
}
