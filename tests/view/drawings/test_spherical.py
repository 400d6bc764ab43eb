import numpy as np
import pytest
from numpy.testing import assert_allclose

from kinlib.spatial import SphericalFourBar
from kinlib.view import Scene, draw_spherical


def test_links_are_even_great_circle_arcs_and_a_missing_pin_is_left_out():
    linkage = SphericalFourBar(*np.radians([60, 50, 40, 45]))
    space = Scene("A rocker, once beyond its limit.", frames=2).space()
    draw_spherical(space, linkage.solve([1, 3]).axes, labels=True)
    arcs = {i.style["stroke"]: i.points for i in space._items if i.style.get("width") == 6}
    for color, arc in zip(["ground", "input", "coupler", "output"], linkage.arcs):
        points = arcs[color][0]
        assert_allclose(np.vecdot(points[1:], points[:-1]), np.cos(arc / (len(points) - 1)))
        assert np.isnan(arcs[color][1]).all() == (color in ("coupler", "output"))


def test_a_flat_panel_is_refused():
    with pytest.raises(ValueError, match="scene.space"):
        draw_spherical(Scene("Flat.").panel(), np.eye(4, 3))


@pytest.mark.parametrize("branch", [1, -1])
def test_the_drawing_knows_each_frames_angle_and_branch(branch):
    posture = SphericalFourBar(1, 0.5, 1, 0.8).cycle(24, branch)
    scene = Scene("A spherical crank-rocker.", frames=24)
    draw_spherical(scene.space(), posture.axes)
    psi, found = scene._postures
    np.testing.assert_allclose(np.exp(1j * psi), np.exp(1j * posture.input_angle), atol=1e-12)
    assert (found == branch).all()
