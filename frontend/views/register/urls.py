"""Every route of this area."""

from django.urls import path

from frontend.views.register import exports, judging, listing, map, worklist

urlpatterns = [
    path("exports/buildings.<slug:suffix>", exports.building_export, name="building-export"),
    path("exports/designated.<slug:suffix>", exports.designated_export, name="designated-export"),
    path("buildings/judge/", judging.register_judge, name="register-judge"),
    path("buildings/<int:pk>/judge/", judging.building_judge, name="building-judge"),
    path("buildings/", listing.building_list, name="building-list"),
    path("buildings/status/", listing.register_status, name="register-status"),
    path("map/", map.city_map, name="map"),
    path("map/buildings/<int:z>/<int:x>/<int:y>.mvt", map.building_tile, name="map-building-tile"),
    path("map/depths/<int:z>/<int:x>/<int:y>.png", map.depth_tile, name="map-depth-tile"),
    path("map/in-view/", map.in_view, name="map-in-view"),
    path("map/spot/", map.spot, name="map-spot"),
    path("worklist/", worklist.worklist_page, name="worklist"),
    path("worklist/export/", worklist.worklist_export, name="worklist-export"),
]
