"""The factor of safety of sliced arcs (guideline, chapter 4), and what follows from it."""

from typing import NamedTuple

import numpy as np

from .ground import LayeredGround
from .slices import Slices

# Below this, Bishop's normal force at the foot of the arc is known to be meaningless.
LEAST_M_ALPHA = 0.2


class Balance(NamedTuple):
    """The two sides of equations 14 to 16, ÷ r, in kN/m. Each is (arcs,) and linear in kh."""

    resisting: np.ndarray
    resisting_per_kh: np.ndarray
    driving: np.ndarray
    driving_per_kh: np.ndarray

    def at(self, kh: float) -> tuple[np.ndarray, np.ndarray]:
        """The resisting and the driving moment, ÷ r."""
        return self.resisting + kh * self.resisting_per_kh, self.driving + kh * self.driving_per_kh

    def factor(self, kh: float) -> np.ndarray:
        """Fs; infinite where nothing drives the arc."""
        return _ratio(*self.at(kh))

    def critical_kh(self) -> np.ndarray:
        """The kh at which Fs is 1; negative where it is less already."""
        return _ratio(self.resisting - self.driving, self.driving_per_kh - self.resisting_per_kh)

    def shortfall(self, kh: float, required: float) -> np.ndarray:
        """The further force along the arc that would bring Fs to `required`."""
        resisting, driving = self.at(kh)
        return required * driving - resisting


def fellenius(ground: LayeredGround, slices: Slices, is_seismic: bool) -> Balance:
    """Equation 14, the modified Fellenius method:

        Fs = (Σ [c·l + {(W − U·b) cos α − kh·W sin α} tan φ] + P) ÷ Σ (W sin α + kh·W·h/r)

    With no water it is equation 16, and with c = Cu and φ = 0 it is equation 15. As printed
    there, a negative normal force is not set to 0.
    """
    cohesion, tan_friction = strengths(ground, slices, is_seismic)
    effective = slices.weight + (slices.pond - slices.uplift)
    normal = effective * slices.cos
    if slices.wind is not None:
        normal -= slices.wind * slices.sin
    return Balance(
        summed(cohesion, slices.length)
        + summed(normal, tan_friction)
        + restraint_of(ground, slices, tan_friction),
        -summed(slices.weight * slices.sin, tan_friction),
        *_driving(slices),
    )


def bishop(ground: LayeredGround, slices: Slices, kh: float) -> np.ndarray:
    """Bishop's simplified method; infinite where nothing drives the arc or the method fails.

    Fs = (Σ [c·b + (W − U·b) tan φ] ÷ mα + P) ÷ Σ (W sin α + kh·W·h/r),
    where mα = cos α + sin α tan φ ÷ Fs.
    """
    cohesion, tan_friction = strengths(ground, slices, kh > 0)
    effective = np.maximum(slices.weight + (slices.pond - slices.uplift), 0)
    strength = cohesion * slices.length * slices.cos + effective * tan_friction
    static, per_kh = _driving(slices)
    restraint = restraint_of(ground, slices, tan_friction)
    is_driven = static + kh * per_kh > 1e-9
    driving = np.where(is_driven, static + kh * per_kh, 1.0)
    # Divided through by Fs: Σ share ÷ (Fs + lean) + P ÷ Fs = driving. The inverse of the left
    # side is nearly straight in Fs, so Newton's method on it needs about three steps.
    share, lean = strength / slices.cos, slices.sin * tan_friction / slices.cos
    pole = np.maximum(-lean.min(axis=1), 0)
    factor = np.maximum((strength.sum(axis=1) + restraint) / driving, 1.2 * pole + 1e-3)
    for _ in range(30):
        inverse = 1 / (factor[:, None] + lean)
        terms = share * inverse
        total = terms.sum(axis=1) + restraint / factor
        slope = summed(terms, inverse) + restraint / factor**2 + 1e-300
        step = np.maximum(total * (total / driving - 1) / slope, 0.9 * (pole - factor))
        factor = factor + step
        if np.all((np.abs(step) < 1e-4 * factor) | (factor < 1.01 * pole)):
            break
    is_sound = ~np.any(
        (lean < 0) & (slices.cos * (1 + lean / factor[:, None]) < LEAST_M_ALPHA), axis=1
    )
    return np.where(is_driven & is_sound, factor, np.inf)


def restraint_of(
    ground: LayeredGround, slices: Slices, tan_friction: np.ndarray
) -> np.ndarray | float:
    """P: as it is given, with the anchors' pull and the friction from their pressure."""
    if slices.pull is None:
        return ground.restraint
    return ground.restraint + slices.pull + (slices.press * tan_friction).sum(axis=1)


def strengths(
    ground: LayeredGround, slices: Slices, is_seismic: bool
) -> tuple[np.ndarray, np.ndarray]:
    """c and tan φ at the base of each slice."""
    cohesion, tan_friction = ground.strengths[is_seismic]
    return cohesion.take(slices.layer), tan_friction.take(slices.layer)


def _driving(slices: Slices) -> tuple[np.ndarray, np.ndarray]:
    static = summed(slices.weight + slices.pond, slices.sin) + slices.water_push
    if slices.wind is not None:
        static += slices.wind_push
    return static, slices.weight_arm.sum(axis=1)


def summed(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", first, second)


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return np.where(bottom > 1e-9, top / np.maximum(bottom, 1e-9), np.inf)
