"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import numpy as np
from scipy.linalg import null_space

from kinlib.spatial import Joint, Screw, mobility, subgroup

HINGE = [Joint("R", (0, 1), [0, 0, 1], [0, 0, 0])]


def rank(rows):
    return np.linalg.matrix_rank(rows, tol=1e-8)


def changed(joints, **changes):
    """The joints, with each named field replaced by a function of the joint."""
    fields = "kind", "links", "axis", "point", "pitch"
    return [
        Joint(**{f: changes[f](j) if f in changes else getattr(j, f) for f in fields})
        for j in joints
    ]


def parallel_is_enough(right, T, e):
    return np.linalg.norm(np.cross(T[:3, :3] @ e, e)) < 1e-8


def by_the_screw(right, T, e):
    screw = Screw.from_matrix(T)
    return screw.angle < 1e-8 or np.linalg.norm(np.cross(screw.axis, e)) < 1e-8


def four_corners(right, e):
    u, w = null_space([e]).T
    places = zip([0 * u, u, u + w, w], [0.1, 0.5, 0.1, 0.5])
    return [Joint("H", (k + 1, k), -e, p, h) for k, (p, h) in enumerate(places)]


def taking(group, other):
    """Hervé's count, with one group given the dimension of another."""
    return lambda right, links, f, name: right(links, f, other if name == group else name)


def pitch_by_position(right, e):
    u, w = null_space([e]).T
    places = zip([0 * u, u, u + w, w], [0.1, 0.2, 0.4, 0.3])
    return [Joint("H", (k, k + 1), e, p, h) for k, (p, h) in enumerate(places)]


def straight_knees(right, u, stroke):
    def in_line(joint):
        out = np.cross(joint.axis, u)
        return stroke * out + (joint.point @ u) * u

    return changed(right(u, stroke), point=in_line)


WRONG = [
    ("herve_count", lambda right, links, f, group: right(links, f, "D"), "Grübler's count"),
    ("herve_count", lambda right, links, f, group: right(links + 1, f, group), "one loop too few"),
    ("in_schoenflies", parallel_is_enough, "upside down"),
    ("in_schoenflies", lambda right, T, e: right(T, e) and not T[:3, 3].any(), "Any translation"),
    ("group_name", lambda right, twists: right(twists).replace("Y", "F"), "the pitch"),
    ("group_name", lambda right, twists: right(twists).replace("S", "T3"), "directions"),
    ("group_name", lambda right, twists: subgroup(twists).name, "It uses subgroup"),
    ("useful_and_idle", lambda right, *limbs: right(*limbs)[::-1], "useful freedoms first"),
    ("useful_and_idle", lambda right, *limbs: (sum(right(*limbs)), 0), "are idle"),
    ("useful_and_idle", lambda right, *limbs: (mobility(HINGE).dof, 0), "It uses mobility"),
    ("generates_x", lambda right, t: len(t) >= 4 and subgroup(t).name == "X", "how many freedoms"),
    ("generates_x", lambda right, t: rank(t) == 4, "These joints generate D"),
    ("generates_x", lambda right, t: len(t) == 4 and right(t), "Spare joints"),
    ("design_arm", lambda right, e: changed(right(e), pitch=lambda j: 0.3), "stay in Y"),
    ("design_arm", lambda right, e: right(np.array([0, 0, 1])), "not X(e)"),
    ("design_guide", lambda right, u, s: right(u, 0.6 * s), "before the stroke ends"),
    ("design_guide", lambda right, u, s: right(u, 2 * s), "too far"),
    ("design_guide", lambda right, u, s: right(np.roll(u, 1), s), "does not translate along u"),
    ("design_guide", lambda right, *x: changed(right(*x), axis=lambda j: [1, 2, 3]), "same group"),
    ("design_bennett", lambda right, a, b, alpha: right(a, b, alpha / 2), "axes of link 1 are at"),
    ("design_bennett", lambda right, a, b, alpha: right(a, b / 2, alpha), "axes of link 2"),
    ("herve_count", taking("Y", "X"), "Y does not have dimension 4"),
    ("herve_count", taking("H", "C"), "H does not have dimension 2"),
    ("in_schoenflies", lambda right, T, e: (T[:3, :3] @ e == e).all(), "round-off", "translation"),
    ("useful_and_idle", lambda right, a, b: (right(a, b)[0], len(a) - rank(a)), "left limb alone"),
    (
        "useful_and_idle",
        lambda right, a, b: (rank(np.vstack([a, b])), right(a, b)[1]),
        "both allow",
    ),
    ("design_arm", pitch_by_position, "linear function of the position"),
    ("design_guide", straight_knees, "knee is straight", "F(a)"),
]

RIGHT = [
    ("in_schoenflies", by_the_screw),
    ("group_name", lambda right, twists: right(twists).lower()),
    ("useful_and_idle", lambda right, *limbs: np.array(right(*limbs))),
    ("generates_x", lambda right, t: rank(t) == 4 and subgroup(t).name == "X"),
    ("design_arm", four_corners),
    ("design_guide", lambda right, u, s: right(-u, 1.2 * s)[::-1]),
    ("design_bennett", lambda right, *x: changed(right(*x), point=lambda j: j.point + j.axis + 1)),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "herve_count",
        "by_restrictions",
        """
def herve_count(links, freedoms, group):
    d = dict(R=1, P=1, H=1, T2=2, C=2, X=4, D=6).get(group, 3)
    return by_restrictions(links, freedoms, d)
""",
    ),
]
