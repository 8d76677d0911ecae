"""A file for each thing that the pipeline decides about a table."""

import pytest
from inputs import answers, read, shape

from diametral import DiametralError

NETWORK = "".join(f"r{i},{1 + i // 2},{3 + i // 2 + i % 2}\n" for i in range(10))
EITHER = "format=indicators | format=edges"

# The text, the options, and the outcome: covers and lone elements, the options of a question, or a refusal.
EXAMPLES = {
    "takes_colors_for_neighbours": ("task,needs,team\nA,,B&C\nB,A,Ops\nC,A,Ops\n", {"color_by": "team"}, "A<B A<C"),
    "ignores_a_chosen_column": ("id,p,next\n1,5,2\n2,6,\n", {"columns": ["id", "p", "next"]}, "1<2"),
    "is_adjacency_lists": ("a,b,c\nb,d\nc,d\nd\n", {}, "a<b a<c b<d c<d"),
    "is_an_edge_list": ("a,b\nb,c\nc,\n", {}, "a<b b<c"),
    "takes_values_for_names": ("n,before,after\na,1.5,2.5\nb,3.5,4.5\n", {}, "a<b"),
    "takes_names_for_values": ("from,to,days\n1,2,5\n2,3,4\n", {}, "1<2 2<3"),
    "ends_name_rows_by_chance": ("no,source,target\n1,2,3\n2,3,\n3,5,\n", {}, "2<3 5"),
    "contradicts_named_ends": ('from,to\na,"b,c"\nb,d\nc,d\n', {}, "as_written=True | list_separator=,"),
    "is_only_a_word_in_the_first_row": ("A,Get deps\nB,Go\nGo,C\n", {}, "header=True | header=False"),
    "ignores_the_names_option": ("from,to\na,b\nb,c\n", {"names": "from"}, "refused"),
    "leaves_out_references": ("Task,Predecessor,Successor\nA,,B\nB,A,C\nC,B,\n", {}, "A<B B<C"),
    "takes_lists_for_names": ("Task,Needs\nA,\nB,\nC,A;B\n", {}, "A<C B<C"),
    "takes_dates_for_names": ("Task,From,To\nA,1.3.2031,4.3.2031\nB,4.3.2031,9.3.2031\n", {}, "refused"),
    "takes_values_of_rows_for_names": ("id,before,after\n7,80,75\n8,90,85\n", {}, "7<8"),
    "takes_fractions_for_names": ("before,after\n80.5,75.5\n90.5,85.5\n", {}, "1<2"),
    "takes_an_index_for_an_end": (",size\na,4\nb,7\n", {}, "a<b"),
    "chosen_columns_are_values": ("n,p,q\na,1,2\nb,3,4\n", {"columns": ["p", "q"]}, "a<b"),
    "misses_the_neighbours": ("Task,Days,Needs\nA,9,\nB,2,A\n", {}, "A<B"),
    "ends_show_no_sign_of_values": ("source,target,weight\n1,2,5\n2,3,4\n", {}, "1<2 2<3"),
    "ends_are_words": ("job,tool,days\na,b,2\nb,c,1\n", {}, "a<b b<c"),
    "bare_first_column_is_chosen": ("5,1,9\n7,1,2\n", {"columns": [1, 2]}, "5<1 7<1"),
    "ignores_an_option_on_rows": ("p,q\n5,2\n7,3\n", {"row_names": False}, "1<2"),
    "options_need_headings": ("kind,7,5\na,1,2\nb,3,4\n", {"names": "kind"}, "a<b"),
    "corner_is_missing": ("7,7\na,1,2\nb,3,4\n", {}, "a<b"),
    "top_is_unlike_the_values": ("kind,p,q\na,1,2\nb,3,4\n", {}, "a<b"),
    "top_repeats_or_lacks_a_value": ("a,1,1\nb,3,4\n", {}, "a<b"),
    "years_stand_above_other_numbers": ("kind,2019,2020\na,1,2\nb,3,4\n", {}, "a<b"),
    "corner_heads_names": ("site,10,20\na,1,2\nb,3,4\n", {}, "header=True | header=False"),
    "option_names_the_column": ("n,m,p,q\na,c,1,1\nb,d,2,2\n", {"names": "m"}, "c<d"),
    "option_makes_it_data": ("site,p,q\n7,1,2\n8,3,4\n", {"row_names": False}, "1<2"),
    "option_or_source_makes_it_names": ("o,p,q\n9,1,2\n5,3,4\n", {"row_names": True}, "9<5"),
    "words_are_names": ("n,m,p,q\na,c,1,2\nb,d,3,4\n", {}, "a<b"),
    "heading_makes_numbers_names": ("site,p,q\n9,1,2\n5,3,4\n", {}, "9<5"),
    "repeated_values_are_data": ("o,p,q\n5,1,2\n5,3,4\n", {}, "1<2"),
    "what_is_not_chosen_is_names": ("o,p,q\n9,1,2\n5,3,4\n", {"columns": ["p", "q"]}, "9<5"),
    "another_column_has_names": ("p,q,m\n3,2,a\n5,4,b\n", {}, "a<b"),
    "only_column_is_data": ("p\n5\n6\n7\n8\n9\n", {"format": "indicators"}, "1<2 2<3 3<4 4<5"),
    "marks_of_another_kind_are_names": ("o,m,k\n0,x,x\n1,x,\n", {}, "{k, m}<{m}"),
    "codes_are_names": ("o,p,q\n09,1,2\n05,3,4\n", {}, "09<05"),
    "serial_numbers_are_names": ("bog,p,q\n101,5,6\n102,3,4\n103,1,2\n", {}, "102<101 103<102"),
    "numbers_before_crosses_are_names": ("o,m,k\n9,x,x\n5,x,\n", {}, "{k, m}<{m}"),
    "fractions_beside_one_column_are_data": ("p,q\n1.5,2.5\n2.5,3.5\n", {"format": "indicators"}, "1<2"),
    "names_stand_alone": ("later,earlier,note\nsoil,wall,\nash,rock,\n", {}, "ash<rock soil<wall"),
    "linked_names_have_weights": ("a,b,0.5\nb,c,2\n", {}, "a<b b<c"),
    "linked_names_have_a_header": ("job,tool,kind\na,b,hard\nb,c,soft\n", {"header": True}, "a<b b<c"),
    "names_are_linked": ("hard,a,b\nsoft,a,c\nsoft,b,c\n", {}, "format=edges columns=2,3"),
    "one_column_may_be_weights": ("job,tool,days\na,b,2\nc,d,1\n", {}, "format=indicators | format=edges columns=1,2"),
    "numbers_link_up": (f"work,start,end\n{NETWORK}", {}, EITHER),
    "headings_may_be_quantities": ("id,before,after\n7,1,2\n8,2,5\n", {}, EITHER),
    "rows_have_words_for_names": ("name,from,to\na,1,2\nb,3,5\n", {}, EITHER),
    "ends_are_two_of_many_marks": ("head,tail,fins\n1,1,0\n1,0,1\n1,1,1\n", {}, "format=cross | format=edges"),
    "both_are_numbers": ("p,q\n1,2\n1,3\n2,5\n", {}, EITHER),
    "each_name_has_a_value": ("city,size\nUlm,4\nBonn,7\n", {"header": True}, EITHER),
    "second_says_yes_or_no": ("cat,yes\ndog,no\neel,yes\n", {"header": False}, "format=cross | format=edges"),
    "both_repeat_marks": ("0,1\n0,1\n0,0\n1,1\n", {"header": False}, "format=cross | format=edges"),
    "second_has_fractions": ("a,0.5\nb,1.5\nc,2.5\n", {"header": False}, EITHER),
}  # fmt: skip


def outcome(text, options):
    try:
        names, covers = shape(read(text, **options))
    except DiametralError as error:
        offered = (
            " ".join(f"{key}={','.join(value) if isinstance(value, list) else value}" for key, value in answer.items())
            for answer in answers(str(error))
        )
        return " | ".join(sorted(offered)) or "refused"
    return " ".join([*sorted(map("<".join, covers)), *sorted(names.difference(*covers))])


@pytest.mark.parametrize(("text", "options", "expected"), EXAMPLES.values(), ids=EXAMPLES)
def test_example(text, options, expected):
    assert outcome(text, options) == " | ".join(sorted(expected.split(" | ")))
