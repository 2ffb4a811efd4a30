import altair as alt
import pandas as pd
import pytest

import callout

WEST = {"type": "Polygon", "coordinates": (((0, 0), (10, 0), (10, 10), (0, 10), (0, 0)),)}
EAST = {"type": "Polygon", "coordinates": (((10, 0), (20, 0), (20, 10), (10, 10), (10, 0)),)}
FEATURES = [
    {"type": "Feature", "properties": {"name": "West"}, "geometry": WEST},
    {"type": "Feature", "properties": {"name": "East"}, "geometry": EAST},
]
MAP = {"width": 200, "height": 100, "mark": "geoshape", "projection": {"type": "equirectangular"}}


class Geo:
    def __init__(self, geojson):
        self.geojson = geojson

    @property
    def __geo_interface__(self):
        return self.geojson


COLLECTION = Geo({"type": "FeatureCollection", "features": FEATURES})
FRAME = pd.DataFrame({"name": ["West", "East"], "geometry": [Geo(WEST), Geo(EAST)]})


@pytest.mark.parametrize("data", [COLLECTION, FRAME, FEATURES], ids=["geo interface", "frame", "dicts"])
def test_shapes_come_from_any_form_of_geojson(data):
    wanted = callout.draw(MAP | {"data": {"values": FEATURES}}).png()
    assert callout.draw(MAP, data=data).png() == wanted
    assert callout.draw(MAP | {"data": {"values": data} if data is FEATURES else data}).png() == wanted


@pytest.mark.parametrize("data", [COLLECTION, FRAME], ids=["geo interface", "frame"])
def test_an_altair_map_gets_its_regions_named(data):
    chart = alt.Chart(data).mark_geoshape()
    drawing = callout.draw(chart, {"target": {"type": "marks"}, "text": {"field": "name"}})
    assert [entry["text"] for entry in drawing.report["annotations"]] == ["West", "East"]
