"""Runs the marked blocks of README.md and docs/, in order, in one scratch folder for each page.

The line before a fence says what to do with it:

    <!-- run -->        python: run it, in one namespace for the page
                        sh: run each line, which is an `isoframe` or `python` command
                        yaml: save it under the file name in its first comment line
    <!-- run slow -->   the same, and the page joins the slow tests
    <!-- prints -->     each of its lines is in the output of the block that ran last, spacing apart

The scratch folder starts with a copy of models/ and ground_motions/.
"""

import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest

from shared_data import ROOT

MARK = re.compile(r"^ *<!-- *(run|prints)\b.*-->", re.MULTILINE)
BLOCK = re.compile(
    r"^ *<!-- (run|run slow|prints) --> *\n *```(\w*) *\n(.*?)^ *``` *$", re.MULTILINE | re.DOTALL
)


class Block(NamedTuple):
    mark: str
    language: str
    text: str
    line: int


def blocks_of(page):
    text = page.read_text(encoding="utf-8")
    return [
        Block(found[1], found[2], textwrap.dedent(found[3]), text.count("\n", 0, found.start(3)) + 1)
        for found in BLOCK.finditer(text)
    ]


def marks_in(page):
    return len(MARK.findall(page.read_text(encoding="utf-8")))


def run_command(words, cli):
    if words[0] == "isoframe":
        return cli(*words[1:])
    assert words[0] == "python", f"only `isoframe` and `python` run on every system; found `{words[0]}`"
    done = subprocess.run([sys.executable, *words[1:]], capture_output=True, text=True, check=False)
    return done.returncode, done.stdout, done.stderr


def run_commands(text, where, cli):
    printed = ""
    for line in text.replace("\\\n", " ").splitlines():
        if words := shlex.split(line, comments=True):
            status, output, errors = run_command(words, cli)
            assert status == 0, f"{where}: `{line}` ended with status {status}\n{errors}"
            printed += output
    return printed


def save(text, where):
    named = re.match(r"# *([\w./-]+\.ya?ml)\b", text)
    assert named, f"{where}: the first line must name the file, as in `# model.yaml`"
    Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
    Path(named[1]).write_text(text, encoding="utf-8")


def require_printed(text, printed, where):
    for line in text.splitlines():
        words = " ".join(line.split())
        assert not words or f" {words} " in f" {' '.join(printed.split())} ", (
            f"{where}: `{line}` is not in\n{printed}"
        )


@pytest.fixture
def follow(cli, capsys):
    """Does what a page says, in the scratch folder of `cli`."""
    for folder in ("models", "ground_motions"):
        shutil.copytree(ROOT / folder, folder)

    def run(page):
        blocks, names, printed = blocks_of(page), {"__name__": "__main__"}, ""
        assert len(blocks) == marks_in(page), f"{page.name}: a mark is misspelt, or has no fence under it"
        for block in blocks:
            where = f"{page.name}, line {block.line}"
            if block.mark == "prints":
                require_printed(block.text, printed, where)
            elif block.language == "python":
                exec(compile("\n" * (block.line - 1) + block.text, page, "exec"), names)
                printed = capsys.readouterr().out
            elif block.language == "sh":
                printed = run_commands(block.text, where, cli)
            else:
                assert block.language == "yaml", f"{where}: only python, sh and yaml blocks can be run"
                save(block.text, where)

    return run


def marked_pages():
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))):
        if marks_in(page):
            slow = any(block.mark == "run slow" for block in blocks_of(page))
            name = page.relative_to(ROOT).as_posix()
            yield pytest.param(page, id=name, marks=[pytest.mark.slow] if slow else [])


@pytest.mark.parametrize("page", list(marked_pages()))
def test_a_page_works_as_written(follow, page):
    follow(page)


@pytest.mark.parametrize("name", ["README.md", "CONTRIBUTING.md"])
def test_the_links_outside_the_site_lead_to_files(name):
    """`mkdocs build --strict` checks the links of the other pages."""
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", (ROOT / name).read_text(encoding="utf-8"))
    assert targets
    assert [target for target in targets if not (ROOT / target).exists()] == []


def page_of(folder, *blocks):
    page = folder / "page.md"
    fenced = (f"<!-- {mark} -->\n```{language}\n{text}\n```\n" for mark, language, text in blocks)
    page.write_text("\n".join(fenced), encoding="utf-8")
    return page


def test_blocks_share_their_folder_and_names(follow, tmp_path):
    page = page_of(
        tmp_path,
        ("run", "yaml", "# mine.yaml\nformat: 1\nextends: models/lima/ed3.yaml\nname: Mine"),
        ("run", "sh", "isoframe check \\\n  mine.yaml   # a comment"),
        ("prints", "text", "Mine   is valid:"),
        ("run", "python", "from pathlib import Path"),
        ("run", "python", "Path('done').touch()"),
    )
    follow(page)
    assert (tmp_path / "done").exists()


@pytest.mark.parametrize(
    ("blocks", "complaint"),
    [
        ([("run", "sh", "isoframe check absent.yaml")], "line 3: .* status 2"),
        ([("run", "sh", "ls")], "found `ls`"),
        ([("run", "python", "assert 1 > 2, 'untrue'")], "untrue"),
        ([("run", "yaml", "format: 1")], "must name the file"),
        ([("run", "python", "print(0.31)"), ("prints", "text", "0.3")], "`0.3` is not in"),
        ([("run slowly", "python", "pass")], "misspelt"),
    ],
)
def test_a_wrong_page_fails(follow, tmp_path, blocks, complaint):
    with pytest.raises(AssertionError, match=complaint):
        follow(page_of(tmp_path, *blocks))
