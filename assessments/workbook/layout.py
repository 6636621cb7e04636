"""The flat tables that the workbook and the web form both show. Their columns are the documents' fields."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from assessments.cases.base import Document, FieldSpec, fields_of, spec
from assessments.cases.grounds import WrittenFor
from assessments.cases.parts import MOST_KN
from assessments.cases.primary import RefinedCase
from assessments.cases.secondary import SecondaryCase
from assessments.cases.steel_frame import face_field
from core.i18n import gettext as _
from core.i18n import translatable

MODELS: dict[str, type[Document]] = {"secondary": SecondaryCase, "refined_primary": RefinedCase}
SCALARS = ("number", "integer", "flag", "text", "choice")
FROM_REGISTER = ("use", "structure", "storeys", "basement_storeys", "height_m", "short_side_m")
WRITTEN_FOR = {f"written_for.{name}": name for name in fields_of(WrittenFor)}  # the city's value for each
_LONG_TEXT = ("reasons.", "_basis")
_GROUP_LEADS = {
    "reasons": translatable("Only where the calculation relies on a kinder condition than the default."),
    "statements": translatable("A pass needs both statements, with their grounds."),
    "written_for": translatable(
        "If the city's values are greater than these, check every statement and reason again, "
        "then enter the city's values here."
    ),
    "engineer": translatable("Printed on the calculation report."),
    "seismic": translatable("Only to set the seismic storey shears beside the tsunami's."),
    "isolation": translatable("Only for a base-isolated building, with its bearings and dampers."),
    "steel_frame": translatable(
        "Only to judge a steel frame by its hinges, instead of by storey capacities."
    ),
    "refined_primary": translatable("Read only if the method is the refined primary judgement."),
}


class _Extra(Document):
    """Columns for what a document says by position alone."""

    face: str = face_field()
    storey: int = spec(translatable("Storey", "workbook"), ge=1, le=100)
    capacity_kn: float = spec(translatable("Lateral capacity", "workbook"), "kN", gt=0, le=MOST_KN)
    depth_m: float = spec(translatable("Inundation depth", "field"), "m", ge=0, le=1000)
    net_weight_kn: float = spec(translatable("Net weight", "workbook"), "kN", ge=-MOST_KN, le=MOST_KN)


@dataclass(frozen=True, eq=False)
class Column:
    key: str  # the dotted path within its row
    spec: FieldSpec
    required: bool

    @property
    def heading(self) -> str:
        return self.spec.heading

    @property
    def is_number(self) -> bool:
        return self.spec.kind in ("number", "integer")

    @property
    def is_prose(self) -> bool:
        return self.spec.kind == "text" and any(mark in self.key for mark in _LONG_TEXT)

    @property
    def options(self) -> dict[str | bool, str]:
        """The label of each value of a choice or a flag."""
        if self.spec.kind == "flag":
            return {True: _("Yes"), False: _("No")}
        return {value: _(label) for value, label in self.spec.choices.items()}

    @property
    def note(self) -> str:
        default, hint = self.spec.default, _(self.spec.hint)
        if default in (None, ""):
            return hint
        shown = self.options[default] if self.options else f"{default:g}"
        return f"{hint} {_('If empty: %(value)s.') % {'value': shown}}".strip()


@dataclass(frozen=True, eq=False)
class Group:
    """Values that a building has once."""

    key: str
    title: str
    columns: tuple[Column, ...]

    @property
    def lead(self) -> str:
        return _GROUP_LEADS.get(self.key, "")


@dataclass(frozen=True, eq=False)
class TableLayout:
    key: str
    title: str  # also the sheet's name
    lead: str
    path: str  # of its list in the document, or in a face if `within_face`
    columns: tuple[Column, ...]
    within_face: bool = False

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @property
    def root(self) -> str:
        return "faces" if self.within_face else self.path.partition(".")[0]

    @property
    def naming_keys(self) -> tuple[str, ...]:
        """The columns that only say which storey or face a row is about."""
        return ("name",) if self is FACES else ("face", "storey")


def scalar_columns(model: type[Document], prefix: str = "", needed: bool = True) -> Iterator[Column]:
    for name, field in fields_of(model).items():
        if field.kind in SCALARS and not field.from_city and name != "method":
            yield Column(prefix + name, field, needed and field.required)


def _extra(*names: str) -> list[Column]:
    return [Column(name, fields_of(_Extra)[name], True) for name in names]


def _model_at(path: str) -> type[Document]:
    model: type[Document] | None = SecondaryCase
    for name in path.split("."):
        model = fields_of(model)[name].model if model else None
    assert model
    return model


def _table(key: str, title: str, lead: str, path: str, first: Iterable[Column] = ()) -> TableLayout:
    within_face = path.startswith("faces.")
    columns = [*(_extra("face") if within_face else first), *scalar_columns(_model_at(path))]
    columns.sort(key=lambda column: column.key != "face")
    return TableLayout(key, title, lead, path.removeprefix("faces."), tuple(columns), within_face)


def _groups() -> Iterator[Group]:
    fields = fields_of(SecondaryCase)
    general = (METHOD, *scalar_columns(SecondaryCase))
    yield Group("general", translatable("Conditions of the calculation"), general)
    for name, field in fields.items():
        if field.kind == "block" and field.model:
            yield Group(name, field.title, tuple(scalar_columns(field.model, f"{name}.", field.required)))
    shared = {column.key for column in general}
    own = tuple(column for column in scalar_columns(RefinedCase, needed=False) if column.key not in shared)
    yield Group("refined_primary", METHOD.spec.choices["refined_primary"], own)


METHOD = Column(
    "method",
    replace(
        fields_of(SecondaryCase)["method"],
        hint=translatable(
            "The refined primary judgement needs none of the tables of storeys, faces and piles."
        ),
        choices={name: fields_of(model)["method"].choices[name] for name, model in MODELS.items()},
    ),
    True,
)
GROUPS = tuple(_groups())
BUILDING = TableLayout(
    "building",
    translatable("Buildings", "sheet"),
    translatable("One column for each building. The grey values come from the city. Leave them as they are."),
    "",
    tuple(column for group in GROUPS for column in group.columns),
)
STOREYS = _table(
    "storeys",
    translatable("Storeys", "sheet"),
    translatable("One row for each storey above the ground. Basements belong to the foundation."),
    "storeys",
    _extra("storey"),
)
FACES = _table(
    "faces",
    translatable("Faces", "sheet"),
    translatable("One row for each side that the tsunami can strike. A pass needs at least four."),
    "faces",
)
BANDS = _table(
    "bands",
    translatable("Walls and openings", "sheet"),
    translatable(
        "Divide each face into bands by height, up to the roof, and give the openings of each band."
    ),
    "faces.bands",
)
CAPACITIES = TableLayout(
    "capacities",
    translatable("Lateral capacities", "sheet"),
    translatable(
        "Each storey's capacity in the direction of the load on that face. Not needed with a steel frame."
    ),
    "storey_capacity_kn",
    tuple(_extra("face", "storey", "capacity_kn")),
    within_face=True,
)
CURVE = TableLayout(
    "curve",
    translatable("Net weight", "sheet"),
    fields_of(SecondaryCase)["net_weight_curve"].hint,
    "net_weight_curve",
    tuple(_extra("depth_m", "net_weight_kn")),
)
ROW_TABLES = (
    STOREYS,
    FACES,
    BANDS,
    CAPACITIES,
    _table(
        "piles",
        translatable("Piles", "sheet"),
        translatable("Only for a pile foundation: one row for each kind of pile."),
        "foundation.piles",
    ),
    _table(
        "pile_rows",
        translatable("Pile rows", "sheet"),
        translatable("Only for a pile foundation: the rows of piles that resist overturning, face by face."),
        "faces.pile_rows",
    ),
    _table(
        "bearings",
        translatable("Isolation bearings", "sheet"),
        translatable("One row for each bearing. Laminated rubber needs every column for a pass."),
        "isolation.bearings",
    ),
    _table(
        "dampers",
        translatable("Isolation dampers", "sheet"),
        translatable("One row for each kind of damper, with the figures of one damper."),
        "isolation.dampers",
    ),
    _table(
        "members",
        translatable("Steel members", "sheet"),
        translatable("One row for each section that forms a hinge or stands on a column base."),
        "steel_frame.members",
    ),
    _table(
        "column_bases",
        translatable("Steel column bases", "sheet"),
        translatable("One row for each kind of base. The last five columns are only for an encased base."),
        "steel_frame.column_bases",
    ),
    _table(
        "hinges",
        translatable("Steel hinges", "sheet"),
        translatable("The hinges of the whole frame's sway mechanism, for every face."),
        "steel_frame.hinges",
    ),
    _table(
        "frame_bands",
        translatable("Steel bare frame", "sheet"),
        translatable("The total width of the members that the water meets once the cladding has gone."),
        "steel_frame.frame_bands",
    ),
    CURVE,
)
TABLES = (BUILDING, *ROW_TABLES)
RARE_ROOTS = ("isolation", "steel_frame", "net_weight_curve")  # out of sight until a building needs them


def belongs_to(method: str, table: TableLayout, key: str = "") -> bool:
    """Whether the method reads this table, or this value of a building."""
    if table is not BUILDING:
        return method == "secondary"
    field = fields_of(MODELS[method]).get(key.partition(".")[0])
    return field is not None and field.kind != "rows"
