"""Asking for a new judgement. The job's page then shows how it goes."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from assessments.services.judging import judge_again
from buildings.models import Building
from core.access import Capability, requires, user_of


@requires(Capability.EDIT)
@require_POST
def building_judge(request: HttpRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    return redirect("job-detail", judge_again(user_of(request), [building.pk]).pk)


@requires(Capability.EDIT, Capability.IMPORT)
@require_POST
def register_judge(request: HttpRequest) -> HttpResponse:
    return redirect("job-detail", judge_again(user_of(request)).pk)
