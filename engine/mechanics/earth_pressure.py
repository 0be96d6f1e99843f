"""Active earth pressure on one plane back.

Angles are in radians: φ is the soil's friction, δ the wall's, β the slope of the ground, α the
back's angle from the vertical (negative where it leans into the fill), and θ = atan kh. Equation
numbers are those of 右城猛「南海地震に備えた擁壁の設計法」. Arrays broadcast.
"""

from typing import TypeAlias

import numpy as np

Values: TypeAlias = float | np.ndarray

AT_REST_COEFFICIENT = 0.5
_TINY = 1e-9


def mononobe_okabe(
    phi: Values, delta: Values, alpha: Values, beta: Values, theta: Values
) -> np.ndarray:
    """K of equation 8, which is Coulomb's at θ = 0.

    Past θ = φ − β the root has no value and is taken as 0. A back so flat that the soil stands
    by itself takes no thrust.
    """
    lean = np.maximum(np.cos(alpha + theta + delta), _TINY)
    reserve = np.maximum(np.sin(phi - beta - theta), 0)
    root = np.sqrt(np.sin(phi + delta) * reserve / (lean * _spread(alpha, beta)))
    wedge = np.maximum(np.cos(phi - alpha - theta), 0)
    return wedge**2 / (np.cos(theta) * np.cos(alpha) ** 2 * lean * (1 + root) ** 2)


def rankine(phi: Values, beta: Values) -> np.ndarray:
    """Rankine's K on a vertical plane in the soil; the thrust is parallel to the ground."""
    root = np.sqrt(np.cos(beta) ** 2 - np.cos(phi) ** 2)
    return np.cos(beta) * (np.cos(beta) - root) / (np.cos(beta) + root)


def virtual_back_friction(phi: Values, beta: Values, theta: Values) -> np.ndarray:
    """δ on a vertical plane in the soil (equations 11 and 12). It is β at rest."""
    psi = theta - beta + np.arcsin(np.clip(np.sin(beta + theta) / np.sin(phi), -1, 1))
    return np.arctan(np.sin(phi) * np.sin(psi) / (1 - np.sin(phi) * np.cos(psi)))


def slip_angle(phi: Values, delta: Values, alpha: Values, beta: Values) -> np.ndarray:
    """ω of the plane that forms at rest, from the horizontal (equation 17, with β added)."""
    psi = phi + delta + alpha - beta
    # At ψ = 90° the equation is 0 ÷ 0, and smooth on either side.
    nudge = np.where(np.abs(np.cos(psi)) < 1e-7, 1e-6, 0)
    delta, psi = delta + nudge, psi + nudge
    lean = np.maximum(np.cos(alpha + delta), 0)
    root = np.sqrt(lean * np.sin(phi + delta) / (_spread(alpha, beta) * np.sin(phi - beta)))
    return beta + np.arctan2(1, (root - np.sin(psi)) / np.cos(psi))


def on_slip_plane(
    omega: Values, phi: Values, delta: Values, alpha: Values, beta: Values, kh: Values
) -> np.ndarray:
    """K of the wedge above the plane at ω, where the friction is φ (equations 19 and 20).

    With ω from the peak strength and φ the residual one, this is the modified Mononobe–Okabe
    pressure. Unlike equation 8, it is linear in kh and has a value however strong the shaking.
    """
    opening = np.maximum(np.cos(omega - alpha), 0)
    weight = _spread(alpha, beta) * opening / (np.cos(alpha) ** 2 * np.sin(omega - beta))
    push = np.maximum(np.sin(omega - phi) + kh * np.cos(omega - phi), 0)
    return weight * push / np.maximum(np.cos(omega - phi - alpha - delta), _TINY)


def thrust_and_height(
    coefficient: Values,
    height: Values,
    unit_weight: Values,
    surcharge: Values,
    alpha: Values,
    beta: Values,
) -> tuple[np.ndarray, np.ndarray]:
    """Equation 7 with an endless surcharge, and the thrust's height above the foot of the back."""
    soil = unit_weight * height / 2
    load = surcharge * np.cos(alpha) * np.cos(beta) / _spread(alpha, beta)
    return coefficient * height * (soil + load), height * (soil / 3 + load / 2) / (soil + load)


def embankment_factor(distance: float, height: float) -> float:
    """Iw: the share of a load that starts `distance` behind a wall and acts as a uniform one."""
    ratio = min(distance / height, 1e4)  # Further off, the terms cancel to noise.
    return float(1 + ratio**2 - 2 / np.pi * ((1 + ratio**2) * np.arctan(ratio) + ratio))


def _spread(alpha: Values, beta: Values) -> np.ndarray:
    """cos(α − β). Under ground that is steeper than the back there is no room for a wedge."""
    return np.maximum(np.cos(alpha - beta), _TINY)
