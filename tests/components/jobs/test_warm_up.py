from tests.commands import python


def test_after_the_warm_up_no_job_compiles_anything():
    code = """
import gc, numba
from components.jobs.tasks import VALUATIONS
from components.jobs.warm_up import warm_up
from tests.commands import python
from tests.conftest import case

def compiled():
    kernel = numba.core.registry.CPUDispatcher
    return sum(len(each.signatures) for each in gc.get_objects() if type(each) is kernel)

warm_up()
before = compiled()
for name in ("investor", "published"):
    scenario = case(
        name, project__lifetime_years=2, battery__energy_mwh=5, electrolyser__grid_import=True
    )
    for computation in VALUATIONS:
        if computation.subject_type is type(scenario):
            computation.compute(scenario, lambda fraction: None)
assert compiled() == before > 0
"""
    assert python(code) == ""
