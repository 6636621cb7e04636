from typing import Any
from urllib.parse import urlencode

from rest_framework import pagination, serializers
from rest_framework.request import Request
from rest_framework.response import Response

DEFAULT_LIMIT = 100
MAX_LIMIT = 1000
MAX_OFFSET = 10**9


def url_with(request: Request, name: str, value: object) -> str:
    """The request's own address, with one parameter set."""
    query = dict(request.query_params.lists()) | {name: [str(value)]}
    return request.build_absolute_uri("?" + urlencode(sorted(query.items()), doseq=True))


class PageQuery(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)
    offset = serializers.IntegerField(min_value=0, max_value=MAX_OFFSET, default=0)


class Pagination(pagination.BasePagination):
    """Pages as {"results", "next"}. It reads one row more than it shows, and so never has to count."""

    next_url: str | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        query = PageQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        start = query.validated_data["offset"]
        end = start + query.validated_data["limit"]
        if not getattr(queryset, "ordered", True):
            queryset = queryset.order_by("pk")
        rows = list(self.between(queryset, start, end + 1))
        if len(rows) > end - start:
            self.next_url = url_with(request, "offset", end)
        return rows[: end - start]

    def between(self, queryset: Any, start: int, end: int) -> Any:
        return queryset[start:end]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next_url})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": "string", "format": "uri", "nullable": True}
        return {
            "type": "object",
            "required": ["results", "next"],
            "properties": {"results": schema, "next": link},
        }

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        limit = {"type": "integer", "minimum": 1, "maximum": MAX_LIMIT, "default": DEFAULT_LIMIT}
        offset = {"type": "integer", "minimum": 0, "maximum": MAX_OFFSET, "default": 0}
        return [
            {"name": "limit", "in": "query", "description": "Results on a page.", "schema": limit},
            {"name": "offset", "in": "query", "description": "Results to skip.", "schema": offset},
        ]


class IdsFirstPagination(Pagination):
    """For rows that are costly to make. With a plain offset, the database makes each one that it skips."""

    def between(self, queryset: Any, start: int, end: int) -> Any:
        return queryset.filter(pk__in=queryset.values("pk")[start:end]) if start else queryset[:end]
