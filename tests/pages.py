"""Small pages of notes for the tests."""

import numpy as np

from tests.formulas import FRACTION, SQUARE, SUM, shifted

THREE_LINES = SUM + shifted(FRACTION, down=160) + shifted(SQUARE, down=420)


def line(*corners):
    along = np.linspace(0, len(corners) - 1, 20 * len(corners) - 19)
    return np.column_stack([np.interp(along, range(len(corners)), axis) for axis in np.transpose(corners)]).tolist()


def box_round(strokes, margin=28):
    points = np.vstack(strokes)
    (left, top), (right, bottom) = points.min(axis=0) - margin, points.max(axis=0) + margin
    return line((left, top), (left, bottom), (right, bottom), (right, top), (left, top))


def notebook(*pages):
    """The text of a Xournal++ file."""

    def layer(strokes):
        return "".join(f'<stroke tool="pen">{" ".join(f"{x} {y}" for x, y in stroke)}</stroke>' for stroke in strokes)

    return "<xournal>" + "".join(f"<page><layer>{layer(page)}</layer></page>" for page in pages) + "</xournal>"
