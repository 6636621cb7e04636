"""A building's consents, agreements, unlocking arrangements and change reports."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone

from buildings.models import Building
from core.access import Capability, requires, user_of
from core.files import download
from core.i18n import gettext as _
from core.models import StoredFile
from designations.models import ChangeReport, Paper
from designations.services import paperwork, review
from frontend.forms.designations import ChangeReportForm, PaperForm, ReasonForm, UnlockingForm
from frontend.forms.rendering import problems_on
from frontend.forms.versioned import saving
from frontend.requests.parameters import is_id
from frontend.views.common.form_pages import form_page, posted, titled


def _back(request: HttpRequest, building_id: int) -> str:
    """To the designation's page if the user came from there, else to the building's."""
    if is_id(origin := request.GET.get("designation", "")):
        return reverse("designation-detail", args=[origin])
    return f"{reverse('building-detail', args=[building_id])}#designation"


@requires(Capability.PROPOSE)
def add_paper(request: HttpRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    form = PaperForm(posted(request), request.FILES or None, initial={"party": building.manager})
    if form.is_valid():
        with problems_on(form):
            values = dict(form.cleaned_data)
            file = values.pop("file")
            paperwork.file_paper(user_of(request), pk, paperwork.Particulars(**values), file)
            messages.success(request, _("The document is filed."))
            return redirect(_back(request, pk))
    title = _("File a consent or agreement")
    return form_page(request, form, titled(title, building), _("Save"), back=_back(request, pk))


@requires(Capability.PROPOSE)
def withdraw_paper(request: HttpRequest, pk: int) -> HttpResponse:
    paper, form = get_object_or_404(Paper, pk=pk), ReasonForm(posted(request))
    back = _back(request, paper.building_id)
    if form.is_valid():
        with problems_on(form):
            paperwork.withdraw_paper(user_of(request), paper, form.cleaned_data["reason"])
            return redirect(back)
    title = _("Withdraw the document")
    lead = _("For a document that was filed by mistake or has ended early. It is kept, but no longer counts.")
    return form_page(request, form, titled(title, paper.file.name), title, lead=lead, back=back, danger=True)


@requires(Capability.READ_PRIVATE)
def paper_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    return download(get_object_or_404(Paper, pk=pk).file)


@requires(Capability.PROPOSE)
def edit_unlocking(request: HttpRequest, pk: int) -> HttpResponse:
    building, user = get_object_or_404(Building, pk=pk), user_of(request)
    stored, form = paperwork.unlocking_of(user, pk), UnlockingForm(posted(request))
    form.remember({"by_day": stored.by_day, "by_night": stored.by_night}, stored.version)
    if form.is_valid():
        with saving(form):
            values = form.cleaned_data
            paperwork.set_unlocking(user, pk, values["version"], values["by_day"], values["by_night"])
            messages.success(request, _("The unlocking arrangements were saved."))
            return redirect(_back(request, pk))
    return form_page(
        request,
        form,
        titled(_("Unlocking arrangements"), building),
        _("Save"),
        "designations/unlocking.html",
        lead=_("Only officials and approvers see this. It is in no export, history or open data."),
        back=_back(request, pk),
    )


@requires(Capability.PROPOSE)
def report_change(request: HttpRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    form = ChangeReportForm(
        posted(request), request.FILES or None, initial={"reported_on": timezone.localdate()}
    )
    if form.is_valid():
        with problems_on(form):
            review.report_change(user_of(request), pk, **form.cleaned_data)
            messages.success(
                request, _("The report is recorded. Please correct the building's data to match.")
            )
            return redirect(_back(request, pk))
    title = titled(_("Record a change report"), building)
    lead = _("A manager's report puts the designation on the review list.")
    return form_page(request, form, title, _("Save"), lead=lead, back=_back(request, pk))


@requires(Capability.READ_PRIVATE)
def report_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    return download(get_object_or_404(StoredFile, pk=get_object_or_404(ChangeReport, pk=pk).file_id))
