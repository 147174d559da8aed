import os
import subprocess
import sys
from pathlib import Path

from tests.engine.routing.test_operators import Rig

SCRIPT = "from tests.engine.jit.test_compiler import annealed_plan; print(annealed_plan())"


def annealed_plan():
    rig = Rig(0)
    rig.scrambled()
    rig.anneal()
    return rig.packed.assignment_of(rig.worker.best())


def test_kernels_run_as_plain_python_and_find_the_same_plan():
    plain = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert any(annealed_plan().values())
    assert plain.stdout.strip() == str(annealed_plan())
