from dataclasses import fields, replace

import pytest
from flint import arb, ctx

from thresholdnet.certify.krawczyk import Refused
from thresholdnet.certify.statements import eta
from thresholdnet.certify.statements.blown_up import Parts
from thresholdnet.laws import choose_mode, read_law


@pytest.fixture(autouse=True)
def bits(precision_is_left_alone):
    with ctx.workprec(160):
        yield


def mode(law):
    return choose_mode(read_law(law))[0]


def test_few_terms_still_enclose(monkeypatch):
    def parts(terms):
        monkeypatch.setattr(eta, "TERMS", terms)
        found = eta.Onset(mode("gumbel(0, 1)")).parts(arb(0.125), arb(0.5))
        return [getattr(found, field.name) for field in fields(Parts)]

    for rough, fine in zip(parts(6), parts(24), strict=True):
        assert rough.overlaps(fine) and rough.rad() < 1 and fine.rad() < 1e-10


def test_a_box_on_another_branch_is_refused():
    onset = eta.Onset(mode("normal(0, 1)"))
    first = onset.link(arb(0).union(0.01), arb(0, 0.1), None)
    assert onset.link(arb(0.01).union(0.02), arb(0, 0.1), first).excess > 0
    with pytest.raises(Refused, match="previous cusp"):
        onset.link(arb(0.01).union(0.02), arb(0, 0.1), replace(first, A=arb(5)))
    with pytest.raises(Refused, match="gap"):
        onset.link(arb(0.02).union(0.03), arb(0, 0.1), first)
    with pytest.raises(Refused, match="onset"):
        onset.link(arb(0.01).union(0.02), arb(0, 0.1), None)


def test_the_chain_stops_before_a_branch_ends():
    with pytest.raises(Refused, match=r"proved up to excess 0\.0"):
        list(eta.chain(mode("gamma(1.1, 1)"), arb(0.3), fineness=32))
