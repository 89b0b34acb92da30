"""Tables with named columns, in CSV, TSV or xlsx: finding the header, and reading the rows."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import NoReturn, TypeAlias
from unicodedata import normalize

from gmpy2 import mpq

from paretoexact.errors import InputError
from paretoexact.exact import check_exponents, quoted
from paretoexact.files.cells import CellError, column_values, decimal_mark, is_number
from paretoexact.files.documents import suggestion
from paretoexact.files.text import as_utf8, lines
from paretoexact.files.workbooks import is_workbook, read_sheets
from paretoexact.limits import MAX_LINE_BYTES, MAX_ROWS, check_limit

Row: TypeAlias = Sequence[str]
Record: TypeAlias = tuple[str, ...]
"""The cells of one row in the wanted columns."""
Headings: TypeAlias = Mapping[str, Sequence[str]]
"""For each wanted column, the headings that it may have, best first."""

_HEADER_WITHIN = 100  # rows
_HEADER_SIZE = 1 << 20  # characters, with the title
_BATCH = 1 << 16  # rows
_UNIT = re.compile(r"(?:[(\[][^()\[\]]*[)\]]|%)$")
_TOTAL = re.compile(r"\W*(?:grand )?(?:totals?|totale?|sum|summe|somme|gesamt)\b", re.IGNORECASE)


@dataclass(frozen=True)
class _Grid:
    """A sheet, or a text split at one delimiter. Its rows can be read again and again."""

    rows: Callable[[], Iterator[Row]]
    delimiter: str | None
    tail: Callable[[], Iterable[Row]]
    sheet: str = ""


@dataclass(frozen=True)
class Table:
    """The rows under a header. Rows count from 1 at the top of the file, as in a spreadsheet."""

    grid: _Grid
    header_row: int
    header: Row
    columns: dict[str, int]
    """The position of each wanted column that the table has, in the order of a record."""

    def records(self) -> list[Record]:
        """The record of every row that is not empty."""
        try:
            records = list(islice(self._records(), MAX_ROWS + 1))
        except csv.Error:
            self._fail(lambda row: False, "")
        check_limit(len(records), MAX_ROWS, "rows")
        return records

    def counts(self) -> Counter[Record]:
        """How often each record occurs. Memory grows only with the distinct records."""
        counts: Counter[Record] = Counter()
        records = self._records()
        try:
            for record in records:
                counts.update(chain([record], islice(records, _BATCH)))
                check_limit(len(counts), MAX_ROWS, "distinct rows")
        except csv.Error:
            self._fail(lambda row: False, "")
        return counts

    def numbers(
        self, records: Collection[Record], columns: Iterable[str], *, shares: Collection[str] = ()
    ) -> list[list[mpq]]:
        """These columns of the records as exact numbers ≥ 0. Each distinct cell is parsed once.

        A column among `shares` is in percent if its heading has the sign %.
        """
        if not records:
            raise InputError("the table has a header but no rows")
        position = {column: i for i, column in enumerate(self.columns)}
        cells = {column: [record[position[column]] for record in records] for column in columns}
        distinct = {column: list(dict.fromkeys(cells[column])) for column in cells}
        every = list(chain.from_iterable(distinct.values()))
        check_exponents("\n".join(every))
        mark = decimal_mark(every, usual=None if self.grid.delimiter == ";" else ".")
        result = []
        for column in cells:
            percent = column in shares and "%" in self.header[self.columns[column]]
            try:
                values = column_values(distinct[column], mark, percent=percent)
            except CellError as error:
                self.refuse(column, error.cell, str(error))
            self._check_no_total(position[column], values)
            result.append([values[cell] for cell in cells[column]])
        return result

    def refuse(self, column: str, cell: str, cause: str) -> NoReturn:
        """Raise an error that names the first row with this cell in this column."""
        i = self.columns[column]
        heading = quoted(self.header[i].strip())
        self._fail(lambda row: (row[i] if i < len(row) else "") == cell, cause, heading)

    def _fail(self, is_culprit: Callable[[Row], bool], cause: str, column: str = "") -> NoReturn:
        number = self.header_row
        try:
            for number, row in enumerate(self._body(), self.header_row + 1):  # noqa: B007
                if "".join(row).strip() and is_culprit(row):
                    break
        except csv.Error as error:
            raise InputError(f"row {number + 1}: a quotation mark is astray ({error})") from None
        raise InputError(f"row {number}{column and ', column '}{column}: {cause}")

    def _body(self) -> Iterator[Row]:
        return islice(self.grid.rows(), self.header_row, None)

    def _records(self) -> Iterator[Record]:
        """No Python code runs for a row that is as wide as the header."""
        first, *others = self.columns.values()

        def records(width: int, rows: Iterator[Row]) -> Iterator[Record]:
            if width != len(self.header):
                rows = (self._fitted(row) for row in rows if "".join(row).strip())
            cells = map(itemgetter(first, *others), rows)
            return cells if others else zip(cells)

        runs = groupby(filter(any, self._body()), len)
        return chain.from_iterable(records(width, rows) for width, rows in runs)

    def _fitted(self, row: Row) -> Row:
        """The row at the header's width, unless its cells may have slipped into other columns."""
        width, delimiter = len(self.header), self.grid.delimiter
        if len(row) < width:  # editors trim trailing tabs
            fits = delimiter in (None, "\t") or not "".join(self.header[len(row) :]).strip()
        elif delimiter is None:
            fits = True
        else:  # an unquoted 0,15 pushes an empty last cell out
            last_is_read = width - 1 in self.columns.values()
            fits = not "".join(row[width:]).strip() and (delimiter != "," or last_is_read)
        if not fits:
            cause = f"the header has {width} cells, but this row has {len(row)}"
            if len(row) > width and delimiter == ",":
                cause += "; a comma within a number or a name needs quotation marks"
            self._fail(lambda other: other == row, cause)
        return [*row, *[""] * (width - len(row))]

    def _check_no_total(self, position: int, values: Mapping[str, mpq]) -> None:
        """A spreadsheet's last row of totals must not pass for one more row of data."""
        last = next((row for row in self.grid.tail() if "".join(row).strip()), ())
        if any(map(_TOTAL.match, last)):
            *above, total = (values[record[position]] for record in self._records())
            if len(above) > 1 and 0 < total == sum(above):
                self._fail(lambda row: row == last, "this row holds totals; remove it")


def read_table(data: bytes, required: Headings, optional: Headings) -> Table:
    """The table whose header has every required column. A title may stand above the header.

    Headings match whatever their case, spacing or unit in brackets.
    """
    grids = _sheets(data) if is_workbook(data) else _splits(as_utf8(data))
    tops = [(grid, _top(grid)) for grid in grids]
    found = [
        (grid, top[:number])
        for grid, top in tops
        if (number := _header_row(top, required)) is not None
    ]
    if not found:
        raise InputError(_no_header([row for _, top in tops for row in top], required))
    if len(found) > 1 and is_workbook(data):
        titles = " and ".join(quoted(grid.sheet) for grid, _ in found[:2])
        raise InputError(f"the sheets {titles} both hold such a table; keep one, or hide the rest")
    grid, (*above, header) = min(found, key=lambda pair: (len(pair[1]), -len(pair[1][-1])))
    columns: dict[str, int] = {}
    for column, headings in {**required, **optional}.items():
        positions = _positions(header, headings, units=column in required)
        match [i for i in positions if i not in columns.values()]:
            case [position]:
                columns[column] = position
            case [] if column not in required:
                pass
            case []:
                raise InputError(f"the column {quoted(column)} is asked for twice")
            case _:
                raise InputError(f"row {len(above) + 1}: two columns are headed {quoted(column)}")
    for number, row in enumerate(above, 1):
        cells = [row[columns[column]] for column in required if columns[column] < len(row)]
        if len(cells) == len(required) and all(map(is_number, cells)):
            raise InputError(f"row {number} holds numbers, but stands above the header")
    return Table(grid, len(above) + 1, header, columns)


def _sheets(data: bytes) -> list[_Grid]:
    return [
        _Grid(partial(iter, rows), None, partial(reversed, rows), title)
        for title, rows in read_sheets(data).items()
    ]


def _splits(utf8: bytes) -> list[_Grid]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))

    def rows(delimiter: str) -> Iterator[Row]:
        return csv.reader(lines(utf8), delimiter=delimiter, skipinitialspace=True, strict=True)

    def tail(delimiter: str) -> Iterator[Row]:
        end = utf8[-(1 << 16) :].decode(errors="ignore").split("\n")
        return csv.reader(reversed(end), delimiter=delimiter, skipinitialspace=True)

    return [_Grid(partial(rows, mark), mark, partial(tail, mark)) for mark in "\t,;|"]


def _top(grid: _Grid) -> list[Row]:
    """The rows among which the header must be."""
    top: list[Row] = []
    size = 0
    with suppress(csv.Error):  # quotation marks do not pair up at the wrong delimiter
        for row in islice(grid.rows(), _HEADER_WITHIN):
            if (size := size + len(row) + sum(map(len, row))) > _HEADER_SIZE:
                break
            top.append(row)
    return top


def _header_row(top: Sequence[Row], required: Headings) -> int | None:
    for number, row in enumerate(top, 1):
        if all(_positions(row, headings) for headings in required.values()):
            return number
    return None


def _plain(heading: str) -> str:
    return re.sub(r"[\s_-]+", "", normalize("NFKC", heading[:1000]).casefold())


def _without_unit(heading: str) -> str:
    return _UNIT.sub("", _plain(heading))


def _positions(row: Row, headings: Sequence[str], *, units: bool = True) -> list[int]:
    """The cells that match best: to the letter, then loosely, then without a unit."""
    for heading in headings:
        forms = [(str.strip, heading), (_plain, _plain(heading)), (_without_unit, _plain(heading))]
        for form, wanted in forms[: 2 + units]:
            if found := [i for i, cell in enumerate(row) if cell and form(cell) == wanted]:
                return found
    return []


def _no_header(rows: Sequence[Row], required: Headings) -> str:
    rows = [row for row in rows if "".join(row).strip()]
    if not rows:
        return "the file is empty"

    def missing(row: Row) -> list[str]:
        return [column for column, headings in required.items() if not _positions(row, headings)]

    nearest = min(rows, key=lambda row: (len(missing(row)), -len(row)))
    column = missing(nearest)[0]
    cells = [cell.strip() for cell in nearest if cell.strip()]
    hint = suggestion(column, cells[:1000]) or f"; found {', '.join(map(quoted, cells[:20]))}"
    return f"no column is headed {quoted(column)}{hint}"
