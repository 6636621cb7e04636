"""Background jobs: their progress, their outcome, and cancelling them."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.access import Capability, user_of
from core.api.base import validated
from core.api.problems import describe
from core.jobs import cancel, title_of
from core.jobs.queueing import jobs_visible_to
from core.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    title = serializers.SerializerMethodField()
    user = serializers.CharField(source="user.username", allow_null=True, read_only=True)
    percent = serializers.IntegerField(allow_null=True, read_only=True)
    message = serializers.CharField(allow_null=True, read_only=True, help_text="What it is doing now.")
    summary = serializers.CharField(allow_null=True, read_only=True)
    result = serializers.SerializerMethodField()
    problems = serializers.SerializerMethodField(help_text="Why it failed.")
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = (
            *("id", "kind", "title", "user", "state", "is_finished", "cancel_requested", "attempts"),
            *("done", "total", "percent", "message", "summary", "result", "problems", "warnings"),
            *("created_at", "started_at", "finished_at"),
        )
        read_only_fields = fields

    def get_title(self, job: Job) -> str:
        return title_of(job.kind)

    def get_result(self, job: Job) -> dict[str, Any]:
        return {key: value for key, value in job.result.items() if key not in ("summary", "warnings")}

    def get_problems(self, job: Job) -> list[dict[str, Any]]:
        return [describe(problem) for problem in job.problems]

    def get_warnings(self, job: Job) -> list[dict[str, Any]]:
        return [describe(problem) for problem in job.warnings]


class JobQuery(serializers.Serializer[Any]):
    state = serializers.ChoiceField(Job.State.values, required=False)
    kind = serializers.CharField(required=False)


@extend_schema_view(get=extend_schema(summary="List jobs", parameters=[JobQuery]))
class JobList(generics.ListAPIView[Job]):
    """Jobs, newest first. An account that can import sees all of them, and any other its own."""

    required = {"GET": Capability.SIGNED_IN}
    serializer_class = JobSerializer
    queryset = Job.objects.none()

    def get_queryset(self) -> QuerySet[Job]:
        return jobs_visible_to(user_of(self.request)).filter(**validated(JobQuery, self.request.query_params))


@extend_schema(summary="Read a job")
class JobDetail(generics.RetrieveAPIView[Job]):
    """Poll this until `is_finished`."""

    required = {"GET": Capability.SIGNED_IN}
    serializer_class = JobSerializer
    queryset = Job.objects.none()

    def get_queryset(self) -> QuerySet[Job]:
        return jobs_visible_to(user_of(self.request))


class JobCancel(generics.GenericAPIView[Job]):
    """Cancel a job of your own, or any job as an administrator. 409 if it has already ended."""

    required = {"POST": Capability.SIGNED_IN}
    serializer_class = JobSerializer

    @extend_schema(summary="Cancel a job", request=None)
    def post(self, request: Request, pk: int) -> Response:
        user = user_of(request)
        job = get_object_or_404(jobs_visible_to(user), pk=pk)
        return Response(JobSerializer(cancel(user, job.pk)).data)
