"""The examples in the README and the docs run, and their links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest

from brownlib.replication.locations import CHECKOUT, PACKAGE

PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=page.stem)
        for page in PAGES
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.fixture(autouse=True)
def samples(brownlib):
    shutil.copytree(PACKAGE / "data", "brownlib/data")


@pytest.mark.parametrize("block", blocks("pycon"))
def test_a_python_session_shows_what_it_gives(block):
    example = doctest.DocTestParser().get_doctest(block, {}, "docs", None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("block", blocks("python"))
def test_a_program_prints_its_result(block, capsys):
    exec(block, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("block", blocks("console"))
def test_a_command_prints_what_is_shown(block, brownlib):
    command, _, output = block.partition("\n")
    assert brownlib(*shlex.split(command)[2:]).out == output


@pytest.mark.parametrize("block", [b for b in blocks("sh") if "brownlib " in b.values[0]])
def test_commands_succeed(block, brownlib, no_kernel):
    for line in re.findall(r"^brownlib (.*)", block, re.MULTILINE):
        run = brownlib(*shlex.split(line, comments=True))
        assert run.code == 0, run.err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|src="|href=")(?!http)([^)"]+)', page.read_text("utf-8")):
        path, _, anchor = target.partition("#")
        found = page.parent / path if path else page
        assert found.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", found.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
