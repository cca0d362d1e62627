"""The map, against the real island; and whole animals on a grid."""

import numpy as np
import pytest

import coursework as cw

BRITAIN = cw.load_britain()
LONDON = (51.5, -0.1)


def test_the_mainland_has_about_its_true_area_and_length():
    mainland = BRITAIN.joined_to(*LONDON)
    assert 100 * mainland.sum() == pytest.approx(209_000, rel=0.05)  # coarse on estuaries
    lands_end, john_o_groats = BRITAIN.tile(50.07, -5.71), BRITAIN.tile(58.64, -3.07)
    assert mainland[lands_end] and mainland[john_o_groats]
    assert 10 * np.hypot(*np.subtract(lands_end, john_o_groats)) == pytest.approx(
        970, abs=25
    )


@pytest.mark.parametrize(
    "island", [(50.67, -1.3), (53.3, -4.4), (55.57, -5.25), (57.4, -6.3)]
)
def test_islands_cannot_be_reached_from_the_mainland(island):
    assert not (BRITAIN.joined_to(*island) & BRITAIN.joined_to(*LONDON)).any()


def test_every_release_is_on_the_mainland():
    places = BRITAIN.releases[["Latitude", "Longitude"]].to_numpy()
    assert [BRITAIN.joined_to(*LONDON)[BRITAIN.tile(*p)] for p in places] == [True] * 9


@pytest.mark.parametrize("place", [(-0.1, 51.5), (56.1, 4.8)])
def test_a_place_off_the_map_is_explained(place):
    with pytest.raises(ValueError, match="latitude first"):
        BRITAIN.tile(*place)


def test_rounding_to_whole_animals_is_fair_and_seeded():
    def run(seed):
        state = np.full((1, 100, 100), 2.3)
        return cw.simulate_grid(cw.Logistic(0, 1), state, 2, whole_animals=True, seed=seed)

    frames = run(1)
    assert (frames % 1 == 0).all()
    np.testing.assert_allclose(frames.mean(axis=(1, 2, 3)), 2.3, atol=0.025)
    assert (frames == run(1)).all() and (frames != run(2)).any()
