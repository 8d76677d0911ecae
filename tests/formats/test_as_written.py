"""No name is changed and no line dropped on a hint, no word decides alone, and a file of another kind is no order."""

import pytest
from inputs import answers, notes, read, relation, shape, workbook

from diametral import DiametralError


def offered(text, name="input", **options):
    """The reading that each answer to the question gives, by the options that it adds; of several alike, the first."""
    with pytest.raises(DiametralError, match="could be") as caught:
        read(text, name, **options)
    found = {}
    for answer in answers(str(caught.value)):
        flags = " ".join(f"no-{key}" if value is False else key for key, value in answer.items())
        found.setdefault(flags, shape(read(text, name, **options, **answer)))
    return found


def plan(last):
    return f'Step,Weeks,Needs\nA,3,\nB,1,A\nC,4,A\nD,2,"{last}"\n'


@pytest.mark.parametrize("name", ["elm-7b", "elm-2", "elm-3dev", "elm.cpp", "elmBP1", "elm+3", "elm_2FS", "elm 2"])
def test_a_name_keeps_its_end(name):
    text = f"model,depends on\nelm,\nfir,{name}\n"
    assert (
        offered(text)["as_written"]
        == offered(text, predecessors=2)["as_written"]
        == ({"elm", "fir", name}, {(name, "fir")})
    )


@pytest.mark.parametrize(
    ("last", "written"),
    [
        ("B+C", "B+C<D"), ("B|C", "B|C<D"), ("B/C", "B/C<D"), ("B&C", "B&C<D"), ("BC", "BC<D"), ("b, c,", "b<D c<D"),
        ("B, C+2", "B<D C+2<D"), ("B, CSS", "B<D CSS<D"), ("B, C-2d", "B<D C-2d<D"), ("B, C, none", "B<D C<D none<D"),
        ("B, biuld", "B<D biuld<D"), ("A-C", "A-C<D"),
    ],
)  # fmt: skip
def test_a_name_without_a_row_gets_a_question(last, written):
    assert offered(plan(last))["as_written"] == relation(f"A<B A<C {written}")
    with pytest.raises(DiametralError, match="line 5: there is no row for"):
        read(plan(last))


@pytest.mark.parametrize("sign", "|&")
def test_the_separator_of_lists_is_offered(sign):
    assert offered(plan(f"B{sign}C"))["list_separator"] == relation("A<B A<C B<D C<D")
    assert shape(read(plan("B~C"), list_separator="~")) == relation("A<B A<C B<D C<D")
    assert offered(f"from,to\na,b{sign}c\nb,d\nc,d\n")["list_separator"] == relation("a<b a<c b<d c<d")


@pytest.mark.parametrize("last", ["2.3", "2, 03", "2, 3.0"])
def test_so_does_one_odd_number(last):
    with pytest.raises(DiametralError, match="line 5: there is no row for"):
        read(f'ID,Days,Needs\n1,3,\n2,1,1\n3,4,1\n4,2,"{last}"\n')


def test_a_name_may_lack_a_row_where_all_do_that_need_nothing():
    assert shape(read("part,needs\napp,lib zlib\nlib,ssl\n")) == relation("lib<app zlib<app ssl<lib")


def test_all_doubts_are_told_at_once():
    with pytest.raises(DiametralError, match=r"line 3: '1SS' lets tasks overlap.*line 4: there is no row for '9'"):
        read(text := "ID,Name,Needs\n1,a,\n2,b,1SS\n3,c,9\n")
    assert notes(text, as_written=True).endswith("read with every link as FS, and with '9' as further elements")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("job,needs\na,\nb,\nz,\nc,a|b\nd,a|b|z\ne,a|c|d\n", "a<c b<c a<d b<d z<d c<e d<e"),
        ("ID,Needs\n1.0,\n2.0,1.0\n3.0,\n4.0,2;3\n", "1.0<2.0 2.0<4.0 3.0<4.0"),
        ("ID,Name,Needs\n1,a,\n2,b,1.0\n3,c,2.0\n", "1<2 2<3"),
        ("ID,Name,Needs\n01,a,\n02,b,1\n10,c,2\n", "01<02 02<10"),
        ("ID,Name,Needs\nA10,a,\nA20,b,A10FS+2d\nA30,c,A20 FS\n", "A10<A20 A20<A30"),
        ("ID,Name,Needs\n1,a,\n17,q,\n2,b,1+2 days;17FS\n", "1<2 17<2"),
        ("job,needs\na,None\nb,None\nc,a;b\n", "a<c b<c"),
        ("job,needs\nR,\nD,R&D\nR&D,R\n", "R<R&D R&D<D"),
    ],
)
def test_a_column_gives_the_evidence_twice(text, expected):
    assert shape(read(text)) == relation(expected)


def test_a_point_may_be_a_part_of_an_id():
    assert offered("job,needs\n2.0,\n1,2.0\n7,1.0\n")["as_written"] == relation("2.0<1 1.0<7")


def test_a_word_for_none_beside_empty_cells():
    assert offered("job,needs\na,\nb,nan\nc,a\n") == {"as_written": relation("nan<b a<c"), "na": relation("b a<c")}
    assert read("job,needs\na,\nb,Site Permit\nc,a;b\n", as_written=True).less("Site Permit", "b")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("step,hours,requires\nget,2,\nmake,3,get\ntotal,5,make\n", "get<make make<total"),
        ("step,hours,requires\nall,5,get;make\nget,2,\nmake,3,\n", "get<all make<all"),
        ("source,target,w\nin,half,2\nhalf,Sum,2\n", "in<half half<Sum"),
        ("p+q p\np+q q\np p|q\nq p|q\n", "p+q<p p+q<q p<p|q q<p|q"),
        ("x|y p\nx|y q\np q\nx|y r\n", "x|y<p p<q x|y<r"),
        ("requires,lint\nlint,ship\n", "requires<lint lint<ship"),
        ("lint\tparent\nfetch\tlint\n", "lint<parent fetch<lint"),
        ("lint needs\nneeds ship\n", "lint<needs needs<ship"),
        ("task,days,needs\nneeds,1,\ntask,2,needs\n", "needs<task"),
        ("No,Job,Needs\n1,a,\n2,b,1\nNo,Job,Needs\n3,c,2\n", "1<2 2<3"),
        ("n,p,q\na,1,2\nn,p,q\nb,3,4\n", "a<b"),
        (workbook(data=[["from", "to", "w"], ["a", "b", 1], ["from", "to", "w"], ["b", "c", 1]]), "a<b b<c"),
        ("% -> a\nb -> %\n", "b<% %<a"),
        ("a -> #b\n#b -> c\n", "a<#b #b<c"),
        ("a b\n#a c\nb c\n", "a<b b<c"),
        ("job,needs\nx,w\ny,(a);f(x)\nz,[b];x[0]\n", "w<x (a)<y f(x)<y [b]<z x[0]<z"),
        ("a: [b]\n[b]: c\n", "a<[b] [b]<c"),
    ],
)
def test_every_line_counts(text, expected):
    assert shape(read(text)) == relation(expected)


@pytest.mark.parametrize(
    ("text", "written", "skipped"),
    [
        ("step,hours,requires\nget,2,\nmake,3,get\nTotal,5,\n", "get<make Total", "get<make"),
        ("p,q\nfrom,to\na,b\n", "p<q from<to a<b", "a<b"),
        ("p q\nsource target\na b\n", "p<q source<target a<b", "a<b"),
        ("job,needs\na,\njob,needs\nb,a\n", "a<b needs<job", "a<b"),
        ("z,,\na,b,2\nb,c,3\n", "z a<b b<c", "a<b b<c"),
        ("a b\nb c\n=====\nc d\n", "a<b b<c c<d", "a<b b<c"),
        ("#z b\na b\n", "#z<b a<b", "a<b"),
    ],
)
def test_a_line_that_would_fit_gets_a_question(text, written, skipped):
    found = offered(text)
    assert relation(skipped) in [order for flags, order in found.items() if "skip_lines" in flags]
    assert relation(written) in found.values()


def test_an_element_with_spaces_is_no_title():
    for text in ("Buy milk\nDig hole -> Pour\n", "Buy milk\nDig hole,Pour\nPour,Rest\nGo home\n"):
        found = offered(text)
        assert found["as_written"][0] - found["skip_lines"][0] == {"Buy milk"}


@pytest.mark.parametrize("word", ["needs", "dependencies", "parent", "blocks"])
@pytest.mark.parametrize("joint", " ,\t")
def test_one_word_makes_no_header(word, joint):
    assert relation(f"lint<{word} fetch<ship") in offered(f"lint{joint}{word}\nfetch{joint}ship\n").values()


@pytest.mark.parametrize(
    "text",
    [
        "task,needs\nship,lint\n",
        "widget,depends on\nship,lint\n",
        "widget,needs\nlint,\nship,lint\n",
        "unit_no,required_unit_no\nship,lint\n",
    ],
)
def test_a_second_sign_does(text):
    assert shape(read(text)) == relation("lint<ship")


def test_nor_does_one_word_above_numbers():
    assert relation("name<a") in offered("name,3,8,4\na,5,9,6\n").values()
    assert offered("name,10,20,30\na,1,2,3\nb,4,5,6\n")["header"] == relation("a<b")


def test_numbers_may_be_names_or_count_the_rows():
    assert offered("job,needs\na,\nb,1\n") == {"as_written": relation("a 1<b"), "no-row_names": relation("a<b")}


@pytest.mark.parametrize("word", ["children", "blocks", "dependents", "previous"])
def test_a_count_is_no_list_of_neighbours(word):
    assert shape(read(f"name,age,{word}\nAnn,30,4\nBob,40,5\nCy,20,7\n")) == relation("Ann<Bob Cy")
    for rows in ("1,30,0\n2,40,1\n3,20,2\n", "Ann,30,0\nBob,40,1\nCy,20,2\n"):
        a, b, c = (row.partition(",")[0] for row in rows.split())
        assert offered(f"id,age,{word}\n{rows}")["format"] == relation(f"{a}<{b} {c}")
    with pytest.raises(DiametralError, match="--predecessors KEY"):
        read(f'[{{"id": 1, "{word}": 2}}, {{"id": 2, "{word}": 0}}]')


@pytest.mark.parametrize("heading", ["parent_group", "boss", "manager_id", "reports to"])
def test_numbers_that_name_rows_are_no_plain_indicators(heading):
    found = offered(f"id,name,{heading}\n10,Ann,0\n20,Bob,10\n30,Cy,10\n40,Di,20\n")
    assert found["successors"] == relation("20<10 30<10 40<20")


@pytest.mark.parametrize("heading", ["parent_id", "Parent", "successor"])
def test_but_a_heading_may_rule_out_counts(heading):
    assert shape(read(f"id,name,{heading}\n1,Ann,0\n2,Bob,1\n3,Cy,1\n")) == relation("2<1 3<1")


@pytest.mark.parametrize(
    "head",
    ["id,from_job,to_job", "rel_id,early_id,late_id", "id,first,then", "dep_id,pred_job_id,job_id", "id,pred,job"],
)
@pytest.mark.parametrize("first_id", [1, 700])
def test_a_table_of_links_with_their_own_ids(head, first_id):
    rows = [f"{i},{a},{b},{i % 2 * 8}" for i, (a, b) in enumerate(["12", "13", "24", "34"], first_id)]
    text, diamond = "\n".join([f"{head},lag", *rows]), relation("1<2 1<3 2<4 3<4")
    try:
        assert shape(read(text)) == diamond
    except DiametralError:
        assert diamond in offered(text).values()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ID,Job,Needs,Crew required\n1,a,,3\n2,b,,2\n3,c,1,2\n", "1<3 2"),
        ("id,pay,num_children\n1,30,2\n2,45,3\n3,23,0\n", "3<1 1<2"),
        ("name,pay,blocks\na,30,2\nb,45,3\nc,23,0\nd,50,1\n", "c<a a<b c<d"),
        ("index,id,name,predecessor\n0,1,a,\n1,2,b,\n2,3,c,1\n", "1<3 2"),
        ("Unique ID,ID,Name,Predecessors\n1,1,a,\n3,2,b,1\n2,3,c,2\n", "1<2 2<3"),
        ("id,task_id,predecessor_id\n1,2,1\n2,3,2\n3,4,2\n", "1<2 2<3 2<4"),
        ("Job,Needs,Reverse depends\nA,,B\nB,A,C\nC,,\n", "A<B B<C"),
        ("Key,Parent,Outward link (Blocks),Outward link (Relates)\nA,,,\nB,A,C,\nC,A,,A\n", "A B<C"),
    ],
)
def test_which_columns_are_links(text, expected):
    assert shape(read(text)) == relation(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,name,boss_id\n2,Bo,1\n3,Cy,1\n4,Di,2\n", "2<1 3<1 4<2"),
        ("id,name,boss\n1,Bo,1\n2,Cy,1\n3,Di,2\n", "2<1 3<2"),
        ("id,pay,dependents\n1,30,2\n2,45,3\n3,23,\n4,50,1\n", "4<1 1<2 2<3"),
        ("Job,Needs 1,Needs 2\nA,,\nB,A,Permit\n", "A<B Permit<B"),
        ("ID,Job,Needs,children\n1,a,,0\n2,b,,1\n3,c,1,2\n", "1<3 2"),
        ("Job,Needs,Does not need\nA,,\nB,A,\nC,A,B\n", "A<B A<C"),
        ("Job,Days,Needs\nA,3,\nB,2,A\n\nSaved in May\n", "A<B"),
        ("Site,Barn,By,Us\nID,Job,Days,Needs\n1,a,3,\n2,b,2,1\n", "1<2"),
    ],
)
def test_a_doubt_on_links_gets_a_question(text, expected):
    assert relation(expected) in offered(text).values()


def test_the_ids_of_links_are_no_elements():
    text = "id,issue_from_id,issue_to_id,kind\n1,1,2,hard\n2,1,3,hard\n3,2,4,hard\n"
    assert shape(read(text)) == relation("1<2 1<3 2<4")


def test_one_name_for_each_element():
    assert shape(read("site,job,after\nBarn,B,A\nBarn,C,A\n", predecessors="after")) == relation("A<B A<C")
    with pytest.raises(DiametralError, match="two rows have the id '2'"):
        read("ID,Task,Needs\n1,Dig,\n2,Pour,1\n2,Wire,1\n3,Roof,2\n")


def test_labels_tell_the_rows_apart():
    text = "ID,Project name,Team name,Task name,Needs\n1,Shed,Us,Dig,\n2,Shed,We,Pour,1\n3,Shed,Us,Roof,2\n"
    assert list(read(text)._labels.values()) == ["Dig", "Pour", "Roof"]
    assert not read("ID,Project name,Needs\n1,Shed,\n2,Shed,1\n")._labels


def tracker(inward, outward):
    head = f"Summary,Key,{inward},{inward},{outward},{outward}\n"
    return head + "Plan,X-1,,,X-2,X-3\nDig,X-2,X-1,,X-4,\nBuy,X-3,X-1,,X-4,\nPour,X-4,X-2,X-3,,\n"


def test_both_directions_of_a_link():
    diamond, dual = (relation(x) for x in ("X-1<X-2 X-1<X-3 X-2<X-4 X-3<X-4", "X-2<X-1 X-3<X-1 X-4<X-2 X-4<X-3"))
    assert shape(read(tracker("Inward issue link (Blocks)", "Outward issue link (Blocks)"))) == diamond
    assert shape(read(tracker("Inward issue link (Depends)", "Outward issue link (Depends)"))) == dual
    assert shape(read(tracker("Sisään", "Ulos"), predecessors="Sisään")) == diamond
    for text in (tracker("Sisään", "Ulos"), tracker("Blocks (in)", "Blocks (out)")):
        with pytest.raises(DiametralError) as caught:
            read(text)
        assert [shape(read(text, **options)) for options in answers(str(caught.value))] == [diamond, dual]


@pytest.mark.parametrize(
    "preamble", ["Scheme,Boats,\nIssue,4,\n,,\n", "Scheme,Boats\nPublic,yes\n\n", "Scheme,Boats,\n"]
)
def test_settings_above_a_table_are_no_elements(preamble):
    found = offered(preamble + "Id,Text,Yli\nboat,Boat,\nyawl,Yawl,boat\ngig,Gig,boat\n")
    assert relation("yawl<boat gig<boat") in found.values()
    assert all(
        names == {"boat", "yawl", "gig"}
        for flags, (names, _) in found.items()
        if not {"as_written", "no-header"} & set(flags.split())
    )


def test_an_option_that_fails_is_not_offered():
    with pytest.raises(DiametralError, match=r"if it is a name, quote it$"):
        read("a[Start] => b\na => c\n")
    assert offered("a[Start] --> b\na --> c\n") == {"format": relation("a<b a<c")}


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ('digraph {\n// step 1: build\n\t"cc -c" -> ld;\n}\n', "input", "cc -c<ld"),
        ("digraph { a -> b [label=x] }\n// see: below\n", "x.dep", "a<b"),
        ("[Term]\nid: a\nis_a: b\n", "x.d", "a<b"),
        ("graph TD\na[step: one] --> b\n", "x.mk", "a<b"),
        ("Sheet 2: vans\n\tcost ($)\tload\na\t1\t2\nb\t3\t4\n", "input", "a<b"),
        ("g:a:1 g:b:1\n", "x.deps", "g:a:1<g:b:1"),
        ("a:1.0 b\nb c\n", "x.dep", "a:1.0<b b<c"),
        ("from,to\nx: one,y\n", "x.dep", "x: one<y"),
        ("a.o:a.c\n", "x.d", "a.c<a.o"),
        ("digraph { a -> b }", "x.py", "a<b"),
    ],
)
def test_the_content_beats_a_hint(text, name, expected):
    assert read(text, name).covers == tuple(tuple(x.split("<")) for x in expected.replace(" b<", "|b<").split("|"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("jobs:\n  lint:\n    image: small\n", "input"),
        ("steps:\n- name: lint\n- name: ship\n", "input"),
        ("language: go\ngo:\n  - tip\n", "input"),
        ("root=/opt\nlib=${root}/lib\nName: thing\n", "input"),
        ("[main]\ncolour=red\nsize=4\n", "input"),
        ("A=1 B=2\nC=3 D=4\n", "input"),
        ("#!/bin/sh\ncd build\nmake install\n", "input"),
        ("tools\n  saws\n    jigsaw\n  drills\n", "x.conf"),
        ("# one\n# two\n# three\n", "input"),
        ("left>=1.2\nright>=3.0\n", "input"),
        ("Package: thing\nVersion: 1.2\n", "input"),
        ("import os\nimport sys\n", "x.py"),
        ("name: thing\nversion: 2\n", "x.yml"),
        ("Port 22\nUser me\n", "x.conf"),
        ("Read this, then that\nAsk us, or them\n", "x.md"),
    ],
)
def test_programs_and_settings_are_refused(text, name):
    with pytest.raises(DiametralError):
        read(text, name)


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("a: [b, c]\nb:\n  - d\n", "x.yml", "a<b a<c b<d"),
        ("a -> b\nb -> c\n", "x.log", "a<b b<c"),
        ("| from | to |\n|---|---|\n| a | b |\n", "x.md", "a<b"),
        ("a -> b\na -> c\n", "x.md", "a<b a<c"),
        ("n=1 n=2\nn=2 n=3\n", "input", "n=1<n=2 n=2<n=3"),
        ("10:\n 9: 10\n 8: 10\n", "input", "9<10 8<10"),
        ("{\n  'a': ['b'],\n  'c': ['b'],\n}\n", "input", "a<b c<b"),
    ],
)
def test_an_order_is_read_under_any_name(text, name, expected):
    assert shape(read(text, name)) == relation(expected)


def test_a_doubtful_one_is_read_on_request():
    assert offered("a b\nc d\n", "x.conf") == {"format": relation("a<b c<d")}


def test_prose_names_no_rows():
    def prose(i):
        return " ".join(f"step{(i + k * k) % 50}" for k in range(100))

    rows = "".join(f"step{i},{prose(i)},{f'step{i - 1}' * (i > 0)},{prose(i + 7)}\n" for i in range(40))
    assert len(read(f"task,why,needs,how\n{rows}").covers) == 39


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[[1, 2, 3], [[1, 2]]]", "1<2 3"),
        (r"R = \{(p,p), (p,q)\}", "p<q"),
        (r"$\left\{(p,q), (q,r)\right\}$", "p<q q<r"),
    ],
)
def test_pairs_as_texts_and_programs_write_them(text, expected):
    assert shape(read(text)) == relation(expected)


def test_line_breaks_in_a_dot_id():
    order = read(r'digraph { "one\ntwo" -> "C:\new" -> "\lambda" }')
    assert order._labels == {r"one\ntwo": "one\ntwo"} and len(order) == 3


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("steps:\n- {key: a}\n- {key: b, depends_on: a}\n- wait: ~\n- {key: c}\n", "'record 3' may bear"),
        ("n,p,q\na,1,2\nb,2,4\nNorth total,3,6\nc,6,7\nd,7,8\nGrand total,16,21\n", "line 4: .* a summary"),
        ("n,p,q\na,1,2\nb,2,4\nc,6,7\nMean,3,4.3\nSD,2.6,2.5\n", "--skip-lines 5,6"),
        ("n,p,q\n,kg,kg\na,1,2\nb,2,3\nc,6,7\n", "--skip-lines 2"),
        ("n,p,q\na,1,2\nb,2,3\n* provisional,,\n", "--skip-lines 4"),
        ("task,days,needs\na,1,\nb,2,a\n(2 rows)\n", "line 4: .* a footnote"),
        ("from,to,how\na,b,Finish to Start\nb,c,Start to Start\n", "'how' has 'Start to Start'"),
        ("pred_task_id,task_id,pred_type\n10,11,PR_FS\n11,12,PR_SS\n", "'pred_type' has 'PR_SS'"),
        ("Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", "'Type' has 'Undirected'"),
        ("from,how,to\na,before,b\nc,after,b\n", "'how' may turn some links round"),
        ('[{"id": 1, "needs": []}, {"id": 2, "needs": [{"id": 1, "type": "SS"}]}]', "'type' may bear"),
        ("1. a -> b\n2. b -> c\n", "'2. b' has signs"),
        ("a -> b  // first\nb -> c\n", "'b  // first' has signs"),
        ("n,p,q\na,9.1 ± 0.3,5\nb,8.0 ± 0.2,6\n", "'9.1 ± 0.3' is not a number"),
        ("n,p,q\na,4:31,5\nb,5:02,6\n", "'4:31' is not a number"),
        ("task,days,needs\na,2,\nb,3,1\n,,\nc,1,\nd,1,\ne,1,4\n", "counts the rows, and some lines are empty"),
        ("job,start node,end node,days\na,1,2,3\nb,2,3,4\nc,3,4,2\n", "--format edges"),
        ("task,needs\na,TBD\nb,a\n", "no row for 'TBD'.*--na"),
        ("task,needs\na,^a\nb,a\n", "no row for '.a'"),
        ("digraph { a -> b [lhead=cluster_1] }", "drawn to whole clusters"),
    ],
)
def test_what_may_change_the_order_is_not_passed_over(text, said):
    with pytest.raises(DiametralError, match=said):
        read(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("site,NO2,run 1\na,41,20\nb,44,31\n", "a<b"),
        ("node1,node2\nraw,clean\nclean,model\n", "raw<clean clean<model"),
        ("Site,Metals,\nSite,Pb,Zn\na,1,2\nb,2,3\n", "a<b"),
        ("task,owner,needs\na,SS,\nb,JD,a\n", "a<b"),
        ("m==2\n├── j==3 [requires: m>=2]\n│   └── f==1 [requires: j>=3]\n└── f==1 [requires: m]\n", "f<j j<m"),
    ],
)
def test_and_what_cannot_gets_no_question(text, expected):
    assert shape(read(text)) == relation(expected)


def test_a_list_names_the_column_that_its_heading_names():
    text = "ID,Unique ID,Name,Unique ID Predecessors\n1,3,a,\n2,1,b,3\n3,2,c,1\n"
    assert shape(read(text, predecessors=4, names="Name")) == relation("a<b b<c")
