"""`strokeapp fit`: approximating samples by orthogonal series."""

import json
from collections import Counter
from dataclasses import asdict
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.path_arguments import OUTPUT
from strokeapp.cli.terminal import heading, note
from strokeapp.engine import parameters, sobolev
from strokeapp.engine.curve import MAX_DEGREE, Curve, Method, Projection
from strokeapp.engine.integrators import Integrator
from strokeapp.engine.parameters import Parameter
from strokeapp.formats.text import counted
from strokeapp.storage import check_suffix


@click.command("fit", context_settings={"show_default": True})
@inputs.paths
@click.option("--degree", type=click.IntRange(0, MAX_DEGREE), default=12)
@click.option("--basis", type=click.Choice([item.value for item in Projection]), default="legendre")
@click.option("--parameter", type=click.Choice([item.value for item in parameters.CHOICES]), default="arc")
@click.option("--mu", type=float, default=sobolev.DEFAULT_MU, help="The weight of slopes in the Sobolev norm.")
@click.option("--integrator", type=click.Choice([item.value for item in Integrator]), default="exact")
@click.option("--subdivisions", type=click.IntRange(1, 1000), default=Method.subdivisions, help="For trapezoids.")
@click.option("--unit-range", is_flag=True, help="Scale X and Y each to [0, 1] in the printed results.")
@click.option("--sample", "number", type=click.IntRange(min=1), help="Only this sample, counting from 1.")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each sample.")
@click.option("--plot", metavar="OUT", type=OUTPUT, help="Draw the first sample's comparison as .png or .svg.")
@inputs.flip_y
@inputs.strict
def command(
    paths: tuple[Path, ...],
    degree: int,
    basis: str,
    parameter: str,
    mu: float,
    integrator: str,
    subdivisions: int,
    unit_range: bool,
    number: int | None,
    as_json: bool,
    plot: Path | None,
    flip_y: bool,
    strict: bool,
) -> None:
    """Approximate each sample by an orthogonal series."""
    try:
        method = Method(Projection(basis), mu, Integrator(integrator), subdivisions)
    except ValueError as error:
        raise click.UsageError(str(error)) from error
    if plot:
        check_suffix(plot, (".png", ".svg"))
        inputs.check_output(plot, paths)
    samples = list(enumerate(inputs.samples(paths, strict, flip_y=flip_y), 1))
    if number and number > len(samples):
        raise click.UsageError(f"--sample is {number}, but the input has {counted(len(samples), 'sample')}")
    samples = [samples[number - 1]] if number else samples

    fallbacks = Counter[str]()
    for place, sample in samples:
        curve = Curve(sample.ink, Parameter(parameter), degree)
        series = curve.fit(degree, method)
        if unit_range:
            curve, series = curve.range_scaled(series)
        errors = curve.errors(series)
        fallbacks.update([curve.fallback] if curve.fallback else [])
        if as_json:
            x, y = series.coefficients.T.tolist()
            click.echo(json.dumps({"x": x, "y": y, "rms": errors.rms}))
            continue
        click.echo(heading(place, sample))
        click.echo("  errors: " + ", ".join(f"{name} {value:.4g}" for name, value in asdict(errors).items()))
        click.echo(f"  {'n':>3} {'x':>15} {'y':>15}")
        for n, (x, y) in enumerate(series.coefficients):
            click.echo(f"  {n:>3} {x:>15.8g} {y:>15.8g}")
    for reason, count in fallbacks.items():
        note(f"{counted(count, 'sample')}: {reason}")
    if plot:
        from strokeapp.ui.launch import save_comparison  # Qt loads only when it is needed.

        save_comparison(samples[0][1].ink, degree, method, Parameter(parameter) is Parameter.AFFINE, plot)
