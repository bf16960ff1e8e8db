"""Synthetic SVG and PDF for the tests of the vector stage."""

import zlib

import numpy as np

from strokeapp.engine.polylines import resampled
from tests.inks import read


def wave(x=100, y=100, length=40):
    """A stroke that no ruler drew, as x + iy."""
    steps = np.linspace(0, length, 30)
    return x + steps + 1j * (y + 8 * np.sin(steps / 5))


def path(points, attributes='stroke="black" fill="none"', end=""):
    return f'<path d="{path_data(points)}{end}" {attributes}/>'


def path_data(points):
    return "M" + "L".join(f"{point.real:.3f} {point.imag:.3f}" for point in points)


def outline(points, width=2):
    """Up one side of a smooth stroke and back down the other, with round caps."""
    tangents = np.gradient(points)
    normals = 0.5j * width * tangents / np.abs(tangents)
    cap = np.exp(-1j * np.linspace(0, np.pi, 7)[1:-1])
    sides = points + normals, (points - normals)[::-1]
    return np.concatenate([sides[0], points[-1] + normals[-1] * cap, sides[1], points[0] - normals[0] * cap])


def filled(points, width=2, attributes='fill="black"'):
    return path(outline(points, width), attributes, "Z")


def page(*parts, size='width="600" height="800"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(parts)}</svg>'


def strokes_of(sample):
    return [stroke[:, 0] + 1j * stroke[:, 1] for stroke in sample.ink.strokes]


def strokes_in(folder, content):
    [sample] = read(folder, content).samples
    return strokes_of(sample)


def distance(one, other):
    """The largest between two strokes that are traced at an even speed, so direction counts."""
    return np.abs(resampled(np.asarray(one, complex), 50) - resampled(np.asarray(other, complex), 50)).max()


def assert_strokes(found, expected, within=0.01):
    assert len(found) == len(expected)
    assert max(distance(*pair) for pair in zip(found, expected, strict=True)) <= within


def operators(points, end="S"):
    """A PDF path that shows at these points of a page 800 high."""
    return (
        " l ".join(f"{point.real:.3f} {800 - point.imag:.3f}" for point in points).replace(" l ", " m ", 1)
        + f" l {end} "
    )


def stream(content, entries=""):
    packed = zlib.compress(content.encode() if isinstance(content, str) else content)
    return f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n".encode() + packed + b"\nendstream"


def pdf(*contents, entries="", resources="", others=(), catalog="", trailer=""):
    """One page for each content. `others` are numbered from 3, and the pages inherit their size and resources."""
    first = 3 + len(others)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(contents)))
    shared = f"/MediaBox [0 0 600 800] /Resources << {resources} >>"
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(contents)} {shared} >>",
        *others,
    ]
    for content in contents:
        objects.append(f"<< /Type /Page /Parent 2 0 R /Contents {len(objects) + 2} 0 R {entries} >>")
        objects.append(content if isinstance(content, bytes) else stream(content))
    body, table = b"%PDF-1.7\n", "0000000000 65535 f \n"
    for number, value in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += b"%d 0 obj\n%b\nendobj\n" % (number, value if isinstance(value, bytes) else value.encode())
    count = len(objects) + 1
    end = f"xref\n0 {count}\n{table}trailer\n<< /Size {count} /Root 1 0 R {trailer} >>\nstartxref\n{len(body)}\n%%EOF\n"
    return body + end.encode()
