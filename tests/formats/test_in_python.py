"""`read` gives the order or the question that the command gives, in the words of its keywords."""

import io
import re

import pytest
from click.testing import CliRunner
from inputs import relation, shape

import diametral
from diametral import DiametralError
from diametral.cli import main

ASKED = [
    "task,needs\nfetch,\nbuild,fetch\ntest,biuld\n",
    "step,etter\na,\nb,a\nc,a;b\n",
    'from,to\na,"b,c"\nb,d\nc,d\n',
    "name,p,q\na,1,2\nb,,3\n",
    "name,p,q\na,1,2\nb,3,4\nMean,2,3\n",
    "cup,colour,size\na,red,S\nb,red,L\n",
    "graph { a -- b }",
    "digraph { a } digraph { b }",
    "steps:\n  a: {tags: [x]}\n  b: {needs: [a]}\n",
]


@pytest.mark.parametrize("text", ASKED)
def test_a_question_names_keywords_that_work(text):
    done = CliRunner().invoke(main, ["info", "-"], input=text)
    with pytest.raises(DiametralError) as caught:
        diametral.read(io.StringIO(text))
    message = str(caught.value)
    flags = {flag.removeprefix("no-").replace("-", "_") for flag in re.findall(r"(?<!\S)\(?--([a-z-]+)", done.stderr)}
    assert done.exit_code == 2 and flags == set(re.findall(r"(\w+)=", message)) and not re.search("--[a-z]", message)
    for keywords in re.findall(r" \((\w+=[^()]*)\)", message):
        assert len(diametral.read(io.StringIO(text), **eval(f"dict({keywords})"))) > 0


def test_the_account_is_what_the_command_says():
    text = "ID,Task,Days,Needs\n1,Dig,2,\n2,Pour,1,1\n"
    order = diametral.read(io.StringIO(text))
    assert order.account in CliRunner().invoke(main, ["info", "-"], input=text).stderr
    assert "'Dig' is below 'Pour'" in order.account and "left out column 'Days'" in order.account
    assert order.dual().account is None and diametral.Poset.from_relations(["ab"]).account is None


@pytest.mark.parametrize(("lines", "expected"), [("2", "a<b c<d"), ("1,3-", "b<c"), ("2-3", "a<b")])
def test_lines_can_be_skipped(lines, expected):
    assert shape(diametral.read(io.StringIO("a < b\nb < c\nc < d\n"), skip_lines=lines)) == relation(expected)
    with pytest.raises(DiametralError, match="write skip_lines= like"):
        diametral.read(io.StringIO("a < b"), skip_lines="last")


@pytest.mark.parametrize("text", [",m,n\ng,✓,\nh,,✓\n", "x ≤ y\n{∅} ⊂ {1}\n", "Ä < ß\n", "n;p;q\n“a”;5 €;1\nb;7 €;2\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_signs_do_not_mislead_the_decoding(text, encoding):
    text = text.encode(encoding, "ignore").decode(encoding) if "€" in text or encoding != "cp1252" else "é < ü"
    wanted = diametral.read(io.BytesIO(text.encode()), encoding="utf-8")
    assert diametral.read(io.BytesIO(text.encode(encoding))).names == wanted.names
