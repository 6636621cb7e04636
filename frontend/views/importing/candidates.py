"""Undesignated buildings that would pass the tsunami check."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from assessments.services import candidates
from buildings.models import OutlineLayer
from core.access import Capability, can, requires, user_of
from core.files import attachment, dated_name
from core.i18n import translatable
from frontend.layout.extensions import NavGroup, NavItem
from frontend.requests.parameters import ids_in, page_of
from register.queries.candidates import (
    CandidateFilter,
    candidate_rows,
    candidates_workbook,
    fact_text,
    registration_of,
)

_SHOWN_FACTS = ("use", "structure", "storeys", "completion_year")


@requires(Capability.READ)
def candidate_list(request: HttpRequest) -> HttpResponse:
    user, search = user_of(request), candidates.latest_search()
    found = candidate_rows(search)
    filters = CandidateFilter(request.GET, found)
    page = page_of(request, filters.qs)
    context = {
        "search": search,
        "summary": search and candidates.summary_of(search.job),
        "out_of_date": search and candidates.is_out_of_date(search),
        "running": candidates.running_search(),
        "has_layers": OutlineLayer.objects.exists(),
        "filters": filters.form,
        "page": page,
        "rows": [
            (one, [fact_text(one, name) for name in _SHOWN_FACTS], registration_of(one)) for one in page
        ],
        "fact_names": _SHOWN_FACTS,
        "assumed_count": found.filter(assumes_rc=True).count(),
        "may_search": can(user, Capability.EDIT, Capability.IMPORT),
        "may_add": can(user, Capability.EDIT),
    }
    return render(request, "candidates/list.html", context)


@requires(Capability.EDIT, Capability.IMPORT)
@require_POST
def search_again(request: HttpRequest) -> HttpResponse:
    return redirect("job-detail", candidates.start_search(user_of(request)).pk)


@requires(Capability.EDIT)
@require_POST
def add(request: HttpRequest) -> HttpResponse:
    chosen = ids_in(request.POST.getlist("candidate"))
    count = len(candidates.add_to_register(user_of(request), chosen))
    done = _("Added to the register: %(count)s. Open each one to enter its name and refuge floors.")
    messages.success(request, done % {"count": count})
    if count < len(chosen):
        warning = _("Not added, being in the register already or no longer in the list: %(count)s.")
        messages.warning(request, warning % {"count": len(chosen) - count})
    return redirect(f"{reverse('candidate-list')}?{request.GET.urlencode()}")


@requires(Capability.READ)
def export(request: HttpRequest) -> HttpResponseBase:
    search = candidates.latest_search()
    workbook = candidates_workbook(search, CandidateFilter(request.GET, candidate_rows(search)).qs)
    return attachment(workbook, dated_name(_("Candidate buildings"), "xlsx"))


nav_items = [
    NavItem(translatable("Find candidates"), "candidate-list", Capability.READ, NavGroup.BUILDINGS, order=60)
]
