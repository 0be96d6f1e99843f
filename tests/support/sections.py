"""Sections from plain inputs, and their thrust line."""

import numpy as np

from ishigaki.engine.diagnosis.loading import batch_of
from ishigaki.engine.diagnosis.sections.section import Section
from ishigaki.engine.mechanics.masonry.thrust_line import stability


def batch(*inputs):
    return batch_of([Section("wall", "", given) for given in inputs])


def stability_of(inputs, *khs):
    """The stability of each of `inputs`, at rest and at `khs`."""
    return stability(batch(*inputs), np.outer([0, *khs], np.ones(len(inputs))))
