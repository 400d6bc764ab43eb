"""WRONG: (exercise, answer, part of its hint, words that it must not have). RIGHT: other forms.

Each answer gets the solution as its first argument.
"""

import itertools

import networkx as nx
import numpy as np

from kinlib.planar import chains


def triangles_only(right, joints):
    return any(nx.triangles(nx.Graph(joints)).values())


def sorted_freedoms(right, j, total):
    return len(
        {tuple(sorted(f)) for f in itertools.product((1, 2, 3), repeat=j) if sum(f) == total}
    )


def mirrored(right, total):
    one = np.array(right(total)[0])
    return one, one[[0, 2, 1, 3, 4, 5, 7, 6]]


def always_eight_links(right, *task):
    for chain in chains(8):
        for a, b in itertools.permutations(chain, 2):
            if (chain.degree[a], chain.degree[b], nx.shortest_path_length(chain, a, b)) == task:
                return list(chain.edges), a, b


def renumbered(right, *task):
    joints, ground, tool = right(*task)
    top = np.max(joints)
    return [top - np.array(joints), top - ground, top - tool]


def unordered_pairs(right, joints):
    graph = nx.Graph(joints)
    symmetries = list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
    return len({min(tuple(sorted((new[a], new[b]))) for new in symmetries) for a, b in joints})


def grounds_only(right, joints):
    graph = nx.Graph(joints)
    symmetries = list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
    return len({min(new[link] for new in symmetries) for link in graph})


WRONG = [
    ("counts", lambda right, *x: np.subtract(right(*x), (0, 0, 3)), "first input is the ground"),
    ("link_orders", lambda right, n, M: right(n, M)[:1], "assortments, each"),
    ("link_orders", lambda right, n, M: right(n, M) or [(n, 0, 0)], "No whole number"),
    ("has_rigid_part", triangles_only, "are rigid"),
    ("has_rigid_part", lambda right, joints: True, "single link"),
    ("driven_mechanisms", lambda right, joints: 2 * len(joints), "by symmetry"),
    ("count_loops", sorted_freedoms, "loses their order"),
    ("false_twins", mirrored, "one chain, renumbered"),
    ("choose_structure", always_eight_links, "fewer links would do"),
    ("driven_mechanisms", unordered_pairs, "choices of joint", "ground alone"),
    ("driven_mechanisms", grounds_only, "ground alone"),
]

RIGHT = [
    ("link_orders", lambda right, n, M: [list(row) for row in right(n, M)[::-1]]),
    ("false_twins", lambda right, total: right(total)[::-1]),
    ("choose_structure", renumbered),
]

# Answers that lean on a function of the check: (exercise, that function, code).
LEANING = [
    (
        "false_twins",
        "test_twins",
        """
def false_twins(total):
    rows = [row for row in itertools.product((1, 2, 3), repeat=8) if sum(row) == total]
    for guess in itertools.combinations(rows, 2):
        try:
            test_twins(np.array(guess), total)
        except AssertionError:
            continue
        return guess
""",
    ),
]
