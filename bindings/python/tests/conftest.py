import json
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from lindisc._process import command_path


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[3]


@pytest.fixture
def towns(root):
    return pd.read_csv(root / "examples/towns.csv", float_precision="round_trip")


@pytest.fixture
def command():
    def run(*words):
        return json.loads(subprocess.run([command_path(), *map(str, words), "--json"], capture_output=True).stdout)

    return run
