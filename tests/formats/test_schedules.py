"""Tables with a row for each element and lists of its neighbours."""

import pytest
from inputs import answers, notes, read, relation, shape, workbook

from diametral import DiametralError
from diametral.formats.text import headings

DIAMOND = relation("A<B A<C B<D C<D")
NUMBERED = relation("1<2 1<3 2<4 3<4")


def plan(last="B,C", none="", heading="Predecessors"):
    return f'Step,Weeks,{heading}\nA,3,{none}\nB,1,A\nC,4,A\nD,2,"{last}"\n'


@pytest.mark.parametrize(
    "last",
    [
        "B,C",
        "B; C",
        "B C",
        "B & C",
        "B and C",
        "B, and C",
        "B + C",
        "B | C",
        "B\nC",
        "['B', 'C']",
        "B (FS), CFS+2 days",
    ],
)
def test_joints(last):
    assert shape(read(plan(last))) == DIAMOND


@pytest.mark.parametrize("none", ["", "-", "--", "—", "None", "nil", "N/A", "(none)", "[]", "0", "keine"])
def test_marks_for_none(none):
    assert shape(read(plan(none=none))) == DIAMOND


@pytest.mark.parametrize(
    "last", ["2FS+3 days,3", "2FS-1d;3FS", "2EA+1,5 Tage;3", "2+2 wks, 3FS+50%", "2 3", "2|3", "#2, #3"]
)
def test_lags_and_numbers(last):
    text = f'ID,Task,Days,Predecessors\n1,Dig,2,\n2,Pour,1,1\n3,Order,4,1\n4,Build,1,"{last}"\n'
    assert shape(order := read(text)) == NUMBERED and order._shown(["1", "4"]) == ["Dig", "Build"]
    assert notes(text).endswith("predecessors in 'Predecessors'; labels in 'Task'; left out column 'Days'")


def test_two_numbers_are_not_one():
    assert read("ID,Needs\n1,\n2,\n12,\n13,1 2\n").covers == (("1", "13"), ("2", "13"))


@pytest.mark.parametrize(
    ("side", "given"),
    [
        ("lower", "Predecessor Activity,Immediate Predecessor(s),dependsOn,DEPENDSON,pre-requisites,Blocked by"),
        ("lower", "Preceded by,Successor of,prerequisite_course_id,Dependent on,Starts after,Prédécesseurs"),
        ("upper", "Successors,Required by,Followed by,Prerequisite for,Dependents,parentIds,is_a,Next step"),
        (None, "Number of predecessors,Dependency type,Next to,After,Description,Predecessors and successors"),
        (None, "Follows after,Dependencies after review,Downstream dependents,Dependents after,Post dependents"),
        (None, "post deps,rev_deps,Downstream dependencies,depends_post,Depends on me,Blocks this"),
    ],
)
def test_headings_give_only_the_side(side, given):
    assert {heading: headings.side_of(heading) for heading in given.split(",")} == dict.fromkeys(given.split(","), side)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Step,Predecessors,Successors\nA,,B\nB,,\nC,A,D\nD,B,\n", DIAMOND),
        ("Step,Pred 1,Pred 2\nA,,\nB,A,\nC,A,\nD,B,C\n", DIAMOND),
        ("Step,Weeks,Needs\nA,1,\nB,1,A\nC,1,A\nD,1,B,C\n", DIAMOND),
        ("Step,From,To,Needs\nA,9:00,9:30,\nB,9:30,9:45,A\nC,9:30,9:40,A\nD,9:45,9:50,B C\n", DIAMOND),
        ("unit_id,prerequisite_unit_id\nB,A\nC,A\nD,B\nD,C\n", DIAMOND),
        ("Name,Days,Predecessors\nA,3,\nB,1,1\nC,2,1\nD,4,2;3\n", DIAMOND),
        ("Step Needs Weeks\nA - 1\nB A 1\nC A 2\nD B,C 1\n", DIAMOND),
        ("Client:,Us\nStep,Owner,Needs\nA,site,\nB,site,A\nC,shop,A\nD,shop,B;C\n", DIAMOND),
        ("Step,Needs\nA\nB,A\nC,A\nD,B;C\n", DIAMOND),
        (workbook(plan=[["ID", "Needs"], [1, None], [2, 1], [3, 1], [4, "2,3"]]), NUMBERED),
        ("ID,Name,Needs,Successors\n1,a,,b\n2,b,,d\n3,c,1,\n4,d,3,\n", NUMBERED),
        ("ID,Name,Needs\n,Early,\n1,a,\n2,b,1\n,Late,\n3,c,1\n4,d,2 3\n", NUMBERED),
        ("Needs,Days,ID\n,2,1\n1,3,2\n1,1,3\n2;3,5,4\n", NUMBERED),
        ("note,earlier,later\n,A,B\n,A,C\n,B,D\n,C,D\n", DIAMOND),
        (",job,next\n1,2,4\n2,1,2\n3,1,3\n4,3,4\n", NUMBERED),
    ],
)
def test_shapes_of_tables(text, expected):
    assert shape(read(text)) == expected


def test_names_with_the_signs_of_lists():
    text = "Step;Needs\nDig, then level;\nR&D;\nDoors and windows;Dig, then level, R&D\nEnd;Doors and windows and R&D\n"
    assert set(read(text).covers) == {
        ("Dig, then level", "Doors and windows"), ("R&D", "Doors and windows"), ("Doors and windows", "End"),
    }  # fmt: skip
    assert read('city,parent\nMontmartre,"Paris, France"\n').covers == (("Montmartre", "Paris, France"),)
    assert read('job,next\na,"a,b"\nb,"a,b"\n', as_written=True).names == ("a", "b", "a,b")
    assert read('job,next\n1,"1,2"\n2,"1,2"\n', format="edges", as_written=True).names == ("1", "2", "1,2")


@pytest.mark.parametrize(
    "text",
    [
        plan(heading="Forgjengere"),
        plan().partition("\n")[2],
        'Steg,Etter\nA,\nB,A\nC,A\nD,"B,C"\n',
        plan(none="ei", heading="Ennen"),
    ],
)
def test_without_a_side_it_asks(text):
    with pytest.raises(DiametralError, match="--predecessors") as caught:
        read(text)
    lower, upper = (read(text, **options) for options in answers(str(caught.value))[:2])
    assert shape(lower.induced("ABCD")) == DIAMOND and upper == lower.dual()


def test_a_second_list_without_a_side():
    text = "Step,Needs,Deretter\nA,,{}\nB,A,\nC,,\n"
    assert shape(read(text.format("B"))) == relation("A<B C")
    with pytest.raises(DiametralError, match="--predecessors Needs --successors Deretter"):
        read(text.format("C"))
    assert shape(read(text.format("C"), predecessors="Needs", successors=3)) == relation("A<B A<C")


def test_options_settle_any_table():
    assert shape(read(plan(), successors="Predecessors").dual()) == DIAMOND
    assert shape(read("1,a,\n2,b,1\n3,c,1\n4,d,2;3\n", columns=[3, 1], list_separator=";")) == NUMBERED
    assert shape(read("x,y,w\np,q,1\n", predecessors="y")) == relation("q<p")
    assert shape(read("x,y,w\np,q,1\n", predecessors="x", successors="y")) == relation("p<q")
    assert shape(read("ID,Name,Needs\n1,a,\n2,b,1\n", names="Name")) == relation("a<b")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (plan(), {"predecessors": "Needs"}, "no column 'Needs'"),
        (plan(), {"predecessors": 3, "successors": 3}, "cannot hold both"),
        (
            plan(),
            {"predecessors": 3, "lower_is_better": ["Weeks"]},
            "--lower-is-better does not go with --predecessors",
        ),
        (plan(), {"predecessors": 3, "format": "cross"}, "--format cross does not go with --predecessors"),
        ("ID,Kind,Needs\n1,a,\n2,a,1\n", {"names": "Kind"}, "--names: column 'Kind' does not have a name of its own"),
        ("from,to\na,b\nb,c\n", {"names": "to"}, "--names is for a table with a row for each element"),
        ("digraph { a }", {"successors": "x"}, "--successors has a meaning only in tables"),
        ("a b\n", {"index": 2}, "--index 1 to 1"),
        (plan("A-C"), {}, "line 5: there is no row for 'A-C'"),
    ],
)
def test_nothing_is_ignored(text, options, message):
    with pytest.raises(DiametralError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (plan("B SS+1, C FF"), "line 5: 'B SS.1, C FF' lets tasks overlap"),
        ("Predecessor,Successor,Type\na,b,FS\nb,c,SS\n", "column 'Type' has 'SS'"),
        (plan("B or C"), "line 5: 'B or C' may give alternatives"),
        (plan("B, C, permit"), "line 5: there is no row for 'permit'"),
        (plan("B, D"), "line 5: 'B, D' names its own row"),
        ("Step,Needs\nA,\nB,A\n,B\n", "line 4: 'B' stands in a row without a name"),
        ("id,parent\n1,0\n2,1\n", "no row for '0'.*--na"),
    ],
)
def test_what_an_order_cannot_say_is_a_question(text, said):
    with pytest.raises(DiametralError, match=said):
        read(text)
    assert "read with" in notes(text, as_written=True)


def test_words_that_may_be_names_or_quantities():
    for heading in ("area", "patients"):
        with pytest.raises(DiametralError, match=r"--row-names.*--no-row-names"):
            read(f"{heading},cost,beds\n50,9,2\n70,12,3\n40,11,5\n")
    assert read("year,p,q\n1990,1,2\n2005,3,4\n").covers == (("1990", "2005"),)
    assert read("name,needs water,previous score\na,1,5\nb,1,7\n").covers == (("a", "b"),)
