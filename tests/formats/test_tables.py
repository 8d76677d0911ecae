"""Tables as people have them: which columns are what, what is left out, and what is said about it."""

import io
import re
import zipfile

import pytest
from inputs import answers, notes, read, relation, shape, workbook

from diametral import DiametralError


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("5 1 9\n7 1 2\n", {"format": "edges", "columns": ["1", "2"]}, "5<1 7<1"),
        ("2 1 0.5\n3 2 0.5\n", {"columns": ["1", "2"]}, "2<1 3<2"),
        ("a b 0.5\nb c 2\n", {}, "a<b b<c"),
        ("from,to\n#3,#4\n#a,#3\n", {}, "#3<#4 #a<#3"),
        ("# a comment, as wide\na,b\n#b,a\n", {}, "a<b"),
        ("Our plan,\n,\na,b\nb,c\n", {}, "a<b b<c"),
        ("a,b # why\nb,c\n", {}, "a<b b<c"),
        ('"from" "to"\n"a" "b"\n', {}, "a<b"),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', {}, "a<b b<c"),
        ('from,to\na,"NA"\n', {}, "a<NA"),
        ('"from","to"\n"a","b"\n"z",NA\n', {}, "a<b z"),
        ("from,to\na,b\nz,NULL\n", {"na": True}, "a<b z"),
        ("from,to\nUS,NA\n", {"na": False}, "US<NA"),
        ("from,to\n1,2.0\n2,3.0\n4,\n", {}, "1<2 2<3 4"),
        (",u,v\n0,5,6\n1,6,7\n", {}, "5<6 6<7"),
        ("job,tool,kind\na,b,hard\nb,c,soft\n", {"header": True}, "a<b b<c"),
        ("course,prerequisites\nB,A\nC,A B\nA,-\n", {}, "A<B B<C"),
        ('ID,Task,Days,Predecessors\n1,dig,3,\n2,buy,1,\n3,pour,2,"1, 2"\n', {}, "1<3 2<3"),
        ("task,pred1,pred2\na,,\nb,,\nc,a,b\n", {}, "a<c b<c"),
        ("task,needs\na,b\nb,c\n", {"header": True}, "a<b b<c"),
        ("source,target,weight\na,b,1\nb,c,2\nTotal,,3\n", {"skip_lines": "4"}, "a<b b<c"),
        ("a\t\tb\nlonger\tb\n", {}, "a<b longer<b"),
        ("a,b,c\n0,1,1\n0,0,0\n0,0,0\n", {"format": "matrix"}, "a<b a<c"),
        (",a,b\n0,1,1\n1,0,1\n", {"format": "matrix"}, "a<b"),
    ],
)
def test_edges(text, options, expected):
    assert shape(read(text, **options)) == relation(expected)


def test_cells_are_never_cut_again():
    for header in ("from,to\n", ""):
        assert read(header + "Part # 1,Part # 2\nPart # 2,x\n").names == ("Part # 1", "Part # 2", "x")
        assert read(header + "n < 9,few\nfew,a -> b\nfew,z\n").names == ("n < 9", "few", "a -> b", "z")
    assert read("from,to\nC,x\ny,C # sharp\n").names == ("C", "x", "y", "C # sharp")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,p,q\na,1,2\nb,2,3\nc,0,9\n", "names from column 'name'; indicators 'p', 'q'"),
        ("p,q,name\n1,2,a\n2,3,b\n0,9,c\n", "names from column 'name'; indicators 'p', 'q'"),
        ("p,name,q,remarks\n1,a,2,\n2,b,3,see 4\n0,c,9,\n", "left out column 'remarks'"),
        (",name,p,q\n0,a,1,2\n1,b,2,3\n2,c,0,9\n", "left out column 1"),
        ("id,name,p,q\n7,a,1,2\n5,b,2,3\n6,c,0,9\n", "left out column 'id'"),
        ("Exported,2024\nBy,me\n\nname,p,q\na,1,2\nb,2,3\nc,0,9\nSource: ours\n", "lines 1, 2; skipped the footnote"),
        ("# name,p,q\na,1,2\nb,2,3\n#b,5,5\nc,0,9\n", "indicators 'p', 'q'"),
        ("name,2019,2020\na,1,2\nb,2,3\nc,0,9\n", "indicators '2019', '2020'"),
        ("name,p,q\na,1,2\nb,2,3\nc,0,9\nTOTAL:,3,14\n", "left out the row 'TOTAL:' in line 5, which holds the sums"),
        ("name,p,q,note\na,1,2,\nb,2,3,\nc,0,9,\nTotal,3,14,checked\n", "which holds the sums"),
        ("p;q;name\n0,1;2;a\n0,2;3;b\n0,0;9;c\n0,4;14;Sum\n", "which holds the sums"),
    ],
)
def test_indicators_need_no_options(text, said):
    assert shape(read(text)) == relation("a<b c") and said in notes(text)


def test_a_total_that_is_no_sum_is_a_name():
    assert read("firm,p,q\na,1,2\nb,5,3\nTotal,4,4\n").less("a", "Total")


@pytest.mark.parametrize(
    "last",
    ["Average,3,5", "Mean,9,9", "Std. dev.,1,1", "Max,6,9", "Total,9,5", "Total,99,99", "Yhteensä,9,15", "# 1 Inn,7,7"],
)
def test_a_row_that_may_be_no_object_is_a_question(last):
    text = f"firm,p,q\na,1,2\nb,2,4\nc,6,9\n{last}\n"
    with pytest.raises(DiametralError, match="line 5") as caught:
        read(text)
    assert [last.split(",")[0] in "".join(read(text, **x).names) for x in answers(str(caught.value))] == [True, False]


def test_no_word_drops_a_column_of_numbers():
    assert shape(read("post,likes,comments\na,1,9\nb,2,3\n")) == relation("a b")
    with pytest.raises(DiametralError, match=r"column 'NO' may only number the rows.*--as-written.*--columns SO2"):
        read("site,NO,SO2\na,7,1\nb,3,2\n")


def test_several_columns_may_name_the_rows():
    text = "town,year,p,q\nUlm,2030,1,2\nUlm,2031,2,3\n"
    for names in (["town", "year"], "town,year", "1-2"):
        assert read(text, names=names).covers == (("Ulm 2030", "Ulm 2031"),)
    assert read("id,a,b,needs\n1,x,y,\n2,x,z,1\n", names=["a", "b"]).covers == (("x y", "x z"),)


def test_rows_without_names():
    assert shape(read("cost,time\n1.5,2.2\n2.5,3.5\n0.5,9.5\n")) == relation("1<2 3")
    assert shape(read("p,q,r\n1,2,3\n1,5,5\n0,9,0\n")) == relation("1<2 3")
    assert shape(read(",site,p,q\n0,17,1,2\n1,12,2,3\n")) == relation("17<12")
    assert shape(read("bog,p,q\n101,1,2\n102,2,3\n103,0,9\n")) == relation("101<102 103")


@pytest.mark.parametrize(
    ("text", "objects", "said"),
    [
        ("fur,swims,flies\n1,0,0\n0,1,0\n1,0,0\n0,0,1\n", "1 2 3 4", "the rows are named by their numbers"),
        ("fur,swims,flies,\n1.0e+00,0,0,c\n0,1E+00,0,e\n0,0,1.00,b\n", "c e b", "names from column 4"),
        ("code,title,fur,swims,flies\nc,Cat,1,0,0\ne,Eel,0,1,0\nb,Bat,0,0,1\n", "c e b", "left out column 'title'"),
        ("fur,pet,swims,flies,note\nx,cat,,,old\n,eel,x,,\n,bat,,x,\n", "cat eel bat", "left out column 'note'"),
        (",fur,swims,flies,Total\na,x,,,1\nb,,x,,1\nc,,,x,1\nTotal,1,1,1,3\n", "a b c", "left out column 'Total'"),
    ],
)
def test_cross_tables_need_no_options(text, objects, said):
    top = read(text).elements[-1]
    assert top.extent == tuple(objects.split()) and read(text).elements[0].intent == ("fur", "swims", "flies")
    assert said in notes(text)


def test_choosing_columns():
    text = "code,title,a-b,p,q,r\nW1,Owl,1,1,2,9\nW2,Elk,0,2,3,0\n"
    for columns in (["4-5"], ["p-q"], ["P:5"], [4, "q"]):
        assert read(text, columns=columns).covers == (("W1", "W2"),)
    assert read(text, columns=["a-b", "6-"], names="title", format="indicators").covers == (("Elk", "Owl"),)
    assert read("n,3,1,2\na,9,1,1\nb,0,2,2\n", columns=["1", "2"], header=True).covers == (("a", "b"),)
    with pytest.raises(DiametralError, match="no column '5-9'"):
        read(text, columns=["5-9"])


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("price,weight,gears\n480,15,7\n620,13,9\n", [{"row_names": True}, {"row_names": False}]),
        ("base,product\nflour,dough\nwater,dough\n", [{"header": True}, {"header": False}]),
        ("4 3\n1 2\n2 3\n1 4\n", [{"header": True}, {"header": False}]),
        ("from,to\na,b\nz,NA\n", [{"as_written": True}, {"na": True}]),
        ("a,b\n0,1\n0,0\n", None),
        ("name,p,q,ok\na,1,2,yes\nb,2,3,no\n", [{"format": "cross"}, {"format": "indicators"}]),
        ("name,before,after\na,1,2\nb,2,5\n", [{"format": "indicators"}, {"format": "edges"}]),
        ("object,attribute\ng,m\nh,n\n", [{"format": "edges"}, {"format": "incidence"}]),
        (",a,b\na,0,1\nb,1,0\n", [{"format": "matrix", "merge_cycles": True}, {"format": "cross"}]),
    ],
)
def test_questions(text, offered):
    with pytest.raises(DiametralError, match="could be") as caught:
        read(text)
    found = answers(str(caught.value))
    assert (not offered or sorted(map(str, offered)) == sorted(map(str, found))) and len(
        {read(text, **options) for options in found}
    ) > 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\na,b\nSmith, John,c\n", "line 3: 'c' is in a column without a heading"),
        ("name,p,q\na,<5,2\nb,<5,3\nc,7,1\n", "line 2, row 'a', column 'p': '<5' is not a number"),
        ("name p q\na 1 2\nb 3\nc 4 5\n", "line 3 has 2 cells"),
        ("name,m,n\na,x,?\nb,,?\n", r"column 'n': '\?' is neither"),
        ('from,to\na,"b\nc,d\n', "line 2: this quotation mark is never closed"),
        ("a,b\nb:,c\n", "'b:' has signs that are not understood.*--as-written"),
    ],
)
def test_bad_cells(text, message):
    with pytest.raises(DiametralError, match=message):
        read(text)


RANKED = [["name", "p", "q"], ["a", 1, 2], ["b", 2, 3], ["c", 0, 9]]


def test_notes_beside_the_data():
    prose = [["What this is", "The values were measured in spring of that year."]]
    for sheets in ({"Read_me": [["a", "b"]]}, {"first": prose}, {"first": [["Survey"], ["2024"]]}):
        data = workbook(**sheets, data=RANKED)
        assert shape(read(data)) == relation("a<b c") and "sheet 'data', and not" in notes(data)


def test_merged_cells():
    def merge(sheet):
        for area in ("A1:B1", "A3:A5"):
            sheet.merge_cells(area)

    rows = [["Our plan"], ["from", "to"], ["a", "b"], [None, "c"], [None, "d"], [None, "z"]]
    assert shape(read(workbook(merge, data=rows))) == relation("a<b a<c a<d z")


def test_hidden_rows_and_columns():
    def hide(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["D"].hidden = True

    data = workbook(hide, data=[[*row, more] for row, more in zip(RANKED, ["r", 5, 0, 1], strict=True)])
    assert shape(read(data)) == relation("b c") and "1 hidden row (2) and 1 hidden column" in notes(data)
    assert shape(read(data, keep_hidden=True)) == relation("a b c")


def with_results(data, value):
    """The workbook, with this result for each formula."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>%d</v>" % value, old.read(name)))
    return output.getvalue()


def test_formulas():
    data = workbook(data=[[*RANKED[0], "r"], *([*row, "=7*1"] for row in RANKED[1:]), ["Total", "=SUM(B2:B4)"]])
    for stale in (data, with_results(data, 0)):
        with pytest.raises(DiametralError, match="cell D2 has a formula that was never calculated"):
            read(stale)
        assert shape(read(stale, columns=["p", "q"])) == relation("a<b c")
    assert shape(read(with_results(data, 3))) == relation("a<b c")


@pytest.mark.parametrize(("total", "is_sum"), [("6.8", True), ("6.9", False)])
def test_a_total_may_be_off_only_by_rounding(total, is_sum):
    """Each of the four numbers may be off by 0.05, and the first three add up to 6.6."""
    text = f"name,p,q\na,1.1,2\nb,2.2,3\nc,3.3,1\nTotal,{total},6\n"
    assert ("Total" not in read(text, as_written=True).names) == is_sum


def test_a_merged_block_counts_in_each_of_its_rows():
    rows = [["task", "needs 1", "needs 2"], ["b", "a"], ["c"], ["a"], ["d", "b", "c"]]
    assert shape(read(workbook(lambda sheet: sheet.merge_cells("B2:C3"), data=rows))) == relation("a<b a<c b<d c<d")
