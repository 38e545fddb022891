"""scipy's stiff solvers behind the integrators' contract."""

import warnings
from typing import Any

import numpy as np
from scipy import integrate

from rotorsim.arrays import Array
from rotorsim.machine import kernels
from rotorsim.machine.system import compiled
from rotorsim.solver.integrator import COUNTS, Integrator

_CRAWL = 200  # Adams steps, in place of one that the samples and the speed would allow


class Lsoda(Integrator):
    """Adams or BDF steps, as stiffness demands. No Python runs within a chunk.

    It begins each chunk with Adams, and on the stiffest problems may never get away from it.
    It then gives up every later chunk at once.
    """

    stuck = False

    def advance(self, times: Array, state: Array, longest_step: float) -> Array:
        if self.stuck:
            return np.empty((0, len(state)))
        size, address = self.system.size, self.system.address
        rates, jacobian = compiled(kernels.right_hand_side), compiled(kernels.jacobian)
        # Only the rates are worth a direct call; both must take the same extra arguments.
        columns = np.empty((size, size))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", integrate.ODEintWarning)
            states, log = integrate.odeint(
                rates,
                state,
                times,
                args=(np.empty(size), address),
                Dfun=lambda state, time, *_: jacobian(state, time, columns, address),
                col_deriv=True,
                full_output=True,
                rtol=self.relative,
                atol=self.absolute,
                hmax=longest_step,
                mxstep=self.most_steps,
            )
        # After a failure the log holds the time that was reached, and then nothing valid.
        missed = ~(log["tcur"] >= times[1:])
        done = int(missed.argmax()) if missed.any() else len(missed)
        if done:
            counts = (int(log[key][done - 1]) for key in ("nst", "nfe", "nje"))
            self.statistics.update(dict(zip(COUNTS, counts, strict=True)))
            steps_needed = (times[done] - times[0]) / longest_step + done
            crawled = log["nst"][done - 1] > _CRAWL * steps_needed
            self.stuck = bool(crawled and not log["nje"][done - 1])
        self.stuck |= done < len(missed)
        return np.asarray(states[1 : 1 + done])


class Bdf(Integrator):
    """VODE's backward differences of order 1 to 5.

    The Jacobian goes in as a band matrix of full width. With a dense one, the VODE of scipy 1.17
    and 1.18 takes a hundred times the steps on a stiff problem.
    """

    def advance(self, times: Array, state: Array, longest_step: float) -> Array:
        size, address = self.system.size, self.system.address
        rates, jacobian = compiled(kernels.right_hand_side), compiled(kernels.jacobian)
        vector, columns = np.empty(size), np.empty((size, size))
        bands = np.zeros((2 * size - 1, size))
        column, row = np.indices((size, size)).reshape(2, -1)
        in_bands = (row - column + size - 1) * size + column

        def matrix(time: float, state: Array) -> Array:
            bands.put(in_bands, jacobian(state, time, columns, address))
            return bands

        solver = integrate.ode(lambda time, state: rates(state, time, vector, address), matrix)
        solver.set_integrator(
            "vode",
            method="bdf",
            lband=size - 1,
            uband=size - 1,
            rtol=self.relative,
            atol=self.absolute,
            max_step=longest_step,
            nsteps=self.most_steps,
        )
        solver.set_initial_value(state.copy(), times[0])
        states, done = np.empty((len(times) - 1, size)), 0
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "vode")
            for time in times[1:].tolist():
                states[done] = solver.integrate(time)
                if not solver.successful():
                    break
                done += 1
        self.statistics.update(dict(zip(COUNTS, _vode_counts(solver), strict=True)))
        return states[:done]


class Radau(Integrator):
    """Implicit Runge-Kutta of order 5. The sturdiest, and slow, as its loop is in Python."""

    def advance(self, times: Array, state: Array, longest_step: float) -> Array:
        solver = integrate.Radau(
            self.system.rates,
            times[0],
            state,
            times[-1],
            max_step=longest_step,
            rtol=self.relative,
            atol=self.absolute,
            jac=self.system.jacobian,
        )
        states, done, since_sample = np.empty((len(times), len(state))), 1, 0
        while solver.status == "running" and since_sample < self.most_steps:
            try:
                with np.errstate(all="ignore"):
                    if solver.step():
                        break
            except ValueError:  # its linear algebra refuses NaN
                break
            self.statistics["steps"] += 1
            since_sample += 1
            if (reached := int(np.searchsorted(times, solver.t, "right"))) > done:
                states[done:reached] = solver.dense_output()(times[done:reached]).T
                done, since_sample = reached, 0
        self.statistics.update(evaluations=solver.nfev, jacobians=solver.njev)
        return states[1:done]


def _vode_counts(solver: Any) -> list[int]:
    """VODE's own counters, for which scipy has no public name."""
    return [int(count) for count in solver._integrator.iwork[10:13]]
