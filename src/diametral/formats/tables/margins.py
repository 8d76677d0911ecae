"""The rows that are no data: comments, titles, the header, footnotes and totals. One that would also fit is a doubt."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain, combinations

from diametral._text import quoted, which_lines
from diametral.formats.claims.asking import Misfit, NearMiss, Question
from diametral.formats.options import Offer, Options
from diametral.formats.rows.row import Row
from diametral.formats.tables.columns import Column, Table, as_keys
from diametral.formats.text import cell_values, headings
from diametral.formats.text.cell_values import is_cross, is_number, is_word
from diametral.formats.text.headings import OPTION

TOP = 14  # The header is sought among so many rows: enough for a title and the details of an export.

_MOST_PADDING = 20  # Cells that short rows may gain for each that the file has, lest one long row fill the memory.
_FREE_CELLS = 1_000_000  # So many take little memory in any case.
_FEWEST_SUMMED = 3  # Without a word for it, a row is the sum or the mean of fewer others too often by chance.
_FOOTNOTE = re.compile(r"(?i)(?:sources?|notes?|quellen?|anmerkung(?:en)?)\s*:\s+\S")
_TOTAL = re.compile(r"(?i)(?:grand |column )?(?:totals?|sums?|summe|gesamt|insgesamt|all|overall|σ|∑)\s*:?")
_STATISTIC = re.compile(
    r"(?i)(?:\S+ )?(?:average|avg|mean|median|mittelwert|durchschnitt|std|st\.? ?dev|variance|sub-?total)[.:]?(?: .*)?"
    r"|.+ total|total .+"
)
_EXTREME = re.compile(r"(?i)(?:min|max)(?:imum|\.)?:?")


def table_of(rows: list[Row], separator: str, options: Options, *, least_width: int = 0) -> Table:
    if not rows:
        raise Misfit(1, "it has no rows")
    if rows[0].cells == ["lower", "upper"] and not rows[0].quoted and all(row.quoted for row in rows[1:2]):
        return Table([row.at((0, 1)) for row in rows[1:]], rows[0], None)  # Our writer quotes all but its header.
    top, *rest = _without_footnotes(_without_titles(rows, separator, options), options)
    is_worded = sum(map(is_word, top.cells)) > 1 and not any(map(is_number, top.cells))
    again = [row for row in rest if row.cells == top.cells] if is_worded else []
    if again and len(top.filled) > 2:  # As in exports that were joined. Two cells may be the same by chance.
        options.notes.append(f"left out {which_lines([row.line for row in again])}, where the first row comes again")
        rest = [row for row in rest if row.cells != top.cells]
    elif again and len(top.filled) == 2 and headings.name_a_pair(top.filled):
        _doubt(again, "the header again", options)
    lengths = {len(row.cells) for row in rest}
    if separator and top.cells[1:] and all(top.cells) and lengths == {len(top.cells) + 1} and rest[0].cells[-1]:
        top, options = top._replace(cells=["", *top.cells]), replace(options, header=True)  # R writes no corner.
    used = sorted({j for row in (top, *rest) for j, cell in enumerate(row.cells) if cell}.union(range(least_width)))
    if len(used) * len(rest) > _FREE_CELLS + _MOST_PADDING * sum(len(row.cells) for row in rest):
        raise Misfit(max(rest, key=lambda row: len(row.cells)).line, "has far more cells than the others")
    odd = next((row for row in rest if len(row.cells) != len(top.cells)), None)
    table = Table([row.at(used) for row in rest], top.at(used), separator, used, odd)
    if (is_headed := _has_header(table, options)) is None:
        sides = {
            OPTION[side]: [table.key_for(c)] for c in table.columns[::-1][:2] if (side := headings.side_of(c.heading))
        }
        choices = (
            {**sides, "header": True} if len(sides) == 1 and not headings.named_ends(table.head) else {"header": True}
        )
        titled = Offer(f"read with {quoted(' '.join(top.filled))} as the header", choices)
        raise Question(titled, Offer("read without a header", {"header": False}))
    return table if is_headed else replace(table, rows=[top.at(used), *table.rows], header=None)


def _doubt(rows: Sequence[Row], what: str, options: Options) -> None:
    if lines := [row.line for row in rows]:
        fault = f"line {lines[0]}: {quoted(', '.join(rows[0].filled))} may be {what}"
        options.doubt(fault, f"{which_lines(lines)} as data", options.skipping(lines))


def without_comments(rows: list[Row], separator: str, options: Options) -> list[Row]:
    """A row that begins with '#' is a comment, unless it is as wide as the table, and its cells fit."""
    hashed = {row.line for row in rows if row.cells[0].startswith("#") and row.cells[0] not in row.quoted}
    plain = [row for row in rows if row.line not in hashed] if hashed else []
    known = {cell for row in plain for cell in row.cells}
    names = known.union(*(row.cells[1:] for row in rows if row.line in hashed))
    usual = Counter(len(row.cells) for row in plain or rows[:1]).most_common(1)
    kept: list[Row] = []
    for row, following in zip(rows, rows[1:] + rows[-1:], strict=True):
        first, is_wide = row.cells[0], len(row.cells) == usual[0][0]
        if row.line not in hashed or (first != "#" and (first in names or re.fullmatch(r"#\s?[0-9]+", first))):
            kept.append(row)
        elif is_wide and not kept and separator != " " and (first == "#" or _count_words([row, following]) > 1):
            kept.append(row._replace(cells=[first.removeprefix("# "), *row.cells[1:]]))  # As NumPy writes a header.
        elif is_wide and first[1:].strip() not in names and (first[1:2].strip() or _fits(row, known)):
            kept.append(row)
            _doubt([] if row.cells[-1].startswith("#") else [row], "a comment", options)
    return kept


def _fits(row: Row, names: set[str]) -> bool:
    return any(cell in names or not is_word(cell) for cell in row.filled[1:])


def _without_footnotes(rows: list[Row], options: Options) -> list[Row]:
    while len(rows) > 2 and len(rows[-1].filled) == 1 and _FOOTNOTE.match(rows[-1].filled[0]):
        options.notes.append(f"skipped the footnote in line {rows.pop().line}")
    end = len(rows)
    while end > 2 and len(rows[end - 1].filled) == 1 and " " in rows[end - 1].filled[0] and not rows[end - 1].quoted:
        end -= 1
    is_short = len(rows[-1].cells) == 1 and all(len(row.cells) > 1 for row in rows[:end]) and len(rows[0].cells) > 2
    if (
        rows[end:]
        and (rows[end].line > rows[end - 1].line + 1 or is_short)
        and not _are_related(rows[end:], rows[:end])
    ):
        _doubt(rows[end:], "a footnote", options)
    return rows


def _without_titles(rows: list[Row], separator: str, options: Options) -> list[Row]:
    """Titles share no name with the table. An empty line, a plain header or their own words must set them off."""
    top = rows[:TOP]
    width = max(2, len({j for row in top for j, cell in enumerate(row.cells) if cell}))
    full = [i for i, row in enumerate(top[:-1]) if len(row.filled) + (not row.cells[0]) >= width]
    worded = [i for i in full if all(is_word(cell) or headings.are_years([cell]) for cell in top[i].filled)]
    headers = [i for i in worded if _has_known_headings(top[i].filled) or (top[i + 2 :] and _count_words(top[i:]))]
    several = [i for i, row in enumerate(top) if row.filled[1:] or not row.cells[0]]
    start = [*headers, *(i for i in full[:1] if i in worded), *several, 0][0]
    above = top[:start]
    if start == 1 and 0 in full and not top[1].cells[0] and width > 2:
        raise NearMiss(top[1].line, "the row has no name, and may hold units", options.skipping([top[1].line]))
    if not above or _are_related(above, rows[start + (start in headers) :]) or (separator == " " and above[0].quoted):
        return rows
    is_set_off, is_sentence = top[start].line > above[-1].line + 1, " " in above[0].filled[0]
    if several[0] < start:
        is_title = is_set_off or (start in headers and full[0] == start)
    elif width > 2 or start in headers:
        is_title = is_set_off or is_sentence or start in worded or len(above[0].cells) == 1
    elif is_sentence and (is_set_off or len(above[0].cells) == 1):
        is_title = is_set_off or all(len(row.cells) > 1 for row in rows[start:])
    else:
        return rows
    if is_title:
        options.notes.append(f"skipped the title in {which_lines([row.line for row in above])}")
    else:
        _doubt(above, "a title", options)
    return rows[start:] if is_title else rows


def _has_known_headings(cells: Sequence[str]) -> bool:
    return any(map(headings.name_a_pair, combinations(filter(None, cells[:TOP]), 2)))


def _count_words(rows: list[Row]) -> int:
    """The words of the first row that stand above nothing but numbers."""
    columns = zip(*(row.cells for row in rows), strict=False)
    return sum(is_word(top) and all(map(is_number, cells)) for top, *cells in columns)


def _are_related(some: Sequence[Row], others: Sequence[Row]) -> bool:
    words = {cell for row in some for cell in row.filled if is_word(cell) or len(row.filled) == 1}
    return any(not words.isdisjoint(other.cells) for other in others)


def _has_header(table: Table, options: Options) -> bool | None:
    """By the options; by words above values; by known headings; or by names that do not come again. None if open."""
    keys = [*options.columns, *options.predecessors, *options.successors, *options.lower_is_better]
    keys += [*options.higher_is_better, *as_keys(options.names), *as_keys(options.color_by)]
    parts = [part for key in keys for part in re.split(r"[-–:,\s]|\.\.", str(key)) if part]
    if options.header is not None or not all(re.fullmatch("[0-9]{1,3}", part) for part in parts):
        return options.header is not False
    if table.width == 2 and options.format in (None, "edges", "incidence") and not options.indicator_flags:
        return bool(options.scale) or _heads_pairs(table)
    top, valued = table.head, [c for c in table.columns if c.holds_values and not c.has_words]
    unlike = list(filter(_is_unlike, valued))
    if unlike == table.columns[:1] and valued[1:]:  # That may be the one name that is no number.
        unlike = []
    tops = [c.heading for c in valued if not _is_unlike(c) and (c.place or not c.is_distinct)]
    texts = ",".join(cell for column in table.columns if column not in valued for cell in column.values)
    recurs = not set(map(str.strip, re.split("[,;]", texts))).isdisjoint(x for x in top if is_word(x))
    are_years = bool(tops) and headings.are_years(tops) and not any(headings.are_years(c.cells[:1]) for c in valued)
    if options.scale or are_years or unlike[1:] or (unlike and not recurs):
        return True
    if _has_known_headings(top):
        return None if recurs and not unlike else True
    if recurs or not all(top[1:]) or len(set(tops)) < len(tops) or not cell_values.MISSING.isdisjoint(tops):
        return False
    if not tops:
        has_gaps = table.width > 3 and not all(all(column.cells) for column in table.columns)
        return (
            True
            if has_gaps or not top[0] or any(c.is_remark or headings.side_of(c.heading) for c in table.columns)
            else None
        )
    are_edges = options.format == "edges" or len(options.columns) == 2 or len(tops) == 1 < table.width - 1
    return (
        True if not top[0] else False if table.separator == " " or (are_edges and not options.indicator_flags) else None
    )


def _heads_pairs(table: Table) -> bool | None:
    (first, second), top = table.columns, table.head
    is_known = headings.name_a_pair(top)
    if not (first.values | second.values).union(re.split("[,;] *", ",".join(second.values))).isdisjoint(top):
        return None if is_known or _counts_the_rest(table) else False
    if is_known or not (all(top) and table.rows):
        return is_known or (bool(table.rows) and not top[0])
    is_valued = second.holds_values and not second.has_words and _is_unlike(second) and len(table.rows) > 1
    lists_nothing = any(cell_values.says_none(y) and x in second.values for x, y in (row.cells for row in table.rows))
    are_years = headings.are_years(top) and second.is_numeric and not headings.are_years(second.cells[:1])
    if (
        are_years
        or (is_valued and first.is_numeric and _is_unlike(first))
        or (lists_nothing and headings.side_of(top[1]))
    ):
        return True
    pairs = [row.cells for row in table.rows]
    return None if is_valued and second.is_numeric else above_pairs(top, pairs, delimited=table.separator != " ")


def _is_unlike(column: Column) -> bool:
    """Whether what stands above a column of values cannot be one of them."""
    top = column.heading
    if column.kind == "marks" and cell_values.is_mark(top):
        return bool(top) and cell_values.family(top) not in column.mark_families
    return not cell_values.is_missing(top) and (column.kind == "marks" or not is_number(top))


def above_pairs(top: Sequence[str], rest: Sequence[Sequence[str]], *, delimited: bool) -> bool | None:
    """For two names that do not come again. A header is common in a `delimited` file, and rare in lines."""
    mentions = Counter(chain.from_iterable(rest))
    own, shapes = set(map(_shape, top)), set(map(_shape, filter(None, mentions)))
    if any(map(headings.side_of, top)) or all(map(headings.may_name_an_end, top)) or top[1] == str(len(rest)):
        return None
    if top[0] == top[1] or (own <= shapes and (own.isdisjoint({"word", "Word"}) or len(rest) == 1)):
        return False
    stands_alone = len(rest) > 1 and all(any(mentions[name] > 1 for name in row if name) for row in rest)
    return None if delimited or stands_alone else False


def _counts_the_rest(table: Table) -> bool:
    """The first line may give the numbers of vertices and of edges, as is usual in programming contests."""
    if table.head[1:] != [str(len(table.rows))] or len(table.rows) < 3 or not all(c.is_whole for c in table.columns):
        return False
    largest = max(Decimal(name) for column in table.columns for name in column.values)
    return table.head[0] in (str(largest), str(largest + 1))


def _shape(name: str) -> str:
    """What a name looks like: a number, a year, a word, a single sign, or a code such as n12."""
    if is_number(name):
        return "year" if headings.are_years([name]) else "number"
    if re.search("[0-9]", name):
        return re.sub("[0-9]+", "0", name)
    return "sign" if len(name) == 1 else "Word" if name[0].isupper() else "word"


def without_totals(table: Table, options: Options, *, among: Sequence[Row] = ()) -> Table:
    """'Total' is also a name, so it takes the sums too. Where only some rows are looked at, that too is a doubt."""
    cells = {cell for row in among or table.rows for cell in row.cells[:2] + row.cells[-1:]}
    words = {cell for cell in cells if any(word.fullmatch(cell) for word in (_TOTAL, _STATISTIC, _EXTREME))}
    labelled = [row for row in among or table.rows if not words.isdisjoint(row.cells)]
    if not (labelled or among) and len(table.rows) > _FEWEST_SUMMED and table.width > 2:
        labelled = table.rows[-1:]
    others = [row for row in table.rows if row not in labelled[:TOP]]
    totals: list[Row] = []
    doubted: list[Row] = []
    for row in labelled if len(labelled) <= min(TOP, len(others)) else ():  # Else the word is a category.
        label = min(words.intersection(row.cells), default="")
        places = [
            j for j, cell in enumerate(row.cells) if cell_values.is_meant_as_number(cell) and (j or table.head[0])
        ]
        found: list[set[str]] = []
        for j in places:
            found.append(_statistics(row.cells[j], [other.cells[j] for other in others]))
            if not (label or found[-1] & {"sum", "mean"}):  # Without a word for it, every column must fit.
                break
        found = found or [set()]
        in_all, in_some = set.intersection(*found), set.union(*found)
        if _TOTAL.fullmatch(label) and "sum" in in_all and not among:
            options.notes.append(f"left out the row {quoted(label)} in line {row.line}, which holds the sums")
            totals.append(row)
        elif _TOTAL.fullmatch(label):
            doubted += [row] if "above" in in_all or in_some & {"sum", "mean"} or doubted else []
        elif label:
            doubted += [row] if "extreme" in in_all or (places and _STATISTIC.fullmatch(label) and not among) else []
        elif not among and found[1:] and in_all & {"sum", "mean"}:
            doubted.append(row)
    if doubted and doubted[-1] in table.rows[-_FEWEST_SUMMED:] and not among:  # As the deviation follows the mean.
        doubted += [row for row in others if row.line > doubted[-1].line]
    _doubt(doubted, "a summary of the other rows", options)
    return replace(table, rows=[row for row in table.rows if row not in totals]) if totals else table


def _statistics(text: str, cells: Sequence[str]) -> set[str]:
    """What a number is of its column. A rounded one may be off by half its last digit. Crosses count as 1."""
    if isinstance(text, cell_values.Uncalculated):
        return {"sum"} if text.upper().startswith(("=SUM", "=COUNT")) else set()
    filled = [cell if is_number(cell) else str(int(is_cross(cell))) for cell in (text, *filter(None, cells))]
    for sign in cell_values.SIGNS:
        parsed = cell_values.first_numbers(filled, sign)
        if len(parsed) == len(filled) > 1:
            (stated, *values), digit = parsed, min(int(value.as_tuple().exponent) for value in parsed)
            slack = (Decimal(1).scaleb(digit) / 2 if digit < 0 else 0) + abs(stated).scaleb(-12)  # Floats err too.
            holds = {
                "sum": abs(stated - sum(values)) <= slack * len(parsed),
                "mean": len(set(values)) > 1 and abs(stated - sum(values) / Decimal(len(values))) <= slack,
                "extreme": stated in (min(values), max(values)),
                "above": stated >= sum(values),
            }
            return {kind for kind, does in holds.items() if does}
    return set()
