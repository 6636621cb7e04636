"""A list file as a batch of buildings, with everything that was doubtful about it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from buildings.batch import BuildingBatch, column_of
from buildings.estimates import is_estimates_heading, parse_estimates
from buildings.fields import FIELDS
from buildings.readers import depth_ranks
from buildings.readers.choices import BROAD_USE
from buildings.readers.doubts import doubtful_facts, doubtful_positions, rows_named
from buildings.readers.headings import unit_in
from buildings.readers.inference import NAMED_LIKE_OPEN_GROUND, infer, named_like_open_ground, storeys_beside
from buildings.readers.mapping import ColumnMapping, map_columns
from buildings.readers.options import ListOptions, role_message
from buildings.readers.positions import Positions, place_layer, read_positions
from buildings.readers.reading import OWN_TEXTS, ListReading, Skipped
from buildings.readers.rivals import DIAGNOSIS_FIGURES, LESS_FAVOURABLE
from buildings.readers.selection import A_NOTE, NOT_FOR_TSUNAMI, select_rows
from buildings.readers.sources import Source, open_source
from buildings.readers.values import Parsed, declared_unknown, parse_column, parse_own_texts
from buildings.seismic_remarks import is_harmless_remark
from core.arrays import Bounds, Ints
from core.errors import InputError, Problem
from core.i18n import Message
from core.japanese import UnreadableError, parse_number
from core.tables.table import Column, column_index

_SHOWN_CHARACTERS = 60
_PARKS_NAMED = 300  # a person vouches for these, and so must see them
# A list may give 間口 beside 奥行, and the river beside the coast. The smaller of the two is what counts.
_SECOND_MEASURES = {"short_side_m": "間口", "shore_distance_m": "(河川|川)(から|まで)?の?距離"}


@dataclass
class OpenList:
    """A file whose table and columns are known, but whose values are not yet read."""

    name: str
    options: ListOptions
    source: Source
    mapping: ColumnMapping

    @property
    def has_geometry(self) -> bool:
        return _has_geometry(self.source)


def _has_geometry(source: Source) -> bool:
    layer = source.layer
    return layer is not None and (bool(layer.broken) or not layer.shapes.is_missing.all())


def open_list(path: Path, options: ListOptions, name: str) -> OpenList:
    source = open_source(path, options, name)
    mapping = map_columns(source.table.columns, options.columns, _has_geometry(source))
    detected = source.detected
    detected.columns = {role: column.heading for role, column in mapping.columns.items()}
    detected.guessed = [role for role, how in mapping.how.items() if how == "content"]
    units = {role: unit_in(heading, role) for role, heading in detected.columns.items() if role in FIELDS}
    detected.units = {role: unit for role, unit in units.items() if unit} | dict(options.units)
    return OpenList(name, options, source, mapping)


def read_list(opened: OpenList, near: Bounds | None = None) -> ListReading:
    try:
        _check_mapping(opened)
        return _Reader(opened, near).read()
    except InputError as error:
        raise InputError(*(replace(problem, file=opened.name) for problem in error.problems)) from None


def _check_mapping(opened: OpenList) -> None:
    roles = set(opened.mapping.columns)
    if opened.mapping.questions:
        raise InputError(*opened.mapping.questions)
    if not len(opened.source.table.rows) and not opened.source.skipped:
        raise InputError(Message("The file holds no buildings: no rows follow the headings."))
    if not opened.has_geometry and not roles & {"name", "external_id", "register_id", "address", "structure"}:
        if not len(opened.source.table.rows):
            raise _nothing_left(opened.source.skipped)
        message = Message(
            "No column of building names was found. Choose it among: %(known)s",
            known=", ".join(column.heading for column in opened.source.table.columns)[:500],
        )
        raise InputError(Problem(message, field="name", code="columns"))
    for pair in ({"latitude", "longitude"}, {"x", "y"}):
        if len(pair & roles) == 1 and not {"latitude", "longitude"} <= roles and "outline" not in roles:
            (lacking,) = pair - roles
            message = Message(
                "A position needs two columns. Choose the one for %(field)s.", field=role_message(lacking)
            )
            raise InputError(Problem(message, field=lacking, code="columns"))


def _nothing_left(skipped: list[Skipped]) -> InputError:
    first = next((row for row in skipped if row.reason == NOT_FOR_TSUNAMI), skipped[0])
    message = Message("Every row was skipped. The first reason: %(reason)s", reason=first.reason)
    return InputError(
        Problem(message, row=first.row, code="all_rows" if first.reason == NOT_FOR_TSUNAMI else "")
    )


class _Reader:
    def __init__(self, opened: OpenList, near: Bounds | None) -> None:
        self.opened, self.source, self.near = opened, opened.source, near
        table = self.source.table
        kept, skipped = (
            select_rows(table, opened.mapping, opened.options.all_rows, bool(self.source.layer))
            if len(table.rows)
            else (table.rows, [])
        )
        self.kept: Ints = kept
        self.skipped = sorted(self.source.skipped + skipped, key=lambda row: row.row)
        if not len(kept):
            raise _nothing_left(self.skipped)
        self.columns = {role: self._kept(column) for role, column in opened.mapping.columns.items()}
        self.batch = BuildingBatch(table.rows[kept], np.full(len(kept), None, dtype=object), {})
        if (origin := self.source.detected.source) != "list":
            self.batch.sources = np.full(len(kept), dict.fromkeys([*FIELDS, "geometry"], origin))
        self.texts: dict[str, pa.Array] = {}
        self.heeded: dict[Column, str] = {}  # a second column for a field
        asides = self.source.titles + [row.text for row in self.skipped if row.reason == A_NOTE]
        self.legends = depth_ranks.legends_for(self.columns, opened.options, asides)
        self.warnings = list(self.source.warnings)
        skipped_rows = {row.row for row in self.skipped}
        self.problems = [problem for problem in self.source.problems if problem.row not in skipped_rows]

    def _kept(self, column: Column) -> Column:
        return column if len(self.kept) == len(column.values) else column.take(self.kept)

    def read(self) -> ListReading:
        positions = self._read_positions()
        self._read_fields()
        self._heed_other_seismic_columns()
        self._heed_rivals()
        self._heed_second_measures()
        self._heed_storeys_beside_structure()
        self._keep_estimates()
        # Our own export says all that the register knows; inferring more would change it on the way back.
        is_export, by_name = "register_id" in self.columns, self.opened.options.open_ground_by_name
        derived = {} if is_export else infer(self.batch, self.columns, by_name)
        register_ids = self._register_ids()
        for position, name, message in doubtful_facts(self.batch, self.texts):
            self._add_problem(position, name, self.columns.get(name), message, "doubtful")
        self._warn(positions)
        self.problems.sort(key=lambda problem: problem.row or 0)
        remarks = self.source.remarks + positions.notes + self._remarks(derived, positions)
        return ListReading(
            self.batch,
            self.texts,
            positions.shapes,
            self.source.detected,
            register_ids,
            derived,
            self.problems,
            self.skipped,
            remarks if is_export else remarks + self._open_ground_remarks(),
            self.warnings,
            {
                name: declared_unknown(column, ~self.batch.is_known(name))
                for name, column in self.columns.items()
                if name in self.batch.columns
            },
        )

    def _warn(self, positions: Positions) -> None:
        names, hidden, detected = self.texts.get("name"), self.source.hidden, self.source.detected
        if hidden.rows and (where := np.isin(self.batch.rows, list(hidden.rows))).any():
            message = Message(
                "Rows that are hidden or filtered out in Excel were read too: %(rows)s. If they no longer "
                "hold, choose to leave hidden rows out.",
                rows=rows_named(self.batch, names, where),
            )
            self.warnings.append(message)
        used = [*self.columns.values(), *self.heeded] if hidden.columns else []
        if headings := [c.heading for c in used if column_index(c.letters) in hidden.columns]:
            message = Message(
                "Columns that are hidden in Excel were read too: %(headings)s. Check that their values "
                "still hold.",
                headings=", ".join(headings)[:600],
            )
            self.warnings.append(message)
        if suspicions := depth_ranks.suspected_ranks(self.columns, detected.units, self.opened.options):
            detected.offers.append("ranks")
        self.warnings += [*suspicions, *doubtful_positions(self.batch, names, positions.shapes)]

    def _open_ground_remarks(self) -> list[Message]:
        named = named_like_open_ground(self.batch, self.columns)
        if not named.any():
            return []
        self.source.detected.offers.append("open_ground_by_name")
        return [
            Message(
                NAMED_LIKE_OPEN_GROUND,
                rows=rows_named(self.batch, self.texts.get("name"), named, _PARKS_NAMED),
            )
        ]

    def _report(self, position: int, name: str, column: Column | None, text: str, reason: Message) -> None:
        message = Message(
            "“%(text)s” was not read, and counts as unknown. %(reason)s",
            text=text[:_SHOWN_CHARACTERS],
            reason=reason,
        )
        self._add_problem(position, name, column, message, "unread")

    def _add_problem(
        self, position: int, name: str, column: Column | None, message: Message, code: str
    ) -> None:
        row = int(self.batch.rows[position])
        cell = f"{column.letters}{row}" if column and column.letters else ""
        heading = column.heading if column else ""
        self.problems.append(
            Problem(message, self.opened.name, self.source.detected.sheet, row, heading, cell, name, code)
        )

    def _keep_unread(self, name: str, column: Column | None, unread: dict[int, tuple[str, Message]]) -> None:
        for position, (text, reason) in unread.items():
            self.batch.unread.setdefault(position, {})[name] = text
            if reason != BROAD_USE or self.source.detected.source == "list":  # PLATEAU's are counted
                self._report(position, name, column, text, reason)

    def _read_positions(self) -> Positions:
        options, layer = self.opened.options, self.source.layer
        if layer and self.opened.has_geometry:
            positions = place_layer(layer, options, self.near, self.kept)
        else:
            positions = read_positions(
                self.columns, len(self.batch), options, self.near, self.source.decimal_comma
            )
        self.source.detected.crs, self.source.detected.axis_order = positions.crs, positions.axis_order
        column = next(filter(None, map(self.columns.get, ("latitude", "x", "position", "outline"))), None)
        self._keep_unread("geometry", column, positions.unread)
        return positions

    def _parse(self, name: str, column: Column) -> Parsed:
        if name in self.legends:
            return depth_ranks.parse_ranks(name, column, self.legends[name])
        unit = self.source.detected.units.get(name, "")
        parsed = parse_column(name, column, unit, self.source.decimal_comma)
        if name in (*depth_ranks.RANKED_FIELDS, "velocity_m_s"):
            self.warnings += depth_ranks.check_unit(name, column, unit, parsed, self.opened.options)
        return parsed

    def _read_fields(self) -> None:
        names = [name for name in FIELDS if name in self.columns]
        for name in (name for name in names if name in OWN_TEXTS):
            self.texts[name], unread = parse_own_texts(name, self.columns[name])
            self._keep_unread(name, self.columns[name], unread)
        parsed = {name: self._parse(name, self.columns[name]) for name in names if name not in OWN_TEXTS}
        for name, result in parsed.items():
            self.batch.columns[name] = result.columns.pop(name)
            self._keep_unread(name, self.columns[name], result.unread)
        for result in parsed.values():  # such as the basement in 地上5階地下1階
            for name, values in result.columns.items():
                self.batch.columns[name] = np.fmax(values, self.batch[name])

    def _heed_other_seismic_columns(self) -> None:
        """Lists often spread this over several columns. A failed diagnosis in any of them stands."""
        for rival in self.opened.mapping.rivals.get("seismic", ()):
            self.heeded[rival] = "seismic"
            parsed = self._parse("seismic", self._kept(rival))
            if "結果" in rival.heading:  # an outcome that cannot be read may be a failure
                doubtful = {p: why for p, why in parsed.unread.items() if not is_harmless_remark(why[0])}
                self._keep_unread("seismic", rival, doubtful)
            own, other = self.batch["seismic"], parsed.columns["seismic"]
            says_more = (other != "") & np.isin(own, ("", "old_standard"))
            says_more[self.batch.unread_in("seismic")] = False
            self.batch.columns["seismic"] = np.where(says_more | (other == "diagnosis_failed"), other, own)

    def _heed_rivals(self) -> None:
        for name, less_favourable in LESS_FAVOURABLE.items():
            for rival in self.opened.mapping.rivals.get(name, ()):
                unit = unit_in(rival.heading, name) or self.source.detected.units.get(name, "")
                other = parse_column(name, self._kept(rival), unit, self.source.decimal_comma)
                if name in DIAGNOSIS_FIGURES:  # one that cannot be read may be a failure
                    self._keep_unread(name, rival, other.unread)
                values = less_favourable(self.batch[name], other.columns[name])
                values[self.batch.unread_in(name)] = column_of(name, [None])
                self.batch.columns[name], self.heeded[rival] = values, name

    def _heed_storeys_beside_structure(self) -> None:
        if "structure" in self.columns and "storeys" in self.columns:
            own, other = self.batch["storeys"], storeys_beside(self.columns["structure"])
            message = Message("The structure's cell gives fewer storeys, and that number is used.")
            for position in np.flatnonzero(other < own).tolist():
                self._add_problem(position, "storeys", self.columns["storeys"], message, "doubtful")
            self.batch.columns["storeys"] = np.where(other < own, other, own)

    def _keep_estimates(self) -> None:
        """No option turns this column off, because an estimate would then pass for the city's own word."""
        for column in self.source.table.columns:
            if is_estimates_heading(column.heading) and self.batch.sources is None:
                texts, codes = self._kept(column).distinct
                self.batch.sources = np.fromiter(map(parse_estimates, texts), object, len(texts))[codes]

    def _heed_second_measures(self) -> None:
        for name, words in _SECOND_MEASURES.items():
            for column in self.source.table.columns if name in self.columns else ():
                if re.search(words, column.heading) and not self.opened.mapping.uses(column):
                    unit = unit_in(column.heading, name) or self.source.detected.units.get(name, "")
                    other = parse_column(name, self._kept(column), unit, self.source.decimal_comma)
                    own, values = self.batch[name], other.columns[name]
                    self.batch.columns[name] = np.where(values < own, values, own)
                    self.batch.columns[name][list(other.unread)] = np.nan
                    self._keep_unread(name, column, other.unread)
                    self.heeded[column] = name

    def _register_ids(self) -> dict[int, int]:
        if not (column := self.columns.get("register_id")):
            return {}
        ids = {}
        numbers = column.plain_numbers()
        for position in np.flatnonzero(column.filled()).tolist():
            try:
                number = (
                    parse_number(column.text(position)) if np.isnan(numbers[position]) else numbers[position]
                )
            except UnreadableError:
                number = 0
            if number is not None and 0 < number < 2**53 and number == int(number):
                ids[position] = int(number)
            elif number is not None:
                reason = Message("It must be a whole number.")
                self._report(position, "register_id", column, column.text(position), reason)
        return ids

    def _remarks(self, derived: dict[str, set[int]], positions: Positions) -> list[Message]:
        mapping, detected = self.opened.mapping, self.source.detected
        remarks = [
            Message(
                "“%(heading)s” was taken as %(field)s, judging by its content. Check that this is right.",
                heading=detected.columns[role],
                field=role_message(role),
            )
            for role in detected.guessed
        ]
        remarks += [
            Message(
                "%(field)s was inferred from the name, the structure or the notes in %(count)s rows.",
                field=role_message(name),
                count=len(filled),
            )
            for name, filled in derived.items()
        ]
        remarks += [
            Message(
                "“%(heading)s” also counts for %(field)s. The less favourable value is used.",
                heading=column.heading,
                field=role_message(name),
            )
            for column, name in self.heeded.items()
        ]
        remarks += [depth_ranks.legend_remark(self.columns[n], legend) for n, legend in self.legends.items()]
        unused = [
            c.heading
            for c in self.source.table.columns
            if not mapping.uses(c) and c not in self.heeded and c.sample(1)
        ]
        for heading in [heading for heading in unused if is_estimates_heading(heading)]:
            unused.remove(heading)
            message = Message(
                "The values named under “%(heading)s” stay estimates. Once you have checked or corrected "
                "one, delete its name from that cell.",
                heading=heading,
            )
            remarks.append(message)
        if unused:
            remarks.append(
                Message("Columns that were not used: %(headings)s", headings=", ".join(unused)[:600])
            )
        if unplaced := int(positions.shapes.is_missing.sum()):
            remarks.append(
                Message(
                    "Buildings without a position: %(count)s. No hazard map can give them a depth.",
                    count=unplaced,
                )
            )
        return remarks
