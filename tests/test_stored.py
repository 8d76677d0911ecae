"""Files as each format version wrote them. They must open in every release, so they are never written again."""

import json
import shutil

import brute
from click.testing import CliRunner

import diametral
from diametral.cli import main

STORED = brute.ROOT / "tests" / "stored"


def test_result_version_1():
    result = diametral.read_result(STORED / "result-1.json", diametral.families.chevron())
    assert result.to_dict().items() >= json.loads((STORED / "result-1.json").read_text()).items()
    brute.assert_valid(result)


def test_layout_version_1():
    stored = json.loads((STORED / "layout-1.json").read_text())
    opened = diametral.read_drawing(STORED / "layout-1.json").to_dict()
    for old, new in zip(stored.pop("nodes"), opened.pop("nodes"), strict=True):
        for old_label, new_label in zip(old.pop("labels"), new["labels"], strict=True):
            assert new_label.items() >= old_label.items()
        assert new.items() >= old.items()
    assert opened.items() >= stored.items()


def test_survey_version_1(tmp_path):
    output = shutil.copy(STORED / "survey-1.jsonl", tmp_path)
    result = CliRunner().invoke(main, ["survey", "-", "-o", output, "--json"], input="&BW?\nbad\n&B??\n")
    assert "resuming after 2 orders" in result.stderr and json.loads(result.stdout)["diameter_sum"] == 4
