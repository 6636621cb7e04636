"""Every route outside the API: how to reach it in the demo if it is a page, and otherwise why it is none."""

from dataclasses import dataclass, field

from django.urls import reverse

from assessments.engine.status import Status


@dataclass(frozen=True)
class Page:
    name: str  # the URL's name
    role: str | None = "official"  # None: not logged in
    row: str = ""  # SQL that gives the path's first argument, and `{}` in the query
    arguments: tuple = ()  # the path's further arguments
    query: str = ""
    variant: str = ""  # tells apart the screenshots of one route
    status: int = field(default=200, kw_only=True)

    @property
    def label(self):
        return "-".join(filter(None, (self.name, self.variant)))

    def path_on(self, server):
        found = [server.sql(self.row)[0][0]] if self.row else []
        assert None not in found, f"The demo has nothing to show on {self.label}"
        in_path = [] if "{}" in self.query else found
        return reverse(self.name, args=[*in_path, *self.arguments]) + self.query.format(*found)


def first(table, condition="true", column="id"):
    return f"SELECT min({column}) FROM {table} WHERE {condition}"


def building(condition):
    return first("assessments_standing", condition, "building_id")


def designation(condition, column="id"):
    return first("designations_designation", condition, column)


PASSING = building("overall = 'pass' AND method = 'primary'")
DESIGNATED = designation("state = 'designated' AND NOT under_review AND assessment_id IS NOT NULL")
PROPOSED = designation("state = 'proposed'")
UNDER_REVIEW = designation("state = 'designated' AND under_review")
UNDESIGNATED = PASSING + " AND building_id NOT IN (SELECT building_id FROM designations_designation)"
ASSIGNED = first("assessments_submission", column="building_id")
ACCEPTED = first("assessments_submission", "state = 'accepted'")
VIEWER = first("core_user", "username = 'viewer'")
LAST_LIST = "SELECT max(id) FROM buildings_listimport"
STUDIES = ("study", "fragility")
ONE_BUILDING = "?building={}"

PAGES = [
    Page("login", None),
    Page("password-forgotten", None),
    Page("password-set", None, arguments=("MQ", "expired"), variant="expired"),
    *(Page("home", role, variant=role) for role in ("official", "approver", "consultant", "admin", "viewer")),
    Page("building-list", "viewer", query="?q=%00", variant="400", status=400),
    Page("city-settings", "viewer", variant="403", status=403),
    Page("job-detail", "admin", arguments=(999_999,), variant="404", status=404),
    # The register
    *map(Page, ("dashboard", "notification-list", "building-list", "building-add", "worklist")),
    Page("building-list", query="?q=どこにもない", variant="empty"),
    *(
        Page("building-detail", row=building(f"'{status}' IN (tsunami, overall)"), variant=status)
        for status in Status
    ),
    Page("building-detail", row=building("method = 'secondary'"), variant="secondary"),
    *(Page(f"building-{verb}", row=PASSING) for verb in ("edit", "archive", "restore")),
    Page("building-override", row=PASSING, arguments=("depth_m",)),
    Page("building-settle", row=PASSING, arguments=("short_side_m",)),
    Page("assessment-detail", row=first("assessments_assessment", "tsunami = 'pass'")),
    *map(Page, ("judgement-chart", "judgement-chart-set", "history", "past-register", "job-list")),
    Page("job-detail", row=first("core_job", "kind = 'import_buildings'")),
    # Imports
    *map(Page, ("building-import", "scenario-list", "scenario-import", "shore-import")),
    Page("building-import-columns", row=LAST_LIST),
    Page("building-import-detail", row=LAST_LIST, variant="preview"),
    Page("building-import-detail", row=first("buildings_listimport"), variant="done"),
    Page("scenario-draft", row="SELECT max(id) FROM hazard_draft"),
    Page("scenario-detail", row=first("hazard_scenario")),
    Page("shore-width", row=first("hazard_shorelayer")),
    # Maps and outlines
    *map(Page, ("map", "outline-list", "outline-import", "outline-clear", "candidate-list")),
    Page("building-position", row=PASSING),
    Page("outline-match", row=first("buildings_building", "GeometryType(geometry) = 'POINT'")),
    Page("scenario-compare", row=first("hazard_scenario", "NOT is_active")),
    Page("comparison-detail", row="SELECT max(id) FROM designations_comparison"),
    # Secondary judgement
    *map(Page, ("assignment-list", "submission-list")),
    Page("assignment-add", row=building("tsunami = 'needs_secondary'"), query=ONE_BUILDING),
    Page("submission-detail", row=first("assessments_submission", "state = 'submitted'"), variant="review"),
    Page("submission-detail", "consultant", ACCEPTED, variant="accepted"),
    Page("assignment-list", "consultant", variant="consultant"),
    Page("assignment-detail", "consultant", ASSIGNED),
    Page("submission-edit", "consultant", ASSIGNED),
    Page("workbook-upload", "consultant"),
    *(Page("study-add", row=ACCEPTED, arguments=(method,), variant=method) for method in STUDIES),
    Page("study-upload", row=ACCEPTED, arguments=("study",)),
    *(Page("study-detail", row=first("assessments_study", f"method = '{m}'"), variant=m) for m in STUDIES),
    # Designation
    *map(Page, ("designation-list", "designation-expiring")),
    Page("designation-list", "approver", query="?list=proposed", variant="proposed"),
    Page("designation-detail", row=DESIGNATED, variant="designated"),
    Page("designation-detail", "approver", PROPOSED, variant="proposed"),
    Page("designation-detail", "approver", UNDER_REVIEW, variant="review"),
    Page("designation-propose", row=UNDESIGNATED, query=ONE_BUILDING),
    Page("designation-pre-existing", row=UNDESIGNATED, query=ONE_BUILDING),
    Page("designation-withdraw", row=PROPOSED),
    Page("designation-return", "approver", PROPOSED),
    Page("designation-keep", "approver", UNDER_REVIEW),
    Page("designation-revoke", "approver", DESIGNATED),
    Page("paper-withdraw", row=first("designations_paper", "withdrawn_at IS NULL")),
    *(
        Page(name, row=designation("state = 'designated'", "building_id"))
        for name in ("paper-add", "unlocking-edit", "change-report-add")
    ),
    # Accounts and administration
    *map(Page, ("account", "password-change", "token-add")),
    *map(Page, ("second-factor-setup", "recovery-codes", "second-factor-remove")),
    *(
        Page(name, "admin")
        for name in ("city-settings", "system-health", "user-list", "user-add", "firm-add")
    ),
    Page("user-detail", "admin", VIEWER),
    Page("user-token-add", "admin", first("core_user", "role = 'system'")),
    Page("firm-edit", "admin", first("core_firm")),
]

# Shown only part of the way through logging in, so that a test of its own goes there.
MID_LOGIN = {"login-code"}

DOWNLOADS = {
    "assessment-report",
    "building-export",
    "building-import-file",
    "building-import-report",
    "building-import-template",
    "candidate-export",
    "change-report-file",
    "comparison-export",
    "dashboard-summary",
    "designated-export",
    "designation-ledger",
    "designation-notice",
    "history-export",
    "paper-file",
    "past-register-export",
    "study-report",
    "study-workbook",
    "submission-document",
    "submission-file",
    "submission-report",
    "workbook-download",
    "worklist-export",
}

# Pictures, data, pieces of a page, and redirects.
FRAGMENTS = {
    "building-cells",
    "building-status",
    "healthz",
    "map-building-tile",
    "map-depth-tile",
    "map-in-view",
    "map-spot",
    "outline-next",
    "register-status",
    "scenario-draft-picture",
    "scenario-picture",
}

POST_ONLY = {
    "assessment-confirm",
    "assignment-end",
    "building-import-revert",
    "building-judge",
    "candidate-add",
    "candidate-search",
    "comparison-activate",
    "designation-approve",
    "job-cancel",
    "logout",
    "outline-remove",
    "outline-undo",
    "register-judge",
    "scenario-activate",
    "scenario-archive",
    "scenario-confirm",
    "scenario-deactivate",
    "scenario-draft-discard",
    "shore-activate",
    "shore-archive",
    "shore-deactivate",
    "submission-attach",
    "submission-detach",
    "submission-review",
    "submission-set-aside",
    "submission-submit",
    "token-revoke",
    "user-password-link",
    "user-second-factor-reset",
    "user-unlock",
}
