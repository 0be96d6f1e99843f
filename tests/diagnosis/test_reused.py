"""A job finds a slow result again only for the very same values, and keeps none afterwards."""

from dataclasses import dataclass

import numpy as np
import pytest

from ishigaki.engine.model import reused
from ishigaki.engine.model.reused import reusable, reusable_for_the_same, reusing


@dataclass
class Slope:
    points: np.ndarray
    water: float | None = None


@pytest.fixture
def counted():
    """It returns how many times it has really run."""
    calls = []

    @reusable
    def compute(*values, **named):
        calls.append(values)
        return len(calls)

    return compute


def test_equal_values_are_computed_once_within_a_job_and_again_after_it(counted):
    with reusing():
        assert counted(Slope(np.ones(3))) == 1
        with reusing():
            assert counted(Slope(np.ones(3))) == 1
        assert counted(Slope(np.ones(3))) == 1
    assert [counted(Slope(np.ones(3))) for _ in range(2)] == [2, 3]
    with reusing():
        assert counted(Slope(np.ones(3))) == 4


def test_the_least_difference_is_computed_anew(counted):
    slope = Slope(np.ones(2000))
    with reusing():
        found = [counted(slope)]
        slope.points[1000] = np.nextafter(1, 2)
        found += [counted(slope), counted(Slope(slope.points.reshape(2, -1)))]
        found += [counted(Slope(slope.points, level)) for level in (0.0, 1e-300)]
        found += [counted(slope, kh=0.2), counted(slope, kh=0.25)]
    assert found == [1, 2, 3, 4, 5, 6, 7]


def test_the_oldest_results_make_room(counted, monkeypatch):
    monkeypatch.setattr(reused, "MOST_KEPT", 2)
    with reusing():
        assert [counted(name) for name in "abcbca"] == [1, 2, 3, 2, 3, 4]


def test_a_result_for_one_object_is_never_given_for_another():
    listed = reusable_for_the_same(lambda slope: [slope.water])
    slope = Slope(np.ones(3), 1.0)
    with reusing():
        found = listed(slope)
        assert listed(slope) is found
        assert [listed(Slope(slope.points, level))[0] for level in range(9)] == list(range(9))
    assert listed(slope) is not found


def test_what_has_no_plain_value_is_refused(counted):
    with reusing(), pytest.raises(TypeError, match="function"):
        counted(lambda: None)
