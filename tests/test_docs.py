"""What the manual points at exists: pages, headings, source files, modules and make targets."""

import re
from pathlib import Path

import pytest

TOP = Path(__file__).parents[1]
PAGES = sorted([*TOP.glob("*.md"), *TOP.glob("docs/**/*.md")])
FOLDERS = (
    r"\.ci|bench|cli|contramid|deploy|docs|engine|gateway|markets|members|protocols|study|tests"
)

pytestmark = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(TOP)))


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_each_relative_link_leads_to_a_file_and_a_heading(page):
    def leads_somewhere(link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors(target))

    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page))
    assert [link for link in links if not leads_somewhere(link)] == []


def test_each_named_source_path_exists(page):
    text = re.sub(r"\]\([^)]*\)", "", page.read_text())
    paths = re.findall(rf"(?<![\w/.-])(?:{FOLDERS})/[\w./*-]*", text)
    assert [path for path in paths if not any(TOP.glob(path.rstrip(".")))] == []


def test_each_module_that_is_run_and_each_make_target_exists(page):
    text = page.read_text()
    for module in re.findall(r"python -m ((?:contramid|tests)[\w.]*)", text):
        path = TOP / module.replace(".", "/")
        assert path.with_suffix(".py").exists() or (path / "__main__.py").exists(), module
    targets = re.findall(r"(?m)^([\w-]+):", (TOP / "Makefile").read_text())
    assert set(re.findall(r"(?m)(?:`|^)make ([\w-]+)(?=`| +[#A-Z]|$)", text)) <= set(targets)
