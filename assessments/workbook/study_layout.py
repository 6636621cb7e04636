"""A study's input as flat tables, for its web form and its workbook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from assessments.cases.base import Document, fields_of
from assessments.cases.seismic_recheck import SeismicRecheck
from assessments.cases.study import Changes, FragilityAssumptions, StudyName
from assessments.workbook.assembly import Assembly, Spot
from assessments.workbook.flattening import Rows, flattened
from assessments.workbook.layout import Column, TableLayout, scalar_columns
from core.i18n import translatable


@dataclass(frozen=True)
class Topic:
    """Values and tables that are used together."""

    key: str
    title: str
    lead: str = ""
    columns: tuple[Column, ...] = ()
    tables: tuple[TableLayout, ...] = ()


@dataclass(frozen=True)
class StudyLayout:
    own: TableLayout  # the values that a study has once
    topics: tuple[Topic, ...]

    @property
    def row_tables(self) -> tuple[TableLayout, ...]:
        return tuple(table for topic in self.topics for table in topic.tables)

    def rows_of(self, values: Mapping[str, Any]) -> Rows:
        return flattened(values, self.own, self.row_tables)


def _table(path: str, title: str, lead: str) -> TableLayout:
    holder: type[Document] = SeismicRecheck if path.startswith("seismic.") else Changes
    model = fields_of(holder)[path.rpartition(".")[2]].model
    assert model
    return TableLayout(path.replace(".", "_"), title, lead, f"changes.{path}", tuple(scalar_columns(model)))


def _alone(table: TableLayout) -> Topic:
    return Topic(table.key, table.title, tables=(table,))


def _layout(title: str, *topics: Topic) -> StudyLayout:
    topics = (Topic("general", translatable("This study"), columns=tuple(scalar_columns(StudyName))), *topics)
    columns = tuple(column for topic in topics for column in topic.columns)
    return StudyLayout(
        TableLayout("study", title, translatable("Fill in only the first row."), "", columns), topics
    )


def _seismic_tables() -> Iterator[TableLayout]:
    yield _table(
        "seismic.capacities",
        translatable("Storey strengths", "study"),
        translatable(
            "Each storey's strength after the change, in two directions. Or give the columns and beams."
        ),
    )
    yield _table(
        "seismic.columns",
        translatable("Columns", "study"),
        translatable("One row for each column of each storey."),
    )
    yield _table(
        "seismic.beams",
        translatable("Beams", "study"),
        translatable("One row for each beam, at its storey's top."),
    )
    yield _table(
        "seismic.frames",
        translatable("Identical frames", "study"),
        translatable("A frame that is not listed counts once."),
    )
    yield _table(
        "seismic.faces",
        translatable("Faces and directions", "sheet"),
        fields_of(SeismicRecheck)["faces"].hint,
    )


_SKELETON = Topic(
    "skeleton",
    translatable("Skeletonisation"),
    translatable(
        "Taking out the walls lets the water through. It also makes the building lighter, so it can make "
        "things worse."
    ),
    tables=(
        _table(
            "skeleton_frames",
            translatable("Skeleton frames", "sheet"),
            translatable("For each face, the area of the columns and beams that remain."),
        ),
        _table(
            "skeleton_walls",
            translatable("Skeleton walls", "sheet"),
            translatable(
                "The area of the walls removed, inner ones included, by the storey that carries their weight."
            ),
        ),
    ),
)
_RETROFIT = _layout(
    translatable("Retrofit study", "method"),
    _SKELETON,
    _alone(
        _table(
            "added_weights",
            translatable("More weight", "study"),
            translatable("Weight resists sliding and overturning. One m³ of concrete weighs about 24 kN."),
        )
    ),
    _alone(
        _table(
            "added_openings",
            translatable("More openings", "study"),
            translatable("New openings lessen the water's push."),
        )
    ),
    _alone(
        _table("added_piles", translatable("More piles", "study"), fields_of(Changes)["added_piles"].hint)
    ),
    Topic(
        "buoyancy", fields_of(Changes)["buoyancy"].title, columns=tuple(scalar_columns(Changes, "changes."))
    ),
    Topic(
        "seismic",
        fields_of(Changes)["seismic"].title,
        translatable(
            "For an engineer. Without it, cutting walls or loading the storeys is never shown to help."
        ),
        tuple(scalar_columns(SeismicRecheck, "changes.seismic.", needed=False)),
        tuple(_seismic_tables()),
    ),
)
_FRAGILITY = _layout(
    translatable("Fragility", "method"),
    Topic(
        "assumptions",
        translatable("Assumed distributions"),
        translatable(
            "No source gives these distributions. Every one is an assumption, and can be left as it is."
        ),
        tuple(scalar_columns(FragilityAssumptions, "assumptions.")),
    ),
)
LAYOUTS = {"study": _RETROFIT, "fragility": _FRAGILITY}


@dataclass(kw_only=True)
class StudyAssembly(Assembly):
    """Its document holds `title`, and `changes` or `assumptions`."""

    layout: StudyLayout
    face_names: Sequence[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        own, self.document = self.typed[self.layout.own][0], {}
        self._spots["building"] = Spot(self.layout.own, own)
        for column in self.layout.own.columns:
            self._take(column.key, Spot(self.layout.own, own, column.key))
        for table in self.layout.row_tables:
            self._take_table(table)

    @property
    def _faces(self) -> list[dict[str, Any]]:
        return [{"name": name} for name in self.face_names]
