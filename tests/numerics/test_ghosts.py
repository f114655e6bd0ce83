import numpy as np
import pytest

import cfdnotes as cfd
from cfdnotes.numerics.mesh import Mesh

NODES, CELLS = cfd.Grid.nodes, cfd.Grid.cells
D, N = cfd.Dirichlet, cfd.Neumann


@pytest.mark.parametrize(
    ("grid", "ends", "options", "low", "high"),
    [
        (CELLS(0, 4, 4), cfd.Periodic(), {}, [4, 8], [1, 2]),
        (CELLS(0, 4, 4), (D(10), D(0)), {}, [18, 19], [-8, -4]),
        (NODES(0, 5, 5), (D(10), D(0)), {}, [19, 10], [0, -8]),
        (CELLS(0, 4, 4), (N(1), N(2)), {}, [-1, 0], [10, 10]),
        (NODES(0, 3, 3), (N(1), N(2)), {}, [0, 0], [8, 10]),
        (NODES(0, 5, 5), (N(1, order=1), N(2, order=1)), {}, [-1, 0], [10, 10]),
        (NODES(0, 3, 3), (cfd.Robin(1, -1, 3), cfd.Robin(1, 2, 9)), {}, [12, 6], [5, 4]),
        (CELLS(0, 4, 4), (D(7), cfd.Outflow()), {"inflow_speed": 1.0}, [7, 7], [8, 8]),
        (CELLS(0, 4, 4), (cfd.Outflow(),) * 2, {"outflow_degree": 1}, [-1, 0], [12, 16]),
        (CELLS(0, 4, 4), (D(lambda x, t: t), cfd.Outflow()), {"inflow_speed": 0.5}, [3, 1], [8, 8]),
    ],
)
def test_two_ghosts_worked_by_hand(grid, ends, options, low, high):
    padded = Mesh([grid], [ends], **options).padded(np.array([1.0, 2, 4, 8]), 0.0, 2)
    assert padded.tolist() == [*low, 1, 2, 4, 8, *high]


@pytest.mark.parametrize("make", [NODES, CELLS])
def test_components_on_two_axes_with_their_corners(make):
    def plane(x, y, t=0):
        return 1 + 2 * x + 3 * y

    grids = make(0, 1, 5), make(0, 2, 4)
    cooled = cfd.Robin(1, 1, lambda x, y, t: plane(x, y) + 2)
    mesh = Mesh(grids, [(D(plane), cooled), (N(3), N(3))])
    u = mesh.sample(plane, "u")
    padded = mesh.padded(np.array([u, u, u]), 0.0, 2)
    x, y = (a.x[a.unknowns][0] + a.grid.dx * np.arange(-2, a.size + 2) for a in mesh.axes)
    np.testing.assert_allclose(padded, [plane(x[:, None], y)] * 3, atol=1e-13)


def test_each_component_keeps_its_own_values():
    mesh = Mesh([CELLS(0, 1, 4), CELLS(0, 1, 3)], [cfd.Periodic(), (cfd.Outflow(), cfd.Outflow())])
    q = np.random.default_rng(0).normal(size=(4, 4, 3))
    along_x = np.pad(q, [(0, 0), (2, 2), (0, 0)], "wrap")
    np.testing.assert_array_equal(mesh.padded(q, 0.0, 2, axis=0), along_x)
    np.testing.assert_array_equal(mesh.padded(q, 0.0, 2), np.pad(along_x, [(0, 0), (0, 0), (2, 2)], "edge"))


def test_each_component_gets_the_prescribed_nodes():
    mesh = Mesh([NODES(0, 1, 3)], [(D(5), D(6))])
    assert mesh.on_grid(np.array([[1.0, 2], [3, 4]]), 0.0).tolist() == [[5, 1, 2, 6], [5, 3, 4, 6]]
