"""One tower of a learned space while it is being trained: the forward pass, and the gradients by hand."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.space import Layer, Tower, gate, patches, unit_length, windows
from strokeapp.models.training.optimiser import Weight

SHARPNESS = 16.0
"""Logits are this times the cosine to each class's centre."""
_TRAINED_DEVIATION = 0.08
"""Of weights whose scale does not change the output. It is about where AdamW's steps and its decay balance."""


@dataclass(frozen=True)
class Architecture:
    filters: tuple[tuple[int, int, int], ...] = ((3, 2, 48),)
    """Kernel, stride and channels of each."""
    widths: tuple[int, ...] = (384, 256)
    dimensions: int = 64
    dropout: float = 0.1


def _random_weights(inputs: int, outputs: int, random: np.random.Generator) -> Weight:
    return Weight(random.standard_normal((inputs, outputs), dtype=np.float32) / inputs**0.5, decays=True)


def _at_trained_scale(values: Floats, axis: int) -> Floats:
    return np.asarray(values * (_TRAINED_DEVIATION / np.sqrt((values**2).mean(axis=axis, keepdims=True) + 1e-12)))


def _column_sums(values: Floats) -> Floats:
    return np.ones(len(values), dtype=values.dtype) @ values  # BLAS is several times faster than sum(axis=0).


def _through_unit_length(gradient: Floats, unit: Floats, raw: Floats) -> Floats:
    along = np.einsum("ij,ij->i", gradient, unit)[:, None]
    return np.asarray((gradient - along * unit) / np.linalg.norm(raw, axis=1, keepdims=True))


class _Dense:
    """Linear map, batch normalisation, smooth rectifier, dropout."""

    def __init__(self, inputs: int, outputs: int, dropout: float, random: np.random.Generator) -> None:
        self.matrix = _random_weights(inputs, outputs, random)
        self.gain = Weight(np.ones(outputs, dtype=np.float32))
        self.shift = Weight(np.zeros(outputs, dtype=np.float32))
        self._dropped = round(256 * dropout)
        self._statistics: Floats | None = None

    def forward(self, inputs: Floats, random: np.random.Generator) -> Floats:
        values = inputs @ self.matrix.value
        mean = _column_sums(values) / len(values)
        values -= mean
        variance = np.einsum("ij,ij->j", values, values) / len(values) + 1e-5
        latest = np.stack([mean, variance])
        self._statistics = latest if self._statistics is None else 0.98 * self._statistics + 0.02 * latest
        self._inputs, self._centred, self._deviation = inputs, values, np.sqrt(variance)

        outputs: Floats = values * (self.gain.value / self._deviation)
        outputs += self.shift.value
        gates = gate(outputs)
        outputs *= gates
        self._slope = outputs * (1.6 - 1.6 * gates) + gates
        if self._dropped:
            draws = np.frombuffer(random.bytes(outputs.size), dtype=np.uint8).reshape(outputs.shape)
            kept = (draws >= self._dropped) * np.float32(256 / (256 - self._dropped))
            outputs *= kept
            self._slope *= kept
        return outputs

    def backward(self, gradient: Floats) -> Floats:
        """The gradient before the linear map's output, which `inputs_gradient` can carry further."""
        gradient = gradient * self._slope
        self.shift.gradient = _column_sums(gradient)
        self.gain.gradient = np.einsum("ij,ij->j", gradient, self._centred) / self._deviation
        gradient -= self._centred * (self.gain.gradient / self._deviation / len(gradient))
        gradient -= self.shift.gradient / len(gradient)
        gradient *= self.gain.value / self._deviation
        self.matrix.gradient = self._inputs.T @ gradient
        return gradient

    def inputs_gradient(self, gradient: Floats) -> Floats:
        return gradient @ self.matrix.value.T

    def finished(self, offsets: Floats | float = 0, scales: Floats | float = 1) -> Layer:
        """With the normalisation folded in, and with it that of inputs which were (raw − offsets) / scales."""
        assert self._statistics is not None, "finished before the first step"
        mean, variance = self._statistics
        factor = self.gain.value / np.sqrt(variance)
        weights = (self.matrix.value.T / scales).T * factor
        return Layer(weights, self.shift.value - mean * factor - (weights.T * offsets).sum(axis=1))

    def start_from(self, layer: Layer, inputs: Floats, scales: Floats | float = 1) -> Floats:
        """Undo `finished`, given typical raw inputs. Returns the layer's outputs for them."""
        outputs = layer(inputs)
        rows = outputs.reshape(-1, outputs.shape[-1])
        self.matrix.value[:] = _at_trained_scale((layer.weights.T * scales).T, axis=0)
        self.gain.value[:], self.shift.value[:] = rows.std(axis=0), rows.mean(axis=0)
        return outputs * gate(outputs)


class _Filter:
    """A dense layer that slides over a picture of shape (n, side², channels)."""

    def __init__(self, side: int, channels: int, shape: tuple[int, int, int], random: np.random.Generator) -> None:
        self.kernel, self.stride, self.channels = shape
        self._pixels, self._windows = side * side, windows(side, self.kernel, self.stride)
        self.side = math.isqrt(len(self._windows))
        self.dense = _Dense(self.kernel**2 * channels, self.channels, 0, random)

    def forward(self, pictures: Floats, random: np.random.Generator) -> Floats:
        rows = patches(pictures, self.kernel, self.stride)
        return self.dense.forward(rows.reshape(-1, rows.shape[2]), random).reshape(len(pictures), -1, self.channels)

    def backward(self, gradient: Floats) -> Floats:
        return self.dense.backward(gradient.reshape(-1, self.channels))

    def inputs_gradient(self, gradient: Floats) -> Floats:
        rows = self.dense.inputs_gradient(gradient).reshape(len(gradient) // len(self._windows), self._windows.size, -1)
        return np.eye(self._pixels, dtype=rows.dtype)[:, self._windows.ravel()] @ rows


class TrainableTower:
    """A tower, a centre and a bias for each class, and one more bias for "no symbol"."""

    def __init__(self, architecture: Architecture, classes: int, typical: Floats, random: np.random.Generator) -> None:
        """`typical` is a sample of feature vectors, by which the plain features are standardised."""
        plain = typical[:, : features.PLAIN_SIZE]
        self._offsets, self._scales = plain.mean(axis=0), plain.std(axis=0) + 0.02
        side, channels = features.PICTURE_SIDE, features.PICTURE_CHANNELS
        self._filters = []
        for shape in architecture.filters:
            self._filters.append(last := _Filter(side, channels, shape, random))
            side, channels = last.side, last.channels
        widths = (features.PLAIN_SIZE + side * side * channels * bool(self._filters), *architecture.widths)
        self._hidden = [_Dense(*pair, architecture.dropout, random) for pair in pairwise(widths)]
        self._projection = _random_weights(widths[-1], architecture.dimensions, random)
        self._offset = Weight(np.zeros(architecture.dimensions, dtype=np.float32))
        self.centres = Weight(0.1 * random.standard_normal((classes, architecture.dimensions), dtype=np.float32), True)
        self.biases = Weight(np.zeros(classes + 1, dtype=np.float32))
        self.biases.value[-1] = SHARPNESS / 4

    @property
    def weights(self) -> list[Weight]:
        layers = [*(layer.dense for layer in self._filters), *self._hidden]
        own = [self._projection, self._offset, self.centres, self.biases]
        return [weight for layer in layers for weight in (layer.matrix, layer.gain, layer.shift)] + own

    def start_from(self, tower: Tower, centres: Mapping[int, Floats], typical: Floats) -> None:
        """Take the weights of a finished tower of the same architecture, and its centres for some classes."""
        *layers, last = tower.layers
        values = typical[:, : features.PLAIN_SIZE]
        if self._filters:
            picture = typical[:, features.PLAIN_SIZE :].reshape(len(typical), -1, features.PICTURE_CHANNELS)
            for sliding in self._filters:
                picture = sliding.dense.start_from(layers.pop(0), picture)
            values = np.concatenate([values, picture.reshape(len(typical), -1)], axis=1)
        scales: Floats | float = np.pad(self._scales, (0, values.shape[1] - features.PLAIN_SIZE), constant_values=1)
        for dense, layer in zip(self._hidden, layers, strict=True):
            values, scales = dense.start_from(layer, values, scales), 1
        self._projection.value[:], self._offset.value[:] = last.weights, last.biases
        for number, point in centres.items():
            self.centres.value[number] = _at_trained_scale(point, axis=0)

    def learn_from(
        self, vectors: Floats, targets: Floats, random: np.random.Generator, logit_offsets: Floats | float = 0
    ) -> Floats:
        """The scores, (n, classes + 1). Their mean cross-entropy to `targets` leaves its gradient in every weight."""
        values = (vectors[:, : features.PLAIN_SIZE] - self._offsets) / self._scales
        if self._filters:
            picture = vectors[:, features.PLAIN_SIZE :].reshape(len(vectors), -1, features.PICTURE_CHANNELS)
            for sliding in self._filters:
                picture = sliding.forward(picture, random)
            values = np.concatenate([values, picture.reshape(len(vectors), -1)], axis=1)
        for layer in self._hidden:
            values = layer.forward(values, random)

        scores, gradient = self._loss(values @ self._projection.value + self._offset.value, targets, logit_offsets)
        self._projection.gradient, self._offset.gradient = values.T @ gradient, _column_sums(gradient)
        gradient = gradient @ self._projection.value.T
        for layer in reversed(self._hidden):
            gradient = layer.inputs_gradient(layer.backward(gradient))
        gradient = gradient[:, features.PLAIN_SIZE :]
        for sliding in reversed(self._filters):
            gradient = sliding.backward(gradient)
            if sliding is not self._filters[0]:
                gradient = sliding.inputs_gradient(gradient)
        return scores

    def _loss(self, raw: Floats, targets: Floats, logit_offsets: Floats | float) -> tuple[Floats, Floats]:
        points, centres = unit_length(raw), unit_length(self.centres.value)
        logits = points @ (SHARPNESS * np.pad(centres, ((0, 1), (0, 0)))).T + self.biases.value
        logits += logit_offsets
        scores = np.exp(logits, out=logits)  # Cosines bound the logits, so nothing overflows.
        scores /= scores.sum(axis=1, keepdims=True)
        gradient = (scores - targets) / len(raw)
        self.biases.gradient = _column_sums(gradient)
        gradient = gradient[:, :-1]
        self.centres.gradient = _through_unit_length(SHARPNESS * (gradient.T @ points), centres, self.centres.value)
        return scores, _through_unit_length(SHARPNESS * (gradient @ centres), points, raw)

    def finished_centres(self, labels: tuple[str, ...]) -> Centres:
        *biases, nothing = self.biases.value
        points = unit_length(self.centres.value)
        # On unit vectors, sharpness·cos = sharpness − sharpness·distance²/2.
        return Centres(labels, points, np.arange(len(labels)), np.array(biases), SHARPNESS, float(nothing) - SHARPNESS)

    def finished_tower(self) -> Tower:
        filters = [replace(layer.dense.finished(), kernel=layer.kernel, stride=layer.stride) for layer in self._filters]
        others = (0, len(self._hidden[0].matrix.value) - features.PLAIN_SIZE)
        first = self._hidden[0].finished(np.pad(self._offsets, others), np.pad(self._scales, others, constant_values=1))
        rest = [layer.finished() for layer in self._hidden[1:]]
        return Tower((*filters, first, *rest, Layer(self._projection.value.copy(), self._offset.value.copy())))
