"""The builds of the compiled core."""

import ast
import importlib.util
import random
from pathlib import Path

import brute
import pytest

import diametral
from diametral import _core, _core_portable

CPUINFO = Path("/proc/cpuinfo")
NAMES = {name for name in vars(_core_portable) if not name.startswith("_")} - {"CAN_USE_AVX2"}


def test_the_stub_names_what_the_core_has():
    stub = ast.parse((brute.ROOT / "src/diametral/_core.pyi").read_text(encoding="utf-8"))
    defined = {node.name for node in stub.body if isinstance(node, ast.ClassDef | ast.FunctionDef)}
    assert defined | {"LANES", "CHAINS", "TOPS_FOR_A_DOWNSET"} == NAMES


@pytest.mark.skipif(not CPUINFO.exists(), reason="only Linux has /proc/cpuinfo")
def test_the_fastest_build_is_chosen():
    is_able = {"avx2", "bmi1", "bmi2", "popcnt"} <= set(CPUINFO.read_text().split())
    is_built = importlib.util.find_spec("diametral._core_avx2") is not None
    assert _core.Annealer.__module__.endswith("avx2" if is_able and is_built else "portable")


def results_of_seeded_runs():
    exactly = {"time_limit": None, "work_limit": 40, "threads": 1}
    small, large = brute.random_order(20, 1, 0.15), brute.random_order(300, 1, 0.01)
    permutation = diametral.Poset.from_permutation(random.Random(1).sample(range(300), 300))
    return (
        diametral.solve(large, **exactly).to_dict() | {"seconds": 0},
        list(diametral.diverse_extensions(large, 4, **exactly)),
        diametral.draw(diametral.solve(small, **exactly)).pos,
        diametral.downset_diameter(permutation),
        list(diametral.ranks(large, **exactly)),
        list(diametral.random_linear_extensions(large, 3)),
    )


def test_a_seed_gives_the_same_results_on_the_portable_build(monkeypatch):
    expected = results_of_seeded_runs()
    for name in NAMES:
        monkeypatch.setattr(_core, name, getattr(_core_portable, name))
    assert results_of_seeded_runs() == expected
