"""Shared pieces of SQL: the triggers that migrations add, long lists of ids, and text folded for a search."""

from collections.abc import Iterable, Sequence

from django.db import migrations, models
from django.db.models.expressions import RawSQL


def _refusing(table: str, events: str) -> migrations.RunSQL:
    return migrations.RunSQL(
        f"CREATE TRIGGER refuse_loss BEFORE {events} ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION takadai_refuse()",
        f"DROP TRIGGER refuse_loss ON {table}",
    )


def append_only(table: str) -> migrations.RunSQL:
    return _refusing(table, "UPDATE OR DELETE OR TRUNCATE")


def never_deleted(table: str) -> migrations.RunSQL:
    return _refusing(table, "DELETE OR TRUNCATE")


def tracked(
    table: str, topic: str, building_column: str = "", hidden: Sequence[str] = ()
) -> migrations.RunSQL:
    """Log each insert as `topic.added`, and each update as `topic.changed` with the columns that differ."""
    return migrations.RunSQL(
        f"CREATE TRIGGER log_change AFTER INSERT OR UPDATE ON {table} FOR EACH ROW "
        f"EXECUTE FUNCTION takadai_log_change('{topic}', '{building_column}', '{{{','.join(hidden)}}}')",
        f"DROP TRIGGER log_change ON {table}",
    )


def array_text(numbers: Iterable[int]) -> str:
    return "{" + ",".join(map(str, numbers)) + "}"


def among(ids: Iterable[int]) -> RawSQL:
    """For `__in` with thousands of ids, each of which Django would otherwise prepare on its own."""
    return RawSQL("SELECT unnest(%s::bigint[])", [array_text(ids)])


class Fold(models.Func):
    """Text without its differences of width, case, kana and spacing, for searching."""

    function = "takadai_fold"
    output_field = models.TextField()
