"""The consultant's workbook, down and up."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from assessments.services import workbooks
from assessments.services.assignments import visible_assignments
from assessments.services.submissions import visible_submissions
from core.access import Capability, requires, user_of
from core.display.spreadsheets import XLSX_TYPE
from core.errors import InputError, Problem
from core.files import attachment
from frontend.forms.workbook import UploadForm
from frontend.requests.parameters import ids_in
from frontend.views.submissions.drafting import is_only_a_check, no_objection, show_drafts

MOST_PROBLEMS_SHOWN = 500


@requires(Capability.SUBMIT)
def download(request: HttpRequest) -> HttpResponseBase:
    name, content = workbooks.download(user_of(request), ids_in(request.GET.getlist("building")))
    return attachment(content, name, XLSX_TYPE)


@requires(Capability.SUBMIT)
def upload(request: HttpRequest) -> HttpResponse:
    user, problems = user_of(request), list[Problem]()
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    form.offer_keeping(visible_submissions(user).filter(files__is_source=False).exists())
    if form.is_valid():
        try:
            if is_only_a_check(request):
                workbooks.check(user, form.cleaned_data["workbook"], form.has_attachment)
                return no_objection()
            saved = workbooks.upload(user, **form.cleaned_data)
            return show_drafts(request, saved.drafts, saved.notices)
        except InputError as refusal:
            problems = refusal.problems
    elif form.is_bound:
        problems = form.problems
    context = {
        "form": form,
        "problems": problems[:MOST_PROBLEMS_SHOWN],
        "count": len(problems),
        "more": max(len(problems) - MOST_PROBLEMS_SHOWN, 0),
        "has_buildings": visible_assignments(user).exists(),
    }
    return render(request, "drafting/upload.html", context)
