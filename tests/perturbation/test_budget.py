import sys
import threading

import sympy as sp

from thresholdnet.perturbation.budget import within


def test_work_runs_in_the_callers_thread():
    assert within(1000, threading.get_ident) == threading.get_ident()


def test_endless_work_is_stopped_and_the_callers_tracer_is_put_back():
    def endless():
        for n in range(10**5):
            sp.Integer(n) + sp.Symbol("x")
        return "finished"

    def tracer(*_):
        return None

    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        assert within(1000, endless) is None
        assert sys.gettrace() is tracer
    finally:
        sys.settrace(before)
