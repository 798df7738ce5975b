import doctest
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "bindings/python/README.md", ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


# The manual's samples are small, and the command says that their intervals are rough.
@pytest.mark.filterwarnings("ignore:.*intervals are rough:lindisc.Note")
@pytest.mark.parametrize("page", [page for page in PAGES if "```pycon" in page.read_text()], ids=lambda page: page.name)
def test_a_page_prints_what_it_shows(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.S))
    examples = doctest.DocTestParser().get_doctest(code, {}, page.name, str(page), 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert tried > 0 and failed == 0
