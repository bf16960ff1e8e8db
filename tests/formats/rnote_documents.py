"""JSON as each version of Rnote lays it out."""

import json

WHITE, BLACK = ({"r": level, "g": level, "b": level, "a": 1} for level in (1, 0))


def point(x, y, pressure=0.5):
    return {"pos": [x, y], "pressure": pressure}


def brush(*places, path=None, kind="smooth", **style):
    if path is None:
        path = {"start": point(*places[0]), "segments": [{"lineto": {"end": point(*place)}} for place in places[1:]]}
    return {"brushstroke": {"path": path, "style": {kind: {"stroke_width": 2, "stroke_color": BLACK} | style}}}


def slots(values):
    return [{"value": value, "version": 1} for value in (None, *values)]


def document(*strokes, version=(0, 13), order=None, trashed=(), layout="infinite", paper=WHITE):
    settings = {"format": {"width": 800, "height": 1000}, "background": {"color": paper}, "layout": layout}
    order = order or [{"t": index, "layer": {"user_layer": 0}} for index in range(len(strokes))]
    store = {"stroke_components": slots(strokes), "chrono_components": slots(order)}
    if version < (0, 6):
        trash = slots({"trashed": index in trashed} for index in range(len(strokes)))
        data = {"document": settings, "store_snapshot": store | {"trash_components": trash}}
    else:
        data = {"engine_snapshot": {"document": settings if version < (0, 13) else {"config": settings}} | store}
    return json.dumps({"version": "{}.{}.0".format(*version), "data": data})


def copied(*strokes):
    return json.dumps({"strokes": strokes, "bounds": None, "background": None})
