"""`simulate_grid` against a tile-by-tile calculation, and its conservation law."""

import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import coursework as cw

POX = cw.Squirrelpox()


def landscape(place=(1, 0, 0), shape=(11, 11)):
    state = np.zeros((5, *shape))
    state[3], state[place] = 60, 2
    return state


def still(t, V):
    return [0 for _ in V[:-1]] + [0 * V[-1]]


def crossing(model, frames, measure):
    """Find the year of the crossing, and go through it again in small steps."""
    year = np.argmax(measure(frames[:, 3:].sum(axis=1), axis=(1, 2)) < 1) - 1
    shape = frames.shape[1:]
    run = cw.solve(
        lambda t, V: model(t, V.reshape(shape)).ravel(), frames[year].ravel(), 1, dt=0.01
    )
    reds = measure(run.to_numpy().reshape(-1, *shape)[:, 3:].sum(axis=1), axis=(1, 2))
    return year + np.interp(-1, -reds, run.index)


@pytest.mark.parametrize(
    ("model", "place", "expected"),
    [
        (POX, (1, 0, 0), [34.68, 38.97, 4632.14, 260.65, 3179.82, 2264.06]),
        (POX, (1, 5, 5), [21.40, 23.65, 4033.40, 467.64, 381.92, 7157.47]),
        (POX, (0, 0, 0), [46.12, 51.95, 7170.88, 98.25, 6355.33, 1088.59]),
        (
            cw.Squirrelpox(cR=1.65),
            (1, 0, 0),
            [61.61, 67.92, 4831.90, 23.32, 4344.27, 304.44],
        ),
    ],
)
@pytest.mark.parametrize(
    ("options", "tolerance"), [({"steps_per_year": 100}, 0.0055), ({}, 0.06)]
)
def test_invasions(model, place, expected, options, tolerance):
    frames = cw.simulate_grid(model, landscape(place), math.ceil(expected[1]), **options)
    found = [crossing(model, frames, measure) for measure in (np.mean, np.max)]
    found += [
        part.sum() for year in (10, 20) for part in (frames[year, 3:], frames[year, :3])
    ]
    assert found == pytest.approx(expected, abs=tolerance)


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.integers(1, 7), st.integers(1, 7), st.floats(0, 1), st.integers(0, 99))
def test_movement_matches_a_loop_and_conserves_animals(rows, cols, mu, seed):
    rng = np.random.default_rng(seed)
    habitat = rng.random((rows, cols)) < 0.7
    state = rng.integers(0, 100, (2, rows, cols)) * habitat
    before, expected = state.copy(), state.astype(float)
    for here in np.argwhere(habitat):
        for there in np.argwhere(habitat):
            if np.abs(here - there).max() == 1:
                expected[:, *here] -= mu / 8 * state[:, *here]
                expected[:, *there] += mu / 8 * state[:, *here]

    frames = cw.simulate_grid(still, state, 9, mu=mu, habitat=habitat, steps_per_year=1)

    np.testing.assert_array_equal(state, before)
    np.testing.assert_allclose(frames[1], expected, atol=1e-12)
    np.testing.assert_allclose(frames[9].sum(axis=(1, 2)), state.sum(axis=(1, 2)), 1e-13)
    assert frames.shape == (10, 2, rows, cols) and not frames[:, :, ~habitat].any()


@pytest.mark.parametrize("model", [cw.Squirrelpox(alpha=75), cw.Squirrelpox(beta=3)])
def test_a_faster_model_gets_shorter_steps(model):
    state = landscape(shape=(1, 1))
    exact = cw.solve(model, state.ravel(), 3, dt=0.0005).iloc[-1]
    assert cw.simulate_grid(model, state, 3)[-1].ravel() == pytest.approx(exact, abs=0.02)


def test_every_tile_of_a_large_grid_follows_a_model_that_uses_time():
    state = np.random.default_rng(0).uniform(1, 2, (1, 50, 61))
    frames = cw.simulate_grid(lambda t, V: t * V, state, 2, mu=0)
    np.testing.assert_allclose(frames[2], state * math.exp(2), rtol=1e-6)


def test_releases_and_culls_happen_where_and_when_they_should():
    events = [
        cw.Release(0, (0, 1), {"V1": 8}),
        cw.Release([2], [[True, True]], {"V2": 3}),
        cw.Cull(range(1, 3), [[False, True]], {"V1": 0.5}),
    ]
    state = np.zeros((2, 1, 2))
    frames = cw.simulate_grid(still, state, 3, mu=0, events=events)
    assert frames[:, 0, 0].tolist() == [[0, 8], [0, 4], [0, 2], [0, 2]]
    assert frames[:, 1, 0].tolist() == [[0, 0], [0, 0], [3, 3], [3, 3]]
    assert not state.any()


def test_thinned_frames_are_the_same_frames():
    late = [cw.Release(3, (4, 4), {"SG": 2})]
    whole = cw.simulate_grid(POX, landscape(), 10, events=late)
    np.testing.assert_array_equal(
        cw.simulate_grid(POX, landscape(), 10, events=late, every=5), whole[::5]
    )


def test_memory_grows_linearly_with_tiles():
    def peak(side):
        state = landscape(shape=(side, side))
        tracemalloc.start()
        cw.simulate_grid(POX, state, 1, compiled=False)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert 2 < peak(200) / peak(100) < 4.2


def test_only_long_runs_show_progress(capsys):
    cw.simulate_grid(POX, landscape(), 2)
    assert capsys.readouterr() == ("", "")
    cw.simulate_grid(lambda t, V: V * 0, np.ones((1, 300, 300)), 10)
    assert "10/10" in capsys.readouterr().out


MOAT = np.arange(121).reshape(11, 11) != 5


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"state": np.zeros((11, 11))}, "variables, rows, columns"),
        ({"state": np.zeros((11, 11, 5))}, "variables, rows, columns"),
        ({"state": -landscape()}, r"state\[1, 0, 0\] is -2: counts cannot be negative"),
        ({"state": landscape() * np.nan}, "finite"),
        ({"habitat": MOAT}, r"state\[3, 0, 5\] is 60: that tile is unsuitable"),
        ({"habitat": MOAT[1:]}, "habitat has shape"),
        ({"habitat": MOAT / 2}, "True and False"),
        ({"mu": 1.1}, "from 0 to 1"),
        ({"mu": -0.1}, "from 0 to 1"),
        ({"every": 2}, "must divide"),
        ({"years": 2.5}, "whole number"),
        ({"years": 10**12}, "GB of memory"),
        ({"steps_per_year": 2}, "steps_per_year"),
        ({"model": cw.Squirrelpox(alpha=75), "steps_per_year": 25}, "steps_per_year"),
        ({"model": lambda t, V: V if V[0] > 1 else -V}, "many tiles at once"),
        ({"model": lambda t, V: V / V.sum()}, "many tiles at once"),
        ({"events": [cw.Release(6, (0, 0), {"SG": 1})]}, "year 6"),
        ({"events": [cw.Release(1, (11, 0), {"SG": 1})]}, "no tile"),
        ({"events": [cw.Release(1, (0, 0), {"grey": 1})]}, "keys among"),
        ({"events": [cw.Cull(1, (0, 0), {"SG": 80})]}, "from 0 to 1"),
        (
            {
                "state": landscape() * MOAT,
                "habitat": MOAT,
                "events": [cw.Release(1, (0, 5), {"SG": 1})],
            },
            "unsuitable",
        ),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises((ValueError, MemoryError), match=cause):
        cw.simulate_grid(**{"model": POX, "state": landscape(), "years": 5} | changes)


def gompertz(t, V):
    with np.errstate(all="ignore"):
        return V * np.log(50 / V)


def test_nan_on_an_empty_tile_is_called_that():
    with pytest.raises(ValueError, match=r"year 1 .* NaN .* holds \[0.0\].*empty tile"):
        cw.simulate_grid(gompertz, [[[5, 0]]], 3)
    with pytest.raises(ValueError, match="year 3 .* NaN"):
        cw.simulate_grid(gompertz, [[[5, 5]]], 3, events=[cw.Cull(2, (0, 0), {"V1": 1})])


def test_the_students_own_function_is_what_runs():
    frames = cw.simulate_grid(
        lambda t, V: np.nan_to_num(gompertz(t, V)), [[[5, 0]]], 1, mu=0
    )
    assert [*frames[1].ravel()] == pytest.approx([50 * 0.1 ** math.exp(-1), 0])
