"""What a new hazard map would change, found out before it is put into use."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet, Sum
from django.db.models.functions import Coalesce
from django.shortcuts import get_object_or_404

from assessments.engine.status import Status, overall_status
from assessments.records.assessment import Record
from assessments.screening import RULE_VERSION
from assessments.services.judging import city_rules, current_records
from buildings.models import Building
from buildings.services.bulk import batch_of, read_rows
from core.access import Capability, require
from core.errors import ConflictError, InputError, Problem
from core.history import acting, record
from core.i18n import Message, translatable
from core.jobs import enqueue
from core.models import User
from core.staleness import city_revision
from designations.models import Designation, State
from hazard.models import Scenario
from hazard.services import scenarios, sites
from register.models import Comparison, ResultChange

COMPARE = "compare_maps"
OUT_OF_DATE = Message("A building, a map or a setting has changed since this comparison. Compare again.")
_DESIGNATED = Q(building__in=Designation.objects.filter(state=State.DESIGNATED).values("building"))
_STOPS_PASSING = Q(overall_before=Status.PASS) & ~Q(overall_after=Status.PASS)
# The parts of the list of changes that can be asked for: a label, and what selects it.
PARTS = {
    "all": (translatable("All changes", "comparison"), Q()),
    "designated": (translatable("Designated buildings", "comparison"), _DESIGNATED),
    "stop_passing": (translatable("No longer pass", "comparison"), _STOPS_PASSING),
}


def comparisons() -> QuerySet[Comparison]:
    related = Comparison.objects.select_related("scenario", "job__user").prefetch_related("kept", "replaced")
    return related.order_by("-pk")


@transaction.atomic
def start(user: User, scenario_id: int, replaced_ids: Sequence[int] = ()) -> Comparison:
    """Queue a comparison in which the map joins those in use, or takes the place of some of them."""
    require(user, Capability.IMPORT)
    revision = city_revision(lock=True)
    scenario = get_object_or_404(Scenario, pk=scenario_id)
    if scenario.is_active:
        raise ConflictError(Message("This map is already in use, so there is nothing to compare."))
    active_ids = {active.pk for active in sites.active_scenarios()}
    if not active_ids.issuperset(replaced_ids):
        raise InputError(Problem(Message("Only a map that is in use can be replaced."), field="replaced"))
    comparison = Comparison.objects.create(
        scenario=scenario,
        job=enqueue(COMPARE, user),
        city_revision=revision,
        sum_of_versions=_sum_of_versions(),
        rule_version=RULE_VERSION,
    )
    comparison.kept.set(active_ids.difference(replaced_ids))
    comparison.replaced.set(replaced_ids)
    return comparison


def _sum_of_versions() -> int:
    return Building.objects.aggregate(total=Sum("version"))["total"] or 0


def is_out_of_date(comparison: Comparison) -> bool:
    made_from = (comparison.rule_version, comparison.city_revision, comparison.sum_of_versions)
    return made_from != (RULE_VERSION, city_revision(), _sum_of_versions())


def compare_buildings(comparison: Comparison, building_ids: Sequence[int]) -> None:
    """Both sides are judged afresh, so a stored result that is still stale cannot pass for a change."""
    rows = read_rows(Building.objects.filter(pk__in=building_ids))
    geometries, radius_m = batch_of(rows).geometry, city_rules().search_radius_m
    before, after = (
        current_records(rows, sites.sample_scenarios([one.pk for one in maps], geometries, radius_m))
        for maps in (comparison.scenarios_before, comparison.scenarios_after)
    )
    outcomes = {pk: (_outcome(before[pk]), _outcome(after[pk])) for pk in before}
    ResultChange.objects.bulk_create(
        ResultChange(
            comparison=comparison,
            building_id=pk,
            capacity_lost=_safe_capacity(old) - _safe_capacity(new),
            **{f"{name}_before": value for name, value in old.items()},
            **{f"{name}_after": value for name, value in new.items()},
        )
        for pk, (old, new) in outcomes.items()
        if any(old[name] != new[name] for name in ("tsunami", "refuge", "capacity"))
    )


def _outcome(judged: Record) -> dict[str, Any]:
    return {
        "overall": overall_status(judged["tsunami"], judged["seismic"], judged["refuge"]).value,
        "tsunami": str(judged["tsunami"]),
        "refuge": str(judged["refuge"]),
        "depth_m": judged["site"]["depth_m"],
        "capacity": judged["capacity"],
    }


def _safe_capacity(outcome: dict[str, Any]) -> int:
    return int(outcome["capacity"] or 0) if outcome["overall"] == Status.PASS else 0


def _require_complete(comparison: Comparison) -> None:
    """Part of a comparison would understate the loss."""
    if not comparison.is_complete:
        raise ConflictError(Message("This comparison has not run to its end, so it has no result."))


def changes_of(comparison: Comparison, part: str = "all") -> QuerySet[ResultChange]:
    """Designated buildings first, then the greatest loss. Designations are as they stand today."""
    _require_complete(comparison)
    changes = comparison.changes.filter(PARTS[part][1]).annotate(designated=_DESIGNATED)
    return changes.order_by("-designated", "-capacity_lost", "building_id")


def summary_of(comparison: Comparison) -> dict[str, int]:
    """Gains are never set against losses: room in one district is of no use to another."""
    _require_complete(comparison)
    # Most designations that came with a list lack data, so they cannot stop passing; they can start to fail.
    starts_failing = _DESIGNATED & Q(overall_after=Status.FAIL)
    starts_failing &= ~Q(overall_before__in=(Status.PASS, Status.FAIL))
    figures = comparison.changes.aggregate(
        changed=Count("pk"),
        stop_passing=Count("pk", filter=_STOPS_PASSING),
        start_passing=Count("pk", filter=Q(overall_after=Status.PASS) & ~Q(overall_before=Status.PASS)),
        designated_stop_passing=Count("pk", filter=_DESIGNATED & _STOPS_PASSING),
        designated_capacity_lost=_people(F("capacity_lost"), _DESIGNATED & Q(capacity_lost__gt=0)),
        designated_capacity_gained=_people(-F("capacity_lost"), _DESIGNATED & Q(capacity_lost__lt=0)),
        designated_capacity_unknown=Count(
            "pk", filter=_DESIGNATED & _STOPS_PASSING & Q(capacity_before=None)
        ),
        designated_start_failing=Count("pk", filter=starts_failing),
    )
    return {"compared": comparison.job.result.get("compared", 0), **figures}


def _people(amount: Any, condition: Q) -> Coalesce:
    return Coalesce(Sum(amount, filter=condition), 0)


def activate(user: User, comparison: Comparison, reason: str = "") -> None:
    """Put the map into use and the replaced ones out of it, in one step and only as it was compared."""
    require(user, Capability.IMPORT)
    summary = summary_of(comparison)
    replaced_ids = [scenario.pk for scenario in comparison.replaced.all()]
    with acting(user, reason):
        involved = Scenario.objects.filter(pk__in=[comparison.scenario_id, *replaced_ids]).order_by("pk")
        list(involved.select_for_update(no_key=True))
        if is_out_of_date(comparison):
            raise ConflictError(OUT_OF_DATE)
        scenarios.activate(user, comparison.scenario_id)
        # Only now is the revision locked. Had anyone else moved it meanwhile, it would be further on.
        if city_revision() != comparison.city_revision + 1:
            raise ConflictError(OUT_OF_DATE)
        for scenario_id in replaced_ids:
            scenarios.deactivate(user, scenario_id)
        text = Message(
            "The change of maps followed comparison %(number)s. Designated capacity lost: %(people)s.",
            number=str(comparison),
            people=summary["designated_capacity_lost"],
        )
        record("scenario.compared", text, None, comparison_id=comparison.pk, **summary)
