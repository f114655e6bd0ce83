import math

import numpy as np
import pytest

from cfdnotes.numerics.runge_kutta import forward_euler, rk4, ssp_rk2, ssp_rk3

METHODS = [(forward_euler, 1), (ssp_rk2, 2), (ssp_rk3, 3), (rk4, 4)]


@pytest.mark.parametrize(("method", "order"), METHODS)
def test_the_order_on_a_nonlinear_equation_that_holds_the_time(method, order):
    start = np.linspace(0.2, 1, 12).reshape(2, 3, 2)

    def error(steps):
        u = start
        for n in range(steps):
            u = method(lambda u, t: -np.cos(t) * u**2, u, n / steps, 1 / steps)
        return abs(u - 1 / (1 / start + np.sin(1))).max()

    assert math.log2(error(80) / error(160)) == pytest.approx(order, abs=0.06)


@pytest.mark.parametrize(("method", "order"), METHODS)
def test_a_linear_step_is_the_taylor_series(method, order):
    series = sum((-0.7) ** k / math.factorial(k) for k in range(order + 1))
    assert method(lambda u, t: -u, np.ones(1), 0.0, 0.7) == pytest.approx(series, abs=1e-15)
