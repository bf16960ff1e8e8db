"""The samples of a file of drawings, and what to do about a page that gives none."""

from collections.abc import Callable, Iterator

from strokeapp.engine.ink import Sample
from strokeapp.errors import InkError
from strokeapp.formats.source import Source
from strokeapp.formats.text import counted
from strokeapp.formats.vector.drawing import Drawing
from strokeapp.formats.vector.handwriting import Handwriting, find_handwriting
from strokeapp.formats.vector.refusal import Refusal


def read_pages(source: Source, drawing_of: Callable[[int], Drawing]) -> Iterator[Sample]:
    """Pages are converted one at a time. `drawing_of` takes a number from 1, and raises InkError for a bad page.

    A page without handwriting is passed over, and one whose handwriting cannot be had is reported as skipped.
    It is an error only if no page has ink.
    """
    # Held back until a page has ink, since otherwise they make one error.
    refusals: dict[int, Refusal] = {}
    has_ink = is_damaged = False
    for number in source.wanted_numbers:
        try:
            found = find_handwriting(drawing_of(number))
        except InkError as error:
            found, is_damaged = Refusal(str(error)), True
        if isinstance(found, Refusal):
            refusals[number] = found
            if source.on_inkless_page:
                source.on_inkless_page(number)
        has_ink |= isinstance(found, Handwriting)
        if has_ink:
            _report_losses(source, refusals)
        if isinstance(found, Handwriting):
            _warn(source, number, found)
            yield source.page(found.ink, number=number)
    if refusals:
        # Beside samples of symbols, a scan is just another picture.
        is_error = is_damaged or (source.whole_documents and any(refusal.is_loss for refusal in refusals.values()))
        raise (source.error if is_error else source.no_ink)(_summary(source, refusals))


def _report_losses(source: Source, refusals: dict[int, Refusal]) -> None:
    for number, refusal in refusals.items():
        if refusal.is_loss:
            source.skip_page(number, refusal.reason)
    refusals.clear()


def _warn(source: Source, number: int, found: Handwriting) -> None:
    for doubt in found.doubts:
        source.warn(_on_page(source, number, doubt))
    # In a notebook, every page would repeat these.
    if source.page_count == 1:
        for kind, count in found.left_out.items():
            source.warn(f"{kind} are not ink, and were left out: {count}")


def _summary(source: Source, refusals: dict[int, Refusal]) -> str:
    number = next((number for number, refusal in refusals.items() if refusal.is_loss), min(refusals))
    reason = _on_page(source, number, refusals[number].reason)
    return reason if len(refusals) == 1 else f"no ink on {counted(len(refusals), 'page')}; {reason}"


def _on_page(source: Source, number: int, message: str) -> str:
    return f"page {number}: {message}" if source.page_count > 1 else message
