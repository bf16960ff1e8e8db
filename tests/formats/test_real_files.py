import pytest

from tests.inks import read_samples


@pytest.mark.parametrize(
    ("name", "strokes", "points"),
    [("word_output.xml", 1, 237), ("onenote_web.xml", 6, 281), ("office2010_ink1.xml", 13, 623)],
)
def test_office_ink(real_formats, name, strokes, points):
    [sample] = read_samples([real_formats / "inkml" / name]).samples
    assert (sample.label, len(sample.ink.strokes), len(sample.ink.points), sample.ink.times) == (
        None,
        strokes,
        points,
        None,
    )


def test_mathwriting(real_formats):
    for path in (real_formats / "inkml").glob("*.inkml"):
        [sample] = read_samples([path]).samples
        assert sample.label
        assert 1000 < sample.ink.times[-1] < 60_000


def test_unipen(real_formats):
    assert len(read_samples([real_formats / "unipen/data/1d/val/gresai29.dat"]).samples) == 151
    digits = read_samples([real_formats / "unipen/pendigits-orig_first100.unipen"])
    assert (len(digits.samples), len(digits.warnings)) == (100, 1)
    assert {sample.label for sample in digits.samples} == set("0123456789")


def test_json(real_formats):
    for path in (real_formats / "json").iterdir():
        labels = [sample.label for sample in read_samples([path]).samples]
        word, lines = path.stem.split("_")[-1], len(path.read_text().splitlines())
        assert labels == ([word] * lines if path.suffix == ".ndjson" else [None])


def test_dollar(real_formats):
    assert [sample.label for sample in read_samples([real_formats / "dollar"]).samples] == [
        "arrow",
        "exclamation_point",
        "4",
    ]


@pytest.mark.parametrize(
    ("name", "count"), [("crohme-2014.zip", 10_019), ("detexify-test.zip", 3867), ("unipen-test.zip", 11_881)]
)
def test_corpus_counts(corpus, name, count):
    assert len(read_samples([corpus / name], strict=True).labelled) == count
