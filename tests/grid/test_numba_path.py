"""The recorded and the compiled model against the model itself.

The tests that need Numba are skipped without it. CI runs them in a second pass.
"""

import sys

import numpy as np
import pytest

import coursework as cw
from coursework.grid import numba_path
from coursework.grid.recording import record


def ornate(t, V):
    """Every operation that can be recorded, and rates that are copies or constants."""
    x, y, z, _ = V
    slow = 1 / (1 + x**2) - np.tanh(y) * np.sin(t) + np.sqrt(abs(z)) / np.float64(9)
    slow += -np.log(1 + V.sum(axis=0) ** 2) / 9 + np.exp(-(2**y)) - (1 - np.cos(+x))
    return [slow, slow, y, 0.5]


def switching(t, V):
    return np.where(V > 1, -V, V)


def on_a_date(t, V):
    return V * (1 if t == 0 else 0.5)


STATE = np.random.default_rng(0).uniform(1, 2, (5, 23, 31))
MODELS = [
    (cw.Squirrelpox(), 5),
    (cw.Logistic(1, 5), 1),
    (cw.Competition(0.6, 0.8, 5, 6, 0.8, 0.1, 0.1), 2),
    (lambda t, V: V * (1 + np.array([[-1, -0.5], [0.2, -1]]) @ V), 2),
    (ornate, 4),
]


@pytest.mark.parametrize(("model", "count"), MODELS)
def test_recording_does_what_the_model_does(model, count):
    def euler(t, V, dt):
        return V + dt * np.array(np.broadcast_arrays(*model(t, V)))

    source, constants = record(euler, count)
    exec(source, namespace := {"np": np})
    V = STATE[:count, 0].copy()
    namespace["take_steps"](V, 0.7, 0.1, 1, constants)
    np.testing.assert_allclose(V, euler(0.7, STATE[:count, 0], 0.1), 1e-13)


@pytest.mark.parametrize("model", [switching, on_a_date])
def test_a_choice_is_never_recorded(model):
    assert record(lambda t, V, dt: model(t, V), 1) is None


@pytest.fixture(autouse=True)
def nothing_compiled_yet(monkeypatch):
    monkeypatch.setattr(numba_path, "_compiled", {})


def test_without_numba(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    quiet = cw.simulate_grid(cw.Squirrelpox(), STATE, 1)
    with pytest.warns(UserWarning, match='"fast" extra'):
        asked = cw.simulate_grid(cw.Squirrelpox(), STATE, 1, compiled=True)
    np.testing.assert_array_equal(asked, quiet)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("model", "count"), MODELS)
def test_compiled_agrees_with_numpy(model, count):
    pytest.importorskip("numba")
    plain, fast = (
        cw.simulate_grid(model, STATE[:count], 3, compiled=c) for c in (False, True)
    )
    np.testing.assert_allclose(fast, plain, rtol=1e-11, atol=1e-13)


def test_new_parameters_compile_nothing_and_are_used():
    pytest.importorskip("numba")
    cw.simulate_grid(cw.Squirrelpox(), STATE, 1, compiled=True)
    fast = cw.simulate_grid(cw.Squirrelpox(cR=1.65), STATE, 1, compiled=True)
    assert len(numba_path._compiled) == 1
    np.testing.assert_allclose(
        fast, cw.simulate_grid(cw.Squirrelpox(cR=1.65), STATE, 1, compiled=False), 1e-12
    )


def test_a_model_that_will_not_compile_falls_back_with_a_notice():
    pytest.importorskip("numba")
    with pytest.warns(UserWarning, match="cannot be compiled") as notices:
        frames = cw.simulate_grid(switching, [[[50]]], 1, compiled=True)
    assert frames[1].item() == pytest.approx(50 / np.e)
    assert [notice.filename for notice in notices] == [__file__]


def test_only_a_long_run_is_worth_compiling():
    pytest.importorskip("numba")
    cw.simulate_grid(cw.Squirrelpox(), STATE, 20)
    assert not numba_path._compiled
    cw.simulate_grid(cw.Squirrelpox(), STATE, 900)
    assert numba_path._compiled


def test_what_a_recording_drops_is_not_lost():
    pytest.importorskip("numba")

    def gompertz(t, V):
        with np.errstate(all="ignore"):
            return np.nan_to_num(V * np.log(50 / V))

    def both(state, **options):
        return (
            cw.simulate_grid(gompertz, state, 3, compiled=c, **options)
            for c in (True, False)
        )

    with pytest.warns(UserWarning, match="cannot be compiled"):
        np.testing.assert_array_equal(*both([[[5, 0]]]))
    emptied_later = [cw.Cull(1, (0, 0), {"V1": 1})]
    np.testing.assert_allclose(*both([[[5, 5]]], events=emptied_later), 1e-12)
