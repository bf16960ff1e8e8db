"""The project's own format: one line of JSON per sample."""

import json
from collections.abc import Iterable

from strokeapp.engine.ink import Sample
from strokeapp.formats import corrections


def write(samples: Iterable[Sample]) -> str:
    lines = []
    for sample in samples:
        ink = sample.ink
        strokes = [[point if point[2] is not None else point[:2] for point in stroke] for stroke in ink.timed_strokes()]
        record: dict[str, object] = {"label": sample.label, "strokes": strokes}
        if ink.pressures is not None:
            record["pressures"] = [ink.pressures[stroke].tolist() for stroke in ink.stroke_slices]
        if sample.corrections is not None:
            record[corrections.KEY] = corrections.of_sample(sample)
        lines.append(json.dumps(record, separators=(",", ":")) + "\n")
    return "".join(lines)
