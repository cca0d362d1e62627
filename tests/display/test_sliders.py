import pytest

from coursework import slider
from coursework.display import sliders as widgets


def test_live_sliders_start_at_the_defaults_and_redraw(monkeypatch):
    shown, calls = [], []
    monkeypatch.delenv(widgets.STILL)
    monkeypatch.setattr(widgets, "display", shown.append)

    def draw(Y=0.125, n=2, nu=1.0):
        calls.append((Y, n, nu))

    slider(draw, Y=(0, 0.3, 0.005), n=(1, 5, 1), nu=[0.1, 1.0])
    Y, n, nu, _ = shown[0].children
    Y.value, n.value, nu.value = 0.3, 5, 0.1
    assert (calls[0], calls[-1], Y.readout_format) == ((0.125, 2, 1), (0.3, 5, 0.1), ".3f")


@pytest.mark.parametrize(
    ("ranges", "advice"),
    [
        ({"y": (0, 1, 0.1)}, "argument of that name"),
        ({"Y": (1, 2, 0.1)}, "outside"),
        ({"Y": [1, 2]}, "not one of"),
        ({"Y": (0, 1)}, "step"),
    ],
)
def test_mistakes_get_advice(ranges, advice):
    with pytest.raises((TypeError, ValueError), match=advice):
        slider(lambda Y=0.5: None, **ranges)
